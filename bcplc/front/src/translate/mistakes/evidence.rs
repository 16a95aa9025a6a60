//! What has been seen of each variable and procedure, and what that says of an expression.

use std::ops::{BitOr, Index, IndexMut};

use bcpl_word::{BinaryOp, UnaryOp};
use rustc_hash::FxHashMap;

use crate::{
    diagnostic::Diagnostic,
    handle::{Entity, Name},
    source::Span,
    translate::{
        Translator,
        scope::{Binding, Meaning},
    },
    tree::{Dyadic, Expr, ExprKind, Monadic},
    vocabulary::Number,
};

/// A set of things seen.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Signs(u16);

impl Signs {
    pub const NONE: Signs = Signs(0);

    // What a value is, or what a variable has been given.
    pub const NUMBER: Signs = Signs(1);
    pub const TRUTH: Signs = Signs(1 << 1);
    pub const UNKNOWN: Signs = Signs(1 << 2);
    /// Also of a variable that is used as only an address can be.
    pub const ADDRESS: Signs = Signs(1 << 3);

    // What is done with a variable.
    /// Multiplied or divided, as no address is.
    pub const RECKONED: Signs = Signs(1 << 4);
    pub const READ: Signs = Signs(1 << 5);
    pub const ASSIGNED: Signs = Signs(1 << 6);
    pub const LOCATED: Signs = Signs(1 << 7);
    pub const CHANGED: Signs = Signs(Signs::ASSIGNED.0 | Signs::LOCATED.0);
    /// Assigned a value that does not depend on the one before.
    pub const SET_ANEW: Signs = Signs(1 << 8);

    // Of a procedure.
    pub const DEFINED: Signs = Signs(1 << 9);
    pub const CALLED: Signs = Signs(1 << 10);
    pub const VALUE_USED: Signs = Signs(1 << 11);
    /// It may end the program, or jump away, instead of returning.
    pub const STOPS: Signs = Signs(1 << 12);
    /// Some path through it gives a result.
    pub const RETURNS: Signs = Signs(1 << 13);

    /// The current section has used or defined it.
    pub const IN_SECTION: Signs = Signs(1 << 14);

    /// Whether it has any of `these`.
    pub fn any(self, these: Signs) -> bool {
        self.0 & these.0 != 0
    }

    pub fn add(&mut self, more: Signs) {
        self.0 |= more.0;
    }

    pub fn remove(&mut self, these: Signs) {
        self.0 &= !these.0;
    }

    pub fn is_number(self) -> bool {
        !self.any(Signs::ADDRESS)
            && (self.any(Signs::RECKONED | Signs::TRUTH)
                || self.any(Signs::NUMBER) && !self.any(Signs::UNKNOWN))
    }
}

impl BitOr for Signs {
    type Output = Signs;

    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

/// What a declaration gave a name.
#[derive(Clone, Copy, Default)]
pub enum Shape {
    #[default]
    Plain,
    /// A `VEC`, or else a `TABLE`.
    Vector { cells: u32, on_stack: bool },
    /// The address of a local variable.
    Local,
    /// Indexes [`Evidence::signatures`].
    Procedure(u32),
}

#[derive(Clone, Copy, Default)]
pub struct Record {
    pub signs: Signs,
    pub shape: Shape,
}

pub struct Signature<'a> {
    /// Where it is defined, unless it is the library's.
    pub definition: Option<Span>,
    pub parameters: &'a [&'a str],
    /// The others follow it in order.
    pub first_parameter: Option<Entity>,
    /// With fewer arguments than this, every call uses one that is missing.
    pub needed: usize,
    /// Whether it may reach arguments beyond its parameters.
    pub open_ended: bool,
    /// What its results are; `None` if it has none.
    pub gives: Option<Signs>,
    /// Whether it is the library's `writef`, or one like it.
    pub formats: bool,
}

pub struct CallSite {
    pub callee: Entity,
    pub name: Span,
    pub span: Span,
    pub arguments: u32,
    pub uses_value: bool,
    /// The function whose result this call is.
    pub handed_on_by: Option<Entity>,
}

