//! Instructions as the analysis sees them: with addressing modes resolved, switch tables read, and
//! the sequences that only make sense together joined up.

use super::ir::{Cell, CodeAddress};
use crate::engine::Machine;
use bcode::{Base, HostCall, Instruction, Opcode, Operation};
use bcpl_word::BinaryOp;

/// An effective operand before indirection.
#[derive(Clone, Copy, Debug)]
pub(super) enum Direct {
    Const(i64),
    CellAddress(Cell),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub(super) direct: Direct,
    pub(super) indirect: bool,
}

#[derive(Debug)]
pub(super) enum Decoded {
    Load(Operand),
    Store(Operand),
    /// SETS, by the number of cells that it leaves.
    SetDepth(Cell),
    Jump(CodeAddress),
    JumpThrough(Operand),
    JumpIf {
        sense: bool,
        target: CodeAddress,
    },
    /// With the PUSHT that follows it, if any.
    Call {
        frame: Cell,
        return_address: CodeAddress,
        has_result: bool,
    },
    Switch(SwitchTable),
    /// `MOD op MODST`
    Modify(BinaryOp),
    Operation(Operation),
}

/// Where a switch's cases are. Reading them is left until they are wanted, as the count may be false.
#[derive(Clone, Copy, Debug)]
pub(super) struct SwitchTable {
    /// The address of the default's label, which the cases follow.
    start: CodeAddress,
    count: u32,
    /// The first case's value, unless each case has its own in the table.
    least: Option<i64>,
}

/// What stands at `address`, and the address after it. `None` for anything that only `step` runs.
pub(super) fn decode(machine: &Machine, address: CodeAddress) -> Option<(Decoded, CodeAddress)> {
    let mut reader = Reader { machine, next: address };
    let decoded = reader.decode()?;
    Some((decoded, reader.next))
}

impl Decoded {
    /// How many values it pops and pushes.
    pub(super) fn stack_effect(&self) -> (Cell, Cell) {
        use Operation::*;
        match self {
            Decoded::SetDepth(_) | Decoded::Jump(_) | Decoded::JumpThrough(_) => (0, 0),
            Decoded::Load(_) => (0, 1),
            Decoded::Store(_) | Decoded::JumpIf { .. } => (1, 0),
            Decoded::Call { .. } | Decoded::Switch(_) => (1, 0),
            Decoded::Modify(_) => (2, 0),
            Decoded::Operation(operation) => match operation {
                Finish | Rtrn => (0, 0),
                True | False | PushT => (0, 1),
                Fnrn | Goto | SwitchB | SwitchX | ModSt => (1, 0),
                Unary(_) | Rv => (1, 1),
                Stind => (2, 0),
                Binary(_) | GetByte | SlctAp => (2, 1),
                Mod => (2, 2),
                PutByte | SlctSt => (3, 0),
                Host(call) => (call.arguments() as Cell, 1),
            },
        }
    }

    /// Whether control can go on to the next instruction.
    pub(super) fn falls_through(&self) -> bool {
        use {HostCall::*, Operation::*};
        !matches!(
            self,
            Decoded::Jump(_)
                | Decoded::JumpThrough(_)
                | Decoded::Switch(_)
                | Decoded::Operation(Finish | Rtrn | Fnrn | Goto)
                | Decoded::Operation(Host(
                    LongJump | ApToVec | StartCo | CallCo | CoWait | ResumeCo | ChangeCo
                ))
        )
    }

    /// Whether it is an operation on the machine's registers that is left to `step`.
    pub(super) fn needs_step(&self) -> bool {
        use {HostCall::*, Operation::*};
        matches!(
            self,
            Decoded::Operation(Finish | Host(LongJump | ApToVec | RootCo | StartCo | InstrCount))
        )
    }
}

impl SwitchTable {
    /// The cases, in ascending order, and the default.
    pub(super) fn read(self, machine: &Machine) -> Option<(Vec<(i64, CodeAddress)>, CodeAddress)> {
        let mut reader = Reader { machine, next: self.start };
        let default = reader.label()?;
        let cases = (0..self.count).map(|index| {
            let value = self.least.map(|least| least + i64::from(index));
            Some((value.or_else(|| reader.word())?, reader.label()?))
        });
        let mut cases: Vec<_> = cases.collect::<Option<_>>()?;
        let is_ascending = cases.is_sorted_by(|a, b| a.0 < b.0);
        cases.retain(|&(_, target)| target != default);
        is_ascending.then_some((cases, default))
    }
}

