//! Binding the library to a program's globals by name.
//!
//! Every old system numbered its library differently, so a program with its own header is matched
//! by the names that it declares. Each routine or variable moves to the program's number for it,
//! and out of any number that the program uses for something else. A program with the built-in
//! header needs no such thing, and gets the library as it was compiled.

use crate::{Target, Warning, module::Module};
use bcode::GlobalInit;
use bcpl_runtime::{Home, Kind, Member, Variant};
use bcpl_word::{OWN_HEADER, OWN_STREAMS};
use std::collections::{BTreeMap, BTreeSet};

/// Globals 0 and 1 are the loader's.
const FIRST_MOVABLE: u32 = 2;

/// Every system kept at least this many globals for its library, and few more than twice as many.
const LEAST_RESERVED: u32 = 100;

/// No program means anything else by these, whatever their numbers.
const UNMISTAKABLE: [&str; 3] = ["rdch", "result2", "wrch"];

#[derive(Default)]
pub struct Binding {
    pub variant: Variant,
    pub warnings: Vec<Warning>,
    /// The numbers that the program uses for its own ends.
    own: BTreeSet<u32>,
    /// A further number for a routine, and its first.
    copies: BTreeMap<u32, u32>,
}

/// What the program does with one number.
#[derive(Default)]
struct Global {
    is_named: bool,
    /// Those of its names that are the library's.
    members: Vec<&'static Member>,
    used: bool,
    called: bool,
    assigned: bool,
    defined: bool,
}

impl Global {
    fn is_set(&self) -> bool {
        self.assigned || self.defined
    }

    fn has_usual_name(&self, number: u32) -> bool {
        self.members.iter().any(|member| member.home() == Home::Global(number))
    }
}

/// What a number stands for.
enum Meaning {
    /// Whatever the numbering has there.
    Usual,
    Library(&'static Member),
    Own,
}

/// How a program's own header lies, judged by the library's names that the program does not set.
struct Header {
    /// Whether they have the numbering's numbers, so that an unknown name may be an abbreviation.
    agrees: bool,
    /// Where the program's own globals begin.
    first_free: u32,
}

impl Binding {
    pub fn new(program: &[Module], members: &'static [Member], target: Target) -> Binding {
        let needs = |wanted: &str| {
            let sections = program.iter().flat_map(|module| &module.object.sections);
            sections.flat_map(|section| &section.needs).any(|name| name == wanted)
        };
        let globals = survey(program, members);
        let header = needs(OWN_HEADER).then(|| Header::of(&globals));
        let usual = |number| members.iter().find(|it| it.home() == Home::Global(number));

        let mut binding = Binding::default();
        binding.variant.own_streams = needs(OWN_STREAMS);
        let mut numbers: BTreeMap<Home, (&Member, Vec<u32>)> = BTreeMap::new();
        let mut displaced = Vec::new();
        for (&number, global) in globals.range(FIRST_MOVABLE..) {
            let meaning = match &header {
                _ if !global.is_named || global.has_usual_name(number) => Meaning::Usual,
                _ if u64::from(number) > target.word_size.mask() >> 1 => Meaning::Own,
                Some(header) => header.meaning(number, global),
                None => beside_built_in_header(global, || usual(number).is_none()),
            };
            let member = match meaning {
                Meaning::Usual => usual(number).filter(|_| global.used || global.defined),
                Meaning::Library(member) => Some(member),
                Meaning::Own => None,
            };
            if !matches!(meaning, Meaning::Usual) {
                binding.own.insert(number);
                displaced.extend(usual(number));
            }
            if let Some(member) = member {
                numbers.entry(member.home()).or_insert((member, Vec::new())).1.push(number);
            }
        }
        for (member, numbers) in numbers.into_values() {
            binding.settle(member, numbers, &globals);
        }
        // Counting down from the end of the usual global vector keeps clear of any table that the
        // program reaches through the address of its last global.
        let last = if target.word_size.bits() < 20 { 255 } else { 1999 };
        let spare = (2 * LEAST_RESERVED..=last).rev().chain(last + 1..);
        let mut spare = spare.filter(|number| !globals.contains_key(number));
        for member in displaced {
            let moves = &mut binding.variant.moves;
            moves.entry(member.home()).or_insert_with(|| spare.next().unwrap_or(u32::MAX));
        }
        binding
    }

