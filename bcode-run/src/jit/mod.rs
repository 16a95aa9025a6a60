//! The JIT: compiles procedures and loops to machine code with Cranelift.
//!
//! Compiled code calls only compiled code and the host's services. For anything else (a callee that
//! is not compiled, a change of coroutine, a `longjump`, a fault) it unwinds, putting its frames
//! back in memory as `step` would have them, and the dispatcher takes over. So the native stack is
//! empty whenever another engine runs, and coroutines need no native stacks of their own.
//!
//! This file decides what to compile and when; [`run`] enters the code and deals with its return.

mod arena;
mod compiler;
mod emit;
mod facts;
mod guard;
mod knowledge;
mod native;
mod plan;
mod run;
mod site;
mod target;
mod workspace;

use crate::{
    analysis::{
        Bodies,
        ir::{Body, CodeAddress},
    },
    dispatch::{Arrival, Place},
    fault::Stop,
    interp::word::Word,
    machine::Machine,
    mapping::Table,
    program::ProcedureId,
};
use compiler::{Compiler, Unit};
use guard::Watch;
use knowledge::Knowledge;
use native::Resumption;
use plan::Scope;
use std::num::NonZeroU32;
use target::Target;
use workspace::Workspace;

/// Code is compiled once interpreting it has cost about what compiling it will: after this many
/// entries or iterations, and some more for each statement.
const HOT: usize = 1500;
const HOT_PER_STATEMENT: usize = 30;
/// How many interpreted entries cost as much as one for which compiled code has to unwind.
const UNWINDING_COST: u32 = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Policy {
    WhenHot,
    AtOnce,
}

/// What the JIT knows of one address of the program vector. All zeros means nothing yet.
#[derive(Clone, Copy)]
struct Slot {
    /// The position in `units`, counted from 1, of the unit that starts here.
    unit: Option<NonZeroU32>,
    /// How often control has arrived here other than through the interpreter's counters.
    heat: u32,
    has_failed: bool,
}

/// The parts that are made when something is first compiled.
struct Backend {
    compiler: Compiler,
    workspace: Workspace,
    watch: Watch,
}

pub(crate) struct Jit<'a> {
    policy: Policy,
    budget: Option<i64>,
    knowledge: Knowledge<'a>,
    slots: Table<Slot>,
    code_start: u64,
    units: Vec<Unit>,
    backend: Option<Box<Backend>>,
}

impl<'a> Jit<'a> {
    pub(crate) fn new(
        machine: &Machine,
        bodies: &'a Bodies,
        policy: Policy,
        budget: Option<i64>,
    ) -> Option<Self> {
        Some(Jit {
            policy,
            budget,
            knowledge: Knowledge::new(machine, bodies, policy == Policy::AtOnce),
            // SAFETY: see `Slot`.
            slots: unsafe { Table::zeroed(machine.program.image.code.len()).ok()? },
            code_start: machine.program.code.start,
            units: Vec::new(),
            backend: None,
        })
    }

    /// How often the interpreter should run a procedure's entry and loops before it reports them.
    pub(crate) fn first_countdown(&mut self, procedure: ProcedureId, body: &Body) -> i32 {
        self.knowledge.note_run(procedure);
        let is_compiled = self.slot(body.block(Body::ENTRY).address.into()).unit.is_some();
        if is_compiled { 0 } else { self.threshold(body) as i32 }
    }

    fn threshold(&self, body: &Body) -> u32 {
        let statements: usize = body.blocks.iter().map(|block| block.statements.len() + 1).sum();
        match self.policy {
            Policy::WhenHot => (HOT + HOT_PER_STATEMENT * statements).min(1 << 20) as u32,
            Policy::AtOnce => 0,
        }
    }

    fn slot(&mut self, address: u64) -> &mut Slot {
        &mut self.slots[(address - self.code_start) as usize]
    }

    /// Whether there is compiled code at C, even if it cannot run just now.
    pub(crate) fn has_code(&mut self, machine: &Machine) -> bool {
        self.slot(machine.registers.c).unit.is_some()
    }

    /// Runs compiled code from C, which is the start of `place`, if there is any or should be.
    #[inline]
    pub(crate) fn try_run<W: Word>(
        &mut self,
        machine: &mut Machine,
        place: Place,
        arrival: Arrival,
    ) -> Option<Result<Arrival, Stop>> {
        let unit = match self.slot(machine.registers.c).unit {
            Some(number) => self.units[number.get() as usize - 1],
            None => self.compile_if_due(machine, place, arrival)?,
        };
        machine.has_room(machine.registers.p, unit.cells).then(|| self.run::<W>(machine, unit))
    }

