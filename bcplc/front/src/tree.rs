//! The syntax tree.
//!
//! Nodes live in an arena that is emptied after each outer declaration, so a tree of any depth is
//! freed at once. A node may be shared: `a < b < c` is `a < b & b < c` with a single `b`.

use std::cell::Cell;

use bcpl_word::{BinaryOp, UnaryOp};
use ocode::Label;

use crate::{
    handle::{Name, NumberId, StringId},
    source::Span,
};

pub type Exprs<'a> = &'a [&'a Expr<'a>];
pub type Commands<'a> = &'a [&'a Command<'a>];

pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
    /// Filled in by the translator, once it knows what the names mean.
    pub facts: Cell<Option<Facts>>,
}

/// What has to be known of an expression before any code for it is emitted.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    pub constant: bool,
    /// Whether it has the `FLT` tag, which turns the operators around it into floating ones.
    pub float: bool,
    /// Whether evaluating it can run commands.
    pub effects: bool,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Name(Name),
    Number(NumberId),
    String(StringId),
    Truth(bool),
    Query,
    Jump(Jump),
    Monadic(Monadic, &'a Expr<'a>),
    Dyadic(Dyadic, &'a Expr<'a>, &'a Expr<'a>),
    Conditional(&'a Conditional<'a>),
    Call(&'a Call<'a>),
    Table(Exprs<'a>),
    /// The one to three operands of `SLCT`.
    Selector(Exprs<'a>),
    Valof(&'a Command<'a>),
    Match(&'a Match<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monadic {
    Word(UnaryOp),
    Plus,
    FloatPlus,
    Indirect,
    Address,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dyadic {
    Word(BinaryOp),
    Subscript,
    Byte,
    Field,
}

/// The commands that may also stand in an expression or a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Break,
    Loop,
    Endcase,
    Next,
    Exit,
    Return,
}

pub struct Conditional<'a> {
    pub condition: &'a Expr<'a>,
    pub if_true: &'a Expr<'a>,
    pub if_false: &'a Expr<'a>,
    /// Whether it was written `#->`.
    pub float: bool,
}

pub struct Call<'a> {
    pub procedure: &'a Expr<'a>,
    pub arguments: Exprs<'a>,
}

pub struct Match<'a> {
    pub every: bool,
    pub arguments: Exprs<'a>,
    pub items: &'a [&'a MatchItem<'a>],
}

pub struct MatchItem<'a> {
    pub patterns: Patterns<'a>,
    pub body: Body<'a>,
    /// From the colon to the `=>` or `BE`.
    pub span: Span,
}

/// Patterns for consecutive cells.
pub type Patterns<'a> = &'a [&'a Pattern<'a>];

pub enum Pattern<'a> {
    Anything,
    /// A manifest constant to compare with, or else a new variable.
    Name(Declared),
    Relation(BinaryOp, &'a Expr<'a>),
    /// A literal, which matches the same bits.
    Literal(&'a Expr<'a>),
    Range {
        low: &'a Expr<'a>,
        high: &'a Expr<'a>,
        float: bool,
    },
    Jump(Jump, Span),
    Both(&'a Pattern<'a>, &'a Pattern<'a>),
    Either(&'a Pattern<'a>, &'a Pattern<'a>),
    /// `( ... )`: this cell and those after it.
    Group(Patterns<'a>),
    /// `[ ... ]`: the cells that this one points to.
    Vector(Patterns<'a>),
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Expression(&'a Expr<'a>),
    Command(&'a Command<'a>),
}

pub struct Command<'a> {
    pub kind: CommandKind<'a>,
    pub span: Span,
}

/// Conditions carry the truth value that they act on: `true` for `IF`, `false` for `UNLESS`.
pub enum CommandKind<'a> {
    /// Only a call, a jump or a `MATCH` makes sense here. The translator explains the others.
    Expression(&'a Expr<'a>),
    Assign(&'a Assignment<'a>),
    If(bool, &'a Expr<'a>, &'a Command<'a>),
    Test(&'a Expr<'a>, &'a Command<'a>, &'a Command<'a>),
    While(bool, &'a Expr<'a>, &'a Command<'a>),
    RepeatWhile(bool, &'a Expr<'a>, &'a Command<'a>),
    Repeat(&'a Command<'a>),
    For(&'a For<'a>),
    Switchon(&'a Expr<'a>, &'a Command<'a>),
    Case(&'a Expr<'a>, &'a Command<'a>),
    Default(&'a Command<'a>),
    Labelled(&'a Labelled<'a>),
    Goto(&'a Expr<'a>),
    Resultis(&'a Expr<'a>),
    Finish,
    Skip,
    Block(Commands<'a>),
    Declaration(Declaration<'a>),
}

pub struct Assignment<'a> {
    pub op: AssignOp,
    pub targets: Exprs<'a>,
    pub values: Exprs<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignOp {
    Plain,
    /// `#:=`
    Float,
    Update(Dyadic),
}

pub struct For<'a> {
    pub variable: Declared,
    pub first: &'a Expr<'a>,
    pub limit: Option<&'a Expr<'a>>,
    pub step: Option<&'a Expr<'a>>,
    pub body: &'a Command<'a>,
}

pub struct Labelled<'a> {
    pub name: Declared,
    pub body: &'a Command<'a>,
    /// Chosen by the translator as it enters the label's scope.
    pub label: Cell<Label>,
}

/// A name at the place where it is declared.
#[derive(Clone, Copy)]
pub struct Declared {
    pub name: Name,
    pub span: Span,
    pub float: bool,
}

#[derive(Clone, Copy)]
pub enum Declaration<'a> {
    Let(&'a [&'a Definition<'a>]),
    List(ListKind, &'a [&'a ListItem<'a>]),
    Section(StringId),
    Needs(StringId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    Manifest,
    Static,
    Global,
    External,
}

pub struct ListItem<'a> {
    pub name: Declared,
    pub value: Option<&'a Expr<'a>>,
}

pub enum Definition<'a> {
    Variables(&'a [Declared], Exprs<'a>),
    Vector(Declared, &'a Expr<'a>),
    Procedure(Declared, Procedure<'a>),
}

#[derive(Clone, Copy)]
pub enum Procedure<'a> {
    Plain(&'a [Declared], Body<'a>),
    Patterns(&'a [&'a MatchItem<'a>]),
}

impl Command<'_> {
    pub fn is_declaration(&self) -> bool {
        matches!(self.kind, CommandKind::Declaration(_))
    }
}

/// Splits the items of a block into runs of declarations and runs of commands.
pub fn runs<'s, 'a>(items: &'s [&'a Command<'a>]) -> impl Iterator<Item = &'s [&'a Command<'a>]> {
    items.chunk_by(|first, second| first.is_declaration() == second.is_declaration())
}

/// The floating counterpart of an integer operator.
pub fn floating(op: BinaryOp) -> Option<BinaryOp> {
    use BinaryOp::*;
    Some(match op {
        Mult => FMul,
        Div => FDiv,
        Rem => FMod,
        Plus => FAdd,
        Minus => FSub,
        Eq => FEq,
        Ne => FNe,
        Ls => FLs,
        Gr => FGr,
        Le => FLe,
        Ge => FGe,
        _ => return None,
    })
}
