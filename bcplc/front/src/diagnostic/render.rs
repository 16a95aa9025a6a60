//! Writes diagnostics for people and for editors.
//!
//! Source text and file names come from outside, so control characters in them never reach the
//! terminal.

use std::{fmt::Write, ops::Range, str::FromStr};

use codespan_reporting::{
    diagnostic::{self as codespan, Label},
    files::{Files, Location, SimpleFiles},
    term::{self, termcolor::Buffer},
};
use serde_json::{Value, json};

use super::{Diagnostic, Diagnostics, Lint, Severity, counted};
use crate::source::{Source, Span};

/// A longer line is not worth quoting.
const LONGEST_QUOTED_LINE: usize = 500;

const REPEATS_SHOWN: usize = 5;

/// How to write diagnostics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageFormat {
    /// With the source lines underlined.
    #[default]
    Human,
    /// `file:line:column: error: message`, one to a line.
    Short,
    /// One JSON object to a line.
    Json,
}

impl FromStr for MessageFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "human" => Ok(MessageFormat::Human),
            "short" => Ok(MessageFormat::Short),
            "json" => Ok(MessageFormat::Json),
            _ => Err("the message format is `human`, `short` or `json`".into()),
        }
    }
}

pub fn render(
    all: &Diagnostics,
    sources: &[Source],
    format: MessageFormat,
    colour: bool,
) -> String {
    if all.list.is_empty() {
        return String::new();
    }
    let mut files = SimpleFiles::new();
    for source in sources {
        files.add(escaped(source.name()), printable(source.text()));
    }
    let renderer = Renderer { sources, files, colour };
    let mut sorted: Vec<_> = all.list.iter().collect();
    sorted.sort_by_key(|diagnostic| diagnostic.span.start);
    let render_one = |diagnostic: &Diagnostic| match format {
        MessageFormat::Human => renderer.human(diagnostic),
        MessageFormat::Short => renderer.short(diagnostic),
        MessageFormat::Json => diagnostic.with_repeats().map(|it| renderer.json(it)).collect(),
    };
    let mut text: String = sorted.into_iter().map(render_one).collect();
    if all.truncated && format == MessageFormat::Human {
        text.push_str("note: there are too many messages to show them all\n");
    }
    text
}

struct Renderer<'a> {
    sources: &'a [Source],
    files: SimpleFiles<String, String>,
    colour: bool,
}

