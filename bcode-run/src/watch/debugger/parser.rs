//! Parses the part of BCPL's expression syntax that is of use at the prompt, by precedence
//! climbing. C's `==`, `!=`, `&&`, `||` and `0x` are taken too, for fingers trained on gdb.

use super::{
    Fallible,
    expression::{Expression, Register, Target, Value},
    limits::EXPRESSION_TOKENS,
    symbols::Scope,
};
use crate::machine::fault::Cause;
use bcode::ESCAPES;
use bcpl_word::{BinaryOp, UnaryOp, WordSize};
use logos::Logos;
use std::str::FromStr;

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t]+")]
enum Token {
    #[regex(r"[0-9#][0-9A-Za-z_]*")]
    Number,
    #[regex(r"[0-9]+\.[0-9]+([eE][-+]?[0-9]+)?")]
    Float,
    #[regex(r"'([^*']|\*[ -~])'")]
    Character,
    #[regex(r"[A-Za-z][A-Za-z0-9_.]*")]
    Word,
    #[regex(r"\$[A-Za-z0-9]*")]
    Dollar,
    #[regex(r"[-+*/!%@()=<>&|~]|:=|==|!=|~=|<=|>=|<<|>>|&&|\|\|")]
    Symbol,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Lowest,
    Equivalence,
    Or,
    And,
    Shift,
    Relation,
    Sum,
    Product,
    Subscript,
}

fn binary_operator(text: &str) -> Option<(BinaryOp, Precedence)> {
    use {BinaryOp::*, Precedence::*};
    Some(match &*text.to_ascii_uppercase() {
        "*" => (Mult, Product),
        "/" => (Div, Product),
        "REM" | "MOD" => (Rem, Product),
        "+" => (Plus, Sum),
        "-" => (Minus, Sum),
        "=" | "==" => (Eq, Relation),
        "~=" | "!=" => (Ne, Relation),
        "<" => (Ls, Relation),
        ">" => (Gr, Relation),
        "<=" => (Le, Relation),
        ">=" => (Ge, Relation),
        "<<" => (LShift, Shift),
        ">>" => (RShift, Shift),
        "&" | "&&" => (LogAnd, And),
        "|" | "||" => (LogOr, Or),
        "EQV" => (Eqv, Equivalence),
        "NEQV" | "XOR" => (Neqv, Equivalence),
        _ => return None,
    })
}

