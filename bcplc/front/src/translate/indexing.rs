//! Tells the [index](crate::index), if an editor has asked for one, what the names mean.

use super::{
    Translator,
    scope::{Binding, Meaning},
};
use crate::{
    index::{Definition, Index, Sort},
    source::Span,
    tree::{Body, Command, CommandKind, Declared, Procedure},
};

impl Translator<'_, '_> {
    #[inline]
    pub(super) fn index(&mut self, note: impl FnOnce(&mut Index)) {
        if let Some(index) = &mut self.reading.index {
            note(index);
        }
    }

    #[inline]
    pub(super) fn index_binding(&mut self, declared: Declared, binding: &Binding<'_>) {
        self.index(|index| {
            let sort = match binding.meaning {
                Meaning::Local(_) | Meaning::Unset(_) => Sort::Local,
                Meaning::Global(number) => Sort::Global(number),
                Meaning::Static(_) => Sort::Static,
                Meaning::Manifest(value) => Sort::Manifest(value),
                Meaning::Procedure(_) => Sort::Procedure,
                Meaning::Label(_) => Sort::Label,
                Meaning::External(_) | Meaning::Host(_) => Sort::External,
            };
            index.declare(declared, sort, Some(binding.entity), binding.level > 0);
        });
    }

    #[inline]
    pub(super) fn index_procedure(&mut self, name: Span, procedure: Procedure<'_>) {
        self.index(|index| {
            let (parameters, body) = match procedure {
                Procedure::Plain(parameters, body) => (parameters, body),
                Procedure::Patterns(items) => (&[][..], items[items.len() - 1].body),
            };
            let parameters = parameters.iter().map(|parameter| parameter.span).collect();
            let (is_function, end) = match body {
                Body::Expression(value) => (true, value.span.end),
                Body::Command(command) => (false, end_of(command)),
            };
            index.define(name, Definition { parameters, is_function, end });
        });
    }
}

/// A labelled command's span is only its label's.
fn end_of(mut command: &Command<'_>) -> u32 {
    while let CommandKind::Labelled(labelled) = command.kind {
        command = labelled.body;
    }
    command.span.end
}
