//! Which pixels a shape with depth covers, and how deep each one is.
//!
//! Depth changes evenly along an edge, counting each step across or up, and then evenly along each
//! row between two edges. A greater depth is further away.

use super::shapes::{Line, Point, Span, rows_within, scaled};
use std::{cmp::Reverse, ops::Range};

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) x: i64,
    pub(super) y: i64,
    pub(super) z: i64,
}

/// The pixels in view, from (0, 0).
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) width: i64,
    pub(super) height: i64,
}

/// What goes from `values[0]` to `values[1]` as `at` goes from `ends[0]` to `ends[1]`.
#[inline]
fn in_proportion(at: i64, ends: [i64; 2], values: [i64; 2]) -> i64 {
    match ends[1] - ends[0] {
        0 => values[0],
        length => values[0] + scaled(values[1] - values[0], at - ends[0], 0, length),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge(pub(super) Vertex, pub(super) Vertex);

impl Edge {
    pub(super) fn pixels(self, view: View) -> impl Iterator<Item = Vertex> {
        self.flat().spans(&(0..view.height)).flat_map(move |Span { y, left, right }| {
            (left.max(0)..=right.min(view.width - 1)).map(move |x| self.pixel(x, y))
        })
    }

    fn flat(self) -> Line {
        let [from, to] = [self.0, self.1].map(|Vertex { x, y, .. }| Point { x, y });
        Line { from, to }
    }

    fn pixel(self, x: i64, y: i64) -> Vertex {
        let Edge(from, to) = self;
        let steps = |x: i64, y: i64| (x - from.x).abs() + (y - from.y).abs();
        Vertex { x, y, z: in_proportion(steps(x, y), [0, steps(to.x, to.y)], [from.z, to.z]) }
    }

    /// The place where one of the coordinates has this value.
    fn crossing(self, coordinate: fn(Vertex) -> i64, value: i64) -> Vertex {
        let Edge(from, to) = self;
        let part = |a, b| in_proportion(value, [from, to].map(coordinate), [a, b]);
        Vertex { x: part(from.x, to.x), y: part(from.y, to.y), z: part(from.z, to.z) }
    }

    /// The part that lies in these rows.
    fn within(mut self, rows: &Range<i64>) -> Option<Edge> {
        if self.flat().rows(rows).is_empty() {
            return None;
        }
        let nearest = |end: Vertex| end.y.clamp(rows.start, rows.end - 1);
        self.0 = self.crossing(|it| it.y, nearest(self.0));
        if nearest(self.1) != self.1.y {
            self.1 = self.crossing(|it| it.y, nearest(self.1));
        }
        Some(self)
    }
}

/// The part of a triangle whose depth is from `near` to `far`, as triangles.
pub(super) fn between_depths(
    mut corners: [Vertex; 3],
    [near, far]: [i64; 2],
    pieces: &mut Vec<[Vertex; 3]>,
) {
    corners.sort_by_key(|corner| Reverse(corner.z));
    let [back, middle, front] = corners;
    if front.z > far || back.z < near || near > far {
        return;
    }
    let cut = |nearer, further, depth| Edge(nearer, further).crossing(|it| it.z, depth);
    let mut keep = |piece| between_depths(piece, [near, far], pieces);
    if middle.z > far {
        keep([cut(front, back, far), front, cut(front, middle, far)]);
    } else if back.z > far {
        let long = cut(front, back, far);
        keep([long, cut(middle, back, far), middle]);
        keep([long, middle, front]);
    } else if middle.z < near {
        keep([back, cut(front, back, near), cut(middle, back, near)]);
    } else if front.z < near {
        let long = cut(front, back, near);
        keep([back, middle, long]);
        keep([middle, long, cut(front, middle, near)]);
    } else {
        pieces.push(corners);
    }
}

/// A filled triangle, row by row.
pub(super) fn triangle([a, b, c]: [Vertex; 3], view: View) -> impl Iterator<Item = Row> {
    let rows = 0..view.height;
    let edges = [Edge(a, b), Edge(b, c), Edge(c, a)].map(|edge| edge.within(&rows));
    rows_within(&rows, a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y)).filter_map(move |y| {
        let crossings = edges.iter().flatten().filter_map(|edge| {
            let span = edge.flat().span(y)?;
            Some(Row { left: edge.pixel(span.left, y), right: edge.pixel(span.right, y) })
        });
        crossings.reduce(Row::join)?.within(view.width)
    })
}

/// Pixels side by side, with both ends.
#[derive(Clone, Copy)]
pub(super) struct Row {
    left: Vertex,
    right: Vertex,
}

impl Row {
    fn join(self, later: Row) -> Row {
        Row {
            left: if later.left.x <= self.left.x { later.left } else { self.left },
            right: if later.right.x > self.right.x { later.right } else { self.right },
        }
    }

    fn within(mut self, width: i64) -> Option<Row> {
        if self.right.x < 0 || self.left.x >= width {
            return None;
        }
        if self.left.x < 0 {
            self.left = Edge(self.left, self.right).crossing(|it| it.x, 0);
        }
        if self.right.x >= width {
            self.right = Edge(self.left, self.right).crossing(|it| it.x, width - 1);
        }
        Some(self)
    }

    /// A single pixel has the greater of its two depths.
    pub(super) fn pixels(self) -> impl Iterator<Item = Vertex> {
        let Row { left, right } = self;
        let (length, change) = (right.x - left.x, right.z - left.z);
        let mut z = if length == 0 { left.z.max(right.z) } else { left.z };
        // This is `in_proportion` without a division for each pixel.
        let (whole, part, mut owed) = (change / length.max(1), change.abs() % length.max(1), 0);
        (left.x..right.x + 1).map(move |x| {
            let pixel = Vertex { x, y: left.y, z };
            (z, owed) = (z + whole, owed + part);
            if owed >= length {
                (z, owed) = (z + change.signum(), owed - length);
            }
            pixel
        })
    }
}
