//! Each way in which a file can be wrong is refused as what it is.

use crate::{absolute, extent, external, file_of, relocatable, small_object, symbol, w};
use bcode::{
    Address, GlobalInit, GlobalUse, Invalid, Line, Local, Object, Procedure, ReadError, Section,
};

#[test]
fn every_prefix_is_truncated() {
    let file = small_object(36).write().unwrap();
    assert_eq!(Object::read(&[]), Err(ReadError::Empty));
    for found in 1..file.len() {
        let expected = (found >= 20).then_some(file.len());
        assert_eq!(Object::read(&file[..found]), Err(ReadError::Truncated { found, expected }));
    }
}

#[test]
fn every_flipped_bit_is_noticed() {
    let file = small_object(24).write().unwrap();
    for (at, bit) in (0..file.len()).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        let mut altered = file.clone();
        altered[at] ^= 1 << bit;
        let expected = match (at, altered[at]) {
            (0..6, _) => ReadError::NotAnObject,
            (6, version @ 2..) => ReadError::NewerVersion(version),
            _ => ReadError::Altered,
        };
        assert_eq!(Object::read(&altered), Err(expected), "byte {at}, bit {bit}");
    }
}

#[test]
fn bytes_after_the_checksum_are_noticed() {
    let file = [small_object(16).write().unwrap(), b"\r\n".to_vec()].concat();
    assert_eq!(Object::read(&file), Err(ReadError::Extended(2)));
}

#[test]
fn an_unknown_record_below_128_needs_a_newer_tool() {
    assert_eq!(Object::read(&file_of(16, &[0x7f00, 0x0500])), Err(ReadError::NewerRecord(127)));
}

#[test]
fn a_good_checksum_does_not_excuse_bad_records() {
    const END: u64 = 5 << 32;
    const HUGE: u64 = i64::MAX as u64;
    let cases: [(u32, &[u64], &str); 13] = [
        (16, &[], "it has no END"),
        (16, &[0x0500, 0x0500], "something follows END"),
        (16, &[0x0000, 0x0500], "a record has no operator"),
        (16, &[0x0101, 0x01ff, 0, 0x0500], "a name is not UTF-8"),
        (16, &[0x0602, 1, 1, 0x0500], "it states its numbering twice"),
        (16, &[0x0601, 3, 0x0500], "its numbering of the globals is unknown"),
        (17, &[0x2_0500], "a word has more bits than the word size"),
        (65, &[], "its word size is not from 16 to 64"),
        (64, &[11 << 32 | 3, !0, !0, 1, END], "a number is too large"),
        // Counts that would exhaust the memory if they were believed.
        (64, &[3 << 32 | 0xffff_ffff, END], "a record is incomplete"),
        (64, &[7 << 32 | 0xffff_ffff, END], "a record is incomplete"),
        (64, &[128 << 32 | 1, HUGE, END], "a record is incomplete"),
        (64, &[10 << 32 | 4, 0, 1, 2, HUGE, END], "a record is incomplete"),
    ];
    for (bits, words, reason) in cases {
        assert_eq!(Object::read(&file_of(bits, words)), Err(ReadError::Malformed(reason)));
    }
    let entry_without_code = file_of(16, &[0x0101, 0x0161, 0, 0x0500]);
    assert!(matches!(Object::read(&entry_without_code), Err(ReadError::Invalid(_))));
}

#[test]
fn whatever_is_out_of_range_or_out_of_order_is_invalid() {
    fn procedure(start: u32, end: u32) -> Procedure {
        Procedure { extent: extent(start, end), ..Procedure::default() }
    }
    let changes: [fn(&mut Object); 19] = [
        |o| o.code[0] = absolute(0x1_0000),
        |o| o.code[0] = relocatable(5),
        |o| o.code[0] = external(1),
        |o| o.entries[0].address = Address(4),
        |o| o.entries[0].name = "x".repeat(256),
        |o| o.externals[0].address = Address(4),
        |o| o.patches[0].address = Address(2),
        |o| o.patches[0].value = Address(5),
        |o| o.global_inits = vec![GlobalInit { number: 1, address: Address(5) }],
        |o| o.global_uses = vec![GlobalUse::default(); 2],
        |o| o.sections = vec![Section { extent: extent(2, 1), ..Section::default() }],
        |o| o.data = vec![extent(0, 2), extent(1, 3)],
        |o| o.procedures = vec![procedure(2, 4), procedure(0, 2)],
        |o| o.procedures = vec![procedure(4, 4)],
        |o| o.procedures = vec![Procedure { frame: u64::MAX, ..procedure(0, 2) }],
        |o| o.procedures = vec![Procedure { labels: vec![Address(2)], ..procedure(0, 2) }],
        |o| o.debug.lines = vec![Line { address: Address(0), file: 0, line: 1 }],
        |o| o.debug.procedures = vec![symbol("b", 1), symbol("a", 0)],
        |o| o.debug.locals = vec![Local { name: "x".into(), cell: 2, scope: extent(0, 5) }],
    ];
    for (index, change) in changes.iter().enumerate() {
        let mut object = small_object(16);
        change(&mut object);
        assert!(object.write().is_err(), "change {index} was not noticed");
    }
}

#[test]
fn a_program_too_big_for_its_word_says_by_how_much() {
    let object = Object { word_size: w(16), code: vec![absolute(0); 65_540], ..Object::default() };
    let error = object.validate().unwrap_err();
    assert_eq!(error, Invalid::TooBig { words: 65_540, word_size: w(16) });
    assert!(error.to_string().contains("too big by 5 words"), "{error}");
}
