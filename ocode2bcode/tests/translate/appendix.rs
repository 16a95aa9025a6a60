//! The plain translation. The words here are worked out from section 1.3 of the report: a size
//! bit, OP and MOD in three bits each, then D.

use crate::{Level, code, object, procedure};
use bcode::Relocation::{Absolute, External, Relocatable};

fn words(bits: u32, level: Level, body: &str) -> Vec<u64> {
    object(bits, level, &procedure(body)).code.iter().map(|word| word.value).collect()
}

#[test]
#[allow(clippy::unusual_byte_groupings)]
fn single_and_double_words_at_16_bits() {
    let body = "LN 29|LP 3|PLUS|SG 255|LN -256|SG 256|LN 256|LN -257|LLG 55|FNRN";
    let expected = [
        0b0_010_000_000000011, // SETS 3
        0b0_000_000_000011101, // L 29
        0b0_000_110_000000011, // LIP 3
        0b0_111_000_000001010, // PLUS
        0b0_001_001_011111111, // SG 255
        0b0_000_000_100000000, // L -256
        0b1_001_001_000000000, // SG 256
        256,
        0b1_000_000_000000000, // L 256
        256,
        0b1_000_000_111111111, // L -257
        0xFEFF,
        0b0_000_001_000110111, // LG 55
        0b0_111_000_000011010, // FNRN
    ];
    assert_eq!(words(16, Level::Plain, body), expected);
}

#[test]
fn the_fields_stay_at_the_top_of_wider_words() {
    let body = "LP 2|LN -1|FNRN";
    assert_eq!(words(24, Level::Plain, body), [0x20_0003, 0x0C_0002, 0x01_FFFF, 0x70_001A]);
    assert_eq!(
        words(36, Level::Plain, body),
        [0x2_0000_0003, 0x0_C000_0002, 0x0_1FFF_FFFF, 0x7_0000_001A]
    );
    assert_eq!(words(64, Level::Plain, body)[1..3], [0x0C00_0000_0000_0002, 0x01FF_FFFF_FFFF_FFFF]);
}

#[test]
fn a_jump_is_an_address_to_relocate_or_else_counts_from_the_next_word() {
    let body = "LAB L2|LP 2|JT L2|JUMP L3|LAB L3|RTRN";
    assert_eq!(words(16, Level::Plain, body), [0x2003, 0x0C02, 0xD000, 1, 0xB000, 6, 0x7019]);
    assert_eq!(words(16, Level::Compact, body), [0x2003, 0x0C02, 0x57FE, 0x3600, 0x7019]);
    let flags: Vec<_> = object(16, Level::Plain, &procedure(body))
        .code
        .iter()
        .map(|word| word.relocation)
        .collect();
    assert_eq!(flags, [Absolute, Absolute, Absolute, Relocatable, Absolute, Relocatable, Absolute]);
}

#[test]
fn a_single_word_reaches_255_forwards_and_256_back() {
    let filler = |words| "FINISH|".repeat(words);
    let forwards = |words| code(Level::Compact, &format!("JUMP L2|{}LAB L2|RTRN", filler(words)));
    assert!(forwards(255).starts_with("SETS 3|JUMP C+255|"));
    assert!(forwards(256).starts_with("SETS 3|JUMP 259|"));
    let back = |words| code(Level::Compact, &format!("LAB L2|{}JUMP L2", filler(words)));
    assert!(back(255).ends_with("|JUMP C-256"));
    assert!(back(256).ends_with("|JUMP 1"));
}

