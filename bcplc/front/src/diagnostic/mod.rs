//! Errors and warnings, as values.
//!
//! Every pass reports and carries on, so that one run finds the independent errors. Only a limit,
//! or an error after which the rest would be noise, stops the compilation.

mod render;

pub use render::{MessageFormat, render};

use crate::{
    limits::{MAX_ERRORS, MAX_WARNINGS},
    source::Span,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Debug)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    span: Span,
    /// What is written under the span.
    label: String,
    related: Vec<(Span, String)>,
    help: Vec<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let (label, related, help) = Default::default();
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span,
            label,
            related,
            help,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Diagnostic { label: label.into(), ..self }
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    pub fn help_if(mut self, help: Option<impl Into<String>>) -> Self {
        self.help.extend(help.map(Into::into));
        self
    }
}

#[derive(Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    stopped: bool,
    hit_limit: bool,
    /// Whether a cap left something unreported.
    truncated: bool,
}

impl Diagnostics {
    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        // Some expressions are translated twice.
        let same =
            |old: &Diagnostic| old.span == diagnostic.span && old.message == diagnostic.message;
        if self.stopped || self.list.iter().any(same) {
            return;
        }
        match diagnostic.severity {
            Severity::Error if self.errors == MAX_ERRORS => {
                self.truncated = true;
                self.stopped = true;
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

    /// Adds to the error at `span`, if there is one.
    pub fn amend(&mut self, span: Span, change: impl FnOnce(Diagnostic) -> Diagnostic) {
        if let Some(index) = self.list.iter().position(|old| old.span == span) {
            let changed = change(self.list.remove(index));
            self.list.insert(index, changed);
        }
    }

    /// Reports an error that ends the compilation.
    pub fn fatal(&mut self, diagnostic: Diagnostic) {
        self.report(diagnostic);
        self.stop();
    }

    /// Reports that the program has more of something than `limit`, and ends the compilation.
    pub fn over_limit(&mut self, span: Span, problem: &str, limit: impl std::fmt::Display) {
        self.fatal(Diagnostic::error(span, format!("{problem}: the limit is {limit}")));
        self.hit_limit = true;
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    pub fn stopped(&self) -> bool {
        self.stopped
    }

    pub fn hit_limit(&self) -> bool {
        self.hit_limit
    }

    pub fn errors(&self) -> usize {
        self.errors
    }
}