/// A `!x` or an `x%y` that is a mistake if `x` turns out to be a number.
pub struct Suspect {
    pub variable: Entity,
    pub operand: Span,
    pub operator: Span,
    /// Whether it is written as a remainder would be, which leaves `x` to prove itself an address.
    pub looks_wrong: bool,
}

#[derive(Default)]
pub struct Evidence<'a> {
    records: Vec<Record>,
    /// The globals, which are the same however often they are declared. So are the externals.
    global_entities: FxHashMap<(Name, u32), Entity>,
    external_entities: FxHashMap<&'a str, Entity>,
    /// The first declaration of each global.
    pub(super) globals: Vec<Binding<'a>>,
    /// Every declaration of a global in the current section.
    pub(super) section_globals: Vec<Binding<'a>>,
    /// Each global, and where it is first read.
    pub(super) first_reads: Vec<(Entity, Span)>,
    /// Whether the program names something of another file's, or loads code.
    pub needs_others: bool,
    pub(super) signatures: Vec<Signature<'a>>,
    pub(super) calls: Vec<CallSite>,
    /// Each function that returns the result of a call, with the callee.
    pub(super) handed_on: Vec<(Entity, Entity)>,
    pub(super) suspects: Vec<Suspect>,
    /// Warnings that hold if the variable keeps its first value.
    pub(super) unless_changed: Vec<(Entity, Diagnostic)>,
    /// Warnings that hold unless the function's result is ignored.
    pub(super) unless_ignored: Vec<(Entity, Diagnostic)>,
}

impl<'a> Evidence<'a> {
    /// Gives a new binding its entity.
    #[inline]
    pub fn enter(&mut self, binding: &mut Binding<'a>) {
        let new = Entity(self.records.len() as u32 + 1);
        binding.entity = match binding.meaning {
            Meaning::Global(number) => {
                *self.global_entities.entry((binding.name, number)).or_insert(new)
            }
            Meaning::External(symbol) => *self.external_entities.entry(symbol).or_insert(new),
            _ => new,
        };
        let is_new = binding.entity == new;
        self.records.extend(is_new.then(Record::default));
        if let Meaning::Global(_) = binding.meaning {
            self.section_globals.push(*binding);
            self.globals.extend(is_new.then_some(*binding));
        }
    }

    /// Notes that a result is used if the function that hands it on has its own result used.
    pub(super) fn spread_uses(&mut self) {
        let mut pairs = std::mem::take(&mut self.handed_on);
        pairs.sort_unstable_by_key(|(caller, _)| caller.0);
        let is_used = |this: &Self, entity| this[entity].signs.any(Signs::VALUE_USED);
        let mut pending: Vec<_> =
            pairs.iter().filter(|it| is_used(self, it.0)).map(|it| it.1).collect();
        while let Some(callee) = pending.pop() {
            if !is_used(self, callee) {
                self[callee].signs.add(Signs::VALUE_USED);
                let own = &pairs[pairs.partition_point(|it| it.0.0 < callee.0)..];
                pending.extend(own.iter().take_while(|it| it.0 == callee).map(|it| it.1));
            }
        }
    }

    /// The first of the `count` entities last entered.
    pub(super) fn first_of_latest(&self, count: usize) -> Entity {
        Entity((self.records.len() + 1 - count) as u32)
    }

    pub(super) fn signature(&self, entity: Entity) -> Option<&Signature<'a>> {
        match self[entity].shape {
            Shape::Procedure(index) => Some(&self.signatures[index as usize]),
            _ => None,
        }
    }

    pub(super) fn signature_mut(&mut self, entity: Entity) -> Option<&mut Signature<'a>> {
        match self[entity].shape {
            Shape::Procedure(index) => Some(&mut self.signatures[index as usize]),
            _ => None,
        }
    }

    pub(super) fn sign(&mut self, entity: Entity, signature: Signature<'a>) {
        self[entity].shape = Shape::Procedure(self.signatures.len() as u32);
        self.signatures.push(signature);
    }
}

