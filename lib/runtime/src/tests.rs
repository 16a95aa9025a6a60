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
                let object = library.compile(section, &Variant::default()).unwrap();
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
        assert_eq!(library.object(section), library.compile(section, &Variant::default()).unwrap());
    }
}

/// Whether a program that reads this name gets a value from the library.
fn is_supplied(name: &str, numbering: Numbering) -> bool {
    let text = format!("GET \"libhdr\"\nLET start() = {name}");
    let source = SourceFile { name: name.into(), bytes: text.into_bytes().into() };
    let object = compile::compile(source, WordSize::W32, numbering, &Variant::default()).unwrap();
    let library = Library::new(WordSize::W32, numbering);
    let mut read = object.global_uses.iter().filter(|global| global.read);
    read.any(|global| library.supplier_of_global(global.number).is_some())
        || object.externals.iter().any(|symbol| library.supplier_of_entry(&symbol.name).is_some())
}

#[test]
fn the_library_defines_every_routine_and_every_variable_that_has_no_number() {
    for numbering in NUMBERINGS {
        // The loader or the program sets a numbered variable that the library does not.
        let is_wanted = |member: &&Member| match member.home() {
            Home::Global(_) => member.kind != Kind::Variable && member.name != "start",
            Home::Entry(_) => true,
        };
        let names: Vec<_> = members(numbering).iter().filter(is_wanted).map(|it| it.name).collect();
        assert!(names.len() > 200, "the list of names was misread");
        let missing: Vec<_> = names.iter().filter(|name| !is_supplied(name, numbering)).collect();
        assert!(missing.is_empty(), "{numbering} lacks {missing:?}");
    }
}

#[test]
fn the_routines_that_the_library_calls_are_marked_as_hooks() {
    let library = Library::new(WordSize::W32, Numbering::Cintcode);
    for global in sections().flat_map(|section| library.object(section).global_uses) {
        let mut all = members(Numbering::Cintcode).iter();
        let member = all.find(|member| member.home() == Home::Global(global.number)).unwrap();
        assert!(!global.called || member.kind == Kind::Hook, "{}", member.name);
    }
}

#[test]
fn every_section_follows_when_every_name_is_moved() {
    for numbering in NUMBERINGS {
        let moves = members(numbering).iter().map(Member::home).zip(500..).collect();
        let variant = Variant { moves, own_streams: true };
        let library = Library::new(WordSize::W16, numbering);
        for section in sections() {
            let object = library.variant(section, &variant).unwrap();
            assert!(object.global_uses.iter().all(|global| global.number >= 500));
            assert!(object.global_inits.iter().all(|global| global.number >= 500));
            let is_public =
                |name: &str| members(numbering).iter().any(|it| it.home() == Home::Entry(name));
            assert!(!object.externals.iter().any(|symbol| is_public(&symbol.name)));
        }
    }
}
