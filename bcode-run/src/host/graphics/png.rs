//! Writes a surface as a PNG file without allocating, so that a run can save its screen on Ctrl-C.

use super::surface::Surface;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output};
use std::io::{self, Write};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";
/// Eight bits each of red, green and blue, with the standard compression and no interlacing.
const FORMAT: [u8; 5] = [8, 2, 0, 0, 0];
const UNFILTERED_ROW: u8 = 0;
const PIXELS_AT_ONCE: usize = 256;

/// It serves for one picture.
pub(super) struct Encoder(Box<CompressorOxide>);

impl Encoder {
    pub(super) fn new() -> Encoder {
        Encoder(Box::default())
    }

    pub(super) fn write(&mut self, surface: &Surface, file: &mut impl Write) -> io::Result<()> {
        let [width, height] = [surface.width, surface.height].map(|it| (it as u32).to_be_bytes());
        file.write_all(SIGNATURE)?;
        chunk(file, b"IHDR", &[&width, &height, &FORMAT])?;
        for row in surface.pixels.chunks(surface.width) {
            self.compress(file, &[UNFILTERED_ROW], TDEFLFlush::None)?;
            for pixels in row.chunks(PIXELS_AT_ONCE) {
                let mut bytes = [[0; 3]; PIXELS_AT_ONCE];
                for (bytes, pixel) in bytes.iter_mut().zip(pixels) {
                    [_, bytes[0], bytes[1], bytes[2]] = pixel.to_be_bytes();
                }
                self.compress(file, bytes[..pixels.len()].as_flattened(), TDEFLFlush::None)?;
            }
        }
        self.compress(file, &[], TDEFLFlush::Finish)?;
        chunk(file, b"IEND", &[])
    }

    fn compress(
        &mut self,
        file: &mut impl Write,
        bytes: &[u8],
        flush: TDEFLFlush,
    ) -> io::Result<()> {
        let mut outcome = Ok(());
        compress_to_output(&mut self.0, bytes, flush, |compressed| {
            outcome = chunk(file, b"IDAT", &[compressed]);
            outcome.is_ok()
        });
        outcome
    }
}

fn chunk(file: &mut impl Write, kind: &[u8], parts: &[&[u8]]) -> io::Result<()> {
    let length: usize = parts.iter().map(|part| part.len()).sum();
    file.write_all(&(length as u32).to_be_bytes())?;
    let mut checksum = crc32fast::Hasher::new();
    for part in [kind].iter().chain(parts) {
        checksum.update(part);
        file.write_all(part)?;
    }
    file.write_all(&checksum.finalize().to_be_bytes())
}
