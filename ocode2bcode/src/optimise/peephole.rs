//! Rewrites short sequences of instructions.
//!
//! Instructions are pushed one at a time, and each is matched against those before it. A rule pops
//! what it replaces and pushes the replacement, which is matched in its turn. Every rule shortens
//! the code or moves a constant to the right, so the work is linear. A label stops every match.

use super::Step;
use crate::code::{ByLabel, Item, Kind, Label, Names, Place, Target, Unit};
use crate::expression::{self, can_fault};
use bcode::Operation;
use bcpl_word::{BinaryOp, UnaryOp, WordSize};

pub fn run(unit: &mut Unit, last: Step, w: WordSize) {
    let mut peephole = Peephole {
        w,
        last,
        targets: &unit.targets,
        names: &unit.names,
        here: Target::Outside,
        exposes_frame: false,
        items: vec![],
    };
    for (index, procedure) in (0..).zip(&mut unit.procedures) {
        peephole.here = Target::Code(index);
        peephole.exposes_frame =
            procedure.items.iter().any(|item| matches!(item.kind, Kind::Address(Place::Frame(_))));
        procedure.items.drain(..).for_each(|item| peephole.push(item));
        procedure.items.append(&mut peephole.items);
    }
}

struct Peephole<'a> {
    w: WordSize,
    last: Step,
    targets: &'a ByLabel<Target>,
    names: &'a Names<'a>,
    here: Target,
    /// Whether a pointer may reach a cell of the procedure's frame.
    exposes_frame: bool,
    items: Vec<Item>,
}

/// `Some` if a rule applied, and so has dealt with the instruction.
type Applied = Option<()>;

