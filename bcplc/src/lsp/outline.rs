//! A file's procedures and outer declarations, and a search through those of the open programs.

use super::{
    description::summary,
    program::Program,
    workspace::{View, Workspace},
};
use bcpl_front::editor::{Sort, Span, Symbol};
use lsp_types::*;

/// Procedures that are nested more deeply are listed at this depth.
const DEEPEST: usize = 16;

fn kind(symbol: &Symbol) -> Option<SymbolKind> {
    match symbol.sort {
        _ if symbol.definition.is_some() => Some(SymbolKind::FUNCTION),
        Sort::Manifest(_) => Some(SymbolKind::CONSTANT),
        Sort::Global(_) | Sort::Static | Sort::External => Some(SymbolKind::VARIABLE),
        _ => None,
    }
}

pub fn of_document(
    workspace: &mut Workspace,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let View { program, file } = workspace.view(&params.text_document.uri)?;
    let mut symbols: Vec<_> =
        program.symbols().iter().filter(|it| program.file_of(it.span) == file).collect();
    symbols.sort_by_key(|symbol| symbol.span.start);
    Some(nest(&program, &mut &symbols[..], u32::MAX, 0).into())
}

/// Takes the symbols that start before `end`.
fn nest(
    program: &Program,
    symbols: &mut &[&Symbol],
    end: u32,
    depth: usize,
) -> Vec<DocumentSymbol> {
    let mut list = Vec::new();
    while let Some((symbol, rest)) = symbols.split_first().filter(|(it, _)| it.span.start < end) {
        *symbols = rest;
        let Some(kind) = kind(symbol) else { continue };
        let end = symbol.definition.as_ref().map_or(0, |it| it.end).max(symbol.span.end);
        #[expect(deprecated, reason = "the structure has no default")]
        list.push(DocumentSymbol {
            name: program.text(symbol.span).into(),
            detail: Some(summary(program, symbol)),
            kind,
            tags: None,
            deprecated: None,
            range: program.range(Span::new(symbol.span.start, end)),
            selection_range: program.range(symbol.span),
            children: (depth < DEEPEST).then(|| nest(program, symbols, end, depth + 1)),
        });
    }
    list
}

pub fn search(
    workspace: &mut Workspace,
    params: WorkspaceSymbolParams,
) -> Option<WorkspaceSymbolResponse> {
    let query = params.query.to_ascii_lowercase();
    let mut found = Vec::new();
    for uri in workspace.open_uris() {
        let Some(View { program, .. }) = workspace.view(&uri) else { continue };
        let matches = |it: &&Symbol| program.text(it.span).to_ascii_lowercase().contains(&query);
        found.extend(program.symbols().iter().filter(matches).filter_map(|symbol| {
            Some((
                kind(symbol)?,
                program.text(symbol.span).to_owned(),
                workspace.location(&program, symbol.span)?,
            ))
        }));
    }
    found.sort_by(|(.., a), (.., b)| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    found.dedup();
    let symbol = |(kind, name, location)| WorkspaceSymbol {
        name,
        kind,
        tags: None,
        container_name: None,
        location: OneOf::Left(location),
        data: None,
    };
    Some(WorkspaceSymbolResponse::Nested(found.into_iter().map(symbol).collect()))
}
