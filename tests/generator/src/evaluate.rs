//! Runs a generated tree, to learn what the program should print.
//!
//! Every jump is an `Err` that unwinds to the command that catches it. Coroutines need no second
//! stack, because they are turned inside out: the producer runs as an ordinary call, and each time
//! that it waits, it calls the body of its consumer's loop.

use crate::{
    arithmetic::{Word, holds, truth},
    tree::{
        Body, Command, Consumer, Declaration, Dyadic, Expr, Fault, GLOBALS, Label, Monadic, Place,
        Program, Tested, Variable,
    },
};

/// A program that goes past any of these is too slow, or too big for the memory that it is given.
const MOST_STEPS: u64 = 2_000_000;
const MOST_CALL_DEPTH: usize = 16;
const MOST_COROUTINES: usize = 5;

pub struct Expected {
    pub output: String,
    pub fault: Option<Fault>,
    /// How often a [`Command::Fuse`] was passed.
    pub fuse_passes: i64,
}

/// What `program` does, unless it is too costly to run.
pub fn evaluate(program: &Program) -> Option<Expected> {
    let mut memory = vec![0; GLOBALS];
    memory.extend(&program.statics);
    let mut tables = Vec::new();
    for table in &program.tables {
        tables.push(memory.len());
        memory.extend(table);
    }
    let mut evaluator = Evaluator {
        program,
        word: Word { bits: program.bits },
        memory,
        tables,
        activation: Activation::default(),
        consumers: Vec::new(),
        coroutines: 0,
        steps: 0,
        expected: Expected { output: String::new(), fault: None, fuse_passes: 0 },
    };
    match evaluator.call(program.procedures.len() - 1, &[]) {
        Ok(_) => {}
        Err(Jump::Fault(fault)) => evaluator.expected.fault = Some(fault),
        Err(Jump::TooCostly) => return None,
        Err(_) => unreachable!("every jump has a target"),
    }
    Some(evaluator.expected)
}

#[derive(Clone, Copy)]
enum Jump {
    Break,
    Loop,
    EndCase,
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
#[derive(Clone, Copy, Default)]
struct Activation {
    /// The address of local 0.
    frame: usize,
    depth: usize,
    has_catcher: bool,
}

/// A consumer whose producer is running.
struct Waiting<'a> {
    consumer: &'a Consumer,
    activation: Activation,
    /// How its body left the loop.
    exit: Option<Jump>,
}

/// Some bits of a word of memory.
#[derive(Clone, Copy)]
struct Location {
    address: usize,
    size: u32,
    shift: u32,
}

struct Evaluator<'a> {
    program: &'a Program,
    word: Word,
    /// The globals, the statics, the tables and then the frames.
    memory: Vec<i64>,
    tables: Vec<usize>,
    activation: Activation,
    consumers: Vec<Waiting<'a>>,
    /// Those created and not deleted.
    coroutines: usize,
    steps: u64,
    expected: Expected,
}

impl<'a> Evaluator<'a> {
    fn address(&self, variable: Variable) -> usize {
        match variable {
            Variable::Global(number) => number,
            Variable::Static(number) => GLOBALS + number,
            Variable::Local(number) => self.activation.frame + number,
        }
    }

    fn local(&mut self, local: usize) -> &mut i64 {
        &mut self.memory[self.activation.frame + local]
    }

    fn locate(&mut self, place: &'a Place) -> Flow<Location> {
        let bits = self.word.bits;
        let (address, size, shift) = match place {
            Place::Variable(variable) => (self.address(*variable), bits, 0),
            Place::Word { vector, index } => {
                ((self.value(vector)? + self.value(index)?) as usize, bits, 0)
            }
            Place::Byte { vector, index } => {
                let (vector, index) = (self.value(vector)? as usize, self.value(index)? as usize);
                (vector + index / self.word.bytes(), 8, (index % self.word.bytes() * 8) as u32)
            }
            &Place::Field { ref vector, size, shift, offset } => {
                let size = if size == 0 { bits - shift } else { size };
                (self.value(vector)? as usize + offset, size, shift)
            }
        };
        Ok(Location { address, size, shift })
    }

    fn read(&self, Location { address, size, shift }: Location) -> i64 {
        let word = self.memory[address];
        if size == self.word.bits { word } else { self.word.extract(word, size, shift) }
    }

    fn write(&mut self, Location { address, size, shift }: Location, value: i64) {
        let word = &mut self.memory[address];
        let is_whole = size == self.word.bits;
        *word = if is_whole { value } else { self.word.deposit(*word, size, shift, value) };
    }

