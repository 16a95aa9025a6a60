//! The linker, on objects made by hand and a library of our own.

mod library;
mod staging;
mod symbols;

use bcode::{
    Address, CodeWord, Extent, GlobalInit, GlobalUse, Object, Relocation, Section, Symbol,
};
use bcode_link::{Input, Library, Linked, Need, Options, Target, link};
use bcpl_word::WordSize;

/// An object of one section, built a word at a time. Its file is `NAME.bo`.
#[derive(Clone, Debug)]
struct Module(Object);

fn module(name: &str) -> Module {
    let sections = vec![Section { name: name.into(), ..Section::default() }];
    Module(Object { word_size: WordSize::W16, sections, ..Object::default() })
}

impl Module {
    fn here(&self) -> Address {
        Address(self.0.code.len() as u32)
    }

    fn push(mut self, value: u64, relocation: Relocation) -> Module {
        self.0.code.push(CodeWord { value, relocation });
        self.0.sections[0].extent = Extent { start: Address(0), end: self.here() };
        self
    }

    fn word(self, value: u64) -> Module {
        self.push(value, Relocation::Absolute)
    }

    fn pointer(self, to: u64) -> Module {
        self.push(to, Relocation::Relocatable)
    }

    fn uses(mut self, name: &str) -> Module {
        let known = self.0.externals.iter().position(|external| external.name == name);
        let index = known.unwrap_or_else(|| {
            self.0.externals.push(Symbol { name: name.into(), address: self.here() });
            self.0.externals.len() - 1
        });
        self.push(index as u64, Relocation::External)
    }

    /// Names the next word.
    fn entry(mut self, name: &str) -> Module {
        self.0.entries.push(Symbol { name: name.into(), address: self.here() });
        self
    }

    /// Gives the next word's address to a global.
    fn initialises(mut self, number: u32) -> Module {
        self.0.global_inits.push(GlobalInit { number, address: self.here() });
        self
    }

    fn mentions(mut self, used: GlobalUse) -> Module {
        self.0.global_uses.retain(|other| other.number != used.number);
        self.0.global_uses.push(used);
        self.0.global_uses.sort_by_key(|used| used.number);
        self
    }

    fn calls(self, number: u32) -> Module {
        self.mentions(GlobalUse { number, read: true, called: true, ..GlobalUse::default() })
    }

    fn assigns(self, number: u32) -> Module {
        self.mentions(GlobalUse { number, assigned: true, ..GlobalUse::default() })
    }

    fn needs(mut self, name: &str) -> Module {
        self.0.sections[0].needs.push(name.into());
        self
    }
}

fn main_module() -> Module {
    module("main").initialises(1).word(0)
}

struct TestLibrary(Vec<Module>);

impl Library for TestLibrary {
    type Id = usize;

    fn supplier(&self, _: Target, need: Need) -> Option<usize> {
        self.0.iter().position(|Module(object)| match need {
            Need::Global(number) => {
                let has_initialiser = object.entries.iter().any(|e| e.name.starts_with("$init."));
                let assigns = object.global_uses.iter().any(|u| u.number == number && u.assigned);
                let initialises = object.global_inits.iter().any(|init| init.number == number);
                initialises || has_initialiser && assigns
            }
            Need::Entry(name) => object.entries.iter().any(|entry| entry.name == name),
            Need::Section(name) => object.sections[0].name == name,
            _ => false,
        })
    }

    fn section(&self, _: Target, id: usize) -> Object {
        self.0[id].0.clone()
    }
}

fn test_library() -> TestLibrary {
    TestLibrary(vec![
        module("chars").initialises(41).word(41).uses("$buffer").mentions(GlobalUse {
            number: 53,
            read: true,
            ..GlobalUse::default()
        }),
        module("format").initialises(94).word(94).calls(41).initialises(95).word(95),
        module("streams").entry("$init.streams").pointer(1).entry("$buffer").word(0).assigns(53),
        module("sorting").word(7).entry("sort").pointer(0).entry("search").pointer(0),
    ])
}

fn try_link(modules: Vec<Module>, options: Options) -> Result<Linked, Vec<String>> {
    let input = |Module(object)| Input { name: format!("{}.bo", object.sections[0].name), object };
    let linked = link(modules.into_iter().map(input).collect(), &test_library(), &options)
        .map_err(|errors| Vec::from_iter(errors.iter().map(ToString::to_string)))?;
    linked.object.validate().unwrap();
    Ok(linked)
}

fn image(modules: Vec<Module>) -> Object {
    try_link(modules, Options::default()).unwrap().object
}

fn partial(modules: Vec<Module>) -> Module {
    let mut options = Options::default();
    options.partial = true;
    Module(try_link(modules, options).unwrap().object)
}

fn errors(modules: Vec<Module>) -> Vec<String> {
    try_link(modules, Options::default()).unwrap_err()
}

fn warnings(modules: Vec<Module>) -> Vec<String> {
    let linked = try_link(modules, Options::default()).unwrap();
    linked.warnings.iter().map(ToString::to_string).collect()
}

/// The program vector as a loader would leave it at `base`.
fn load(image: &Object, base: u64) -> Vec<u64> {
    let relocate = |word: &CodeWord| match word.relocation {
        Relocation::Absolute => word.value,
        Relocation::Relocatable => word.value + base,
        Relocation::External => panic!("an image has no external words"),
    };
    let mut memory: Vec<u64> = image.code.iter().map(relocate).collect();
    for patch in &image.patches {
        memory[patch.address.0 as usize] = u64::from(patch.value.0) + base;
    }
    memory
}

fn global(image: &Object, number: u32) -> Option<u32> {
    image.global_inits.iter().rfind(|init| init.number == number).map(|init| init.address.0)
}
