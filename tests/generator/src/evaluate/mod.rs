//! Runs a generated tree, to learn what the program should print.
//!
//! Every jump is an `Err` that unwinds to the command that catches it. Coroutines need no second
//! stack, because they are turned inside out: the producer runs as an ordinary call, and each time
//! that it waits, it calls the body of its consumer's loop.
//!
//! Memory is laid out as the language says: globals, statics and the locals in scope each lie in
//! consecutive cells, so pointers need no special treatment.

mod command;
mod expression;
mod pattern;

use crate::{
    arithmetic::Word,
    tree::{ARENA_WORDS, Body, Consumer, Expr, Fault, GLOBALS, Label, Program, Variable},
};
use std::ops::Range;

/// A program that goes past either of these is too slow, or too big for its memory.
const MOST_STEPS: u64 = 2_000_000;
const MOST_COROUTINES: usize = 5;
/// At least what a frame needs besides its variables, and what the library needs of a stack.
const FRAME_OVERHEAD: usize = 24;
const STACK_MARGIN: usize = 400;

/// Memory starts with the words that the real one ends with. These stand for those beyond it.
const OUTSIDE: Range<usize> = ARENA_WORDS..4 * ARENA_WORDS;
const FIRST_GLOBAL: usize = OUTSIDE.end;
const FIRST_STATIC: usize = FIRST_GLOBAL + GLOBALS;

/// Stands in the output for a digit that the language leaves open.
pub const ANY_DIGIT: u8 = b'?';

pub struct Expected {
    pub output: String,
    pub fault: Option<Fault>,
    /// How often a fuse was passed.
    pub fuse_passes: i64,
    /// How many expressions were evaluated.
    pub steps: u64,
}

/// What `program` does, unless it is too costly to run.
pub fn evaluate(program: &Program) -> Option<Expected> {
    let mut memory = vec![0; FIRST_STATIC];
    memory.extend(program.statics.iter().map(|each| each.value));
    memory.extend(0..program.procedures.len() as i64);
    let mut tables = Vec::new();
    for table in &program.tables {
        tables.push(memory.len());
        memory.extend(table);
    }
    let stack_end = memory.len() + program.stack - STACK_MARGIN;
    let mut evaluator = Evaluator {
        program,
        word: Word { bits: program.bits },
        memory,
        tables,
        locals: Vec::new(),
        activation: Activation { frame: 0, stack_end, has_catcher: false },
        consumers: Vec::new(),
        coroutines: 0,
        steps: 0,
        last_call: None,
        expected: Expected { output: String::new(), fault: None, fuse_passes: 0, steps: 0 },
    };
    match evaluator.call(program.procedures.len() - 1, &[]) {
        Ok(_) => {}
        Err(Jump::Fault(fault)) => evaluator.expected.fault = Some(fault),
        Err(Jump::TooCostly) => return None,
        Err(_) => unreachable!("every jump has a target"),
    }
    Some(Expected { steps: evaluator.steps, ..evaluator.expected })
}

#[derive(Clone, Copy)]
enum Jump {
    Break,
    Loop,
    EndCase,
    Next,
    Exit,
    Goto(Label),
    ResultIs(i64),
    Return,
    Throw,
    /// The consumer has left its loop, so the producer never goes on.
    Abandon,
    Fault(Fault),
    TooCostly,
}

type Flow<T = ()> = Result<T, Jump>;

/// The state that belongs to the running procedure.
#[derive(Clone, Copy)]
struct Activation {
    /// Where its locals start in [`Evaluator::locals`].
    frame: usize,
    /// How far memory may grow before the real stack might be full.
    stack_end: usize,
    has_catcher: bool,
}

/// A consumer whose producer is running.
struct Waiting<'a> {
    consumer: &'a Consumer,
    activation: Activation,
    /// How many more words its stack has room for.
    room: usize,
    /// How its body left the loop.
    exit: Option<Jump>,
}

