//! Formulas in which equal parts are shared, and every part comes after its operands.

use crate::engine::analysis::ir::Cell;
use bcpl_word::{BinaryOp, UnaryOp, WordSize};
use rustc_hash::FxHashMap;
use std::{collections::BTreeMap, ops::Index};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Id(pub(crate) usize);

/// One that no pointer reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Variable {
    /// In the frame that has the loop.
    Cell(Cell),
    Fixed(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Const(i64),
    /// What the variable holds when the turn starts.
    Start(Variable),
    /// The address this far from the unit's P.
    Frame(u64),
    /// What the access with this index reads.
    Load(usize),
    Unary(UnaryOp, Id),
    Binary(BinaryOp, Id, Id),
    /// The second if the first is TRUE, and the third if it is FALSE.
    Select(Id, Id, Id),
    Least(Id, Id),
    Greatest(Id, Id),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Word(Id),
    Byte { vector: Id, index: Id },
}

#[derive(Clone, Copy)]
pub(crate) struct Access {
    pub(crate) place: Place,
    /// `None` for a load.
    pub(crate) stored: Option<Id>,
}

/// A formula as multiples of other formulas, plus a constant.
#[derive(Default)]
pub(super) struct Sum {
    pub(super) terms: BTreeMap<Id, i64>,
    pub(super) constant: i64,
}

pub(crate) struct Graph {
    word_size: WordSize,
    nodes: Vec<Node>,
    ids: FxHashMap<Node, Id>,
    /// In the order in which they are made.
    pub(crate) accesses: Vec<Access>,
}

impl Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }
}

impl Node {
    /// A load's address is not counted.
    pub(crate) fn operands(self) -> Vec<Id> {
        match self {
            Node::Unary(_, x) => vec![x],
            Node::Binary(_, x, y) | Node::Least(x, y) | Node::Greatest(x, y) => vec![x, y],
            Node::Select(condition, x, y) => vec![condition, x, y],
            Node::Const(_) | Node::Start(_) | Node::Frame(_) | Node::Load(_) => Vec::new(),
        }
    }
}

impl Graph {
    pub(super) fn new(word_size: WordSize) -> Graph {
        Graph { word_size, nodes: Vec::new(), ids: FxHashMap::default(), accesses: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + use<> {
        (0..self.nodes.len()).map(Id)
    }

    pub(crate) fn known(&self, id: Id) -> Option<i64> {
        if let Node::Const(value) = self[id] { Some(value) } else { None }
    }

    /// For each node, whether any of `roots` is made from it.
    pub(crate) fn parts_of(&self, roots: impl IntoIterator<Item = Id>) -> Vec<bool> {
        let mut is_part = vec![false; self.len()];
        roots.into_iter().for_each(|root| is_part[root.0] = true);
        for id in self.ids().rev() {
            if is_part[id.0] {
                self[id].operands().iter().for_each(|operand| is_part[operand.0] = true);
            }
        }
        is_part
    }

    pub(super) fn node(&mut self, node: Node) -> Id {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Id(self.nodes.len() - 1)
        })
    }

    pub(super) fn constant(&mut self, value: i64) -> Id {
        self.node(Node::Const(self.word_size.wrap(value)))
    }

    pub(super) fn load(&mut self, place: Place) -> Id {
        let mut since_store =
            self.accesses.iter().enumerate().rev().take_while(|it| it.1.stored.is_none());
        let index =
            since_store.find(|it| it.1.place == place).map(|it| it.0).unwrap_or_else(|| {
                self.accesses.push(Access { place, stored: None });
                self.accesses.len() - 1
            });
        self.node(Node::Load(index))
    }

