//! A test program and what is expected of it.
//!
//! `NAME.out` is its exact output, and `NAME.in`, if there is one, its input. The comment lines
//! that open `NAME.b` may say more:
//!
//! | line | meaning |
//! |---|---|
//! | `// words: 32 64` | the word sizes to run it at, instead of 16, 24, 32, 36 and 64 |
//! | `// engines: step` | the engines to run it on, instead of all |
//! | `// status: 70` | its exit status, instead of 0 |
//! | `// mistake: what it is` | it makes one on purpose, and so is not sanitised |
//! | `// stderr: some text` | text that standard error must contain; there may be several. Without one, a warning fails the test |
//! | `// args: a "b c"` | its arguments |
//! | `// flags: -D X` | options for the compiler or for running |
//! | `// with: other.b` | more sources to link with it |
//! | `// files: data.txt` | files beside it to copy into the empty folder in which it runs |

use bcpl_tests::{ENGINES, Outcome};
use libtest_mimic::Failed;
use std::{
    fs,
    path::{Path, PathBuf},
};

/// The options that `bcplc --emit ocode` takes. Any other is for `bcode-run`.
const COMPILE_FLAGS: [&str; 6] =
    ["-D", "-I", "--dialect", "--library", "--parallel-assign", "--message-format"];

#[derive(Default)]
pub struct Program {
    pub sources: Vec<PathBuf>,
    pub word_sizes: Vec<u32>,
    pub engines: Vec<&'static str>,
    pub compile_flags: Vec<String>,
    pub run_flags: Vec<String>,
    pub arguments: Vec<String>,
    pub files: Vec<String>,
    pub input: Vec<u8>,
    output: Vec<u8>,
    status: i32,
    messages: Vec<String>,
    has_mistake: bool,
}

impl Program {
    pub fn read(source: &Path) -> Result<Program, Failed> {
        let input = source.with_extension("in");
        let mut program = Program {
            sources: vec![source.to_owned()],
            word_sizes: vec![16, 24, 32, 36, 64],
            engines: ENGINES.to_vec(),
            input: if input.exists() { fs::read(input)? } else { Vec::new() },
            output: fs::read(source.with_extension("out"))?,
            ..Program::default()
        };
        let text = String::from_utf8_lossy(&fs::read(source)?).into_owned();
        let lines = text.lines().filter(|line| !line.starts_with("#!") && !line.trim().is_empty());
        for comment in lines.map_while(|line| line.strip_prefix("//")) {
            if let Some((key, value)) = comment.split_once(':') {
                program.apply(key.trim(), value.trim(), source)?;
            }
        }
        if program.word_sizes.is_empty() || program.engines.is_empty() {
            return Err("the program asks for no word size or no engine".into());
        }
        Ok(program)
    }

    fn apply(&mut self, key: &str, value: &str, source: &Path) -> Result<(), Failed> {
        let words = value.split_whitespace();
        match key {
            "words" => self.word_sizes = words.map(str::parse).collect::<Result<_, _>>()?,
            "engines" => self.engines.retain(|engine| words.clone().any(|word| word == *engine)),
            "status" => self.status = value.parse()?,
            "stderr" => self.messages.push(value.to_owned()),
            "mistake" => self.has_mistake = true,
            "args" => self.arguments.extend(split_arguments(value)),
            "flags" => self.sort_flags(split_arguments(value)),
            "with" => self.sources.extend(words.map(|name| source.with_file_name(name))),
            "files" => self.files.extend(words.map(str::to_owned)),
            _ => {}
        }
        Ok(())
    }

    /// A word that is not an option goes with the option before it.
    fn sort_flags(&mut self, words: Vec<String>) {
        let mut for_compiler = true;
        for word in words {
            if word.starts_with('-') {
                for_compiler = COMPILE_FLAGS.iter().any(|flag| word.starts_with(flag));
            }
            let flags = if for_compiler { &mut self.compile_flags } else { &mut self.run_flags };
            flags.push(word);
        }
    }

    pub fn is_free_of_mistakes(&self) -> bool {
        !self.has_mistake
    }

    pub fn complaint_about(&self, outcome: &Outcome) -> Option<String> {
        if outcome.status != Some(self.status) {
            return Some(format!("the status should be {}", self.status));
        }
        if outcome.stdout != self.output {
            return Some(first_difference(&self.output, &outcome.stdout));
        }
        if self.messages.is_empty() && outcome.stderr.contains("warning: ") {
            return Some("a warning that is meant needs a `// stderr:` line".into());
        }
        let missing = self.messages.iter().find(|message| !outcome.stderr.contains(*message))?;
        Some(format!("standard error should contain {missing:?}"))
    }
}

/// Splits at spaces, except between double quotes.
fn split_arguments(text: &str) -> Vec<String> {
    let mut arguments = Vec::new();
    for (index, part) in text.split('"').enumerate() {
        if index % 2 == 1 {
            arguments.push(part.to_owned());
        } else {
            arguments.extend(part.split_whitespace().map(str::to_owned));
        }
    }
    arguments
}

fn first_difference(expected: &[u8], found: &[u8]) -> String {
    let lines = |text: &[u8]| -> Vec<String> {
        text.split_inclusive(|&byte| byte == b'\n').map(|l| l.escape_ascii().to_string()).collect()
    };
    let (expected, found) = (lines(expected), lines(found));
    let same = expected.iter().zip(&found).take_while(|(a, b)| a == b).count();
    let [expected, found] = [&expected, &found].map(|all| all.get(same).map_or("(the end)", |l| l));
    format!("line {} of the output differs\nexpected: {expected}\n   found: {found}", same + 1)
}
