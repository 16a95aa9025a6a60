//! The tokens that the parser reads: the same for every dialect and spelling.

use bcpl_word::{BinaryOp, UnaryOp};

use crate::{
    handle::{Name, NumberId, StringId},
    source::Span,
    tree::{AssignOp, Dyadic, Jump, ListKind, Monadic},
};

/// A token that the layout pass supplied has an empty span.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Name),
    Number(NumberId),
    String(StringId),
    Truth(bool),
    Query,
    Jump(Jump),

    Monadic(Monadic),
    /// A dyadic operator that has no other use.
    Dyadic(Dyadic),
    /// `+`, `-` and their floating forms, which are also monadic.
    Sign(BinaryOp),
    /// A comparison other than `=`. It may also open a pattern.
    Relation(BinaryOp),
    Equals,
    Bar,
    Pling,
    Arrow {
        float: bool,
    },
    Range {
        float: bool,
    },
    Assign(AssignOp),

    /// `{` or `$(`, with its tag.
    Open(Name),
    Close(Name),
    LeftParen,
    RightParen,
    LeftSquare,
    RightSquare,
    /// `#(`
    MethodParen,
    Comma,
    Semicolon,
    Colon,
    Dot,
    /// `<>`
    Sequence,
    /// `=>`
    Yields,

    Let,
    And,
    Be,
    Vec,
    Flt,
    List(ListKind),
    Section,
    Needs,
    Valof,
    Table,
    Slct,
    Match {
        every: bool,
    },
    /// `IF` or `UNLESS`, with the truth value that it acts on. Likewise for the loops.
    If(bool),
    While(bool),
    RepeatWhile(bool),
    Repeat,
    Test,
    Do,
    Else,
    For,
    To,
    By,
    Switchon,
    Into,
    Case,
    Default,
    Goto,
    Resultis,
    Finish,
    Skip,

    /// The colon that opens an item of a `MATCH`, as told apart by the layout pass.
    Item,
    /// Supplied by the layout pass where a `VALOF`, `TABLE`, `SLCT` or list of items ends.
    End,
    /// Stands for text that has already been reported as an error.
    Invalid,
    EndOfText,
}

pub const fn dyadic(op: BinaryOp) -> Kind {
    Kind::Dyadic(Dyadic::Word(op))
}

impl Kind {
    pub fn ends_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name(_) | Number(_) | String(_) | Truth(_) | Query | Jump(_))
            || matches!(self, RightParen | RightSquare | Invalid)
    }

    /// Whether the token can begin a command or declaration, but cannot continue an expression.
    pub fn only_begins(self) -> bool {
        use Kind::*;
        matches!(self, Name(_) | Number(_) | String(_) | Truth(_) | Query | Jump(_) | Monadic(_))
            || matches!(self, Valof | Table | Slct | Match { .. } | Open(_))
            || matches!(self, Let | Flt | List(_) | Section | Needs)
            || matches!(self, If(_) | While(_) | Test | For | Switchon | Case | Default)
            || matches!(self, Goto | Resultis | Finish | Skip)
    }

    /// What the token means between two operands.
    pub fn dyadic(self) -> Option<Dyadic> {
        Some(match self {
            Kind::Dyadic(op) => op,
            Kind::Sign(op) | Kind::Relation(op) => Dyadic::Word(op),
            Kind::Equals => Dyadic::Word(BinaryOp::Eq),
            Kind::Bar => Dyadic::Word(BinaryOp::LogOr),
            Kind::Pling => Dyadic::Subscript,
            _ => return None,
        })
    }

    /// The token that this one makes with a `:=` straight after it.
    pub fn assigning(self) -> Option<Kind> {
        let op = self.dyadic().filter(|op| match op {
            Dyadic::Word(op) => !op.is_comparison(),
            other => *other == Dyadic::Subscript,
        })?;
        Some(Kind::Assign(AssignOp::Update(op)))
    }

    /// The token that this one makes with a `#` before it.
    pub fn floating(self) -> Option<Kind> {
        use crate::tree::floating;
        Some(match self {
            Kind::Monadic(Monadic::Word(UnaryOp::Abs)) => {
                Kind::Monadic(Monadic::Word(UnaryOp::FAbs))
            }
            Kind::Dyadic(Dyadic::Word(op)) => Kind::Dyadic(Dyadic::Word(floating(op)?)),
            Kind::Sign(op) => Kind::Sign(floating(op)?),
            Kind::Relation(op) => Kind::Relation(floating(op)?),
            Kind::Equals => Kind::Relation(BinaryOp::FEq),
            Kind::Arrow { .. } => Kind::Arrow { float: true },
            Kind::Range { .. } => Kind::Range { float: true },
            Kind::Assign(AssignOp::Plain) => Kind::Assign(AssignOp::Float),
            Kind::Assign(AssignOp::Update(Dyadic::Word(op))) => {
                Kind::Assign(AssignOp::Update(Dyadic::Word(floating(op)?)))
            }
            _ => return None,
        })
    }
}