struct Reader<'a, 'image> {
    machine: &'a Machine<'image>,
    next: CodeAddress,
}

impl Reader<'_, '_> {
    fn decode(&mut self) -> Option<Decoded> {
        let instruction = self.instruction()?;
        let operand = self.operand(instruction)?;
        let constant = match operand {
            Operand { direct: Direct::Const(value), indirect: false } => Some(value),
            _ => None,
        };
        Some(match instruction.opcode {
            Opcode::Load => Decoded::Load(operand),
            Opcode::Store => Decoded::Store(operand),
            Opcode::Sets => Decoded::SetDepth(constant?.checked_add(1)?.try_into().ok()?),
            Opcode::Jump => match constant {
                Some(target) => Decoded::Jump(self.code_address(target)?),
                None => Decoded::JumpThrough(operand),
            },
            Opcode::Jf | Opcode::Jt => Decoded::JumpIf {
                sense: instruction.opcode == Opcode::Jt,
                target: self.code_address(constant?)?,
            },
            Opcode::Call => {
                let return_address = self.next;
                let has_result = self.operation() == Some(Operation::PushT);
                if !has_result {
                    self.next = return_address;
                }
                Decoded::Call { frame: constant?.try_into().ok()?, return_address, has_result }
            }
            Opcode::Execute => self.execute(Operation::from_code(constant?)?)?,
        })
    }

    fn execute(&mut self, operation: Operation) -> Option<Decoded> {
        let has_floats = self.machine.word_size().has_floats();
        match operation {
            Operation::SwitchB => self.searched_switch(),
            Operation::SwitchX => self.indexed_switch(),
            Operation::Mod => match (self.operation()?, self.operation()?) {
                (Operation::Binary(op), Operation::ModSt) if has_floats || !op.is_float() => {
                    Some(Decoded::Modify(op))
                }
                _ => None,
            },
            // The fast engines know T only just after a call.
            Operation::PushT | Operation::ModSt => None,
            Operation::Unary(op) if op.is_float() && !has_floats => None,
            Operation::Binary(op) if op.is_float() && !has_floats => None,
            _ => Some(Decoded::Operation(operation)),
        }
    }

    fn searched_switch(&mut self) -> Option<Decoded> {
        let count = self.machine.word_size().unsigned(self.word()?);
        self.table(count.try_into().ok()?, None)
    }

    fn indexed_switch(&mut self) -> Option<Decoded> {
        let (min, max) = (self.word()?, self.word()?);
        let count = (i128::from(max) - i128::from(min) + 1).max(0);
        self.table(count.try_into().ok()?, Some(min))
    }

    fn table(&mut self, count: u32, least: Option<i64>) -> Option<Decoded> {
        let start = self.next;
        let end = u64::from(start) + 1 + u64::from(count) * if least.is_some() { 1 } else { 2 };
        self.next = (end <= self.machine.program.code.end).then_some(end as CodeAddress)?;
        Some(Decoded::Switch(SwitchTable { start, count, least }))
    }

    fn instruction(&mut self) -> Option<Instruction> {
        let instruction = self.machine.fetch(self.next.into())?;
        self.next += instruction.size.words() as CodeAddress;
        Some(instruction)
    }

    fn operation(&mut self) -> Option<Operation> {
        let Instruction { opcode, indirect, base, d, .. } = self.instruction()?;
        let is_plain = opcode == Opcode::Execute && !indirect && base == Base::Absolute;
        Operation::from_code(d).filter(|_| is_plain)
    }

    fn operand(&self, instruction: Instruction) -> Option<Operand> {
        let w = self.machine.word_size();
        let from = |base: u64| Direct::Const(w.wrap(instruction.d.wrapping_add_unsigned(base)));
        let direct = match instruction.base {
            Base::Absolute => from(0),
            Base::Global => from(self.machine.program.globals.start),
            Base::Program => from(self.next.into()),
            Base::Frame => Direct::CellAddress(w.unsigned(instruction.d).try_into().ok()?),
        };
        Some(Operand { direct, indirect: instruction.indirect })
    }

    fn word(&mut self) -> Option<i64> {
        self.next += 1;
        self.machine.code_word(u64::from(self.next) - 1)
    }

    fn label(&mut self) -> Option<CodeAddress> {
        let word = self.word()?;
        self.code_address(word)
    }

    fn code_address(&self, word: i64) -> Option<CodeAddress> {
        self.machine.word_size().unsigned(word).try_into().ok()
    }
}
