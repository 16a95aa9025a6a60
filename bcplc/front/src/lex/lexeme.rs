//! The shapes of BCPL's symbols, as logos finds them.
//!
//! A lexeme only marks out text. What a word or a literal means depends on the dialect, and is the
//! scanner's business.

use bcpl_word::{BinaryOp, UnaryOp};
use logos::Logos;

use super::literal;
use crate::{
    tree::{AssignOp, Dyadic, Monadic},
    vocabulary::{Kind, Role, dyadic, role},
};

pub type Lexer<'a> = logos::Lexer<'a, Lexeme>;

/// The lexer's only state: which dialect's rules hold for comments and dots.
#[derive(Clone, Copy, Default)]
pub struct Rules {
    pub modern: bool,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Rules)]
#[logos(skip r"[ \t\x0b\u{feff}]+")]
#[logos(skip("//|#!", rest_of_line))]
pub enum Lexeme {
    #[regex(r"[\n\x0c][ \t\n]*")]
    Newline,
    /// This and the quoted literals say whether they are closed.
    #[token("/*", comment)]
    Comment(bool),
    #[token("\"", |lexer| quoted(lexer, b'"'))]
    String(bool),
    #[token("'", |lexer| quoted(lexer, b'\''))]
    Character(bool),

    #[regex("[A-Za-z][A-Za-z0-9_]*", dotted)]
    Word,
    #[regex("[0-9][0-9_]*", bare_point)]
    #[regex(r"[0-9][0-9_]*\.[0-9][0-9_]*")]
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*)?[eE][-+]?[0-9][0-9_]*")]
    Decimal,
    #[regex("#([0-9]|[bBoO][0-9_])[0-9_]*")]
    #[regex("#[xX][0-9A-Fa-f_]*")]
    Based,

    #[token("{")]
    #[regex(r"\$\([A-Za-z0-9_]*", dotted)]
    Open,
    #[token("}")]
    #[regex(r"\$\)[A-Za-z0-9_]*", dotted)]
    Close,
    /// `$$tag`, `$<tag`, `$~tag` or `$>tag`, or `$<tag'` or `$>tag'`.
    #[regex(r"\$[$~][A-Za-z0-9_]*", dotted)]
    #[regex(r"\$[<>][A-Za-z0-9_]*", primed)]
    Directive,
    #[token("[")]
    LeftSquare,
    #[token("]")]
    RightSquare,
    #[token("#")]
    Hash,
    #[token("\x1a")]
    EndOfFile,

    #[token("(", |_| Kind::LeftParen)]
    #[token(")", |_| Kind::RightParen)]
    #[token("#(", |_| Kind::MethodParen)]
    #[token(",", |_| Kind::Comma)]
    #[token(";", |_| Kind::Semicolon)]
    #[token(":", |_| Kind::Colon)]
    #[token(".", |_| Kind::Dot)]
    #[token("..", |_| Kind::Range { float: false })]
    #[token("?", |_| Kind::Query)]
    #[token(":=", |_| Kind::Assign(AssignOp::Plain))]
    #[token("->", |_| Kind::Arrow { float: false })]
    #[token("=>", |_| Kind::Yields)]
    #[token("<>", |_| Kind::Sequence)]
    #[token("@", |_| Kind::Monadic(Monadic::Address))]
    #[regex(r"[~\\¬]", |_| Kind::Monadic(Monadic::Word(UnaryOp::Not)))]
    #[token("!", |_| Kind::Pling)]
    #[token("%", |_| Kind::Dyadic(Dyadic::Byte))]
    #[token("::", |_| Kind::Dyadic(Dyadic::Field))]
    #[token("*", |_| dyadic(BinaryOp::Mult))]
    #[token("/", |_| dyadic(BinaryOp::Div))]
    #[token("+", |_| Kind::Sign(BinaryOp::Plus))]
    #[token("-", |_| Kind::Sign(BinaryOp::Minus))]
    #[token("=", |_| Kind::Equals)]
    #[regex(r"[~\\¬]=", |_| Kind::Relation(BinaryOp::Ne))]
    #[token("<", |_| Kind::Relation(BinaryOp::Ls))]
    #[token(">", |_| Kind::Relation(BinaryOp::Gr))]
    #[token("<=", |_| Kind::Relation(BinaryOp::Le))]
    #[token(">=", |_| Kind::Relation(BinaryOp::Ge))]
    #[token("<<", |_| dyadic(BinaryOp::LShift))]
    #[token(">>", |_| dyadic(BinaryOp::RShift))]
    #[regex(r"&|/\\", |_| dyadic(BinaryOp::LogAnd))]
    #[regex(r"\||\\/", |_| Kind::Bar)]
    Symbol(Kind),
}