#[test]
fn an_external_is_a_double_word_that_holds_its_index() {
    let object = object(16, Level::Optimised, &procedure(r#"LX 1 "a"|SX 1 "b"|LLX 1 "a"|FNRN"#));
    let words: Vec<_> =
        object.code[1..7].iter().map(|word| (word.value, word.relocation)).collect();
    let expected =
        [0x8800, 0, 0x9000, 1, 0x8000, 0].into_iter().zip([Absolute, External].repeat(3));
    assert_eq!(words, expected.collect::<Vec<_>>());
    let externals: Vec<_> =
        object.externals.iter().map(|symbol| (&symbol.name[..], symbol.address.0)).collect();
    assert_eq!(externals, [("a", 2), ("b", 4)]);
}

#[test]
fn a_string_starts_with_its_length_in_the_lowest_byte() {
    let body = r#"LSTR 4 "ABCD"|FNRN"#;
    assert_eq!(words(16, Level::Compact, body)[3..], [0x4104, 0x4342, 0x0044]);
    assert_eq!(words(36, Level::Compact, body)[3..], [0x4342_4104, 0x44]);
}

#[test]
fn calls_and_modifications() {
    assert_eq!(
        code(Level::Plain, "STACK 6|LP 2|LG 9|FNAP 4|LN 1|MOD PLUS|STACK 6|LG 9|RTAP 4"),
        "SETS 3|SETS 5|LIP 2|LIG 9|CALL 4|PUSHT|L 1|MOD|PLUS|MODST|SETS 5|LIG 9|CALL 4|RTRN"
    );
}

#[test]
fn a_result_arrives_in_its_cell_from_any_depth() {
    assert_eq!(
        code(
            Level::Compact,
            "LP 2|JF L2|LN 7|LN 1|RES L3|STACK 4|LAB L2|LN 2|RES L3|LAB L3|RSTACK 4|FNRN"
        ),
        "SETS 3|LIP 2|JF C+5|L 7|L 1|SP 4|JUMP C+3|SETS 3|L 2|JUMP C+0|SETS 4|FNRN"
    );
    assert_eq!(
        code(Level::Compact, "LN 1|RES L3|LAB L3|RSTACK 6|FNRN"),
        "SETS 3|L 1|SETS 5|LIP 4|JUMP C+0|SETS 6|FNRN"
    );
}

#[test]
fn a_jump_out_of_a_block_is_met_by_a_sets() {
    assert_eq!(
        code(Level::Compact, "LN 7|LP 2|JT L2|STACK 4|LAB L2|LP 3|FNRN"),
        "SETS 3|L 7|LIP 2|JT C+1|SETS 3|SETS 3|LIP 3|FNRN"
    );
}

#[test]
fn a_stored_byte_or_field_comes_last_unless_a_call_would_show_it() {
    assert_eq!(
        code(Level::Plain, "LN 65|LP 2|LP 3|PUTBYTE"),
        "SETS 3|LIP 2|LIP 3|L 65|PUTBYTE|RTRN"
    );
    // At 16 bits a selector has four bits of size, four of shift and eight of offset.
    assert_eq!(
        code(Level::Plain, "LP 3|LP 2|SLCTST 4 8 1"),
        format!("SETS 3|LIP 2|L {}|LIP 3|SLCTST|RTRN", 0x4801)
    );
    assert_eq!(
        code(Level::Plain, "STACK 6|LG 9|FNAP 4|LG 8|LN 0|PUTBYTE|LP 2|FNRN"),
        "SETS 3|SETS 5|LIG 9|CALL 4|PUSHT|LIG 8|L 0|LIP 4|PUTBYTE|SETS 3|LIP 2|FNRN"
    );
}

#[test]
fn a_switch_is_indexed_unless_searching_takes_fewer_words() {
    let switch = |cases| {
        code(Level::Compact, &format!("LP 2|SWITCHON 2 L3 {cases}|LAB L2|RTRN|LAB L3|RTRN"))
    };
    // Seven words either way.
    assert_eq!(
        switch("7 L2 5 L2"),
        "SETS 3|LIP 2|SWITCHX|.min 5|.max 7|.default 10|.label 9|.label 10|.label 9|RTRN|RTRN"
    );
    assert_eq!(
        switch("2 L2 -1 L2"),
        "SETS 3|LIP 2|SWITCHB|.count 2|.default 10|.case -1|.label 9|.case 2|.label 9|RTRN|RTRN"
    );
    let extremes = format!("LP 2|SWITCHON 2 L2 {} L2 {} L2|LAB L2", i64::MIN, i64::MAX);
    assert_eq!(object(64, Level::Plain, &procedure(&extremes)).code.len(), 10);
}