impl Index<Entity> for Evidence<'_> {
    type Output = Record;

    fn index(&self, entity: Entity) -> &Record {
        &self.records[entity.0 as usize - 1]
    }
}

impl IndexMut<Entity> for Evidence<'_> {
    fn index_mut(&mut self, entity: Entity) -> &mut Record {
        &mut self.records[entity.0 as usize - 1]
    }
}

/// How far into an expression to look for its kind.
const DEPTH: u32 = 3;

impl<'a> Translator<'_, 'a> {
    /// What `expr` names, if it is a name.
    #[inline]
    pub(super) fn named(&self, expr: &Expr<'_>) -> Option<&Binding<'a>> {
        match expr.kind {
            ExprKind::Name(name) => self.scopes.find(name),
            _ => None,
        }
    }

    /// Notes `signs` of `expr`, if it is a name.
    #[inline]
    pub(in crate::translate) fn observe(&mut self, expr: &Expr<'_>, signs: Signs) {
        if let Some(&Binding { entity, .. }) = self.named(expr) {
            self.evidence[entity].signs.add(signs);
        }
    }

    /// Notes that a variable is given `value`.
    #[inline]
    pub(super) fn observe_value(&mut self, variable: Entity, value: &Expr<'_>) {
        if !self.evidence[variable].signs.any(Signs::ADDRESS) {
            let kind = self.kind(value);
            self.evidence[variable].signs.add(kind);
        }
    }

    pub(super) fn integer(&self, expr: &Expr<'_>) -> Option<i64> {
        match expr.kind {
            ExprKind::Number(id) => match self.reading.lexicon.number(id) {
                Number::Integer(value) => Some(value),
                Number::Float(_) => None,
            },
            _ => None,
        }
    }

    /// What kind of value `expr` has. Zero has no signs, because it is also the nil pointer.
    pub(super) fn kind(&self, expr: &Expr<'_>) -> Signs {
        self.kind_within(expr, DEPTH)
    }

    fn kind_within(&self, expr: &Expr<'_>, depth: u32) -> Signs {
        use BinaryOp::*;
        let part = |part| match depth {
            0 => Signs::UNKNOWN,
            _ => self.kind_within(part, depth - 1),
        };
        let if_number = |signs: Signs| match signs.is_number() {
            true if signs.any(Signs::TRUTH) => Signs::TRUTH,
            true => Signs::NUMBER,
            false => Signs::UNKNOWN,
        };
        match expr.kind {
            ExprKind::Query => Signs::NONE,
            ExprKind::Number(_) if self.integer(expr) == Some(0) => Signs::NONE,
            ExprKind::Number(_) => Signs::NUMBER,
            ExprKind::Truth(_) => Signs::TRUTH,
            ExprKind::String(_) | ExprKind::Table(_) | ExprKind::Monadic(Monadic::Address, _) => {
                Signs::ADDRESS
            }
            ExprKind::Name(_) => match self.named(expr) {
                Some(Binding { meaning: Meaning::Manifest(_), .. }) => Signs::NONE,
                Some(binding) => if_number(self.evidence[binding.entity].signs),
                None => Signs::UNKNOWN,
            },
            ExprKind::Call(call) => {
                let callee = self.named(call.procedure);
                let gives = callee.and_then(|it| self.evidence.signature(it.entity)?.gives);
                gives.filter(|it| !it.any(Signs::UNKNOWN)).map_or(Signs::UNKNOWN, if_number)
            }
            ExprKind::Monadic(Monadic::Word(UnaryOp::Not), operand) => if_number(part(operand)),
            ExprKind::Monadic(Monadic::Word(UnaryOp::Neg), operand) => part(operand),
            ExprKind::Dyadic(Dyadic::Word(op), left, right) => match op {
                _ if op.is_comparison() => Signs::TRUTH,
                Mult | Rem => Signs::NUMBER,
                Div | Plus | Minus | LogAnd | LogOr => part(left) | part(right),
                _ => Signs::UNKNOWN,
            },
            ExprKind::Conditional(parts) => part(parts.if_true) | part(parts.if_false),
            _ => Signs::UNKNOWN,
        }
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        self.reading.files.text(span)
    }
}
