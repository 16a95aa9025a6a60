//! What a direct call reaches until its procedure is compiled.

use crate::{
    engine::{
        Machine,
        jit::{facts::FIRST_ARGUMENT, native, site::SiteId, target::Target},
    },
    machine::program::ProcedureId,
};
use cranelift_codegen::ir::{
    InstBuilder, MemFlagsData,
    types::{I32, I64},
};
use cranelift_frontend::FunctionBuilder;

/// Asks the JIT for the procedure's code, and calls that. If there is none yet, it stores the
/// arguments and gives way at `site`.
pub(in crate::engine::jit) fn emit(
    mut b: FunctionBuilder,
    machine: &Machine,
    target: &Target,
    (procedure, arity): (ProcedureId, u32),
    site: SiteId,
) {
    b.func.signature = target.unit_signature(arity);
    let [entry, compiled, not_yet] = [(); 3].map(|()| b.create_block());
    b.append_block_params_for_function_params(entry);
    let parameters = b.block_params(entry).to_vec();

    b.switch_to_block(entry);
    let question = [target.context.addr(), procedure.0].map(|n| b.ins().iconst(I64, n as i64));
    let [code, _] = target.call_rust(&mut b, native::code_of as *const (), &question);
    b.ins().brif(code, compiled, [], not_yet, []);

    b.switch_to_block(compiled);
    let signature = b.import_signature(target.unit_signature(arity));
    let call = b.ins().call_indirect(signature, code, &parameters);
    let reply = b.inst_results(call).to_vec();
    b.ins().return_(&reply);

    // The caller's frame covers the link words, and the stack's slack the arguments after them.
    b.switch_to_block(not_yet);
    let cell_bytes = target.cell.bytes();
    let frame = b.ins().imul_imm_u(parameters[0], i64::from(cell_bytes));
    let frame = b.ins().iadd_imm_u(frame, machine.memory.start().addr() as i64);
    for (cell, &argument) in (FIRST_ARGUMENT..).zip(&parameters[1..]) {
        let is_wider = target.word != target.cell;
        let value = if is_wider { b.ins().ireduce(target.cell, argument) } else { argument };
        b.ins().store(MemFlagsData::trusted(), value, frame, (cell * cell_bytes) as i32);
    }
    let site = b.ins().iconst(I32, i64::from(site.0));
    target.unwind(&mut b, site);

    b.seal_all_blocks();
    b.finalize(target.isa.frontend_config());
}
