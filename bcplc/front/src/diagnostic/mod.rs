//! Errors and warnings, as values.
//!
//! Every pass reports and carries on, so that one run finds the independent errors. Only a limit,
//! or an error after which the rest would be noise, stops the compilation.

mod lint;
mod render;

pub use lint::{Lint, WARNING_NAMES};
pub use render::{MessageFormat, render};

use crate::{
    limits::{MAX_ERRORS, MAX_REPEATS, MAX_WARNINGS},
    source::Span,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The kind of a warning, which it keeps if it is made an error.
    pub lint: Option<Lint>,
    pub message: String,
    pub span: Span,
    /// What is written under the span.
    pub label: String,
    pub related: Vec<(Span, String)>,
    pub help: Vec<String>,
    /// Replacements that together follow the advice, for an editor to make.
    pub fix: Vec<(Span, String)>,
    /// The first of the later warnings that say the same, and how many there are in all.
    repeats: Vec<Diagnostic>,
    repeat_count: usize,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        let (label, related, help, fix, repeats) = Default::default();
        Diagnostic {
            severity: Severity::Error,
            lint: None,
            message: message.into(),
            span,
            label,
            related,
            help,
            fix,
            repeats,
            repeat_count: 0,
        }
    }

    pub(crate) fn warning(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        let error = Diagnostic::error(span, message);
        Diagnostic { severity: Severity::Warning, lint: Some(lint), ..error }
    }

    pub(crate) fn label(self, label: impl Into<String>) -> Self {
        Diagnostic { label: label.into(), ..self }
    }

    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    pub(crate) fn help_if(mut self, help: Option<impl Into<String>>) -> Self {
        self.help.extend(help.map(Into::into));
        self
    }

    pub(crate) fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.fix.push((span, replacement.into()));
        self
    }

    fn with_repeats(&self) -> impl Iterator<Item = &Diagnostic> {
        std::iter::once(self).chain(&self.repeats)
    }
}

#[derive(Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    /// The names of the warnings that are not wanted.
    allowed: Vec<String>,
    /// Whether to read on in silence where a compilation would stop, as an editor needs.
    perseveres: bool,
    /// Text that is so misread that one error must do for it.
    excused: Span,
    stopped: bool,
    halted: bool,
    hit_limit: bool,
    /// Whether a cap left something unreported.
    truncated: bool,
}

impl Diagnostics {
    pub fn new(allowed: &[String], perseveres: bool) -> Self {
        Diagnostics { allowed: allowed.to_vec(), perseveres, ..Diagnostics::default() }
    }

    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        // Some expressions are translated twice.
        let same =
            |old: &Diagnostic| old.span == diagnostic.span && old.message == diagnostic.message;
        if self.stopped
            || self.excused.contains(diagnostic.span.start)
            || diagnostic.lint.is_some_and(|lint| self.allowed.iter().any(|it| it == lint.name()))
            || self.list.iter().any(same)
        {
            return;
        }
        let says_the_same = |old: &&mut Diagnostic| {
            old.lint.is_some() && old.message == diagnostic.message && old.help == diagnostic.help
        };
        if let Some(first) = self.list.iter_mut().find(says_the_same) {
            if !first.repeats.iter().any(same) {
                first.repeat_count += 1;
                first.repeats.extend((first.repeat_count <= MAX_REPEATS).then_some(diagnostic));
            }
            return;
        }
        match diagnostic.severity {
            Severity::Error if self.errors == MAX_ERRORS => {
                self.truncated = true;
                self.stop();
            }
            Severity::Warning if self.list.len() - self.errors == MAX_WARNINGS => {
                self.truncated = true;
            }
            severity => {
                self.errors += usize::from(severity == Severity::Error);
                self.list.push(diagnostic);
            }
        }
    }

    /// Says no more about `text`, in which an error has been reported.
    pub fn excuse(&mut self, text: Span) {
        self.excused = text;
    }

    /// Adds to the error at `span`, if there is one.
    pub fn amend(&mut self, span: Span, change: impl FnOnce(Diagnostic) -> Diagnostic) {
        if let Some(index) = self.list.iter().position(|old| old.span == span) {
            let changed = change(self.list.remove(index));
            self.list.insert(index, changed);
        }
    }

    /// Makes every warning an error.
    pub fn deny_warnings(&mut self) {
        for diagnostic in &mut self.list {
            diagnostic.severity = Severity::Error;
            diagnostic.repeats.iter_mut().for_each(|repeat| repeat.severity = Severity::Error);
        }
        self.errors = self.list.len();
    }

    /// Everything reported, with the repeats unfolded.
    pub fn all(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter().flat_map(Diagnostic::with_repeats)
    }

    /// Reports an error that ends the compilation.
    pub fn fatal(&mut self, diagnostic: Diagnostic) {
        self.report(diagnostic);
        self.stop();
    }

    /// Reports that the program has more of something than `limit`, and ends the compilation.
    pub fn over_limit(&mut self, span: Span, problem: &str, limit: impl std::fmt::Display) {
        self.excused = Span::default();
        self.fatal(Diagnostic::error(span, format!("{problem}: the limit is {limit}")));
        self.halt();
        self.hit_limit = true;
    }

    /// Reports nothing more. Unless it perseveres, the reading ends too.
    pub fn stop(&mut self) {
        self.stopped = true;
        self.halted |= !self.perseveres;
    }

    pub fn halt(&mut self) {
        (self.stopped, self.halted) = (true, true);
    }

    pub fn stopped(&self) -> bool {
        self.stopped
    }

    pub fn halted(&self) -> bool {
        self.halted
    }

    pub fn hit_limit(&self) -> bool {
        self.hit_limit
    }

    pub fn errors(&self) -> usize {
        self.errors
    }
}

/// "1 value" or "2 values".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
