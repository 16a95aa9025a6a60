//! The language server.
//!
//! The front end is fast enough to read a whole program again after each change, so nothing here
//! is incremental. The [workspace] holds the editor's texts and makes a [program] of one when it is
//! asked; the other modules each answer some requests from that. Diagnostics are published only
//! when no message is waiting, so a burst of keystrokes costs one reading.

mod colours;
mod completion;
mod description;
mod library;
mod navigation;
mod outline;
mod problems;
mod program;
mod transport;
mod uri;
mod workspace;

use crate::args::Args;
use bcpl_cli::Error;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    notification::{self as note, Notification as _},
    request::{self as ask, Request as _},
    *,
};
use serde_json::{Value, json};
use std::process::ExitCode;
use workspace::Workspace;

pub fn serve(args: &Args) -> Result<ExitCode, Error> {
    transport::connect(|connection| converse(args, connection))
}

fn converse(args: &Args, connection: Connection) -> Result<ExitCode, Error> {
    let (id, params) = connection.initialize_start().map_err(Error::input)?;
    let about = json!({ "name": "bcplc", "version": env!("CARGO_PKG_VERSION") });
    let result = json!({ "capabilities": capabilities(), "serverInfo": about });
    let send = |message: Message| connection.sender.send(message).map_err(|_| Error::ClosedPipe);
    send(Response::new_ok(id, result).into())?;

    let root = params["rootUri"].as_str().and_then(|root| root.parse().ok());
    let mut workspace = Workspace::new(args, root.as_ref().map(uri::to_path));
    let mut is_shut_down = false;
    for message in &connection.receiver {
        match message {
            Message::Request(Request { id, method, params }) => {
                let outcome = match method.as_str() {
                    _ if is_shut_down => {
                        Err((ErrorCode::InvalidRequest, "the server is shut down".into()))
                    }
                    ask::Shutdown::METHOD => Ok(Value::Null),
                    _ => answer(&mut workspace, &method, params),
                };
                is_shut_down |= method == ask::Shutdown::METHOD;
                send(Message::Response(match outcome {
                    Ok(result) => Response { id, response_result: Ok(result) },
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                }))?;
            }
            Message::Notification(notification) if notification.method == note::Exit::METHOD => {
                break;
            }
            Message::Notification(notification) => _ = obey(&mut workspace, notification),
            Message::Response(_) => {}
        }
        while connection.receiver.is_empty()
            && !is_shut_down
            && let Some(uri) = workspace.next_unpublished()
        {
            let params = problems::publication(&mut workspace, uri);
            send(Notification::new(note::PublishDiagnostics::METHOD.into(), params).into())?;
        }
    }
    Ok(if is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn capabilities() -> ServerCapabilities {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let work_done_progress_options = Default::default();
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(synchronisation.into()),
        code_action_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        definition_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        hover_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options,
        })),
        semantic_tokens_provider: Some(colours::options().into()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".into(), ",".into()]),
            ..Default::default()
        }),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

type Refusal = (ErrorCode, String);

fn answer(workspace: &mut Workspace, method: &str, params: Value) -> Result<Value, Refusal> {
    macro_rules! by_method {
        ($($request:ty => $handler:expr,)*) => {
            match method {
                $(<$request>::METHOD => call::<$request>(params, |params| $handler(workspace, params)),)*
                ask::Rename::METHOD => {
                    let edit = navigation::rename(workspace, parse::<ask::Rename>(params)?);
                    edit.map(|edit| json!(edit)).map_err(|why| (ErrorCode::RequestFailed, why))
                }
                _ => Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
            }
        };
    }
    by_method! {
        ask::CodeActionRequest => problems::quick_fixes,
        ask::Completion => completion::complete,
        ask::DocumentHighlightRequest => navigation::highlights,
        ask::DocumentSymbolRequest => outline::of_document,
        ask::GotoDeclaration => navigation::declaration,
        ask::GotoDefinition => navigation::definition,
        ask::HoverRequest => description::hover,
        ask::PrepareRenameRequest => navigation::prepare_rename,
        ask::References => navigation::references,
        ask::SemanticTokensFullRequest => colours::of_document,
        ask::SignatureHelpRequest => completion::signature,
        ask::WorkspaceSymbolRequest => outline::search,
    }
}

fn parse<R: ask::Request>(params: Value) -> Result<R::Params, Refusal> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn call<R: ask::Request>(
    params: Value,
    handler: impl FnOnce(R::Params) -> R::Result,
) -> Result<Value, Refusal> {
    Ok(json!(handler(parse::<R>(params)?)))
}

/// A notification has no reply, so a faulty one can only be ignored.
fn obey(
    workspace: &mut Workspace,
    Notification { method, params }: Notification,
) -> serde_json::Result<()> {
    match method.as_str() {
        note::DidOpenTextDocument::METHOD => workspace
            .open(serde_json::from_value::<DidOpenTextDocumentParams>(params)?.text_document),
        note::DidChangeTextDocument::METHOD => workspace.change(serde_json::from_value(params)?),
        note::DidCloseTextDocument::METHOD => workspace
            .close(serde_json::from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri),
        note::DidSaveTextDocument::METHOD | note::DidChangeWatchedFiles::METHOD => {
            workspace.forget_all()
        }
        _ => {}
    }
    Ok(())
}
