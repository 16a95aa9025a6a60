//! How messages reach the server on the standard streams, and leave it.

use bcpl_cli::Error;
use lsp_server::{Connection, Message};
use std::{io, process::ExitCode};

type Outcome = Result<ExitCode, Error>;

pub fn connect(server: impl FnOnce(Connection) -> Outcome) -> Outcome {
    if cfg!(target_family = "wasm") {
        return in_one_batch(server);
    }
    let (connection, threads) = Connection::stdio();
    let status = server(connection)?;
    threads.join().map_err(faulty)?;
    Ok(status)
}

/// With no threads, all the messages are read before any is answered. The playground starts a server
/// for each question.
fn in_one_batch(server: impl FnOnce(Connection) -> Outcome) -> Outcome {
    let (connection, Connection { sender, receiver }) = Connection::memory();
    while let Some(message) = Message::read(&mut io::stdin().lock()).map_err(faulty)? {
        sender.send(message).map_err(|_| Error::ClosedPipe)?;
    }
    drop(sender);
    let status = server(connection)?;
    bcpl_cli::write_stdout(|mut out| receiver.try_iter().try_for_each(|it| it.write(&mut out)))?;
    Ok(status)
}

fn faulty(error: io::Error) -> Error {
    Error::input(format!("the editor's message is faulty: {error}"))
}
