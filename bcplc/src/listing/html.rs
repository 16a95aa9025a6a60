//! The listing as one page that needs nothing else, with a column each for source, OCODE and BCODE.
//!
//! Rows are linked by their attributes: `data-line` names a source line and `data-op` an OCODE
//! operation. Whatever comes from the user's files passes through [`Text`].

use super::{Fields, Listing, Words};
use ocode::{FileId, SourceLine};
use std::collections::HashSet;
use std::fmt::{self, Display, Formatter, Write};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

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

fn line_attribute(line: Option<SourceLine>) -> String {
    line.map_or(String::new(), |line| format!(r#" data-line="{}:{}""#, line.file.0, line.line))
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
<p>{summary}. Click a row, or use the up and down keys, to see it in the other columns.</p>
</header>
<main>"#
        )?;
        column(f, "source", "Source", &["line", ""], |f| self.source(f))?;
        column(f, "ocode", "OCODE", &["line", "operation"], |f| self.ocode(f))?;
        let headings = ["address", "words", "size", "OP", "MOD", "D", "instruction", "operand"];
        column(f, "bcode", "BCODE", &headings, |f| {
            self.0.words.iter().try_for_each(|words| self.bcode(f, words))
        })?;
        writeln!(f, "</main>\n<script>\n{SCRIPT}</script>\n</body>\n</html>")
    }
}

fn column(
    f: &mut Formatter<'_>,
    id: &str,
    title: &str,
    headings: &[&str],
    rows: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    write!(
        f,
        r#"<section id="{id}"><h2>{title}</h2><div class="rows" tabindex="0"><table><thead><tr>"#
    )?;
    headings.iter().try_for_each(|heading| write!(f, "<th>{heading}</th>"))?;
    writeln!(f, "</tr></thead><tbody>")?;
    rows(f)?;
    writeln!(f, "</tbody></table></div></section>")
}

impl Page<'_> {
    /// The main file, and each header that gave rise to code.
    fn source(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lines = self.0.operations.iter().filter_map(|operation| operation.line);
        let shown: HashSet<_> = lines.map(|line| line.file).chain([FileId(0)]).collect();
        for (id, file) in (0..).map(FileId).zip(&self.0.files).filter(|(id, _)| shown.contains(id))
        {
            if shown.len() > 1 {
                writeln!(f, r#"<tr><th colspan="2">{}</th></tr>"#, Text(&file.name))?;
            }
            for number in 1..=file.lines.len() as u32 {
                let line = SourceLine { file: id, line: number };
                let text = self.0.source_text(line).unwrap_or_default();
                let link = line_attribute(Some(line));
                writeln!(f, "<tr{link}><td>{number}</td><td>{}</td></tr>", Text(&text))?;
            }
        }
        Ok(())
    }

    fn ocode(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut last_line = None;
        for (index, operation) in self.0.operations.iter().enumerate() {
            let is_first = std::mem::replace(&mut last_line, operation.line) != operation.line;
            let number = operation.line.filter(|_| is_first).map(|line| line.line.to_string());
            let (link, number) = (line_attribute(operation.line), number.unwrap_or_default());
            writeln!(
                f,
                r#"<tr{link} data-op="{index}"><td>{number}</td><td>{}</td></tr>"#,
                Text(&operation.text)
            )?;
        }
        Ok(())
    }

    fn bcode(&self, f: &mut Formatter<'_>, words: &Words) -> fmt::Result {
        let Words { address, operation, hex, mnemonic, .. } = words;
        let link = line_attribute(self.0.operations[*operation].line);
        write!(
            f,
            r#"<tr id="a{address}"{link} data-op="{operation}"><td>{address}</td><td>{hex}</td>"#
        )?;
        match &words.fields {
            Some(Fields { size, op, modifier, d }) => {
                write!(f, "<td>{size}</td><td>{op}</td><td>{modifier}</td><td>{d}</td>")?
            }
            None => f.write_str("<td></td><td></td><td></td><td></td>")?,
        }
        write!(f, "<td>{mnemonic}</td><td>")?;
        if let Some(target) = words.target {
            write!(f, r##"<a href="#a{target}">&rarr; {target}</a> "##)?;
        }
        if words.is_compacted {
            f.write_str("<em>compacted</em> ")?;
        }
        writeln!(f, "{}</td></tr>", Text(&words.name))
    }
}