    fn value(&mut self, expr: &'a Expr) -> Flow<i64> {
        self.steps += 1;
        let word = self.word;
        Ok(match expr {
            Expr::Number(number) => *number,
            Expr::Read(place) => self.locate(place).map(|location| self.read(location))?,
            Expr::Address(variable) => self.address(*variable) as i64,
            Expr::Table(table) => self.tables[*table] as i64,
            Expr::Procedure(number) | Expr::Label(Label(number)) => *number as i64,
            Expr::Monadic(op, operand) => word.monadic(*op, self.value(operand)?),
            Expr::Dyadic(op, pair) => {
                word.dyadic(*op, self.value(&pair[0])?, self.value(&pair[1])?)
            }
            Expr::Chain([first, second], operands) => {
                let [x, y, z] = &**operands;
                let (x, y, z) = (self.value(x)?, self.value(y)?, self.value(z)?);
                truth(holds(*first, x, y) && holds(*second, y, z))
            }
            Expr::Conditional(parts) => {
                let [condition, if_true, if_false] = &**parts;
                // As on Cintcode, `~`, `&` and `|` work on bits if all three parts are constant.
                let holds = match parts.iter().all(Expr::is_constant) {
                    true => self.value(condition)? != 0,
                    false => self.condition(condition)?,
                };
                self.value(if holds { if_true } else { if_false })?
            }
            Expr::Valof(body) => match self.run(body).expect_err("a VALOF ends in RESULTIS") {
                Jump::ResultIs(result) => result,
                jump => return Err(jump),
            },
            Expr::Call(callee, arguments) => self.apply(callee, arguments)?,
            Expr::Wait(operand) => self.value(operand).and_then(|value| self.wait(value))?,
        })
    }

    /// In a condition `&`, `|` and `~` are logical, and stop early.
    fn condition(&mut self, expr: &'a Expr) -> Flow<bool> {
        Ok(match expr {
            Expr::Monadic(Monadic::Not, operand) => !self.condition(operand)?,
            Expr::Dyadic(Dyadic::And, two) => {
                self.condition(&two[0])? && self.condition(&two[1])?
            }
            Expr::Dyadic(Dyadic::Or, two) => self.condition(&two[0])? || self.condition(&two[1])?,
            _ => self.value(expr)? != 0,
        })
    }

    /// The arguments are evaluated from the left, and then the procedure.
    fn apply(&mut self, callee: &'a Expr, arguments: &'a [Expr]) -> Flow<i64> {
        let arguments = arguments.iter().map(|each| self.value(each)).collect::<Flow<Vec<_>>>()?;
        let procedure = self.value(callee)?;
        self.call(procedure as usize, &arguments)
    }

    fn call(&mut self, procedure: usize, arguments: &[i64]) -> Flow<i64> {
        let (caller, frame) = (self.activation, self.memory.len());
        if caller.depth == MOST_CALL_DEPTH {
            return Err(Jump::TooCostly);
        }
        let procedure = &self.program.procedures[procedure];
        self.memory.extend(arguments.iter().take(procedure.parameters));
        self.memory.resize(frame + procedure.locals, 0);
        self.activation = Activation { frame, depth: caller.depth + 1, ..caller };
        let result = match &procedure.body {
            Body::Function(result) => self.value(result),
            Body::Routine(body) => match self.run(body) {
                Ok(()) | Err(Jump::Return) => Ok(0),
                Err(jump) => Err(jump),
            },
        };
        self.memory.truncate(frame);
        self.activation = caller;
        result
    }

    fn run(&mut self, command: &'a Command) -> Flow {
        if self.steps > MOST_STEPS {
            return Err(Jump::TooCostly);
        }
        match command {
            Command::Block(declarations, commands) => {
                declarations.iter().try_for_each(|declaration| self.declare(declaration))?;
                commands.iter().try_for_each(|command| self.run(command))
            }
            Command::Assign(op, pairs) => {
                pairs.iter().try_for_each(|(place, value)| self.assign(*op, place, value))
            }
            Command::Call(callee, arguments) => self.apply(callee, arguments).map(drop),
            Command::If { sense, condition, body } => {
                if self.condition(condition)? == *sense {
                    self.run(body)
                } else {
                    Ok(())
                }
            }
            Command::Test(condition, arms) => {
                let arm = if self.condition(condition)? { &arms[0] } else { &arms[1] };
                self.run(arm)
            }
            Command::While { tested, sense, condition, body } => {
                let mut going = *tested == Tested::After || self.condition(condition)? == *sense;
                while going {
                    going = self.iterate(body)? && self.condition(condition)? == *sense;
                }
                Ok(())
            }
            Command::Repeat(body) => {
                while self.iterate(body)? {}
                Ok(())
            }
            Command::For { local, from, to, by, body } => self.count(*local, from, to, *by, body),
            Command::Switch(selector, cases) => self.switch(selector, cases),
            Command::Labelled(parts) => self.labelled(parts),
            Command::Goto(label) => Err(Jump::Goto(Label(self.value(label)? as usize))),
            Command::Break => Err(Jump::Break),
            Command::Loop => Err(Jump::Loop),
            Command::EndCase => Err(Jump::EndCase),
            Command::ResultIs(result) => Err(Jump::ResultIs(self.value(result)?)),
            Command::Return => Err(Jump::Return),
            Command::Catch(_, body) => self.catch(body),
            Command::Throw if self.activation.has_catcher => Err(Jump::Throw),
            Command::Throw => Ok(()),
            Command::Consume(consumer) => self.consume(consumer),
            Command::Show(value) => self.value(value).map(|value| self.show(value)),
            Command::Fuse(fault) => {
                self.expected.fuse_passes += 1;
                let blows = self.expected.fuse_passes == self.program.fuse;
                if blows { Err(Jump::Fault(*fault)) } else { Ok(()) }
            }
        }
    }

