//! Choosing the library sections that a program needs.
//!
//! Whatever a module needs and the program does not define is asked of the library, and what that
//! supplies may need more. The choice depends only on what the program needs and defines, not on
//! the order of its modules.

use crate::{
    LinkError, Target,
    binding::Binding,
    module::{Module, Origin},
};
use bcode::{INITIALISER_PREFIX, Object};
use bcpl_runtime::{Home, Member, Variant};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Something that a module wants another to supply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Need<'a> {
    Global(u32),
    Entry(&'a str),
    /// From a `NEEDS`.
    Section(&'a str),
}

/// Sections to be linked by need.
pub trait Library {
    /// Names a section. Sections are placed in this order.
    type Id: Copy + Ord;

    /// The section that meets `need`. A section meets the need for a global if it initialises
    /// that global, or assigns it and has an initialiser.
    fn supplier(&self, target: Target, need: Need) -> Option<Self::Id>;

    /// A valid object for a section that `supplier` named.
    fn section(&self, target: Target, id: Self::Id) -> Object;

    /// The names by which a program's own header can ask for things.
    #[doc(hidden)]
    fn members(&self, _target: Target) -> &'static [Member] {
        &[]
    }

    /// A section, fitted to a program's own header.
    #[doc(hidden)]
    fn variant(&self, target: Target, id: Self::Id, _: &Variant) -> Result<Object, String> {
        Ok(self.section(target, id))
    }
}

/// The run-time library that is built into the tools.
#[derive(Clone, Copy, Debug)]
pub struct RuntimeLibrary;

impl RuntimeLibrary {
    fn built_for(target: Target) -> bcpl_runtime::Library {
        bcpl_runtime::Library::new(target.word_size, target.library_numbering())
    }
}

impl Library for RuntimeLibrary {
    type Id = bcpl_runtime::SectionId;

    fn supplier(&self, target: Target, need: Need) -> Option<Self::Id> {
        let library = Self::built_for(target);
        match need {
            Need::Global(number) => library.supplier_of_global(number),
            Need::Entry(name) => library.supplier_of_entry(name),
            Need::Section(name) => library.section_named(name),
        }
    }

    fn section(&self, target: Target, id: Self::Id) -> Object {
        Self::built_for(target).object(id)
    }

    fn members(&self, target: Target) -> &'static [Member] {
        bcpl_runtime::members(target.library_numbering())
    }

    fn variant(&self, target: Target, id: Self::Id, variant: &Variant) -> Result<Object, String> {
        Self::built_for(target).variant(id, variant)
    }
}

pub(crate) fn needed_sections(
    program: &[Module],
    library: &impl Library,
    target: Target,
    binding: &Binding,
) -> Result<Vec<Module>, LinkError> {
    let supplied: HashSet<Need> = program.iter().flat_map(|m| supplies(&m.object)).collect();
    let supplier = |need: Need| match need {
        Need::Global(number) => match binding.home(number)? {
            Home::Global(usual) => library.supplier(target, Need::Global(usual)),
            Home::Entry(symbol) => library.supplier(target, Need::Entry(symbol)),
        },
        _ => library.supplier(target, need),
    };
    let wanted_by = |object: &Object| -> Vec<(_, String)> {
        let unmet = needs(object, binding).filter(|need| !supplied.contains(need));
        unmet.filter_map(|need| Some((supplier(need)?, describe(need, object)))).collect()
    };

    let mut pending: Vec<_> = program.iter().flat_map(|module| wanted_by(&module.object)).collect();
    pending.reverse();
    let mut seen = BTreeSet::new();
    let mut chosen = BTreeMap::new();
    while let Some((id, reason)) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        let mut object =
            library.variant(target, id, &binding.variant).map_err(LinkError::Library)?;
        // An image that is linked again has the section already, but only its initialiser says so.
        if initialisers(&object).any(|name| supplied.contains(&Need::Entry(name))) {
            continue;
        }
        object.sections.iter_mut().for_each(|section| section.from_library = true);
        pending.extend(wanted_by(&object));
        chosen.insert(id, Module::new(object, Origin::Library(reason)));
    }
    Ok(chosen.into_values().collect())
}

fn needs<'a>(object: &'a Object, binding: &Binding) -> impl Iterator<Item = Need<'a>> {
    let globals =
        object.global_uses.iter().map(|used| Need::Global(binding.first_number(used.number)));
    let externals = object.externals.iter().map(|external| Need::Entry(&external.name));
    let sections = object.sections.iter().flat_map(|section| &section.needs);
    globals.chain(externals).chain(sections.map(|name| Need::Section(name)))
}

fn supplies(object: &Object) -> impl Iterator<Item = Need<'_>> {
    let globals = object.global_inits.iter().map(|init| Need::Global(init.number));
    let entries = object.entries.iter().map(|entry| Need::Entry(&entry.name));
    let sections = object.sections.iter().map(|section| Need::Section(&section.name));
    globals.chain(entries).chain(sections)
}

fn initialisers(object: &Object) -> impl Iterator<Item = &str> {
    let names = object.entries.iter().map(|entry| entry.name.as_str());
    names.filter(|name| name.starts_with(INITIALISER_PREFIX))
}

fn describe(need: Need, user: &Object) -> String {
    match need {
        Need::Global(number) => match user.debug.globals.iter().find(|it| it.0 == number) {
            Some((_, name)) => format!("global {number} ({name})"),
            None => format!("global {number}"),
        },
        Need::Entry(name) => format!("EXTERNAL {name}"),
        Need::Section(name) => format!("NEEDS {name}"),
    }
}
