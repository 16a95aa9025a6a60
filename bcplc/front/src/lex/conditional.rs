//! Conditional compilation: the tags that are set, and the directives that set and test them.
//!
//! A directive is obeyed where it is met, by moving the lexer past whatever is to be left out. The
//! scanner therefore never sees skipped text.

use bcpl_word::{BinaryOp, UnaryOp};
use rustc_hash::FxHashSet;

use super::lexeme::{Lexeme, Lexer, older_comment};
use crate::{
    diagnostic::{Diagnostic, Lint},
    handle::Name,
    limits::MAX_TAG_NESTING,
    reading::Reading,
    source::Span,
    tree::{Dyadic, Monadic},
    vocabulary::{Kind, Role, role},
};

#[derive(Default)]
pub struct Tags {
    set: FxHashSet<Name>,
}

/// The tag of the current directive, and whether a prime follows it.
fn tag<'a>(lexer: &Lexer<'a>, reading: &mut Reading<'a>) -> (Name, bool) {
    let written = &lexer.slice()[2..];
    (reading.lexicon.intern(written.trim_end_matches('\'')), written.ends_with('\''))
}

impl Tags {
    /// Only those that the options set.
    pub fn initial(reading: &mut Reading<'_>) -> Self {
        Tags { set: reading.options.tags.iter().map(|tag| reading.lexicon.intern(tag)).collect() }
    }

    /// Obeys the current directive, which stands at `span`. Says whether it skipped a line's end.
    pub fn obey<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        span: Span,
        reading: &mut Reading<'a>,
    ) -> bool {
        let (name, primed) = tag(lexer, reading);
        let is_set = self.set.contains(&name);
        match (lexer.slice().as_bytes()[1], is_set != primed) {
            (b'$', _) if self.new_value(lexer, span, reading).unwrap_or(!is_set) => {
                self.set.insert(name);
            }
            (b'$', _) => _ = self.set.remove(&name),
            (b'<', false) | (b'~', true) => return skip(lexer, span, reading),
            _ => {}
        }
        false
    }

    /// Reads the `:= expression` that may follow `$$tag`.
    fn new_value<'a>(
        &self,
        lexer: &mut Lexer<'a>,
        span: Span,
        reading: &mut Reading<'a>,
    ) -> Option<bool> {
        let rest = lexer.remainder().trim_start_matches([' ', '\t']).strip_prefix(":=")?;
        lexer.bump(lexer.remainder().len() - rest.len());
        let mut reader = Expression { tags: self, lexer, reading, nesting: 0 };
        let value = reader.conditional();
        reader.accept(Kind::Semicolon);
        if value.is_none() {
            let help =
                "it may have TRUE, FALSE, `$$tag`, `~`, `&`, `|`, EQV, NEQV, `->` and brackets";
            let error = Diagnostic::error(span, "expected a truth value for this tag");
            reading.diagnostics.fatal(error.help(help));
        }
        value
    }
}

/// Moves past the `$>tag` that closes the current directive.
fn skip<'a>(lexer: &mut Lexer<'a>, opener: Span, reading: &mut Reading<'a>) -> bool {
    let (wanted, spelling) = (tag(lexer, reading), &lexer.slice()[2..]);
    let mut ends_line = false;
    loop {
        let before = lexer.clone();
        match lexer.next() {
            None => break,
            Some(Ok(Lexeme::Newline)) => ends_line = true,
            Some(Ok(Lexeme::Directive))
                if lexer.slice().starts_with("$>") && tag(lexer, reading) == wanted =>
            {
                return ends_line;
            }
            // Skipped text need not be BCPL, so a lone quote does not hide the rest of its line.
            Some(Ok(Lexeme::String(false) | Lexeme::Character(false))) => {
                for (closer, _) in lexer.slice().match_indices("$>") {
                    let mut inside = before.clone();
                    inside.bump(lexer.span().start + closer - before.span().end);
                    inside.next();
                    if tag(&inside, reading) == wanted {
                        *lexer = inside;
                        return ends_line;
                    }
                }
            }
            _ => {}
        }
    }
    let warning = Diagnostic::warning(
        Lint::UnclosedCondition,
        opener,
        format!("no `$>{spelling}` closes this condition"),
    )
    .help(format!("put `$>{spelling}` where the conditional text ends"));
    reading.diagnostics.report(warning.label("the rest of the file is skipped"));
    ends_line
}

