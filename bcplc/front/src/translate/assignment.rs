//! Translates assignments.
//!
//! The right side is evaluated first, and each part of the left side once. Where a part of the
//! left side is needed twice or late, it waits in a frame cell.

use bcpl_word::{BinaryOp, Selector};
use ocode::Op;

use super::{Translator, constant::dyadic_operation, names::Access};
use crate::{
    diagnostic::{Diagnostic, Lint, counted},
    handle::Name,
    slips,
    source::Span,
    tree::{AssignOp, Assignment, Dyadic, Expr, ExprKind, Monadic},
};

/// Only so many places are compared in the search for a swap.
const LONGEST_SWAP: usize = 8;

/// Something that can be assigned to.
#[derive(Clone, Copy)]
enum Place<'a> {
    Variable(Name, Span),
    /// `!e` or `e!e`.
    Word(&'a Expr<'a>),
    Byte {
        vector: &'a Expr<'a>,
        index: &'a Expr<'a>,
    },
    Field(Selector, &'a Expr<'a>),
}

impl Place<'_> {
    /// How many cells locate the place.
    fn operands(self) -> u32 {
        match self {
            Place::Variable(..) => 0,
            Place::Word(_) | Place::Field(..) => 1,
            Place::Byte { .. } => 2,
        }
    }
}

/// One place, its new value, and how they combine.
#[derive(Clone, Copy)]
struct Store<'a> {
    place: Place<'a>,
    target: &'a Expr<'a>,
    value: &'a Expr<'a>,
    update: Option<Dyadic>,
    float: bool,
}

impl Translator<'_, '_> {
    pub(super) fn assignment(&mut self, assignment: &Assignment<'_>, span: Span) {
        let Assignment { op, targets, values } = *assignment;
        if targets.len() != values.len() {
            return self.report_mismatch(span, targets.len(), "place", values.len());
        }
        let depth = self.depth;
        let pairs = targets.iter().zip(values);
        if targets.len() > 1 && self.reading.options.parallel_assignment {
            let stores: Vec<_> =
                pairs.filter_map(|(target, value)| self.plan(op, target, value)).collect();
            return self.store_through_frame(&stores);
        }
        self.warn_of_swap(assignment, span);
        for (target, value) in pairs {
            if let Some(store) = self.plan(op, target, value) {
                self.store(store);
                self.depth = depth;
            }
        }
    }

    pub(super) fn report_mismatch(&mut self, span: Span, left: usize, noun: &str, values: usize) {
        let message = format!(
            "{} on the left, but {} on the right",
            counted(left, noun),
            counted(values, "value")
        );
        self.report(Diagnostic::error(span, message));
    }

