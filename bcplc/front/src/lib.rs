//! The BCPL front end: source text to OCODE.

mod loader;
mod options;

pub use loader::{Header, LoadError, Loader, Request, SourceFile};
pub use options::{Dialect, Options};

/// The most bytes that a source file may have. A loader need read only one byte more.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// How to write diagnostics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageFormat {
    /// With the source lines underlined.
    #[default]
    Human,
    /// `file:line:column: error: message`, one to a line.
    Short,
    /// One JSON object to a line.
    Json,
}

impl std::str::FromStr for MessageFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "human" => Ok(MessageFormat::Human),
            "short" => Ok(MessageFormat::Short),
            "json" => Ok(MessageFormat::Json),
            _ => Err("the message format is `human`, `short` or `json`".into()),
        }
    }
}

/// A file that the compiler read.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    built_in: bool,
}

impl Source {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text, in which every line ends in a line feed alone.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it came as a [`Header::BuiltIn`].
    pub fn is_built_in(&self) -> bool {
        self.built_in
    }
}

/// The outcome of compiling one source file.
#[derive(Debug)]
pub struct Compilation {
    /// `None` if there were errors.
    pub program: Option<ocode::Program>,
    sources: Vec<Source>,
}

impl Compilation {
    /// The files read, each once, the main one first. They are in the order of
    /// [`ocode::Program::files`].
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// The errors and warnings as text, which is empty if there are none.
    pub fn render(&self, _format: MessageFormat, _colour: bool) -> String {
        "error: the compiler has no passes yet\n".into()
    }
}

/// Compiles one source file, with the files that it `GET`s.
pub fn compile(_source: SourceFile, _loader: &mut dyn Loader, _options: &Options) -> Compilation {
    Compilation { program: None, sources: Vec::new() }
}
