//! A file gives the same program however it was saved.

use ocode::Op;

use crate::{assert_refused, compile, ops, program};

const TEXT: &str =
    "GET \"libhdr\"\n// café\n\nLET start() BE\n{ IF ¬0 DO start(\"é€*\n  *!\", 'é')\n}\n";

#[track_caller]
fn assert_same(bytes: impl AsRef<[u8]>) {
    assert_eq!(program(bytes), program(TEXT));
}

#[test]
fn strings_hold_utf8_and_characters_their_code() {
    let ops = ops(TEXT);
    assert!(ops.contains(&Op::Lstr([0xc3, 0xa9, 0xe2, 0x82, 0xac, b'!'].into())));
    assert!(ops.contains(&Op::Ln(0xe9)));
}

#[test]
fn unicode_with_and_without_a_mark() {
    for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
        assert_same(&text);
        assert_same(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_same(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    let utf32 = "\u{feff}".chars().chain(TEXT.chars()).map(u32::from);
    assert_same(utf32.flat_map(u32::to_le_bytes).collect::<Vec<_>>());
}

#[test]
fn windows_1252() {
    let byte = |character: char| if character == '€' { 0x80 } else { character as u8 };
    assert_same(TEXT.chars().map(byte).collect::<Vec<_>>());
}

#[test]
fn line_ends_keep_the_line_numbers() {
    for end in ["\r\n", "\r", "\n\r"] {
        assert_same(TEXT.replace('\n', end));
    }
    assert_same(TEXT.replace("LET", "\x0cLET"));
    assert_same(TEXT.replace("// café", "#!/usr/bin/env bcplc"));
}

#[test]
fn what_follows_the_last_line() {
    for tail in ["", "\x1a", "\n\x1a\x1a", "\n\0\0\0", "\n\x1aleft over in the sector"] {
        assert_same(format!("{}{tail}", TEXT.trim_end()));
    }
}

#[test]
fn a_binary_file_is_not_mistaken_for_a_program() {
    assert_refused(&compile(b"\x7fELF\x02\x01\x01\0\0\0\x03"), "does not look like a text file");
}
