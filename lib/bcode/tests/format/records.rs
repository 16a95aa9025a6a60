//! Records, against words worked out by hand from section 3 of the report.

use crate::{absolute, extent, file_of, relocatable, small_object, w};
use bcode::{Address, GlobalInit, GlobalUse, Line, Object, Procedure, Section, VectorUse};
use bcpl_word::Numbering;

fn assert_encodes_as(object: &Object, words: &[u64]) {
    let file = file_of(object.word_size.bits(), words);
    assert_eq!(object.write().unwrap(), file);
    assert_eq!(&Object::read(&file).unwrap(), object);
}

#[test]
fn the_header_and_checksum() {
    let file = small_object(16).write().unwrap();
    assert_eq!(&file[..16], b"\x89BCODE\x01\x10\0\0\0\0\0\0\0\x3c");
    // From zlib's CRC-32.
    assert_eq!(file[56..], [0x35, 0xd9, 0x73, 0xbc]);
}

#[test]
#[rustfmt::skip]
fn the_reports_records_at_16_bits() {
    assert_encodes_as(&small_object(16), &[
        0x0101, 0x0568, 0x656c, 0x6c6f, 1,       // ENTRY 1 "hello" 1
        0x0201, 0x0261, 0x6200, 2,               // EXTERNAL 1 "ab" 2
        0x0301, 0x6d00, 0x0000, 0x0c07, 3, 0, 0, // CODE 1, flagged 01 10 11 01
        0x0401, 3, 1,                            // PATCH 3 1
        0x0500,                                  // END
    ]);
}

#[test]
#[rustfmt::skip]
fn at_36_bits_names_are_left_justified_and_the_halves_have_18_bits() {
    assert_encodes_as(&small_object(36), &[
        0x4_0001, 0x0_5686_56c0, 0x6_c6f0_0000, 1,
        0x8_0001, 0x0_2616_2000, 2,
        0xc_0001, 0x6_d000_0000, 0, 0x0c07, 3, 0, 0,
        0x10_0001, 3, 1,
        0x14_0000,
    ]);
}

#[test]
#[rustfmt::skip]
fn at_64_bits_a_short_name_takes_one_word() {
    assert_encodes_as(&small_object(64), &[
        0x1_0000_0001, 0x0568_656c_6c6f_0000, 1,
        0x2_0000_0001, 0x0261_6200_0000_0000, 2,
        0x3_0000_0001, 0x6d00_0000_0000_0000, 0, 0x0c07, 3, 0, 0,
        0x4_0000_0001, 3, 1,
        0x5_0000_0000,
    ]);
}

#[test]
fn at_17_bits_a_flag_straddles_the_flag_words_and_a_block_holds_17_words() {
    let mut code = vec![absolute(9); 18];
    code[8] = relocatable(9);
    let mut words = vec![0x0302, 0b0_1010_1010_1010_1011, 0b0_0101_0101_0101_0101];
    words.extend([9; 17]);
    words.extend([0b0_1000_0000_0000_0000, 0, 9, 0x0500]);
    assert_encodes_as(&Object { word_size: w(17), code, ..Object::default() }, &words);
}

#[test]
#[rustfmt::skip]
fn our_records_hold_numbers_that_may_exceed_a_word() {
    let mut object = Object {
        word_size: w(16),
        numbering: Some(Numbering::Classic),
        code: vec![absolute(7), absolute(8)],
        sections: vec![Section {
            name: "abc".into(), needs: vec!["d".into()], extent: extent(0, 2), from_library: true,
        }],
        global_inits: vec![GlobalInit { number: 1, address: Address(0) }],
        global_uses: vec![GlobalUse { number: 76, read: true, called: true, ..Default::default() }],
        procedures: vec![Procedure {
            extent: extent(0, 1),
            frame: 40_000,
            vectors: vec![VectorUse { at: Address(0), words: 5 }],
            labels: vec![],
        }],
        data: vec![extent(1, 2)],
        ..Object::default()
    };
    object.debug.files = vec!["x".into()];
    object.debug.lines = vec![Line { address: Address(0), file: 0, line: 100_000 }];
    assert_encodes_as(&object, &[
        0x0601, 2,
        0x0709, 3, 0x6162, 0x6300, 0, 2, 1, 1, 1, 0x6400,
        0x0802, 1, 0,
        0x0902, 76, 3,
        0x0301, 0x5000, 0, 7, 8,
        0x0a08, 0, 1, 0x9c40, 1, 1, 0, 5, 0, // 40,000 = 0x1c40 + (1 << 15)
        0x0b02, 1, 2,
        0x8002, 1, 0x7800,
        0x8104, 0, 0, 0x86a0, 3,             // 100,000 = 0x06a0 + (3 << 15)
        0x0500,
    ]);
}

#[test]
fn a_long_list_continues_in_another_record() {
    let object = Object {
        word_size: w(16),
        code: vec![absolute(0); 256 * 16],
        data: (0..200).map(|at| extent(at, at + 1)).collect(),
        ..Object::default()
    };
    let mut records = Vec::new();
    let read = Object::read_showing_records(&object.write().unwrap(), |record| {
        records.push((
            record.offset,
            record.kind().unwrap().name(),
            record.list_size,
            record.words,
        ));
    });
    assert_eq!(read.unwrap(), object);
    let expected = [
        (16, "CODE", 255, 4590),
        (9198, "CODE", 1, 18),
        (9236, "DATA", 255, 255),
        (9748, "DATA", 145, 145),
        (10040, "END", 0, 0),
    ];
    assert_eq!(records, expected);
}

#[test]
fn an_unknown_record_from_128_up_is_skipped() {
    let file = file_of(16, &[0xc802, 0x0500, 0xffff, 0x0301, 0x4000, 0, 7, 0x0500]);
    assert_eq!(Object::read(&file).unwrap().code, [absolute(7)]);
}