    fn plan<'e>(
        &mut self,
        op: AssignOp,
        target: &'e Expr<'e>,
        value: &'e Expr<'e>,
    ) -> Option<Store<'e>> {
        let place = match target.kind {
            ExprKind::Name(name) => Place::Variable(name, target.span),
            ExprKind::Monadic(Monadic::Indirect, _) | ExprKind::Dyadic(Dyadic::Subscript, ..) => {
                Place::Word(target)
            }
            ExprKind::Dyadic(Dyadic::Byte, vector, index) => Place::Byte { vector, index },
            ExprKind::Dyadic(Dyadic::Field, selector, vector) => {
                Place::Field(self.field(selector), vector)
            }
            _ => {
                let help =
                    "the left side must be a variable, `!e`, `e!e`, `e%e` or `selector OF e`";
                let error = Diagnostic::error(target.span, "cannot assign to this").help(help);
                self.report(slips::step(&self.reading.files, target.span).unwrap_or(error));
                return None;
            }
        };
        self.observe_store(op, target, value);
        let (left, right) = (self.facts(target), self.facts(value));
        let (update, float) = match op {
            AssignOp::Plain => (None, left.float),
            AssignOp::Float => (None, true),
            AssignOp::Update(Dyadic::Word(op)) => {
                let op = dyadic_operation(op, false, left, right);
                self.require_floats(op.is_float(), target.span.to(value.span));
                (Some(Dyadic::Word(op)), op.is_float())
            }
            AssignOp::Update(op) => (Some(op), false),
        };
        Some(Store { place, target, value, update, float })
    }

    fn store(&mut self, store: Store<'_>) {
        let Store { place, target, value, update, float } = store;
        let (left, right) = (self.facts(target), self.facts(value));
        let order_is_hidden = right.constant || !left.effects && !right.effects;
        match (update, place) {
            (None, _) => self.load(value, float),
            (Some(Dyadic::Word(op)), Place::Word(_)) if order_is_hidden => {
                self.load_address(target);
                self.load(value, float);
                return self.emit(Op::Mod(op));
            }
            (Some(op), Place::Variable(..)) => self.load_updated(op, store),
            (Some(op), _) if is_simple(target) && !right.effects => {
                self.load_updated(op, store);
            }
            (Some(_), _) => return self.store_through_frame(&[store]),
        }
        self.load_operands(place);
        self.access_place(place, Access::Write);
    }

    /// Pushes `target op value`, for a target that can be evaluated twice.
    fn load_updated(&mut self, op: Dyadic, store: Store<'_>) {
        let cell = self.depth;
        self.load_dyadic(op, store.target, store.value, store.float);
        self.depth = cell + 1;
    }

    /// Evaluates all the values and then all the places, before storing anything.
    fn store_through_frame(&mut self, stores: &[Store<'_>]) {
        let first_value = self.depth;
        for store in stores {
            self.load(store.value, store.float);
        }
        let mut operand = self.depth;
        for store in stores {
            self.load_operands(store.place);
        }
        self.emit(Op::Store);
        for (store, value) in stores.iter().zip(first_value..) {
            let operands = operand..operand + store.place.operands();
            operand = operands.end;
            if store.update.is_some() {
                operands.clone().for_each(|cell| self.emit(Op::Lp(cell)));
                self.access_place(store.place, Access::Read);
            }
            self.emit(Op::Lp(value));
            match store.update {
                Some(Dyadic::Word(op)) => self.emit(Op::Binary(op)),
                Some(_) => {
                    self.emit(Op::Binary(BinaryOp::Plus));
                    self.emit(Op::Rv);
                }
                None => {}
            }
            operands.for_each(|cell| self.emit(Op::Lp(cell)));
            self.access_place(store.place, Access::Write);
        }
        self.set_depth(first_value);
    }

    fn load_operands(&mut self, place: Place<'_>) {
        match place {
            Place::Variable(..) => {}
            Place::Word(target) => self.load_address(target),
            Place::Byte { vector, index } => {
                self.load(vector, false);
                self.load(index, false);
            }
            Place::Field(_, vector) => self.load(vector, false),
        }
    }

    /// Reads or writes a place whose operands are on the stack.
    fn access_place(&mut self, place: Place<'_>, access: Access) {
        let (read, write) = match place {
            Place::Variable(name, span) => return self.access(name, span, access),
            Place::Word(_) => (Op::Rv, Op::Stind),
            Place::Byte { .. } => (Op::GetByte, Op::PutByte),
            Place::Field(selector, _) => (Op::SlctAp(selector), Op::SlctSt(selector)),
        };
        self.emit(if access == Access::Read { read } else { write });
    }

    /// Warns where a place is given the value of a later one, and is then read for its old value.
    /// If that later one has changed by then, the first is a temporary: `t, a, b := a, b, t`.
    fn warn_of_swap(&mut self, Assignment { op, targets, values }: &Assignment<'_>, span: Span) {
        if !(2..=LONGEST_SWAP).contains(&targets.len()) || matches!(op, AssignOp::Update(_)) {
            return;
        }
        let reads = |value: usize, target: usize, levels| {
            self.mentions(values[value], targets[target], levels)
        };
        let copies_from =
            |earlier: usize, later| (later..targets.len()).any(|other| reads(earlier, other, 0));
        let mut pairs =
            (0..targets.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let stale = |&(earlier, later): &(usize, usize)| {
            reads(later, earlier, 2) && copies_from(earlier, later)
        };
        if let Some((earlier, later)) = pairs.find(stale) {
            let name = self.reading.files.text(targets[earlier].span);
            let warning = Diagnostic::warning(Lint::NoSwap, span, "this assignment does not swap")
                .related(values[later].span, format!("by now `{name}` has its new value"))
                .help("BCPL assigns one place at a time, from the left; use a temporary, or `--parallel-assign`");
            self.report(warning);
        }
    }

    /// Whether `place` is written in `expr`, under at most `levels` of arithmetic.
    pub(super) fn mentions(&self, expr: &Expr<'_>, place: &Expr<'_>, levels: u32) -> bool {
        let within = |part| levels > 0 && self.mentions(part, place, levels - 1);
        match (expr.kind, place.kind) {
            (ExprKind::Name(name), ExprKind::Name(wanted)) => name == wanted,
            (ExprKind::Dyadic(Dyadic::Word(_), left, right), _) => within(left) || within(right),
            (ExprKind::Monadic(Monadic::Word(_), operand), _) => within(operand),
            (_, ExprKind::Name(_)) => false,
            _ => self.reading.files.text(expr.span) == self.reading.files.text(place.span),
        }
    }
}

/// Whether a place costs no more to evaluate again than to keep.
fn is_simple(target: &Expr<'_>) -> bool {
    let is_element = |expr: &Expr<'_>| matches!(expr.kind, ExprKind::Name(_) | ExprKind::Number(_));
    matches!(target.kind, ExprKind::Dyadic(_, left, right) if is_element(left) && is_element(right))
}
