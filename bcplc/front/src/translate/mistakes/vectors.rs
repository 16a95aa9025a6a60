//! A constant index beyond a vector, and an address that outlives its frame.

use bcpl_word::BinaryOp;

use super::evidence::{Shape, Signs};
use crate::{
    diagnostic::{Diagnostic, Lint},
    source::Span,
    translate::{
        Translator,
        scope::{Binding, Location, Meaning},
    },
    tree::{Declared, Dyadic, Expr, ExprKind, Monadic},
};

impl Translator<'_, '_> {
    pub(in crate::translate) fn observe_vector(&mut self, name: Declared, cells: u32) {
        if let Some(&Binding { entity, .. }) = self.scopes.find(name.name) {
            self.evidence[entity].signs.add(Signs::ADDRESS);
            self.evidence[entity].shape = Shape::Vector { cells, on_stack: true };
        }
    }

    /// Notes the value with which a variable is declared.
    pub(in crate::translate) fn observe_initial(&mut self, name: Declared, value: &Expr<'_>) {
        let Some(&Binding { entity, .. }) = self.scopes.find(name.name) else { return };
        self.observe_value(entity, value);
        self.evidence[entity].shape = match value.kind {
            ExprKind::Table(items) => Shape::Vector { cells: items.len() as u32, on_stack: false },
            ExprKind::Monadic(Monadic::Address, place) if self.is_local(place) => Shape::Local,
            _ => return,
        };
    }

    pub(in crate::translate) fn observe_counter(&mut self, name: Declared, first: &Expr<'_>) {
        let kind = if self.integer(first).is_some() { Signs::NUMBER } else { self.kind(first) };
        if let Some(&Binding { entity, .. }) = self.scopes.find(name.name) {
            self.evidence[entity].signs.add(kind);
        }
    }

    fn is_local(&self, expr: &Expr<'_>) -> bool {
        self.named(expr).is_some_and(|it| matches!(it.meaning, Meaning::Local(Location::Cell(_))))
    }

    #[inline]
    pub(super) fn check_index(&mut self, op: Dyadic, vector: &Expr<'_>, index: &Expr<'_>) {
        let Some(&Binding { entity, span, .. }) = self.named(vector) else { return };
        let Shape::Vector { cells, on_stack } = self.evidence[entity].shape else { return };
        let Some(value) = self.folded(index) else { return };
        let (unit, count) = match op {
            Dyadic::Byte => ("byte", i64::from(cells) * i64::from(self.word.bits() / 8)),
            _ => ("cell", cells.into()),
        };
        if cells == 0 || (0..count).contains(&value) {
            return;
        }
        let message = format!("`{}` has no {unit} {value}", self.text(vector.span));
        let help = match on_stack {
            true => "`VEC n` has the cells from 0 to n: make it larger, or correct the index",
            false => "the cells of a TABLE are counted from 0",
        };
        let warning = Diagnostic::warning(Lint::OutOfBounds, vector.span.to(index.span), message)
            .related(span, format!("its {unit}s are 0 to {}", count - 1))
            .help(help);
        self.evidence.unless_changed.push((entity, warning));
    }

    pub(super) fn check_returned_address(&mut self, value: &Expr<'_>) {
        let base = match value.kind {
            ExprKind::Monadic(Monadic::Address, place) => match place.kind {
                ExprKind::Dyadic(Dyadic::Subscript, vector, _) => vector,
                _ if self.is_local(place) => {
                    return self.report(outlives(value.span, self.text(place.span)));
                }
                _ => return,
            },
            ExprKind::Dyadic(Dyadic::Word(BinaryOp::Plus), vector, _) => vector,
            _ => value,
        };
        let Some(&Binding { entity, span, .. }) = self.named(base) else { return };
        let name = match self.evidence[entity].shape {
            Shape::Vector { on_stack: true, .. } => self.text(span).to_owned(),
            Shape::Local => format!("!{}", self.text(span)),
            _ => return,
        };
        let warning = outlives(value.span, &name).related(span, "declared here");
        self.evidence.unless_changed.push((entity, warning));
    }

    pub(super) fn judge_vectors(&mut self) {
        for (variable, warning) in std::mem::take(&mut self.evidence.unless_changed) {
            if !self.evidence[variable].signs.any(Signs::CHANGED) {
                self.report(warning);
            }
        }
    }
}

fn outlives(span: Span, name: &str) -> Diagnostic {
    let message = format!("this returns the address of `{name}`, which ends with the call");
    Diagnostic::warning(Lint::LocalReturned, span, message)
        .label("the next call will overwrite what this points to")
        .help("get the room from `getvec`, or have the caller pass a vector in")
}
