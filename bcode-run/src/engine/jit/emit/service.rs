//! Host services. Those that are only arithmetic are done on the spot.

use super::Emitter;
use crate::{
    engine::{
        analysis::ir::{CodeAddress, Expr},
        jit::{native, site::Event},
    },
    host::SQUARE_ROOT,
};
use bcode::HostCall;
use cranelift_codegen::ir::{
    InstBuilder, Value,
    types::{I32, I64},
};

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
        let mut values = vec![self.context_address(), self.b.ins().iconst(I64, call.code())];
        for argument in arguments {
            let value = self.word(argument);
            values.push(self.widen(value));
        }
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
