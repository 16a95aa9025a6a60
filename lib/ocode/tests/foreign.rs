//! OCODE from other front ends, compared with the same program in our own form.

use bcpl_word::{Numbering, WordSize};
use ocode::{Program, ReadOptions};

fn read(text: &str) -> Program {
    ocode::read(text.replace('|', "\n").as_bytes(), &ReadOptions::default()).unwrap().program
}

/// The operations of each section, in our spelling.
fn sections(text: &str) -> Vec<String> {
    let join =
        |ops: &[ocode::Op]| ops.iter().map(ToString::to_string).collect::<Vec<_>>().join("|");
    read(text).sections.iter().map(|section| join(&section.ops)).collect()
}

#[track_caller]
fn reads_as(foreign: &str, own: &str) {
    assert_eq!(sections(foreign), [own]);
}

#[test]
fn the_reports_spellings() {
    reads_as(
        r#"ENTRY 1 L1 70|SAVE 2|STARTBLOCK|COM|LC 'A'|LSTR 3 65 66 67|GBYTE|ENDBLOCK 1 1 "X"|ENDPROC 1 "F"|END"#,
        r#"ENTRY L1 1 "F"|SAVE 2|LN 65|LSTR 3 "ABC"|GETBYTE|ENDPROC"#,
    );
    reads_as("BYTEADDR PBYTE|BYTEADDR|PBYTE|MOD PLUS|MOD REM", "PUTBYTE|PUTBYTE|MOD PLUS|MOD REM");
    reads_as("ITEMC '*N'|ITEMC ' '|ITEMC '*''", "ITEMN 10|ITEMN 32|ITEMN 39");
    reads_as(r#"ENTLABS 2|1 "A" L0|1 66 L7"#, r#"ENTLABS 1 1 "B" L7"#);
    reads_as(r#"LSTR 8 "a "b" *n""#, r#"LSTR 8 "a *x22b*x22 **n""#);
}

#[test]
fn the_chapters_spellings() {
    reads_as(
        "ENTRY L1 1 70|SAVE 2|STACK 4|LP2|lg 76|RNAP 2|ENDPROC",
        r#"ENTRY L1 1 "F"|SAVE 2|STACK 4|LP 2|LG 76|RTAP 2|ENDPROC"#,
    );
    reads_as("LL P2|LL G7|LL p 3|LL L4", "LLP 2|LLG 7|LLP 3|LL L4");
}

#[test]
fn obcpls_numbers() {
    let text = "85 L2 94 1 L1 70 95 3 89 L4 40 2|42 -1 88 L4 97 103 0 90 L2 76 1 1 L1 49 1 66 76 0";
    let first = r#"JUMP L2|ENTRY L1 1 "F"|SAVE 3|LAB L4|LP 2|LN -1|LE|JT L4|RTRN|ENDPROC|LAB L2|GLOBAL 1 1 L1"#;
    assert_eq!(sections(text), [first, r#"SECTION 1 "B"|GLOBAL 0"#]);
}

#[test]
fn procodes_listing() {
    reads_as(
        "# a comment|ENTRY L1 2  'f'| '''|SAVE 4|LP 3|LN #FFFFFFFE|MOD|ADD|LSTR 3  '*' ' '  10 |FNRN|ENDPROC",
        r#"ENTRY L1 2 "f'"|SAVE 3|LP 2|LN -2|REM|PLUS|LSTR 3 "** *n"|FNRN|ENDPROC"#,
    );
    reads_as("SWITCHON 2 L9|  -5   L2|   1   L3|", "SWITCHON 2 L9 -5 L2 1 L3");
}

#[test]
fn with_three_link_words_a_call_starts_one_cell_later_and_its_result_moves_down() {
    reads_as(
        "SAVE 4|STACK 7|LP 3|LG 200|FNAP 4|STACK 8|LG 200|RTAP 5",
        "SAVE 3|STACK 6|LP 2|LG 200|FNAP 4|SP 3|STACK 7|LG 200|RTAP 5|STACK 4",
    );
}

#[test]
fn the_room_left_for_a_call_shows_two_link_words_whatever_the_spelling() {
    let text = r#"ENTRY L1 1 "f"|SAVE 4|STACK 6|LP 3|LG 200|RTAP 4|ENDPROC"#;
    reads_as(text, text);
}

#[test]
fn cintcodes_jump_with_a_constant_to_an_rstack_is_a_res() {
    reads_as(
        "ENTRY L1 0|SAVE 4|LN 0|JUMP L2|LAB L2|RSTACK 3",
        r#"ENTRY L1 0 ""|SAVE 3|LN 0|RES L2|QUERY|LAB L2|RSTACK 2"#,
    );
}

#[test]
fn cintcodes_fields() {
    reads_as("SELLD 4 8|SELST NULL 4 8|SELST NULL 0 0", "SLCTAP 4 8 0|SLCTST 4 8 0|STIND");
    reads_as(
        "STACK 7|SELST SUB 4 8",
        "STACK 7|LP 6|SLCTAP 4 8 0|LP 5|MINUS|LP 6|SLCTST 4 8 0|STACK 5",
    );
    reads_as("STACK 7|SELST VECAP 0 0", "STACK 7|LP 6|RV|LP 5|PLUS|RV|LP 6|STIND|STACK 5");
}

#[test]
fn wide_constants_show_a_64_bit_target() {
    assert_eq!(read("LN #3FC00000").word_size, WordSize::W32);
    assert_eq!(read("LN #00000001FFFFFFFF").word_size, WordSize::W64);
    reads_as("LFLT #3FC00000", &format!("LN {}", 1.5f64.to_bits()));
}

#[test]
fn vectors_are_recovered_only_where_the_pattern_is_certain() {
    reads_as(
        "SAVE 2|LLP 5|LN 0|LLP 9|STACK 11|STORE",
        "SAVE 2|LLV 5 4|LN 0|LLV 9 2|STACK 11|STORE",
    );
    // `LET p, q = @q, f()`, then the address of a variable that exists.
    let forward = "SAVE 2|LLP 3|STACK 5|LG 200|FNAP 3|STORE|LLP 2|STACK 9|STORE";
    reads_as(forward, forward);
}

#[test]
fn the_numbering_follows_from_the_form_and_the_globals() {
    assert_eq!(read("41 76").numbering, Some(Numbering::Classic));
    assert_eq!(read("SAVE 2|LG 76").numbering, Some(Numbering::Classic));
    assert_eq!(read("SAVE 2|LG 94").numbering, Some(Numbering::Cintcode));
    assert_eq!(read("ENTRY L1 0|SAVE 3|LG 41").numbering, Some(Numbering::Cintcode));
    assert_eq!(read("SAVE 2|LG 200").numbering, None);
}