impl Peephole<'_> {
    #[inline]
    fn push(&mut self, item: Item) {
        let applied = match item.kind {
            Kind::Execute(operation) => self.execute(item, operation),
            Kind::Branch { when, to } => self.branch(item, when, to),
            Kind::Store(place) => self.store(item, place),
            Kind::Modify(op) => self.modify_named_cell(item, op),
            _ => None,
        };
        if applied.is_none() {
            self.items.push(item);
        }
    }

    fn execute(&mut self, item: Item, operation: Operation) -> Applied {
        match operation {
            Operation::True => self.replace::<0>([item.with(Kind::Constant(-1))]),
            Operation::False => self.replace::<0>([item.with(Kind::Constant(0))]),
            Operation::Unary(op) => self.unary(item, op),
            Operation::Binary(op) => self.binary(item, op),
            Operation::Rv => self.load_through(item),
            Operation::Stind => self.store_through(item).or_else(|| self.introduce_mod(item)),
            Operation::Goto => self.goto(item),
            Operation::Fnrn => self.return_top(item),
            _ => None,
        }
    }

    fn allows(&self, step: Step) -> Option<()> {
        (step <= self.last).then_some(())
    }

    /// The last `N` instructions, if they and `next` follow one another with no SETS between.
    fn before<const N: usize>(&self, next: Item) -> Option<[Item; N]> {
        let items = *self.items.last_chunk::<N>()?;
        let depths = items.iter().skip(1).chain([&next]).map(|item| item.depth);
        items.iter().map(|item| item.depth_after()).eq(depths).then_some(items)
    }

    fn replace<const N: usize>(&mut self, with: impl IntoIterator<Item = Item>) -> Applied {
        self.items.truncate(self.items.len() - N);
        with.into_iter().for_each(|item| self.push(item));
        Some(())
    }

    fn unary(&mut self, item: Item, op: UnaryOp) -> Applied {
        let [operand] = self.before(item)?;
        match (operand.kind, op) {
            (Kind::Constant(x), _) => {
                self.replace::<1>([operand.with(Kind::Constant(op.apply(self.w, x)))])
            }
            (kind, UnaryOp::Not | UnaryOp::Neg) if kind == item.kind => self.replace::<1>([]),
            (Kind::Execute(Operation::Binary(comparison)), UnaryOp::Not) => {
                self.replace::<1>([operand.with(Kind::binary(comparison.negated()?))])
            }
            _ => None,
        }
    }

    fn binary(&mut self, item: Item, op: BinaryOp) -> Applied {
        use BinaryOp::*;
        let [right] = self.before(item)?;
        let Kind::Constant(y) = right.kind else { return self.move_constant_right(item, op) };
        if let Some([left @ Item { kind: Kind::Constant(x), .. }, _]) = self.before(item) {
            return self.replace::<2>([left.with(Kind::Constant(op.fold(self.w, x, y)?))]);
        }
        if matches!(
            (op, y),
            (Plus | Minus | LogOr | Neqv | LShift | RShift, 0)
                | (Mult | Div, 1)
                | (LogAnd | Eqv, -1)
        ) {
            return self.replace::<1>([]);
        }
        if matches!((op, y), (Neqv, -1) | (Eqv, 0)) {
            let not = Kind::Execute(Operation::Unary(UnaryOp::Not));
            return self.replace::<1>([right.with(not)]);
        }
        self.merge_offsets(item, op, y)
    }

    /// `x + a - b` is `x + (a - b)`.
    fn merge_offsets(&mut self, item: Item, op: BinaryOp, y: i64) -> Applied {
        let is_additive = |op| matches!(op, BinaryOp::Plus | BinaryOp::Minus);
        let [first, inner, _] = self.before(item).filter(|_| is_additive(op))?;
        let (Kind::Constant(x), Kind::Execute(Operation::Binary(inner_op))) =
            (first.kind, inner.kind)
        else {
            return None;
        };
        let combine = if inner_op == op { BinaryOp::Plus } else { BinaryOp::Minus };
        let sum = combine.apply(self.w, x, y).filter(|_| is_additive(inner_op))?;
        self.replace::<3>([first.with(Kind::Constant(sum)), inner])
    }

    /// `0!p` and `0 = x` become `p!0` and `x = 0`, where the other rules can see the constant.
    fn move_constant_right(&mut self, item: Item, op: BinaryOp) -> Applied {
        let swapped = op.swapped()?;
        let cell = item.depth - 2;
        let start = expression::start(&self.items, cell + 1, cell)?.checked_sub(1)?;
        let left = self.items[start];
        if !matches!(left.kind, Kind::Constant(_)) || left.depth != cell {
            return None;
        }
        self.items.remove(start);
        expression::shift(&mut self.items[start..], -1);
        let constant = Item { kind: left.kind, depth: cell + 1, origin: item.origin };
        self.replace::<0>([constant, item.with(Kind::binary(swapped))])
    }

    fn branch(&mut self, item: Item, when: bool, to: Label) -> Applied {
        let [condition] = self.before(item)?;
        if let Kind::Constant(value) = condition.kind {
            let jump = Item { kind: Kind::Jump(to), depth: condition.depth, ..item };
            return self.replace::<1>(((value != 0) == when).then_some(jump));
        }
        self.allows(Step::ZeroTests)?;
        let [zero, _] = self.before(item).filter(|[zero, _]| zero.kind == Kind::Constant(0))?;
        let when = match condition.kind {
            Kind::Execute(Operation::Binary(BinaryOp::Eq)) => !when,
            Kind::Execute(Operation::Binary(BinaryOp::Ne)) => when,
            _ => return None,
        };
        self.replace::<2>([Item { kind: Kind::Branch { when, to }, depth: zero.depth, ..item }])
    }

    /// Takes off the instructions that push a named cell's address, and gives the cell. A frame
    /// cell must lie under `floor`.
    fn take_address(&mut self, next: Item, floor: u32) -> Option<Place> {
        let (place, length) = match self.before(next)? {
            [Item { kind: Kind::Address(place), .. }] => (place, 1),
            _ => match self.before(next)?.map(|item| item.kind) {
                [
                    Kind::Address(Place::Frame(cell)),
                    Kind::Constant(offset @ 0..0x8000),
                    Kind::PLUS,
                ] if !self.is_past_variables(cell + offset as u32, next) => {
                    (Place::Frame(cell + offset as u32), 3)
                }
                _ => return None,
            },
        };
        self.is_variable(place, floor).then(|| {
            self.items.truncate(self.items.len() - length);
            place
        })
    }

    /// A pointer that goes past the last variable stays a pointer, so that it can be checked.
    fn is_past_variables(&self, cell: u32, item: Item) -> bool {
        let scope = self.names.contexts[item.origin as usize].scope;
        scope.is_some_and(|last| cell > self.names.locals[last as usize].cell)
    }

    fn load_through(&mut self, item: Item) -> Applied {
        self.allows(Step::Addressing)?;
        let depth = item.depth - 1;
        let place = self.take_address(item, depth)?;
        self.replace::<0>([Item { kind: Kind::Load(place), depth, ..item }])
    }

    fn store_through(&mut self, item: Item) -> Applied {
        self.allows(Step::Addressing)?;
        let depth = item.depth - 1;
        if let Some(place) = self.take_address(item, depth - 1) {
            return self.replace::<0>([Item { kind: Kind::Store(place), depth, ..item }]);
        }
        match self.before(item)?.map(|item| item.kind) {
            [Kind::Load(Place::Frame(cell))] if cell >= depth - 1 => None,
            [Kind::Load(place)] => {
                self.replace::<1>([Item { kind: Kind::StoreVia(place), depth, ..item }])
            }
            _ => None,
        }
    }

    fn goto(&mut self, item: Item) -> Applied {
        self.allows(Step::Addressing)?;
        let [address] = self.before(item)?;
        let kind = match address.kind {
            Kind::Address(Place::Label(label)) if self.targets[label] == self.here => {
                Kind::Jump(label)
            }
            Kind::Load(place) => Kind::JumpVia(place),
            _ => return None,
        };
        self.replace::<1>([Item { kind, depth: address.depth, ..item }])
    }

    /// The variable on top of the stack can be returned where it is.
    fn return_top(&mut self, item: Item) -> Applied {
        self.allows(Step::InPlace)?;
        let [copy] = self.before(item).filter(|[copy]| is_copy_of_top(*copy))?;
        self.replace::<1>([Item { depth: copy.depth, ..item }])
    }

    /// `x := x + 1` needs neither its load nor its store if `x` is on top of the stack.
    fn store(&mut self, item: Item, place: Place) -> Applied {
        self.allows(Step::InPlace)?;
        let top = item.depth - 2;
        if place != Place::Frame(top) {
            return None;
        }
        let start = expression::start(&self.items, top + 1, top + 1)?;
        let (copy, rest) = self.items[start..].split_first()?;
        let mut from_change = rest.iter().skip_while(|item| item.depth_after() > top + 2);
        // An instruction that pops `x` leaves it above S, where a pointer need not find it.
        let may_read_itself = from_change.next().is_some_and(|change| {
            use Operation::{GetByte, Rv, SlctAp};
            self.exposes_frame && matches!(change.kind, Kind::Execute(Rv | GetByte | SlctAp))
        });
        // Once `x` is changed, nothing may read it by name or by pointer, or stop and show it.
        if !is_copy_of_top(*copy)
            || may_read_itself
            || from_change.any(|item| item.kind == copy.kind || can_fault(item.kind))
        {
            return None;
        }
        self.items.remove(start);
        expression::shift(&mut self.items[start..], -1);
        Some(())
    }

    /// `v!i := v!i + e` needs the address only once, with MOD.
    fn introduce_mod(&mut self, item: Item) -> Applied {
        self.allows(Step::InPlace)?;
        let cell = item.depth - 2;
        let items = &self.items[..];
        let address = expression::start(items, cell + 1, cell)?;
        let (operator, value) = items[..address].split_last()?;
        let Kind::Execute(Operation::Binary(op)) = operator.kind else { return None };
        let operand =
            expression::start(value, cell + 1, cell).filter(|_| operator.depth == cell + 2)?;
        let (fetch, first) = value[..operand].split_last()?;
        let source = expression::start(first, cell, cell)
            .filter(|_| fetch.kind == Kind::RV && fetch.depth == cell + 1)?;

        let kinds = |items: &[Item]| items.iter().map(|item| item.kind).collect::<Vec<_>>();
        let line = |item: &Item| self.names.contexts[item.origin as usize].line;
        let is_one_line = line(fetch) == line(&item) && line(operator) == line(&item);
        if !is_one_line || kinds(&first[source..]) != kinds(&items[address..]) {
            return None;
        }
        self.items.truncate(address - 1);
        self.items.remove(operand - 1);
        self.items.push(item.with(Kind::Modify(op)));
        Some(())
    }

    /// MOD on a cell with a name would take its address, which keeps it out of a register.
    fn modify_named_cell(&mut self, item: Item, op: BinaryOp) -> Applied {
        self.allows(Step::InPlace)?;
        let cell = item.depth - 2;
        let start = expression::start(&self.items, cell + 1, cell)?.checked_sub(1)?;
        let address = self.items[start];
        let Kind::Address(place) = address.kind else { return None };
        if address.depth != cell || !self.is_variable(place, cell) {
            return None;
        }
        self.items[start].kind = Kind::Load(place);
        let store = Item { kind: Kind::Store(place), depth: cell + 1, ..item };
        self.replace::<0>([item.with(Kind::binary(op)), store])
    }

    /// Whether `place` is static data, a global, or a frame cell under `floor`.
    fn is_variable(&self, place: Place, floor: u32) -> bool {
        match place {
            Place::Frame(cell) => cell < floor,
            Place::Label(label) => matches!(self.targets[label], Target::Data(_)),
            Place::Global(_) | Place::External(_) => true,
        }
    }
}

fn is_copy_of_top(item: Item) -> bool {
    item.depth > ocode::LINK_WORDS && item.kind == Kind::Load(Place::Frame(item.depth - 1))
}
