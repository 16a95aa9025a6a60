//! Which pixels a flat shape covers.
//!
//! Each shape is Bresenham's, but is given by a formula for any one row rather than by a walk along
//! its edge. Only the rows in view are asked for, so a huge shape costs no more than a small one.
//! Coordinates have at most 32 bits.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) x: i64,
    pub(super) y: i64,
}

/// The pixels of one row from `left` to `right`, with both ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) y: i64,
    pub(super) left: i64,
    pub(super) right: i64,
}

impl Span {
    fn between(y: i64, a: i64, b: i64) -> Span {
        Span { y, left: a.min(b), right: a.max(b) }
    }
}

/// `(a*b + c) / divisor`, rounded towards zero, where only the product may be too large.
#[inline]
pub(super) fn scaled(a: i64, b: i64, c: i64, divisor: i64) -> i64 {
    match a.checked_mul(b).and_then(|product| product.checked_add(c)) {
        Some(sum) => sum / divisor,
        None => ((i128::from(a) * i128::from(b) + i128::from(c)) / i128::from(divisor)) as i64,
    }
}

/// The rows of `view` that lie from `bottom` to `top`.
pub(super) fn rows_within(view: &Range<i64>, bottom: i64, top: i64) -> Range<i64> {
    view.start.max(bottom)..view.end.min(top + 1)
}

/// A line with both its ends. Where it passes midway between two pixels it takes the earlier.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) from: Point,
    pub(super) to: Point,
}

impl Line {
    pub(super) fn rows(self, view: &Range<i64>) -> Range<i64> {
        rows_within(view, self.from.y.min(self.to.y), self.from.y.max(self.to.y))
    }

    /// Its pixels in a row, if it reaches that.
    pub(super) fn span(self, y: i64) -> Option<Span> {
        let Line { from, to } = self;
        if y < from.y.min(to.y) || y > from.y.max(to.y) {
            return None;
        }
        let (across, along, row) =
            ((to.x - from.x).abs(), (to.y - from.y).abs(), (y - from.y).abs());
        let (first, last) = if along > across {
            let column = scaled(2 * across, row, along - 1, 2 * along);
            (column, column)
        } else {
            let end_of = |row| scaled(across, 2 * row + 1, 0, 2 * along);
            let first = if row == 0 { 0 } else { end_of(row - 1) + 1 };
            (first, if row == along { across } else { end_of(row) })
        };
        let direction = (to.x - from.x).signum();
        Some(Span::between(y, from.x + direction * first, from.x + direction * last))
    }

    pub(super) fn spans(self, view: &Range<i64>) -> impl Iterator<Item = Span> + use<> {
        self.rows(view).filter_map(move |y| self.span(y))
    }
}

/// A filled triangle: its three edges, and all between them.
pub(super) fn triangle(
    [a, b, c]: [Point; 3],
    view: &Range<i64>,
) -> impl Iterator<Item = Span> + use<> {
    let edges = [(a, b), (b, c), (c, a)].map(|(from, to)| Line { from, to });
    rows_within(view, a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y)).filter_map(move |y| {
        let crossings = edges.iter().filter_map(|edge| edge.span(y));
        crossings.reduce(|a, b| Span { y, left: a.left.min(b.left), right: a.right.max(b.right) })
    })
}

/// A rectangle whose corners are quarters of a circle. At the extremes it is a plain rectangle or
/// a circle.
#[derive(Clone, Copy)]
pub(super) struct Rounded {
    /// The centres of two opposite corners.
    low: Point,
    high: Point,
    radius: i64,
}

impl Rounded {
    /// The radius is cut to what fits.
    pub(super) fn between(a: Point, b: Point, radius: i64) -> Rounded {
        let radius = radius.clamp(0, (a.x - b.x).abs().min((a.y - b.y).abs()) / 2);
        let low = Point { x: a.x.min(b.x) + radius, y: a.y.min(b.y) + radius };
        let high = Point { x: a.x.max(b.x) - radius, y: a.y.max(b.y) - radius };
        Rounded { low, high, radius }
    }

    /// With a negative radius it covers nothing.
    pub(super) fn circle(centre: Point, radius: i64) -> Rounded {
        Rounded { low: centre, high: centre, radius }
    }

    pub(super) fn inside(self, view: &Range<i64>) -> impl Iterator<Item = Span> + use<> {
        self.rows(view).map(move |y| self.widened(y, self.reach(self.rise(y))))
    }

