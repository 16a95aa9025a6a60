//! Moves what loops [hold](Held) between memory and registers, on the way from one block to another.

use super::{Emitter, Name};
use crate::engine::jit::{native::Context, plan::Held};
use std::{mem::offset_of, rc::Rc};

impl Emitter<'_, '_, '_> {
    /// Whether the registers and memory are as a block that holds `wanted` expects.
    pub(super) fn holds(&self, wanted: &[Held]) -> bool {
        let is_fetched = |it: &Held| matches!(it, Held::Unstored(_)) || self.held.contains(it);
        let is_stored = |it: &Held| !matches!(it, Held::Unstored(_)) || wanted.contains(it);
        wanted.iter().all(is_fetched) && self.held.iter().all(is_stored)
    }

    /// Brings memory up to date, but for the variables that `wanted` leaves unstored.
    pub(super) fn store_held(&mut self, wanted: &[Held]) {
        for held in self.held.clone().iter().filter(|held| !wanted.contains(held)) {
            if let Held::Unstored(address) = *held {
                let value = self.fixed(address);
                self.store_fixed(address, value);
            }
        }
    }

    /// Stores and fetches whatever it takes for [`Emitter::holds`] to be true.
    pub(super) fn hold(&mut self, wanted: &Rc<[Held]>) {
        self.store_held(wanted);
        let had = self.held.clone();
        for &held in wanted.iter().filter(|held| !had.contains(held)) {
            let value = match held {
                Held::Fixed(address) => self.fixed(address),
                Held::Unstored(_) => continue,
                Held::MemoryStart => {
                    let start = self.load_context(offset_of!(Context, memory_start));
                    self.b.def_var(self.held_memory_start, start);
                    self.held = had.iter().copied().chain([held]).collect();
                    continue;
                }
            };
            self.set_register(Name::Held(held), value);
        }
        self.held = wanted.clone();
    }
}