    pub(super) fn unary(&mut self, op: UnaryOp, x: Id) -> Id {
        match (op, self[x]) {
            (_, Node::Const(x)) => self.constant(op.apply(self.word_size, x)),
            (UnaryOp::Not, Node::Binary(test, x, y)) if let Some(negated) = test.negated() => {
                self.binary(negated, x, y)
            }
            _ => self.node(Node::Unary(op, x)),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, x: Id, y: Id) -> Id {
        match (op, self.known(x), self.known(y)) {
            (_, Some(x), Some(y)) if let Some(value) = op.apply(self.word_size, x, y) => {
                self.constant(value)
            }
            (BinaryOp::LogAnd, Some(-1), _)
            | (BinaryOp::Plus, Some(0), _)
            | (BinaryOp::Mult, Some(1), _) => y,
            (BinaryOp::LogAnd, _, Some(-1))
            | (BinaryOp::Plus, _, Some(0))
            | (BinaryOp::Mult, _, Some(1)) => x,
            (BinaryOp::Mult, Some(0), _) | (BinaryOp::Mult, _, Some(0)) => self.constant(0),
            _ => self.node(Node::Binary(op, x, y)),
        }
    }

    /// TRUE unless `value` is 0.
    pub(super) fn truth(&mut self, value: Id) -> Id {
        if matches!(self[value], Node::Binary(op, ..) if op.is_comparison()) {
            return value;
        }
        let zero = self.constant(0);
        self.binary(BinaryOp::Ne, value, zero)
    }

    pub(super) fn select(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        use BinaryOp::{Ge, Gr, Le, Ls, Plus};
        match (self[condition], self[yes], self[no]) {
            (Node::Const(0), ..) => no,
            (Node::Const(_), ..) => yes,
            _ if yes == no => yes,
            (Node::Binary(op @ (Ls | Le | Gr | Ge), x, y), ..)
                if (x, y) == (yes, no) || (x, y) == (no, yes) =>
            {
                let wants_least = matches!(op, Ls | Le) == (x == yes);
                self.node(if wants_least { Node::Least(x, y) } else { Node::Greatest(x, y) })
            }
            // So that a sum which is only sometimes added to is seen to be a sum.
            (_, Node::Binary(Plus, x, more), _) if x == no => {
                let more = self.binary(BinaryOp::LogAnd, condition, more);
                self.binary(Plus, x, more)
            }
            (_, _, Node::Binary(Plus, x, _)) if x == yes => {
                let opposite = self.unary(UnaryOp::Not, condition);
                self.select(opposite, no, yes)
            }
            _ => self.node(Node::Select(condition, yes, no)),
        }
    }

    pub(super) fn sum(&self, id: Id) -> Sum {
        let mut sum = Sum { terms: BTreeMap::from([(id, 1)]), constant: 0 };
        let mut pending = std::mem::take(&mut sum.terms);
        while let Some((id, times)) = pending.pop_last() {
            let mut add = |id, factor: i64| {
                let total = pending.entry(id).or_default();
                *total = total.wrapping_add(factor.wrapping_mul(times));
            };
            match self[id] {
                Node::Const(value) => {
                    sum.constant = sum.constant.wrapping_add(value.wrapping_mul(times))
                }
                Node::Binary(op @ (BinaryOp::Plus | BinaryOp::Minus), x, y) => {
                    add(x, 1);
                    add(y, if op == BinaryOp::Plus { 1 } else { -1 });
                }
                Node::Unary(UnaryOp::Neg, x) => add(x, -1),
                Node::Binary(BinaryOp::Mult, x, y) if let Some(factor) = self.known(y) => {
                    add(x, factor)
                }
                Node::Binary(BinaryOp::Mult, x, y) if let Some(factor) = self.known(x) => {
                    add(y, factor)
                }
                Node::Binary(BinaryOp::LShift, x, y)
                    if let Some(places @ 0..16) = self.known(y) =>
                {
                    add(x, 1 << places)
                }
                _ => drop(sum.terms.insert(id, times)),
            }
        }
        Sum { constant: self.word_size.wrap(sum.constant), ..sum }
    }
}
