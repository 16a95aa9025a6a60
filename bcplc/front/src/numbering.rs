//! Fits the library to a program that declares the globals itself.
//!
//! The linker binds the library to such a program by name, so it is told every declaration. The
//! numbering then only decides the habits of a few routines, such as `readn`.

use std::cmp::Ordering;

use bcpl_word::{Numbering, OWN_HEADER};
use ocode::{Op, Program, Section};
use rustc_hash::FxHashSet;

use crate::{options::Dialect, translate::symbol};

/// The routines that both numberings have, with their Cintcode and classic numbers.
const LANDMARKS: [(&str, u32, u32); 28] = [
    ("capitalch", 96, 92),
    ("endread", 60, 46),
    ("endwrite", 61, 47),
    ("findinput", 48, 42),
    ("findoutput", 49, 41),
    ("freevec", 27, 88),
    ("getvec", 25, 87),
    ("input", 58, 16),
    ("level", 15, 31),
    ("longjump", 16, 32),
    ("newline", 84, 63),
    ("newpage", 120, 64),
    ("output", 59, 17),
    ("packstring", 30, 66),
    ("rdch", 38, 13),
    ("readn", 83, 70),
    ("result2", 10, 91),
    ("selectinput", 56, 11),
    ("selectoutput", 57, 12),
    ("stop", 2, 30),
    ("unpackstring", 31, 67),
    ("unrdch", 40, 15),
    ("wrch", 41, 14),
    ("writed", 85, 68),
    ("writef", 94, 76),
    ("writehex", 87, 75),
    ("writen", 86, 62),
    ("writes", 89, 60),
];

/// The globals that one numbering or the other keeps for the library, less `start`.
const LIBRARY_GLOBALS: std::ops::Range<u32> = 2..200;

/// The names that show a use of the library, whatever their numbers.
const UNMISTAKABLE: [&str; 5] = ["rdch", "readn", "wrch", "writef", "writes"];

fn concerns_library((name, number): &(&str, u32)) -> bool {
    LIBRARY_GLOBALS.contains(number) || UNMISTAKABLE.iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// Makes `section` ask for the library by name, and name the `globals` that it does not use too.
pub fn declare(globals: &[(&str, u32)], section: &mut Section) {
    if !globals.iter().any(concerns_library) {
        return;
    }
    let named = section.ops.iter().filter_map(|op| match op {
        Op::GlobalName { number, name } => Some((name.to_ascii_lowercase(), *number)),
        _ => None,
    });
    let mut named: FxHashSet<_> = named.collect();
    let others =
        globals.iter().filter(|(name, number)| named.insert((name.to_ascii_lowercase(), *number)));
    let names = others.map(|&(name, number)| Op::GlobalName { number, name: symbol(name) });
    let closes = |op: &&Op| matches!(op, Op::EntLabs(_) | Op::Global(_));
    let end = section.ops.len() - section.ops.iter().rev().take_while(closes).count();
    section.ops.splice(end..end, names.chain([Op::Needs(OWN_HEADER.into())]));
}

/// Whether a program uses a variable of the command interpreter or of a task, which the classic
/// header has only as an EXTERNAL. That is a sign of a program for Cintcode, however it looks.
pub fn uses_cintcodes_variables(program: &Program) -> bool {
    const OTHERS: [&str; 7] = [
        "$consoletask",
        "$current_language",
        "$currentdir",
        "$srchwk",
        "$taskid",
        "$tcb",
        "$tempval",
    ];
    program.sections.iter().flat_map(|section| &section.ops).any(|op| match op {
        Op::Lx(symbol) | Op::Sx(symbol) | Op::Llx(symbol) => {
            symbol.starts_with("$cli_") || OTHERS.contains(&&**symbol)
        }
        _ => false,
    })
}

/// The numbering that most of the `globals` agree with, or else the dialect's. `None` if the
/// program stays clear of the library's globals, and so suits either.
pub fn infer(globals: &[(&str, u32)], dialect: Dialect) -> Option<Numbering> {
    let (mut cintcode, mut classic) = (0, 0);
    let mut in_range = globals.iter().filter(|global| concerns_library(global)).peekable();
    in_range.peek()?;
    for (name, number) in in_range {
        if let Some(landmark) =
            LANDMARKS.iter().find(|landmark| landmark.0.eq_ignore_ascii_case(name))
        {
            cintcode += usize::from(*number == landmark.1);
            classic += usize::from(*number == landmark.2);
        }
    }
    Some(match cintcode.cmp(&classic) {
        Ordering::Greater => Numbering::Cintcode,
        Ordering::Less => Numbering::Classic,
        Ordering::Equal => dialect.numbering(),
    })
}
