//! Passes a running program between the engines.
//!
//! No engine calls another. Each runs until it cannot go on, leaves the machine's registers and
//! memory as `step` would have them, and comes back here to have the best engine chosen for the
//! new C.

use crate::{
    engine::{
        Engine, Machine, Runner,
        analysis::{
            Bodies,
            ir::{BlockId, Body, Cell, Exit},
        },
        coverage::Coverage,
        handover::{Arrival, Place},
        interp::{
            Entry, Interpreter,
            word::{AnyBits, Bits16, Bits32, Bits64, Word},
        },
        jit::{Jit, Policy},
        step::Flow,
    },
    machine::fault::{Cause, Stop},
};
use bcpl_system::memory::Table;
use std::{io, num::NonZeroU32, rc::Rc};

/// Under a budget, the interpreter reports after this many entries or iterations.
const BUDGET_INTERVAL: i32 = 64;

/// An address at which the fast engines can take over.
struct Spot<W: Word> {
    place: Place,
    depth: Option<Cell>,
    /// The address is that of a PUSHT, and the block starts after it.
    pushes_result: bool,
    entry: Entry<W>,
}

struct Dispatcher<'a, W: Word> {
    bodies: &'a Bodies,
    interpreter: Interpreter<W>,
    jit: Option<Jit<'a>>,
    /// For each word of code, its position in `spots`, counted from 1.
    spot_numbers: Table<Option<NonZeroU32>>,
    spots: Vec<Spot<W>>,
    is_translated: Vec<bool>,
    /// Roughly how many more calls and iterations may run.
    budget: Option<i64>,
}

/// The runner for an engine other than `step`.
pub(crate) fn runner<'a>(
    machine: &Machine,
    bodies: &'a Bodies,
    engine: Engine,
    budget: Option<i64>,
) -> io::Result<Box<dyn Runner + 'a>> {
    let policy = match engine {
        Engine::Auto => Some(Policy::WhenHot),
        Engine::Jit => Some(Policy::AtOnce),
        Engine::Interp | Engine::Step => None,
    };
    let coverage = Rc::new(Coverage::new(machine)?);
    let jit = policy.and_then(|policy| Jit::new(machine, bodies, coverage.clone(), policy, budget));
    let coverage = (engine == Engine::Auto && jit.is_some()).then_some(coverage);
    Ok(match machine.word_size().bits() {
        16 => Box::new(Dispatcher::<Bits16>::new(machine, bodies, jit, coverage, budget)?),
        32 => Box::new(Dispatcher::<Bits32>::new(machine, bodies, jit, coverage, budget)?),
        64 => Box::new(Dispatcher::<Bits64>::new(machine, bodies, jit, coverage, budget)?),
        _ => Box::new(Dispatcher::<AnyBits>::new(machine, bodies, jit, coverage, budget)?),
    })
}

impl<W: Word> Runner for Dispatcher<'_, W> {
    fn run(&mut self, machine: &mut Machine) -> Stop {
        let mut arrival = Arrival::Ordinary;
        loop {
            match self.advance(machine, arrival) {
                Ok(next) => arrival = next,
                Err(stop) => return stop,
            }
        }
    }
}

impl<'a, W: Word> Dispatcher<'a, W> {
    fn new(
        machine: &Machine,
        bodies: &'a Bodies,
        jit: Option<Jit<'a>>,
        coverage: Option<Rc<Coverage>>,
        budget: Option<i64>,
    ) -> io::Result<Self> {
        let image = machine.program.image;
        Ok(Dispatcher {
            bodies,
            interpreter: Interpreter::new(machine, coverage, jit.is_some() || budget.is_some())?,
            jit,
            // SAFETY: zero is `None`.
            spot_numbers: unsafe { Table::zeroed(image.code.len())? },
            spots: Vec::new(),
            is_translated: vec![false; image.procedures.len()],
            budget,
        })
    }