    fn declare(&mut self, declaration: &'a Declaration) -> Flow {
        match *declaration {
            Declaration::Let { first, ref values } => {
                for (local, value) in (first..).zip(values) {
                    *self.local(local) = self.value(value)?;
                }
            }
            Declaration::Vector { local, .. } => {
                *self.local(local) = self.address(Variable::Local(local + 1)) as i64;
            }
        }
        Ok(())
    }

    /// The right side is evaluated first, and the left side once.
    fn assign(&mut self, op: Option<Dyadic>, place: &'a Place, value: &'a Expr) -> Flow {
        let value = self.value(value)?;
        let location = self.locate(place)?;
        let value = op.map_or(value, |op| self.word.dyadic(op, self.read(location), value));
        self.write(location, value);
        Ok(())
    }

    /// Runs a loop's body, and says whether the loop may go on.
    fn iterate(&mut self, body: &'a Command) -> Flow<bool> {
        match self.run(body) {
            Ok(()) | Err(Jump::Loop) => Ok(true),
            Err(Jump::Break) => Ok(false),
            Err(jump) => Err(jump),
        }
    }

    fn count(
        &mut self,
        local: usize,
        from: &'a Expr,
        to: &'a Option<Expr>,
        by: i64,
        body: &'a Command,
    ) -> Flow {
        *self.local(local) = self.value(from)?;
        let limit = to.as_ref().map(|to| self.value(to)).transpose()?;
        let within = |at| limit.is_none_or(|limit| if by < 0 { at >= limit } else { at <= limit });
        while within(*self.local(local)) && self.iterate(body)? {
            *self.local(local) += by;
        }
        Ok(())
    }

    fn switch(&mut self, selector: &'a Expr, cases: &'a [(Option<i64>, Command)]) -> Flow {
        let selector = self.value(selector)?;
        let find = |wanted| cases.iter().position(|(value, _)| *value == wanted);
        let first = find(Some(selector)).or(find(None)).unwrap_or(cases.len());
        match cases[first..].iter().try_for_each(|(_, command)| self.run(command)) {
            Err(Jump::EndCase) => Ok(()),
            flow => flow,
        }
    }

    fn labelled(&mut self, parts: &'a [(Label, Command)]) -> Flow {
        let mut next = 0;
        while let Some((_, command)) = parts.get(next) {
            next = match self.run(command) {
                Ok(()) => next + 1,
                Err(jump @ Jump::Goto(target)) => {
                    parts.iter().position(|(label, _)| *label == target).ok_or(jump)?
                }
                Err(jump) => return Err(jump),
            };
        }
        Ok(())
    }

    fn catch(&mut self, body: &'a Command) -> Flow {
        let outside = self.activation;
        self.activation.has_catcher = true;
        let flow = self.run(body);
        self.activation = outside;
        if matches!(flow, Err(Jump::Throw)) { Ok(()) } else { flow }
    }

    fn consume(&mut self, consumer: &'a Consumer) -> Flow {
        self.coroutines += 1;
        if self.coroutines > MOST_COROUTINES {
            return Err(Jump::TooCostly);
        }
        let (activation, argument) = (self.activation, *self.local(consumer.local));
        self.consumers.push(Waiting { consumer, activation, exit: None });
        self.activation.has_catcher = false;
        let result = self.call(consumer.producer, &[argument]);
        self.activation = activation;
        match self.consumers.pop().expect("it was pushed above").exit {
            None => *self.local(consumer.local) = result?,
            Some(Jump::Break) => {}
            // This passes over the `deleteco`.
            Some(jump) => return Err(jump),
        }
        self.coroutines -= 1;
        Ok(())
    }

    fn wait(&mut self, value: i64) -> Flow<i64> {
        let Some(mut waiting) = self.consumers.pop() else { return Ok(value) };
        let producer = std::mem::replace(&mut self.activation, waiting.activation);
        *self.local(waiting.consumer.local) = value;
        let reply = match self.run(&waiting.consumer.body) {
            Ok(()) | Err(Jump::Loop) => Ok(*self.local(waiting.consumer.local)),
            Err(jump) => {
                waiting.exit = Some(jump);
                Err(Jump::Abandon)
            }
        };
        self.activation = producer;
        self.consumers.push(waiting);
        reply
    }

    fn show(&mut self, value: i64) {
        let digits = self.word.bits.div_ceil(4) as usize;
        self.expected.output += &format!("{:0digits$X}\n", self.word.unsigned(value));
    }
}