    fn compile_if_due(
        &mut self,
        machine: &Machine,
        place: Place,
        arrival: Arrival,
    ) -> Option<Unit> {
        let scope = match arrival {
            _ if place.block == Body::ENTRY && self.policy == Policy::AtOnce => Scope::Procedure,
            Arrival::Hot if place.block == Body::ENTRY => Scope::Procedure,
            Arrival::Hot => Scope::Loop,
            Arrival::Resumed if self.warm(machine, place, machine.registers.c, 1) => {
                if place.block == Body::ENTRY { Scope::Procedure } else { Scope::Remainder }
            }
            _ => return None,
        };
        self.compile(machine, place, machine.registers.c, scope)
    }

    /// Adds to the heat of `place`, which is at `address`, and says whether it is now hot.
    fn warm(&mut self, machine: &Machine, place: Place, address: u64, heat: u32) -> bool {
        let slot = self.slot(address);
        slot.heat = slot.heat.saturating_add(heat);
        let heat = slot.heat;
        let may_be_hot = !slot.has_failed && (heat >= HOT as u32 || self.policy == Policy::AtOnce);
        may_be_hot
            && (self.knowledge.facts(machine, place.procedure))
                .is_some_and(|facts| heat >= self.threshold(facts.body))
    }

    /// Answers a stub.
    fn called_from_compiled_code(
        &mut self,
        machine: &Machine,
        procedure: ProcedureId,
    ) -> Option<*const u8> {
        let place = Place { procedure, block: Body::ENTRY };
        let address = machine.program.entry_point(procedure);
        if !self.warm(machine, place, address, UNWINDING_COST) {
            return None;
        }
        Some(self.compile(machine, place, address, Scope::Procedure)?.code)
    }

    #[cold]
    fn compile(
        &mut self,
        machine: &Machine,
        place: Place,
        address: u64,
        scope: Scope,
    ) -> Option<Unit> {
        if std::mem::replace(&mut self.slot(address).has_failed, true) {
            return None;
        }
        if self.backend.is_none() {
            self.backend = Backend::new(machine, self.budget).map(Box::new);
        }
        let backend = self.backend.as_mut()?;
        let unit = backend.compiler.compile(machine, &mut self.knowledge, place, scope)?;
        backend.narrow_window();
        self.units.push(unit);
        let number = NonZeroU32::new(self.units.len() as u32);
        *self.slot(address) = Slot { unit: number, heat: u32::MAX, has_failed: false };
        self.publish(machine, unit, unit.code)?;
        Some(unit)
    }

    /// Tells compiled code that `code`, which may be null, is what runs from the start of `unit`.
    fn publish(&mut self, machine: &Machine, unit: Unit, code: *const u8) -> Option<()> {
        let Place { procedure, block } = unit.place;
        let body = self.knowledge.facts(machine, procedure)?.body;
        let workspace = &mut self.backend.as_mut()?.workspace;
        let index = |address: CodeAddress| (u64::from(address) - self.code_start) as usize;
        if unit.scope == Scope::Procedure {
            workspace.callable[index(body.block(block).address)] = code;
        } else if let Some(call) = body.call_before(block) {
            let resumption =
                Resumption { code, cells: unit.cells as u32, callee_frame: call.frame };
            workspace.resumable[index(call.return_address)] = resumption;
        }
        Some(())
    }

    /// Stops using the unit that starts at `address`. It is compiled anew when next wanted.
    #[cold]
    fn retire(&mut self, machine: &Machine, address: CodeAddress) -> Option<()> {
        let number = self.slot(address.into()).unit.take()?;
        let unit = self.units[number.get() as usize - 1];
        self.publish(machine, unit, std::ptr::null())?;
        if unit.scope == Scope::Procedure {
            // Failing this, the old code still gives way at the call that it cannot make.
            let compiler = &mut self.backend.as_mut()?.compiler;
            compiler.add_stub(machine, &mut self.knowledge, unit.place.procedure)?;
        }
        Some(())
    }
}

impl Backend {
    fn new(machine: &Machine, budget: Option<i64>) -> Option<Backend> {
        let workspace = Workspace::new(machine, budget.unwrap_or(0)).ok()?;
        let context = workspace.context();
        let target = Target::new(machine, &workspace, budget.is_some())?;
        let compiler = Compiler::new(target)?;
        let reserved = machine.memory.guarded_addresses().inspect(|_| guard::install_handler());
        let code = compiler.arena.addresses();
        let watch = Watch { code, reserved: reserved.unwrap_or(0..0), context };
        Some(Backend { compiler, workspace, watch })
    }

    /// Allows for the native frames of a new unit, also in code that is running now.
    fn narrow_window(&mut self) {
        // SAFETY: compiled code is not running, or is waiting for a stub's answer.
        let context = unsafe { &mut *self.workspace.context() };
        context.window = workspace::window(self.compiler.native_bytes_per_word);
        context.frame_limit = context.frame_limit.min(context.frame + context.window);
    }
}
