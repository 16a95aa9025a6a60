//! Turns a file, however it was saved, into UTF-8 with plain line feeds.
//!
//! Everything about encodings, line ends, line numbers and padding is settled here, so that the same program
//! compiles to the same code from any of them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::line_numbers;

/// What CP/M, DOS and block devices leave at the end of a file.
const PADDING: [char; 2] = ['\0', '\x1a'];

pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match characters(bytes) {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_end_matches(PADDING)),
        Cow::Owned(text) => Cow::Owned(text.trim_end_matches(PADDING).to_owned()),
    };
    let text = if text.contains('\r') { Cow::Owned(with_line_feeds(&text)) } else { text };
    line_numbers::blanked(&text).map_or(text, Cow::Owned)
}

fn characters(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(text) = utf32(bytes) {
        return Cow::Owned(text);
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0;
    }
    // A program opens with ASCII, so the zero halves of UTF-16 give it away without a mark.
    let encoding = match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => match UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => return text,
            None => WINDOWS_1252,
        },
    };
    encoding.decode_without_bom_handling(bytes).0
}

/// The text, if it has the byte-order mark of UTF-32, which `encoding_rs` leaves out.
fn utf32(bytes: &[u8]) -> Option<String> {
    let ([mark, units @ ..], _) = bytes.as_chunks::<4>() else { return None };
    let value = match mark {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    let character = |&unit| char::from_u32(value(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    Some(units.iter().map(character).collect())
}

/// Replaces each CR LF, LF CR and lone CR by a line feed.
fn with_line_feeds(mut text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    while let Some(end) = text.bytes().position(|byte| matches!(byte, b'\r' | b'\n')) {
        let (line, rest) = text.split_at(end);
        result.push_str(line);
        result.push('\n');
        let is_pair = rest.starts_with("\r\n") || rest.starts_with("\n\r");
        text = &rest[if is_pair { 2 } else { 1 }..];
    }
    result + text
}
