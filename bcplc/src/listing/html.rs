//! The listing as one page that needs nothing else, with a column each for source, OCODE and BCODE.
//!
//! Rows from one source line form a band of one hue. They are linked by their attributes:
//! `data-line` names a source line and `data-op` an OCODE operation, and `data-tip` explains a row.
//! The playground shows this page's OCODE and BCODE columns, with the same `view.css` and `view.js`.
//! Whatever comes from the user's files passes through [`Text`].

use super::{Fields, Listing, Operation, Words, explain, source::Colour};
use bcpl_cli::escape;
use ocode::{FileId, Op, SourceLine};
use std::collections::HashSet;
use std::fmt::{self, Display, Formatter, Write};

const STYLE: &str = concat!(include_str!("view.css"), include_str!("page.css"));
const SCRIPT: &str = include_str!("view.js");

/// How many hues `view.css` has.
const HUES: u32 = 7;
/// Wider than this, the two words of a double instruction stand one above the other.
const MOST_HEX_DIGITS: usize = 17;

pub fn html(listing: &Listing) -> String {
    Page(listing).to_string()
}

/// Shows a string as text, whatever markup it holds.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(character),
        })
    }
}

/// The attributes of whatever comes from a line.
fn belonging_to(line: Option<SourceLine>) -> impl Display {
    fmt::from_fn(move |f| {
        let Some(SourceLine { file: FileId(file), line }) = line else { return Ok(()) };
        write!(f, r#" data-line="{file}:{line}" data-hue="{}""#, (file % HUES + line % HUES) % HUES)
    })
}

/// A mnemonic and its operands.
fn instruction(text: &str) -> impl Display {
    let (mnemonic, operands) = text.split_at(text.find(' ').unwrap_or(text.len()));
    fmt::from_fn(move |f| write!(f, "<code><b>{}</b>{}</code>", Text(mnemonic), Text(operands)))
}

fn digits(number: impl ToString) -> usize {
    number.to_string().len()
}

struct Page<'a>(&'a Listing<'a>);

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, summary) = (Text(self.0.name), &self.0.summary);
        writeln!(
            f,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{name}: source, OCODE and BCODE</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<h1>{name}</h1>
<p id="summary">{summary}</p>
<p class="hint">Click a row to find it in the other columns. Point at a mnemonic for its meaning.</p>
</header>
<main>"#
        )?;
        self.source(f)?;
        self.ocode(f)?;
        self.bcode(f)?;
        let start = r#"linkColumns(document.querySelector("main"));"#;
        writeln!(
            f,
            "</main>\n<script type=\"module\">\n{SCRIPT}{start}\n</script>\n</body>\n</html>"
        )
    }
}