    pub(super) fn outline(self, view: &Range<i64>) -> impl Iterator<Item = Span> + use<> {
        self.rows(view)
            .flat_map(move |y| {
                let rise = self.rise(y);
                let outer = self.widened(y, self.reach(rise));
                if y == self.low.y - self.radius || y == self.high.y + self.radius {
                    return [Some(outer), None];
                }
                // The edge runs in as far as the next row out begins, so that it has no gaps.
                let inner = match rise {
                    0 => outer,
                    _ => self.widened(y, (self.reach(rise + 1) + 1).min(self.reach(rise))),
                };
                [Span { right: inner.left, ..outer }, Span { left: inner.right, ..outer }].map(Some)
            })
            .flatten()
    }

    fn rows(self, view: &Range<i64>) -> Range<i64> {
        rows_within(view, self.low.y - self.radius, self.high.y + self.radius)
    }

    /// How far a row is into a corner.
    fn rise(self, y: i64) -> i64 {
        (self.low.y - y).max(y - self.high.y).max(0)
    }

    fn widened(self, y: i64, reach: i64) -> Span {
        Span { y, left: self.low.x - reach, right: self.high.x + reach }
    }

    /// Half the width of the circle at this height. With `a <= b`, the pixels (a, b) and (b, a)
    /// belong to it if `a*a + b*(b - 1) < radius*radius`.
    fn reach(self, rise: i64) -> i64 {
        if rise == 0 {
            return self.radius;
        }
        let room = self.radius * self.radius - rise * rise;
        if rise * (rise - 1) < room {
            let root = room.isqrt();
            root + i64::from(root * (root + 1) < room)
        } else {
            (room + rise - 1).isqrt()
        }
    }
}

/// The formulas against the textbook's walks.
#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    const VIEW: Range<i64> = -500..500;
    const ORIGIN: Point = Point { x: 0, y: 0 };

    fn pixels(spans: impl Iterator<Item = Span>) -> BTreeSet<(i64, i64)> {
        spans.flat_map(|Span { y, left, right }| (left..=right).map(move |x| (x, y))).collect()
    }

    fn walked_line(to: Point) -> BTreeSet<(i64, i64)> {
        let (long, short) = (to.x.abs().max(to.y.abs()), to.x.abs().min(to.y.abs()));
        let (mut drift, mut aside) = (0, 0);
        let step = |ahead| {
            let (x, y) = if to.x.abs() == long { (ahead, aside) } else { (aside, ahead) };
            drift += 2 * short;
            if drift > long {
                (drift, aside) = (drift - 2 * long, aside + 1);
            }
            (x * to.x.signum(), y * to.y.signum())
        };
        (0..=long).map(step).collect()
    }

    fn walked_circle(radius: i64) -> BTreeSet<(i64, i64)> {
        let mut octant = vec![(0, radius)];
        while let Some(&(x, y)) = octant.last().filter(|(x, y)| x < y) {
            let midpoint_is_inside = 4 * (x + 1).pow(2) + (2 * y - 1).pow(2) < 4 * radius.pow(2);
            octant.push((x + 1, if midpoint_is_inside { y } else { y - 1 }));
        }
        let quadrant = octant.into_iter().flat_map(|(x, y)| [(x, y), (y, x)]);
        quadrant.flat_map(|(x, y)| [(x, y), (-x, y), (x, -y), (-x, -y)]).collect()
    }

    #[test]
    fn lines_in_every_direction() {
        for to in (-20..=20).flat_map(|x| (-20..=20).map(move |y| Point { x, y })) {
            assert_eq!(pixels(Line { from: ORIGIN, to }.spans(&VIEW)), walked_line(to), "{to:?}");
        }
    }

    #[test]
    fn circles_and_discs_of_every_size() {
        for radius in 0..100 {
            let (circle, edge) = (Rounded::circle(ORIGIN, radius), walked_circle(radius));
            assert_eq!(pixels(circle.outline(&VIEW)), edge, "{radius}");
            let chords = edge.iter().map(|&(x, y)| Span::between(y, x, -x));
            assert_eq!(pixels(circle.inside(&VIEW)), pixels(chords), "{radius}");
        }
    }

    #[test]
    fn the_largest_shapes_are_exact() {
        let (least, most) = (i32::MIN.into(), i32::MAX.into());
        let diagonal = Line { from: Point { x: least, y: least }, to: Point { x: most, y: most } };
        assert_eq!(pixels(diagonal.spans(&(7..9))), [(7, 7), (8, 8)].into());
        let circle = Rounded::circle(Point { x: -most, y: 0 }, most);
        assert_eq!(pixels(circle.outline(&(1..2))), [(-2 * most, 1), (0, 1)].into());
    }
}
