//! What the image's records say: the regions and shadows with which a run starts, and what each
//! instruction's operand stands for.

use super::{
    regions::{Kind, RegionId, Regions},
    shadow::{Note, Shadow},
    shadows::Shadows,
};
use crate::{engine::Machine, machine::LINK_WORDS, machine::program::Program};
use bcode::{
    Address, Base, Content, DeclarationKind, Disassembler, Extent, Instruction, Opcode, Reference,
    Relocation,
};
use bcpl_word::Numbering;
use rustc_hash::{FxHashMap, FxHashSet};

/// What D and its base stand for.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// Something that is the same whenever the instruction runs.
    Fixed(Note),
    Vector {
        words: u64,
    },
    /// A cell of a frame with so many parameters, if that is known and its address is taken.
    Cell {
        parameters: Option<u32>,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) instruction: Instruction,
    pub(super) role: Role,
    /// The scope of a local that is declared with `?` starts here.
    pub(super) declares: bool,
}

/// A local that is declared with `?`. Optimised code may have no instruction that does so.
struct UnsetLocal {
    cell: u64,
    scope: Vec<Extent>,
}

pub(super) struct Image<'image> {
    pub(super) names: Disassembler<'image>,
    /// For each word of the program vector, once it has been executed.
    sites: Vec<Option<Site>>,
    /// In address order.
    data: Vec<(Extent, RegionId)>,
    globals: RegionId,
    /// By where their scopes start.
    unset_locals: FxHashMap<Address, Vec<UnsetLocal>>,
}

impl<'image> Image<'image> {
    pub(super) fn new(program: &Program<'image>, regions: &mut Regions) -> Self {
        let add = |(extent, kind): (Extent, Kind)| {
            let words = program.absolute(extent.start)..program.absolute(extent.end);
            (extent, regions.add(kind, words, 0))
        };
        Image {
            names: Disassembler::new(program.image),
            sites: vec![None; program.image.code.len()],
            data: data_regions(program).into_iter().map(add).collect(),
            globals: regions.add(Kind::Globals, program.globals.clone(), 0),
            unset_locals: unset_locals(program),
        }
    }

    /// Marks what the loader has set.
    pub(super) fn load(&self, program: &Program, shadows: &mut Shadows) {
        for (address, at) in program.code.clone().zip(0..) {
            let is_number = |word: bcode::CodeWord| word.relocation == Relocation::Absolute;
            let is_number = self.names.word(Address(at)).is_some_and(is_number);
            shadows.put(address, if is_number { Shadow::NUMBER } else { Shadow::ADDRESS });
        }
        // The older systems clear the global vector, and their programs count on it.
        let globals = program.globals.clone();
        let is_cleared = program.image.numbering == Some(Numbering::Classic);
        let end = if is_cleared { globals.end } else { globals.start + 1 };
        shadows.fill(globals.start..end, Shadow::NUMBER);
        for init in &program.image.global_inits {
            shadows.put(globals.start + u64::from(init.number), Shadow::ADDRESS);
        }
    }

    /// `None` if C is not at an instruction. What is learnt holds, since code is never changed.
    #[inline]
    pub(super) fn site(&mut self, machine: &Machine) -> Option<Site> {
        let index =
            usize::try_from(machine.registers.c.checked_sub(machine.program.code.start)?).ok()?;
        if self.sites.get(index)?.is_none() {
            self.sites[index] = self.study(machine, Address(index as u32));
        }
        self.sites[index]
    }

    #[cold]
    fn study(&self, machine: &Machine, at: Address) -> Option<Site> {
        let program = &machine.program;
        let item =
            self.names.item_at(at).filter(|it| matches!(it.content, Content::Instruction(_)))?;
        let instruction = machine.fetch(machine.registers.c)?;
        let role = match (instruction.base, item.reference) {
            (Base::Frame, _) if instruction.indirect || instruction.opcode != Opcode::Load => {
                Role::Cell { parameters: None }
            }
            (Base::Frame, _) => self.frame_role(program, at),
            (Base::Global, _) => Role::Fixed(Note::Pointer(self.globals)),
            (_, Some(Reference::Address(to))) => {
                let data = self.data.get(self.data.partition_point(|(extent, _)| extent.end <= to));
                let data = data.filter(|(extent, _)| extent.contains(to));
                Role::Fixed(data.map_or(Note::Address, |&(_, region)| Note::Pointer(region)))
            }
            _ => Role::Fixed(Note::Number),
        };
        Some(Site { instruction, role, declares: self.unset_locals.contains_key(&at) })
    }

    fn frame_role(&self, program: &Program, at: Address) -> Role {
        let Some(id) = program.procedure_around(program.absolute(at)) else {
            return Role::Cell { parameters: None };
        };
        let procedure = program.procedure(id);
        if let Ok(index) = procedure.vectors.binary_search_by_key(&at, |vector| vector.at) {
            return Role::Vector { words: procedure.vectors[index].words };
        }
        let is_named = |cell: &u64| self.names.cell_name(procedure.extent.start, *cell).is_some();
        let parameters = (LINK_WORDS..).take_while(is_named).count() as u32;
        Role::Cell { parameters: (parameters > 0).then_some(parameters) }
    }

    /// The cells that are declared with `?` as control passes between these instructions.
    pub(super) fn declared(&self, from: Address, to: Address) -> impl Iterator<Item = u64> {
        let locals = self.unset_locals.get(&to).into_iter().flatten();
        let is_entered = move |local: &&UnsetLocal| !local.scope.iter().any(|it| it.contains(from));
        locals.filter(is_entered).map(|local| local.cell)
    }
}

/// Each table and string, and each section's statics together. Without names, any single word may
/// be a static.
fn data_regions(program: &Program) -> Vec<(Extent, Kind)> {
    let image = program.image;
    let statics = FxHashSet::from_iter(image.debug.statics.iter().map(|symbol| symbol.address));
    let section_of = |at| image.sections.partition_point(|section| section.extent.end <= at);
    let named = image.debug.lines.iter().filter(|line| line.line > 0);
    let named = FxHashSet::from_iter(named.map(|line| section_of(line.address)));
    let mut regions: Vec<(Extent, Kind)> = Vec::new();
    for &extent in &image.data {
        let section = section_of(extent.start);
        let is_static = extent.end.0 == extent.start.0 + 1
            && (statics.contains(&extent.start) || !named.contains(&section));
        match regions.last_mut() {
            Some((run, Kind::Statics))
                if is_static && run.end == extent.start && section_of(run.start) == section =>
            {
                run.end = extent.end
            }
            _ => regions.push((extent, if is_static { Kind::Statics } else { Kind::Data })),
        }
    }
    regions
}

/// A scope may be in several stretches. Only the first counts as its start, because other paths may
/// share the code of the rest.
fn unset_locals(program: &Program) -> FxHashMap<Address, Vec<UnsetLocal>> {
    let mut scopes: FxHashMap<_, Vec<Extent>> = FxHashMap::default();
    let declarations = program.image.debug.declarations();
    for local in declarations.filter(|it| it.kind == DeclarationKind::UnsetLocal) {
        let procedure = program.procedure_around(program.absolute(local.scope.start));
        scopes.entry((procedure, local.value, local.name)).or_default().push(local.scope);
    }
    let mut locals: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for ((_, cell, _), scope) in scopes {
        let start = scope.iter().map(|extent| extent.start).min().unwrap_or_default();
        locals.entry(start).or_default().push(UnsetLocal { cell, scope });
    }
    locals
}