impl Renderer<'_> {
    fn human(&self, diagnostic: &Diagnostic) -> String {
        let mut report = Self::headline(diagnostic);
        let (file, range) = self.locate(diagnostic.span);
        let mut spans = diagnostic.related.iter().map(|(span, _)| *span).chain([diagnostic.span]);
        if spans.all(|span| self.is_quotable(span)) {
            report
                .labels
                .push(Label::primary(file, range).with_message(escaped(&diagnostic.label)));
            for (span, label) in &diagnostic.related {
                let (file, range) = self.locate(*span);
                report.labels.push(Label::secondary(file, range).with_message(escaped(label)));
            }
        } else {
            report.notes.push(format!("at {}", self.position(diagnostic.span)));
        }
        let inclusions = self.inclusions(diagnostic.span).take(8);
        report.notes.extend(inclusions.map(|get| format!("included from {}", self.position(get))));
        report.notes.extend(diagnostic.help.iter().map(|help| format!("help: {}", escaped(help))));
        report.notes.extend(self.repeats(diagnostic).map(|repeats| format!("note: {repeats}")));
        let silencer = |lint: Lint| format!("note: `--allow {}` silences this", lint.name());
        report.notes.extend(diagnostic.lint.map(silencer));
        self.emit(&report, term::DisplayStyle::Rich)
    }

    fn short(&self, diagnostic: &Diagnostic) -> String {
        let (file, range) = self.locate(diagnostic.span);
        let mut report = Self::headline(diagnostic).with_label(Label::primary(file, range));
        for note in diagnostic.help.iter().chain(&self.repeats(diagnostic)) {
            let _ = write!(report.message, "; {}", escaped(note));
        }
        report.message.extend(diagnostic.lint.map(|lint| format!(" [{}]", lint.name())));
        self.emit(&report, term::DisplayStyle::Short)
    }

    /// Where else the same warning applies.
    fn repeats(&self, diagnostic: &Diagnostic) -> Option<String> {
        let count = Some(diagnostic.repeat_count).filter(|&count| count > 0)?;
        let shown = diagnostic.repeats.iter().take(REPEATS_SHOWN);
        let places: Vec<_> = shown.map(|repeat| self.position(repeat.span)).collect();
        let others = if count > places.len() { ", ..." } else { "" };
        Some(format!("the same at {}: {}{others}", counted(count, "more place"), places.join(", ")))
    }

    fn json(&self, diagnostic: &Diagnostic) -> String {
        let related = diagnostic.related.iter().map(|(span, label)| self.json_span(*span, label));
        let inclusions = self.inclusions(diagnostic.span).map(|get| self.json_span(get, ""));
        let mut object = self.json_span(diagnostic.span, &diagnostic.label);
        object["severity"] = match diagnostic.severity {
            Severity::Error => "error".into(),
            Severity::Warning => "warning".into(),
        };
        object["message"] = diagnostic.message.as_str().into();
        object["name"] = diagnostic.lint.map(Lint::name).into();
        object["help"] = diagnostic.help.as_slice().into();
        object["related"] = related.collect();
        object["included_from"] = inclusions.collect();
        // JSON itself requires only the first 32 characters to be escaped.
        escaped_with(&object.to_string(), |control| format!("\\u{:04x}", u32::from(control))) + "\n"
    }

    fn json_span(&self, span: Span, label: &str) -> Value {
        let (file, range) = self.locate(span);
        let (start, end) = (self.location(file, range.start), self.location(file, range.end));
        json!({
            "file": self.sources[file].name(),
            "line": start.line_number,
            "column": start.column_number,
            "end_line": end.line_number,
            "end_column": end.column_number,
            "label": label,
        })
    }

    fn headline(diagnostic: &Diagnostic) -> codespan::Diagnostic<usize> {
        let report = match diagnostic.severity {
            Severity::Error => codespan::Diagnostic::error(),
            Severity::Warning => codespan::Diagnostic::warning(),
        };
        report.with_message(escaped(&diagnostic.message))
    }

    fn emit(&self, report: &codespan::Diagnostic<usize>, style: term::DisplayStyle) -> String {
        let mut buffer = if self.colour { Buffer::ansi() } else { Buffer::no_color() };
        let config = term::Config { display_style: style, ..Default::default() };
        match term::emit_to_write_style(&mut buffer, &config, &self.files, report) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}\n", report.message),
        }
    }

    /// The file in which `span` starts, and its bytes there.
    fn locate(&self, span: Span) -> (usize, Range<usize>) {
        let file = self.sources.partition_point(|source| source.start <= span.start) - 1;
        let source = &self.sources[file];
        let offset = |position: u32| position.saturating_sub(source.start) as usize;
        let start = offset(span.start);
        (file, start..offset(span.end).clamp(start, source.text().len().max(start)))
    }

    fn location(&self, file: usize, offset: usize) -> Location {
        self.files.location(file, offset).unwrap_or(Location { line_number: 1, column_number: 1 })
    }

    fn position(&self, span: Span) -> String {
        let (file, range) = self.locate(span);
        let Location { line_number, column_number } = self.location(file, range.start);
        format!("{}:{line_number}:{column_number}", escaped(self.sources[file].name()))
    }

    fn is_quotable(&self, span: Span) -> bool {
        let (file, range) = self.locate(span);
        [range.start, range.end].into_iter().all(|offset| {
            let line = self.files.line_range(file, self.location(file, offset).line_number - 1);
            line.is_ok_and(|line| line.len() <= LONGEST_QUOTED_LINE)
        })
    }

    /// The `GET`s that lead to `span`, innermost first.
    fn inclusions(&self, span: Span) -> impl Iterator<Item = Span> {
        let includer = |span: &Span| self.sources[self.locate(*span).0].included_at;
        std::iter::successors(includer(&span), includer)
    }
}

/// Whether a terminal would obey the character rather than show it.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escaped(text: &str) -> String {
    escaped_with(text, |control| control.escape_default().to_string())
}

fn escaped_with(text: &str, spell_out: impl Fn(char) -> String) -> String {
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        if is_control(character) {
            result.push_str(&spell_out(character));
        } else {
            result.push(character);
        }
    }
    result
}

/// `text` with each control character replaced by one of the same length, so that spans still fit.
fn printable(text: &str) -> String {
    let replace = |character: char| match character {
        '\n' | '\t' => character,
        '\x0c' => ' ',
        _ if is_control(character) => ['?', '¿', '\u{fffd}'][character.len_utf8() - 1],
        _ => character,
    };
    text.chars().map(replace).collect()
}
