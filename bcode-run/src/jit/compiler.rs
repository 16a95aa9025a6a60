//! Compiles units and stubs with Cranelift, and puts them in the arena.

use super::{
    arena::{Arena, CallSite, Offset},
    emit::{self, TRAP_CODES},
    knowledge::Knowledge,
    plan::{self, Plan, Scope},
    site::{Event, Site, SiteId},
    target::Target,
    workspace::MOST_NATIVE_BYTES_PER_WORD,
};
use crate::{
    analysis::ir::Body,
    dispatch::Place,
    machine::{LINK_WORDS, Machine, Return},
    program::ProcedureId,
};
use cranelift_codegen::{
    Context, FinalizedRelocTarget, MachBufferFinalized, control::ControlPlane, ir::ExternalName,
};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;

/// A return address and a saved frame pointer.
const NATIVE_LINK_BYTES: u64 = 16;
/// No unit's native frame is larger than this.
pub(super) const LARGEST_NATIVE_FRAME: u64 = 64 << 10;

/// A compiled procedure, loop or remainder.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) code: *const u8,
    pub(super) scope: Scope,
    pub(super) place: Place,
    /// The cells from P that it uses.
    pub(super) cells: u64,
    pub(super) returns: Return,
}

pub(super) struct Compiler {
    target: Target,
    pub(super) arena: Arena,
    pub(super) sites: Vec<Site>,
    /// The site of each access that may trap, and of the last byte of each call.
    pub(super) sites_by_offset: FxHashMap<Offset, SiteId>,
    /// The most native stack that any unit uses for each word by which it advances P.
    pub(super) native_bytes_per_word: u64,
    context: Context,
    builder_context: FunctionBuilderContext,
}

/// A function as Cranelift leaves it, with offsets from its own start.
struct Compiled {
    code: Vec<u8>,
    calls: Vec<CallSite>,
    sites: Vec<(Offset, SiteId)>,
    frame_bytes: u64,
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

    pub(super) fn compile(
        &mut self,
        machine: &Machine,
        knowledge: &mut Knowledge,
        place: Place,
        scope: Scope,
    ) -> Option<Unit> {
        let plan = plan::plan(machine, knowledge, place, scope)?;
        self.context.clear();
        let b = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let traps = emit::emit(b, machine, knowledge, &self.target, &plan, &mut self.sites);
        let compiled = self.finish(&traps)?;
        let native_bytes = compiled.frame_bytes + NATIVE_LINK_BYTES;
        let per_word = least_advance(&plan).map_or(0, |advance| native_bytes.div_ceil(advance));
        if native_bytes > LARGEST_NATIVE_FRAME || per_word > MOST_NATIVE_BYTES_PER_WORD {
            return None;
        }
        self.native_bytes_per_word = self.native_bytes_per_word.max(per_word);

        let callable = (scope == Scope::Procedure).then_some(place.procedure);
        for &(_, callee) in &compiled.calls {
            if Some(callee) != callable && !self.arena.has_target(callee) {
                self.add_stub(machine, knowledge, callee)?;
            }
        }
        let start = self.arena.add(&compiled.code, &compiled.calls, callable)?;
        let sites = compiled.sites.iter().map(|&(offset, site)| (start + offset, site));
        self.sites_by_offset.extend(sites);

        let is_function = plan.instances[0].facts.is_function;
        Some(Unit {
            code: self.arena.address(start),
            scope,
            place,
            cells: plan.cells,
            returns: if is_function { Return::Fnrn } else { Return::Rtrn },
        })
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
        let event = Event::Entry(facts.body.block(Body::ENTRY).start(), facts.body.frame);
        self.sites.push(Site { links: Box::new([]), event });

        self.context.clear();
        let b = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        emit::stub::emit(b, machine, &self.target, (procedure, facts.arity), site);
        let compiled = self.finish(&[])?;
        self.arena.add(&compiled.code, &[], Some(procedure)).map(drop)
    }

    /// `traps` are the sites of the accesses that may trap.
    fn finish(&mut self, traps: &[u32]) -> Option<Compiled> {
        let result = self.context.compile(&*self.target.isa, &mut ControlPlane::default());
        let result = result.map(drop).map_err(|error| error.inner);
        debug_assert!(result.is_ok(), "{result:?}\n{}", self.context.func);
        let buffer = &self.context.compiled_code()?.buffer;

        let names = self.context.func.params.user_named_funcs();
        let calls = buffer.relocs().iter().map(|reloc| match reloc.target {
            FinalizedRelocTarget::ExternalName(ExternalName::User(name)) => {
                Some((reloc.offset, ProcedureId(names[name].index as usize)))
            }
            _ => None,
        });
        Some(Compiled {
            code: buffer.data().to_vec(),
            calls: calls.collect::<Option<_>>()?,
            sites: locate_sites(buffer, traps),
            frame_bytes: buffer.frame_layout()?.frame_to_fp_offset.into(),
        })
    }
}

/// An instruction's source location is the last site made before it was emitted.
fn locate_sites(
    buffer: &MachBufferFinalized<cranelift_codegen::Final>,
    traps: &[u32],
) -> Vec<(Offset, SiteId)> {
    let mut locations = buffer.get_srclocs_sorted().to_vec();
    locations.retain(|location| !location.loc.is_default());
    let site_near = |offset: Offset| {
        let after = locations.partition_point(|location| location.start <= offset);
        locations.get(after.saturating_sub(1)).map(|location| location.loc.bits())
    };
    let calls = buffer
        .call_sites()
        .filter_map(|call| Some((call.ret_addr - 1, SiteId(site_near(call.ret_addr - 1)?))));
    let accesses = buffer.traps().iter().filter_map(|trap| {
        let first = usize::from(trap.code.as_raw().get()) - 1;
        let candidates =
            traps.iter().skip(first).step_by(TRAP_CODES).filter(|_| first < TRAP_CODES);
        let near = site_near(trap.offset)?;
        Some((trap.offset, SiteId(*candidates.min_by_key(|site| site.abs_diff(near))?)))
    });
    calls.chain(accesses).collect()
}

/// The least by which any native call in the unit advances P.
fn least_advance(plan: &Plan) -> Option<u64> {
    let advances = plan.instances.iter().flat_map(|instance| {
        let calls = instance.callees.iter();
        let native = calls.filter(|(_, callee)| !matches!(callee.target, plan::Target::Inline(_)));
        native.map(|(&block, _)| instance.offset + u64::from(instance.call(block).frame))
    });
    advances.min()
}
