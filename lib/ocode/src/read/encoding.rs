//! Undoes the ways in which editors and file transfers save text, before any of it is read.

use std::borrow::Cow;

const CONTROL_Z: u8 = 0x1A;

/// The text without a byte-order mark or padding. UTF-16 becomes UTF-8; other bytes stay as they
/// are, since a BCPL string is bytes.
pub fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => unpadded(rest).into(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        // OCODE starts with ASCII, which UTF-16 pairs with a zero.
        [1..=0x7F, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => unpadded(bytes).into(),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    unpadded(String::from_utf16_lossy(&units).as_bytes()).to_vec().into()
}

fn unpadded(text: &[u8]) -> &[u8] {
    let is_padding = |byte: &u8| matches!(*byte, 0 | CONTROL_Z) || byte.is_ascii_whitespace();
    let padding = text.iter().rev().take_while(|byte| is_padding(byte)).count();
    &text[..text.len() - padding]
}
