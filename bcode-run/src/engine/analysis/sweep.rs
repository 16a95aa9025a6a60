//! One pass over every word of the program, which notes how each address is used.

use super::{
    decode::{Decoded, Direct, Operand, decode},
    ir::{CodeAddress, Expr},
};
use crate::engine::Machine;
use bcode::{Address, Base, HostCall, Instruction, Opcode, Operation, Relocation};
use fixedbitset::FixedBitSet;

/// The sets hold addresses in the global and program vectors.
#[derive(Default)]
pub(super) struct Sweep {
    /// The words that an instruction names, to load or to store.
    pub(super) named: FixedBitSet,
    pub(super) assigned: FixedBitSet,
    /// The words that are loaded other than to be called at once.
    pub(super) copied: FixedBitSet,
    /// Each address that the program can hold, but for that of a procedure which is called at once,
    /// and the instruction that loads it unless it is an initial value.
    pub(super) pointers: Vec<(u32, Option<CodeAddress>)>,
    /// Each word whose initial value is an address, and that address.
    pub(super) initial_addresses: Vec<(u32, u32)>,
    /// What is called for its result, or `None` where that is computed.
    pub(super) result_callees: Vec<Option<Expr>>,
    /// The address of every RTRN.
    pub(super) bare_returns: Vec<CodeAddress>,
    /// Whether there is any instruction that only `step` can follow.
    pub(super) is_irregular: bool,
}

impl Sweep {
    pub(super) fn new(machine: &Machine) -> Sweep {
        let program = &machine.program;
        let none = FixedBitSet::with_capacity(program.code.end as usize);
        let mut reader = Reader {
            machine,
            found: Sweep {
                named: none.clone(),
                assigned: none.clone(),
                copied: none.clone(),
                ..Sweep::default()
            },
            jump_targets: none,
            calls: Vec::new(),
            loaded: None,
        };
        reader.program();
        let Reader { mut found, jump_targets, calls, .. } = reader;
        for Call { at, mut callee, has_result } in calls {
            // Where something jumps in, what was loaded last is only one of the possible callees.
            match callee.take_if(|_| jump_targets.contains(at as usize)) {
                Some(Expr::Fixed(word)) => found.copied.insert(word as usize),
                Some(Expr::Const(address)) => found.pointers.push((address as u32, Some(at))),
                _ => {}
            }
            found.result_callees.extend(has_result.then_some(callee));
        }
        let held = found.initial_addresses.iter().map(|&(_, address)| (address, None));
        found.pointers.extend(held);
        found
    }
}

struct Call {
    at: CodeAddress,
    /// What was loaded just before it.
    callee: Option<Expr>,
    has_result: bool,
}

struct Reader<'a, 'image> {
    machine: &'a Machine<'image>,
    found: Sweep,
    jump_targets: FixedBitSet,
    calls: Vec<Call>,
    /// What the last instruction loaded, if that is a constant or a named word.
    loaded: Option<Expr>,
}

impl Reader<'_, '_> {
    fn program(&mut self) {
        let program = &self.machine.program;
        let image = program.image;
        let mut at = program.code.start as CodeAddress;
        for data in image.data.iter().map(Some).chain([None]) {
            let code_end = data.map_or(program.code.end, |data| program.absolute(data.start));
            while u64::from(at) < code_end {
                at = self.instruction(at);
            }
            let Some(data) = data else { break };
            for index in data.start.0..data.end.0 {
                let word = image.code[index as usize];
                if word.relocation == Relocation::Relocatable {
                    self.holds(program.absolute(Address(index)), Address(word.value as u32));
                }
            }
            at = at.max(program.absolute(data.end) as CodeAddress);
        }
        for init in &image.global_inits {
            self.holds(program.globals.start + u64::from(init.number), init.address);
        }
        for patch in image.patches.iter() {
            if !program.is_code(program.absolute(patch.address)) {
                self.holds(program.absolute(patch.address), patch.value);
            }
        }
    }

    fn holds(&mut self, word: u64, address: Address) {
        let address = self.machine.program.absolute(address);
        if address < self.machine.program.code.end {
            self.found.initial_addresses.push((word as u32, address as u32));
        }
    }

    /// Notes what the instruction at `at` does, and gives the address of the next.
    fn instruction(&mut self, at: CodeAddress) -> CodeAddress {
        let loaded = self.loaded.take();
        let Some((decoded, next)) = decode(self.machine, at) else {
            self.found.is_irregular = true;
            return at + self.machine.fetch(at.into()).map_or(1, |it| it.size.words() as u32);
        };
        match decoded {
            Decoded::Load(operand) => self.load(operand, at, next),
            Decoded::Store(operand) | Decoded::JumpThrough(operand) => {
                if let Some(address) = self.fixed(operand) {
                    let is_assigned = !operand.indirect && matches!(decoded, Decoded::Store(_));
                    self.found.named.insert(address as usize);
                    self.found.assigned.extend(is_assigned.then_some(address as usize));
                }
            }
            Decoded::Jump(target) | Decoded::JumpIf { target, .. }
                if (target as usize) < self.jump_targets.len() =>
            {
                self.jump_targets.insert(target as usize);
            }
            Decoded::Call { has_result, .. } => {
                self.calls.push(Call { at, callee: loaded, has_result })
            }
            Decoded::Operation(Operation::Host(HostCall::ApToVec)) => {
                self.found.result_callees.push(None)
            }
            Decoded::Operation(Operation::Rtrn) => self.found.bare_returns.push(at),
            _ => {}
        }
        next
    }

    fn fixed(&self, operand: Operand) -> Option<u32> {
        let Direct::Const(value) = operand.direct else { return None };
        let address = self.machine.word_size().unsigned(value);
        (address < self.machine.program.code.end).then_some(address as u32)
    }

    fn load(&mut self, operand: Operand, at: CodeAddress, next: CodeAddress) {
        let Some(address) = self.fixed(operand) else { return };
        let is_called =
            self.machine.fetch(next.into()).is_some_and(|next| next.opcode == Opcode::Call);
        if operand.indirect {
            self.found.named.insert(address as usize);
            self.found.copied.extend((!is_called).then_some(address as usize));
            self.loaded = Some(Expr::Fixed(address));
        } else {
            self.loaded = Some(Expr::Const(address.into()));
            if !is_called && self.loads_address(at.into(), next.into()) {
                self.found.pointers.push((address, Some(at)));
            }
        }
    }

    /// Whether the direct load from `at` to `next` is of an address rather than a number.
    fn loads_address(&self, at: u64, next: u64) -> bool {
        let program = &self.machine.program;
        let last = program.image.code[(next - 1 - program.code.start) as usize];
        self.machine.fetch(at).is_some_and(|it: Instruction| it.base != Base::Absolute)
            || last.relocation != Relocation::Absolute
            // A word that the loader patches is 0 in the image.
            || (next - at == 2 && last.value == 0)
    }
}