    /// Runs one engine for as long as it can go on.
    #[inline]
    fn advance(&mut self, machine: &mut Machine, arrival: Arrival) -> Result<Arrival, Stop> {
        if let Some(budget) = &mut self.budget {
            *budget -= if arrival == Arrival::Hot { BUDGET_INTERVAL.into() } else { 1 };
            if *budget < 0 {
                return Err(Cause::OverBudget.into());
            }
        }
        let needs_step = arrival == Arrival::NeedsStep || machine.count.nesting > 0;
        let Some((place, entry)) = (!needs_step).then(|| self.enter_spot(machine)).flatten() else {
            return step_to_transfer(machine);
        };

        if let Some(jit) = &mut self.jit
            && let Some(next) = jit.try_run::<W>(machine, place, arrival)?
        {
            return Ok(next);
        }
        if arrival == Arrival::Hot {
            let countdown = self.jit.as_mut().and_then(|jit| jit.next_countdown(machine));
            let countdown = countdown.or(self.budget.map(|_| BUDGET_INTERVAL));
            self.interpreter.set_countdown(entry, countdown.unwrap_or(i32::MAX));
        }
        self.interpreter.run(machine, entry)
    }

    /// Brings the machine to the start of the block that C leads to, if there is one.
    #[inline]
    fn enter_spot(&mut self, machine: &mut Machine) -> Option<(Place, Entry<W>)> {
        let index = machine.program.relative(machine.registers.c)?.0 as usize;
        if self.spot_numbers[index].is_none() {
            self.translate(machine);
        }
        let spot = &self.spots[self.spot_numbers[index]?.get() as usize - 1];
        let registers = &mut machine.registers;
        let top = registers.s.wrapping_add(spot.pushes_result.into());
        if spot.depth.is_some_and(|depth| top.wrapping_sub(registers.p) != u64::from(depth) - 1) {
            return None;
        }
        if spot.pushes_result {
            let w = W::FIXED.unwrap_or(machine.memory.word_size());
            machine.memory.write_as(w, top, registers.t).ok()?;
            (registers.c, registers.s) = (spot.entry.address().into(), top);
        }
        Some((spot.place, spot.entry))
    }

    /// Translates the procedure around C, if that has not been tried.
    #[cold]
    fn translate(&mut self, machine: &Machine) -> Option<()> {
        let procedure = machine.program.procedure_around(machine.registers.c)?;
        if std::mem::replace(&mut self.is_translated[procedure.0], true) {
            return None;
        }
        let body = self.bodies.get(machine, procedure)?;
        let countdown = self.jit.as_mut().map(|jit| jit.first_countdown(body));
        let countdown = countdown.or(self.budget.map(|_| BUDGET_INTERVAL));
        let entries = self.interpreter.add(machine, self.bodies, procedure, countdown)?;
        for (address, block, pushes_result) in entrances(body) {
            let (depth, entry) = (body.block(block).depth, entries[block.index()]);
            let place = Place { procedure, block };
            self.spots.push(Spot { place, depth, pushes_result, entry });
            let index = u64::from(address) - machine.program.code.start;
            self.spot_numbers[index as usize] = NonZeroU32::new(self.spots.len() as u32);
        }
        Some(())
    }
}

/// Each address that leads to a block, and whether a PUSHT comes between.
fn entrances(body: &Body) -> impl Iterator<Item = (u32, BlockId, bool)> {
    let returns = body.blocks.iter().filter_map(|block| match &block.exit {
        Exit::Call(call) if call.has_result => Some((call.return_address, call.next, true)),
        _ => None,
    });
    body.block_ids().map(|id| (body.block(id).address, id, false)).chain(returns)
}

/// Steps until control goes somewhere that a fast engine may know.
fn step_to_transfer(machine: &mut Machine) -> Result<Arrival, Stop> {
    loop {
        match machine.step()? {
            Flow::Next => {}
            Flow::Leap => return Ok(Arrival::Resumed),
            Flow::Call => return Ok(Arrival::Called),
            Flow::Jump | Flow::Return => return Ok(Arrival::Ordinary),
        }
    }
}
