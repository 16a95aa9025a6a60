//! The tree of a generated program, which `print` turns into BCPL and `evaluate` runs.
//!
//! Addresses, procedures and labels are values too, but the generator never lets one reach
//! arithmetic or the output, so the evaluator is free to number them in its own way.

mod build;

use std::ops::Range;

/// The global that collects a checksum of what the program does.
pub const CHECKSUM: Variable = Variable::Global(0);
/// A global that points to [`SHARED_WORDS`] words.
pub const SHARED_POINTER: Variable = Variable::Global(1);
pub const SHARED_WORDS: usize = 2;
/// A global that procedure 0 initialises by being defined under its name.
pub const DEFINED_HANDLER: Variable = Variable::Global(2);
/// A global that holds a procedure once `start` has assigned one.
pub const ASSIGNED_HANDLER: Variable = Variable::Global(3);
/// These globals hold integers.
pub const INTEGER_GLOBALS: Range<usize> = 4..10;
/// A global that is always 0, which no compiler can know.
pub const ZERO: Variable = Variable::Global(10);
/// Globals that only the code written for a theme uses, and that may hold anything.
pub const REGISTERS: [Variable; 4] =
    [Variable::Global(11), Variable::Global(12), Variable::Global(13), Variable::Global(14)];
pub const GLOBALS: usize = 15;

pub const COROUTINE_STACK: usize = 2000;
/// How many words [`Expr::LastWords`] points to.
pub const ARENA_WORDS: usize = 768;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Modern,
    Classic,
    LowerCase,
}

pub struct Program {
    pub bits: u32,
    pub dialect: Dialect,
    /// The sizes, in words, with which it is to be run.
    pub memory: usize,
    pub stack: usize,
    /// In the order of their sections, and of their declarations.
    pub statics: Vec<Static>,
    pub tables: Vec<Vec<i64>>,
    /// In the order of their sections. The last is the main program.
    pub procedures: Vec<Procedure>,
    /// Which pass over a [`Command::Fuse`] faults, counted from 1, or 0 for none.
    pub fuse: i64,
}

#[derive(Clone, Copy)]
pub struct Static {
    pub value: i64,
    pub section: usize,
    pub is_external: bool,
    /// It is the first of a `STATIC` declaration.
    pub opens_list: bool,
}

/// How other sections reach a procedure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Linkage {
    Private,
    Global,
    External,
    /// It has no name but that of [`DEFINED_HANDLER`].
    Handler,
}

pub struct Procedure {
    pub section: usize,
    pub linkage: Linkage,
    /// It is joined by `AND` to the one before, which may so call it.
    pub is_joined: bool,
    /// The parameters are locals 0 onwards.
    pub parameters: usize,
    pub locals: usize,
    pub body: Body,
}

#[derive(Clone)]
pub enum Body {
    Function(Expr),
    Routine(Command),
    /// The parameters have no names but those that the patterns give them.
    Patterns(Vec<Item>),
}

/// `MATCH` or `EVERY`.
#[derive(Clone)]
pub struct Match {
    pub every: bool,
    pub arguments: Vec<Expr>,
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub struct Item {
    pub patterns: Vec<Pattern>,
    pub body: Body,
}

#[derive(Clone)]
pub enum Pattern {
    Anything,
    /// Makes this local another name for the cell.
    Name(usize),
    Number(i64),
    Range(i64, i64),
    Relation(Relation, Expr),
    Vector(Vec<Pattern>),
    Both(Box<[Pattern; 2]>),
    Either(Box<[Pattern; 2]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variable {
    Global(usize),
    Static(usize),
    Local(usize),
    /// A procedure's name, to which the older dialects can assign.
    Procedure(usize),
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

#[derive(Clone)]
pub enum Expr {
    Number(i64),
    Read(Box<Place>),
    Address(Variable),
    Table(usize),
    /// The address of the last [`ARENA_WORDS`] words of memory.
    LastWords,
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
    /// True unless the main program is the current coroutine.
    InCoroutine,
    Match(Box<Match>),
}

#[derive(Clone)]
pub enum Place {
    Variable(Variable),
    Word { vector: Expr, index: Expr },
    Byte { vector: Expr, index: Expr },
    Field { vector: Expr, size: u32, shift: u32, offset: usize },
}

#[derive(Clone)]
pub enum Declaration {
    /// Consecutive locals from `first`.
    Let { first: usize, values: Vec<Expr> },
    /// The vector lies in the cells after `local`.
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
    EndlessTailCalls,
    HugeVector,
}

/// How far below address 0, and so beyond the top of memory, a wild access goes.
pub const WILD_DISTANCE: i64 = 5000;

#[derive(Clone)]
pub enum Command {
    Block(Vec<Declaration>, Vec<Command>),
    /// With an operator, `op:=`.
    Assign(Option<Dyadic>, Vec<(Place, Expr)>),
    Call(Expr, Vec<Expr>),
    /// Takes the result of a call for which the language defines none, and keeps a checksum of all
    /// such results apart. That depends on the image, but not on the engine.
    Peek(Expr, Vec<Expr>),
    /// Prints that checksum.
    ShowPeeks,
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
    Match(Box<Match>),
    Next,
    Exit,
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
    /// Passes this local to `cowait`, with no procedure between, and sets it to the result.
    Yield(usize),
    /// Prints a word in hexadecimal.
    Show(Expr),
    /// Counts [`Program::fuse`] down, and faults at zero.
    Fuse(Fault),
}

/// Runs `producer` as a coroutine until it returns, and `body` each time that it waits. Values
/// pass each way through `local`.
#[derive(Clone)]
pub struct Consumer {
    pub producer: usize,
    pub local: usize,
    pub body: Command,
}
