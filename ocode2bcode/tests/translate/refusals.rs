//! OCODE that reads well but makes no sense. A procedure's body starts on line 4.

use crate::{Level, procedure, try_object};

#[track_caller]
fn refused(section: &str, message: &str) {
    for level in [Level::Plain, Level::Optimised] {
        assert_eq!(try_object(16, level, section).unwrap_err(), message);
    }
}

#[test]
fn faults_in_a_procedure() {
    for (body, message) in [
        ("SP 2|PLUS", "5: the stack underflows: PLUS takes 2 cells and finds 1"),
        ("STACK 1", "4: STACK 1 leaves no room for the frame's 2 link words"),
        ("RTRN|JUMP L7", "5: L7 is not defined in this section"),
        ("LAB L2|LAB L2", "5: L2 is defined twice"),
        ("JUMP L1", "4: L1 is not a LAB of this procedure, so a jump cannot go to it"),
        ("SL L1", "4: L1 labels code, where a DATALAB is needed"),
        ("RES L2|LAB L2", "4: L2 is not followed by the RSTACK that a RES needs"),
        ("SWITCHON 2 L2 -1 L2 65535 L2|LAB L2", "4: this SWITCHON has two cases for -1"),
        ("FADD", "4: floating point needs 32-bit or 64-bit words, not 16"),
        ("SLCTAP 9 8 0", "4: the selector 9:8:0 does not fit 16-bit words"),
        ("LG 65536", "4: global 65536 is beyond the reach of 16-bit words"),
        (
            "STACK 65540",
            "4: this frame needs 65540 words, 5 more than the 65535 allowed with 16-bit words",
        ),
        (r#"HOST 4 "frob" 0"#, "4: there is no host call named `frob`"),
        (r#"HOST 6 "getvec" 2"#, "4: the host call `getvec` takes 1 argument, not 2"),
        (
            "LG 9|RTAP 4",
            "5: a call with its frame at cell 4 needs a STACK 6 first, for the link words",
        ),
        ("ITEMN 1", "4: this item has no DATALAB before it"),
        ("DATALAB L2", "4: this DATALAB has no item after it"),
        ("ENDPROC", "5: this ENDPROC has no ENTRY"),
        (r#"ENTRY L2 1 "g""#, "2: this ENTRY has no ENDPROC"),
    ] {
        refused(&procedure(body), message);
    }
}

#[test]
fn faults_outside_procedures() {
    refused("LN 1", "2: LN 1 is outside every procedure, so it could never run");
    refused("LAB L1|GLOBAL 1 1 L1", "3: L1 is outside every procedure, so it has no address");
}

#[test]
fn a_string_or_a_name_is_at_most_255_bytes() {
    let long = format!(r#"256 "{}""#, "a".repeat(256));
    refused(&procedure(&format!("LSTR {long}")), "4: this string has 256 bytes; the limit is 255");
    refused(&procedure(&format!("LX {long}")), "4: this name has 256 bytes; the limit is 255");
}

#[test]
fn a_program_too_big_for_its_words_says_by_how_much() {
    let section = format!("DATALAB L1|{}GLOBAL 1 200 L1", "ITEMN 0|".repeat(40_000));
    refused(
        &format!("{section}|END|{section}"),
        "the program is too big by 14465 words: it has 80000, and the most at 16 bits to a word is 65535",
    );
}
