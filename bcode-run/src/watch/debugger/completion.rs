//! What Tab offers: a command, and after that the kind of word that the command takes.

use super::{
    Debugger,
    commands::{command_names, full_name, split_word, topic_names},
    symbols::{constants, locals_at},
};
use crate::engine::Machine;
use bcpl_cli::escape;
use rustyline::{
    Context, Helper, completion::Completer, highlight::Highlighter, hint::Hinter,
    validate::Validator,
};
use std::{collections::BTreeSet, path::Path};

/// The program's names, as the selected frame knows them.
pub(super) struct Vocabulary {
    /// Procedures and source files.
    places: Vec<String>,
    /// What an expression may use.
    names: Vec<String>,
}

impl Debugger {
    pub(super) fn vocabulary(&self, machine: &Machine) -> Vocabulary {
        let (program, debug) = (&machine.program, &machine.program.image.debug);
        let frame = self.frame(machine);
        let locals = frame.map_or_else(Vec::new, |frame| locals_at(program, frame.address));
        let procedures = debug.procedures.iter().map(|symbol| &symbol.name);
        let names = (locals.iter().map(|local| &local.name))
            .chain(debug.statics.iter().map(|symbol| &symbol.name))
            .chain(debug.globals.iter().map(|(_, name)| name))
            .chain(procedures.clone())
            .map(String::as_str)
            .chain(constants(program).map(|constant| constant.name));
        let files = debug.files.iter().filter(|file| !file.starts_with('<'));
        let files =
            files.filter_map(|file| Some(format!("{}:", Path::new(file).file_name()?.display())));
        let shown = |name: &str| escape(name).into_owned();
        Vocabulary {
            places: procedures
                .map(|name| shown(name))
                .chain(files.map(|file| shown(&file)))
                .collect(),
            names: names.map(shown).collect(),
        }
    }
}

impl Vocabulary {
    /// Where the last word of `line` starts, and the words that it may become.
    fn offer(&self, line: &str) -> (usize, Vec<String>) {
        let before = line.trim_end_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
        let (command, rest) = split_word(before.trim_start());
        let is_expression = rest.starts_with('*') || rest.split(' ').any(|word| word == "if");
        let words: Vec<&str> = match full_name(command) {
            _ if before.trim().is_empty() => command_names().collect(),
            Some("help") => command_names().collect(),
            Some("info") => topic_names().collect(),
            Some("break" | "tbreak" | "clear" | "until" | "list" | "disassemble")
                if !is_expression =>
            {
                self.places.iter().map(String::as_str).collect()
            }
            None | Some("run" | "start" | "directory") => Vec::new(),
            Some(_) => self.names.iter().map(String::as_str).collect(),
        };
        let fitting = words.into_iter().filter(|word| word.starts_with(&line[before.len()..]));
        (before.len(), BTreeSet::from_iter(fitting).into_iter().map(Into::into).collect())
    }
}

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.offer(&line[..at]))
    }
}

impl Hinter for Vocabulary {
    type Hint = String;
}

impl Highlighter for Vocabulary {}
impl Validator for Vocabulary {}
impl Helper for Vocabulary {}

#[cfg(test)]
mod tests {
    use super::Vocabulary;

    #[test]
    fn each_command_is_offered_its_own_kind_of_word() {
        let words = |text: &str| text.split_whitespace().map(String::from).collect();
        let vocabulary = Vocabulary { places: words("fact fact.b:"), names: words("first fact n") };
        for (line, start, offered) in [
            ("  un", 2, "undisplay until"),
            ("help cond", 5, "condition"),
            ("i ma", 2, "manifests"),
            ("b f", 2, "fact fact.b:"),
            ("break fact if fi", 14, "first"),
            ("p/x n+f", 6, "fact first"),
            ("run f", 4, ""),
        ] {
            assert_eq!(vocabulary.offer(line), (start, words(offered)), "{line}");
        }
    }
}
