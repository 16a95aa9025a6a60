//! Cranelift's own work, which is most of the cost of compiling. It needs nothing but the function,
//! so it can go on in another thread while the interpreter runs.

use super::{
    arena::{CallSite, Offset},
    emit::TRAP_CODES,
    site::SiteId,
};
use crate::machine::program::ProcedureId;
use bcpl_system::process::{Helper, spawn_helper};
use cranelift_codegen::{
    Context, Final, FinalizedRelocTarget, MachBufferFinalized,
    binemit::Reloc,
    control::ControlPlane,
    ir::{ExternalName, Function},
    isa::{OwnedTargetIsa, TargetIsa},
};
use std::sync::mpsc::{Receiver, Sender, channel};

/// Cranelift recurses, though not far.
const WORKER_STACK_BYTES: usize = 8 << 20;

pub(super) struct Source {
    pub(super) function: Function,
    /// The sites of the accesses that may trap, in the order of their trap codes.
    pub(super) traps: Vec<u32>,
}

/// A function's machine code, with offsets from its own start.
pub(super) struct Code {
    pub(super) bytes: Vec<u8>,
    pub(super) calls: Vec<CallSite>,
    /// The site of each access that may trap, and of the last byte of each call.
    pub(super) sites: Vec<(Offset, SiteId)>,
    pub(super) frame_bytes: u64,
}

pub(super) fn generate(context: &mut Context, isa: &dyn TargetIsa, source: Source) -> Option<Code> {
    context.clear();
    context.func = source.function;
    let result = context.compile(isa, &mut ControlPlane::default());
    let result = result.map(drop).map_err(|error| error.inner);
    debug_assert!(result.is_ok(), "{result:?}\n{}", context.func);
    let buffer = &context.compiled_code()?.buffer;

    let names = context.func.params.user_named_funcs();
    let calls = buffer.relocs().iter().map(|reloc| match reloc.target {
        FinalizedRelocTarget::ExternalName(ExternalName::User(name))
            if matches!(reloc.kind, Reloc::X86CallPCRel4 | Reloc::Arm64Call) =>
        {
            Some((reloc.offset, ProcedureId(names[name].index as usize)))
        }
        _ => None,
    });
    Some(Code {
        bytes: buffer.data().to_vec(),
        calls: calls.collect::<Option<_>>()?,
        sites: locate_sites(buffer, &source.traps),
        frame_bytes: buffer.frame_layout()?.frame_to_fp_offset.into(),
    })
}

/// An instruction's source location is the last site made before it was emitted.
fn locate_sites(buffer: &MachBufferFinalized<Final>, traps: &[u32]) -> Vec<(Offset, SiteId)> {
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
        let first = Some(usize::from(trap.code.as_raw().get()) - 1).filter(|&n| n < TRAP_CODES)?;
        let (candidates, near) =
            (traps.iter().skip(first).step_by(TRAP_CODES), site_near(trap.offset)?);
        Some((trap.offset, SiteId(*candidates.min_by_key(|site| site.abs_diff(near))?)))
    });
    calls.chain(accesses).collect()
}

/// A thread that generates code for each source in turn. It ends after this is dropped.
pub(super) struct Worker {
    requests: Sender<Source>,
    results: Receiver<Option<Code>>,
    /// It is dropped after the channels, whose closing ends it.
    _thread: Helper,
}

impl Worker {
    /// `None` if there is no processor to spare, or no thread to be had.
    pub(super) fn start(isa: OwnedTargetIsa) -> Option<Worker> {
        let ((requests, inbox), (outbox, results)) = (channel(), channel());
        let work = move || {
            let mut context = Context::new();
            let mut done = inbox.iter().map(|source| generate(&mut context, &*isa, source));
            let _ = done.try_for_each(|result| outbox.send(result));
        };
        Some(Worker { requests, results, _thread: spawn_helper(WORKER_STACK_BYTES, work)? })
    }

    pub(super) fn request(&self, source: Source) {
        // If the thread has gone, `wait` gives no code.
        let _ = self.requests.send(source);
    }

    /// The code for the oldest request, as soon as there is any.
    pub(super) fn wait(&self) -> Option<Code> {
        self.results.recv().ok()?
    }
}
