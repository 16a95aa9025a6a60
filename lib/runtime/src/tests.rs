//! The library must compile at any word size, agree with its index, and define what its headers
//! declare.

use super::*;

const NUMBERINGS: [Numbering; 2] = [Numbering::Cintcode, Numbering::Classic];

fn sections() -> impl Iterator<Item = SectionId> {
    (0..SOURCES.len() as u16).map(SectionId)
}

/// The sizes on each side of every point at which the sources change their ways.
#[test]
fn every_section_compiles_and_finds_what_it_uses() {
    for bits in [16, 23, 24, 27, 28, 31, 33, 63] {
        for numbering in NUMBERINGS {
            let library = Library::new(WordSize::new(bits).unwrap(), numbering);
            for section in sections() {
                let object = library.compile(section).unwrap();
                for global in &object.global_inits {
                    assert_eq!(library.supplier_of_global(global.number), Some(section));
                }
                for entry in &object.entries {
                    assert_eq!(library.supplier_of_entry(&entry.name), Some(section));
                }
                for external in &object.externals {
                    assert!(library.supplier_of_entry(&external.name).is_some(), "{external:?}");
                }
            }
        }
    }
}

#[test]
fn a_section_is_the_same_compiled_beforehand_or_on_demand() {
    let library = Library::new(WordSize::W64, Numbering::Classic);
    for section in sections() {
        assert_eq!(library.object(section), library.compile(section).unwrap());
    }
}

/// The names in a header's GLOBAL and EXTERNAL lists.
fn declared_names(numbering: Numbering) -> Vec<String> {
    let text = String::from_utf8(header("LIBHDR", numbering).unwrap().bytes.into()).unwrap();
    let lists = &text[text.find("\nGLOBAL").unwrap()..];
    let lists = &lists[..lists.find("MANIFEST").unwrap()];
    let code = lists.lines().map(|line| line.split("//").next().unwrap());
    let names = code.flat_map(|line| line.split(';')).map(|item| item.split(':').next().unwrap());
    let names = names.map(|name| name.trim_matches([' ', '{', '}']));
    names.filter(|name| name.starts_with(char::is_lowercase)).map(String::from).collect()
}

/// Whether a program that reads this name gets a value from the library.
fn is_supplied(name: &str, numbering: Numbering) -> bool {
    let text = format!("GET \"libhdr\"\nLET start() = {name}");
    let source = SourceFile { name: name.into(), bytes: text.into_bytes().into() };
    let object = compile::compile(source, WordSize::W32, numbering).unwrap();
    let library = Library::new(WordSize::W32, numbering);
    let mut read = object.global_uses.iter().filter(|global| global.read);
    read.any(|global| library.supplier_of_global(global.number).is_some())
        || object.externals.iter().any(|symbol| library.supplier_of_entry(&symbol.name).is_some())
}

#[test]
fn both_headers_offer_everything_and_the_library_defines_it() {
    // The loader, the program or other routines set these, or they belong to other systems.
    const UNSUPPLIED: [&str; 11] = [
        "globsize",
        "glob0",
        "start",
        "result2",
        "terminator",
        "tempval",
        "current_language",
        "srchwk",
        "tcb",
        "taskid",
        "consoletask",
    ];
    let mut names = NUMBERINGS.map(declared_names).concat();
    names.sort();
    names.dedup();
    names.retain(|name| {
        !(UNSUPPLIED.contains(&name.as_str()) || name.starts_with("cli_") || name == "currentdir")
    });
    assert!(names.len() > 150, "the headers were misread");
    for numbering in NUMBERINGS {
        let missing: Vec<_> = names.iter().filter(|name| !is_supplied(name, numbering)).collect();
        assert!(missing.is_empty(), "{numbering} lacks {missing:?}");
    }
}