pub(super) struct Parser<'a> {
    /// Those yet to be read, last first.
    tokens: Vec<(Token, &'a str)>,
    scope: Scope<'a>,
    history: &'a [Value],
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, scope: Scope<'a>, history: &'a [Value]) -> Fallible<Self> {
        let mut tokens = Vec::new();
        for (token, span) in Token::lexer(text).spanned() {
            let token = token.map_err(|()| format!("cannot read `{}`", &text[span.start..]))?;
            tokens.push((token, &text[span]));
        }
        if tokens.len() > EXPRESSION_TOKENS {
            return Err(format!("an expression may have at most {EXPRESSION_TOKENS} tokens"));
        }
        tokens.reverse();
        Ok(Parser { tokens, scope, history })
    }

    pub(super) fn whole_expression(mut self) -> Fallible<Expression> {
        let expression = self.expression(Precedence::Lowest)?;
        match self.peek() {
            None => Ok(expression),
            Some(_) => Err(self.expected("an operator")),
        }
    }

    /// `target := value`, or gdb's `target = value`.
    pub(super) fn assignment(mut self) -> Fallible<(Target, Expression)> {
        let (w, target) = (self.word_size(), self.expression(Precedence::Relation)?);
        let (is_float, target) = (target.is_float(), Target::of(target));
        let target = target.ok_or("only a variable, !p, v!i or s%i can be assigned to")?;
        if !self.accept(":=") && !self.accept("=") {
            return Err(self.expected("`=`"));
        }
        let value = self.whole_expression()?;
        Ok((target, if is_float { value.into_float(w) } else { value }))
    }

    fn word_size(&self) -> WordSize {
        self.scope.program.image.word_size
    }

    /// An expression whose operators all bind tighter than `floor`.
    fn expression(&mut self, floor: Precedence) -> Fallible<Expression> {
        let mut left = self.operand()?;
        let mut previous = None;
        while let Some(text) = self.peek() {
            if floor < Precedence::Subscript && matches!(text, "!" | "%") {
                self.tokens.pop();
                let (vector, index) = (left.into(), self.expression(Precedence::Subscript)?.into());
                left = match text {
                    "%" => Expression::Byte(vector, index),
                    _ => Expression::Indirect(
                        Expression::Binary(BinaryOp::Plus, vector, index).into(),
                    ),
                };
                continue;
            }
            let Some((op, precedence)) = binary_operator(text).filter(|&(_, it)| it > floor) else {
                break;
            };
            if precedence == Precedence::Relation && previous == Some(precedence) {
                return Err("write `a < b < c` as `a < b & b < c`".into());
            }
            previous = Some(precedence);
            self.tokens.pop();
            left = Expression::binary(self.word_size(), op, left, self.expression(precedence)?);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Fallible<Expression> {
        let (token, text) = self.tokens.pop().ok_or_else(|| self.expected("an expression"))?;
        match (token, &*text.to_ascii_uppercase()) {
            (Token::Number, digits) => integer(digits)
                .map(Expression::Number)
                .ok_or_else(|| format!("`{text}` is not a number of at most 64 bits")),
            (Token::Float, _) => self.float(text),
            (Token::Character, _) => character(text).map(Expression::Number),
            (Token::Dollar, _) => self.dollar(&text[1..]),
            (Token::Word, word) => match (self.scope.resolve(text), word) {
                (Some(meaning), _) => Ok(meaning),
                (None, "TRUE") => Ok(Expression::Number(-1)),
                (None, "FALSE") => Ok(Expression::Number(0)),
                (None, "NOT") => self.unary(UnaryOp::Not, Precedence::And),
                (None, "ABS") => self.unary(UnaryOp::Abs, Precedence::Sum),
                (None, _) => Err(format!("there is no variable or procedure `{text}` here")),
            },
            (_, "~") => self.unary(UnaryOp::Not, Precedence::And),
            (_, "-") => self.unary(UnaryOp::Neg, Precedence::Sum),
            (_, "+") => self.expression(Precedence::Sum),
            (_, "!") => Ok(Expression::Indirect(self.expression(Precedence::Product)?.into())),
            (_, "@") => (self.expression(Precedence::Product)?.into_address())
                .ok_or_else(|| "only a variable, !p or v!i has an address".into()),
            (_, "(") => {
                let inner = self.expression(Precedence::Lowest)?;
                if self.accept(")") { Ok(inner) } else { Err(self.expected("`)`")) }
            }
            _ => Err(format!("expected an expression, not `{text}`")),
        }
    }

    fn unary(&mut self, op: UnaryOp, floor: Precedence) -> Fallible<Expression> {
        Ok(Expression::unary(op, self.expression(floor)?))
    }

    fn float(&self, text: &str) -> Fallible<Expression> {
        let w = self.word_size();
        let value = text.parse().ok().filter(|_| w.has_floats());
        let value = value.ok_or_else(|| Cause::NoFloats.to_string())?;
        Ok(Expression::Number(w.float_word(value)).float_if(true))
    }

    fn dollar(&self, name: &str) -> Fallible<Expression> {
        if let Some(register) = Register::from_name(name) {
            return Ok(Expression::Register(register));
        }
        let number = if name.is_empty() { Some(self.history.len()) } else { name.parse().ok() };
        let value = number.and_then(|number| self.history.get(number.checked_sub(1)?));
        let value = value.ok_or_else(|| format!("`${name}` is no register or printed value"))?;
        Ok(Expression::Number(value.word).float_if(value.is_float))
    }

    fn peek(&self) -> Option<&'a str> {
        self.tokens.last().map(|&(_, text)| text)
    }

    fn accept(&mut self, symbol: &str) -> bool {
        self.tokens.pop_if(|(_, text)| *text == symbol).is_some()
    }

    fn expected(&self, what: &str) -> String {
        match self.peek() {
            Some(found) => format!("expected {what}, not `{found}`"),
            None => format!("expected {what}"),
        }
    }
}

/// `text` is in upper case.
fn integer(text: &str) -> Option<i64> {
    const RADIXES: [(&str, u32); 6] =
        [("#X", 16), ("0X", 16), ("#B", 2), ("#O", 8), ("#", 8), ("", 10)];
    let (digits, radix) =
        RADIXES.iter().find_map(|&(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)))?;
    u64::from_str_radix(&digits.replace('_', ""), radix).ok().map(|bits| bits as i64)
}

fn character(text: &str) -> Fallible<i64> {
    match text.chars().collect::<Vec<_>>()[..] {
        [_, plain, _] => Ok(u32::from(plain).into()),
        [_, _, 's' | 'S', _] => Ok(b' '.into()),
        [_, _, letter, _] => (ESCAPES.iter().find(|(it, _)| it.eq_ignore_ascii_case(&letter)))
            .map(|&(_, byte)| byte.into())
            .ok_or_else(|| format!("{text} is not a known escape")),
        _ => unreachable!("the lexer allows one character or one escape"),
    }
}

/// A command's argument that is a plain count or number.
pub(super) fn number<T: FromStr>(text: &str) -> Fallible<T> {
    text.trim().parse().map_err(|_| format!("expected a number, not `{text}`"))
}

pub(super) fn number_or<T: FromStr>(text: &str, default: T) -> Fallible<T> {
    if text.is_empty() { Ok(default) } else { number(text) }
}
