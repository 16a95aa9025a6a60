//! Does to the shadows what the next instruction will do to the words, and checks it.
//!
//! This mirrors the `step` engine. Where that will fault, nothing here matters, so it goes on.

use super::{
    Sanitizer,
    access::{Target, require_set},
    arithmetic::{self, Operand, byte_field},
    image::{Role, Site},
    mistake::{Access, Action, Checked, Flaw, Mistake, Purpose},
    regions::Kind,
    shadow::{Note, Shadow},
};
use crate::{
    engine::Machine,
    machine::{LINK_WORDS, RETURN_TO_HOST, Registers, memory::locate_byte},
};
use bcode::{Base, Opcode, Operation};
use bcpl_word::{BinaryOp, Selector};

/// What the last instruction means for a SETS that follows it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Previous {
    Ordinary,
    Vector,
    /// It left S too low: the frame's cells are in use up to this one.
    LongJump {
        top: u64,
    },
}

impl Sanitizer<'_> {
    #[inline]
    pub(super) fn follow(&mut self, machine: &Machine, site: Site) -> Checked {
        let Site { instruction, role, .. } = site;
        let (w, Registers { c, p, s, .. }) = (machine.word_size(), machine.registers);
        let previous = std::mem::replace(&mut self.previous, Previous::Ordinary);
        let base = match instruction.base {
            Base::Absolute => 0,
            Base::Global => machine.program.globals.start,
            Base::Frame => p,
            Base::Program => c + instruction.size.words(),
        };
        let mut eff = w.wrap(instruction.d.wrapping_add_unsigned(base));
        let named = w.unsigned(eff);
        let mut shadow = Shadow::NUMBER;
        if instruction.indirect {
            shadow = self.read_named(machine, role, named)?;
            eff = machine.memory.read(eff).unwrap_or(0);
        }
        match instruction.opcode {
            Opcode::Load => {
                if !instruction.indirect {
                    shadow = Shadow::set(self.note_of(machine, role, named));
                }
                self.shadows.put(s.wrapping_add(1), shadow);
            }
            Opcode::Store if instruction.indirect => {
                self.store(machine, Operand { value: eff, shadow }, 1)?
            }
            Opcode::Store => {
                self.check_named(machine, Action::Write, role, named)?;
                self.shadows.put(named, self.cell_shadow(machine, s));
            }
            Opcode::Sets => self.set_top(machine, p.wrapping_add_signed(eff), previous),
            Opcode::Jump => require_set(shadow, Purpose::Branch)?,
            Opcode::Jf | Opcode::Jt => {
                let condition = self.operand(machine, 0);
                if !condition.shadow.is_set() && condition.ones(w) == 0 {
                    require_set(condition.shadow, Purpose::Branch)?;
                }
            }
            Opcode::Call => self.call(machine, p.saturating_add(w.unsigned(eff)))?,
            Opcode::Execute => {
                Operation::from_code(eff).map_or(Ok(()), |it| self.execute(machine, it))?
            }
        }
        Ok(())
    }

    /// The operand that is `depth` cells under the top of the stack.
    #[inline]
    pub(super) fn operand(&self, machine: &Machine, depth: u64) -> Operand {
        let address = machine.registers.s.wrapping_sub(depth);
        let value = machine.memory.read(address as i64).unwrap_or(0);
        Operand { value, shadow: self.cell_shadow(machine, address) }
    }

    #[inline]
    fn check_named(&self, machine: &Machine, action: Action, role: Role, address: u64) -> Checked {
        match role {
            Role::Fixed(Note::Pointer(_)) => Ok(()),
            Role::Fixed(pointer) => self.check(machine, action, Target { address, pointer }, 0),
            _ if address.wrapping_sub(machine.registers.p) >= LINK_WORDS => Ok(()),
            _ => Err(Mistake::Access(Access { action, address }, Flaw::Link).into()),
        }
    }

    #[inline]
    fn read_named(&self, machine: &Machine, role: Role, address: u64) -> Checked<Shadow> {
        self.check_named(machine, Action::Read, role, address)?;
        Ok(match role {
            Role::Fixed(pointer) => self.shadow_at(machine, Target { address, pointer }),
            _ => self.cell_shadow(machine, address),
        })
    }

    /// The note of an address or a constant that is being pushed.
    #[inline]
    fn note_of(&mut self, machine: &Machine, role: Role, address: u64) -> Note {
        let Registers { c, p, s, .. } = machine.registers;
        Note::Pointer(match role {
            Role::Fixed(note) => return note,
            Role::Vector { words } => {
                self.stacks.shrink(&mut self.regions, p, s);
                let region = self.regions.add(Kind::Vec, address..address.saturating_add(words), c);
                self.stacks.add_vector(p, s.wrapping_add(1), region);
                self.previous = Previous::Vector;
                region
            }
            Role::Cell { parameters } => self.stacks.frame(p).unwrap_or_else(|| {
                let first = p + LINK_WORDS;
                let region = self.regions.add(Kind::Frame, first..first, c);
                if let (Some(declared), Note::Link { arguments }) =
                    (parameters, self.shadows.get(p).note)
                {
                    self.regions[region].undeclared =
                        first + u64::from(declared)..first + u64::from(arguments);
                }
                self.stacks.add_frame(p, region);
                region
            }),
        })
    }

    /// The cells over which S rises have no value: they are missing arguments, the elements of a
    /// new `VEC` or the like.
    #[inline]
    fn set_top(&mut self, machine: &Machine, top: u64, previous: Previous) {
        let Registers { p, s, .. } = machine.registers;
        let old = if let Previous::LongJump { top } = previous { top } else { s };
        if top <= old {
            self.stacks.shrink(&mut self.regions, p, top);
        } else if top < machine.stack.end {
            self.shadows.clear(old + 1..top + 1);
            if previous == Previous::Vector {
                self.stacks.establish(&self.regions, old + 1..top + 1);
            }
        }
    }

    fn call(&mut self, machine: &Machine, frame: u64) -> Checked {
        let Registers { c, p, s, .. } = machine.registers;
        let procedure = self.cell_shadow(machine, s);
        // The machine's own fault names an unset global.
        if !matches!(procedure.note, Note::UnsetGlobal(_)) {
            require_set(procedure, Purpose::Call)?;
        }
        if let Some(region) = self.stacks.frame(p) {
            let caller = &mut self.regions[region];
            (caller.words.end, caller.call_site) = (frame, c as u32);
        }
        self.link(frame, s.saturating_sub(frame).saturating_sub(LINK_WORDS));
        Ok(())
    }

    #[inline]
    pub(super) fn link(&mut self, frame: u64, arguments: u64) {
        let shadow = Shadow::set(Note::Link { arguments: arguments as u32 });
        self.shadows.fill(frame..frame.saturating_add(LINK_WORDS), shadow);
    }

    #[inline]
    fn execute(&mut self, machine: &Machine, operation: Operation) -> Checked {
        let (w, Registers { p, s, t, .. }) = (machine.word_size(), machine.registers);
        // The result, and how many operands it replaces.
        let (result, operands) = match operation {
            Operation::Unary(op) => (arithmetic::unary(w, op, self.cell_shadow(machine, s)), 1),
            Operation::Binary(op) => {
                let (x, y) = (self.operand(machine, 1), self.operand(machine, 0));
                if matches!(op, BinaryOp::Div | BinaryOp::Rem) && y.value == 0 {
                    require_set(y.shadow, Purpose::Divisor)?;
                }
                (arithmetic::binary(w, op, x, y), 2)
            }
            Operation::Rv => (self.fetch(machine, Action::Read, 1)?, 1),
            Operation::True | Operation::False => (Shadow::NUMBER, 0),
            Operation::PushT => (self.t, 0),
            Operation::GetByte | Operation::SlctAp => {
                let (target, field) = self.field(machine, operation, Action::Read, 2)?;
                (arithmetic::extract(w, field, self.shadow_at(machine, target)), 2)
            }
            Operation::PutByte | Operation::SlctSt => {
                let (target, field) = self.field(machine, operation, Action::Write, 3)?;
                let (word, value) = (self.shadow_at(machine, target), self.cell_shadow(machine, s));
                self.shadows.put(target.address, arithmetic::deposit(w, field, word, value));
                return Ok(());
            }
            Operation::Mod => {
                self.t = self.operand(machine, 1).shadow;
                (self.fetch(machine, Action::Update, 2)?, 2)
            }
            Operation::ModSt => {
                return self.store(machine, Operand { value: t, shadow: self.t }, 1);
            }
            Operation::Stind => return self.store(machine, self.operand(machine, 0), 2),
            Operation::Goto | Operation::SwitchB | Operation::SwitchX => {
                return require_set(self.cell_shadow(machine, s), Purpose::Branch);
            }
            Operation::Fnrn => {
                self.t = self.cell_shadow(machine, s);
                let is_last = || machine.memory.read(p as i64 + 1) == Ok(RETURN_TO_HOST as i64);
                let is_seen = !self.t.is_set() && is_last();
                return if is_seen { require_set(self.t, Purpose::Status) } else { Ok(()) };
            }
            Operation::Finish | Operation::Rtrn => return Ok(()),
            Operation::Host(call) => return self.before_host_call(machine, call),
        };
        self.shadows.put(s.wrapping_add(1).wrapping_sub(operands), result);
        Ok(())
    }

    /// Reads through the lowest of the instruction's operands.
    #[inline]
    fn fetch(&self, machine: &Machine, action: Action, operands: u64) -> Checked<Shadow> {
        let target = Target::of(machine, self.operand(machine, operands - 1))?;
        self.check(machine, action, target, operands)?;
        Ok(self.shadow_at(machine, target))
    }

    /// Stores the lowest of the instruction's operands.
    #[inline]
    fn store(&mut self, machine: &Machine, pointer: Operand, operands: u64) -> Checked {
        let target = Target::of(machine, pointer)?;
        self.check(machine, Action::Write, target, operands)?;
        self.shadows.put(target.address, self.operand(machine, operands - 1).shadow);
        Ok(())
    }

    /// The byte or the field that the lowest two of the instruction's operands select.
    #[inline]
    fn field(
        &self,
        machine: &Machine,
        operation: Operation,
        action: Action,
        operands: u64,
    ) -> Checked<(Target, Selector)> {
        let w = machine.word_size();
        let (vector, index) =
            (self.operand(machine, operands - 1), self.operand(machine, operands - 2));
        let start = Target::of(machine, vector)?;
        require_set(index.shadow, Purpose::Address)?;
        let (target, field) = if matches!(operation, Operation::GetByte | Operation::PutByte) {
            let (address, shift) = locate_byte(w, vector.value, index.value);
            let pointer = arithmetic::sum(start.pointer, index.shadow.note);
            (Target { address, pointer }, byte_field(shift))
        } else {
            let field = Selector::unpack(w, index.value);
            (start.plus(machine, field.offset.into()), field)
        };
        self.check(machine, action, target, operands)?;
        Ok((target, field))
    }
}
