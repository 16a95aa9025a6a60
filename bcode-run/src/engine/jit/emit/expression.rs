//! Expressions. Each must give what `bcpl_word`'s operators give.
//!
//! A word narrower than its register is kept sign-extended.

use super::Emitter;
use crate::engine::{
    analysis::ir::{CodeAddress, Expr},
    jit::{native, site::Event},
    reciprocal::{reciprocal, reciprocal_shift},
};
use bcpl_word::{BinaryOp, UnaryOp};
use cranelift_codegen::ir::{
    InstBuilder, InstructionData, Opcode, Value,
    condcodes::{FloatCC, IntCC},
    types::{F64, I32, I64},
};

impl Emitter<'_, '_, '_> {
    pub(super) fn word(&mut self, expr: &Expr) -> Value {
        match expr {
            Expr::Const(value) => self.constant(*value),
            Expr::Cell(cell) => self.cell(*cell),
            Expr::Fixed(address) => self.fixed(*address),
            Expr::CellAddress { cell, .. } => {
                self.frame_address(self.current().offset + u64::from(*cell))
            }
            Expr::Load(address, at) => self.load(address, *at),
            Expr::Byte(operands, at) => self.load_byte(operands.each_ref(), *at),
            Expr::Unary(op, operand) => {
                let takes_float = matches!(op, UnaryOp::Fix | UnaryOp::FAbs | UnaryOp::FNeg);
                let x = if takes_float { self.float(operand) } else { self.word(operand) };
                self.unary(*op, x)
            }
            Expr::Binary(op, operands, at) => {
                let [x, y] = self.operands(*op, operands);
                self.binary(*op, x, y, *at)
            }
        }
    }

    fn operands(&mut self, op: BinaryOp, operands: &[Expr; 2]) -> [Value; 2] {
        operands.each_ref().map(|it| if op.is_float() { self.float(it) } else { self.word(it) })
    }

    /// A value that is nonzero when `expr` is true.
    pub(super) fn condition(&mut self, expr: &Expr) -> Value {
        match expr {
            Expr::Binary(op, operands, _) if op.is_comparison() => {
                let [x, y] = self.operands(*op, operands);
                self.compare(*op, x, y)
            }
            _ => self.word(expr),
        }
    }

    fn compare(&mut self, op: BinaryOp, x: Value, y: Value) -> Value {
        match (integer_condition(op), float_condition(op)) {
            (Some(code), _) => self.b.ins().icmp(code, x, y),
            (_, Some(code)) => self.b.ins().fcmp(code, x, y),
            _ => unreachable!("{op:?} is a comparison"),
        }
    }

    pub(super) fn float(&mut self, expr: &Expr) -> Value {
        if let Some(variable) = self.register_of(expr).and_then(|register| register.float) {
            return self.b.use_var(variable);
        }
        let word = self.word(expr);
        match self.known(word) {
            Some(bits) if self.target.float == F64 => {
                self.b.ins().f64const(f64::from_bits(bits as _))
            }
            Some(bits) => self.b.ins().f32const(f32::from_bits(bits as u32)),
            None => self.as_type(self.target.float, word),
        }
    }

    /// The value of `expr`, if it is made of constants and of arguments that are constant here.
    pub(super) fn evaluate(&self, expr: &Expr) -> Option<i64> {
        match expr {
            Expr::Const(value) => Some(*value),
            Expr::Cell(cell) => self.current().constants.get(cell).copied(),
            Expr::Binary(op, operands, _) if !op.is_float() => {
                let [x, y] = operands.each_ref().map(|operand| self.evaluate(operand));
                op.apply(self.machine.word_size(), x?, y?)
            }
            _ => None,
        }
    }

    pub(super) fn constant(&mut self, value: i64) -> Value {
        let bits = if self.target.word == I32 { i64::from(value as u32) } else { value };
        self.b.ins().iconst(self.target.word, bits)
    }

    /// The word, if it is plainly a constant.
    pub(super) fn known(&self, value: Value) -> Option<i64> {
        let dfg = &self.b.func.dfg;
        match dfg.insts[dfg.value_def(value).inst()?] {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => {
                Some(self.machine.word_size().wrap(imm.bits()))
            }
            _ => None,
        }
    }

    /// The bits of the register that lie beyond the word.
    fn spare_bits(&self) -> i64 {
        (self.target.word.bits() - self.machine.word_size().bits()).into()
    }

    pub(super) fn wrap(&mut self, value: Value) -> Value {
        let spare = self.spare_bits();
        if spare == 0 {
            return value;
        }
        let high = self.b.ins().ishl_imm_u(value, spare);
        self.b.ins().sshr_imm_u(high, spare)
    }

    /// The word's own bits, in a register of the same size.
    fn without_sign(&mut self, value: Value) -> Value {
        if self.spare_bits() == 0 {
            return value;
        }
        self.b.ins().band_imm_u(value, self.machine.word_size().mask() as i64)
    }

    /// The word as a 64-bit address.
    pub(super) fn unsigned(&mut self, value: Value) -> Value {
        if let Some(&address) = self.wide_forms.get(&value) {
            return address;
        }
        let value = self.without_sign(value);
        if self.target.word == I64 { value } else { self.b.ins().uextend(I64, value) }
    }

    pub(super) fn widen(&mut self, value: Value) -> Value {
        if self.target.word == I64 { value } else { self.b.ins().sextend(I64, value) }
    }

    /// A 64-bit value that is already wrapped to the word, in the word's register.
    pub(super) fn narrow(&mut self, value: Value) -> Value {
        if self.target.word == I64 { value } else { self.b.ins().ireduce(I32, value) }
    }

    pub(super) fn unary(&mut self, op: UnaryOp, x: Value) -> Value {
        let takes_float = matches!(op, UnaryOp::Fix | UnaryOp::FAbs | UnaryOp::FNeg);
        let x = if takes_float { self.as_type(self.target.float, x) } else { x };
        let result = match op {
            UnaryOp::Abs => self.b.ins().iabs(x),
            UnaryOp::Neg => self.b.ins().ineg(x),
            UnaryOp::Not => return self.b.ins().bnot(x),
            UnaryOp::Float => self.b.ins().fcvt_from_sint(self.target.float, x),
            UnaryOp::FAbs => self.b.ins().fabs(x),
            UnaryOp::FNeg => self.b.ins().fneg(x),
            UnaryOp::Fix => {
                let x = if self.target.float == F64 { x } else { self.b.ins().fpromote(F64, x) };
                let half = self.b.ins().f64const(0.5);
                let half = self.b.ins().fcopysign(half, x);
                let rounded = self.b.ins().fadd(x, half);
                let whole = self.b.ins().fcvt_to_sint_sat(I64, rounded);
                let sign = 1u64 << (self.target.word.bits() - 1);
                let (size, limit) =
                    (self.b.ins().fabs(rounded), self.b.ins().f64const(sign as f64));
                let fits = self.b.ins().fcmp(FloatCC::LessThan, size, limit);
                let minint = self.b.ins().iconst(I64, sign as i64);
                let whole = self.b.ins().select(fits, whole, minint);
                return self.narrow(whole);
            }
        };
        if op.is_float() { self.as_type(self.target.word, result) } else { self.wrap(result) }
    }

    /// Gives a word. `at` is the instruction to blame for a zero divisor.
    pub(super) fn binary(&mut self, op: BinaryOp, x: Value, y: Value, at: CodeAddress) -> Value {
        let operand = if op.is_float() && op != BinaryOp::FMod {
            self.target.float
        } else {
            self.target.word
        };
        let [x, y] = [x, y].map(|value| self.as_type(operand, value));
        let result = match op {
            _ if op.is_comparison() => {
                let holds = self.compare(op, x, y);
                let one = self.b.ins().uextend(self.target.word, holds);
                return self.b.ins().ineg(one);
            }
            BinaryOp::FMod => {
                let bits = self.b.ins().iconst(I64, self.target.word.bits() as i64);
                let arguments = [bits, self.widen(x), self.widen(y)];
                let [result, _] = self.call_rust(native::float_remainder as *const (), &arguments);
                return self.narrow(result);
            }
            BinaryOp::LogAnd | BinaryOp::LogOr | BinaryOp::Neqv | BinaryOp::Eqv => {
                return self.plain_binary(op, x, y);
            }
            BinaryOp::Div | BinaryOp::Rem => self.divide(op == BinaryOp::Div, x, y, at),
            BinaryOp::LShift | BinaryOp::RShift => self.shift(op == BinaryOp::LShift, x, y),
            _ => self.plain_binary(op, x, y),
        };
        let result = self.as_type(self.target.word, result);
        self.wrap(result)
    }

    /// The operators that are the same for one number as for a vector of them.
    pub(super) fn plain_binary(&mut self, op: BinaryOp, x: Value, y: Value) -> Value {
        match op {
            BinaryOp::LogAnd => self.b.ins().band(x, y),
            BinaryOp::LogOr => self.b.ins().bor(x, y),
            BinaryOp::Neqv => self.b.ins().bxor(x, y),
            BinaryOp::Eqv => {
                let different = self.b.ins().bxor(x, y);
                self.b.ins().bnot(different)
            }
            BinaryOp::Plus => self.b.ins().iadd(x, y),
            BinaryOp::Minus => self.b.ins().isub(x, y),
            BinaryOp::Mult => self.b.ins().imul(x, y),
            BinaryOp::FMul => self.b.ins().fmul(x, y),
            BinaryOp::FDiv => self.b.ins().fdiv(x, y),
            BinaryOp::FAdd => self.b.ins().fadd(x, y),
            BinaryOp::FSub => self.b.ins().fsub(x, y),
            _ => unreachable!("{op:?} needs more than one instruction"),
        }
    }

    /// `usual`, unless `is_unusual`; that way is out of line.
    pub(super) fn either(
        &mut self,
        is_unusual: Value,
        unusual: impl FnOnce(&mut Self) -> Value,
        usual: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let [cold, hot, join] = [(); 3].map(|()| self.b.create_block());
        self.b.set_cold_block(cold);
        self.b.ins().brif(is_unusual, cold, [], hot, []);
        self.enter_new_block(cold);
        let value = unusual(self);
        self.b.ins().jump(join, &[value.into()]);
        self.enter_new_block(hot);
        let value = usual(self);
        let result = self.b.append_block_param(join, self.b.func.dfg.value_type(value));
        self.b.ins().jump(join, &[value.into()]);
        self.enter_new_block(join);
        result
    }

    fn divide(&mut self, wants_quotient: bool, x: Value, y: Value, at: CodeAddress) -> Value {
        let signed = |e: &mut Self| match wants_quotient {
            true => e.b.ins().sdiv(x, y),
            false => e.b.ins().srem(x, y),
        };
        match self.known(y) {
            Some(divisor @ 3..) if self.target.word == I32 && divisor.count_ones() > 1 => {
                let quotient = self.divide_by_constant(x, divisor as i32);
                let product = self.b.ins().imul(quotient, y);
                return if wants_quotient { quotient } else { self.b.ins().isub(x, product) };
            }
            Some(..-1 | 1..) => return signed(self),
            _ => {}
        }
        // The processor traps on 0, and on -1 if the quotient overflows.
        let checked = |e: &mut Self| {
            let next = e.b.ins().iadd_imm_u(y, 1);
            let is_awkward = e.b.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, next, 1);
            let awkward = |e: &mut Self| {
                let is_zero = e.b.ins().icmp_imm_u(IntCC::Equal, y, 0);
                let fault = e.fault(Event::DivisionByZero(at), None);
                e.leave_if(is_zero, fault);
                if wants_quotient { e.b.ins().ineg(x) } else { e.constant(0) }
            };
            e.either(is_awkward, awkward, signed)
        };
        if self.target.word == I32 && wants_quotient {
            return checked(self);
        }
        // Dividing in 32 bits can be several times as fast, and Cranelift gives a signed remainder
        // a test and a jump of its own.
        let previous = self.b.ins().iadd_imm_s(y, -1);
        let both = self.b.ins().bor(x, previous);
        if self.target.word == I32 {
            let has_sign = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, both, 0);
            // A divisor of minint passes, and leaves `x` as it should.
            return self.either(has_sign, checked, |e| e.b.ins().urem(x, y));
        }
        let is_wide = self.b.ins().ushr_imm_u(both, 31);
        self.either(is_wide, checked, |e| {
            let (x, y) = (e.b.ins().ireduce(I32, x), e.b.ins().ireduce(I32, y));
            let result = if wants_quotient { e.b.ins().udiv(x, y) } else { e.b.ins().urem(x, y) };
            e.b.ins().uextend(I64, result)
        })
    }

    /// One wide multiplication, where Cranelift would tie up two particular registers.
    fn divide_by_constant(&mut self, x: Value, divisor: i32) -> Value {
        let wide = self.b.ins().sextend(I64, x);
        let product = self.b.ins().imul_imm_u(wide, i64::from(reciprocal(divisor)));
        let floor = self.b.ins().sshr_imm_u(product, i64::from(reciprocal_shift(divisor)));
        let (floor, sign) = (self.b.ins().ireduce(I32, floor), self.b.ins().sshr_imm_u(x, 31));
        self.b.ins().isub(floor, sign)
    }

    fn shift(&mut self, is_left: bool, x: Value, places: Value) -> Value {
        let bits = i64::from(self.machine.word_size().bits());
        let plain = |e: &mut Self, is_left: bool, places: Value| {
            if is_left {
                return e.b.ins().ishl(x, places);
            }
            let x = e.without_sign(x);
            e.b.ins().ushr(x, places)
        };
        if self.is_below(places, bits) {
            return plain(self, is_left, places);
        }
        let is_unusual = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, places, bits);
        let reversed = |e: &mut Self| {
            let back = e.b.ins().ineg(places);
            let shifted = plain(e, !is_left, back);
            let is_within = e.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, back, bits);
            let zero = e.constant(0);
            e.b.ins().select(is_within, shifted, zero)
        };
        self.either(is_unusual, reversed, |e| plain(e, is_left, places))
    }

    /// Whether `value` is plainly in `0..limit`: a constant, or masked by one.
    fn is_below(&self, value: Value, limit: i64) -> bool {
        let dfg = &self.b.func.dfg;
        let is_small = |value| self.known(value).is_some_and(|known| (0..limit).contains(&known));
        is_small(value)
            || dfg.value_def(value).inst().is_some_and(|inst| {
                dfg.insts[inst].opcode() == Opcode::Band
                    && dfg.inst_args(inst).iter().copied().any(is_small)
            })
    }
}

pub(super) fn integer_condition(op: BinaryOp) -> Option<IntCC> {
    Some(match op {
        BinaryOp::Eq => IntCC::Equal,
        BinaryOp::Ne => IntCC::NotEqual,
        BinaryOp::Ls => IntCC::SignedLessThan,
        BinaryOp::Gr => IntCC::SignedGreaterThan,
        BinaryOp::Le => IntCC::SignedLessThanOrEqual,
        BinaryOp::Ge => IntCC::SignedGreaterThanOrEqual,
        _ => return None,
    })
}

pub(super) fn float_condition(op: BinaryOp) -> Option<FloatCC> {
    Some(match op {
        BinaryOp::FEq => FloatCC::Equal,
        BinaryOp::FNe => FloatCC::NotEqual,
        BinaryOp::FLs => FloatCC::LessThan,
        BinaryOp::FGr => FloatCC::GreaterThan,
        BinaryOp::FLe => FloatCC::LessThanOrEqual,
        BinaryOp::FGe => FloatCC::GreaterThanOrEqual,
        _ => return None,
    })
}
