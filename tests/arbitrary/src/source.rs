//! Any bytes as a source file: compiled, reported on, written as OCODE and translated.
//!
//! The input's length picks the options, so that any BCPL file is a seed as it stands.

use crate::{check_json, check_printable, ocode::check_program};
use bcpl_front::{Header, LoadError, Loader, MessageFormat, Options, Request, SourceFile};
use bcpl_word::WordSize;

const WORD_SIZES: [u32; 7] = [32, 16, 64, 24, 36, 17, 63];
const FORMATS: [MessageFormat; 3] =
    [MessageFormat::Human, MessageFormat::Short, MessageFormat::Json];

/// Has the built-in headers, and the input itself under the name `self`.
struct Headers(SourceFile);

impl Loader for Headers {
    fn load(&mut self, request: &Request<'_>) -> Result<Header, LoadError> {
        if request.name == "self" {
            return Ok(Header::File(self.0.clone()));
        }
        let header = bcpl_runtime::header(request.name, request.numbering);
        header.map(Header::BuiltIn).ok_or(LoadError::NotFound { searched: Vec::new() })
    }
}

/// Says whether the bytes were a program.
pub fn check(bytes: &[u8]) -> bool {
    let choice = bytes.len();
    let mut options = Options::default();
    options.word_size = WordSize::new(WORD_SIZES[choice % WORD_SIZES.len()]).expect("in range");
    options.parallel_assignment = choice.is_multiple_of(5);

    let file = |name: &str| SourceFile { name: name.into(), bytes: bytes.to_vec().into() };
    let compilation = bcpl_front::compile(file("main.b"), &mut Headers(file("self")), &options);
    let format = FORMATS[choice % FORMATS.len()];
    let messages = compilation.render(format, false);
    check_printable(&messages);
    if format == MessageFormat::Json {
        messages.lines().for_each(check_json);
    }
    match &compilation.program {
        Some(program) => check_program(program, choice),
        None => assert!(!messages.is_empty(), "a refusal gives its reason"),
    }
    compilation.program.is_some()
}
