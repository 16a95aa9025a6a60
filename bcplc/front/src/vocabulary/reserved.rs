//! The reserved words, and the dialects that reserve each.
//!
//! Some words are operators in one older compiler and ordinary names in the next. Such a word is
//! *soft*: it is taken as reserved wherever it could be, unless the program uses it somewhere in a
//! way that only a name allows.

use bcpl_word::{BinaryOp, UnaryOp};

use super::token::{Kind, dyadic};
use crate::tree::{Dyadic, Jump, ListKind, Monadic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Name,
    Reserved(Kind),
    Soft(Kind),
    Get,
    /// `BITSPERBCPLWORD`
    WordSize,
}

/// The words that an editor offers. The synonyms that only older programs use are left out.
pub const WORDS: &str = "ABS AND BE BREAK BY CASE DEFAULT DO ELSE ENDCASE EQV EVERY EXIT EXTERNAL \
    FALSE FINISH FIX FLOAT FLT FOR GET GLOBAL GOTO IF INTO LET LOOP MANIFEST MATCH MOD NEEDS NEQV \
    NEXT NOT OF REM REPEAT REPEATUNTIL REPEATWHILE RESULTIS RETURN SECTION SKIP SLCT STATIC \
    SWITCHON TABLE TEST THEN TO TRUE UNLESS UNTIL VALOF VEC WHILE XOR";

const fn monadic(op: UnaryOp) -> Kind {
    Kind::Monadic(Monadic::Word(op))
}

/// The role of a word, which has to be in capitals to have any but [`Role::Name`].
pub fn role(word: &str, modern: bool) -> Role {
    if let Some(kind) = in_every_dialect(word) {
        return Role::Reserved(kind);
    }
    if let Some(kind) = extension(word) {
        return if modern { Role::Reserved(kind) } else { Role::Soft(kind) };
    }
    match (word, modern) {
        ("GET", _) => Role::Get,
        ("BITSPERBCPLWORD", _) => Role::WordSize,
        ("EXTERNAL", _) => Role::Soft(Kind::List(ListKind::External)),
        ("LT", false) => Role::Soft(Kind::Relation(BinaryOp::Ls)),
        ("GT", false) => Role::Soft(Kind::Relation(BinaryOp::Gr)),
        ("MATCH", true) => Role::Reserved(Kind::Match { every: false }),
        ("EVERY", true) => Role::Reserved(Kind::Match { every: true }),
        ("NEXT", true) => Role::Reserved(Kind::Jump(Jump::Next)),
        ("EXIT", true) => Role::Reserved(Kind::Jump(Jump::Exit)),
        ("SKIP", true) => Role::Reserved(Kind::Skip),
        ("FLT", true) => Role::Reserved(Kind::Flt),
        _ => Role::Name,
    }
}

/// Whether a soft word can be read as `kind`, given its neighbours.
pub fn could_be(kind: Kind, previous: Kind, starts_line: bool, rest: &str) -> bool {
    let next = rest.trim_start_matches([' ', '\t']);
    let operand_follows =
        next.starts_with(|c: char| c.is_ascii_alphanumeric() || "(['\"#+-@!?~".contains(c));
    match kind {
        Kind::List(_) => {
            let next = next.trim_start();
            ["{", "$(", "//", "/*"].iter().any(|start| next.starts_with(start))
                && !matches!(previous, Kind::If(_) | Kind::While(_) | Kind::Test)
        }
        Kind::Dyadic(_) | Kind::Relation(_) => {
            let continues = rest.starts_with(":=") || next.starts_with(['\n', '/']);
            previous.ends_operand() && !starts_line && (operand_follows || continues)
        }
        _ => operand_follows && !matches!(previous, Kind::Let | Kind::And | Kind::For),
    }
}

/// The modern reserved words that some older compilers had too.
fn extension(word: &str) -> Option<Kind> {
    Some(match word {
        "MOD" => dyadic(BinaryOp::Rem),
        "XOR" => dyadic(BinaryOp::Neqv),
        "OF" => Kind::Dyadic(Dyadic::Field),
        "SLCT" => Kind::Slct,
        "FIX" => monadic(UnaryOp::Fix),
        "FLOAT" => monadic(UnaryOp::Float),
        _ => return None,
    })
}

fn in_every_dialect(word: &str) -> Option<Kind> {
    Some(match word {
        "ABS" => monadic(UnaryOp::Abs),
        "AND" => Kind::And,
        "BE" => Kind::Be,
        "BREAK" => Kind::Jump(Jump::Break),
        "BY" => Kind::By,
        "CASE" => Kind::Case,
        "DEFAULT" => Kind::Default,
        "DO" | "THEN" => Kind::Do,
        "ELSE" | "OR" => Kind::Else,
        "ENDCASE" => Kind::Jump(Jump::Endcase),
        "EQ" => Kind::Equals,
        "EQV" => dyadic(BinaryOp::Eqv),
        "FALSE" => Kind::Truth(false),
        "FINISH" => Kind::Finish,
        "FOR" => Kind::For,
        "GE" => Kind::Relation(BinaryOp::Ge),
        "GLOBAL" => Kind::List(ListKind::Global),
        "GOTO" => Kind::Goto,
        "GR" => Kind::Relation(BinaryOp::Gr),
        "IF" => Kind::If(true),
        "INTO" => Kind::Into,
        "LE" => Kind::Relation(BinaryOp::Le),
        "LET" => Kind::Let,
        "LOGAND" => dyadic(BinaryOp::LogAnd),
        "LOGOR" => Kind::Bar,
        "LOOP" => Kind::Jump(Jump::Loop),
        "LS" => Kind::Relation(BinaryOp::Ls),
        "LSHIFT" => dyadic(BinaryOp::LShift),
        "LV" => Kind::Monadic(Monadic::Address),
        "MANIFEST" => Kind::List(ListKind::Manifest),
        "NE" => Kind::Relation(BinaryOp::Ne),
        "NEEDS" => Kind::Needs,
        "NEQV" => dyadic(BinaryOp::Neqv),
        "NOT" => monadic(UnaryOp::Not),
        "REM" => dyadic(BinaryOp::Rem),
        "REPEAT" => Kind::Repeat,
        "REPEATUNTIL" => Kind::RepeatWhile(false),
        "REPEATWHILE" => Kind::RepeatWhile(true),
        "RESULTIS" => Kind::Resultis,
        "RETURN" => Kind::Jump(Jump::Return),
        "RSHIFT" => dyadic(BinaryOp::RShift),
        "RV" => Kind::Monadic(Monadic::Indirect),
        "SECTION" => Kind::Section,
        "STATIC" => Kind::List(ListKind::Static),
        "SWITCHON" => Kind::Switchon,
        "TABLE" => Kind::Table,
        "TEST" => Kind::Test,
        "TO" => Kind::To,
        "TRUE" => Kind::Truth(true),
        "UNLESS" => Kind::If(false),
        "UNTIL" => Kind::While(false),
        "VALOF" => Kind::Valof,
        "VEC" => Kind::Vec,
        "WHILE" => Kind::While(true),
        _ => return None,
    })
}
