//! What the image's names mean at a given place in the code.
//!
//! Only locals and constants have recorded scopes. Among statics and procedures of one name, the nearest wins:
//! one that the current procedure uses, then one in the current section, then the program's own
//! before the library's.

use super::expression::Expression;
use crate::machine::{loader::START, program::Program};
use bcode::{
    Address, Declaration, DeclarationKind, Disassembler, Local, Reference, Relocation, Symbol,
};

/// The locals in scope at `address`, in order of declaration.
pub(super) fn locals_at<'image>(program: &Program<'image>, address: u64) -> Vec<&'image Local> {
    let Some(address) = program.relative(address) else { return Vec::new() };
    let locals = program.image.debug.variables();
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

/// Every declaration of a float.
fn floats<'image>(program: &Program<'image>) -> impl Iterator<Item = Declaration<'image>> {
    let declarations = program.image.debug.declarations();
    declarations.filter(|it| it.is_float && program.image.word_size.has_floats())
}

pub(super) fn is_float_local(program: &Program, local: &Local) -> bool {
    floats(program).any(|it| {
        let is_local = matches!(it.kind, DeclarationKind::Local | DeclarationKind::UnsetLocal);
        is_local && (it.value, it.scope) == (local.cell, local.scope)
    })
}

pub(super) fn is_float_static(program: &Program, address: Address) -> bool {
    let is_it = |it: Declaration| it.kind == DeclarationKind::Static && it.scope.start == address;
    // The cell of a FLT function holds its address.
    let word = program.image.code.get(address.0 as usize);
    word.is_some_and(|it| it.relocation == Relocation::Absolute) && floats(program).any(is_it)
}

pub(super) fn is_float_global(program: &Program, number: u32, name: &str) -> bool {
    let is_function = program.image.global_inits.iter().any(|init| init.number == number);
    !is_function && floats(program).any(|it| it.kind == DeclarationKind::Global && it.name == name)
}

pub(super) fn constants<'image>(
    program: &Program<'image>,
) -> impl Iterator<Item = Declaration<'image>> {
    program.image.debug.declarations().filter(|it| it.kind == DeclarationKind::Manifest)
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
            return Some(Expression::Local(local.cell).float_if(is_float_local(program, local)));
        }
        // Of the constants in scope, the last declared hides the others.
        let named = || constants(program).filter(|constant| is_wanted(constant.name));
        let here = program.relative(self.address).unwrap_or_default();
        let constant = |it: Declaration| {
            let is_float = it.is_float && image.word_size.has_floats();
            Expression::Number(image.word_size.wrap(it.value as i64)).float_if(is_float)
        };
        if let Some(visible) = named().filter(|it| it.scope.contains(here)).last() {
            return Some(constant(visible));
        }
        // An empty scope is a header's, at the end of the section that uses it.
        let distance = |it: &Declaration| {
            (it.scope.start != it.scope.end, it.scope.end.0.wrapping_sub(here.0 + 1))
        };
        self.find_variable(is_wanted).or_else(|| named().min_by_key(distance).map(constant))
    }

    /// A static, a global or a procedure.
    fn find_variable(self, is_wanted: &dyn Fn(&str) -> bool) -> Option<Expression> {
        let (program, image) = (self.program, self.program.image);
        let cell = |address: u64| Expression::Indirect(Expression::Number(address as i64).into());
        let static_cell = |symbol: &Symbol| {
            cell(program.absolute(symbol.address))
                .float_if(is_float_static(program, symbol.address))
        };
        let statics = image.debug.statics.iter().chain(&image.entries);
        let found = self.nearest(statics.filter(|symbol| is_wanted(&symbol.name)));
        if let Some(symbol) = found.filter(|symbol| self.is_in_section(symbol)) {
            return Some(static_cell(symbol));
        }
        if let Some((number, name)) = image.debug.globals.iter().find(|(_, name)| is_wanted(name)) {
            let is_float = is_float_global(program, *number, name);
            return Some(cell(program.globals.start + u64::from(*number)).float_if(is_float));
        }
        let procedures = image.debug.procedures.iter().filter(|symbol| is_wanted(&symbol.name));
        let procedure = self.nearest(procedures);
        let found = found.filter(|_| !procedure.is_some_and(|it| self.is_in_section(it)));
        match found {
            Some(symbol) => Some(static_cell(symbol)),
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
