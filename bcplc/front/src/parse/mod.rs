//! Parses a program, one outer declaration at a time.
//!
//! To recover from a syntax error, the command that holds it is cut out and the declaration is
//! parsed again. What remains is a sound tree, so the later errors are real ones, and the
//! translator can still look for errors of its own.

mod builder;
mod explain;
mod fault;

use std::ops::Range;

use builder::Builder;
use bumpalo::Bump;
use fault::Fault;
use lalrpop_util::{ParseError, lalrpop_mod};

use crate::{
    lex::{Ending, Layout, Scanner},
    limits::MAX_REPARSED_TOKENS,
    reading::Reading,
    tree::Commands,
    vocabulary::{Kind, Token},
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
        if let Some(index) = &mut reading.index {
            index.read(tokens);
        }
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
    while !reading.diagnostics.halted() {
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
            reading.diagnostics.report(explain::explain(
                tokens,
                &fault,
                &expected,
                &reading.files,
                reading.modern,
            ));
        }
        reading.unsure_names.extend(command.iter().filter_map(|token| match token.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }));
        reading.refused_tokens += command.len();
        *reparsed += tokens.len();
        if *reparsed > MAX_REPARSED_TOKENS || command.is_empty() {
            reading.diagnostics.stop();
            break;
        }
        if let Some(index) = &mut reading.index {
            let is_outer = reading.files.line_before(command[0].span.start).is_empty();
            index.salvage(
                command,
                &tokens[fault.command.end..],
                is_outer || fault.command.start == 0,
            );
        }
        cut(tokens, fault.command);
    }
    &[]
}

/// Removes a command. If it was the first definition of a `LET`, the next takes its place.
fn cut(tokens: &mut Vec<Token>, command: Range<usize>) {
    if tokens[command.end].kind == Kind::And && tokens[command.start].kind != Kind::And {
        tokens[command.end].kind = Kind::Let;
    }
    tokens.drain(command);
}
