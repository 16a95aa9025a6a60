//! The JIT: compiles procedures and loops to machine code with Cranelift.
//!
//! Compiled code calls only compiled code and the host's services. For anything else (a callee that
//! is not compiled, a change of coroutine, a `longjump`, a fault) it unwinds, putting its frames
//! back in memory as `step` would have them, and the dispatcher takes over. So the native stack is
//! empty whenever another engine runs, and coroutines need no native stacks of their own.
//!
//! This file decides what to compile and when; [`run`] enters the code and deals with its return.

mod arena;
mod codegen;
mod compiler;
mod emit;
mod facts;
mod guard;
mod knowledge;
mod native;
mod plan;
mod queue;
mod run;
mod site;
mod target;
mod workspace;

use crate::{
    engine::{
        Machine,
        analysis::{
            Bodies,
            ir::{Body, CodeAddress},
        },
        handover::{Arrival, Place},
        interp::word::Word,
    },
    machine::{fault::Stop, program::ProcedureId},
};
use bcpl_system::memory::Table;
use codegen::Code;
use compiler::{Compiler, Unit};
use guard::Watch;
use knowledge::Knowledge;
use native::Resumption;
use plan::Scope;
use queue::{Queue, Ticks};
use target::Target;
use workspace::Workspace;

/// Code is compiled once interpreting it has cost a fair part of what compiling it will: after this
/// many entries or iterations, and some more for each statement.
const HOT: usize = 1200;
const HOT_PER_STATEMENT: usize = 20;
/// How many interpreted entries cost as much as one for which compiled code has to unwind.
const UNWINDING_COST: u32 = 10;
/// How many entries or iterations the interpreter runs between looks for code that is on its way.
const WAITING_COUNTDOWN: i32 = 200;
/// What it costs to arrive at code that is not compiled yet by way of the dispatcher.
const ARRIVAL_TICKS: Ticks = 40;
/// A procedure may have a unit for each loop and each call, all nearly as large as itself. Where no
/// heat has to earn them, they stop at about this many instructions.
const MOST_UNEARNED_EFFORT: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Policy {
    WhenHot,
    AtOnce,
}

/// What the JIT knows of one address of the program vector. All zeros is cold.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
enum Slot {
    /// How often control has arrived here other than through the interpreter's counters.
    Warming(u32) = 0,
    /// About how many statements each entry or iteration runs meanwhile.
    Compiling(u32),
    /// The index in `units` of the unit that starts here.
    Compiled(u32),
    Failed,
}

/// The parts that are made when something is first compiled.
struct Backend {
    compiler: Compiler,
    queue: Queue,
    workspace: Workspace,
    watch: Watch,
}