/// Evaluates the right side of `$$tag := expression` as it reads it. `None` is a syntax error.
struct Expression<'e, 'a> {
    tags: &'e Tags,
    lexer: &'e mut Lexer<'a>,
    reading: &'e mut Reading<'a>,
    nesting: usize,
}

impl Expression<'_, '_> {
    fn conditional(&mut self) -> Option<bool> {
        let condition = self.operators(0)?;
        if !self.accept(Kind::Arrow { float: false }) {
            return Some(condition);
        }
        let if_true = self.nested(Self::conditional)?;
        self.accept(Kind::Comma).then_some(())?;
        let if_false = self.nested(Self::conditional)?;
        Some(if condition { if_true } else { if_false })
    }

    /// Operands joined by the operators that bind at least as tightly as `weakest`.
    fn operators(&mut self, weakest: u8) -> Option<bool> {
        let mut left = self.operand()?;
        loop {
            let mut ahead = self.lexer.clone();
            let (binding, apply): (u8, fn(bool, bool) -> bool) =
                match symbol(&mut ahead).and_then(Kind::dyadic) {
                    Some(Dyadic::Word(BinaryOp::Eqv)) => (0, |a, b| a == b),
                    Some(Dyadic::Word(BinaryOp::Neqv)) => (0, |a, b| a != b),
                    Some(Dyadic::Word(BinaryOp::LogOr)) => (1, |a, b| a | b),
                    Some(Dyadic::Word(BinaryOp::LogAnd)) => (2, |a, b| a & b),
                    _ => return Some(left),
                };
            if binding < weakest {
                return Some(left);
            }
            *self.lexer = ahead;
            left = apply(left, self.operators(binding + 1)?);
        }
    }

    fn operand(&mut self) -> Option<bool> {
        loop {
            let lexeme = self.lexer.next()?.ok()?;
            match lexeme {
                Lexeme::Newline | Lexeme::Comment(true) => continue,
                Lexeme::Symbol(_) if older_comment(self.lexer) == Some(true) => continue,
                Lexeme::Directive if self.lexer.slice().starts_with("$$") => {
                    return Some(self.tags.set.contains(&tag(self.lexer, self.reading).0));
                }
                _ => {}
            }
            return match kind(lexeme, self.lexer)? {
                Kind::Truth(value) => Some(value),
                Kind::Monadic(Monadic::Word(UnaryOp::Not)) => Some(!self.nested(Self::operand)?),
                Kind::LeftParen => {
                    self.nested(Self::conditional).filter(|_| self.accept(Kind::RightParen))
                }
                _ => None,
            };
        }
    }

    fn nested(&mut self, read: fn(&mut Self) -> Option<bool>) -> Option<bool> {
        self.nesting += 1;
        let value = if self.nesting > MAX_TAG_NESTING { None } else { read(self) };
        self.nesting -= 1;
        value
    }

    fn accept(&mut self, wanted: Kind) -> bool {
        let mut ahead = self.lexer.clone();
        let found = symbol(&mut ahead) == Some(wanted);
        if found {
            *self.lexer = ahead;
        }
        found
    }
}

/// The operator, bracket or reserved word that comes next on this line.
fn symbol(lexer: &mut Lexer<'_>) -> Option<Kind> {
    let lexeme = lexer.find(|lexeme| *lexeme != Ok(Lexeme::Comment(true)))?.ok()?;
    older_comment(lexer).is_none().then(|| kind(lexeme, lexer))?
}

fn kind(lexeme: Lexeme, lexer: &Lexer<'_>) -> Option<Kind> {
    match (lexeme, role(&lexer.slice().to_ascii_uppercase(), true)) {
        (Lexeme::Symbol(kind), _) | (Lexeme::Word, Role::Reserved(kind)) => Some(kind),
        _ => None,
    }
}
