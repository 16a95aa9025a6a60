//! Decides when a place is compiled, by counting how often control arrives there.
//!
//! Everything here follows from the program's own execution, so that every run is the same.

use super::{
    Jit, Policy, Slot,
    heat::{self, HOT},
    plan::{self, Scope},
    queue::Ticks,
};
use crate::{
    engine::{
        Machine,
        analysis::ir::Body,
        handover::{Arrival, Place},
    },
    machine::program::ProcedureId,
};

/// How many entries or iterations the interpreter runs before the JIT first looks at them.
const FIRST_COUNTDOWN: u32 = 100;
/// How many interpreted entries cost as much as one for which compiled code has to unwind.
const UNWINDING_COST: u32 = 10;
/// How many entries or iterations the interpreter runs between looks for code that is on its way.
const WAITING_COUNTDOWN: i32 = 200;
/// What it costs to arrive at code that is not compiled yet by way of the dispatcher.
pub(super) const ARRIVAL_TICKS: Ticks = 40;
pub(super) const UNWINDING_TICKS: Ticks = 120;
/// A unit of more statements than this takes long to compile.
const LARGE_UNIT: usize = 300;
/// What a procedure must run, for each instruction compiled for it so far, to get another large unit.
const STATEMENTS_PER_INSTRUCTION: usize = 200;
/// How many entries or iterations the interpreter runs in place of a unit that has just had to unwind
/// for a callee whose code will not come soon.
const REST: i32 = 50;

