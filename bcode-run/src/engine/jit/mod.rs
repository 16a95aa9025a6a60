//! The JIT: compiles procedures and loops to machine code with Cranelift.
//!
//! Compiled code calls only compiled code and the host's services. For anything else (a callee that
//! is not compiled, a block that had never run, a fault) it unwinds, putting its frames
//! back in memory as `step` would have them, and the dispatcher takes over. So the native stack is
//! empty whenever another engine runs, and coroutines need no native stacks of their own.
//!
//! This file keeps the compiled units. [`timing`] decides when to make one, [`plan`] what goes into
//! it, and [`emit`] how; [`run`] enters the code and deals with its return.

mod arena;
mod codegen;
mod compiler;
mod counted;
mod emit;
mod facts;
mod guard;
mod heat;
mod knowledge;
mod native;
mod plan;
mod queue;
mod run;
mod site;
mod target;
mod timing;
mod workspace;

use crate::{
    engine::{
        Machine,
        analysis::{Bodies, ir::CodeAddress},
        coverage::Coverage,
        handover::{Arrival, Place},
        interp::word::Word,
    },
    machine::fault::Stop,
};
use bcpl_system::memory::Table;
use codegen::Code;
use compiler::{Compiler, Unit};
use guard::Watch;
use knowledge::Knowledge;
use native::Resumption;
use plan::Scope;
use queue::{Queue, Ticks};
use std::rc::Rc;
use target::Target;
use timing::{ARRIVAL_TICKS, UNWINDING_TICKS};
use workspace::Workspace;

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
    /// It is hot, but must be reached so many more times to pay for another large unit, and
    /// then find the queue with room.
    Owing(u32),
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
    /// What the place that was last reported for the first time has still to run.
    turns_to_go: i32,
    /// Whether the last run met such a callee.
    met_slow_callee: bool,
    /// The address of the unit that did, until it has had its rest.
    resting: Option<u64>,
    backend: Option<Box<Backend>>,
}

impl<'a> Jit<'a> {
    pub(crate) fn new(
        machine: &Machine,
        bodies: &'a Bodies,
        coverage: Rc<Coverage>,
        policy: Policy,
        budget: Option<i64>,
    ) -> Option<Self> {
        Some(Jit {
            policy,
            budget,
            knowledge: Knowledge::new(bodies, coverage),
            // SAFETY: see `Slot`.
            slots: unsafe { Table::zeroed(machine.program.image.code.len()).ok()? },
            code_start: machine.program.code.start,
            units: Vec::new(),
            turns_to_go: 0,
            met_slow_callee: false,
            resting: None,
            backend: None,
        })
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
    ) -> Result<Option<Arrival>, Stop> {
        let address = machine.registers.c;
        if !matches!(self.slot(address), Slot::Compiled(_)) {
            self.consider(machine, place, arrival);
        }
        let Some((unit, code)) = self.unit_at(address) else { return Ok(None) };
        let is_resting = arrival == Arrival::Hot && self.resting == Some(address);
        if is_resting || !machine.has_room(machine.registers.p, unit.cells) {
            return Ok(None);
        }
        let next = self.run::<W>(machine, unit, code)?;
        self.backend_mut().queue.advance(ARRIVAL_TICKS);
        if std::mem::take(&mut self.met_slow_callee) {
            self.resting = Some(address);
        }
        Ok(Some(next))
    }

    /// Has a unit compiled, unless that has been tried.
    fn request(
        &mut self,
        machine: &Machine,
        place: Place,
        address: u64,
        scope: Scope,
        turns: u32,
    ) -> Option<()> {
        self.has_earned(machine, place, address, scope, turns).then_some(())?;
        // The place that asks most often is likeliest to get the next vacancy, and one that has
        // gone cold meanwhile is never compiled.
        if self.backend.as_ref().is_some_and(|backend| backend.queue.is_busy()) {
            return None;
        }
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
        *self.slot(address) =
            Slot::Compiling(unit.statements_per_turn.max(self.knowledge.turn(place).unwrap_or(0)));
        self.collect(machine, 0)
    }

    /// The unit at `address` has reached a block that it left out. If that goes on, it is compiled
    /// again, and serves until then.
    #[cold]
    fn note_unexplored(&mut self, machine: &Machine, address: CodeAddress) -> Option<()> {
        self.collect(machine, 4 * UNWINDING_TICKS);
        let Slot::Compiled(index) = *self.slot(address.into()) else { return None };
        let unit = &mut self.units[index as usize].0;
        unit.patience = unit.patience.checked_sub(1)?;
        if unit.patience == 0 {
            self.knowledge.note_renewal(unit.place);
            let backend = self.backend.as_mut()?;
            let (unit, source) =
                backend.compiler.prepare(machine, &mut self.knowledge, unit.place, unit.scope)?;
            backend.queue.add(unit, source);
        }
        Some(())
    }

    /// Notes that the program has run for so long, and installs the units that are then due.
    fn collect(&mut self, machine: &Machine, ticks: Ticks) -> Option<()> {
        self.backend.as_mut()?.queue.advance(ticks);
        while let Some((unit, code)) = self.backend.as_mut()?.queue.next_due() {
            if let slot @ Slot::Compiling(_) = self.slot(unit.address) {
                *slot = Slot::Failed;
            }
            code.and_then(|code| self.install(machine, unit, &code));
        }
        Some(())
    }

    fn install(&mut self, machine: &Machine, unit: Unit, code: &Code) -> Option<()> {
        let backend = self.backend.as_mut()?;
        let code = backend.compiler.install(unit, code)?;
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
            self.backend.as_mut()?.compiler.arena.forget(unit.place.procedure);
        }
        Some(())
    }
}

impl Backend {
    fn new(machine: &Machine, budget: Option<i64>, is_prompt: bool) -> Option<Backend> {
        let workspace = Workspace::new(machine, budget.unwrap_or(0)).ok()?;
        let mut compiler = Compiler::new(Target::new(machine, &workspace, budget.is_some())?)?;
        compiler.add_stub()?;
        let queue = Queue::new(compiler.target.isa.clone(), is_prompt);
        let reserved = machine.memory.guarded_addresses().inspect(|_| guard::install_handler());
        let (code, context) = (compiler.arena.addresses(), workspace.context());
        let watch = Watch { code, reserved: reserved.unwrap_or(0..0), context };
        Some(Backend { compiler, queue, workspace, watch })
    }

    /// Allows for the native frames of a new unit, also in code that is running now.
    fn narrow_window(&mut self) {
        // SAFETY: compiled code is not running, or is waiting for the stub's answer.
        let context = unsafe { &mut *self.workspace.context() };
        context.window = workspace::window(self.compiler.native_bytes_per_word);
        context.frame_limit = context.frame_limit.min(context.frame + context.window);
    }
}
