//! Translates `SWITCHON` and its labels.
//!
//! The cases are not known until the body has been translated, so the `SWITCHON` operation is
//! emitted empty and filled in afterwards.

use std::collections::btree_map::{BTreeMap, Entry};

use ocode::{Label, Op};

use super::Translator;
use crate::{
    diagnostic::Diagnostic,
    source::Span,
    tree::{Command, Expr},
};

/// The labels of the innermost `SWITCHON`, by value. `DEFAULT` has none.
pub type Switch = BTreeMap<Option<i64>, (Label, Span)>;

impl Translator<'_, '_> {
    pub(super) fn switchon(&mut self, value: &Expr<'_>, body: &Command<'_>) {
        let end = self.code.new_label();
        self.mark_line(value.span);
        self.load(value, false);
        let position = self.code.position();
        self.emit(Op::Switchon { default: end, cases: Box::default() });
        self.depth -= 1;

        let outer = self.context.switch.replace(Switch::new());
        let endcase_to = self.context.endcase_to.replace(end);
        let barrier = self.context.case_barrier.take();
        self.command(body);
        let labels = std::mem::replace(&mut self.context.switch, outer).unwrap_or_default();
        (self.context.endcase_to, self.context.case_barrier) = (endcase_to, barrier);

        let default = labels.get(&None).map_or(end, |(label, _)| *label);
        let cases =
            labels.into_iter().filter_map(|(value, (label, _))| Some((value?, label))).collect();
        self.code.replace(position, Op::Switchon { default, cases });
        self.code.target(default);
        self.code.place(end);
    }

    /// Translates `CASE value:`, or `DEFAULT:` if there is no value.
    pub(super) fn case_label(&mut self, value: Option<&Expr<'_>>, span: Span) {
        let keyword = if value.is_some() { "CASE" } else { "DEFAULT" };
        let key = match value.map(|value| self.constant(value, false)) {
            Some(None) => return,
            key => key.flatten(),
        };
        let label = self.code.new_label();
        self.emit(Op::Lab(label));
        let error = match (&mut self.context.switch, self.context.case_barrier) {
            (None, _) => Diagnostic::error(span, format!("{keyword} is outside any SWITCHON")),
            (Some(_), Some((barrier, what))) => {
                Diagnostic::error(span, format!("{keyword} cannot be inside {what}"))
                    .related(Span::at(barrier.start), "the SWITCHON would jump past this")
                    .help("end the inner construct before the next CASE")
            }
            (Some(labels), None) => match labels.entry(key) {
                Entry::Vacant(entry) => {
                    entry.insert((label, span));
                    return;
                }
                Entry::Occupied(entry) => {
                    let what = key.map_or(keyword.to_owned(), |value| format!("CASE {value}"));
                    Diagnostic::error(span, format!("{what} appears twice in this SWITCHON"))
                        .related(entry.get().1, "it first appears here")
                }
            },
        };
        self.report(error);
    }
}
