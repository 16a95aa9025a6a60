//! Grids of pixels, which are kept outside the machine. A program knows each by a number.

use crate::host::{fault, limits};
use crate::machine::fault::Cause;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The bits of a pixel that are its colour, `RRGGBB`.
pub(super) const COLOUR: u32 = 0xFF_FFFF;

/// The first surface's number. None is used twice, and an address or a stray word is unlikely to
/// be one.
const FIRST_HANDLE: i64 = 0x7000_0001;

#[derive(Clone)]
pub(super) struct Surface {
    pub(super) width: usize,
    pub(super) height: usize,
    /// The top row is first.
    pub(super) pixels: Vec<u32>,
    /// The colour that a copy leaves out.
    pub(super) transparent: Option<u32>,
}

/// Refuses a size that no picture may have.
pub(super) fn check_size(width: i64, height: i64) -> Result<(), Cause> {
    let (most, sides) = (limits::PICTURE_SIDE, 1..=limits::PICTURE_SIDE);
    if sides.contains(&width) && sides.contains(&height) {
        return Ok(());
    }
    Err(fault(format!(
        "a picture cannot be {width} by {height}: a side is from 1 to {most} pixels"
    )))
}

impl Surface {
    /// Fills what it has of these columns and rows, and gives the count of pixels.
    #[inline]
    pub(super) fn fill(&mut self, columns: Range<i64>, rows: Range<i64>, colour: u32) -> usize {
        let (columns, rows) = (clip(columns, self.width), clip(rows, self.height));
        for row in rows.clone() {
            self.pixels[row * self.width..][columns.clone()].fill(colour & COLOUR);
        }
        columns.len() * rows.len()
    }

    #[inline]
    pub(super) fn set(&mut self, column: i64, row: i64, colour: u32) {
        if (column as u64) < self.width as u64 && (row as u64) < self.height as u64 {
            self.pixels[row as usize * self.width + column as usize] = colour & COLOUR;
        }
    }

    pub(super) fn is_plain(&self) -> bool {
        self.pixels.iter().all(|&pixel| pixel == self.pixels[0])
    }

    fn copy_from(&mut self, source: &Surface, left: i64, top: i64) {
        let columns = clip(left..left + source.width as i64, self.width);
        if columns.is_empty() {
            return;
        }
        for row in clip(top..top + source.height as i64, self.height) {
            let start = (row as i64 - top) * source.width as i64 + columns.start as i64 - left;
            let from = &source.pixels[start as usize..][..columns.len()];
            let to = &mut self.pixels[row * self.width..][columns.clone()];
            for (to, &from) in to.iter_mut().zip(from) {
                *to = if Some(from) == source.transparent { *to } else { from };
            }
        }
    }
}

#[inline]
fn clip(range: Range<i64>, size: usize) -> Range<usize> {
    let start = range.start.clamp(0, size as i64);
    start as usize..range.end.clamp(start, size as i64) as usize
}

#[derive(Default)]
pub(super) struct Surfaces {
    live: FxHashMap<i64, Surface>,
    made: i64,
    pixels: usize,
}

impl Surfaces {
    /// The number of a new black surface.
    pub(super) fn add(&mut self, width: i64, height: i64) -> Result<i64, Cause> {
        check_size(width, height)?;
        let (width, height) = (width as usize, height as usize);
        if self.pixels + width * height > limits::PIXELS || self.live.len() == limits::SURFACES {
            return Err(fault(format!(
                "no room for a surface of {width} by {height}: there may be {} at once, of {} \
                 pixels in all",
                limits::SURFACES,
                limits::PIXELS
            )));
        }
        let (handle, pixels) = (FIRST_HANDLE + self.made, vec![0; width * height]);
        self.made += 1;
        self.pixels += pixels.len();
        self.live.insert(handle, Surface { width, height, pixels, transparent: None });
        Ok(handle)
    }

    #[inline]
    pub(super) fn get(&mut self, handle: i64) -> Result<&mut Surface, Cause> {
        let made = self.made;
        self.live.get_mut(&handle).ok_or_else(|| wild(handle, made))
    }

    pub(super) fn remove(&mut self, handle: i64) -> Result<Surface, Cause> {
        let surface = self.live.remove(&handle).ok_or_else(|| wild(handle, self.made))?;
        self.pixels -= surface.pixels.len();
        Ok(surface)
    }

    pub(super) fn find(&self, handle: i64) -> Option<&Surface> {
        self.live.get(&handle)
    }

    /// Puts the top left corner of one surface at a place in another, which may be the same. Gives
    /// the count of pixels in the first.
    pub(super) fn copy(&mut self, from: i64, to: i64, left: i64, top: i64) -> Result<usize, Cause> {
        self.get(to)?;
        let count = self.get(from)?.pixels.len();
        if from == to {
            let source = self.get(from)?.clone();
            self.get(to)?.copy_from(&source, left, top);
        } else if let [Some(source), Some(target)] = self.live.get_disjoint_mut([&from, &to]) {
            target.copy_from(source, left, top);
        }
        Ok(count)
    }
}

#[cold]
fn wild(handle: i64, made: i64) -> Cause {
    fault(match handle {
        _ if (FIRST_HANDLE..FIRST_HANDLE + made).contains(&handle) => {
            "the surface has been freed, or its screen closed".into()
        }
        _ if made == 0 => "there is no surface to draw on: call mkscreen first".into(),
        _ => format!("{handle} is not a surface"),
    })
}