impl Jit<'_> {
    /// How often the interpreter should run a procedure's entry and loops before it reports them.
    pub(crate) fn first_countdown(&mut self, body: &Body) -> i32 {
        let slot = *self.slot(body.block(Body::ENTRY).address.into());
        match slot {
            Slot::Compiled(_) => 0,
            _ if self.policy == Policy::AtOnce => 0,
            _ => FIRST_COUNTDOWN as i32,
        }
    }

    /// How often the interpreter should run the hot block at C before it asks again, if ever.
    pub(crate) fn next_countdown(&mut self, machine: &Machine) -> Option<i32> {
        match self.slot(machine.registers.c) {
            Slot::Compiled(_) => {
                Some(self.resting.take_if(|unit| *unit == machine.registers.c).map_or(1, |_| REST))
            }
            Slot::Owing(_) | Slot::Compiling(_) => Some(WAITING_COUNTDOWN),
            Slot::Warming(_) => Some(self.turns_to_go),
            Slot::Failed => None,
        }
    }

    pub(super) fn consider(&mut self, machine: &Machine, place: Place, arrival: Arrival) {
        let address = machine.registers.c;
        if arrival == Arrival::Called
            && place.block == Body::ENTRY
            && self.policy == Policy::WhenHot
        {
            return self.note_unwinding_call(machine, place, address);
        }
        let turns = if arrival == Arrival::Hot { WAITING_COUNTDOWN as u32 } else { 1 };
        let ticks = match *self.slot(address) {
            Slot::Compiling(statements) => Ticks::from(statements) * Ticks::from(turns),
            Slot::Owing(_) => Ticks::from(turns) * ARRIVAL_TICKS / 4,
            _ => 0,
        };
        self.collect(machine, ticks + ARRIVAL_TICKS);
        let (is_due, part) = match arrival {
            Arrival::Hot => (self.is_hot(machine, place), Scope::Loop),
            Arrival::Resumed => {
                (self.warm(machine, place, address, 1, Scope::Remainder), Scope::Remainder)
            }
            _ => return,
        };
        if is_due {
            let scope = if place.block == Body::ENTRY { Scope::Procedure } else { part };
            self.request(machine, place, address, scope, turns);
        }
    }

    /// Whether a place that the interpreter reports has run enough. It has by its second report.
    fn is_hot(&mut self, machine: &Machine, place: Place) -> bool {
        if self.policy == Policy::AtOnce || self.knowledge.turn(place).is_some() {
            return true;
        }
        let Some(body) = self.knowledge.body(machine, place.procedure) else { return true };
        let turn = heat::turn(body, place.block);
        self.knowledge.note_turn(place, turn);
        self.turns_to_go = heat::threshold(body, turn).saturating_sub(FIRST_COUNTDOWN) as i32;
        self.turns_to_go == 0
    }

    /// Adds to the heat of `place`, which is at `address`, and says whether it is now hot.
    fn warm(
        &mut self,
        machine: &Machine,
        place: Place,
        address: u64,
        more: u32,
        scope: Scope,
    ) -> bool {
        let heat = match self.slot(address) {
            Slot::Warming(heat) => heat,
            slot => return matches!(slot, Slot::Owing(_)),
        };
        *heat = heat.saturating_add(more);
        let heat = *heat;
        let is_enough = |body: &Body| match scope {
            // A remainder ends at the next change of coroutine, however long the procedure is.
            Scope::Remainder => heat >= HOT + body.blocks.len() as u32,
            _ => heat >= heat::threshold(body, 0),
        };
        self.policy == Policy::AtOnce
            || heat >= HOT
                && self
                    .knowledge
                    .facts(machine, place.procedure)
                    .is_none_or(|it| is_enough(it.body))
    }

    /// Counts a call for which a faster engine had to give way.
    fn note_unwinding_call(&mut self, machine: &Machine, entry: Place, address: u64) {
        self.collect(machine, UNWINDING_TICKS);
        if self.warm(machine, entry, address, UNWINDING_COST, Scope::Procedure) {
            self.request(machine, entry, address, Scope::Procedure, UNWINDING_COST);
        }
    }

    /// The code for a call that has reached the stub, if there is any by now.
    pub(super) fn code_for_call(
        &mut self,
        machine: &Machine,
        procedure: ProcedureId,
    ) -> Option<*const u8> {
        let address = machine.program.entry_point(procedure);
        self.note_unwinding_call(machine, Place { procedure, block: Body::ENTRY }, address);
        let code = self.unit_at(address).map(|unit| unit.1);
        self.met_slow_callee =
            code.is_none() && self.knowledge.facts(machine, procedure)?.size > LARGE_UNIT;
        code
    }

    /// Whether a hot place, which has now been reached `turns` more times, has earned its unit. Every
    /// label of a threaded interpreter is hot, and a unit for any one of them serves for all.
    pub(super) fn has_earned(
        &mut self,
        machine: &Machine,
        place: Place,
        address: u64,
        scope: Scope,
        turns: u32,
    ) -> bool {
        let effort = self.knowledge.effort(place.procedure);
        let slot = *self.slot(address);
        let debt = match slot {
            Slot::Owing(debt) => debt.saturating_sub(turns),
            Slot::Warming(_)
                if self.policy == Policy::WhenHot && self.repeats_work(machine, place, scope) =>
            {
                let turn = self.knowledge.turn(place).unwrap_or(1).clamp(10, 30) as usize;
                (effort * STATEMENTS_PER_INSTRUCTION / turn).min(1 << 30) as u32
            }
            Slot::Warming(_) => 0,
            _ => return false,
        };
        *self.slot(address) = Slot::Owing(debt);
        debt == 0
    }

    /// Whether the unit would be a costly one, and much like one that the procedure has had.
    fn repeats_work(&mut self, machine: &Machine, place: Place, scope: Scope) -> bool {
        let effort = self.knowledge.effort(place.procedure);
        let body = self.knowledge.body(machine, place.procedure);
        let is_large = |size| size > LARGE_UNIT;
        effort > 0 && body.is_some_and(|body| heat::is_threaded(body, place.block))
            || effort > 10 * LARGE_UNIT
                && plan::size(machine, &mut self.knowledge, place, scope).is_some_and(is_large)
    }
}
