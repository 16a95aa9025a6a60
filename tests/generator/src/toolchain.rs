//! Compiles and links a program inside this process.

use bcode::Object;
use bcode_link::{Input, Library, Need, RuntimeLibrary, Target};
use bcpl_front::{Header, LoadError, Loader, MessageFormat, Request, SourceFile};
use bcpl_runtime::SectionId;
use bcpl_word::{Numbering, WordSize};
use std::{cell::RefCell, collections::HashMap, fmt};

const WORD_SIZES: [u32; 5] = [16, 24, 32, 36, 64];

/// A word size and a set of the translator's options.
#[derive(Clone, Copy)]
pub struct Variant {
    pub bits: u32,
    optimise: bool,
    compact: bool,
}

impl Variant {
    pub const COUNT: u64 = 4 * WORD_SIZES.len() as u64;

    /// The variants in rotation.
    pub fn numbered(number: u64) -> Variant {
        let bits = WORD_SIZES[(number % Variant::COUNT / 4) as usize];
        Variant { bits, optimise: number & 1 == 0, compact: number & 2 == 0 }
    }
}

/// As `bcplc`'s flags.
impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let optimise = if self.optimise { "" } else { " -O0" };
        let compact = if self.compact { "" } else { " --no-compact" };
        write!(f, "-w {}{optimise}{compact}", self.bits)
    }
}

/// Keeps the library's sections, which at some word sizes are compiled on demand.
#[derive(Default)]
pub struct Toolchain {
    sections: RefCell<HashMap<(u32, bool, SectionId), Object>>,
}

impl Toolchain {
    /// Compiles each section by itself, and links them.
    pub fn build(&self, sections: &[String], variant: Variant) -> Result<Object, String> {
        let inputs = sections.iter().enumerate().map(|(number, text)| {
            let object = Self::compile(format!("section{number}.b"), text, variant)?;
            Ok(Input { name: format!("section{number}.bo"), object })
        });
        let inputs = inputs.collect::<Result<_, String>>()?;
        let linked = bcode_link::link(inputs, self, &bcode_link::Options::default());
        let image = linked.map_err(|errors| errors[0].to_string())?.object;
        let file = image.write().map_err(|error| error.to_string())?;
        Object::read(&file).map_err(|error| error.to_string())
    }

    fn compile(name: String, text: &str, variant: Variant) -> Result<Object, String> {
        let mut options = bcpl_front::Options::default();
        options.word_size = WordSize::new(variant.bits).expect("the word sizes are in range");
        let source = SourceFile { name, bytes: Vec::from(text).into() };
        let mut compilation = bcpl_front::compile(source, &mut BuiltInHeaders, &options);
        let program = compilation.program.take();
        let program = program.ok_or_else(|| compilation.render(MessageFormat::Short, false))?;

        let mut options = ocode2bcode::Options::default();
        (options.optimise, options.compact) = (variant.optimise, variant.compact);
        Ok(ocode2bcode::translate(&program, &options).map_err(|error| error.to_string())?.object)
    }
}

impl Library for Toolchain {
    type Id = SectionId;

    fn supplier(&self, target: Target, need: Need) -> Option<SectionId> {
        RuntimeLibrary.supplier(target, need)
    }

    fn section(&self, target: Target, id: SectionId) -> Object {
        let mut sections = self.sections.borrow_mut();
        let is_classic = target.library_numbering() == Numbering::Classic;
        let section = sections.entry((target.word_size.bits(), is_classic, id));
        section.or_insert_with(|| RuntimeLibrary.section(target, id)).clone()
    }
}

struct BuiltInHeaders;

impl Loader for BuiltInHeaders {
    fn load(&mut self, request: &Request<'_>) -> Result<Header, LoadError> {
        let header = bcpl_runtime::header(request.name, request.numbering);
        header.map(Header::BuiltIn).ok_or(LoadError::NotFound { searched: Vec::new() })
    }
}
