//! Whatever is written is read back unchanged, at every word size.

use crate::{absolute, extent, external, file_of, relocatable, w};
use bcode::{
    Address, Base::*, DebugInfo, Disassembler, Extent, GlobalInit, GlobalUse, Instruction, Line,
    Local, Object, Opcode::*, Patch, Procedure, Section, Size, Symbol, VectorUse,
};
use bcpl_word::{Numbering, WordSize};
use proptest::{
    collection::{btree_map, btree_set, vec},
    prelude::*,
    sample::select,
    test_runner::{RngSeed, TestRunner},
};

/// Checks a property of `cases` values at each word size.
fn at_every_word_size<S: Strategy>(
    cases: u32,
    values: impl Fn(WordSize) -> S,
    check: impl Fn(WordSize, S::Value),
) {
    for bits in 16..=64 {
        let rng_seed = RngSeed::Fixed(bits.into());
        let config =
            ProptestConfig { cases, rng_seed, failure_persistence: None, ..Default::default() };
        let outcome = TestRunner::new(config).run(&values(w(bits)), |value| {
            check(w(bits), value);
            Ok(())
        });
        outcome.unwrap();
    }
}

/// Small numbers as often as large ones.
fn number(bits: u32) -> impl Strategy<Value = u64> {
    (any::<u64>(), 64 - bits..64).prop_map(|(number, shift)| number >> shift)
}

fn name() -> impl Strategy<Value = String> {
    vec(any::<char>(), 0..63).prop_map(String::from_iter)
}

fn address(words: u32) -> impl Strategy<Value = Address> {
    (0..words).prop_map(Address)
}

fn symbols(words: u32) -> impl Strategy<Value = Vec<Symbol>> {
    btree_map(address(words), name(), 1..4).prop_map(|symbols| {
        symbols.into_iter().map(|(address, name)| Symbol { name, address }).collect()
    })
}

/// An item for each of some extents that do not overlap.
fn in_extents<Details: Strategy, T: std::fmt::Debug>(
    words: u32,
    details: Details,
    item: fn(Extent, Details::Value) -> T,
) -> impl Strategy<Value = Vec<T>> {
    (btree_set(0..=words, 0..6), vec(details, 5)).prop_map(move |(cuts, details)| {
        let extents = cuts.iter().zip(cuts.iter().skip(1)).map(|(&from, &to)| extent(from, to));
        extents.zip(details).map(|(extent, details)| item(extent, details)).collect()
    })
}

prop_compose! {
    fn debug_info(words: u32)(
        files in vec(vec(any::<char>(), 0..400).prop_map(String::from_iter), 2),
        lines in btree_map(address(words), (0..2u32, any::<u32>()), 0..100),
        procedures in symbols(words),
        statics in symbols(words),
        locals in in_extents(words, (name(), number(40)), |scope, (name, cell)| {
            Local { name, cell, scope }
        }),
        globals in vec((any::<u32>(), name()), 0..4),
    ) -> DebugInfo {
        let lines = lines.into_iter().map(|(address, (file, line))| Line { address, file, line });
        DebugInfo { files, lines: lines.collect(), procedures, locals, statics, globals }
    }
}

prop_compose! {
    fn object(word_size: WordSize, words: u32)(
        numbering in select(vec![None, Some(Numbering::Cintcode), Some(Numbering::Classic)]),
        code in vec(prop_oneof![
            number(word_size.bits()).prop_map(absolute),
            (0..=u64::from(words)).prop_map(relocatable),
            Just(external(0)),
        ], words as usize),
        (entries, externals) in (symbols(words), symbols(words)),
        mut patches in vec((address(words), address(words)), 0..400),
        sections in in_extents(words, (name(), vec(name(), 0..3), any::<bool>()), |extent, details| {
            Section { extent, name: details.0, needs: details.1, from_library: details.2 }
        }),
        inits in vec((any::<u32>(), address(words)), 0..4),
        uses in btree_map(any::<u32>(), any::<[bool; 4]>(), 0..6),
        procedures in in_extents(words, (number(40), number(40)), |extent, (frame, words)| {
            let vectors = vec![VectorUse { at: extent.start, words }];
            Procedure { extent, frame, vectors, labels: vec![Address(extent.end.0 - 1)] }
        }),
        data in in_extents(words, Just(()), |extent, ()| extent),
        debug in debug_info(words),
    ) -> Object {
        patches.retain(|(at, _)| code[at.0 as usize] != external(0));
        let used = |(number, [read, called, assigned, address_taken]): (u32, [bool; 4])| {
            GlobalUse { number, read, called, assigned, address_taken }
        };
        let init = |(number, address)| GlobalInit { number, address };
        Object {
            patches: patches.into_iter().map(|(address, value)| Patch { address, value }).collect(),
            global_inits: inits.into_iter().map(init).collect(),
            global_uses: uses.into_iter().map(used).collect(),
            word_size, numbering, code, entries, externals, sections, procedures, data, debug,
        }
    }
}

fn any_object(w: WordSize) -> impl Strategy<Value = Object> {
    (4..200u32).prop_flat_map(move |words| object(w, words))
}

#[test]
fn instructions() {
    let fields = |w: WordSize| {
        let opcode = select(vec![Load, Store, Sets, Jump, Jf, Jt, Call, Execute]);
        let base = select(vec![Absolute, Global, Frame, Program]);
        (opcode, base, any::<[bool; 3]>(), number(w.bits()))
    };
    at_every_word_size(200, fields, |w, (opcode, base, [indirect, negative, double], d)| {
        let d = w.wrap(if negative { !d } else { d } as i64);
        let size = if double { Size::Double } else { Size::for_operand(w, d) };
        let instruction = Instruction { size, opcode, indirect, base, d };
        let (first, second) = instruction.encode(w);
        assert!(first.max(second.unwrap_or(0)) <= w.mask());
        assert_eq!(Instruction::decode(w, first, || second), Some(instruction));
    });
}

#[test]
fn objects() {
    at_every_word_size(8, any_object, |_, object| {
        assert_eq!(Object::read(&object.write().unwrap()).unwrap(), object);
    });
}

#[test]
fn a_changed_word_under_a_good_checksum_is_refused_or_leaves_a_usable_object() {
    let values = |w: WordSize| (any_object(w), vec((any::<u16>(), number(w.bits())), 20));
    at_every_word_size(2, values, |w, (object, changes)| {
        let file = object.write().unwrap();
        let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let words = file[16..file.len() - 4].chunks(w.bits().div_ceil(8) as usize).map(word);
        for (at, value) in changes {
            let mut words = Vec::from_iter(words.clone());
            let at = usize::from(at) % words.len();
            words[at] = value;
            if let Ok(object) = Object::read(&file_of(w.bits(), &words)) {
                let disassembler = Disassembler::new(&object);
                let sizes = disassembler.all_items().map(|i| i.extent.end.0 - i.extent.start.0);
                assert_eq!(sizes.sum::<u32>() as usize, object.code.len());
            }
        }
    });
}
