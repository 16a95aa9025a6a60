//! Checks on reading and writing memory.
//!
//! A pointer must lie in its own region. An address that has lost its region, as by a shift, need
//! only lie in something that the program may use.

use super::{
    Sanitizer,
    arithmetic::Operand,
    mistake::{Access, Action, Checked, Flaw, Mistake, Purpose},
    regions::{Kind, Region, RegionId},
    shadow::{Note, Shadow},
};
use crate::{engine::Machine, machine::LINK_WORDS};

/// A word that is reached through a pointer.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) address: u64,
    pub(super) pointer: Note,
}

impl Target {
    #[inline]
    pub(super) fn of(machine: &Machine, pointer: Operand) -> Checked<Target> {
        require_set(pointer.shadow, Purpose::Address)?;
        let address = machine.word_size().unsigned(pointer.value);
        Ok(Target { address, pointer: pointer.shadow.note })
    }

    pub(super) fn plus(self, machine: &Machine, offset: u64) -> Target {
        Target { address: self.address.wrapping_add(offset) & machine.word_size().mask(), ..self }
    }
}

#[inline]
pub(super) fn require_set(shadow: Shadow, purpose: Purpose) -> Checked {
    if shadow.is_set() { Ok(()) } else { Err(Mistake::Unset(purpose, shadow.note).into()) }
}

impl Sanitizer<'_> {
    /// `operands` is how many cells at the top of the stack belong to the instruction.
    #[inline]
    pub(super) fn check(
        &self,
        machine: &Machine,
        action: Action,
        Target { address, pointer }: Target,
        operands: u64,
    ) -> Checked {
        let top = machine.registers.s.wrapping_sub(operands);
        let flaw = match pointer {
            Note::Pointer(id) => match self.regions.live(id) {
                Some(frame) if frame.kind == Kind::Frame => {
                    self.flaw_in_frame(machine, (id, frame), address, top)
                }
                Some(region) if region.words.contains(&address) => return Ok(()),
                Some(_) => Some(Flaw::Outside(id)),
                None => Some(Flaw::Dead(id)),
            },
            _ => self.flaw_of_address(machine, action, Target { address, pointer }, top),
        };
        flaw.map_or(Ok(()), |flaw| Err(Mistake::Access(Access { action, address }, flaw).into()))
    }

    fn flaw_in_frame(
        &self,
        machine: &Machine,
        (id, frame): (RegionId, &Region),
        address: u64,
        top: u64,
    ) -> Option<Flaw> {
        let p = frame.words.start - LINK_WORDS;
        let (end, site) = match p == machine.registers.p {
            true => (top.wrapping_add(1), machine.registers.c),
            false => (frame.words.end, frame.call_site.into()),
        };
        let is_named = || {
            let at = machine.program.relative(site);
            at.is_some_and(|at| self.image.names.cell_name(at, address - p).is_some())
        };
        if frame.undeclared.contains(&address) && !is_named() {
            Some(Flaw::Undeclared(id))
        } else if (p..frame.words.start).contains(&address) {
            Some(Flaw::Link)
        } else {
            (!(frame.words.start..end).contains(&address)).then_some(Flaw::Outside(id))
        }
    }

    fn flaw_of_address(
        &self,
        machine: &Machine,
        action: Action,
        Target { address, pointer }: Target,
        top: u64,
    ) -> Option<Flaw> {
        let program = &machine.program;
        let is_dead_stack = machine.stack.contains(&address) && address > top;
        if address < program.globals.start {
            Some(Flaw::Nil)
        } else if address >= machine.memory.words() {
            // The machine has its own fault for this.
            None
        } else if action != Action::Read && program.is_code(address) {
            Some(Flaw::Instruction)
        } else if address >= self.main_stack.end {
            // Memory is flat, so a program may pick spare words by number.
            (pointer != Note::Number && self.heap_block(address).is_none()).then_some(Flaw::Stray)
        } else if pointer == Note::Number || is_dead_stack {
            Some(Flaw::Stray)
        } else {
            matches!(self.shadows.get(address).note, Note::Link { .. }).then_some(Flaw::Link)
        }
    }

    pub(super) fn heap_block(&self, address: u64) -> Option<RegionId> {
        let (_, &id) = self.heap.range(..=address).next_back()?;
        self.regions[id].words.contains(&address).then_some(id)
    }

    /// The shadow of a word that has been checked.
    #[inline]
    pub(super) fn shadow_at(&self, machine: &Machine, target: Target) -> Shadow {
        let shadow = self.shadows.get(target.address);
        if shadow.is_blank() { self.explain(machine, target) } else { shadow }
    }

    /// The shadow of a cell of the running frame.
    #[inline]
    pub(super) fn cell_shadow(&self, machine: &Machine, address: u64) -> Shadow {
        let shadow = self.shadows.get(address);
        if !shadow.is_blank() {
            return shadow;
        }
        unset_cell(machine, machine.registers.p, machine.registers.c as u32, address)
    }

    /// Says what a blank word is, while that can still be told.
    #[cold]
    fn explain(&self, machine: &Machine, Target { address, pointer }: Target) -> Shadow {
        let program = &machine.program;
        let region = match pointer {
            Note::Pointer(id) => Some(id),
            _ => self.heap_block(address),
        };
        let note = match region.map(|id| &self.regions[id]) {
            _ if program.globals.contains(&address) => {
                Note::UnsetGlobal((address - program.globals.start) as u32)
            }
            Some(frame) if frame.kind == Kind::Frame => {
                let p = frame.words.start - LINK_WORDS;
                let is_running = p == machine.registers.p;
                let site = if is_running { machine.registers.c as u32 } else { frame.call_site };
                return unset_cell(machine, p, site, address);
            }
            Some(&Region { kind, site, ref words, .. }) => {
                Note::UnsetElement { kind, site, index: address.wrapping_sub(words.start) as u32 }
            }
            None => Note::UnsetWord,
        };
        Shadow::unset(machine.word_size(), note)
    }
}

#[cold]
fn unset_cell(machine: &Machine, p: u64, site: u32, address: u64) -> Shadow {
    let w = machine.word_size();
    let link = w.unsigned(machine.memory.read(p as i64 + 1).unwrap_or(0)) as u32;
    Shadow::unset(w, Note::UnsetCell { site, cell: address.wrapping_sub(p) as u32, link })
}
