//! Changes to the cells that a block names, for when it is copied into a caller.

use super::ir::{Action, Block, Cell, Exit, Expr};

impl Action {
    /// The cell that it sets, and the expressions that it evaluates.
    fn parts_mut(&mut self) -> (Option<&mut Cell>, Vec<&mut Expr>) {
        match self {
            Action::SetCell(cell, value) => (Some(cell), vec![value]),
            Action::SetFixed(_, value) | Action::SetT(value) => (None, vec![value]),
            Action::Store { value, address, .. } => (None, vec![value, address]),
            Action::StoreByte { vector, index, value, .. } => (None, vec![vector, index, value]),
            Action::Service { arguments, result, .. } => {
                (Some(result), arguments.iter_mut().collect())
            }
            Action::Level(cell) | Action::StackBound(_, cell) => (Some(cell), Vec::new()),
            Action::Reserve => (None, Vec::new()),
        }
    }
}

impl Expr {
    pub(crate) fn each_leaf_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            Expr::Unary(_, operand) | Expr::Load(operand, _) => operand.each_leaf_mut(visit),
            Expr::Binary(_, operands, _) | Expr::Byte(operands, _) => {
                operands.iter_mut().for_each(|operand| operand.each_leaf_mut(visit));
            }
            leaf => visit(leaf),
        }
    }

    /// Renumbers its cells, for a frame that starts at `offset` in another.
    pub(crate) fn shift(&mut self, offset: Cell) {
        self.each_leaf_mut(&mut |leaf| {
            if let Expr::Cell(cell) | Expr::CellAddress { cell, .. } = leaf {
                *cell += offset;
            }
        });
    }
}

impl Block {
    /// Those of a block that makes no call and no other transfer.
    pub(crate) fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        let mut all: Vec<_> =
            self.statements.iter_mut().flat_map(|it| it.action.parts_mut().1).collect();
        if let Exit::Branch { condition: value, .. }
        | Exit::Switch { value, .. }
        | Exit::Return(Some(value)) = &mut self.exit
        {
            all.push(value);
        }
        all
    }

    /// As for an expression.
    pub(crate) fn shift(&mut self, offset: Cell) {
        self.depth = self.depth.map(|depth| depth + offset);
        self.exit_point.depth += offset;
        for statement in &mut self.statements {
            statement.point.depth += offset;
            statement.action.parts_mut().0.into_iter().for_each(|cell| *cell += offset);
        }
        self.expressions_mut().into_iter().for_each(|expr| expr.shift(offset));
    }
}
