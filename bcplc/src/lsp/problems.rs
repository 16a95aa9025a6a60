//! Errors and warnings, and the quick fixes that come with them.

use super::workspace::{View, Workspace};
use bcpl_front::editor::{self, Severity, Span};
use lsp_types::*;

pub fn publication(workspace: &mut Workspace, uri: Uri) -> PublishDiagnosticsParams {
    let diagnostics = workspace.view(&uri).map(|view| {
        view.program.analysis.diagnostics().filter_map(|it| convert(workspace, &view, it)).collect()
    });
    let version = workspace.version(&uri);
    PublishDiagnosticsParams { uri, diagnostics: diagnostics.unwrap_or_default(), version }
}

/// What is wrong in a header is shown at the `GET` that leads to it.
fn convert(
    workspace: &Workspace,
    view: &View,
    diagnostic: &editor::Diagnostic,
) -> Option<Diagnostic> {
    let program = &view.program;
    let includer = |span: &Span| program.analysis.included_at(program.file_of(*span));
    let mut outwards = std::iter::successors(Some(diagnostic.span), includer);
    let span = outwards.find(|&span| program.file_of(span) == view.file)?;
    let origin = (span != diagnostic.span).then(|| (diagnostic.span, "in this header".to_owned()));
    let related = origin.iter().chain(&diagnostic.related).filter_map(|(span, message)| {
        let location = workspace.location(program, *span)?;
        Some(DiagnosticRelatedInformation { location, message: message.clone() })
    });
    let lines = [&diagnostic.message, &diagnostic.label].into_iter().chain(&diagnostic.help);
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).map(String::as_str).collect();
    Some(Diagnostic {
        range: program.range(span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: diagnostic.lint.map(|lint| NumberOrString::String(lint.name().into())),
        source: Some("bcplc".into()),
        message: lines.join("\n"),
        related_information: Some(related.collect()),
        ..Default::default()
    })
}

pub fn quick_fixes(
    workspace: &mut Workspace,
    params: CodeActionParams,
) -> Option<CodeActionResponse> {
    let uri = params.text_document.uri;
    let view = workspace.view(&uri)?;
    let program = &view.program;
    let is_here = |span: Span| program.file_of(span) == view.file;
    let fixable = program.analysis.diagnostics().filter(|diagnostic| {
        let Range { start, end } = program.range(diagnostic.span);
        is_here(diagnostic.span)
            && start.line <= params.range.end.line
            && params.range.start.line <= end.line
            && !diagnostic.fix.is_empty()
            && diagnostic.fix.iter().all(|(span, _)| is_here(*span))
    });
    let action = |diagnostic: &editor::Diagnostic| {
        let edits = diagnostic
            .fix
            .iter()
            .map(|(span, text)| TextEdit::new(program.range(*span), text.clone()));
        let mut words: Vec<_> =
            diagnostic.fix.iter().map(|(_, text)| format!("`{}`", text.trim())).collect();
        words.dedup();
        CodeActionOrCommand::CodeAction(CodeAction {
            title: format!("Write {}", words.join(" and ")),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: convert(workspace, &view, diagnostic).map(|it| vec![it]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), edits.collect())].into())),
            is_preferred: Some(true),
            ..Default::default()
        })
    };
    Some(fixable.map(action).collect())
}
