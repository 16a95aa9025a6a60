//! Builds a random program that is well defined and ends.
//!
//! It ends because each loop and backward jump has a counter that nothing else can change, and a
//! procedure calls only earlier ones, or itself with a smaller depth. It is well defined because
//! every variable has a kind, a pointer never outlives its target, and wherever BCPL leaves the
//! order of evaluation open, the parts cannot see each other's effects.

mod call;
mod command;
mod control;
mod expression;
mod features;
mod kernel;
mod large;
mod pattern;
mod pointer;
mod procedure;
mod program;
mod recursion;
mod scope;
mod vectors;

use crate::{
    arithmetic::Word,
    tree::{Label, Procedure, Program},
};
use call::Signature;
use fastrand::Rng;
use features::{Features, Theme};
use scope::{Binding, Cell, Outermost};

/// A program whose fuse, if it has one, is not yet set.
pub fn generate(random: &mut Rng, bits: u32) -> Program {
    let mut generator = Generator {
        features: Features::choose(random, bits),
        random: random.fork(),
        word: Word { bits },
        outermost: Outermost::default(),
        tables: Vec::new(),
        procedures: Vec::new(),
        signatures: Vec::new(),
        section: 0,
        scope: Vec::new(),
        lasting: 0,
        labels: 0,
        runs: 0,
        locals: 0,
        takes_addresses: false,
        room: 0,
        cost: 0,
        context: Context::default(),
    };
    generator.declare_outermost();
    match generator.features.theme {
        Theme::Mixture => generator.mixture(),
        Theme::Vectors => generator.vector_loops(),
        Theme::Recursion => generator.recursive_group(),
        Theme::Cases => generator.emulator(),
        Theme::Labels => generator.threaded_code(),
        Theme::Waits => generator.many_waits(),
    }
    let Generator { features, outermost, tables, procedures, .. } = generator;
    let Features { dialect, memory, stack, .. } = features;
    Program {
        bits,
        dialect,
        memory,
        stack,
        statics: outermost.statics,
        tables,
        procedures,
        fuse: 0,
    }
}

/// The jumps that have somewhere to go.
#[derive(Clone, Default)]
struct Exits {
    in_loop: bool,
    in_switch: bool,
    in_valof: bool,
    in_item: bool,
    /// The item is a command, so `EXIT` needs no value.
    may_exit: bool,
    may_return: bool,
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
    /// Where the next local will lie.
    free: Cell,
}

struct Generator {
    random: Rng,
    word: Word,
    features: Features,
    outermost: Outermost,
    tables: Vec<Vec<i64>>,
    procedures: Vec<Procedure>,
    /// Those of the finished procedures that any code may call.
    signatures: Vec<Signature>,
    section: usize,
    /// Oldest first, so each variable lives at least as long as those after it.
    scope: Vec<Binding>,
    /// How many of the bindings last as long as the program.
    lasting: usize,
    labels: usize,
    runs: usize,
    /// How many locals the current procedure has so far.
    locals: usize,
    /// Whether the current procedure applies `@` to its locals.
    takes_addresses: bool,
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

    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }
}
