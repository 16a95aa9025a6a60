//! Enters compiled code, and brings the machine up to date when it comes back.

use super::{
    Backend, Jit,
    compiler::Unit,
    facts::FIRST_ARGUMENT,
    guard,
    native::{self, RETURNED, TRAPPED},
    plan::Scope,
    site::Event,
};
use crate::{
    dispatch::Arrival,
    fault::{Cause, Stop},
    interp::word::Word,
    machine::{LINK_WORDS, Machine, Registers},
    memory::cell_bytes,
};
use bcpl_word::WordSize;
use std::ptr;

impl Jit<'_> {
    /// Runs `unit`, for which the stack must have room at P, and any units that it resumes.
    #[inline(never)]
    pub(super) fn run<W: Word>(
        &mut self,
        machine: &mut Machine,
        mut unit: Unit,
    ) -> Result<Arrival, Stop> {
        let w = W::FIXED.unwrap_or(machine.word_size());
        loop {
            let arrival = self.run_unit(machine, w, unit)?;
            match (arrival == Arrival::Resumed).then(|| self.resume(machine, w)).flatten() {
                Some(next) => unit = next,
                None => return Ok(arrival),
            }
        }
    }

    /// The unit that follows the return just made, if one can run, with the result in its cell.
    #[inline(always)]
    fn resume(&mut self, machine: &mut Machine, w: WordSize) -> Option<Unit> {
        let Registers { c, p, s, t } = machine.registers;
        let slot = *self.slot(c);
        let number = self.slot(slot.resumes_at?.get().into()).unit?;
        let (unit, result) = (self.units[number.get() as usize - 1], s.wrapping_add(1));
        if result.wrapping_sub(p) != slot.callee_frame.into() || !machine.has_room(p, unit.cells) {
            return None;
        }
        machine.memory.write_as(w, result, t).ok().map(|()| unit)
    }

    #[inline(always)]
    fn run_unit(
        &mut self,
        machine: &mut Machine,
        w: WordSize,
        unit: Unit,
    ) -> Result<Arrival, Stop> {
        let p = machine.registers.p;
        let mut arguments = [0; _];
        if unit.scope == Scope::Procedure {
            for (cell, argument) in (p + u64::from(FIRST_ARGUMENT)..).zip(&mut arguments) {
                *argument = machine.memory.read_as(w, cell)?;
            }
        }

        let backend = self.backend_mut();
        backend.entry_frame = p;
        let (context, stack) = (backend.workspace.context(), backend.workspace.stack_top());
        let (watch, trail) = (&raw const backend.watch, backend.workspace.trail.start());
        let frame_limit = machine.stack.end.min(p + backend.window);
        // SAFETY: the context is made ready, and this JIT and the machine are lent to the code
        // through it until the call is over. The code is not running already, as it never calls
        // the dispatcher.
        let reply = unsafe {
            (*context).frame_limit = frame_limit;
            (*context).stack_end = machine.stack.end;
            (*context).trail_end = trail;
            (*context).machine = ptr::from_mut(machine).cast();
            (*context).jit = ptr::from_mut(self).cast();
            guard::watching(watch, || native::enter(unit.code, stack, p, arguments))
        };

        if reply.status == RETURNED {
            (machine.registers.p, machine.registers.t) = (p, w.wrap(reply.value));
            machine.leave(w, unit.returns)?;
            // The callers of a resumed procedure are resumed in their turn.
            return Ok(if unit.scope == Scope::Remainder {
                Arrival::Resumed
            } else {
                Arrival::Ordinary
            });
        }
        if reply.status == TRAPPED {
            self.backend_mut().interpret_trap(machine);
        }
        let (event, frame) = self.backend_mut().write_links(machine, w, p)?;
        machine.registers.p = frame;
        if let Event::Transfer(how, at) = *event {
            // SAFETY: compiled code is not running.
            let [coroutine, value] = unsafe { (*context).operands };
            machine.registers.c = at.into();
            return machine.transfer(w, how, coroutine, value).map(|()| Arrival::Resumed);
        }
        let event = *event;
        self.act_on(machine, event, frame)
    }

    #[inline]
    fn backend_mut(&mut self) -> &mut Backend {
        self.backend.as_mut().expect("there is a unit, so there is a backend")
    }

    fn act_on(&mut self, machine: &mut Machine, event: Event, frame: u64) -> Result<Arrival, Stop> {
        // SAFETY: compiled code is not running.
        let context = unsafe { &mut *self.backend_mut().workspace.context() };
        let address = machine.word_size().unsigned(context.operands[0]);
        let (at, stop) = match event {
            Event::Entry(point, cells) if !machine.has_room(frame, cells.into()) => {
                (point.address, Cause::StackOverflow.into())
            }
            Event::Entry(point, _) | Event::Boundary(point) => {
                machine.continue_at(point, frame);
                return Ok(Arrival::Ordinary);
            }
            Event::NeedsStep(point) | Event::NewCallee { point, .. } => {
                if let Event::NewCallee { variable, unit, .. } = event {
                    self.knowledge.note_change(variable);
                    self.retire(machine, unit);
                }
                machine.continue_at(point, frame);
                return Ok(Arrival::NeedsStep);
            }
            Event::WildAddress(at) => (at, Cause::WildAddress(address).into()),
            Event::DivisionByZero(at) => (at, Cause::DivisionByZero.into()),
            Event::OverBudget(at) => (at, Cause::OverBudget.into()),
            Event::Stopped(at) => (at, context.stop.take().expect("a stop has a reason")),
            Event::Calling | Event::Transfer(..) => unreachable!("nothing is left to do for these"),
        };
        machine.registers.c = at.into();
        Err(stop)
    }
}

impl Backend {
    #[inline(always)]
    fn trail_length(&self) -> usize {
        // SAFETY: compiled code is not running, and left the end within the trail.
        unsafe {
            (*self.workspace.context()).trail_end.offset_from_unsigned(self.workspace.trail.start())
        }
    }

    /// Turns what the signal handler left into what an explicit check would have.
    #[cold]
    fn interpret_trap(&mut self, machine: &Machine) {
        let length = self.trail_length();
        // A stub's frame has no site, and has no frame of the machine's either.
        let site_at = |offset| self.compiler.sites_by_offset.get(offset).map(|site| site.0);
        let sites: Vec<u32> = self.workspace.trail[..length].iter().filter_map(site_at).collect();
        self.workspace.trail[..sites.len()].copy_from_slice(&sites);

        // SAFETY: compiled code is not running.
        let context = unsafe { &mut *self.workspace.context() };
        context.trail_end = self.workspace.trail.start().wrapping_add(sites.len());
        let bytes = context.operands[0] - machine.memory.start().addr() as i64;
        context.operands[0] = bytes.div_euclid(cell_bytes(machine.word_size()) as i64);
    }

    /// Links the frames of the trail, from the one at `frame` inwards. Gives what happened in the
    /// innermost, and its P.
    #[inline(always)]
    fn write_links(
        &self,
        machine: &mut Machine,
        w: WordSize,
        mut frame: u64,
    ) -> Result<(&Event, u64), Cause> {
        let mut event = &Event::Calling;
        for &site in self.workspace.trail[..self.trail_length()].iter().rev() {
            let site = &self.compiler.sites[site as usize];
            for link in &site.links {
                let callee = frame + u64::from(link.frame);
                let links = machine.memory.record::<LINK_WORDS>(w, callee)?;
                links.set(0, frame as i64);
                links.set(1, link.return_address.into());
                frame = callee;
            }
            event = &site.event;
        }
        Ok((event, frame))
    }
}
