//! Equations of the form `x = y + c` between bounded whole numbers, added one group at a time.
//!
//! Unknowns that the equations tie together form a set with one leader, and each knows how far it
//! is above the leader. The leader holds the range of values that keeps the whole set in bounds.

#[derive(Clone, Copy)]
struct Unknown {
    parent: usize,
    /// This less its parent.
    above: i64,
    /// For a leader, its least and greatest values.
    least: i64,
    most: i64,
}

pub struct Equations(Vec<Unknown>);

impl Equations {
    /// Each unknown lies between 0 and its bound.
    pub fn new(bounds: impl Iterator<Item = u32>) -> Equations {
        let unknown = |(parent, most): (usize, u32)| Unknown {
            parent,
            above: 0,
            least: 0,
            most: most.into(),
        };
        Equations(bounds.enumerate().map(unknown).collect())
    }

    /// An unknown's leader, and how far above that it is. Paths are halved on the way.
    fn find(&mut self, mut unknown: usize) -> (usize, i64) {
        let mut above = 0;
        while self.0[unknown].parent != unknown {
            let parent = self.0[self.0[unknown].parent];
            let own = &mut self.0[unknown];
            (own.parent, own.above) = (parent.parent, own.above + parent.above);
            (unknown, above) = (own.parent, above + own.above);
        }
        (unknown, above)
    }

    /// Adds `x = y + c` for every `(x, c)` in `terms`, or for none if they cannot all hold.
    pub fn try_add(&mut self, y: usize, terms: impl Iterator<Item = (usize, i64)>) -> bool {
        let (head, y_above) = self.find(y);
        // Each leader concerned, and how far it must be above `head`.
        let mut leaders = vec![(head, 0)];
        leaders.extend(terms.map(|(x, c)| {
            let (leader, x_above) = self.find(x);
            (leader, y_above + c - x_above)
        }));
        leaders.sort_unstable();
        leaders.dedup();
        let (mut least, mut most) = (i64::MIN, i64::MAX);
        for &(leader, above) in &leaders {
            least = least.max(self.0[leader].least - above);
            most = most.min(self.0[leader].most - above);
        }
        if least > most || leaders.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return false;
        }
        for (leader, above) in leaders {
            self.0[leader] = Unknown { parent: head, above, least, most };
        }
        true
    }

    pub fn least_solution(mut self) -> Vec<u32> {
        let unknowns = 0..self.0.len();
        let value = |unknown| {
            let (leader, above) = self.find(unknown);
            (self.0[leader].least + above) as u32
        };
        unknowns.map(value).collect()
    }
}
