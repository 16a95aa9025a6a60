//! Finds the command around a syntax error, which is what recovery cuts out.

use std::ops::Range;

use crate::{
    source::Files,
    vocabulary::{Kind, Token},
};

/// Where a syntax error is, in indices of tokens.
pub struct Fault {
    /// The token that the parser refused.
    pub at: usize,
    /// The innermost command or definition around it.
    pub command: Range<usize>,
    /// The innermost `(` or `[` that is open at the error and is never closed.
    pub unclosed: Option<usize>,
}

impl Fault {
    pub fn locate(tokens: &[Token], at: usize, files: &Files<'_>) -> Fault {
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
