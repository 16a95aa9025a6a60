//! Host services. Those that are only arithmetic are done on the spot, as is the passing of a byte
//! to or from a stream's buffer.

use super::Emitter;
use crate::{
    engine::{
        Machine,
        analysis::ir::{CodeAddress, Expr},
        jit::{
            native::{self, Context},
            site::Event,
        },
    },
    host::{Port, SQUARE_ROOT},
};
use bcode::HostCall;
use cranelift_codegen::ir::{
    InstBuilder, Value,
    condcodes::IntCC,
    types::{I32, I64},
};
use std::mem::offset_of;

impl Emitter<'_, '_, '_> {
    pub(super) fn service(&mut self, call: HostCall, arguments: &[Expr], at: CodeAddress) -> Value {
        if let (HostCall::Maths, [function, x, rest @ ..]) = (call, arguments)
            && self.machine.word_size().has_floats()
            && self.evaluate(function) == Some(SQUARE_ROOT)
            && !rest.iter().any(Expr::can_fault)
        {
            let x = self.float(x);
            let root = self.b.ins().sqrt(x);
            return self.as_type(self.target.word, root);
        }
        if let (HostCall::MulDiv, [a, b, c, remainder], I32) = (call, arguments, self.target.word) {
            return self.mul_div([a, b, c], remainder, at);
        }
        let arguments: Vec<Value> = arguments.iter().map(|argument| self.word(argument)).collect();
        match call {
            HostCall::ReadByte => self.pass_byte(call, Port::INPUT, &arguments, at),
            HostCall::WriteByte => self.pass_byte(call, Port::OUTPUT, &arguments, at),
            _ => self.ask_host(call, &arguments, at),
        }
    }

    /// The arguments are a stream, and the byte if one is to be written.
    fn pass_byte(
        &mut self,
        call: HostCall,
        port: Port,
        arguments: &[Value],
        at: CodeAddress,
    ) -> Value {
        let [slow, done] = [(); 2].map(|()| self.b.create_block());
        let result = self.b.append_block_param(done, self.target.word);
        self.b.set_cold_block(slow);
        let flags = self.regions.context;
        let load = |e: &mut Self, base, offset| e.b.ins().load(I64, flags, base, offset as i32);

        let (machine, host) =
            (self.load_context(offset_of!(Context, machine)), offset_of!(Machine, host));
        let (recent, stream) = (load(self, machine, host + port.stream), self.widen(arguments[0]));
        let is_another = self.b.ins().icmp(IntCC::NotEqual, recent, stream);
        self.leave_if(is_another, slow);
        let channel = load(self, machine, host + port.channel);
        let is_missing = self.b.ins().icmp_imm_u(IntCC::Equal, channel, 0);
        self.leave_if(is_missing, slow);
        let [cursor, limit] = [port.cursor, port.limit].map(|field| load(self, channel, field));
        let is_at_limit = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, cursor, limit);
        self.leave_if(is_at_limit, slow);

        let buffer = load(self, channel, port.buffer);
        let place = self.b.ins().iadd(buffer, cursor);
        let value = match arguments.get(1) {
            Some(&byte) => {
                self.b.ins().istore8(flags, byte, place, 0);
                self.constant(-1)
            }
            None => self.b.ins().uload8(self.target.word, flags, place, 0),
        };
        // The cursor moves last, as a signal handler may flush between any two instructions.
        let next = self.b.ins().iadd_imm_u(cursor, 1);
        self.b.ins().store(flags, next, channel, port.cursor as i32);
        self.b.ins().jump(done, &[value.into()]);

        self.enter_new_block(slow);
        let value = self.ask_host(call, arguments, at);
        self.b.ins().jump(done, &[value.into()]);
        self.enter_new_block(done);
        result
    }

    fn ask_host(&mut self, call: HostCall, arguments: &[Value], at: CodeAddress) -> Value {
        let mut values = vec![self.context_address(), self.b.ins().iconst(I64, call.code())];
        values.extend(arguments.iter().map(|&argument| self.widen(argument)));
        let (function, words) = native::server(call, self.machine.word_size());
        let unused = self.b.ins().iconst(I64, 0);
        values.resize(2 + words, unused);
        let [result, status] = self.call_rust(function, &values);
        let stopped = self.fault(Event::Stopped(at), None);
        self.leave_if(status, stopped);
        self.narrow(result)
    }

    /// The product of two such words fits 64 bits. A divisor of 0 acts as 1.
    fn mul_div(&mut self, operands: [&Expr; 3], remainder: &Expr, at: CodeAddress) -> Value {
        let [a, b, c] = operands.map(|operand| {
            let word = self.word(operand);
            self.widen(word)
        });
        let (product, one) = (self.b.ins().imul(a, b), self.b.ins().iconst(I64, 1));
        let divisor = self.b.ins().select(c, c, one);
        let quotient = self.b.ins().sdiv(product, divisor);
        let whole = self.b.ins().imul(quotient, divisor);
        let rest = self.b.ins().isub(product, whole);
        let rest = self.as_word(rest);
        self.store_value(rest, remainder, at);
        self.as_word(quotient)
    }

    /// Calls one of the functions in [`native`], and gives the two parts of its reply.
    pub(super) fn call_rust(&mut self, function: *const (), arguments: &[Value]) -> [Value; 2] {
        self.target.call_rust(&mut self.b, function, arguments)
    }
}