pub(crate) struct Jit<'a> {
    policy: Policy,
    budget: Option<i64>,
    knowledge: Knowledge<'a>,
    slots: Table<Slot>,
    code_start: u64,
    units: Vec<(Unit, *const u8)>,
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
        match self.slot(body.block(Body::ENTRY).address.into()) {
            Slot::Compiled(_) => 0,
            _ => self.threshold(body) as i32,
        }
    }

    /// How often the interpreter should run the hot block at C before it asks again, if ever.
    pub(crate) fn next_countdown(&mut self, machine: &Machine) -> Option<i32> {
        match self.slot(machine.registers.c) {
            Slot::Compiled(_) => Some(1),
            Slot::Compiling(_) => Some(WAITING_COUNTDOWN),
            Slot::Warming(_) | Slot::Failed => None,
        }
    }

    fn threshold(&self, body: &Body) -> u32 {
        match self.policy {
            Policy::WhenHot => (HOT + HOT_PER_STATEMENT * body.size()).min(1 << 20) as u32,
            Policy::AtOnce => 0,
        }
    }

    fn slot(&mut self, address: u64) -> &mut Slot {
        &mut self.slots[(address - self.code_start) as usize]
    }

    #[inline]
    fn unit_at(&mut self, address: u64) -> Option<(Unit, *const u8)> {
        let Slot::Compiled(index) = *self.slot(address) else { return None };
        Some(self.units[index as usize])
    }

    /// Runs compiled code from C, which is the start of `place`, if there is any or should be.
    #[inline]
    pub(crate) fn try_run<W: Word>(
        &mut self,
        machine: &mut Machine,
        place: Place,
        arrival: Arrival,
    ) -> Option<Result<Arrival, Stop>> {
        let address = machine.registers.c;
        if !matches!(self.slot(address), Slot::Compiled(_)) {
            self.consider(machine, place, arrival);
        }
        let (unit, code) = self.unit_at(address)?;
        let has_room = machine.has_room(machine.registers.p, unit.cells);
        has_room.then(|| self.run::<W>(machine, unit, code))
    }

    fn consider(&mut self, machine: &Machine, place: Place, arrival: Arrival) {
        let address = machine.registers.c;
        let ticks = match (*self.slot(address), arrival) {
            (Slot::Compiling(statements), Arrival::Hot) => {
                Ticks::from(statements) * WAITING_COUNTDOWN as Ticks
            }
            _ => ARRIVAL_TICKS,
        };
        self.collect(machine, ticks);
        let (is_due, part) = match arrival {
            Arrival::Hot => (true, Scope::Loop),
            Arrival::Resumed => (self.warm(machine, place, address, 1), Scope::Remainder),
            _ => return,
        };
        if is_due {
            let scope = if place.block == Body::ENTRY { Scope::Procedure } else { part };
            self.request(machine, place, address, scope);
        }
    }

    /// Adds to the heat of `place`, which is at `address`, and says whether it is now hot.
    fn warm(&mut self, machine: &Machine, place: Place, address: u64, more: u32) -> bool {
        let Slot::Warming(heat) = self.slot(address) else { return false };
        *heat = heat.saturating_add(more);
        let heat = *heat;
        (heat >= HOT as u32 || self.policy == Policy::AtOnce)
            && (self.knowledge.facts(machine, place.procedure))
                .is_none_or(|facts| heat >= self.threshold(facts.body))
    }

    /// Answers a stub.
    fn called_from_compiled_code(
        &mut self,
        machine: &Machine,
        procedure: ProcedureId,
    ) -> Option<*const u8> {
        self.collect(machine, ARRIVAL_TICKS);
        let place = Place { procedure, block: Body::ENTRY };
        let address = machine.program.entry_point(procedure);
        if self.warm(machine, place, address, UNWINDING_COST) {
            self.request(machine, place, address, Scope::Procedure);
        }
        Some(self.unit_at(address)?.1)
    }

    /// Has a unit compiled, unless that has been tried.
    fn request(
        &mut self,
        machine: &Machine,
        place: Place,
        address: u64,
        scope: Scope,
    ) -> Option<()> {
        let Slot::Warming(_) = *self.slot(address) else { return None };
        *self.slot(address) = Slot::Failed;
        if self.policy == Policy::AtOnce
            && self.knowledge.effort(place.procedure) > MOST_UNEARNED_EFFORT
        {
            return None;
        }
        if self.backend.is_none() {
            // A run with a budget is too short to wait.
            let is_prompt = self.policy == Policy::AtOnce || self.budget.is_some();
            self.backend = Backend::new(machine, self.budget, is_prompt).map(Box::new);
        }
        let backend = self.backend.as_mut()?;
        let (unit, source) =
            backend.compiler.prepare(machine, &mut self.knowledge, place, scope)?;
        backend.queue.add(unit, source);
        *self.slot(address) = Slot::Compiling(unit.statements_per_turn);
        self.collect(machine, 0)
    }

    /// Notes that the program has run for so long, and installs the units that are then due.
    fn collect(&mut self, machine: &Machine, ticks: Ticks) -> Option<()> {
        self.backend.as_mut()?.queue.advance(ticks);
        while let Some((unit, code)) = self.backend.as_mut()?.queue.next_due() {
            *self.slot(unit.address) = Slot::Failed;
            code.and_then(|code| self.install(machine, unit, &code));
        }
        Some(())
    }

    fn install(&mut self, machine: &Machine, unit: Unit, code: &Code) -> Option<()> {
        let backend = self.backend.as_mut()?;
        let code = backend.compiler.install(machine, &mut self.knowledge, unit, code)?;
        backend.narrow_window();
        *self.slot(unit.address) = Slot::Compiled(self.units.len() as u32);
        self.units.push((unit, code));
        self.publish(machine, unit, code)
    }

    /// Tells compiled code that `code`, which may be null, is what runs from the start of `unit`.
    fn publish(&mut self, machine: &Machine, unit: Unit, code: *const u8) -> Option<()> {
        let body = self.knowledge.facts(machine, unit.place.procedure)?.body;
        let workspace = &mut self.backend.as_mut()?.workspace;
        let index = |address: u64| (address - self.code_start) as usize;
        if unit.scope == Scope::Procedure {
            workspace.callable[index(unit.address)] = code;
        } else if let Some(call) = body.call_before(unit.place.block) {
            let resumption =
                Resumption { code, cells: unit.cells as u32, callee_frame: call.frame };
            workspace.resumable[index(call.return_address.into())] = resumption;
        }
        Some(())
    }

    /// Stops using the unit that starts at `address`. It is compiled anew when next wanted.
    #[cold]
    fn retire(&mut self, machine: &Machine, address: CodeAddress) -> Option<()> {
        let (unit, _) = self.unit_at(address.into())?;
        *self.slot(unit.address) = Slot::Warming(u32::MAX);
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
    fn new(machine: &Machine, budget: Option<i64>, is_prompt: bool) -> Option<Backend> {
        let workspace = Workspace::new(machine, budget.unwrap_or(0)).ok()?;
        let compiler = Compiler::new(Target::new(machine, &workspace, budget.is_some())?)?;
        let queue = Queue::new(compiler.target.isa.clone(), is_prompt);
        let reserved = machine.memory.guarded_addresses().inspect(|_| guard::install_handler());
        let (code, context) = (compiler.arena.addresses(), workspace.context());
        let watch = Watch { code, reserved: reserved.unwrap_or(0..0), context };
        Some(Backend { compiler, queue, workspace, watch })
    }

    /// Allows for the native frames of a new unit, also in code that is running now.
    fn narrow_window(&mut self) {
        // SAFETY: compiled code is not running, or is waiting for a stub's answer.
        let context = unsafe { &mut *self.workspace.context() };
        context.window = workspace::window(self.compiler.native_bytes_per_word);
        context.frame_limit = context.frame_limit.min(context.frame + context.window);
    }
}
