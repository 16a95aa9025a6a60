//! What an instruction's operand is called in the source: a variable, an element of a `VEC`, or
//! the text of a string.

use crate::{
    Address, Base, Content, Disassembler, Item, Local, Object, Opcode, Reference, Relocation,
};
use std::collections::BTreeMap;

/// The letters that follow `*` in BCPL's strings and characters, and what each stands for.
#[doc(hidden)]
pub const ESCAPES: [(char, u8); 9] = [
    ('n', b'\n'),
    ('c', b'\r'),
    ('t', b'\t'),
    ('b', 0x08),
    ('p', 0x0C),
    ('e', 0x1B),
    ('*', b'*'),
    ('"', b'"'),
    ('\'', b'\''),
];

/// `bytes` as a BCPL string or character, in printable ASCII.
#[doc(hidden)]
pub fn quote(bytes: &[u8], mark: char) -> String {
    let other_mark = if mark == '"' { b'\'' } else { b'"' };
    let spell = |&byte: &u8| match ESCAPES.iter().find(|&&(_, meaning)| meaning == byte) {
        Some((letter, _)) if byte != other_mark => format!("*{letter}"),
        _ if byte == b' ' || byte.is_ascii_graphic() => char::from(byte).into(),
        _ => format!("*x{byte:02X}"),
    };
    format!("{mark}{}{mark}", String::from_iter(bytes.iter().map(spell)))
}

/// Two indices into an object's locals.
pub(crate) struct Locals {
    by_cell: BTreeMap<(u64, Address), usize>,
    by_start: BTreeMap<(Address, u64), usize>,
}

impl Locals {
    fn new(locals: &[Local]) -> Self {
        let locals = locals
            .iter()
            .zip(0..)
            .filter(|(it, _)| it.scope.start < it.scope.end && it.declaration().is_none());
        Locals {
            by_cell: locals.clone().map(|(it, index)| ((it.cell, it.scope.start), index)).collect(),
            by_start: locals.map(|(it, index)| ((it.scope.start, it.cell), index)).collect(),
        }
    }
}

#[doc(hidden)]
impl<'a> Disassembler<'a> {
    pub fn operand_name(&self, item: Item) -> Option<String> {
        match (item.reference, item.content) {
            (Some(reference), _) => self.name(reference).map(Into::into).or_else(|| {
                let Reference::Address(address) = reference else { return None };
                Some(quote(&self.string_at(address)?, '"'))
            }),
            (None, Content::Instruction(it)) if it.base == Base::Frame => {
                let cell = u64::try_from(it.d).ok()?;
                let is_address = it.opcode == Opcode::Load && !it.indirect;
                let vector = self.vector_variable(item.extent.start).filter(|_| is_address);
                let vector = vector.map(|variable| variable.name.clone());
                vector.or_else(|| self.cell_name(item.extent.start, cell))
            }
            _ => None,
        }
    }

    /// What `P!cell` is called by the instruction at `at`.
    pub fn cell_name(&self, at: Address, cell: u64) -> Option<String> {
        if let Some(local) = self.local_in(at, cell) {
            return Some(local.name.clone());
        }
        let (made, index) = self.vector_holding(at, cell)?;
        Some(format!("{}!{index}", self.vector_variable(made)?.name))
    }

    /// Where the `VEC` is made that holds `P!cell` at `at`, and the cell's index in it.
    pub fn vector_holding(&self, at: Address, cell: u64) -> Option<(Address, u64)> {
        self.vectors_around(at).iter().find_map(|vector| {
            let Content::Instruction(it) = self.item_at(vector.at)?.content else { return None };
            let index = cell.checked_sub(it.d as u64).filter(|&index| index < vector.words)?;
            let variable = self.vector_variable(vector.at)?;
            let is_in_scope = self.local_in(at, variable.cell)?.name == variable.name;
            is_in_scope.then_some((vector.at, index))
        })
    }

    /// The variable that is declared with the `VEC` whose address the instruction at `at` takes.
    pub fn vector_variable(&self, at: Address) -> Option<&'a Local> {
        self.vectors_around(at).binary_search_by_key(&at, |vector| vector.at).ok()?;
        self.local_from(self.item_at(at)?.extent.end)
    }

    /// The first local whose scope starts at `at`.
    pub fn local_from(&self, at: Address) -> Option<&'a Local> {
        let (_, &index) = self.locals().by_start.range((at, 0)..=(at, u64::MAX)).next()?;
        Some(&self.object.debug.locals[index])
    }

    /// The characters of the data that start at `at`, if they have the length and the look of text.
    pub fn string_at(&self, at: Address) -> Option<Vec<u8>> {
        let Object { data, code, word_size, .. } = self.object;
        let extent = data[data.binary_search_by_key(&at, |extent| extent.start).ok()?];
        let words = &code[extent.start.0 as usize..extent.end.0 as usize];
        let per_word = word_size.bytes_per_word() as usize;
        let length = usize::from(words.first()?.value as u8);
        if words.len() != length / per_word + 1
            || words.iter().any(|word| word.relocation != Relocation::Absolute)
        {
            return None;
        }
        let bytes = words.iter().flat_map(|it| it.value.to_le_bytes().into_iter().take(per_word));
        let bytes = Vec::from_iter(bytes);
        let (text, padding) = bytes[1..].split_at(length);
        let is_text = |byte: &u8| *byte >= b' ' || ESCAPES.iter().any(|(_, it)| it == byte);
        let fits = length > 0 && text.iter().all(is_text) && padding.iter().all(|&byte| byte == 0);
        fits.then(|| text.into())
    }

    fn local_in(&self, at: Address, cell: u64) -> Option<&'a Local> {
        let (_, &index) =
            self.locals().by_cell.range((cell, Address(0))..=(cell, at)).next_back()?;
        Some(&self.object.debug.locals[index]).filter(|local| local.scope.contains(at))
    }

    fn locals(&self) -> &Locals {
        self.locals.get_or_init(|| Locals::new(&self.object.debug.locals))
    }

    fn vectors_around(&self, at: Address) -> &'a [crate::VectorUse] {
        let procedures = &self.object.procedures;
        let around = procedures.get(procedures.partition_point(|it| it.extent.end <= at));
        around.filter(|it| it.extent.contains(at)).map_or(&[], |it| &it.vectors)
    }
}
