//! The tree of a generated program, which `print` turns into BCPL and `evaluate` runs.
//!
//! Addresses, procedures and labels are values too, but the generator never lets one reach
//! arithmetic or the output, so the evaluator is free to number them in its own way.

/// The global that collects a checksum of what the program does.
pub const CHECKSUM: Variable = Variable::Global(0);
/// A global that points to [`SHARED_WORDS`] words.
pub const SHARED_POINTER: Variable = Variable::Global(1);
pub const SHARED_WORDS: usize = 2;
/// A global that procedure 0 initialises by being defined under its name.
pub const DEFINED_HANDLER: Variable = Variable::Global(2);
/// A global that holds a procedure once `start` has assigned one.
pub const ASSIGNED_HANDLER: Variable = Variable::Global(3);
/// The globals from here on hold integers.
pub const FIRST_INTEGER_GLOBAL: usize = 4;
pub const GLOBALS: usize = 7;

pub struct Program {
    pub bits: u32,
    /// The initial value of each static.
    pub statics: Vec<i64>,
    pub tables: Vec<Vec<i64>>,
    /// The last is `start`.
    pub procedures: Vec<Procedure>,
    /// Which pass over a [`Command::Fuse`] faults, counted from 1, or 0 for none.
    pub fuse: i64,
}

pub struct Procedure {
    /// The parameters are locals 0 onwards.
    pub parameters: usize,
    pub locals: usize,
    pub body: Body,
}

pub enum Body {
    Function(Expr),
    Routine(Command),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variable {
    Global(usize),
    Static(usize),
    Local(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Monadic {
    Negate,
    Abs,
    Not,
    Float,
    Fix,
    FloatNegate,
    FloatAbs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dyadic {
    Integer(Arithmetic),
    Float(Arithmetic),
    Compare(Relation),
    CompareFloats(Relation),
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Eqv,
}

pub enum Expr {
    Number(i64),
    Read(Box<Place>),
    Address(Variable),
    Table(usize),
    Procedure(usize),
    Label(Label),
    Monadic(Monadic, Box<Expr>),
    Dyadic(Dyadic, Box<[Expr; 2]>),
    /// Such as `a < b <= c`.
    Chain([Relation; 2], Box<[Expr; 3]>),
    Conditional(Box<[Expr; 3]>),
    Valof(Box<Command>),
    Call(Box<Expr>, Vec<Expr>),
    /// `cowait` inside a coroutine, and just its operand outside one.
    Wait(Box<Expr>),
}

pub enum Place {
    Variable(Variable),
    Word { vector: Expr, index: Expr },
    Byte { vector: Expr, index: Expr },
    Field { vector: Expr, size: u32, shift: u32, offset: usize },
}

pub enum Declaration {
    /// Consecutive locals from `first`.
    Let { first: usize, values: Vec<Expr> },
    /// The evaluator keeps the vector in the locals after `local`.
    Vector { local: usize, words: usize },
}

/// When a loop's condition is tested.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tested {
    Before,
    After,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    ZeroDivisor,
    WildRead,
    WildWrite,
    WildByte,
    EndlessRecursion,
}

/// How far below address 0, and so beyond the top of memory, a wild access goes.
pub const WILD_DISTANCE: i64 = 5000;

pub enum Command {
    Block(Vec<Declaration>, Vec<Command>),
    /// With an operator, `op:=`.
    Assign(Option<Dyadic>, Vec<(Place, Expr)>),
    Call(Expr, Vec<Expr>),
    /// `IF`, or `UNLESS` when the sense is false.
    If {
        sense: bool,
        condition: Expr,
        body: Box<Command>,
    },
    Test(Expr, Box<[Command; 2]>),
    /// Repeats while the condition has this sense.
    While {
        tested: Tested,
        sense: bool,
        condition: Expr,
        body: Box<Command>,
    },
    Repeat(Box<Command>),
    For {
        local: usize,
        from: Expr,
        to: Option<Expr>,
        by: i64,
        body: Box<Command>,
    },
    /// A case with no value is the default.
    Switch(Expr, Vec<(Option<i64>, Command)>),
    Labelled(Vec<(Label, Command)>),
    Goto(Expr),
    Break,
    Loop,
    EndCase,
    ResultIs(Expr),
    Return,
    /// Makes the end of the command the target of every `Throw` while it runs.
    Catch(Label, Box<Command>),
    /// A `longjump` to the current coroutine's innermost `Catch`, if it has one.
    Throw,
    Consume(Box<Consumer>),
    /// Prints a word in hexadecimal.
    Show(Expr),
    /// Counts [`Program::fuse`] down, and faults at zero.
    Fuse(Fault),
}

/// Runs `producer` as a coroutine until it returns, and `body` each time that it waits. Values
/// pass each way through `local`.
pub struct Consumer {
    pub producer: usize,
    pub local: usize,
    pub body: Command,
}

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

impl Command {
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
