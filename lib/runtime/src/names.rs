//! The library's public names, and where each is found under a numbering.
//!
//! `headers/names.txt` is the one list of them. The headers are made from it, and the linker looks
//! in it for the names that a program declares itself.

use bcpl_word::Numbering;
use std::sync::OnceLock;

/// Where a routine or variable is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Home<'a> {
    Global(u32),
    /// An ENTRY with this symbol.
    Entry(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Routine,
    /// A routine that the library itself calls, so that replacing it changes others.
    Hook,
    Variable,
}

/// One public name.
#[derive(Clone, Debug)]
pub struct Member {
    pub name: &'static str,
    pub kind: Kind,
    number: Option<u32>,
    symbol: String,
    pub(crate) is_in_header: bool,
}

impl Member {
    pub fn home(&self) -> Home<'_> {
        self.number.map_or(Home::Entry(&self.symbol), Home::Global)
    }

    /// Whether this is the name, whatever its case and with `.` or `_`.
    pub fn is_called(&self, name: &str) -> bool {
        let plain = |byte: u8| if byte == b'.' { b'_' } else { byte.to_ascii_lowercase() };
        name.len() == self.name.len() && name.bytes().map(plain).eq(self.name.bytes())
    }
}

pub fn members(numbering: Numbering) -> &'static [Member] {
    static LISTS: [OnceLock<Vec<Member>>; 2] = [OnceLock::new(), OnceLock::new()];
    let column = usize::from(numbering == Numbering::Classic);
    LISTS[column].get_or_init(|| read(column))
}

fn read(column: usize) -> Vec<Member> {
    let mut members: Vec<Member> = Vec::new();
    for line in include_str!("headers/names.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut fields = line.split_ascii_whitespace();
        let [Some(name), Some(cintcode), Some(classic), last] = [(); 4].map(|()| fields.next())
        else {
            continue;
        };
        let place = [cintcode, classic][column];
        // The `$` lets a program have an EXTERNAL procedure with a variable's name.
        let (kind, symbol) = match last {
            None => (Kind::Routine, name.to_owned()),
            Some("hook") => (Kind::Hook, name.to_owned()),
            Some("variable") => (Kind::Variable, format!("${name}")),
            Some(other) => {
                let same =
                    members.iter().rfind(|member| other.strip_prefix('=') == Some(member.name));
                same.map(|it| (it.kind, it.symbol.clone())).expect("an alias follows its original")
            }
        };
        members.push(Member {
            name,
            kind,
            number: place.parse().ok(),
            symbol,
            is_in_header: place != ".",
        });
    }
    members
}
