//! The `draw` host call, which puts one shape on a surface or on a canvas in the machine's memory.
//!
//! Its target is a record: the bytes in a pixel of a canvas, or 0 for a surface; the canvas or the
//! surface; and the width and height to draw within. For a shape with depth there follow the vector
//! of depths and the nearest and furthest depth to show. Here y counts upwards.

use super::{
    font,
    shapes::{self, Line, Point, Rounded, Span},
    solids::{self, Edge, Vertex, View},
    surface::{Surface, Surfaces, check_size},
};
use crate::host::fault;
use crate::machine::{fault::Cause, memory::Memory};
use std::array;

const MOST_ARGUMENTS: usize = 9;
const FLAT_TARGET_WORDS: u64 = 4;
const DEEP_TARGET_WORDS: u64 = 7;

/// The library's `shapes.b` has the same numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Line,
    Triangle,
    Frame,
    FilledFrame,
    Block,
    Circle,
    Disc,
    Character,
    DeepLine,
    DeepTriangle,
}

/// Each shape in the order of its number, with the count of its arguments.
const SHAPES: [(Shape, u64); 10] = [
    (Shape::Line, 4),
    (Shape::Triangle, 6),
    (Shape::Frame, 5),
    (Shape::FilledFrame, 5),
    (Shape::Block, 4),
    (Shape::Circle, 3),
    (Shape::Disc, 3),
    (Shape::Character, 4),
    (Shape::DeepLine, 6),
    (Shape::DeepTriangle, 9),
];

fn shape(code: i64) -> Option<(Shape, u64)> {
    SHAPES.get(usize::try_from(code).ok()?).copied()
}

/// How many words of its target and of its arguments a shape reads.
pub(crate) fn words_read(code: i64) -> Option<[u64; 2]> {
    let (shape, arguments) = shape(code)?;
    Some([if shape < Shape::DeepLine { FLAT_TARGET_WORDS } else { DEEP_TARGET_WORDS }, arguments])
}

/// Cuts a coordinate to 32 bits, so that no sum of a few overflows.
pub(super) fn coordinate(word: i64) -> i64 {
    word.clamp(i32::MIN.into(), i32::MAX.into())
}

/// Gives the count of pixels that it visited.
pub(super) fn draw(
    surfaces: &mut Surfaces,
    memory: &mut Memory,
    [code, target, arguments, colour]: [i64; 4],
) -> Result<usize, Cause> {
    let (shape, count) = shape(code).ok_or_else(|| fault(format!("draw has no shape {code}")))?;
    let mut words = [0; MOST_ARGUMENTS];
    for (word, offset) in words.iter_mut().zip(0..count as i64) {
        *word = coordinate(memory.read(arguments.wrapping_add(offset))?);
    }
    let [a, b, c] = array::from_fn(|i| Point { x: words[2 * i], y: words[2 * i + 1] });
    let corners: [Vertex; 3] =
        array::from_fn(|i| Vertex { x: words[3 * i], y: words[3 * i + 1], z: words[3 * i + 2] });

    let mut pen = Pen::new(surfaces, memory, target, colour as u32)?;
    let (view, rows) = (pen.view, &(0..pen.view.height));
    match shape {
        Shape::Line => pen.paint(Line { from: a, to: b }.spans(rows)),
        Shape::Triangle => pen.paint(shapes::triangle([a, b, c], rows)),
        Shape::Frame => pen.paint(Rounded::between(a, b, words[4]).outline(rows)),
        Shape::FilledFrame => pen.paint(Rounded::between(a, b, words[4]).inside(rows)),
        // This alone reaches the top row of a surface.
        Shape::Block => pen.paint(Rounded::between(a, b, 0).inside(&(0..pen.top_row() + 1))),
        Shape::Circle => pen.paint(Rounded::circle(a, words[2]).outline(rows)),
        Shape::Disc => pen.paint(Rounded::circle(a, words[2]).inside(rows)),
        Shape::Character => {
            pen.paint(font::glyph(a, words[2], words[3]).filter(|span| rows.contains(&span.y)))
        }
        Shape::DeepLine => {
            let (depths, _) = pen.depth_settings(target)?;
            pen.paint_nearer(depths, Edge(corners[0], corners[1]).pixels(view))
        }
        Shape::DeepTriangle => {
            let ((depths, limits), mut pieces) = (pen.depth_settings(target)?, Vec::new());
            solids::between_depths(corners, limits, &mut pieces);
            let mut rows = pieces.into_iter().flat_map(|piece| solids::triangle(piece, view));
            rows.try_for_each(|row| pen.paint_nearer(depths, row.pixels()))
        }
    }?;
    Ok(pen.visited)
}

