//! What a name alone does not say: a constant's value, or how a variable was declared.
//!
//! Each is kept as a local in cell 0, which holds no variable, with its particulars in words before its
//! name. So it is linked, stripped and stored like any other name.

use crate::{DebugInfo, Extent, Local};

const CELL: u64 = 0;
const FLOAT: &str = "FLT ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration<'a> {
    pub name: &'a str,
    pub kind: DeclarationKind,
    /// A constant's W bits or a local's cell; otherwise 0.
    pub value: u64,
    pub is_float: bool,
    /// The code in which the name has this meaning; for a static, its word. It is empty, and at the
    /// end of the section, for a constant from a header.
    pub scope: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeclarationKind {
    Manifest,
    Global,
    Static,
    Local,
    /// A local that is declared with `?` for its value.
    UnsetLocal,
}

/// In the order of the kinds.
const WORDS: [(DeclarationKind, &str); 5] = [
    (DeclarationKind::Manifest, "MANIFEST"),
    (DeclarationKind::Global, "GLOBAL"),
    (DeclarationKind::Static, "STATIC"),
    (DeclarationKind::Local, "LET"),
    (DeclarationKind::UnsetLocal, "UNSET"),
];

impl From<Declaration<'_>> for Local {
    fn from(Declaration { name, kind, value, is_float, scope }: Declaration) -> Local {
        let (float, kind) = (if is_float { FLOAT } else { "" }, WORDS[kind as usize].1);
        Local { name: format!("{float}{kind} {value} {name}"), cell: CELL, scope }
    }
}

impl Local {
    /// The declaration, if that is what this holds.
    pub fn declaration(&self) -> Option<Declaration<'_>> {
        (self.cell == CELL).then_some(())?;
        let after_float = self.name.strip_prefix(FLOAT);
        let mut words = after_float.unwrap_or(&self.name).splitn(3, ' ');
        let (word, value, name) = (words.next()?, words.next()?.parse().ok()?, words.next()?);
        let kind = WORDS.iter().find(|known| known.1 == word)?.0;
        Some(Declaration { name, kind, value, is_float: after_float.is_some(), scope: self.scope })
    }
}

impl DebugInfo {
    pub fn declarations(&self) -> impl Iterator<Item = Declaration<'_>> {
        self.locals.iter().filter_map(Local::declaration)
    }

    /// The locals that are variables.
    pub fn variables(&self) -> impl Iterator<Item = &Local> {
        self.locals.iter().filter(|local| local.declaration().is_none())
    }
}
