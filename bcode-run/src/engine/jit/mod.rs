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
mod workspace;

use crate::{
    engine::{
        Machine,
        analysis::{
            Bodies,
            ir::{Body, CodeAddress},
        },
        coverage::Coverage,
        handover::{Arrival, Place},
        interp::word::Word,
    },
    machine::{fault::Stop, program::ProcedureId},
};
use bcpl_system::memory::Table;
use codegen::Code;
use compiler::{Compiler, Unit};
use guard::Watch;
use heat::HOT;
use knowledge::Knowledge;
use native::Resumption;
use plan::Scope;
use queue::{Queue, Ticks};
use std::rc::Rc;
use target::Target;
use workspace::Workspace;

/// How many entries or iterations the interpreter runs before the JIT first looks at them.
const FIRST_COUNTDOWN: u32 = 100;
/// How many interpreted entries cost as much as one for which compiled code has to unwind.
const UNWINDING_COST: u32 = 10;
/// How many entries or iterations the interpreter runs between looks for code that is on its way.
const WAITING_COUNTDOWN: i32 = 200;
/// What it costs to arrive at code that is not compiled yet by way of the dispatcher.
const ARRIVAL_TICKS: Ticks = 40;
const UNWINDING_TICKS: Ticks = 120;
/// A unit of more statements than this takes long to compile.
const LARGE_UNIT: usize = 300;
/// What a procedure must run, for each instruction compiled for it so far, to get another large unit.
const STATEMENTS_PER_INSTRUCTION: usize = 200;
/// How many entries or iterations the interpreter runs in place of a unit that has just had to unwind
/// for a callee whose code will not come soon.
const REST: i32 = 50;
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
    /// It is hot, but must be reached so many more times to pay for another large unit.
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
        let is_resting = arrival == Arrival::Hot && self.resting == Some(address);
        if is_resting || !machine.has_room(machine.registers.p, unit.cells) {
            return None;
        }
        let next = self.run::<W>(machine, unit, code);
        self.backend.as_mut()?.queue.advance(ARRIVAL_TICKS);
        if std::mem::take(&mut self.met_slow_callee) {
            self.resting = Some(address);
        }
        Some(next)
    }

    fn consider(&mut self, machine: &Machine, place: Place, arrival: Arrival) {
        let address = machine.registers.c;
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

    /// The code for a call that has reached the stub, if there is any by now.
    fn code_for_call(&mut self, machine: &Machine, procedure: ProcedureId) -> Option<*const u8> {
        self.collect(machine, UNWINDING_TICKS);
        let place = Place { procedure, block: Body::ENTRY };
        let address = machine.program.entry_point(procedure);
        if self.warm(machine, place, address, UNWINDING_COST, Scope::Procedure) {
            self.request(machine, place, address, Scope::Procedure, UNWINDING_COST);
        }
        let code = self.unit_at(address).map(|unit| unit.1);
        self.met_slow_callee =
            code.is_none() && self.knowledge.facts(machine, procedure)?.size > LARGE_UNIT;
        code
    }

    /// Whether a hot place, which has now been reached `turns` more times, has earned its unit. Every
    /// label of a threaded interpreter is hot, and a unit for any one of them serves for all.
    fn has_earned(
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