enum Sheet<'a> {
    Surface(&'a mut Surface),
    /// The top row is first, and a pixel's low byte.
    Canvas {
        address: i64,
        pixel_bytes: i64,
    },
}

struct Pen<'a> {
    sheet: Sheet<'a>,
    memory: &'a mut Memory,
    view: View,
    colour: u32,
    visited: usize,
}

impl<'a> Pen<'a> {
    fn new(
        surfaces: &'a mut Surfaces,
        memory: &'a mut Memory,
        target: i64,
        colour: u32,
    ) -> Result<Pen<'a>, Cause> {
        let field = |offset| memory.read(target.wrapping_add(offset));
        let sheet = match field(0)? {
            0 => Sheet::Surface(surfaces.get(field(1)?)?),
            pixel_bytes @ (1 | 3) => Sheet::Canvas { address: field(1)?, pixel_bytes },
            other => return Err(fault(format!("a pixel of a canvas cannot have {other} bytes"))),
        };
        let view = View { width: field(2)?, height: field(3)? };
        check_size(view.width, view.height)?;
        Ok(Pen { sheet, memory, view, colour, visited: 0 })
    }

    fn depth_settings(&self, target: i64) -> Result<(i64, [i64; 2]), Cause> {
        let field = |offset| self.memory.read(target.wrapping_add(offset));
        Ok((field(4)?, [field(5)?, field(6)?].map(coordinate)))
    }

    /// Its y. As on Cintcode, a surface is one row out: y = 0 lies just below it.
    fn top_row(&self) -> i64 {
        match self.sheet {
            Sheet::Surface(_) => self.view.height,
            Sheet::Canvas { .. } => self.view.height - 1,
        }
    }

    fn paint(&mut self, mut spans: impl Iterator<Item = Span>) -> Result<(), Cause> {
        spans.try_for_each(|Span { y, left, right }| {
            let (row, columns) = (self.top_row() - y, left.max(0)..self.view.width.min(right + 1));
            self.visited += 1 + (columns.end - columns.start).max(0) as usize;
            match &mut self.sheet {
                Sheet::Surface(surface) => _ = surface.fill(columns, row..row + 1, self.colour),
                Sheet::Canvas { .. } => columns.into_iter().try_for_each(|x| self.set(x, row))?,
            }
            Ok(())
        })
    }

    /// Paints each pixel that is no further away than what is there. They must all be in view.
    fn paint_nearer(
        &mut self,
        depths: i64,
        mut pixels: impl Iterator<Item = Vertex>,
    ) -> Result<(), Cause> {
        let top = self.top_row();
        pixels.try_for_each(|Vertex { x, y, z }| {
            let cell = depths.wrapping_add(y * self.view.width + x);
            self.visited += 1;
            if z > self.memory.read(cell)? {
                return Ok(());
            }
            self.memory.write(cell, z)?;
            self.set(x, top - y)
        })
    }

    #[inline]
    fn set(&mut self, column: i64, row: i64) -> Result<(), Cause> {
        match self.sheet {
            Sheet::Surface(ref mut surface) => surface.set(column, row, self.colour),
            Sheet::Canvas { address, pixel_bytes } => {
                let first = (row * self.view.width + column) * pixel_bytes;
                for (index, byte) in (first..first + pixel_bytes).zip(self.colour.to_le_bytes()) {
                    self.memory.write_byte(address, index, byte)?;
                }
            }
        }
        Ok(())
    }
}
