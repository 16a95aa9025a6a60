//! Writes a generated tree as BCPL.
//!
//! Each part is rendered as text that starts at the margin, and is indented by whatever encloses
//! it. Brackets are left out where the common operators' precedence makes them needless.
//!
//! Reserved words are written in capitals and names in lower case. For the older dialects, the
//! finished section is then put in one case.

mod command;
mod expression;
mod pattern;
mod section;

use crate::tree::{Dialect, Label, Program, Variable};
use std::fmt;

/// The text of each section.
pub fn print(program: &Program) -> Vec<String> {
    let sections = program.procedures.last().map_or(0, |main| main.section + 1);
    (0..sections).map(|section| Printer { program }.section(section)).collect()
}

struct Printer<'a> {
    program: &'a Program,
}

impl Printer<'_> {
    fn is_modern(&self) -> bool {
        self.program.dialect == Dialect::Modern
    }
}

fn join<T>(items: impl IntoIterator<Item = T>, gap: &str, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(gap)
}

fn locals(numbers: std::ops::Range<usize>) -> String {
    join(numbers, ", ", |local| Variable::Local(local).to_string())
}

fn block(parts: impl IntoIterator<Item = String>) -> String {
    format!("{{ {}\n}}", join(parts, "\n  ", |part| part.replace('\n', "\n  ")))
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Variable::Global(number) => write!(f, "g{number}"),
            Variable::Static(number) => write!(f, "s{number}"),
            Variable::Local(number) => write!(f, "v{number}"),
            Variable::Procedure(number) => write!(f, "p{number}"),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "l{}", self.0)
    }
}
