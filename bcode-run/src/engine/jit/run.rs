//! Enters compiled code, and brings the machine up to date when it comes back.

use super::{
    Backend, Jit,
    compiler::Unit,
    facts::{FIRST_ARGUMENT, REGISTER_ARGUMENTS},
    guard,
    native::{
        self, Context, RESUMED_BY_FNRN, RESUMED_BY_RTRN, RETURNED, Resumption, TRAPPED, UNWINDING,
    },
    plan::Scope,
    site::Event,
};
use crate::{
    engine::{Machine, analysis::ir::Body, handover::Arrival, interp::word::Word},
    machine::{
        Registers, Return,
        fault::{Cause, Stop},
        memory::cell_bytes,
    },
};
use bcpl_word::WordSize;
use std::ptr;

impl Jit<'_> {
    /// Runs `unit`, for which the stack must have room at P, and any units that it resumes.
    #[inline(never)]
    pub(super) fn run<W: Word>(
        &mut self,
        machine: &mut Machine,
        unit: Unit,
        mut code: *const u8,
    ) -> Result<Arrival, Stop> {
        let w = W::FIXED.unwrap_or(machine.word_size());
        let mut arguments = [0; REGISTER_ARGUMENTS as usize];
        if unit.scope == Scope::Procedure {
            let first = machine.registers.p + u64::from(FIRST_ARGUMENT);
            let cells = machine.memory.record::<{ REGISTER_ARGUMENTS as u64 }>(w, first)?;
            arguments = std::array::from_fn(|index| cells.get(index as u64));
        }

        loop {
            let value = self.enter(machine, code, arguments);
            // SAFETY: compiled code is not running.
            let &Context { t, left_by_rtrn, status, .. } =
                unsafe { &*self.backend_mut().workspace.context() };
            let has_returned = !matches!(status, UNWINDING | TRAPPED);
            machine.registers.t = if has_returned { w.wrap(value) } else { t };
            match status {
                RETURNED => {
                    let how = if left_by_rtrn == machine.registers.p {
                        Return::Rtrn
                    } else {
                        unit.returns
                    };
                    return machine.leave(w, how).map(|()| Arrival::Ordinary);
                }
                RESUMED_BY_FNRN => machine.leave(w, Return::Fnrn)?,
                RESUMED_BY_RTRN => machine.leave(w, Return::Rtrn)?,
                _ => {
                    let backend = self.backend_mut();
                    if status == TRAPPED {
                        backend.interpret_trap(machine);
                    }
                    let event = backend.write_links(machine, w)?;
                    let &Event::Transfer(how, at) = event else {
                        let event = *event;
                        return self.act_on(machine, event);
                    };
                    // SAFETY: compiled code is not running.
                    let [coroutine, value] = unsafe { (*backend.workspace.context()).operands };
                    machine.registers.c = at.into();
                    machine.transfer(w, how, coroutine, value)?;
                }
            }
            match self.resume(machine, w) {
                Some(next) => code = next,
                None => return Ok(Arrival::Resumed),
            }
        }
    }

    /// Calls `code` with the frame at P. Afterwards P is the outermost frame of whatever unit ran
    /// last, and the current coroutine is that unit's.
    #[inline(always)]
    fn enter(&mut self, machine: &mut Machine, code: *const u8, arguments: [i64; 5]) -> i64 {
        let backend = self.backend_mut();
        let (context, stack) = (backend.workspace.context(), backend.workspace.stack());
        let (watch, trail) = (&raw const backend.watch, backend.workspace.trail.start());
        // SAFETY: the context is made ready, and this JIT and the machine are lent to the code
        // through it until the call is over. The code is not running already, as it never calls
        // the dispatcher.
        let (reply, context) = unsafe {
            let ready = &mut *context;
            (ready.next, ready.frame, ready.trail_end) = (code, machine.registers.p, trail);
            (ready.t, ready.left_by_rtrn) = (machine.registers.t, 0);
            (ready.trail_start, ready.wanted_level) = (trail, 0);
            ready.root_coroutine = machine.coroutines.root();
            ready.stack_end = machine.stack.end;
            ready.frame_limit = ready.stack_end.min(ready.frame + ready.window);
            ready.coroutine = machine.coroutines.current();
            ready.machine = ptr::from_mut(machine).cast();
            ready.jit = ptr::from_mut(self).cast();
            (guard::watching(watch, || native::enter(context, stack, arguments)), &*context)
        };
        machine.registers.p = context.frame;
        if (context.coroutine, context.stack_end)
            != (machine.coroutines.current(), machine.stack.end)
        {
            machine.stack = machine.coroutines.changed_to(context.coroutine, context.stack_end);
        }
        reply
    }

    /// The code that follows the return just made, if some can run, with the result in its cell.
    #[inline(always)]
    fn resume(&mut self, machine: &mut Machine, w: WordSize) -> Option<*const u8> {
        let Registers { c, p, s, t } = machine.registers;
        let index = (c - self.code_start) as usize;
        let Resumption { code, cells, callee_frame } =
            self.backend_mut().workspace.resumable[index];
        let result = s.wrapping_add(1);
        if code.is_null()
            || result.wrapping_sub(p) != callee_frame.into()
            || !machine.has_room(p, cells.into())
        {
            return None;
        }
        machine.memory.write_as(w, result, t).ok().map(|()| code)
    }

    #[inline]
    pub(super) fn backend_mut(&mut self) -> &mut Backend {
        self.backend.as_mut().expect("there is a unit, so there is a backend")
    }

    /// Answers the stub, which was called with its frame at `frame` by the call before `from`.
    pub(super) fn called_from_compiled_code(
        &mut self,
        machine: &mut Machine,
        from: usize,
        frame: u64,
    ) -> Option<*const u8> {
        let arena = &self.backend_mut().compiler.arena;
        let procedure = arena.callee_before(from).expect("only a direct call reaches the stub");
        if let Some(code) = self.code_for_call(machine, procedure) {
            return Some(code);
        }
        let facts = self.knowledge.facts(machine, procedure).expect("a direct callee has facts");
        let backend = self.backend_mut();
        let site = backend.compiler.records.entry_site(facts.body.block(Body::ENTRY).start());
        // SAFETY: compiled code is waiting for this answer, and the trail has room for its frames.
        let context = unsafe {
            let context = &mut *backend.workspace.context();
            context.trail_end.write(site.0);
            context.trail_end = context.trail_end.add(1);
            context
        };
        context.status = UNWINDING;
        // The caller's frame covers the link words, and the stack's slack the arguments after them.
        let cells = frame + u64::from(FIRST_ARGUMENT)..;
        for (cell, &argument) in cells.zip(&context.arguments[..facts.arity as usize]) {
            let _ = machine.memory.write(cell as i64, argument);
        }
        None
    }

    fn act_on(&mut self, machine: &mut Machine, event: Event) -> Result<Arrival, Stop> {
        // SAFETY: compiled code is not running.
        let context = unsafe { &mut *self.backend_mut().workspace.context() };
        let frame = machine.registers.p;
        let address = machine.word_size().unsigned(context.operands[0]);
        let (at, stop) = match event {
            Event::Entry(point) | Event::Boundary(point) => {
                machine.continue_at(point, frame);
                return Ok(Arrival::Ordinary);
            }
            Event::Unexplored { point, is_switch, unit } => {
                self.note_unexplored(machine, unit);
                machine.continue_at(point, frame);
                return Ok(if is_switch { Arrival::NeedsStep } else { Arrival::Ordinary });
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
        // The stub's frame has no site, and has no frame of the machine's either.
        let site_at = |offset| self.compiler.sites_by_offset.get(offset).map(|site| site.0);
        let sites: Vec<u32> = self.workspace.trail[..length].iter().filter_map(site_at).collect();
        self.workspace.trail[..sites.len()].copy_from_slice(&sites);

        // SAFETY: compiled code is not running.
        let context = unsafe { &mut *self.workspace.context() };
        context.trail_end = self.workspace.trail.start().wrapping_add(sites.len());
        let bytes = context.operands[0] - machine.memory.start().addr() as i64;
        context.operands[0] = bytes.div_euclid(cell_bytes(machine.word_size()) as i64);
    }

    /// Links the frames of the trail, from the one at P inwards, leaving P at the innermost. Gives
    /// what happened there.
    #[inline(always)]
    fn write_links(&self, machine: &mut Machine, w: WordSize) -> Result<&Event, Cause> {
        let mut event = &Event::Calling;
        for &site in self.workspace.trail[..self.trail_length()].iter().rev() {
            let site = &self.compiler.records.sites[site as usize];
            machine.registers.p = machine.link(w, machine.registers.p, &site.links)?;
            event = &site.event;
        }
        Ok(event)
    }
}
