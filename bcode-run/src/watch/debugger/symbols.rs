//! What the image's names mean at a given place in the code.
//!
//! Only locals have recorded scopes. Among statics and procedures of one name, the nearest wins:
//! one that the current procedure uses, then one in the current section, then the program's own
//! before the library's.

use super::expression::Expression;
use crate::machine::{loader::START, program::Program};
use bcode::{Disassembler, Local, Reference, Symbol};

/// The locals in scope at `address`, in order of declaration.
pub(super) fn locals_at<'image>(program: &Program<'image>, address: u64) -> Vec<&'image Local> {
    let Some(address) = program.relative(address) else { return Vec::new() };
    let locals = program.image.debug.locals.iter();
    let mut locals = Vec::from_iter(locals.filter(|local| local.scope.contains(address)));
    locals.sort_by_key(|local| local.cell);
    locals
}

/// The parameters of the procedure around `address`: the locals that it has on entry.
pub(super) fn parameters_at<'image>(program: &Program<'image>, address: u64) -> Vec<&'image Local> {
    let procedure = program.procedure_around(address);
    procedure.map_or_else(Vec::new, |id| locals_at(program, program.entry_point(id)))
}

pub(super) fn start_address(program: &Program) -> u64 {
    let init = program.image.global_inits.iter().rfind(|init| init.number == START);
    program.absolute(init.expect("the loader has found `start`").address)
}

/// The entry points with this name: the program's if it has any, or else the library's.
pub(super) fn procedures_named(program: &Program, name: &str) -> Vec<u64> {
    let procedures = &program.image.debug.procedures;
    let named = procedures.iter().filter(|symbol| symbol.name.eq_ignore_ascii_case(name));
    let rank = |symbol: &Symbol| (symbol.name != name, is_in_library(program, symbol));
    let best = named.clone().map(rank).min();
    let chosen = named.filter(|symbol| Some(rank(symbol)) == best);
    let entries = Vec::from_iter(chosen.map(|symbol| program.absolute(symbol.address)));
    // Even a stripped image says which procedure is `start`.
    if entries.is_empty() && name == "start" { vec![start_address(program)] } else { entries }
}

pub(super) fn is_in_library(program: &Program, symbol: &Symbol) -> bool {
    program.is_library(program.absolute(symbol.address))
}

/// Where names are looked up.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) program: &'a Program<'a>,
    pub(super) address: u64,
    /// False while there is no frame for locals to be in.
    pub(super) has_frame: bool,
}

impl Scope<'_> {
    /// The older dialects ignore letter case, so a name that is not found is tried in any case.
    pub(super) fn resolve(self, name: &str) -> Option<Expression> {
        self.find(&|known| known == name)
            .or_else(|| self.find(&|known| known.eq_ignore_ascii_case(name)))
    }

    fn find(self, is_wanted: &dyn Fn(&str) -> bool) -> Option<Expression> {
        let (program, image) = (self.program, self.program.image);
        let locals = if self.has_frame { locals_at(program, self.address) } else { Vec::new() };
        if let Some(local) = locals.iter().rfind(|local| is_wanted(&local.name)) {
            return Some(Expression::Local(local.cell));
        }
        let cell = |address: u64| Expression::Indirect(Expression::Number(address as i64).into());
        let statics = image.debug.statics.iter().chain(&image.entries);
        let found = self.nearest(statics.filter(|symbol| is_wanted(&symbol.name)));
        if let Some(symbol) = found.filter(|symbol| self.is_in_section(symbol)) {
            return Some(cell(program.absolute(symbol.address)));
        }
        if let Some((number, _)) = image.debug.globals.iter().find(|(_, name)| is_wanted(name)) {
            return Some(cell(program.globals.start + u64::from(*number)));
        }
        let procedures = image.debug.procedures.iter().filter(|symbol| is_wanted(&symbol.name));
        let procedure = self.nearest(procedures);
        let found = found.filter(|_| !procedure.is_some_and(|it| self.is_in_section(it)));
        match found {
            Some(symbol) => Some(cell(program.absolute(symbol.address))),
            None => Some(Expression::Number(program.absolute(procedure?.address) as i64)),
        }
    }

    fn nearest<'s>(self, symbols: impl Iterator<Item = &'s Symbol>) -> Option<&'s Symbol> {
        symbols.min_by_key(|symbol| {
            (!self.uses(symbol), !self.is_in_section(symbol), is_in_library(self.program, symbol))
        })
    }

    fn uses(self, symbol: &Symbol) -> bool {
        self.program.procedure_around(self.address).is_some_and(|id| {
            let disassembler = Disassembler::new(self.program.image);
            let mut items = disassembler.items(self.program.procedure(id).extent);
            items.any(|item| item.reference == Some(Reference::Address(symbol.address)))
        })
    }

    fn is_in_section(self, symbol: &Symbol) -> bool {
        self.program.relative(self.address).is_some_and(|here| {
            let mut sections = self.program.image.sections.iter();
            sections.any(|it| it.extent.contains(here) && it.extent.contains(symbol.address))
        })
    }
}
