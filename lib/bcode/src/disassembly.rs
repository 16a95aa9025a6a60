//! Reading a program vector back as instructions, switch tables and data.
//!
//! Words do not say what they are. The object's data extents mark the data, a switch instruction
//! gives the length of the table after it, and the rest is taken for instructions. PATCHes are
//! applied on the way, so that an image reads as it will run.

use crate::{
    Address, Base, CodeWord, Extent, Instruction, Object, Operation, Relocation, Size, Symbol,
    operand_names::Locals,
};
use std::{collections::HashMap, fmt, iter, sync::OnceLock};

/// One instruction, or one word of a table or of data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    pub extent: Extent,
    pub content: Content,
    pub reference: Option<Reference>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Instruction(Instruction),
    Table(TableField, i64),
    Data(i64),
}

/// The part that a word plays in the table after SWITCHB or SWITCHX.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableField {
    Count,
    Min,
    Max,
    Default,
    Case,
    Label,
}

/// What an item's operand refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    Address(Address),
    /// An index into [`Object::externals`].
    External(usize),
    Global(u32),
}

/// Takes a width, as a string does.
impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (directive, value) = match *self {
            Content::Instruction(instruction) => return instruction.fmt(f),
            Content::Table(TableField::Count, value) => ("count", value),
            Content::Table(TableField::Min, value) => ("min", value),
            Content::Table(TableField::Max, value) => ("max", value),
            Content::Table(TableField::Default, value) => ("default", value),
            Content::Table(TableField::Case, value) => ("case", value),
            Content::Table(TableField::Label, value) => ("label", value),
            Content::Data(value) => ("word", value),
        };
        f.pad(&format!(".{directive} {value}"))
    }
}

/// The table that follows a switch instruction.
#[derive(Clone, Copy)]
struct Table {
    extent: Extent,
    indexed: bool,
}

impl Table {
    fn field(self, at: Address) -> TableField {
        match (self.indexed, at.0 - self.extent.start.0) {
            (true, 0) => TableField::Min,
            (true, 1) => TableField::Max,
            (false, 0) => TableField::Count,
            (true, 2) | (false, 1) => TableField::Default,
            (false, index) if index % 2 == 0 => TableField::Case,
            _ => TableField::Label,
        }
    }
}

/// Decodes a [valid](Object::validate) object. The names that it gives are not yet escaped.
pub struct Disassembler<'a> {
    pub(crate) object: &'a Object,
    pub(crate) locals: OnceLock<Locals>,
    patches: HashMap<Address, Address>,
    names: HashMap<Address, &'a str>,
    global_names: HashMap<u32, &'a str>,
}

impl<'a> Disassembler<'a> {
    pub fn new(object: &'a Object) -> Self {
        let debug = &object.debug;
        let symbols = object.entries.iter().chain(&debug.statics).chain(&debug.procedures);
        // A later pair replaces an earlier one, and a global is best known by its first name.
        let globals = debug.globals.iter().rev();
        Disassembler {
            object,
            locals: OnceLock::new(),
            patches: object.patches.iter().map(|patch| (patch.address, patch.value)).collect(),
            names: symbols.map(|Symbol { name, address }| (*address, name.as_str())).collect(),
            global_names: globals.map(|(number, name)| (*number, name.as_str())).collect(),
        }
    }

    pub fn all_items(&self) -> impl Iterator<Item = Item> {
        self.items(Extent { start: Address(0), end: Address(self.object.code.len() as u32) })
    }

    /// The items that start within `extent`, which must not begin inside an instruction or a table.
    pub fn items(&self, extent: Extent) -> impl Iterator<Item = Item> {
        let mut at = extent.start;
        let mut table: Option<Table> = None;
        iter::from_fn(move || {
            if at >= extent.end {
                return None;
            }
            let item = match table.filter(|table| table.extent.contains(at)) {
                Some(table) => {
                    self.word_item(at, |value| Content::Table(table.field(at), value))?
                }
                None => self.item_at(at)?,
            };
            table = self.table_after(item).or(table);
            at = item.extent.end;
            Some(item)
        })
    }

