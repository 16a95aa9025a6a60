//! The BCODE linker.
//!
//! Linking settles everything from the symbol records first: the word size and numbering, which
//! library sections are needed, where each module goes, and who defines each name and global. One
//! pass over the code then relocates it. The program's modules keep their order and the library's
//! follow, so linking in stages gives the same memory as linking at once.

mod binding;
mod definitions;
mod describe;
#[doc(hidden)]
pub mod dump;
mod globals;
mod library;
mod map;
mod merge;
mod message;
mod module;
mod target;

pub use library::{Library, Need, RuntimeLibrary};
pub use message::{LinkError, Place, Warning};
pub use target::Target;

use bcode::Object;
use binding::Binding;
use definitions::Definitions;
use module::{Module, Placement};

/// An object, and what messages should call it.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub object: Object,
}

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Make an object to be linked again: use no library, and keep undefined symbols as EXTERNALs.
    pub partial: bool,
    pub without_library: bool,
}

#[derive(Clone, Debug)]
pub struct Linked {
    pub object: Object,
    pub warnings: Vec<Warning>,
    placements: Vec<Placement>,
}

/// Joins `inputs`, and the sections of `library` that they need, into one object.
pub fn link(
    inputs: Vec<Input>,
    library: &impl Library,
    options: &Options,
) -> Result<Linked, Vec<LinkError>> {
    let mut modules = inputs.into_iter().map(Module::from_input).collect::<Result<Vec<_>, _>>()?;
    let mut target = Target::agreed_by(&modules)?;
    let mut warnings = Vec::new();
    if !options.partial && !options.without_library {
        let binding = Binding::new(&modules, library.members(target), target);
        let needed = library::needed_sections(&modules, library, target, &binding)?;
        if !needed.is_empty() {
            target.numbering = Some(target.library_numbering());
        }
        modules.extend(needed);
        binding.add_copies(&mut modules);
        warnings = binding.warnings;
    }
    module::place(&mut modules, target.word_size)?;

    let (definitions, mut errors, defined_twice) = Definitions::collect(&modules);
    warnings.extend(defined_twice);
    let global_uses = globals::merge_uses(&modules);
    if !options.partial {
        errors.extend(definitions.undefined_symbols());
        errors.extend(globals::missing_start(&modules, &definitions));
        warnings.extend(globals::used_but_unset(&modules, &definitions, &global_uses));
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    let mut object = merge::code_and_symbols(&modules, &definitions);
    object.word_size = target.word_size;
    object.numbering = target.numbering;
    object.global_uses = global_uses;
    let placements = describe::move_descriptions(modules, &mut object);
    Ok(Linked { object, warnings, placements })
}
