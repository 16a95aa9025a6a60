//! Definitions, references and renaming.
//!
//! A name that a header declares is shared by every source that includes the header. Those are
//! found in the workspace and read, and the name is known in each by where it is declared.

use super::{
    program::Program,
    workspace::{View, Workspace},
};
use bcpl_front::editor::{Sort, Span, Symbol};
use lsp_types::*;
use std::rc::Rc;

/// One program's part in a name: the position of its first declaration there.
struct Share {
    program: Rc<Program>,
    declared_at: u32,
}

impl Share {
    fn symbol(&self) -> Option<&Symbol> {
        self.program.mention_at(self.declared_at).map(|(_, symbol)| symbol)
    }

    fn mentions(&self) -> impl Iterator<Item = (Span, bool)> {
        self.symbol().into_iter().flat_map(|symbol| self.program.mentions_of(symbol))
    }
}

/// The programs that know `symbol`, beginning with the one in view.
fn shares(workspace: &Workspace, view: &View, symbol: &Symbol) -> impl Iterator<Item = Share> {
    let (program, span) = (&view.program, view.program.first(symbol).span);
    let file = program.file_of(span);
    let (position, main) = (program.range(span).start, program.path(0));
    let header = program.path(file).filter(|_| symbol.scope.is_none() || file > 0);
    let others = header.into_iter().flat_map(move |header| {
        let others = workspace.includers(header, program.text(span));
        others.filter(move |other| other.path(0) != main).filter_map(move |program| {
            let declared_at = program.locate(program.file(header)?, position);
            Some(Share { program, declared_at })
        })
    });
    [Share { program: program.clone(), declared_at: span.start }].into_iter().chain(others)
}

pub fn declaration(
    workspace: &mut Workspace,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (View { program, .. }, position) =
        workspace.point(&params.text_document_position_params)?;
    let (_, symbol) = program.mention_at(position)?;
    workspace.location_to_show(&program, program.first(symbol).span).map(Into::into)
}

pub fn definition(
    workspace: &mut Workspace,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (view, position) = workspace.point(&params.text_document_position_params)?;
    let (program, analysis) = (&view.program, &view.program.analysis);
    let Some((_, symbol)) = program.mention_at(position) else {
        let is_named_here =
            |file: &usize| analysis.included_at(*file).is_some_and(|it| it.contains(position));
        let header = (0..analysis.sources().len()).find(is_named_here)?;
        return workspace
            .location_to_show(program, Span::at(analysis.start_of(header)))
            .map(Into::into);
    };
    let may_be_elsewhere = matches!(symbol.sort, Sort::Global(_) | Sort::External);
    let searched = if may_be_elsewhere { usize::MAX } else { 1 };
    let procedure = shares(workspace, &view, symbol).take(searched).find_map(|share| {
        let definer = share.program.definer(share.symbol()?);
        definer.definition.as_ref().and_then(|_| workspace.location(&share.program, definer.span))
    });
    procedure.or_else(|| workspace.location_to_show(program, symbol.span)).map(Into::into)
}

/// Each place once, though several programs include it.
fn locations(workspace: &Workspace, shares: &[Share], with_declarations: bool) -> Vec<Location> {
    let mut found = Vec::new();
    for share in shares {
        let wanted = share.mentions().filter(|(_, declares)| with_declarations || !declares);
        found.extend(wanted.filter_map(|(span, _)| workspace.location(&share.program, span)));
    }
    found.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    found.dedup();
    found
}

pub fn references(workspace: &mut Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    let (view, position) = workspace.point(&params.text_document_position)?;
    let (_, symbol) = view.program.mention_at(position)?;
    let shares: Vec<_> = shares(workspace, &view, symbol).collect();
    Some(locations(workspace, &shares, params.context.include_declaration))
}

pub fn highlights(
    workspace: &mut Workspace,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let (View { program, file }, position) =
        workspace.point(&params.text_document_position_params)?;
    let (_, symbol) = program.mention_at(position)?;
    let here = program.mentions_of(symbol).filter(|(span, _)| program.file_of(*span) == file);
    Some(
        here.map(|(span, _)| DocumentHighlight { range: program.range(span), kind: None })
            .collect(),
    )
}

pub fn prepare_rename(
    workspace: &mut Workspace,
    at: TextDocumentPositionParams,
) -> Option<PrepareRenameResponse> {
    let (View { program, .. }, position) = workspace.point(&at)?;
    let (span, symbol) = program.mention_at(position)?;
    let is_own = !program.is_built_in(program.first(symbol).span);
    is_own.then(|| PrepareRenameResponse::Range(program.range(span)))
}

/// The edits, or why the program would no longer mean the same.
pub fn rename(workspace: &mut Workspace, params: RenameParams) -> Result<WorkspaceEdit, String> {
    const NO_NAME: &str = "there is no declared name here";
    let (view, position) = workspace.point(&params.text_document_position).ok_or(NO_NAME)?;
    let (span, symbol) = view.program.mention_at(position).ok_or(NO_NAME)?;
    let (old, new) = (view.program.text(span), params.new_name);
    if view.program.is_built_in(view.program.first(symbol).span) {
        return Err(format!("`{old}` belongs to the library"));
    }
    let shares: Vec<_> = shares(workspace, &view, symbol).collect();
    if shares.iter().any(|share| !share.program.analysis.is_name(&new)) {
        return Err(format!("`{new}` cannot be a name"));
    } else if shares.iter().any(|share| collides(share, &new)) {
        return Err(format!("`{new}` already means something where `{old}` is used"));
    }
    let places = locations(workspace, &shares, true);
    let edits = |places: &[Location]| {
        places.iter().map(|it| TextEdit::new(it.range, new.clone())).collect()
    };
    let by_file = places.chunk_by(|a, b| a.uri == b.uri);
    Ok(WorkspaceEdit::new(by_file.map(|places| (places[0].uri.clone(), edits(places))).collect()))
}

/// Whether under the `new` name it would hide something that is used, or be hidden itself.
fn collides(share: &Share, new: &str) -> bool {
    let (program, Some(symbol)) = (&share.program, share.symbol()) else { return false };
    let is_namesake =
        |it: &&Symbol| it.first != symbol.first && program.is_same_name(program.text(it.span), new);
    program.symbols().iter().filter(is_namesake).any(|other| {
        let hides = |upper: &Symbol, lower: &Symbol| {
            let covers = |(span, _): (Span, bool)| {
                upper.is_visible_at(span.start)
                    && upper.nearness(span.start) > lower.nearness(span.start)
            };
            program.mentions_of(lower).any(covers)
        };
        let end = |it: &Symbol| it.scope.map(|scope| scope.end);
        end(other) == end(symbol) || hides(other, symbol) || hides(symbol, other)
    })
}
