//! Takes units from a plan, through Cranelift, to their place in the arena.

use super::{
    arena::{Arena, Offset},
    codegen::{self, Code, Source},
    emit,
    knowledge::Knowledge,
    plan::{self, Inlining, Plan, Scope},
    site::{Records, SiteId},
    target::Target,
    workspace::{LARGEST_NATIVE_FRAME, MOST_NATIVE_BYTES_PER_WORD},
};
use crate::{
    engine::{Machine, handover::Place},
    machine::{LINK_WORDS, Return},
};
use cranelift_codegen::{Context, ir::Function};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;

/// A return address and a saved frame pointer.
const NATIVE_LINK_BYTES: u64 = 16;

/// Waiting lets the interpreter find the other blocks that are about to be wanted.
const PATIENCE: u32 = 40;

/// A procedure, loop or remainder that is compiled, or is being.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) place: Place,
    pub(super) address: u64,
    pub(super) scope: Scope,
    /// The cells from P that it needs on entry.
    pub(super) cells: u64,
    pub(super) returns: Return,
    /// A guess at how many statements the interpreter runs for each entry or iteration.
    pub(super) statements_per_turn: u32,
    /// How many more times it may reach a block that it left out, before it is compiled again.
    pub(super) patience: u32,
    /// The least by which any of its native calls advances P.
    least_advance: Option<u64>,
}

pub(super) struct Compiler {
    pub(super) target: Target,
    pub(super) arena: Arena,
    pub(super) records: Records,
    /// The site of each access that may trap, and of the last byte of each call.
    pub(super) sites_by_offset: FxHashMap<Offset, SiteId>,
    /// The most native stack that any unit uses for each word by which it advances P.
    pub(super) native_bytes_per_word: u64,
    builder_context: FunctionBuilderContext,
}

impl Compiler {
    pub(super) fn new(target: Target) -> Option<Compiler> {
        Some(Compiler {
            target,
            arena: Arena::new().ok()?,
            records: Records::default(),
            sites_by_offset: FxHashMap::default(),
            native_bytes_per_word: NATIVE_LINK_BYTES / LINK_WORDS,
            builder_context: FunctionBuilderContext::new(),
        })
    }

    /// The unit with as much inlining as leaves it small enough to compile.
    pub(super) fn prepare(
        &mut self,
        machine: &Machine,
        knowledge: &mut Knowledge,
        place: Place,
        scope: Scope,
    ) -> Option<(Unit, Source)> {
        [Inlining::Full, Inlining::Wrappers].into_iter().find_map(|inlining| {
            let plan = plan::plan(machine, knowledge, place, scope, inlining)?;
            self.emit(machine, knowledge, place, &plan)
        })
    }

    fn emit<'a>(
        &mut self,
        machine: &Machine,
        knowledge: &mut Knowledge<'a>,
        place: Place,
        plan: &Plan<'a>,
    ) -> Option<(Unit, Source)> {
        let mut function = Function::new();
        let b = FunctionBuilder::new(&mut function, &mut self.builder_context);
        let first_site = self.records.sites.len();
        let traps = emit::emit(b, machine, knowledge, &self.target, plan, &mut self.records);
        let facts = &plan.instances[0].facts;
        knowledge.note_effort(place.procedure, facts.planning_effort() + function.dfg.num_insts());
        for large in plan.instances[1..].iter().filter(|it| it.facts.size > plan::SMALL_IN_LOOP) {
            knowledge.note_effort(large.procedure, function.dfg.num_insts());
        }
        let Some(traps) = traps else {
            self.records.sites.truncate(first_site);
            self.builder_context = FunctionBuilderContext::new();
            return None;
        };
        let unit = Unit {
            place,
            address: facts.body.block(place.block).address.into(),
            scope: plan.scope,
            cells: plan.cells,
            returns: if facts.is_function { Return::Fnrn } else { Return::Rtrn },
            statements_per_turn: statements_per_turn(plan),
            patience: (PATIENCE + function.dfg.num_insts() as u32 / 4)
                * (1 + knowledge.renewals(place)),
            least_advance: least_advance(plan),
        };
        Some((unit, Source { function, traps }))
    }

    /// Puts the code in the arena, and gives its address.
    pub(super) fn install(&mut self, unit: Unit, code: &Code) -> Option<*const u8> {
        let native_bytes = code.frame_bytes + NATIVE_LINK_BYTES;
        let per_word = unit.least_advance.map_or(0, |advance| native_bytes.div_ceil(advance));
        if native_bytes > LARGEST_NATIVE_FRAME || per_word > MOST_NATIVE_BYTES_PER_WORD {
            return None;
        }
        self.native_bytes_per_word = self.native_bytes_per_word.max(per_word);
        let callable = (unit.scope == Scope::Procedure).then_some(unit.place.procedure);
        let start = self.arena.add(&code.bytes, &code.calls, callable)?;
        self.sites_by_offset
            .extend(code.sites.iter().map(|&(offset, site)| (start + offset, site)));
        Some(self.arena.address(start))
    }

    /// This comes before any unit is installed.
    pub(super) fn add_stub(&mut self) -> Option<()> {
        let mut function = Function::new();
        emit::stub::emit(
            FunctionBuilder::new(&mut function, &mut self.builder_context),
            &self.target,
        );
        let source = Source { function, traps: Vec::new() };
        let code = codegen::generate(&mut Context::new(), &*self.target.isa, source)?;
        self.arena.add(&code.bytes, &[], None).map(drop)
    }
}

fn least_advance(plan: &Plan) -> Option<u64> {
    let advances = plan.instances.iter().flat_map(|instance| {
        let calls = instance.callees.iter();
        let native = calls.filter(|(_, callee)| !matches!(callee.target, plan::Target::Inline(_)));
        native.map(|(&block, _)| instance.offset + u64::from(instance.call(block).frame))
    });
    advances.min()
}

/// Half of them, as branches skip some; and a large unit is mostly choices.
fn statements_per_turn(plan: &Plan) -> u32 {
    const MOST: usize = 30;
    (2 + plan.instances[0].statements() / 2).min(MOST) as u32
}
