//! Reads an uncompressed BMP file, of 1, 4, 8, 24 or 32 bits to the pixel.

use super::surface::COLOUR;
use crate::host::limits::PICTURE_SIDE;

const FILE_HEADER_BYTES: usize = 14;
const LEAST_INFO_BYTES: usize = 40;
const PLAIN: u32 = 0;
/// Not a compression: masks say where the three colours lie.
const MASKED: u32 = 3;
const CUT_SHORT: &str = "it is cut short";

pub(super) struct Bitmap<'a> {
    pub(super) width: usize,
    pub(super) height: usize,
    bits: usize,
    is_top_first: bool,
    palette: &'a [[u8; 4]],
    rows: &'a [u8],
}

impl Bitmap<'_> {
    pub(super) fn parse(file: &[u8]) -> Result<Bitmap<'_>, &'static str> {
        if !file.starts_with(b"BM") {
            return Err("it is not a BMP file");
        }
        let field = |at: usize| {
            let bytes = file.get(at..).and_then(<[u8]>::first_chunk).ok_or(CUT_SHORT);
            bytes.map(|&bytes| u32::from_le_bytes(bytes))
        };
        let (start, info_bytes) = (field(10)? as usize, field(14)? as usize);
        let (width, height, bits) = (field(18)?, field(22)? as i32, field(28)? as u16);
        let is_plain = match field(30)? {
            PLAIN => [1, 4, 8, 24, 32].contains(&bits),
            MASKED => {
                bits == 32 && [field(54)?, field(58)?, field(62)?] == [0xFF0000, 0xFF00, 0xFF]
            }
            _ => false,
        };
        if info_bytes < LEAST_INFO_BYTES || !is_plain {
            return Err("it is not uncompressed, with 1, 4, 8, 24 or 32 bits to the pixel");
        }
        let sides = [width, height.unsigned_abs()];
        if sides.iter().any(|&side| !(1..=PICTURE_SIDE).contains(&side.into())) {
            return Err("it is empty or too large");
        }
        let (headers, rows) = file.split_at_checked(start).ok_or(CUT_SHORT)?;
        let palette = headers.get(FILE_HEADER_BYTES.saturating_add(info_bytes)..);
        let bitmap = Bitmap {
            width: sides[0] as usize,
            height: sides[1] as usize,
            bits: bits.into(),
            is_top_first: height < 0,
            palette: palette.ok_or("its pixels overlap its header")?.as_chunks().0,
            rows,
        };
        if rows.len() / bitmap.row_bytes() < bitmap.height { Err(CUT_SHORT) } else { Ok(bitmap) }
    }

    /// The top row is first. A colour that the palette lacks is black.
    pub(super) fn pixels(&self) -> impl Iterator<Item = u32> {
        (0..self.height).flat_map(move |row| {
            let row = if self.is_top_first { row } else { self.height - 1 - row };
            let row = &self.rows[row * self.row_bytes()..];
            (0..self.width).map(move |column| {
                let (bytes, bit) = (&row[column * self.bits / 8..], column * self.bits % 8);
                let colour = match self.bits {
                    24.. => [bytes[0], bytes[1], bytes[2], 0],
                    bits => {
                        let index = bytes[0] << bit >> (8 - bits);
                        self.palette.get(usize::from(index)).copied().unwrap_or_default()
                    }
                };
                u32::from_le_bytes(colour) & COLOUR
            })
        })
    }

    fn row_bytes(&self) -> usize {
        (self.width * self.bits).div_ceil(32) * 4
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two pixels wide and two high.
    fn file(bits: u32, height: i32, palette: &[u32], rows: &[u8]) -> Vec<u8> {
        let start = 54 + 4 * palette.len() as u32;
        let header = [0, 0, start, 40, 2, height as u32, bits << 16 | 1, 0, 0, 0, 0, 0, 0];
        let words = header.iter().chain(palette).flat_map(|word| word.to_le_bytes());
        b"BM".iter().copied().chain(words).chain(rows.iter().copied()).collect()
    }

    fn pixels(file: &[u8]) -> Result<Vec<u32>, &'static str> {
        Ok(Bitmap::parse(file)?.pixels().collect())
    }

    #[test]
    fn each_depth_in_each_direction() {
        let (a, b) = (0x010203, 0x040506);
        let rows: [(u32, &[u8]); 5] = [
            (1, &[0x00, 0, 0, 0, 0x40, 0, 0, 0]),
            (4, &[0x00, 0, 0, 0, 0x01, 0, 0, 0]),
            (8, &[0, 0, 9, 9, 0, 1, 9, 9]),
            (24, &[3, 2, 1, 3, 2, 1, 9, 9, 3, 2, 1, 6, 5, 4, 9, 9]),
            (32, &[3, 2, 1, 9, 3, 2, 1, 9, 3, 2, 1, 9, 6, 5, 4, 9]),
        ];
        for (bits, rows) in rows {
            assert_eq!(pixels(&file(bits, 2, &[a, b], rows)), Ok(vec![a, b, a, a]), "{bits}");
            assert_eq!(pixels(&file(bits, -2, &[a, b], rows)), Ok(vec![a, a, a, b]), "{bits}");
        }
    }

    #[test]
    fn a_damaged_file_is_refused_or_read_within_its_bounds() {
        let good = file(8, 2, &[1, 2], &[0, 1, 0, 0, 1, 0, 0, 0]);
        for at in 0..good.len() {
            assert!(pixels(&good[..at]).is_err(), "{at}");
            for byte in [0, 3, 0x80, 0xFF] {
                let mut bad = good.clone();
                bad[at] = byte;
                if let Ok(bitmap) = Bitmap::parse(&bad) {
                    assert_eq!(bitmap.pixels().count(), bitmap.width * bitmap.height);
                }
            }
        }
    }
}
