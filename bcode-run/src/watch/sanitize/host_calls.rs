//! Checks the arguments of host calls, and then marks what they did to memory and to the stacks.

use super::{
    Sanitizer,
    access::{Target, require_set},
    arithmetic::{self, Operand, byte_field},
    instructions::Previous,
    mistake::{Access, Action, Checked, Flaw, Mistake, Purpose},
    regions::{End, Kind},
    report::blamed,
    shadow::{Note, Shadow},
};
use crate::{
    engine::Machine,
    host::{HeapChange, graphics::Parameter, maths_shape},
    machine::{LINK_WORDS, Registers, coroutine, memory::locate_byte},
};
use bcode::HostCall;

/// The words of the result of `clock`.
const CLOCK_WORDS: u64 = 4;

/// A host call that is under way.
pub(super) struct Request {
    call: HostCall,
    arguments: [Operand; HostCall::MOST_ARGUMENTS],
    /// As they were before it.
    registers: Registers,
    stack: u64,
    coroutine: Option<u64>,
    /// Where an operation of `sdl` puts its results.
    written: Vec<(Parameter, Operand)>,
}

impl Sanitizer<'_> {
    pub(super) fn before_host_call(&mut self, machine: &Machine, call: HostCall) -> Checked {
        use HostCall::*;
        let (w, count) = (machine.word_size(), call.arguments());
        let mut arguments =
            [Operand { value: 0, shadow: Shadow::NUMBER }; HostCall::MOST_ARGUMENTS];
        for (depth, argument) in (0..).zip(arguments[..count].iter_mut().rev()) {
            *argument = self.operand(machine, depth);
        }
        let [a, b, c, _] = arguments;
        // The other arguments are only copied or computed with.
        let needed = match call {
            CoWait | MulDiv | Fail => 0,
            CallCo | ResumeCo | ChangeCo | Maths | WriteByte => 1,
            _ => count,
        };
        arguments[..needed].iter().try_for_each(|it| require_set(it.shadow, Purpose::Service))?;
        let string = |string: Operand| self.check_string(machine, string, count);
        let words = |action, vector, words| self.check_words(machine, action, vector, words, count);
        let mut written = Vec::new();
        match call {
            WriteByte => {
                require_set(arithmetic::extract(w, byte_field(0), b.shadow), Purpose::Service)?
            }
            FreeVec => self.check_live(Action::Free, a)?,
            CallCo | ResumeCo | ChangeCo => self.check_live(Action::Read, a)?,
            LongJump => self.check_level(machine, a, b)?,
            Delete => string(a)?,
            Rename => string(a).and(string(b))?,
            Open => string(a).and(if c.value == 0 { Ok(()) } else { string(c) })?,
            Clock if b.value != 0 => string(b)?,
            MoveWords if c.value > 0 => {
                words(Action::Read, b, c.value as u64)?;
                words(Action::Write, a, c.value as u64)?;
            }
            MoveBytes if c.value > 0 => {
                for (action, bytes) in [(Action::Read, b), (Action::Write, a)] {
                    for index in [bytes.value, bytes.value.wrapping_add(c.value - 1)] {
                        let target =
                            Target { address: locate_byte(w, 0, index).0, pointer: Note::Address };
                        self.check(machine, action, target, count as u64)?;
                    }
                }
            }
            Sdl => written = self.before_sdl(machine, a)?,
            Draw => self.before_draw(machine, a.value, b, c)?,
            _ => {}
        }
        let (registers, stack) = (machine.registers, machine.stack.start);
        let coroutine = self.current_coroutine(machine);
        self.request = Some(Request { call, arguments, registers, stack, coroutine, written });
        Ok(())
    }

    pub(super) fn check_words(
        &self,
        machine: &Machine,
        action: Action,
        vector: Operand,
        words: u64,
        operands: usize,
    ) -> Checked {
        let first = Target::of(machine, vector)?;
        self.check(machine, action, first, operands as u64)?;
        // The word to report is the first that is outside.
        let room = match first.pointer {
            Note::Pointer(id) if self.regions[id].kind != Kind::Frame => {
                self.regions[id].words.end - first.address
            }
            _ => words,
        };
        self.check(machine, action, first.plus(machine, room.min(words - 1)), operands as u64)
    }

    pub(super) fn check_string(
        &self,
        machine: &Machine,
        string: Operand,
        operands: usize,
    ) -> Checked {
        let w = machine.word_size();
        for index in 0..=machine.memory.read_byte(string.value, 0).unwrap_or(0) {
            let (address, shift) = locate_byte(w, string.value, index.into());
            let target = Target { address, pointer: string.shadow.note };
            self.check(machine, Action::Read, target, operands as u64)?;
            let byte = arithmetic::extract(w, byte_field(shift), self.shadow_at(machine, target));
            require_set(byte, Purpose::Service)?;
        }
        Ok(())
    }

    /// The host would take a stale pointer for whatever has its address now.
    fn check_live(&self, action: Action, pointer: Operand) -> Checked {
        match pointer.shadow.note {
            Note::Pointer(id) if self.regions.live(id).is_none() => {
                Err(Mistake::Access(Access { action, address: 0 }, Flaw::Dead(id)).into())
            }
            _ => Ok(()),
        }
    }

    /// Also notes how much of the frame is in use, which `longjump` does not keep in S.
    fn check_level(&mut self, machine: &Machine, level: Operand, label: Operand) -> Checked {
        let (w, program) = (machine.word_size(), &machine.program);
        let level = w.unsigned(level.value);
        let procedure = program.procedure_around(w.unsigned(label.value));
        let mut top = machine.registers.s;
        for frame in machine.frames().take_while(|frame| frame.p >= level) {
            if frame.p == level && program.procedure_around(frame.address) == procedure {
                self.previous = Previous::LongJump { top };
                return Ok(());
            }
            top = frame.p.saturating_sub(1);
        }
        let is_refused =
            procedure.is_none() || !(machine.stack.start..=machine.registers.p).contains(&level);
        if is_refused { Ok(()) } else { Err(Mistake::DeadLevel.into()) }
    }

    fn current_coroutine(&self, machine: &Machine) -> Option<u64> {
        Some(machine.word_size().unsigned(machine.memory.read(self.coroutine_cell? as i64).ok()?))
    }

    pub(super) fn after_host_call(&mut self, machine: &mut Machine, request: &Request) {
        use HostCall::*;
        self.follow_heap(machine, request.call);
        let (w, Registers { p, s, .. }) = (machine.word_size(), machine.registers);
        let [a, b, c, d] = request.arguments;
        let result = machine.memory.read(s as i64).unwrap_or(0);
        let address = |operand: Operand| w.unsigned(operand.value);
        let mut shadow = Shadow::NUMBER;
        match request.call {
            LongJump => return self.stacks.unwind(&mut self.regions, p),
            ApToVec => {
                let Registers { p: caller, s: top, .. } = request.registers;
                let vector = top.wrapping_sub(1)..p;
                self.shadows.clear(vector.clone());
                let region = self.regions.add(Kind::Applied, vector, blamed(machine, 1).0);
                self.stacks.add_vector(caller, 0, region);
                self.link(p, 2);
                self.shadows.put(p + LINK_WORDS, Shadow::set(Note::Pointer(region)));
                return self.shadows.put(s, b.shadow);
            }
            StartCo => {
                self.link(p, 1);
                self.shadows.put(s, a.shadow);
                return self.change_coroutine(machine, request);
            }
            CallCo | CoWait | ResumeCo | ChangeCo => {
                self.t = request.arguments[request.call.arguments() - 1].shadow;
                self.change_coroutine(machine, request);
                return self.stacks.unwind(&mut self.regions, p);
            }
            RootCo => {
                self.coroutine_cell = Some(address(b));
                self.shadows.put(address(b), Shadow::ADDRESS);
                shadow = a.shadow;
            }
            Level | StackInfo => shadow = Shadow::ADDRESS,
            GetVec | Standard | Open | Argument => {
                let block = self.heap.get(&w.unsigned(result));
                shadow = block.map_or(shadow, |&region| Shadow::set(Note::Pointer(region)));
            }
            Tell | Length => self.shadows.put(address(b), Shadow::NUMBER),
            Clock if result != 0 => {
                self.shadows.fill(address(a)..address(a) + CLOCK_WORDS, Shadow::NUMBER)
            }
            MulDiv => {
                shadow = arithmetic::blend(w, &[a, b, c]);
                self.shadows.put(address(d), shadow);
            }
            Maths => {
                let (operands, has_second_result) = maths_shape(a.value);
                shadow = arithmetic::blend(w, &[b, c][..operands]);
                if has_second_result {
                    self.shadows.put(address(d), shadow);
                }
            }
            MoveWords if result != 0 => self.shadows.copy(address(a), address(b), c.value as u64),
            MoveBytes if result != 0 => self.move_bytes(machine, a.value, b.value, c.value),
            Sdl => shadow = self.after_sdl(machine, &request.written),
            _ => {}
        }
        self.shadows.put(s, shadow);
    }

    /// The machine has written addresses into both control blocks.
    fn change_coroutine(&mut self, machine: &Machine, request: &Request) {
        self.stacks.change(request.stack, machine.stack.start);
        for block in [request.coroutine, self.current_coroutine(machine)].into_iter().flatten() {
            for field in [coroutine::FRAME, coroutine::PARENT] {
                self.shadows.put(block.wrapping_add(field), Shadow::ADDRESS);
            }
        }
        self.coroutine_cell.inspect(|&cell| self.shadows.put(cell, Shadow::ADDRESS));
    }

    fn move_bytes(&mut self, machine: &Machine, to: i64, from: i64, count: i64) {
        let w = machine.word_size();
        let place = |index: i64| {
            let (address, shift) = locate_byte(w, 0, index);
            (Target { address, pointer: Note::Address }, byte_field(shift))
        };
        // The whole words in the middle are quick to do if they will be numbers.
        let per_word = i64::from(w.bytes_per_word());
        let sources = place(from).0.address..place(from + count - 1).0.address + 1;
        let middle = place(to + per_word - 1).0.address..place(to + count).0.address;
        let mut done = count..count;
        if !middle.is_empty() && self.shadows.are_numbers(sources) {
            done = middle.start as i64 * per_word - to..middle.end as i64 * per_word - to;
            if !self.shadows.are_numbers(middle.clone()) {
                self.shadows.fill(middle, Shadow::NUMBER);
            }
        }
        for step in (0..done.start).chain(done.end..count) {
            let index = if to < from || !done.is_empty() { step } else { count - 1 - step };
            let ((source, taken), (target, given)) = (place(from + index), place(to + index));
            let byte = arithmetic::extract(w, taken, self.shadow_at(machine, source));
            let word = arithmetic::deposit(w, given, self.shadow_at(machine, target), byte);
            self.shadows.put(target.address, word);
        }
    }

    /// The host fills the blocks that it takes for itself, such as a stream's.
    pub(super) fn follow_heap(&mut self, machine: &mut Machine, call: HostCall) {
        while let Some(change) = machine.host.next_heap_change() {
            let site = blamed(machine, 0).0;
            match change {
                HeapChange::Taken(words) => {
                    match call {
                        HostCall::GetVec => self.shadows.clear(words.clone()),
                        _ => self.shadows.fill(words.clone(), Shadow::ADDRESS),
                    }
                    self.heap.insert(words.start, self.regions.add(Kind::Heap, words, site));
                }
                HeapChange::Freed(vector) => {
                    let Some(region) = self.heap.remove(&vector) else { continue };
                    let words = self.regions[region].words.clone();
                    self.regions.end(region, End::Freed(site as u32));
                    self.stacks.delete(&mut self.regions, words);
                }
            }
        }
    }
}
