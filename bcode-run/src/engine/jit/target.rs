//! What all the compiled code for one machine has in common: its types and its conventions.

use super::{
    native::{Context, Resumption, UNIT_CONVENTION, UNUSUAL, UNWINDING},
    workspace::Workspace,
};
use crate::{engine::Machine, machine::memory::cell_bytes};
use cranelift_codegen::{
    ir::{
        AbiParam, InstBuilder, MemFlagsData, Signature, Type, Value,
        types::{F32, F64, I16, I32, I64},
    },
    isa::{CallConv, OwnedTargetIsa},
    settings::{self, Configurable},
};
use cranelift_frontend::FunctionBuilder;
use std::{iter, mem::offset_of};

pub(super) struct Target {
    pub(super) isa: OwnedTargetIsa,
    /// The types of a word in a register, of a word in memory, and of a float.
    pub(super) word: Type,
    pub(super) cell: Type,
    pub(super) float: Type,
    pub(super) has_guard_pages: bool,
    /// Whether each call and iteration counts against the context's budget.
    pub(super) has_budget: bool,
    pub(super) context: *mut Context,
    /// The workspace's tables.
    pub(super) callable: *mut *const u8,
    pub(super) resumable: *mut Resumption,
}

impl Target {
    /// `None` if Cranelift cannot generate code for this processor.
    pub(super) fn new(
        machine: &Machine,
        workspace: &Workspace,
        has_budget: bool,
    ) -> Option<Target> {
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("preserve_frame_pointers", "true").ok()?;
        flags.set("unwind_info", "false").ok()?;
        flags.set("enable_verifier", &cfg!(debug_assertions).to_string()).ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;

        let (word, cell, float) = match cell_bytes(machine.word_size()) {
            2 => (I32, I16, F32),
            4 => (I32, I32, F32),
            _ => (I64, I64, F64),
        };
        let has_guard_pages = machine.memory.guarded_addresses().is_some();
        let (context, callable) = (workspace.context(), workspace.callable.start());
        let resumable = workspace.resumable.start();
        Some(Target {
            isa,
            word,
            cell,
            float,
            has_guard_pages,
            has_budget,
            context,
            callable,
            resumable,
        })
    }

    pub(super) fn unit_signature(&self, arity: u32) -> Signature {
        let parameters = iter::once(I64).chain(iter::repeat_n(self.word, arity as usize));
        signature(parameters, &[self.word], UNIT_CONVENTION)
    }

    /// Calls one of the functions in [`native`](super::native), and gives the parts of its reply.
    pub(super) fn call_rust(
        &self,
        b: &mut FunctionBuilder,
        function: *const (),
        arguments: &[Value],
    ) -> [Value; 2] {
        let signature = b.import_signature(signature(
            arguments.iter().map(|_| I64),
            &[I64, I64],
            CallConv::SystemV,
        ));
        let function = b.ins().iconst(I64, function.addr() as i64);
        let call = b.ins().call_indirect(signature, function, arguments);
        b.inst_results(call).try_into().expect("a reply has two parts")
    }

    /// Adds `site` to the trail, and returns to the caller to do likewise.
    pub(super) fn unwind(&self, b: &mut FunctionBuilder, site: Value) {
        let (flags, field) = (MemFlagsData::trusted(), offset_of!(Context, trail_end) as i32);
        let context = b.ins().iconst(I64, self.context.addr() as i64);
        let end = b.ins().load(I64, flags, context, field);
        b.ins().store(flags, site, end, 0);
        let end = b.ins().iadd_imm_u(end, size_of::<u32>() as i64);
        b.ins().store(flags, end, context, field);
        let status = b.ins().iconst(I64, UNWINDING as i64);
        b.ins().store(flags, status, context, offset_of!(Context, status) as i32);
        let unusual = self.unusual(b);
        b.ins().return_(&[unusual]);
    }

    pub(super) fn unusual(&self, b: &mut FunctionBuilder) -> Value {
        b.ins().iconst(self.word, UNUSUAL & (u64::MAX >> (64 - self.word.bits())) as i64)
    }
}

fn signature(
    parameters: impl Iterator<Item = Type>,
    results: &[Type],
    call_conv: CallConv,
) -> Signature {
    Signature {
        params: parameters.map(AbiParam::new).collect(),
        returns: results.iter().copied().map(AbiParam::new).collect(),
        call_conv,
    }
}
