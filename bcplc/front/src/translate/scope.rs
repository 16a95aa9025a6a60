//! What each name means at the current point.
//!
//! The bindings form a stack, and each name points to its innermost one, so that a look-up takes
//! no search.

use ocode::{Label, Note, Op, Symbol};

use crate::{
    handle::{Entity, Name},
    limits::MAX_STRING_BYTES,
    source::Span,
};

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Local(Location<'a>),
    /// A variable of the `LET` being translated, whose value is not there yet.
    Unset(u32),
    Global(u32),
    Static(Label),
    Manifest(i64),
    Procedure(Label),
    Label(Label),
    External(&'a str),
    /// A call of the machine's host, declared as an `EXTERNAL`.
    Host(&'a str),
}

/// Where a local variable is.
#[derive(Clone, Copy)]
pub enum Location<'a> {
    Cell(u32),
    /// A name in a `[ ]` pattern: this offset from where another location points.
    Element(&'a Location<'a>, u32),
}

impl<'a> Location<'a> {
    pub fn advanced(self, by: u32) -> Location<'a> {
        match self {
            Location::Cell(cell) => Location::Cell(cell + by),
            Location::Element(vector, offset) => Location::Element(vector, offset + by),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub name: Name,
    pub meaning: Meaning<'a>,
    pub span: Span,
    pub float: bool,
    /// How many procedures enclose the declaration.
    pub level: u32,
    pub entity: Entity,
}

/// The point to which [`Scopes::leave`] returns.
#[derive(Clone, Copy)]
pub struct Mark(usize);

#[derive(Default)]
pub struct Scopes<'a> {
    /// Each binding, with the index of the one that it hides.
    stack: Vec<(Binding<'a>, Option<u32>)>,
    /// By name.
    innermost: Vec<Option<u32>>,
}

impl<'a> Scopes<'a> {
    /// Makes room for the names that have been read so far.
    pub fn allow_for(&mut self, names: usize) {
        self.innermost.resize(names, None);
    }

    pub fn clear(&mut self) {
        self.leave(Mark(0));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    pub fn bind(&mut self, binding: Binding<'a>) {
        let hidden = self.innermost[binding.name.index()].replace(self.stack.len() as u32);
        self.stack.push((binding, hidden));
    }

    pub fn leave(&mut self, mark: Mark) {
        for (binding, hidden) in self.stack.drain(mark.0..).rev() {
            self.innermost[binding.name.index()] = hidden;
        }
    }

    #[inline]
    pub fn find(&self, name: Name) -> Option<&Binding<'a>> {
        self.innermost[name.index()].map(|index| &self.stack[index as usize].0)
    }

    pub fn find_since(&self, name: Name, mark: Mark) -> Option<&Binding<'a>> {
        let index = self.innermost[name.index()]? as usize;
        (index >= mark.0).then(|| &self.stack[index].0)
    }

    pub fn find_mut(&mut self, name: Name) -> Option<&mut Binding<'a>> {
        self.innermost[name.index()].map(|index| &mut self.stack[index as usize].0)
    }

    /// Every binding, hidden or not, the outermost first.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = &Binding<'a>> {
        self.stack.iter().map(|(binding, _)| binding)
    }
}

/// A name for the debugger, cut to the length that an object file holds.
pub fn symbol(name: &str) -> Symbol {
    name[..name.floor_char_boundary(MAX_STRING_BYTES)].into()
}

/// An operation that names something, and `FLT` if that is a float.
pub fn annotation(naming: Op, float: bool) -> impl Iterator<Item = Op> {
    [naming].into_iter().chain(float.then(|| Note::Flt.into()))
}