/// Whether a dot comes next that is not the start of the modern `..`.
fn dot_follows(lexer: &Lexer<'_>) -> bool {
    match lexer.remainder().as_bytes() {
        [b'.', b'.', ..] => !lexer.extras.modern,
        rest => rest.first() == Some(&b'.'),
    }
}

/// Extends a name or a tag over its dots.
fn dotted(lexer: &mut Lexer<'_>) {
    while dot_follows(lexer) {
        let after = lexer.remainder().bytes().skip(1);
        let length = after.take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
        lexer.bump(1 + length);
    }
}

/// Extends a directive over its dots, and over a prime that does not open a character constant.
fn primed(lexer: &mut Lexer<'_>) {
    dotted(lexer);
    let Some(rest) = lexer.remainder().strip_prefix('\'') else { return };
    let (length, closed) =
        literal::extent(rest.get(..rest.floor_char_boundary(16)).unwrap_or(""), b'\'');
    let is_short = rest[..length].chars().count() == 2 || rest.starts_with('*');
    let runs_on = rest[length..].starts_with(|next: char| next.is_alphanumeric() || next == '*');
    if !closed || !is_short || runs_on && rest.starts_with(' ') {
        lexer.bump(1);
    }
}

/// Takes in the point of `1.`, which in an older program is the end of a section.
fn bare_point(lexer: &mut Lexer<'_>) {
    if lexer.extras.modern && dot_follows(lexer) {
        lexer.bump(1);
    }
}

fn rest_of_line(lexer: &mut Lexer<'_>) {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr::memchr(b'\n', rest).unwrap_or(rest.len()));
}

fn comment(lexer: &mut Lexer<'_>) -> bool {
    let mut rest = lexer.remainder().as_bytes();
    let mut depth = 1usize;
    while depth > 0 && !rest.is_empty() {
        rest = match rest {
            [b'*', b'/', after @ ..] => {
                depth -= 1;
                after
            }
            [b'/', b'*', after @ ..] if lexer.extras.modern => {
                depth += 1;
                after
            }
            _ => &rest[1..],
        };
    }
    lexer.bump(lexer.remainder().len() - rest.len());
    depth == 0
}

/// If the current symbol opens one of the comments `||`, `\*` and `|* *|`, takes in the comment and
/// says whether it is closed.
#[inline]
pub fn older_comment(lexer: &mut Lexer<'_>) -> Option<bool> {
    match (lexer.slice().as_bytes(), lexer.remainder().as_bytes()) {
        (b"|", [b'|', ..]) | (b"\\", [b'*', ..]) => rest_of_line(lexer),
        (b"|", [b'*', inside @ ..]) => {
            let end = memchr::memmem::find(inside, b"*|");
            lexer.bump(1 + end.map_or(inside.len(), |end| end + 2));
            return Some(end.is_some());
        }
        _ => return None,
    }
    Some(true)
}

/// Whether some `||` is surely a comment and not C's "or": no operand is before it, or prose follows.
pub fn has_bar_comments(text: &str) -> bool {
    let is_name = |word: &&str| {
        word.bytes().all(|byte| byte.is_ascii_alphabetic())
            && role(&word.to_ascii_uppercase(), true) == Role::Name
    };
    text.lines().filter_map(|line| line.split_once("||")).any(|(before, after)| {
        let words: Vec<_> = after.split_whitespace().take(3).collect();
        let before = before.trim_end();
        let ends_operand =
            before.ends_with(|last: char| last.is_alphanumeric() || ")]'\"".contains(last));
        !before.contains("//")
            && (!ends_operand
                || before.ends_with("$)")
                || words.windows(2).any(|pair| pair.iter().all(is_name)))
    })
}

fn quoted(lexer: &mut Lexer<'_>, quote: u8) -> bool {
    let (length, closed) = literal::extent(lexer.remainder(), quote);
    lexer.bump(length);
    closed
}