struct Evaluator<'a> {
    program: &'a Program,
    word: Word,
    /// The arena, the globals, the statics, the procedures' names, the tables and the stack.
    memory: Vec<i64>,
    tables: Vec<usize>,
    /// The address of each local of each activation.
    locals: Vec<usize>,
    activation: Activation,
    consumers: Vec<Waiting<'a>>,
    /// Those created and not deleted.
    coroutines: usize,
    steps: u64,
    /// The result of the latest call that was a command, and `steps` when it returned.
    last_call: Option<(i64, u64)>,
    expected: Expected,
}

impl<'a> Evaluator<'a> {
    fn address(&self, variable: Variable) -> usize {
        match variable {
            Variable::Global(number) => FIRST_GLOBAL + number,
            Variable::Static(number) => FIRST_STATIC + number,
            Variable::Procedure(number) => FIRST_STATIC + self.program.statics.len() + number,
            Variable::Local(number) => self.locals[self.activation.frame + number],
        }
    }

    fn local(&mut self, local: usize) -> &mut i64 {
        &mut self.memory[self.locals[self.activation.frame + local]]
    }

    fn name(&mut self, local: usize, address: usize) {
        self.locals[self.activation.frame + local] = address;
    }

    fn push_local(&mut self, local: usize, value: i64) {
        self.name(local, self.memory.len());
        self.memory.push(value);
    }

    /// Runs `inside`, and then drops the cells that it has pushed.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let top = self.memory.len();
        let result = inside(self);
        self.memory.truncate(top);
        result
    }

    fn check_cost(&self) -> Flow {
        let is_costly = self.steps > MOST_STEPS || self.memory.len() > self.activation.stack_end;
        if is_costly { Err(Jump::TooCostly) } else { Ok(()) }
    }

    /// The arguments are evaluated from the left, and then the procedure.
    fn apply(&mut self, callee: &'a Expr, arguments: &'a [Expr]) -> Flow<Option<i64>> {
        let arguments = self.values(arguments)?;
        let procedure = self.value(callee)?;
        stacker::maybe_grow(1 << 18, 1 << 24, || self.call(procedure as usize, &arguments))
    }

    fn values(&mut self, list: &'a [Expr]) -> Flow<Vec<i64>> {
        list.iter().map(|each| self.value(each)).collect()
    }

    /// Gives the result, if the language defines one.
    fn call(&mut self, procedure: usize, arguments: &[i64]) -> Flow<Option<i64>> {
        self.check_cost()?;
        let procedure = &self.program.procedures[procedure];
        let (caller, frame, first) = (self.activation, self.locals.len(), self.memory.len());
        let stack_end = caller.stack_end - FRAME_OVERHEAD;
        self.activation = Activation { frame, stack_end, ..caller };
        self.locals.resize(frame + procedure.locals, usize::MAX);
        for local in 0..procedure.parameters {
            self.push_local(local, arguments.get(local).copied().unwrap_or(0));
        }
        let result = match self.body(&procedure.body, first) {
            Err(Jump::Return) if matches!(procedure.body, Body::Function(_)) => Ok(Some(0)),
            // A routine has a result if it has evaluated nothing since a call that had one.
            Ok(None) | Err(Jump::Return) => {
                Ok(self.last_call.filter(|call| call.1 == self.steps).map(|call| call.0))
            }
            result => result,
        };
        self.memory.truncate(first);
        self.locals.truncate(frame);
        self.activation = caller;
        result
    }

    /// Runs the body of a procedure, or of an item, whose arguments lie from `arguments`.
    fn body(&mut self, body: &'a Body, arguments: usize) -> Flow<Option<i64>> {
        match body {
            Body::Function(result) => self.value(result).map(Some),
            Body::Routine(command) => self.run(command).map(|()| None),
            Body::Patterns(items) => self.match_items(items, arguments, false),
        }
    }
}
