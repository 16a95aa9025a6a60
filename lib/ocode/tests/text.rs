//! Our own text form, however it is saved, and what is refused.

use bcpl_word::{Numbering, WordSize};
use ocode::{Op, Position, Program, ReadOptions, Section};

/// Has every operation, and is just as `write` gives it.
const EVERYTHING: &str = include_str!("everything.ocode");

fn read(bytes: &[u8]) -> Program {
    ocode::read(bytes, &ReadOptions::default()).unwrap().program
}

fn refusal(text: &str) -> String {
    ocode::read(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string()
}

#[test]
fn text_reads_back_as_it_was_written() {
    let program = read(EVERYTHING.as_bytes());
    assert_eq!(program.word_size, WordSize::W64);
    assert_eq!(program.numbering, Some(Numbering::Classic));
    assert_eq!(program.files, ["é.b"]);
    assert_eq!(program.sections.len(), 3);
    assert_eq!(ocode::write(&program), EVERYTHING);
}

#[test]
fn a_program_with_no_sections_reads_back() {
    let empty = Program { sections: Vec::new(), ..read(EVERYTHING.as_bytes()) };
    let again = read(ocode::write(&empty).as_bytes());
    assert!(again.sections.iter().all(|section| section.ops.is_empty()));
}

#[test]
fn every_short_string_of_awkward_bytes_reads_back() {
    let awkward = *b"\"* n\n\r';#/x\0\x1A\xFF";
    let pairs = awkward.into_iter().flat_map(|a| awkward.map(|b| [a, b]));
    let triples = pairs.flat_map(|[a, b]| awkward.map(|c| vec![a, b, c]));
    let strings = triples.chain([vec![], (0..255).collect()]);
    let ops = strings.map(|string| Op::Lstr(string.into())).collect();
    let program = Program { sections: vec![Section { ops }], ..Program::default() };
    assert_eq!(read(ocode::write(&program).as_bytes()), program);
}

#[test]
fn the_way_a_file_is_saved_changes_neither_its_program_nor_its_lines() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{FEFF}{EVERYTHING}");
    let mut variants: Vec<Vec<u8>> = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(EVERYTHING, u16::to_le_bytes),
        utf16(EVERYTHING, u16::to_be_bytes),
        marked.into(),
        EVERYTHING.trim_end().into(),
        format!("{EVERYTHING}\x1A\0\0\0").into(),
    ];
    for line_end in ["\r\n", "\r", "\n\r", " \t\n", "\n\x0C", " // a comment\n"] {
        variants.push(EVERYTHING.replace('\n', line_end).into());
    }
    for bytes in variants {
        let reading = ocode::read(&bytes, &ReadOptions::default()).unwrap();
        assert_eq!(ocode::write(&reading.program), EVERYTHING);
        assert_eq!(reading.line(Position { section: 0, op: 9 }), 12);
    }
}

#[test]
fn a_word_size_that_disagrees_is_refused_and_a_library_overrides() {
    let mut options = ReadOptions::default();
    options.numbering = Some(Numbering::Cintcode);
    let reading = ocode::read(EVERYTHING.as_bytes(), &options).unwrap();
    assert_eq!(reading.program.numbering, Some(Numbering::Cintcode));
    options.word_size = Some(WordSize::W16);
    let error = ocode::read(EVERYTHING.as_bytes(), &options).unwrap_err();
    assert_eq!(error.to_string(), "line 1: this OCODE is for 64-bit words, not 16-bit words");
}

#[test]
fn a_constant_that_fits_neither_signed_nor_unsigned_gets_a_warning() {
    let text = "OCODE 1 WORD 16 LIBRARY any\nLN 65535\nLN -32768\nLN 65537\nEND";
    let reading = ocode::read(text.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(reading.program.sections[0].ops, [Op::Ln(-1), Op::Ln(-32768), Op::Ln(1)]);
    let warnings: Vec<_> = reading.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings, ["line 4: 65537 does not fit in 16 bits, and becomes 1"]);
}

#[test]
fn a_file_cut_short_within_a_section_is_refused() {
    let first_end = EVERYTHING.find("\nEND\n").unwrap();
    for length in 0..first_end {
        // The cut may leave `END` of `ENDPROC`, which the translator then misses.
        let text = &EVERYTHING[..length];
        let is_refused = ocode::read(text.as_bytes(), &ReadOptions::default()).is_err();
        assert!(is_refused || text.ends_with("\nEND"), "{text}");
    }
}

#[test]
fn malformed_text_is_refused_with_its_line() {
    for (text, message) in [
        (" \n", "line 1: the file holds no OCODE"),
        ("OCODE 2 WORD 32", "line 1: this is version 2 of OCODE; only version 1 is known"),
        ("OCODE 1 WORD 8", "line 1: expected a word size from 16 to 64, found `8`"),
        ("LN 1\nFROB", "line 2: `FROB` is not an OCODE operation"),
        ("LN 1\n\x1B[2J", r"line 2: `\u{1b}[2J` is not an OCODE operation"),
        ("42 1\n7", "line 2: `7` is not an OCODE operation"),
        ("\nLP\nLN 1", "line 2: expected a number from 0 to 2147483647, found `LN`"),
        ("LP -1", "line 1: expected a number from 0 to 2147483647, found `-1`"),
        ("JUMP x", "line 1: expected a label such as L1, found `x`"),
        (
            "LN 18446744073709551616",
            "line 1: expected a number of at most 64 bits, found `18446744073709551616`",
        ),
        ("LSTR 3 \"ab\"", "line 1: expected a string of 3 characters, found `\"ab\"`"),
        ("LSTR 1 256", "line 1: expected a character, found `256`"),
        ("LSTR 2000000000 65", "line 1: expected a character, found the end of the file"),
        (
            "SWITCHON 2000000000 L1",
            "line 1: expected a number of at most 64 bits, found the end of the file",
        ),
        ("LINE 0 1", "line 1: no FILE 0 comes before this LINE"),
        ("MODSLCT", "line 1: the BCODE report names MODSLCT but gives it no meaning"),
    ] {
        assert_eq!(refusal(text), message);
    }
}

#[test]
fn a_note_is_the_name_of_cell_0() {
    let note = ocode::Note::Manifest { value: -3, name: "size" };
    let op = ocode::Op::from(note);
    assert_eq!(op.to_string(), r#"LOCAL 0 16 "MANIFEST -3 size""#);
    assert_eq!(op.note(), Some(note));
    assert_eq!(ocode::Op::Local { cell: 2, name: "FLT".into() }.note(), None);
}
