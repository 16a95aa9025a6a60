//! Says what a name is: in a line of BCPL, and in its author's words or the manual's.

use super::{
    library,
    program::Program,
    workspace::{View, Workspace},
};
use bcpl_front::editor::{Sort, Symbol};
use lsp_types::*;

/// How many lines of the comment above a declaration are shown.
const MOST_COMMENT_LINES: usize = 30;

/// The manual's entry for a name that the program leaves to the library.
fn manual(program: &Program, symbol: &Symbol) -> Option<&'static library::Entry> {
    let first = program.first(symbol);
    // A header of the program's own has the common routines below 100.
    let is_library = program.is_built_in(first.span) || matches!(first.sort, Sort::Global(..100));
    is_library.then(|| library::entry(program.text(first.span))).flatten()
}

/// `None` unless it is known to be a procedure.
pub fn parameters<'p>(program: &'p Program, symbol: &Symbol) -> Option<Vec<&'p str>> {
    match &program.definer(symbol).definition {
        Some(definition) => {
            Some(definition.parameters.iter().map(|&it| program.text(it)).collect())
        }
        None => manual(program, symbol)?.parameters.clone(),
    }
}

pub fn is_procedure(program: &Program, symbol: &Symbol) -> bool {
    program.definer(symbol).definition.is_some()
        || manual(program, symbol).is_some_and(|entry| entry.parameters.is_some())
}

pub fn summary(program: &Program, symbol: &Symbol) -> String {
    let name = program.text(symbol.span);
    let tag = if symbol.float { "FLT " } else { "" };
    let sort = program.first(symbol).sort;
    if let Some(parameters) = parameters(program, symbol) {
        let call = format!("{tag}{name}({})", parameters.join(", "));
        let form = match &program.definer(symbol).definition {
            Some(definition) if definition.is_function => format!("LET {call} = ..."),
            Some(_) => format!("LET {call} BE ..."),
            None => call,
        };
        return match sort {
            Sort::Global(number) => format!("{form}  // global {number}"),
            _ => form,
        };
    }
    match sort {
        Sort::Parameter => format!("{tag}{name}  // a parameter"),
        Sort::Local | Sort::Procedure => format!("LET {tag}{name}"),
        Sort::Vector(upb) => format!("LET {name} = VEC {upb}"),
        Sort::Static => format!("STATIC {{ {tag}{name} }}"),
        Sort::Global(number) => format!("GLOBAL {{ {tag}{name}: {number} }}"),
        Sort::Manifest(value) => {
            let value = program.analysis.spell(value, symbol.float);
            format!("MANIFEST {{ {tag}{name} = {value} }}")
        }
        Sort::Label => format!("{name}:  // a label"),
        Sort::External => format!("EXTERNAL {{ {name} }}"),
    }
}

/// The comment beside a declaration or above it, or else the manual's words.
pub fn explanation(program: &Program, symbol: &Symbol) -> Option<MarkupContent> {
    let declarations = [program.definer(symbol), program.first(symbol)];
    let mut own = declarations
        .into_iter()
        .filter(|it| !program.is_built_in(it.span) && it.sort != Sort::Parameter);
    let value = own.find_map(|it| comment(program, it));
    let value = value.or_else(|| Some(manual(program, symbol)?.description.clone()))?;
    Some(MarkupContent { kind: MarkupKind::Markdown, value })
}

fn comment(program: &Program, symbol: &Symbol) -> Option<String> {
    let (before, after) = program.around(symbol.span);
    let beside = after.lines().next().and_then(|rest| rest.split_once("//"));
    let mut lines: Vec<_> = match beside.filter(|(code, _)| !code.contains('"')) {
        Some((_, comment)) => vec![comment],
        None => {
            let above = before.rsplit('\n').skip(1).take(MOST_COMMENT_LINES);
            above.map_while(|line| line.trim_start().strip_prefix("//")).collect()
        }
    };
    lines.reverse();
    // A comment is plain text, whatever it would mean in Markdown.
    let mut text = String::new();
    for character in lines.join("\n").trim().chars() {
        text.extend("\\`*_[]<>#&|~".contains(character).then_some('\\'));
        text.push(character);
    }
    Some(text).filter(|text| !text.is_empty())
}

pub fn hover(workspace: &mut Workspace, params: HoverParams) -> Option<Hover> {
    let (View { program, .. }, position) =
        workspace.point(&params.text_document_position_params)?;
    let (span, symbol) = program.mention_at(position)?;
    let mut value = format!("```bcpl\n{}\n```", summary(&program, symbol));
    value.extend(explanation(&program, symbol).map(|it| format!("\n\n{}", it.value)));
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(program.range(span)) })
}
