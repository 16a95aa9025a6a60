//! Tests of the front end through its public interface, with files held in memory.
//!
//! What programs mean is tested by running them, in the workspace's `tests/language`.

mod dialects;
mod encodings;
mod limits;
mod messages;
mod output;

use bcpl_front::{
    Compilation, Header, LoadError, Loader, MessageFormat, Options, Request, SourceFile,
};
use bcpl_word::Numbering;
use ocode::{Op, Program};

/// The user's files by name, and a small built-in `libhdr`.
struct Memory<'a>(&'a [(String, String)]);

impl Loader for Memory<'_> {
    fn load(&mut self, request: &Request<'_>) -> Result<Header, LoadError> {
        let file = |text: &str| SourceFile {
            name: request.name.into(),
            bytes: text.as_bytes().to_vec().into(),
        };
        if let Some((_, text)) = self.0.iter().find(|(name, _)| name == request.name) {
            return Ok(Header::File(file(text)));
        }
        if !request.name.eq_ignore_ascii_case("libhdr") {
            return Err(LoadError::NotFound { searched: Vec::new() });
        }
        Ok(Header::BuiltIn(file(match request.numbering {
            Numbering::Cintcode => "GLOBAL { start:1; writef:94 } EXTERNAL { random }",
            Numbering::Classic => "GLOBAL { start:1; writef:76 } EXTERNAL { randno }",
        })))
    }
}

fn compile_with(
    source: impl AsRef<[u8]>,
    files: &[(String, String)],
    options: &Options,
) -> Compilation {
    let source = SourceFile { name: "main.b".into(), bytes: source.as_ref().to_vec().into() };
    bcpl_front::compile(source, &mut Memory(files), options)
}

fn compile(source: impl AsRef<[u8]>) -> Compilation {
    compile_with(source, &[], &Options::default())
}

fn messages(compilation: &Compilation) -> String {
    compilation.render(MessageFormat::Short, false)
}

/// The program for a source that draws no message at all.
#[track_caller]
fn program(source: impl AsRef<[u8]>) -> Program {
    let compilation = compile(source);
    assert_eq!(messages(&compilation), "");
    compilation.program.unwrap()
}

#[track_caller]
fn ops(source: &str) -> Vec<Op> {
    program(source).sections.into_iter().flat_map(|section| section.ops).collect()
}

#[track_caller]
fn assert_refused(compilation: &Compilation, reason: &str) {
    let messages = messages(compilation);
    assert!(compilation.program.is_none() && messages.contains(reason), "{messages}");
}
