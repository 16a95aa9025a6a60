//! The two fonts, of printable ASCII. `font.txt` holds their pixels and says where they are from.

use super::shapes::{Point, Span};
use std::sync::LazyLock;

const CHARACTERS: usize = 95;

/// Each character's rows from the top, with the left pixel in the top bit; the small font is first.
static GLYPHS: LazyLock<Vec<Vec<u16>>> = LazyLock::new(|| {
    let row = |hex: &str| {
        u16::from_str_radix(hex, 16).expect("the font is in hexadecimal") << (16 - 4 * hex.len())
    };
    let lines = include_str!("font.txt").lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.split(' ').skip(1).map(row).collect()).collect()
});

/// The pixels of a character with this bottom left corner, in a cell of 12 by 18 if that is the
/// `height`, and otherwise of 8 by 12. Only the low seven bits of `code` count.
pub(super) fn glyph(corner: Point, code: i64, height: i64) -> impl Iterator<Item = Span> {
    let font = &GLYPHS[if height == 18 { CHARACTERS } else { 0 }..][..CHARACTERS];
    let rows = font.get((code as usize & 0x7F).wrapping_sub(b' '.into())).into_iter().flatten();
    rows.rev().zip(corner.y..).flat_map(move |(&bits, y)| {
        let columns = (0..16).filter(move |column| bits << column & 0x8000 != 0);
        columns.map(move |column| Span { y, left: corner.x + column, right: corner.x + column })
    })
}
