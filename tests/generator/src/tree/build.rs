//! Short ways to put trees together.

use super::{
    Arithmetic, CHECKSUM, Command, Declaration, Dyadic, Expr, Monadic, Place, Relation, Variable,
};

impl Expr {
    pub fn is_constant(&self) -> bool {
        match self {
            Expr::Number(_) => true,
            Expr::Monadic(_, operand) => operand.is_constant(),
            Expr::Dyadic(_, operands) => operands.iter().all(Expr::is_constant),
            Expr::Chain(_, parts) | Expr::Conditional(parts) => parts.iter().all(Expr::is_constant),
            _ => false,
        }
    }

    pub fn variable(variable: Variable) -> Expr {
        Expr::Read(Box::new(Place::Variable(variable)))
    }

    pub fn local(local: usize) -> Expr {
        Expr::variable(Variable::Local(local))
    }

    pub fn procedure(number: usize) -> Expr {
        Expr::variable(Variable::Procedure(number))
    }

    pub fn word(self, index: Expr) -> Place {
        Place::Word { vector: self, index }
    }

    pub fn call(self, arguments: Vec<Expr>) -> Expr {
        Expr::Call(Box::new(self), arguments)
    }

    pub fn arithmetic(self, op: Arithmetic, right: Expr) -> Expr {
        self.dyadic(Dyadic::Integer(op), right)
    }

    /// Like [`Expr::plus`], but as a person would write it.
    pub fn offset(self, number: i64) -> Expr {
        match (self, number) {
            (Expr::Number(first), _) => Expr::Number(first + number),
            (expr, 0) => expr,
            (expr, 1..) => expr.plus(number),
            (expr, _) => expr.arithmetic(Arithmetic::Subtract, Expr::Number(-number)),
        }
    }

    pub fn monadic(self, op: Monadic) -> Expr {
        Expr::Monadic(op, Box::new(self))
    }

    pub fn dyadic(self, op: Dyadic, right: Expr) -> Expr {
        Expr::Dyadic(op, Box::new([self, right]))
    }

    pub fn plus(self, number: i64) -> Expr {
        self.dyadic(Dyadic::Integer(Arithmetic::Add), Expr::Number(number))
    }

    pub fn masked(self, mask: usize) -> Expr {
        self.dyadic(Dyadic::And, Expr::Number(mask as i64))
    }

    pub fn is(self, relation: Relation, number: i64) -> Expr {
        self.dyadic(Dyadic::Compare(relation), Expr::Number(number))
    }

    pub fn choose(self, if_true: Expr, if_false: Expr) -> Expr {
        Expr::Conditional(Box::new([self, if_true, if_false]))
    }
}

impl Place {
    pub fn read(self) -> Expr {
        Expr::Read(Box::new(self))
    }

    pub fn assign(self, value: Expr) -> Command {
        Command::Assign(None, vec![(self, value)])
    }
}

impl Command {
    /// `FOR local = from TO to DO body`.
    pub fn count(local: usize, from: Expr, to: Expr, body: Command) -> Command {
        Command::For { local, from, to: Some(to), by: 1, body: Box::new(body) }
    }

    pub fn sequence(commands: Vec<Command>) -> Command {
        Command::Block(Vec::new(), commands)
    }

    /// `commands`, in the scope of one new local.
    pub fn with_local(local: usize, value: Expr, commands: Vec<Command>) -> Command {
        Command::Block(vec![Declaration::Let { first: local, values: vec![value] }], commands)
    }

    pub fn set(variable: Variable, value: Expr) -> Command {
        Command::Assign(None, vec![(Place::Variable(variable), value)])
    }

    pub fn increment(local: usize) -> Command {
        Command::set(Variable::Local(local), Expr::local(local).plus(1))
    }

    /// Stirs `value`, which must have no effects, into the checksum.
    pub fn mix(value: Expr) -> Command {
        let multiply = Dyadic::Integer(Arithmetic::Multiply);
        let stirred = Expr::variable(CHECKSUM).dyadic(multiply, Expr::Number(29));
        Command::set(CHECKSUM, stirred.dyadic(Dyadic::Integer(Arithmetic::Add), value))
    }

    pub fn only_if(self, condition: Expr) -> Command {
        Command::If { sense: true, condition, body: Box::new(self) }
    }
}
