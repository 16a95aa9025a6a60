//! Semantic colours. They cover all of the text, so an editor needs no grammar of its own.

use super::{
    description::is_procedure,
    program::{Program, units},
    workspace::{View, Workspace},
};
use bcpl_front::editor::{Piece, Sort, Span};
use lsp_types::*;

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Colour {
    Comment,
    Keyword,
    Number,
    String,
    Directive,
    Procedure,
    Parameter,
    Variable,
    Constant,
    Label,
}

const COLOURS: [&str; 10] = [
    "comment",
    "keyword",
    "number",
    "string",
    "macro",
    "function",
    "parameter",
    "variable",
    "enumMember",
    "label",
];

const MODIFIERS: [&str; 4] = ["declaration", "readonly", "static", "defaultLibrary"];

pub fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: COLOURS.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    };
    SemanticTokensOptions {
        legend,
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

/// The colour of a name, with a bit for each modifier.
fn of_name(program: &Program, span: Span) -> Option<(Colour, u32)> {
    let (_, symbol) = program.mention_at(span.start).filter(|(mention, _)| *mention == span)?;
    let colour = match symbol.sort {
        _ if is_procedure(program, symbol) => Colour::Procedure,
        Sort::Parameter => Colour::Parameter,
        Sort::Manifest(_) => Colour::Constant,
        Sort::Label => Colour::Label,
        _ => Colour::Variable,
    };
    let modifiers = [
        symbol.span == span,
        matches!(colour, Colour::Constant),
        matches!(symbol.sort, Sort::Global(_) | Sort::Static | Sort::External),
        program.is_built_in(symbol.span),
    ];
    Some((
        colour,
        modifiers.into_iter().rev().fold(0, |bits, is_set| bits << 1 | u32::from(is_set)),
    ))
}

pub fn of_document(
    workspace: &mut Workspace,
    params: SemanticTokensParams,
) -> Option<SemanticTokensResult> {
    let View { program, file } = workspace.view(&params.text_document.uri)?;
    let mut data = Vec::new();
    // Each token is placed by its distance from the start of the last.
    let mut last = program.analysis.start_of(file);
    for (span, piece) in program.analysis.pieces(file) {
        let plain = |colour| Some((colour, 0));
        let colour = match piece {
            Piece::Comment => plain(Colour::Comment),
            Piece::Number => plain(Colour::Number),
            Piece::String => plain(Colour::String),
            Piece::Directive => plain(Colour::Directive),
            // An older program may use a word such as `MOD` for a name.
            Piece::Keyword => of_name(&program, span).or(plain(Colour::Keyword)),
            Piece::Name => of_name(&program, span),
            Piece::Mark => None,
        };
        let Some((colour, token_modifiers_bitset)) = colour else { continue };
        // A token may not span lines.
        let mut start = span.start;
        for line in program.text(span).split('\n') {
            if !line.is_empty() {
                let passed = program.text(Span::new(last, start));
                let delta_line = passed.bytes().filter(|&byte| byte == b'\n').count() as u32;
                let delta_start = units(passed.rsplit('\n').next().unwrap_or(passed));
                let (length, token_type) = (units(line), colour as u32);
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                last = start;
            }
            start += line.len() as u32 + 1;
        }
    }
    Some(SemanticTokens { result_id: None, data }.into())
}
