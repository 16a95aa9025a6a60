//! Chooses the OP, MOD and D of each symbolic instruction, and writes its words.

use super::Writer;
use crate::SpanKind;
use crate::code::{Cell, Item, Kind, Label, Origin, Place};
use bcode::{Base, CodeWord, Instruction, Opcode, Operation, Relocation, Size, Symbol};

/// An instruction that lacks only its operand.
#[derive(Clone, Copy)]
struct Action {
    opcode: Opcode,
    indirect: bool,
    origin: Origin,
}

impl Writer<'_, '_> {
    pub(super) fn instructions(&mut self, item: Item) {
        let origin = item.origin;
        let direct = |opcode| Action { opcode, indirect: false, origin };
        let indirect = |opcode| Action { opcode, indirect: true, origin };
        match item.kind {
            Kind::Label(_) => {}
            Kind::Sets => {
                self.plain(direct(Opcode::Sets), Base::Absolute, i64::from(item.depth) - 1)
            }
            Kind::Constant(value) => self.plain(direct(Opcode::Load), Base::Absolute, value),
            Kind::Address(place) => self.place(direct(Opcode::Load), place),
            Kind::Vector { cell, .. } => self.place(direct(Opcode::Load), Place::Frame(cell)),
            Kind::Load(place) => self.place(indirect(Opcode::Load), place),
            Kind::Store(place) => self.place(direct(Opcode::Store), place),
            Kind::StoreVia(place) => self.place(indirect(Opcode::Store), place),
            Kind::JumpVia(place) => self.place(indirect(Opcode::Jump), place),
            Kind::Jump(to) => self.reference(direct(Opcode::Jump), to),
            Kind::Branch { when: true, to } => self.reference(direct(Opcode::Jt), to),
            Kind::Branch { when: false, to } => self.reference(direct(Opcode::Jf), to),
            Kind::Switch(index) => self.switch(index, origin),
            Kind::Call { frame, result } => {
                self.plain(direct(Opcode::Call), Base::Absolute, frame.into());
                if result {
                    self.execute(Operation::PushT, origin);
                }
            }
            Kind::Modify(op) => {
                for operation in [Operation::Mod, Operation::Binary(op), Operation::ModSt] {
                    self.execute(operation, origin);
                }
            }
            Kind::Execute(operation) => self.execute(operation, origin),
        }
    }

    fn switch(&mut self, index: u32, origin: Origin) {
        let switch = &self.unit.switches[index as usize];
        let (operation, table) = (switch.operation(), switch.table());
        self.execute(operation, origin);
        let statistics = &mut self.out.statistics;
        statistics.table_words += table.len() as u64;
        match operation {
            Operation::SwitchX => statistics.indexed_switches += 1,
            _ => statistics.searched_switches += 1,
        }
        let start = self.here();
        table.into_iter().for_each(|cell| self.cell(cell));
        self.span(start, origin, SpanKind::Table);
    }

    fn execute(&mut self, operation: Operation, origin: Origin) {
        let action = Action { opcode: Opcode::Execute, indirect: false, origin };
        self.plain(action, Base::Absolute, operation.code());
    }

    fn place(&mut self, action: Action, place: Place) {
        match place {
            Place::Global(number) => self.plain(action, Base::Global, number.into()),
            Place::Frame(cell) => self.plain(action, Base::Frame, cell.into()),
            Place::Label(label) => self.reference(action, label),
            Place::External(index) => self.external(action, index),
        }
    }

    /// An instruction whose operand is the same wherever the code is loaded.
    fn plain(&mut self, action: Action, base: Base, d: i64) {
        let w = self.out.object.word_size;
        let d = w.wrap(d);
        self.write(action, Size::for_operand(w, d), base, d, Relocation::Absolute);
    }

    fn reference(&mut self, action: Action, label: Label) {
        let to = i64::from(self.address(label).0);
        self.out.statistics.references += 1;
        match self.sizes.next().expect("the layout has a size for each reference") {
            Size::Single => {
                self.out.statistics.compacted_references += 1;
                let d = to - (i64::from(self.here().0) + 1);
                self.write(action, Size::Single, Base::Program, d, Relocation::Absolute);
            }
            Size::Double => {
                self.write(action, Size::Double, Base::Absolute, to, Relocation::Relocatable)
            }
        }
    }

    fn external(&mut self, action: Action, index: u32) {
        let name = self.unit.externals[index as usize];
        let mut address = self.here();
        address.0 += 1;
        let externals = &mut self.out.object.externals;
        let index = *self.out.externals.entry(name).or_insert_with(|| {
            externals.push(Symbol { name: name.into(), address });
            externals.len() - 1
        });
        self.write(action, Size::Double, Base::Absolute, index as i64, Relocation::External);
    }

    /// `relocation` is for the second word.
    fn write(&mut self, action: Action, size: Size, base: Base, d: i64, relocation: Relocation) {
        let Action { opcode, indirect, origin } = action;
        let start = self.here();
        let object = &mut self.out.object;
        let (first, second) =
            Instruction { size, opcode, indirect, base, d }.encode(object.word_size);
        object.code.push(CodeWord { value: first, relocation: Relocation::Absolute });
        match second {
            Some(value) => {
                object.code.push(CodeWord { value, relocation });
                self.out.statistics.double_instructions += 1;
            }
            None => self.out.statistics.single_instructions += 1,
        }
        self.span(start, origin, SpanKind::Instruction);
    }

    pub(super) fn cell(&mut self, cell: Cell) {
        let word = match cell {
            Cell::Number(value) => CodeWord {
                value: self.out.object.word_size.unsigned(value),
                relocation: Relocation::Absolute,
            },
            Cell::Address(label) => CodeWord {
                value: self.address(label).0.into(),
                relocation: Relocation::Relocatable,
            },
        };
        self.out.object.code.push(word);
    }
}
