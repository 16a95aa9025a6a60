//! The zero-address operations: 1 to 37 are the report's, and ours start at 64.

use crate::HostCall;
use bcpl_word::{BinaryOp, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Rv,
    True,
    False,
    Finish,
    Rtrn,
    Fnrn,
    Goto,
    /// Followed by `n default (value label)*n`, in ascending order of value.
    SwitchB,
    /// Followed by `min max default label*(max-min+1)`.
    SwitchX,
    /// `value address` →
    Stind,
    PushT,
    /// `vector index` → `byte`
    GetByte,
    /// `vector index value` →
    PutByte,
    /// `vector selector` → `field`
    SlctAp,
    /// `vector selector value` →
    SlctSt,
    Mod,
    ModSt,
    Host(HostCall),
}

macro_rules! operations {
    ($($code:literal $mnemonic:literal $variant:ident $(($operator:path))?,)*) => {
        impl Operation {
            #[inline]
            pub fn from_code(code: i64) -> Option<Operation> {
                match code {
                    $($code => Some(Operation::$variant $(($operator))?),)*
                    _ => HostCall::from_code(code).map(Operation::Host),
                }
            }

            /// The EFF of the execute instruction.
            pub fn code(self) -> i64 {
                match self {
                    $(Operation::$variant $(($operator))? => $code,)*
                    Operation::Host(call) => call.code(),
                }
            }

            /// The report's name for the operation; a host call's is in lower case.
            pub fn mnemonic(self) -> &'static str {
                match self {
                    $(Operation::$variant $(($operator))? => $mnemonic,)*
                    Operation::Host(call) => call.name(),
                }
            }
        }
    };
}

operations! {
    1 "ABS" Unary(UnaryOp::Abs),
    2 "NEG" Unary(UnaryOp::Neg),
    3 "NOT" Unary(UnaryOp::Not),
    4 "RV" Rv,
    5 "TRUE" True,
    6 "FALSE" False,
    7 "MULT" Binary(BinaryOp::Mult),
    8 "DIV" Binary(BinaryOp::Div),
    9 "REM" Binary(BinaryOp::Rem),
    10 "PLUS" Binary(BinaryOp::Plus),
    11 "MINUS" Binary(BinaryOp::Minus),
    12 "EQ" Binary(BinaryOp::Eq),
    13 "NE" Binary(BinaryOp::Ne),
    14 "LS" Binary(BinaryOp::Ls),
    15 "GR" Binary(BinaryOp::Gr),
    16 "GE" Binary(BinaryOp::Ge),
    17 "LE" Binary(BinaryOp::Le),
    18 "LSHIFT" Binary(BinaryOp::LShift),
    19 "RSHIFT" Binary(BinaryOp::RShift),
    20 "LOGAND" Binary(BinaryOp::LogAnd),
    21 "LOGOR" Binary(BinaryOp::LogOr),
    22 "EQV" Binary(BinaryOp::Eqv),
    23 "NEQV" Binary(BinaryOp::Neqv),
    24 "FINISH" Finish,
    25 "RTRN" Rtrn,
    26 "FNRN" Fnrn,
    27 "GOTO" Goto,
    28 "SWITCHB" SwitchB,
    29 "SWITCHX" SwitchX,
    30 "STIND" Stind,
    31 "PUSHT" PushT,
    32 "GETBYTE" GetByte,
    33 "PUTBYTE" PutByte,
    34 "SLCTAP" SlctAp,
    35 "SLCTST" SlctSt,
    36 "MOD" Mod,
    37 "MODST" ModSt,
    64 "FLOAT" Unary(UnaryOp::Float),
    65 "FIX" Unary(UnaryOp::Fix),
    66 "FABS" Unary(UnaryOp::FAbs),
    67 "FNEG" Unary(UnaryOp::FNeg),
    68 "FMUL" Binary(BinaryOp::FMul),
    69 "FDIV" Binary(BinaryOp::FDiv),
    70 "FMOD" Binary(BinaryOp::FMod),
    71 "FADD" Binary(BinaryOp::FAdd),
    72 "FSUB" Binary(BinaryOp::FSub),
    73 "FEQ" Binary(BinaryOp::FEq),
    74 "FNE" Binary(BinaryOp::FNe),
    75 "FLS" Binary(BinaryOp::FLs),
    76 "FGR" Binary(BinaryOp::FGr),
    77 "FGE" Binary(BinaryOp::FGe),
    78 "FLE" Binary(BinaryOp::FLe),
}
