//! Builds a random program that is well defined and ends.
//!
//! It ends because each loop and backward jump has a counter that nothing else can change, and a
//! procedure calls only earlier ones, or itself with a smaller depth. It is well defined because
//! every variable has a kind, a pointer never outlives its target, and wherever BCPL leaves the
//! order of evaluation open, the parts cannot see each other's effects.

mod command;
mod control;
mod expression;
mod procedure;

use crate::{
    arithmetic::Word,
    tree::{
        ASSIGNED_HANDLER, CHECKSUM, DEFINED_HANDLER, FIRST_INTEGER_GLOBAL, Fault, GLOBALS, Label,
        Program, SHARED_POINTER, SHARED_WORDS, Variable,
    },
};
use fastrand::Rng;
use procedure::Signature;

const STATICS: usize = 2;
/// Procedures 0 up to this may be held in variables. They make no call through one.
const HANDLERS: usize = 3;

const USUAL_SIZE: u32 = 18;
const LARGE: u32 = 50;

const FAULTS: [Fault; 5] = [
    Fault::ZeroDivisor,
    Fault::WildRead,
    Fault::WildWrite,
    Fault::WildByte,
    Fault::EndlessRecursion,
];

/// A program whose fuse, if it has one, is not yet set.
pub fn generate(random: &mut Rng, bits: u32) -> Program {
    let mut generator = Generator {
        has_coroutines: random.u8(..6) == 0,
        has_throws: random.u8(..3) == 0,
        fault: random.choice(FAULTS).filter(|_| random.u8(..8) == 0),
        size: if random.u8(..8) == 0 { LARGE } else { USUAL_SIZE },
        random: random.fork(),
        word: Word { bits },
        tables: Vec::new(),
        signatures: Vec::new(),
        scope: outermost_scope(),
        lasting: 0,
        labels: 0,
        locals: 0,
        room: 0,
        cost: 0,
        context: Context::default(),
    };
    let statics = (0..STATICS).map(|_| generator.constant()).collect();
    let procedures = generator.procedures();
    Program { bits, statics, tables: generator.tables, procedures, fuse: 0 }
}

/// What a variable holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Integer,
    /// An integer from 0 up to, but not including, this.
    Index(usize),
    /// The address of at least this many initialised integers.
    Pointer(usize),
    Handler,
}

#[derive(Clone, Copy)]
struct Binding {
    variable: Variable,
    kind: Kind,
    is_assignable: bool,
    /// How many integers its address reaches, or 0 if that may not be taken.
    reach: usize,
}

impl Binding {
    fn assignable(variable: Variable, kind: Kind) -> Binding {
        Binding { variable, kind, is_assignable: true, reach: usize::from(kind == Kind::Integer) }
    }

    fn fixed(variable: Variable, kind: Kind) -> Binding {
        Binding { variable, kind, is_assignable: false, reach: 0 }
    }

    /// How many integers can be reached through its value, or else through its address.
    fn words(&self) -> usize {
        match self.kind {
            Kind::Pointer(words) => words,
            _ => self.reach,
        }
    }
}

fn outermost_scope() -> Vec<Binding> {
    let integers = (FIRST_INTEGER_GLOBAL..GLOBALS).map(Variable::Global);
    let integers = integers.chain((0..STATICS).map(Variable::Static));
    let mut scope: Vec<_> = integers.map(|each| Binding::assignable(each, Kind::Integer)).collect();
    scope.extend([
        Binding::fixed(CHECKSUM, Kind::Integer),
        Binding::assignable(SHARED_POINTER, Kind::Pointer(SHARED_WORDS)),
        Binding::assignable(DEFINED_HANDLER, Kind::Handler),
        Binding::assignable(ASSIGNED_HANDLER, Kind::Handler),
    ]);
    scope
}

/// The jumps that have somewhere to go.
#[derive(Clone, Default)]
struct Exits {
    in_loop: bool,
    in_switch: bool,
    in_valof: bool,
    in_routine: bool,
    ahead: Vec<Label>,
    /// Each with the local that counts the jumps to it.
    behind: Vec<(Label, usize)>,
}

/// What may be generated at the current point.
#[derive(Clone, Default)]
struct Context {
    /// Where there may be no outward effect, the first binding that may still be assigned.
    pure_from: Option<usize>,
    exits: Exits,
    /// The most times that this point runs in one call of its procedure.
    repeats: u64,
    /// The most steps that one call here may cost, over all its repeats.
    allowance: u64,
    nesting: u32,
}

struct Generator {
    random: Rng,
    word: Word,
    /// About how many expressions the largest procedure has.
    size: u32,
    has_coroutines: bool,
    has_throws: bool,
    fault: Option<Fault>,
    tables: Vec<Vec<i64>>,
    /// Those of the finished procedures.
    signatures: Vec<Signature>,
    /// Oldest first, so each variable lives at least as long as those after it.
    scope: Vec<Binding>,
    /// How many of the bindings last as long as the program.
    lasting: usize,
    labels: usize,
    /// How many locals the current procedure has so far.
    locals: usize,
    /// How many more expressions the current procedure should have.
    room: u32,
    /// About how many steps a call of the current procedure takes.
    cost: u64,
    context: Context,
}

impl Generator {
    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    /// The position of a suitable binding, favouring the newer ones.
    fn pick_binding(&mut self, suits: impl Fn(usize, &Binding) -> bool) -> Option<usize> {
        let suitable: Vec<_> =
            (0..self.scope.len()).filter(|&at| suits(at, &self.scope[at])).collect();
        self.random.choice(&suitable).max(self.random.choice(&suitable)).copied()
    }

    fn several<T>(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    fn is_pure(&self) -> bool {
        self.context.pure_from.is_some()
    }

    /// Runs `make`, and then undoes its changes to the scope and the context.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let (context, bindings) = (self.context.clone(), self.scope.len());
        let made = make(self);
        self.context = context;
        self.scope.truncate(bindings);
        made
    }

    /// Makes something that has no effect outside itself.
    fn purely<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.context.pure_from = Some(this.scope.len());
            this.context.exits = Exits::default();
            make(this)
        })
    }

    /// The first of `count` new locals, which are not yet in scope.
    fn new_locals(&mut self, count: usize) -> usize {
        self.locals += count;
        self.locals - count
    }

    /// Brings consecutive locals into scope. The address of an integer reaches those after it.
    fn bind(&mut self, first: usize, kinds: &[Kind]) {
        for (at, &kind) in kinds.iter().enumerate() {
            let reach = kinds[at..].iter().take_while(|&&kind| kind == Kind::Integer).count();
            let binding = Binding::assignable(Variable::Local(first + at), kind);
            self.scope.push(Binding { reach, ..binding });
        }
    }

    fn bind_fixed(&mut self, local: usize, kind: Kind) {
        self.scope.push(Binding::fixed(Variable::Local(local), kind));
    }

    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }
}