    /// The instruction or the data at `at`, or `None` outside the code.
    pub fn item_at(&self, at: Address) -> Option<Item> {
        let instruction = if self.is_data(at) { None } else { self.instruction_item(at) };
        instruction.or_else(|| self.word_item(at, Content::Data))
    }

    /// The word at `at` once it is patched.
    pub fn word(&self, at: Address) -> Option<CodeWord> {
        let relocation = Relocation::Relocatable;
        let patched = self.patches.get(&at).map(|to| CodeWord { value: to.0.into(), relocation });
        patched.or(self.object.code.get(at.0 as usize).copied())
    }

    /// The name of the procedure, static, ENTRY, EXTERNAL or global that is referred to.
    pub fn name(&self, reference: Reference) -> Option<&'a str> {
        match reference {
            Reference::Address(address) => self.names.get(&address).copied(),
            Reference::External(index) => Some(&self.object.externals.get(index)?.name),
            Reference::Global(number) => self.global_names.get(&number).copied(),
        }
    }

    fn is_data(&self, at: Address) -> bool {
        let data = &self.object.data;
        data.get(data.partition_point(|data| data.end <= at)).is_some_and(|data| data.contains(at))
    }

    fn starts_something(&self, at: Address) -> bool {
        let procedures = &self.object.procedures;
        self.is_data(at) || procedures.binary_search_by_key(&at, |p| p.extent.start).is_ok()
    }

    fn signed(&self, word: CodeWord) -> i64 {
        match word.relocation {
            Relocation::Absolute => self.object.word_size.wrap(word.value as i64),
            Relocation::Relocatable | Relocation::External => word.value as i64,
        }
    }

    fn word_item(&self, at: Address, content: impl FnOnce(i64) -> Content) -> Option<Item> {
        let word = self.word(at)?;
        Some(Item {
            extent: Extent { start: at, end: Address(at.0 + 1) },
            content: content(self.signed(word)),
            reference: reference_in(word),
        })
    }

    fn instruction_item(&self, at: Address) -> Option<Item> {
        let w = self.object.word_size;
        let first = self.word(at).filter(|word| word.relocation == Relocation::Absolute)?;
        let next = Address(at.0 + 1);
        let second = || self.word(next).filter(|_| !self.starts_something(next));
        let mut instruction = Instruction::decode(w, first.value, || Some(second()?.value))?;
        let end = Address(at.0 + instruction.size.words() as u32);

        let operand = if instruction.size == Size::Double { second() } else { None };
        instruction.d = operand.map_or(instruction.d, |word| self.signed(word));
        let reference = match instruction.base {
            Base::Absolute => operand.and_then(reference_in),
            Base::Global => u32::try_from(instruction.d).ok().map(Reference::Global),
            Base::Frame => None,
            Base::Program => {
                let target = w.unsigned(instruction.d.wrapping_add(end.0.into()));
                let inside = target <= self.object.code.len() as u64;
                inside.then_some(Reference::Address(Address(target as u32)))
            }
        };
        let content = Content::Instruction(instruction);
        Some(Item { extent: Extent { start: at, end }, content, reference })
    }

    /// `None` unless `item` is a switch whose table fits in the code.
    fn table_after(&self, item: Item) -> Option<Table> {
        let Content::Instruction(instruction) = item.content else { return None };
        let start = item.extent.end;
        let field = |index| Some(i128::from(self.signed(self.word(Address(start.0 + index))?)));
        let (indexed, words) = match instruction.operation()? {
            Operation::SwitchB => {
                let count = self.word(start)?.value;
                (false, 2 + 2 * i128::from(count))
            }
            Operation::SwitchX => (true, 3 + (field(1)? - field(0)? + 1).max(0)),
            _ => return None,
        };
        let end = i128::from(start.0) + words;
        let fits = end <= self.object.code.len() as i128;
        fits.then_some(Table { extent: Extent { start, end: Address(end as u32) }, indexed })
    }
}

fn reference_in(word: CodeWord) -> Option<Reference> {
    match word.relocation {
        Relocation::Absolute => None,
        Relocation::Relocatable => Some(Reference::Address(Address(word.value as u32))),
        Relocation::External => Some(Reference::External(word.value as usize)),
    }
}
