//! Which globals and statics can change, and how, found by one sweep of the whole program.
//!
//! A wrong answer here, which only a wild pointer or a forged image can bring about, gives a stale
//! value and nothing worse.

use super::decode::{Decoded, Direct, Operand, decode};
use crate::engine::Machine;
use bcode::{Address, Base, Opcode, Relocation};
use fixedbitset::FixedBitSet;

/// How a word of the global or program vector can change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mutability {
    Constant,
    /// Only by an instruction that names it.
    Named,
    /// Also through a pointer.
    Aliased,
}

pub(super) struct Aliasing {
    assigned: FixedBitSet,
    reachable: FixedBitSet,
}

impl Aliasing {
    pub(super) fn new(machine: &Machine) -> Aliasing {
        let program = &machine.program;
        let cells = FixedBitSet::with_capacity(program.code.end as usize);
        let mut sweep = Sweep {
            machine,
            named: cells.clone(),
            found: Aliasing { assigned: cells.clone(), reachable: cells },
            first_escaped_global: program.globals.end,
        };
        sweep.program();
        let Sweep { named, mut found, first_escaped_global, .. } = sweep;

        // As with a frame, the address of a variable reaches those declared after it.
        found.reachable.insert_range(first_escaped_global as usize..program.globals.end as usize);
        for address in named.ones().filter(|&address| address as u64 > program.code.start) {
            if found.reachable.contains(address - 1) && named.contains(address - 1) {
                found.reachable.insert(address);
            }
        }
        // Only a wild pointer reaches the words below the globals, but no sweep will see that.
        found.reachable.insert_range(..program.globals.start as usize);
        found
    }

    pub(super) fn of(&self, address: u32) -> Mutability {
        if self.reachable.contains(address as usize) {
            Mutability::Aliased
        } else if self.assigned.contains(address as usize) {
            Mutability::Named
        } else {
            Mutability::Constant
        }
    }
}

struct Sweep<'a, 'image> {
    machine: &'a Machine<'image>,
    named: FixedBitSet,
    found: Aliasing,
    first_escaped_global: u64,
}

impl Sweep<'_, '_> {
    fn program(&mut self) {
        let program = &self.machine.program;
        let mut address = program.code.start;
        while address < program.code.end {
            address = if program.is_code(address) {
                self.instruction(address)
            } else {
                let word = program.image.code[(address - program.code.start) as usize];
                if word.relocation == Relocation::Relocatable {
                    self.escapes(program.absolute(Address(word.value as u32)), address);
                }
                address + 1
            };
        }
        for init in &program.image.global_inits {
            self.escapes(program.absolute(init.address), program.code.start);
        }
        for patch in program.image.patches.iter() {
            if !program.is_code(program.absolute(patch.address)) {
                self.escapes(program.absolute(patch.value), program.code.start);
            }
        }
    }

    /// Notes what the instruction at `at` does, and gives the address of the next.
    fn instruction(&mut self, at: u64) -> u64 {
        let Some((decoded, next)) = decode(self.machine, at as u32) else {
            return at + self.machine.fetch(at).map_or(1, |instruction| instruction.size.words());
        };
        let (Decoded::Load(operand) | Decoded::Store(operand)) = decoded else {
            return next.into();
        };
        let Operand { direct: Direct::Const(value), indirect } = operand else {
            return next.into();
        };
        let address = self.machine.word_size().unsigned(value);
        if address < self.machine.program.code.end {
            match (&decoded, indirect) {
                (_, true) => self.named.insert(address as usize),
                (Decoded::Store(_), false) => {
                    self.named.insert(address as usize);
                    self.found.assigned.insert(address as usize);
                }
                _ if self.loads_address(at, next.into()) => self.escapes(address, at),
                _ => {}
            }
        }
        next.into()
    }

    /// Whether the direct load from `at` to `next` is of an address rather than a number.
    fn loads_address(&self, at: u64, next: u64) -> bool {
        let program = &self.machine.program;
        let last = Address((next - 1 - program.code.start) as u32);
        let is_relative =
            |i: bcode::Instruction| i.opcode == Opcode::Load && i.base != Base::Absolute;
        self.machine.fetch(at).is_some_and(is_relative)
            || program.image.code[last.0 as usize].relocation != Relocation::Absolute
            // A word that the loader patches is 0 in the image.
            || (next - at == 2 && program.image.code[last.0 as usize].value == 0)
    }

    fn escapes(&mut self, address: u64, at: u64) {
        let program = &self.machine.program;
        if address >= program.code.end {
            return;
        }
        self.found.reachable.insert(address as usize);
        // The library passes the address of `result2` to the host, and means no more than that.
        if program.globals.contains(&address) && !program.is_library(at) {
            self.first_escaped_global = self.first_escaped_global.min(address);
        }
    }
}
