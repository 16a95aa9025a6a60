//! Takes units and stubs from a plan, through Cranelift, to their place in the arena.

use super::{
    arena::{Arena, Offset},
    codegen::{self, Code, Source},
    emit,
    knowledge::Knowledge,
    plan::{self, Plan, Scope},
    site::{Event, Site, SiteId},
    target::Target,
    workspace::{LARGEST_NATIVE_FRAME, MOST_NATIVE_BYTES_PER_WORD},
};
use crate::{
    engine::{Machine, analysis::ir::Body, handover::Place},
    machine::{LINK_WORDS, Return, program::ProcedureId},
};
use cranelift_codegen::{Context, ir::Function};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;

/// A return address and a saved frame pointer.
const NATIVE_LINK_BYTES: u64 = 16;

/// A procedure, loop or remainder that is compiled, or is being.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) place: Place,
    pub(super) address: u64,
    pub(super) scope: Scope,
    /// The cells from P that it uses.
    pub(super) cells: u64,
    pub(super) returns: Return,
    /// A guess at how many statements the interpreter runs for each entry or iteration.
    pub(super) statements_per_turn: u32,
    /// The least by which any of its native calls advances P.
    least_advance: Option<u64>,
}

pub(super) struct Compiler {
    pub(super) target: Target,
    pub(super) arena: Arena,
    pub(super) sites: Vec<Site>,
    /// The site of each access that may trap, and of the last byte of each call.
    pub(super) sites_by_offset: FxHashMap<Offset, SiteId>,
    /// The most native stack that any unit uses for each word by which it advances P.
    pub(super) native_bytes_per_word: u64,
    context: Context,
    builder_context: FunctionBuilderContext,
}

impl Compiler {
    pub(super) fn new(target: Target) -> Option<Compiler> {
        Some(Compiler {
            target,
            arena: Arena::new().ok()?,
            sites: Vec::new(),
            sites_by_offset: FxHashMap::default(),
            native_bytes_per_word: NATIVE_LINK_BYTES / LINK_WORDS,
            context: Context::new(),
            builder_context: FunctionBuilderContext::new(),
        })
    }

    pub(super) fn prepare(
        &mut self,
        machine: &Machine,
        knowledge: &mut Knowledge,
        place: Place,
        scope: Scope,
    ) -> Option<(Unit, Source)> {
        let plan = plan::plan(machine, knowledge, place, scope)?;
        let mut function = Function::new();
        let b = FunctionBuilder::new(&mut function, &mut self.builder_context);
        let first_site = self.sites.len();
        let traps = emit::emit(b, machine, knowledge, &self.target, &plan, &mut self.sites);
        let facts = &plan.instances[0].facts;
        knowledge.note_effort(place.procedure, facts.planning_effort() + function.dfg.num_insts());
        let Some(traps) = traps else {
            self.sites.truncate(first_site);
            self.builder_context = FunctionBuilderContext::new();
            return None;
        };
        let unit = Unit {
            place,
            address: facts.body.block(place.block).address.into(),
            scope,
            cells: plan.cells,
            returns: if facts.is_function { Return::Fnrn } else { Return::Rtrn },
            statements_per_turn: statements_per_turn(&plan),
            least_advance: least_advance(&plan),
        };
        Some((unit, Source { function, traps }))
    }

    fn generate(&mut self, source: Source) -> Option<Code> {
        codegen::generate(&mut self.context, &*self.target.isa, source)
    }

    /// Puts the code in the arena, with a stub for each callee that has none, and gives its address.
    pub(super) fn install(
        &mut self,
        machine: &Machine,
        knowledge: &mut Knowledge,
        unit: Unit,
        code: &Code,
    ) -> Option<*const u8> {
        let native_bytes = code.frame_bytes + NATIVE_LINK_BYTES;
        let per_word = unit.least_advance.map_or(0, |advance| native_bytes.div_ceil(advance));
        if native_bytes > LARGEST_NATIVE_FRAME || per_word > MOST_NATIVE_BYTES_PER_WORD {
            return None;
        }
        self.native_bytes_per_word = self.native_bytes_per_word.max(per_word);

        let callable = (unit.scope == Scope::Procedure).then_some(unit.place.procedure);
        for &(_, callee) in &code.calls {
            if Some(callee) != callable && !self.arena.has_target(callee) {
                self.add_stub(machine, knowledge, callee)?;
            }
        }
        let start = self.arena.add(&code.bytes, &code.calls, callable)?;
        self.sites_by_offset
            .extend(code.sites.iter().map(|&(offset, site)| (start + offset, site)));
        Some(self.arena.address(start))
    }

    /// Sends direct calls of `procedure` to a stub.
    pub(super) fn add_stub(
        &mut self,
        machine: &Machine,
        knowledge: &mut Knowledge,
        procedure: ProcedureId,
    ) -> Option<()> {
        let facts = knowledge.facts(machine, procedure)?;
        let site = SiteId(self.sites.len() as u32);
        let event = Event::Entry(facts.body.block(Body::ENTRY).start());
        self.sites.push(Site { links: Box::new([]), event });

        let mut function = Function::new();
        let b = FunctionBuilder::new(&mut function, &mut self.builder_context);
        emit::stub::emit(b, machine, &self.target, (procedure, facts.arity), site);
        let code = self.generate(Source { function, traps: Vec::new() })?;
        self.arena.add(&code.bytes, &[], Some(procedure)).map(drop)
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
    let root = &plan.instances[0];
    let blocks = root.body().blocks.iter().zip(&root.is_included).filter(|it| *it.1);
    let statements: usize = blocks.map(|(block, _)| block.statements.len() + 1).sum();
    (2 + statements / 2).min(MOST) as u32
}