/// `widths` are those of its cells, in characters, by the names that the style sheet uses.
fn column(
    f: &mut Formatter<'_>,
    title: &str,
    about: &str,
    widths: &[(&str, usize)],
    rows: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    write!(f, r#"<section class="column" id="{}" style=""#, title.to_lowercase())?;
    widths.iter().try_for_each(|(name, width)| write!(f, "--{name}:{width};"))?;
    writeln!(f, r#""><h2>{title} <small>{about}</small></h2>"#)?;
    writeln!(f, r#"<div class="rows" tabindex="0" role="group" aria-label="{title}">"#)?;
    rows(f)?;
    writeln!(f, "</div></section>")
}

/// The count of rows lets a browser skip a band that is out of sight.
fn band<T>(
    f: &mut Formatter<'_>,
    line: Option<SourceLine>,
    rows: &[T],
    mut row: impl FnMut(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    writeln!(f, r#"<div class="band"{} style="--rows:{}">"#, belonging_to(line), rows.len())?;
    rows.iter().try_for_each(|it| row(f, it))?;
    writeln!(f, "</div>")
}

impl Page<'_> {
    /// The main file, and each header that gave rise to code. OCODE that was read has none.
    fn source(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let with_code: HashSet<_> = self
            .0
            .operations
            .iter()
            .filter_map(|it| it.line)
            .map(|it| (it.file, it.line))
            .collect();
        let shown: HashSet<_> = with_code.iter().map(|it| it.0).chain([FileId(0)]).collect();
        let files = (0..).map(FileId).zip(&self.0.files).filter(|(id, _)| shown.contains(id));
        let all_lines = || files.clone().flat_map(|(_, file)| &file.lines);
        let Some(width) = all_lines().map(|line| line.width).max() else { return Ok(()) };
        let widths = [("place", digits(all_lines().count())), ("text", width)];
        column(f, "Source", "BCPL", &widths, |f| {
            for (id, file) in files {
                if shown.len() > 1 {
                    writeln!(f, "<h3>{}</h3>", Text(&file.name))?;
                }
                for (number, line) in (1..).zip(&file.lines) {
                    let place = SourceLine { file: id, line: number };
                    let link = belonging_to(with_code.contains(&(id, number)).then_some(place));
                    write!(
                        f,
                        r#"<div class="row"{link}><span class="place">{number}</span><code>"#
                    )?;
                    line.runs.iter().try_for_each(|(colour, text)| coloured(f, *colour, text))?;
                    writeln!(f, "</code></div>")?;
                }
            }
            Ok(())
        })
    }

    fn ocode(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operations: Vec<_> = self.0.operations.iter().enumerate().collect();
        let last_line = self.0.operations.iter().filter_map(|it| it.line).map(|it| it.line).max();
        let widths = [("place", digits(last_line.unwrap_or(0)))];
        column(f, "OCODE", "from the front end", &widths, |f| {
            for rows in operations.chunk_by(|one, next| one.1.line == next.1.line) {
                let line = rows[0].1.line;
                let mut number = line.map(|line| line.line.to_string());
                band(f, line, rows, |f, (index, Operation { op, text, .. })| {
                    let is_label = matches!(op, Op::Entry { .. } | Op::Lab(_) | Op::DataLab(_));
                    writeln!(
                        f,
                        r#"<div class="row{}" data-op="{index}" data-tip="{}"><span class="place">{}</span>{}</div>"#,
                        if is_label { " label" } else { "" },
                        Text(&escape(&explain::ocode(op))),
                        number.take().unwrap_or_default(),
                        instruction(text),
                    )
                })?;
            }
            Ok(())
        })
    }

    fn bcode(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let all = &self.0.words;
        let widest = |width: fn(&Words) -> usize| all.iter().map(width).max().unwrap_or(0);
        let hex = Some(widest(|it| it.hex.len())).filter(|&width| width <= MOST_HEX_DIGITS);
        let widths = [
            ("place", widest(|it| digits(it.address))),
            ("hex", hex.unwrap_or_else(|| widest(|it| it.hex.find(' ').unwrap_or(it.hex.len())))),
            ("d", widest(|it| it.fields.as_ref().map_or(0, |fields| digits(fields.d)))),
        ];
        let line_of = |words: &Words| self.0.operations[words.operation].line;
        let is_one_band =
            |one: &Words, next: &Words| line_of(one) == line_of(next) && next.heading.is_none();
        column(f, "BCODE", "packed for the machine", &widths, |f| {
            for rows in all.chunk_by(is_one_band) {
                if let Some(heading) = &rows[0].heading {
                    writeln!(f, "<h3>{}</h3>", Text(heading))?;
                }
                band(f, line_of(&rows[0]), rows, bcode_row)?;
            }
            Ok(())
        })
    }
}

fn coloured(f: &mut Formatter<'_>, colour: Colour, text: &str) -> fmt::Result {
    let class = match colour {
        Colour::Plain => return Text(text).fmt(f),
        Colour::Comment => "comment",
        Colour::Keyword => "keyword",
        Colour::Number => "number",
        Colour::String => "string",
        Colour::Directive => "macro",
        Colour::Procedure => "function",
    };
    write!(f, r#"<span class="as-{class}">{}</span>"#, Text(text))
}

fn bcode_row(f: &mut Formatter<'_>, words: &Words) -> fmt::Result {
    let Words { address, operation, hex, .. } = words;
    write!(
        f,
        r#"<div class="row" id="a{address}" data-op="{operation}" data-tip="{}">"#,
        Text(&explain::bcode(words.content))
    )?;
    write!(f, r#"<span class="place">{address}</span><span class="hex">{hex}</span>"#)?;
    f.write_str(r#"<span class="fields">"#)?;
    if let Some(Fields { size, op, modifier, d }) = &words.fields {
        write!(f, "<i>{size}</i><i>{op}</i><i>{modifier}</i><i>{d}</i>")?;
    }
    write!(f, r#"</span>{}<span class="note">"#, instruction(&words.content.to_string()))?;
    if let Some(target) = words.target {
        let class = if words.is_compacted { r#" class="compacted""# } else { "" };
        write!(f, r##"<a{class} href="#a{target}" tabindex="-1">&rarr;&nbsp;{target}</a> "##)?;
    }
    writeln!(f, "{}</span></div>", Text(&words.name))
}