    /// Gives a routine or variable one of the program's numbers for it, of which there is seldom
    /// more than one. The library's own calls should go through the one that the program sets.
    fn settle(
        &mut self,
        member: &'static Member,
        mut numbers: Vec<u32>,
        globals: &BTreeMap<u32, Global>,
    ) {
        let is_usual = |number| member.home() == Home::Global(number);
        numbers.sort_by_key(|number| {
            (!globals[number].is_set(), !globals[number].used, !is_usual(*number))
        });
        let first = numbers[0];
        if !is_usual(first) {
            self.variant.moves.insert(member.home(), first);
        }
        for &other in numbers[1..].iter().filter(|number| globals[number].used) {
            if member.kind == Kind::Variable {
                let name = member.name.to_owned();
                self.warnings.push(Warning::TwoNumbers { name, numbers: [first, other] });
            } else {
                self.copies.insert(other, first);
            }
        }
    }

    /// The number through which the library reaches the same routine.
    pub fn first_number(&self, number: u32) -> u32 {
        self.copies.get(&number).copied().unwrap_or(number)
    }

    /// The usual home of whatever the library is to have at this number.
    pub fn home(&self, number: u32) -> Option<Home<'static>> {
        let moved = self.variant.moves.iter().find(|(_, to)| **to == number);
        moved
            .map(|(home, _)| *home)
            .or((!self.own.contains(&number)).then_some(Home::Global(number)))
    }

    /// Initialises each further number of a routine as its first is initialised.
    pub fn add_copies(&self, modules: &mut [Module]) {
        for Module { object, .. } in modules {
            for (&number, &first) in &self.copies {
                let original = object.global_inits.iter().rfind(|init| init.number == first);
                let copy = original.map(|init| GlobalInit { number, ..*init });
                object.global_inits.extend(copy);
            }
        }
    }
}

fn survey(program: &[Module], members: &'static [Member]) -> BTreeMap<u32, Global> {
    let mut globals = BTreeMap::<u32, Global>::new();
    for Module { object, .. } in program {
        for (number, name) in &object.debug.globals {
            let global = globals.entry(*number).or_default();
            global.is_named = true;
            global.members.extend(members.iter().find(|member| member.is_called(name)));
        }
        for used in &object.global_uses {
            let global = globals.entry(used.number).or_default();
            global.used = true;
            global.called |= used.called;
            global.assigned |= used.assigned || used.address_taken;
        }
        for init in &object.global_inits {
            globals.entry(init.number).or_default().defined = true;
        }
    }
    globals
}

/// A program that has the built-in header may still declare a routine for itself. That is bound
/// only where it could otherwise be nothing but an unset global.
fn beside_built_in_header(global: &Global, is_vacant: impl Fn() -> bool) -> Meaning {
    match global.members.first() {
        Some(member)
            if !global.is_set()
                && (global.called || global.used && member.kind == Kind::Variable)
                && is_vacant() =>
        {
            Meaning::Library(member)
        }
        _ => Meaning::Usual,
    }
}

impl Header {
    fn of(globals: &BTreeMap<u32, Global>) -> Header {
        let left_to_library = || {
            let all = globals.range(FIRST_MOVABLE..).map(|(&number, global)| (number, global));
            all.filter(|(_, global)| !global.members.is_empty() && !global.is_set())
        };
        let disagrees = |(number, global): (u32, &Global)| {
            matches!(global.members[0].home(), Home::Global(_))
                && !global.has_usual_name(number)
                && (global.used || number < LEAST_RESERVED)
        };
        let (low, high): (Vec<_>, Vec<_>) =
            left_to_library().map(|(number, _)| number).partition(|&it| it < 2 * LEAST_RESERVED);
        let first_free = match high.len() > low.len() {
            true => u32::MAX,
            false => low.last().map_or(0, |last| last + 1).max(LEAST_RESERVED),
        };
        Header { agrees: !left_to_library().any(disagrees), first_free }
    }

    fn meaning(&self, number: u32, global: &Global) -> Meaning {
        match global.members.iter().find(|member| !self.is_namesake(member, number, global)) {
            Some(member) => Meaning::Library(member),
            None if self.agrees && global.used && !global.is_set() => Meaning::Usual,
            None => Meaning::Own,
        }
    }

    /// Whether a global only happens to have a name of the library's, as a counter `time` or a
    /// function `cos` does.
    fn is_namesake(&self, member: &Member, number: u32, global: &Global) -> bool {
        let is_used_otherwise = match member.kind {
            Kind::Variable => global.defined || global.called,
            Kind::Routine => !global.called,
            Kind::Hook => false,
        };
        global.is_set()
            && !UNMISTAKABLE.contains(&member.name)
            && (is_used_otherwise || number >= self.first_free)
    }
}
