//! The OCODE of a section as it is written.
//!
//! Inner procedures and static data are set aside until the outer procedure ends, so the output
//! never nests and no jump has to go around anything.

use ocode::{Label, Op};

#[derive(Default)]
pub struct Code {
    ops: Vec<Op>,
    set_aside: Vec<Op>,
    /// For each label, whether anything jumps to it so far.
    targeted: Vec<bool>,
    /// Whether control can arrive at the next operation.
    reachable: bool,
}

/// The unfinished procedure around an inner one.
pub struct Suspended {
    ops: Vec<Op>,
    reachable: bool,
}

impl Code {
    #[inline]
    pub fn emit(&mut self, op: Op) {
        match op {
            Op::Jump(label) | Op::Res(label) => {
                self.target(label);
                self.reachable = false;
            }
            Op::Jt(label) | Op::Jf(label) => self.target(label),
            Op::Goto | Op::Fnrn | Op::Rtrn | Op::Finish | Op::Switchon { .. } => {
                self.reachable = false
            }
            Op::Lab(_) | Op::Entry { .. } => self.reachable = true,
            _ => {}
        }
        self.ops.push(op);
    }

    pub fn new_label(&mut self) -> Label {
        self.targeted.push(false);
        Label(self.targeted.len() as u32)
    }

    pub fn target(&mut self, label: Label) {
        self.targeted[label.0 as usize - 1] = true;
    }

    /// Sets a label that has only forward jumps, if it has any.
    pub fn place(&mut self, label: Label) {
        if self.targeted[label.0 as usize - 1] {
            self.emit(Op::Lab(label));
        }
    }

    /// Jumps, unless control cannot get here.
    pub fn leave_for(&mut self, label: Label) {
        if self.reachable {
            self.emit(Op::Jump(label));
        }
    }

    pub fn is_reachable(&self) -> bool {
        self.reachable
    }

    /// The place of the next operation, for [`Self::replace`].
    pub fn position(&self) -> usize {
        self.ops.len()
    }

    pub fn replace(&mut self, position: usize, op: Op) {
        self.ops[position] = op;
    }

    pub fn size(&self) -> usize {
        self.ops.len() + self.set_aside.len()
    }

    /// Adds a run of static cells, and gives its label.
    pub fn data(&mut self, items: impl IntoIterator<Item = Op>) -> Label {
        let label = self.new_label();
        self.set_aside.push(Op::DataLab(label));
        self.set_aside.extend(items);
        label
    }

    /// Adds an operation that is no part of the current procedure's code.
    pub fn aside(&mut self, op: Op) {
        self.set_aside.push(op);
    }

    pub fn suspend(&mut self) -> Suspended {
        Suspended { ops: std::mem::take(&mut self.ops), reachable: self.reachable }
    }

    pub fn resume(&mut self, outer: Suspended) {
        self.set_aside.append(&mut self.ops);
        (self.ops, self.reachable) = (outer.ops, outer.reachable);
    }

    /// Writes out what was set aside. No procedure may be open.
    pub fn flush(&mut self) {
        self.ops.append(&mut self.set_aside);
    }

    pub fn finish(mut self) -> Vec<Op> {
        self.flush();

        self.ops
    }
}
