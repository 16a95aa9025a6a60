//! What every direct call reaches until its procedure is compiled.

use crate::engine::jit::{
    facts::REGISTER_ARGUMENTS,
    native::{self, Context},
    target::Target,
};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, types::I64};
use cranelift_frontend::FunctionBuilder;
use std::mem::offset_of;

/// Asks the JIT for the procedure's code, and calls that. If there is none yet, the JIT has put the
/// arguments in their frame and started the unwinding.
pub(in crate::engine::jit) fn emit(mut b: FunctionBuilder, target: &Target) {
    b.func.signature = target.unit_signature(REGISTER_ARGUMENTS);
    let [entry, compiled, not_yet] = [(); 3].map(|()| b.create_block());
    b.append_block_params_for_function_params(entry);
    let parameters = b.block_params(entry).to_vec();

    b.switch_to_block(entry);
    let context = b.ins().iconst(I64, target.context.addr() as i64);
    for (index, &argument) in parameters[1..].iter().enumerate() {
        let value = if target.word == I64 { argument } else { b.ins().sextend(I64, argument) };
        let field = offset_of!(Context, arguments) + index * size_of::<i64>();
        b.ins().store(MemFlagsData::trusted(), value, context, field as i32);
    }
    let question = [context, b.ins().get_return_address(I64), parameters[0]];
    let [code, _] = target.call_rust(&mut b, native::code_of as *const (), &question);
    b.ins().brif(code, compiled, [], not_yet, []);

    b.switch_to_block(compiled);
    let signature = b.import_signature(target.unit_signature(REGISTER_ARGUMENTS));
    let call = b.ins().call_indirect(signature, code, &parameters);
    let reply = b.inst_results(call).to_vec();
    b.ins().return_(&reply);

    b.switch_to_block(not_yet);
    let unusual = target.unusual(&mut b);
    b.ins().return_(&[unusual]);

    b.seal_all_blocks();
    b.finalize(target.isa.frontend_config());
}
