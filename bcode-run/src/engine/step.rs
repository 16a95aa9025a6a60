//! The `step` engine: section 1 of the report, one packed instruction at a time.
//!
//! It is the oracle for the other engines, and takes over wherever they cannot go on. After a
//! fault, C is left at the instruction to blame.

use crate::{
    engine::Machine,
    machine::{
        LINK_WORDS, RETURN_AGAIN, Return,
        coroutine::Transfer,
        fault::{Cause, Stop},
    },
};
use bcode::{Base, HostCall, Instruction, Opcode, Operation, Size};
use bcpl_word::{BinaryOp, Selector};

/// Where an instruction sent control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Next,
    /// Within the procedure.
    Jump,
    Call,
    Return,
    /// To another frame, by `longjump` or a change of coroutine.
    Leap,
}

impl Machine<'_> {
    /// Executes the instruction at C.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<Flow, Stop> {
        let before = self.registers;
        if self.count.nesting > 0 {
            self.count.executed += 1;
        }
        let result = self.execute_next();
        if result.is_err() && self.registers.p == before.p {
            self.registers.c = before.c;
        }
        result
    }

    #[inline]
    fn execute_next(&mut self) -> Result<Flow, Stop> {
        let at = self.registers.c;
        let instruction = self.fetch(at).ok_or(Cause::NotALabel(at as i64))?;
        self.registers.c += instruction.size.words();
        let eff = self.effective_operand(instruction)?;
        match instruction.opcode {
            Opcode::Load => self.push(eff)?,
            Opcode::Store => {
                let value = self.pop()?;
                self.memory.write(eff, value)?;
            }
            Opcode::Sets => self.set_top(self.registers.p.wrapping_add_signed(eff))?,
            Opcode::Jump => return self.jump(eff),
            Opcode::Jf | Opcode::Jt => {
                if (self.pop()? != 0) == (instruction.opcode == Opcode::Jt) {
                    return self.jump(eff);
                }
            }
            Opcode::Call => {
                let procedure = self.pop()?;
                let frame = self.registers.p.saturating_add(self.word_size().unsigned(eff));
                let called = self.call(procedure, frame, self.registers.c);
                called.map_err(|stop| self.blame_global(stop, at))?;
                return Ok(Flow::Call);
            }
            Opcode::Execute => {
                let operation = Operation::from_code(eff).ok_or(Cause::UnknownOperation(eff))?;
                return self.execute(operation);
            }
        }
        Ok(Flow::Next)
    }

    #[inline]
    fn effective_operand(&self, instruction: Instruction) -> Result<i64, Cause> {
        let base = match instruction.base {
            Base::Absolute => 0,
            Base::Global => self.program.globals.start,
            Base::Frame => self.registers.p,
            Base::Program => self.registers.c,
        };
        let eff = self.word_size().wrap(instruction.d.wrapping_add_unsigned(base));
        if instruction.indirect { self.memory.read(eff) } else { Ok(eff) }
    }

    #[inline]
    fn execute(&mut self, operation: Operation) -> Result<Flow, Stop> {
        let w = self.word_size();
        let result = match operation {
            Operation::Unary(op) => {
                self.require_floats(op.is_float())?;
                op.apply(w, self.pop()?)
            }
            Operation::Binary(op) => self.binary(op)?,
            Operation::Rv => {
                let address = self.pop()?;
                self.memory.read(address)?
            }
            Operation::True => -1,
            Operation::False => 0,
            Operation::PushT => self.registers.t,
            Operation::GetByte => {
                let [vector, index] = self.pop_all()?;
                self.memory.read_byte(vector, index)?.into()
            }
            Operation::SlctAp => {
                let [vector, selector] = self.pop_all()?;
                let (address, selector) = self.select(vector, selector);
                selector.extract(w, self.memory.read(address)?)
            }
            Operation::Mod => {
                let [address, operand] = self.pop_all()?;
                self.registers.t = address;
                self.push(self.memory.read(address)?)?;
                operand
            }
            Operation::Host(call) => return self.host_call(call),
            _ => return self.execute_command(operation),
        };
        self.push(result)?;
        Ok(Flow::Next)
    }

    /// The operations that push nothing.
    fn execute_command(&mut self, operation: Operation) -> Result<Flow, Stop> {
        let w = self.word_size();
        match operation {
            Operation::Finish => return Err(Stop::Exit(0)),
            Operation::Rtrn => return self.leave(w, Return::Rtrn).map(|()| Flow::Return),
            Operation::Fnrn => {
                self.registers.t = self.pop()?;
                return self.leave(w, Return::Fnrn).map(|()| Flow::Return);
            }
            Operation::Goto | Operation::SwitchB | Operation::SwitchX => {
                let value = self.pop()?;
                return self.jump(match operation {
                    Operation::SwitchB => self.search_cases(value)?,
                    Operation::SwitchX => self.index_cases(value)?,
                    _ => value,
                });
            }
            Operation::Stind => {
                let [value, address] = self.pop_all()?;
                self.memory.write(address, value)?;
            }
            Operation::PutByte => {
                let [vector, index, value] = self.pop_all()?;
                self.memory.write_byte(vector, index, value as u8)?;
            }
            Operation::SlctSt => {
                let [vector, selector, value] = self.pop_all()?;
                let (address, selector) = self.select(vector, selector);
                let word = selector.deposit(w, self.memory.read(address)?, value);
                self.memory.write(address, word)?;
            }
            Operation::ModSt => {
                let value = self.pop()?;
                self.memory.write(self.registers.t, value)?;
            }
            _ => unreachable!("{operation:?} pushes a result"),
        }
        Ok(Flow::Next)
    }

    #[inline]
    fn binary(&mut self, op: BinaryOp) -> Result<i64, Cause> {
        self.require_floats(op.is_float())?;
        let [x, y] = self.pop_all()?;
        op.apply(self.word_size(), x, y).ok_or(Cause::DivisionByZero)
    }

    fn require_floats(&self, needed: bool) -> Result<(), Cause> {
        if needed && !self.word_size().has_floats() { Err(Cause::NoFloats) } else { Ok(()) }
    }

    /// The word that holds a field, and the field's place in it.
    fn select(&self, vector: i64, selector: i64) -> (i64, Selector) {
        let selector = Selector::unpack(self.word_size(), selector);
        (vector.wrapping_add(selector.offset.into()), selector)
    }

    /// The word `index` places into the table that follows a switch.
    fn table_word(&self, index: i64) -> Result<i64, Cause> {
        self.memory.read(index.wrapping_add_unsigned(self.registers.c))
    }

    fn search_cases(&self, value: i64) -> Result<i64, Cause> {
        let cases = self.word_size().unsigned(self.table_word(0)?).min(self.memory.words());
        let (mut low, mut high) = (0, cases as i64);
        while low < high {
            let middle = low.midpoint(high);
            match self.table_word(2 + 2 * middle)?.cmp(&value) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return self.table_word(3 + 2 * middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        self.table_word(1)
    }

    fn index_cases(&self, value: i64) -> Result<i64, Cause> {
        let (min, max) = (self.table_word(0)?, self.table_word(1)?);
        let in_table = (min..=max).contains(&value);
        self.table_word(if in_table { value.wrapping_sub(min).wrapping_add(3) } else { 2 })
    }

    fn host_call(&mut self, call: HostCall) -> Result<Flow, Stop> {
        let w = self.word_size();
        let mut all = [0; HostCall::MOST_ARGUMENTS];
        let arguments = &mut all[..call.arguments()];
        for argument in arguments.iter_mut().rev() {
            *argument = self.pop()?;
        }
        if let Some(how) = Transfer::of(call) {
            self.transfer(w, how, arguments[0], arguments[arguments.len() - 1])?;
            return Ok(Flow::Leap);
        }
        let result = match (call, &*arguments) {
            (HostCall::Level, _) => self.memory.read(self.registers.p as i64)?,
            (HostCall::LongJump, &[level, label]) => return self.long_jump(level, label),
            (HostCall::ApToVec, &[procedure, upb]) => return self.apply_to_vector(procedure, upb),
            (HostCall::RootCo, &[root, cell]) => {
                self.make_root_coroutine(root, cell).map(|()| root)?
            }
            (HostCall::StartCo, &[coroutine, body]) => {
                return self.start_coroutine(coroutine, body).map(|()| Flow::Leap);
            }
            (HostCall::InstrCount, &[change]) => {
                self.count.nesting = self.count.nesting.saturating_add_signed(change.signum() as _);
                self.count.executed as i64
            }
            (HostCall::StackInfo, [0]) => self.stack.start as i64,
            (HostCall::StackInfo, [1]) => self.stack.end as i64,
            (HostCall::StackInfo, _) => self.registers.p as i64,
            (_, arguments) => self.serve(call, arguments)?,
        };
        self.push(result)?;
        Ok(Flow::Next)
    }

    fn long_jump(&mut self, level: i64, label: i64) -> Result<Flow, Stop> {
        let frame = self.word_size().unsigned(level);
        if !(self.stack.start..=self.registers.p).contains(&frame) {
            return Err(Cause::DeadLevel(level).into());
        }
        self.jump(label)?;
        self.registers.p = frame;
        self.registers.s = frame + 1;
        Ok(Flow::Leap)
    }

    fn apply_to_vector(&mut self, procedure: i64, upb: i64) -> Result<Flow, Stop> {
        let vector = self.registers.s.wrapping_add(1);
        let frame = vector.saturating_add(upb.max(0) as u64).saturating_add(1);
        self.set_top(frame.saturating_add(LINK_WORDS - 1))?;
        self.push(vector as i64)?;
        self.push(upb)?;
        self.call(procedure, frame, RETURN_AGAIN)?;
        Ok(Flow::Call)
    }

    /// Names the global, if the failed call at `at` was of one that was never set.
    #[cold]
    fn blame_global(&self, stop: Stop, at: u64) -> Stop {
        let Stop::Fault(Cause::NotAProcedure(value)) = stop else { return stop };
        let loads_global = |size: Size| {
            let load = self.fetch(at - size.words())?;
            let wanted = Instruction {
                size,
                opcode: Opcode::Load,
                indirect: true,
                base: Base::Global,
                d: load.d,
            };
            (load == wanted).then(|| self.word_size().unsigned(load.d))
        };
        match loads_global(Size::Double).or_else(|| loads_global(Size::Single)) {
            Some(number) if self.program.unset_global(number) == value => {
                Cause::UnsetGlobal(self.program.describe_global(number)).into()
            }
            _ => stop,
        }
    }

    #[inline]
    fn jump(&mut self, label: i64) -> Result<Flow, Stop> {
        let target = self.word_size().unsigned(label);
        if !self.program.code.contains(&target) {
            return Err(Cause::NotALabel(label).into());
        }
        self.registers.c = target;
        Ok(Flow::Jump)
    }

    #[inline]
    fn set_top(&mut self, top: u64) -> Result<(), Cause> {
        if top >= self.stack.end {
            return Err(Cause::StackOverflow);
        }
        self.registers.s = top;
        Ok(())
    }

    #[inline]
    fn push(&mut self, value: i64) -> Result<(), Cause> {
        self.set_top(self.registers.s.wrapping_add(1))?;
        self.memory.write(self.registers.s as i64, value)
    }

    #[inline]
    fn pop(&mut self) -> Result<i64, Cause> {
        let value = self.memory.read(self.registers.s as i64)?;
        self.registers.s = self.registers.s.wrapping_sub(1);
        Ok(value)
    }

    /// Pops `N` values, and gives them in the order in which they were pushed.
    #[inline]
    fn pop_all<const N: usize>(&mut self) -> Result<[i64; N], Cause> {
        let mut values = [0; N];
        for value in values.iter_mut().rev() {
            *value = self.pop()?;
        }
        Ok(values)
    }
}
