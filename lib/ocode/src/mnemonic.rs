//! The spellings of the operators. Where an operator has several, the first is the one written.

use bcpl_word::{BinaryOp, UnaryOp};

/// The version in the first line of our own text form.
pub const VERSION: i64 = 1;

macro_rules! spellings {
    ($type:ident, $name:ident, $from_name:ident: $($variant:ident $first:literal $($other:literal)*,)*) => {
        pub fn $name(op: $type) -> &'static str {
            match op {
                $($type::$variant => $first,)*
            }
        }

        pub fn $from_name(name: &str) -> Option<$type> {
            match name {
                $($first $(| $other)* => Some($type::$variant),)*
                _ => None,
            }
        }
    };
}

spellings! { UnaryOp, unary_name, unary:
    Abs "ABS",
    Neg "NEG",
    Not "NOT",
    Float "FLOAT",
    Fix "FIX",
    FAbs "FABS",
    FNeg "FNEG",
}

spellings! { BinaryOp, binary_name, binary:
    Mult "MULT" "MUL",
    Div "DIV",
    Rem "REM" "MOD",
    Plus "PLUS" "ADD",
    Minus "MINUS" "SUB",
    Eq "EQ",
    Ne "NE",
    Ls "LS",
    Gr "GR",
    Ge "GE",
    Le "LE",
    LShift "LSHIFT",
    RShift "RSHIFT",
    LogAnd "LOGAND",
    LogOr "LOGOR",
    Eqv "EQV",
    Neqv "NEQV" "XOR",
    FMul "FMUL",
    FDiv "FDIV",
    FMod "FMOD",
    FAdd "FADD",
    FSub "FSUB",
    FEq "FEQ",
    FNe "FNE",
    FLs "FLS",
    FGr "FGR",
    FGe "FGE",
    FLe "FLE",
}

/// The operation that obcpl writes as this number.
pub fn from_number(number: i64) -> Option<&'static str> {
    Some(match number {
        4 => "TRUE",
        5 => "FALSE",
        8 => "RV",
        10 => "FNAP",
        11 => "MULT",
        12 => "DIV",
        13 => "REM",
        14 => "PLUS",
        15 => "MINUS",
        16 => "QUERY",
        17 => "NEG",
        19 => "ABS",
        20 => "EQ",
        21 => "NE",
        22 => "LS",
        23 => "GR",
        24 => "LE",
        25 => "GE",
        30 => "NOT",
        31 => "LSHIFT",
        32 => "RSHIFT",
        33 => "LOGAND",
        34 => "LOGOR",
        35 => "EQV",
        36 => "NEQV",
        40 => "LP",
        41 => "LG",
        42 => "LN",
        43 => "LSTR",
        44 => "LL",
        45 => "LLP",
        46 => "LLG",
        47 => "LLL",
        48 => "NEEDS",
        49 => "SECTION",
        51 => "RTAP",
        52 => "GOTO",
        68 => "FINISH",
        70 => "SWITCHON",
        76 => "GLOBAL",
        80 => "SP",
        81 => "SG",
        82 => "SL",
        83 => "STIND",
        85 => "JUMP",
        86 => "JT",
        87 => "JF",
        88 => "ENDFOR",
        89 | 90 | 99 => "LAB",
        91 => "STACK",
        92 => "STORE",
        93 => "RSTACK",
        94 => "ENTRY",
        95 => "SAVE",
        96 => "FNRN",
        97 => "RTRN",
        98 => "RES",
        100 => "DATALAB",
        101 => "ITEML",
        102 => "ITEMN",
        103 => "ENDPROC",
        104 => "END",
        120 => "GETBYTE",
        121 => "PUTBYTE",
        _ => return None,
    })
}
