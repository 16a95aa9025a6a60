//! Compiles the library for the common word sizes, and writes the tables that `src/lib.rs` includes.

// The library proper uses the rest of these modules.
#![allow(dead_code)]

#[path = "src/compile.rs"]
mod compile;
#[path = "src/header.rs"]
mod header;
#[path = "src/names.rs"]
mod names;
#[path = "src/variant.rs"]
mod variant;

use bcode::{INITIALISER_PREFIX, Object};
use bcpl_front::SourceFile;
use bcpl_word::{Numbering, WordSize};
use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::{env, fs};

const SOURCE_FOLDER: &str = "src/bcpl";
const WORD_SIZES: [WordSize; 3] = [WordSize::W16, WordSize::W32, WordSize::W64];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed={SOURCE_FOLDER}");
    let mut sources = Vec::new();
    read_sources(Path::new(SOURCE_FOLDER), &mut sources)?;
    sources.sort_by(|a, b| a.name.cmp(&b.name));

    let texts =
        sources.iter().map(|source| format!("({:?}, {})", source.name, bytes(&source.bytes)));
    let code = format!(
        "static SOURCES: &[(&str, &[u8])] = {};\n\
         static CINTCODE: Index = {};\n\
         static CLASSIC: Index = {};\n",
        slice(texts),
        index(&sources, Numbering::Cintcode)?,
        index(&sources, Numbering::Classic)?,
    );
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("sections.rs"), code)?)
}

fn read_sources(folder: &Path, sources: &mut Vec<SourceFile>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            read_sources(&path, sources)?;
        } else if path.extension().is_some_and(|extension| extension == "b") {
            // The name goes into objects, which must not show what system made them.
            let name = format!("<library>/{}", path.strip_prefix(SOURCE_FOLDER)?.display())
                .replace('\\', "/");
            sources.push(SourceFile { name, bytes: fs::read(&path)?.into() });
        }
    }
    Ok(())
}

/// The Rust expression for one numbering's `Index`.
fn index(sources: &[SourceFile], numbering: Numbering) -> Result<String> {
    let mut suppliers = Suppliers::default();
    let mut objects = Vec::new();
    for word_size in WORD_SIZES {
        let mut files = Vec::new();
        for (section, source) in sources.iter().enumerate() {
            let object =
                compile::compile(source.clone(), word_size, numbering, &Default::default())?;
            suppliers.add(section, &object)?;
            files.push(bytes(&object.write()?));
        }
        objects.push(format!("({word_size}, {})", slice(files)));
    }
    Ok(format!(
        "Index {{ globals: {}, entries: {}, names: {}, objects: {} }}",
        table(&suppliers.globals),
        table(&suppliers.entries),
        table(&suppliers.names),
        slice(objects),
    ))
}

/// The number of the section that supplies each thing.
#[derive(Default)]
struct Suppliers {
    globals: BTreeMap<u32, usize>,
    entries: BTreeMap<String, usize>,
    names: BTreeMap<String, usize>,
}

impl Suppliers {
    fn add(&mut self, section: usize, object: &Object) -> Result<()> {
        let initialises = object.entries.iter().any(|e| e.name.starts_with(INITIALISER_PREFIX));
        let assigned = object.global_uses.iter().filter(|global| initialises && global.assigned);
        let initialised = object.global_inits.iter().map(|global| global.number);
        let globals = initialised.chain(assigned.map(|global| global.number));
        claim(&mut self.globals, globals, section)?;
        claim(&mut self.entries, object.entries.iter().map(|entry| entry.name.clone()), section)?;
        claim(&mut self.names, object.sections.iter().map(|part| part.name.clone()), section)
    }
}

fn claim<Key: Ord + Debug + Clone>(
    suppliers: &mut BTreeMap<Key, usize>,
    keys: impl Iterator<Item = Key>,
    section: usize,
) -> Result<()> {
    for key in keys {
        if *suppliers.entry(key.clone()).or_insert(section) != section {
            return Err(format!("two sections of the library supply {key:?}").into());
        }
    }
    Ok(())
}

fn table<Key: Debug>(suppliers: &BTreeMap<Key, usize>) -> String {
    slice(suppliers.iter().map(|(key, section)| format!("({key:?}, SectionId({section}))")))
}

fn slice(items: impl IntoIterator<Item = String>) -> String {
    format!("&[{}]", items.into_iter().collect::<Vec<_>>().join(",\n"))
}

fn bytes(contents: &[u8]) -> String {
    format!("b\"{}\"", contents.escape_ascii())
}
