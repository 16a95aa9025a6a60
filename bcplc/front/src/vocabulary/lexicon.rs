//! The names and literals of a compilation, each known elsewhere by a small number.
//!
//! Where case does not matter, all the spellings of a name get one number. No later pass needs to
//! think about case.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::reserved::{self, Role};
use crate::handle::{Name, NumberId, StringId};

#[derive(Clone, Copy)]
pub enum Number {
    /// Already wrapped to the word.
    Integer(i64),
    Float(f64),
}

pub struct Lexicon<'a> {
    arena: &'a Bump,
    modern: bool,
    by_spelling: FxHashMap<&'a str, Name>,
    names: Vec<(&'a str, Role)>,
    numbers: Vec<Number>,
    strings: Vec<&'a [u8]>,
}

impl<'a> Lexicon<'a> {
    pub fn new(arena: &'a Bump, modern: bool) -> Self {
        // Enough for the standard header and a small program.
        let by_spelling = FxHashMap::with_capacity_and_hasher(896, Default::default());
        let (names, numbers, strings) = Default::default();
        let mut lexicon = Lexicon { arena, modern, by_spelling, names, numbers, strings };
        lexicon.intern("");
        lexicon
    }

    #[inline]
    pub fn intern(&mut self, spelling: &'a str) -> Name {
        match self.by_spelling.get(spelling) {
            Some(&name) => name,
            None => self.add(spelling),
        }
    }

    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.by_spelling.get(spelling).copied()
    }

    fn add(&mut self, spelling: &'a str) -> Name {
        let name = if !self.modern && spelling.bytes().any(|byte| byte.is_ascii_uppercase()) {
            let folded = self.arena.alloc_str(spelling);
            folded.make_ascii_lowercase();
            self.intern(folded)
        } else {
            let role = match self.modern {
                true => reserved::role(spelling, true),
                false => reserved::role(&spelling.to_ascii_uppercase(), false),
            };
            self.names.push((spelling, role));
            Name(self.names.len() as u32 - 1)
        };
        self.by_spelling.insert(spelling, name);
        name
    }

    /// The name's text, in lower case where case does not matter.
    pub fn text(&self, name: Name) -> &'a str {
        self.names[name.index()].0
    }

    pub fn role(&self, name: Name) -> Role {
        self.names[name.index()].1
    }

    /// Makes a soft reserved word an ordinary name from here on.
    pub fn release(&mut self, name: Name) {
        self.names[name.index()].1 = Role::Name;
    }

    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    pub fn add_number(&mut self, number: Number) -> NumberId {
        self.numbers.push(number);
        NumberId(self.numbers.len() as u32 - 1)
    }

    pub fn number(&self, id: NumberId) -> Number {
        self.numbers[id.0 as usize]
    }

    pub fn add_string(&mut self, bytes: &[u8]) -> StringId {
        self.strings.push(self.arena.alloc_slice_copy(bytes));
        StringId(self.strings.len() as u32 - 1)
    }

    pub fn string(&self, id: StringId) -> &'a [u8] {
        self.strings[id.0 as usize]
    }
}
