//! Where commands come from: a line editor on a terminal, or else a script.
//!
//! A script's commands are echoed after the prompt, so that its transcript reads like a session.

use super::{completion::Vocabulary, limits::COMMAND_BYTES};
use bcpl_cli::{escape, print_error, write_stderr};
use bcpl_system::{
    file::{File, Standard},
    process,
};
use rustyline::{
    Behavior, CompletionType, Config, Editor, error::ReadlineError, history::DefaultHistory,
};
use std::io::{self, BufRead, Read};

const PROMPT: &str = "(bdb) ";

pub(super) enum Prompt {
    Editor(Box<Editor<Vocabulary, DefaultHistory>>),
    /// A terminal on which lines cannot be edited.
    Plain,
    Script,
}

impl Prompt {
    pub(super) fn new() -> Prompt {
        if !File::standard(Standard::Input).is_terminal() {
            return Prompt::Script;
        }
        // In these cases the editor would prompt on standard output, which is the program's.
        let is_dumb =
            process::variable("TERM").is_some_and(|term| term == "dumb" || term == "emacs");
        if is_dumb || !process::has_terminal() {
            return Prompt::Plain;
        }
        let config = Config::builder().behavior(Behavior::PreferTerm).auto_add_history(true);
        Editor::with_config(config.completion_type(CompletionType::List).build())
            .map_or(Prompt::Plain, |editor| Prompt::Editor(Box::new(editor)))
    }

    pub(super) fn is_interactive(&self) -> bool {
        !matches!(self, Prompt::Script)
    }

    pub(super) fn completes(&self) -> bool {
        matches!(self, Prompt::Editor(_))
    }

    /// The next command, or `None` at the end of the input.
    pub(super) fn read(&mut self, vocabulary: Option<Vocabulary>) -> Option<String> {
        match self {
            Prompt::Editor(editor) => {
                editor.set_helper(vocabulary);
                loop {
                    match editor.readline(PROMPT) {
                        Err(ReadlineError::Interrupted) => {}
                        line => return line.ok(),
                    }
                }
            }
            Prompt::Plain => {
                write_stderr(PROMPT);
                read_line()
            }
            Prompt::Script => {
                let line = read_line()?;
                say!("{}", format!("{PROMPT}{}", escape(&line)).trim_end());
                Some(line)
            }
        }
    }
}

fn read_line() -> Option<String> {
    let mut bytes = Vec::new();
    match io::stdin().lock().take(COMMAND_BYTES as u64 + 1).read_until(b'\n', &mut bytes) {
        Ok(0) => return None,
        Ok(length) if length <= COMMAND_BYTES => {
            return Some(String::from_utf8_lossy(&bytes).trim().into());
        }
        Ok(_) => print_error(format!("a command may have at most {COMMAND_BYTES} bytes")),
        Err(error) => print_error(format!("cannot read a command: {error}")),
    }
    None
}
