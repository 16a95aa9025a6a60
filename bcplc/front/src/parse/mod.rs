//! Parses a program, one outer declaration at a time.
//!
//! To recover from a syntax error, the command that holds it is cut out and the declaration is
//! parsed again. What remains is a sound tree, so the later errors are real ones, and the
//! translator can still look for errors of its own.

mod builder;
mod explain;

use std::ops::Range;

use builder::Builder;
use bumpalo::Bump;
use lalrpop_util::{ParseError, lalrpop_mod};

use crate::{
    lex::{Ending, Kind, Layout, Scanner, Token},
    limits::MAX_REPARSED_TOKENS,
    reading::Reading,
    source::Files,
    tree::Commands,
};

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic, unused)]
    grammar,
    "/parse/grammar.rs"
);

/// The room for tokens that is kept from one declaration to the next.
const TOKENS_KEPT: usize = 1 << 16;

pub struct Parser<'a> {
    layout: Layout<'a>,
    /// How many tokens recovery has had to parse again.
    reparsed: usize,
}

impl<'a> Parser<'a> {
    pub fn new(reading: &mut Reading<'a>) -> Self {
        Parser { layout: Layout::new(Scanner::new(reading)), reparsed: 0 }
    }

    /// Parses the next outer declaration, or those on one line, into `arena`.
    pub fn next<'t>(
        &mut self,
        arena: &'t Bump,
        reading: &mut Reading<'a>,
    ) -> (Commands<'t>, Ending) {
        let ending = self.layout.read_declaration(reading);
        if ending == Ending::Section && reading.modern {
            self.layout.scanner.reset_tags(reading);
        }
        let tokens = &mut self.layout.tokens;
        let outer = parse(tokens, &mut self.reparsed, arena, reading);
        // A huge declaration's tokens would otherwise take up room while it is translated.
        tokens.clear();
        tokens.shrink_to(TOKENS_KEPT);
        (outer, ending)
    }
}

fn parse<'t>(
    tokens: &mut Vec<Token>,
    reparsed: &mut usize,
    arena: &'t Bump,
    reading: &mut Reading<'_>,
) -> Commands<'t> {
    while !reading.diagnostics.stopped() {
        let builder = Builder::new(arena, reading.modern);
        let mut taken = 0;
        let input = tokens.iter().map(|token| {
            taken += 1;
            (token.span.start, token.kind, token.span.end)
        });
        let expected = match grammar::OuterParser::new().parse(&builder, input) {
            Ok(declaration) => return declaration,
            Err(ParseError::UnrecognizedToken { expected, .. }) => expected,
            Err(_) => Vec::new(),
        };

        let fault = Fault::locate(tokens, taken - 1, &reading.files);
        let command = &tokens[fault.command.clone()];
        if !command.iter().any(|token| token.kind == Kind::Invalid) {
            reading.diagnostics.report(explain::explain(tokens, &fault, &expected, &reading.files));
        }
        reading.unsure_names.extend(command.iter().filter_map(|token| match token.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }));
        reading.refused_tokens += command.len();
        *reparsed += tokens.len();
        if *reparsed > MAX_REPARSED_TOKENS || command.is_empty() {
            reading.diagnostics.stop();
        }
        cut(tokens, fault.command);
    }
    &[]
}

/// Where a syntax error is, in indices of tokens.
struct Fault {
    /// The token that the parser refused.
    at: usize,
    /// The innermost command or definition around it.
    command: Range<usize>,
    /// The innermost `(` or `[` that is open at the error and is never closed.
    unclosed: Option<usize>,
}

impl Fault {
    fn locate(tokens: &[Token], at: usize, files: &Files<'_>) -> Fault {
        let start = command_start(tokens, at, files);
        let mut brackets = Vec::new();
        let mut blocks = 0usize;
        // Where the command ends, if its brackets turn out not to be closed.
        let mut first_break = None;
        for (index, token) in tokens.iter().enumerate().skip(start) {
            let ends_block = blocks == 0 && matches!(token.kind, Kind::Close(_));
            let separates = is_break(tokens, index, files) || token.kind == Kind::And && index > at;
            if index >= at && (ends_block || blocks == 0 && separates) {
                if brackets.is_empty() {
                    return Fault { at, command: start..index, unclosed: None };
                }
                first_break.get_or_insert(index);
                if ends_block {
                    break;
                }
            }
            match token.kind {
                Kind::Open(_) => blocks += 1,
                Kind::Close(_) => blocks = blocks.saturating_sub(1),
                Kind::LeftParen | Kind::LeftSquare | Kind::MethodParen => brackets.push(index),
                Kind::RightParen | Kind::RightSquare => _ = brackets.pop(),
                _ => {}
            }
        }
        let unclosed = brackets.into_iter().rfind(|&index| index < at);
        Fault { at, command: start..first_break.unwrap_or(tokens.len() - 1), unclosed }
    }
}

/// The index of the first token of the command or definition that was being read at `at`.
fn command_start(tokens: &[Token], at: usize, files: &Files<'_>) -> usize {
    let mut blocks = 0usize;
    for (index, token) in tokens[..at].iter().enumerate().rev() {
        match token.kind {
            Kind::Close(_) => blocks += 1,
            Kind::Open(_) if blocks == 0 => return index + 1,
            Kind::Semicolon if blocks == 0 && is_break(tokens, index, files) => return index + 1,
            Kind::And if blocks == 0 => return index,
            Kind::Open(_) => blocks -= 1,
            _ => {}
        }
    }
    0
}

/// Whether there is a semicolon at `index` that the programmer meant. One that the layout pass
/// supplied in the middle of a line, or before a block, more likely stands for a missing word.
fn is_break(tokens: &[Token], index: usize, files: &Files<'_>) -> bool {
    let Token { kind: Kind::Semicolon, span } = tokens[index] else { return false };
    match tokens.get(index + 1).map(|next| next.kind) {
        None => true,
        Some(Kind::Else) => false,
        Some(Kind::Open(_)) => !span.is_empty(),
        Some(_) => !span.is_empty() || files.line_before(span.start).trim_start().is_empty(),
    }
}

/// Removes a command. If it was the first definition of a `LET`, the next takes its place.
fn cut(tokens: &mut Vec<Token>, command: Range<usize>) {
    if tokens[command.end].kind == Kind::And && tokens[command.start].kind != Kind::And {
        tokens[command.end].kind = Kind::Let;
    }
    tokens.drain(command);
}
