//! The effects of commands.

use super::{ANY_DIGIT, Evaluator, Flow, Jump, MOST_COROUTINES, STACK_MARGIN, Waiting};
use crate::tree::{
    COROUTINE_STACK, Command, Consumer, Declaration, Dyadic, Expr, Label, Place, Tested,
};

impl<'a> Evaluator<'a> {
    pub(super) fn run(&mut self, command: &'a Command) -> Flow {
        self.check_cost()?;
        match command {
            Command::Block(declarations, commands) => self.scoped(|this| {
                declarations.iter().try_for_each(|declaration| this.declare(declaration))?;
                commands.iter().try_for_each(|command| this.run(command))
            }),
            Command::Assign(op, pairs) => {
                pairs.iter().try_for_each(|(place, value)| self.assign(*op, place, value))
            }
            Command::Call(callee, arguments) => {
                self.last_call = self.apply(callee, arguments)?.map(|result| (result, self.steps));
                Ok(())
            }
            Command::Peek(callee, arguments) => self.apply(callee, arguments).map(drop),
            Command::ShowPeeks => {
                let digits = char::from(ANY_DIGIT).to_string().repeat(self.word.digits());
                self.expected.output += &(digits + "\n");
                Ok(())
            }
            Command::Match(parts) => self.match_arguments(parts).map(drop),
            Command::Next => Err(Jump::Next),
            Command::Exit => Err(Jump::Exit),
            Command::Yield(local) => {
                let value = *self.local(*local);
                self.wait(value).map(|reply| *self.local(*local) = reply)
            }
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
            Command::For { local, from, to, by, body } => {
                self.scoped(|this| this.count(*local, from, to, *by, body))
            }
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
                    let value = self.value(value)?;
                    self.push_local(local, value);
                }
            }
            Declaration::Vector { local, words } => {
                let vector = self.memory.len() + 1;
                self.push_local(local, vector as i64);
                self.memory.resize(vector + words, 0);
                self.steps += words as u64 / 64;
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
        let from = self.value(from)?;
        self.push_local(local, from);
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
        let room = activation.stack_end - self.memory.len();
        self.consumers.push(Waiting { consumer, activation, room, exit: None });
        self.activation.has_catcher = false;
        self.activation.stack_end = self.memory.len() + COROUTINE_STACK - STACK_MARGIN;
        let result = self.call(consumer.producer, &[argument]);
        self.activation = activation;
        match self.consumers.pop().expect("it was pushed above").exit {
            None => *self.local(consumer.local) = result?.expect("a producer is a function"),
            Some(Jump::Break) => {}
            // This passes over the `deleteco`.
            Some(jump) => return Err(jump),
        }
        self.coroutines -= 1;
        Ok(())
    }

    pub(super) fn wait(&mut self, value: i64) -> Flow<i64> {
        let Some(mut waiting) = self.consumers.pop() else { return Ok(value) };
        let producer = std::mem::replace(&mut self.activation, waiting.activation);
        self.activation.stack_end = self.memory.len() + waiting.room;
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
        let digits = self.word.digits();
        self.expected.output += &format!("{:0digits$X}\n", self.word.unsigned(value));
    }
}
