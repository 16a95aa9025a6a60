//! Help with what is being typed: the names in scope, and the parameters of the call.

use super::{
    description::{explanation, is_procedure, parameters, summary},
    program::{Program, units},
    workspace::{View, Workspace},
};
use bcpl_front::editor::{Piece, RESERVED_WORDS, Sort, Span, Symbol};
use lsp_types::*;
use std::{cmp::Reverse, collections::HashSet};

pub fn complete(workspace: &mut Workspace, params: CompletionParams) -> Option<CompletionResponse> {
    let (View { program, file }, position) = workspace.point(&params.text_document_position)?;
    let pieces = program.analysis.pieces(file);
    if let Some(&(span, piece @ (Piece::Comment | Piece::String))) =
        pieces.iter().rfind(|it| it.0.start < position)
    {
        let is_closed =
            program.text(span).ends_with(if piece == Piece::String { "\"" } else { "*/" });
        if position < span.end || position == span.end && !is_closed {
            return None;
        }
    }
    // Where case does not matter, the offers follow the program's habit.
    let is_capital = |kind: Piece| {
        let first = pieces.iter().find(|it| it.1 == kind);
        first.is_some_and(|it| !program.text(it.0).contains(|it: char| it.is_ascii_lowercase()))
    };
    let modern = program.analysis.is_modern();
    let (capital_words, capital_names) =
        (modern || is_capital(Piece::Keyword), !modern && is_capital(Piece::Name));

    let mut visible: Vec<_> =
        program.symbols().iter().filter(|it| it.is_visible_at(position)).collect();
    visible.sort_by_key(|symbol| Reverse(symbol.nearness(position)));
    let mut offered = HashSet::new();
    visible
        .retain(|symbol| symbol.span.end != position && offered.insert(program.text(symbol.span)));
    let names = visible.into_iter().map(|symbol| offer(&program, symbol, capital_names));
    let words = RESERVED_WORDS.split_whitespace().filter(|word| !program.analysis.is_name(word));
    let words = words.map(|word| CompletionItem {
        label: if capital_words { word.into() } else { word.to_ascii_lowercase() },
        kind: Some(CompletionItemKind::KEYWORD),
        sort_text: Some(format!("2{word}")),
        ..Default::default()
    });
    Some(CompletionResponse::Array(names.chain(words).collect()))
}

fn offer(program: &Program, symbol: &Symbol, in_capitals: bool) -> CompletionItem {
    let (name, is_library) = (program.text(symbol.span), program.is_built_in(symbol.span));
    let rank = if is_library { 3 } else { u8::from(symbol.scope.is_none()) };
    CompletionItem {
        label: if is_library && in_capitals { name.to_ascii_uppercase() } else { name.into() },
        kind: Some(match symbol.sort {
            _ if is_procedure(program, symbol) => CompletionItemKind::FUNCTION,
            Sort::Manifest(_) => CompletionItemKind::CONSTANT,
            _ => CompletionItemKind::VARIABLE,
        }),
        detail: Some(summary(program, symbol)),
        documentation: explanation(program, symbol).map(Documentation::MarkupContent),
        sort_text: Some(format!("{rank}{name}")),
        ..Default::default()
    }
}

pub fn signature(workspace: &mut Workspace, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let (View { program, file }, position) =
        workspace.point(&params.text_document_position_params)?;
    let (callee, argument) = open_call(&program, file, position)?;
    let (_, symbol) = program.mention_at(callee.start)?;
    let names = parameters(&program, symbol)?;
    let mut label = format!("{}(", program.text(callee));
    let mut parameters = Vec::new();
    for name in &names {
        label += if parameters.is_empty() { "" } else { ", " };
        let place = ParameterLabel::LabelOffsets([units(&label), units(&label) + units(name)]);
        parameters.push(ParameterInformation { label: place, documentation: None });
        label += name;
    }
    let last = if names.last() == Some(&"...") { names.len() as u32 - 1 } else { u32::MAX };
    let signature = SignatureInformation {
        label: label + ")",
        documentation: explanation(&program, symbol).map(Documentation::MarkupContent),
        parameters: Some(parameters),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(argument.min(last)),
    })
}

/// The name of the innermost call that is open at `position`, and which argument is there. The call
/// is seldom complete enough to parse, so this only counts brackets and commas.
fn open_call(program: &Program, file: usize, position: u32) -> Option<(Span, u32)> {
    struct Bracket {
        callee: Option<Span>,
        commas: u32,
        /// How many `->` await their commas.
        choices: u32,
    }
    let (mut open, mut name) = (Vec::<Bracket>::new(), None);
    for (span, piece) in
        program.analysis.pieces(file).into_iter().take_while(|it| it.0.start < position)
    {
        match (piece, program.text(span), open.last_mut()) {
            (Piece::Comment, ..) => continue,
            (Piece::Mark, "(" | "[" | "#(", _) => {
                open.push(Bracket { callee: name, commas: 0, choices: 0 })
            }
            (Piece::Mark, ")" | "]", _) => _ = open.pop(),
            (Piece::Mark, "->", Some(bracket)) => bracket.choices += 1,
            (Piece::Mark, ",", Some(bracket)) if bracket.choices > 0 => bracket.choices -= 1,
            (Piece::Mark, ",", Some(bracket)) => bracket.commas += 1,
            (Piece::Mark, ";" | "}" | ":=", _) | (Piece::Keyword, "LET" | "AND", _) => open.clear(),
            _ => {}
        }
        name = (piece == Piece::Name).then_some(span);
    }
    open.iter().rev().find_map(|bracket| Some((bracket.callee?, bracket.commas)))
}
