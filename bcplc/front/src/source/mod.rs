//! The files of a compilation, and positions in them.
//!
//! All files share one range of positions, each starting after the end of the one before. A
//! [`Span`] is therefore two numbers, whichever file it is in.

mod decode;
mod line_numbers;

use std::{cell::OnceCell, ops::Range};

use bcpl_word::Numbering;
use bumpalo::Bump;
pub use decode::decode;
use rustc_hash::FxHashMap;

use crate::{
    limits::MAX_SOURCE_BYTES,
    loader::{Header, LoadError, Loader, Request, SourceFile},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// The empty span at a position.
    pub fn at(position: u32) -> Span {
        Span::new(position, position)
    }

    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    pub fn contains(self, position: u32) -> bool {
        (self.start..self.end).contains(&position)
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// A file that the compiler read.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    built_in: bool,
    pub(crate) start: u32,
    /// The `GET` that first included it.
    pub(crate) included_at: Option<Span>,
}

impl Source {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text, in which every line ends in a line feed alone.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it came as a [`Header::BuiltIn`].
    pub fn is_built_in(&self) -> bool {
        self.built_in
    }
}

/// A file while it is being compiled.
pub struct File<'a> {
    pub name: String,
    pub text: &'a str,
    pub built_in: bool,
    pub start: u32,
    included_at: Option<Span>,
    line_starts: OnceCell<Vec<u32>>,
}

/// One line of a file.
#[derive(Default)]
pub struct Line {
    pub file: usize,
    pub number: u32,
    pub extent: Range<u32>,
}

pub struct Files<'a> {
    arena: &'a Bump,
    loader: &'a mut dyn Loader,
    numbering: Numbering,
    list: Vec<File<'a>>,
    by_name: FxHashMap<String, usize>,
    /// Where each `GET` led, by including file and name, so that the loader is asked once.
    found: FxHashMap<(usize, String), usize>,
}

impl<'a> Files<'a> {
    pub fn new(arena: &'a Bump, loader: &'a mut dyn Loader, numbering: Numbering) -> Self {
        let (by_name, found) = Default::default();
        Files { arena, loader, numbering, list: Vec::new(), by_name, found }
    }

    pub fn add_main(&mut self, name: &str, text: &'a str) {
        self.add(name.to_owned(), text, false, None);
    }

    pub fn is_in_main_file(&self, position: u32) -> bool {
        self.list.get(1).is_none_or(|header| position < header.start)
    }

    fn add(&mut self, name: String, text: &'a str, built_in: bool, at: Option<Span>) -> usize {
        // The gap gives the end of each file a position of its own.
        let start = self.list.last().map_or(0, |file| file.start + file.text.len() as u32 + 1);
        self.by_name.insert(name.clone(), self.list.len());
        let line_starts = OnceCell::new();
        self.list.push(File { name, text, built_in, start, included_at: at, line_starts });
        self.list.len() - 1
    }

    /// The file that `GET "name"`, standing at `at`, means. `GET ""` means the one that holds it.
    pub fn include(&mut self, name: &str, at: Span) -> Result<usize, LoadError> {
        let key = (self.index_at(at.start), name.to_owned());
        if name.is_empty() {
            return Ok(key.0);
        }
        if let Some(&index) = self.found.get(&key) {
            return Ok(index);
        }
        let (file, built_in) = self.load(name, key.0)?;
        let index = match self.by_name.get(&file.name) {
            Some(&index) if self.list[index].built_in == built_in => index,
            _ => {
                let text = self.keep(&file.bytes);
                self.add(file.name, text, built_in, Some(at))
            }
        };
        self.found.insert(key, index);
        Ok(index)
    }

    /// The text of the standard header, without making it a part of the compilation.
    pub fn standard_header(&mut self) -> Option<&'a str> {
        let (file, _) = self.load("libhdr", 0).ok()?;
        Some(self.keep(&file.bytes))
    }

    fn load(&mut self, name: &str, from: usize) -> Result<(SourceFile, bool), LoadError> {
        let request = Request { name, from: &self.list[from].name, numbering: self.numbering };
        match self.loader.load(&request)? {
            Header::File(file) if file.bytes.len() > MAX_SOURCE_BYTES => {
                let reason = format!("it is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
                Err(LoadError::Unreadable { name: file.name, reason })
            }
            Header::File(file) => Ok((file, false)),
            Header::BuiltIn(file) => Ok((file, true)),
        }
    }

    fn keep(&self, bytes: &[u8]) -> &'a str {
        self.arena.alloc_str(&decode(bytes))
    }

    pub fn list(&self) -> &[File<'a>] {
        &self.list
    }

    fn index_at(&self, position: u32) -> usize {
        self.list.partition_point(|file| file.start <= position) - 1
    }

    pub fn file_at(&self, position: u32) -> &File<'a> {
        &self.list[self.index_at(position)]
    }

    /// The text under `span`, which is empty if a `GET` splits it between files.
    pub fn text(&self, span: Span) -> &'a str {
        let file = self.file_at(span.start);
        let end = span.end.saturating_sub(file.start);
        file.text.get((span.start - file.start) as usize..end as usize).unwrap_or("")
    }

    pub fn line_at(&self, position: u32) -> Line {
        let index = self.index_at(position);
        let file = &self.list[index];
        let starts = file.line_starts.get_or_init(|| {
            let later = memchr::memchr_iter(b'\n', file.text.as_bytes())
                .map(|at| file.start + at as u32 + 1);
            std::iter::once(file.start).chain(later).collect()
        });
        let number = starts.partition_point(|&start| start <= position);
        let end = starts.get(number).copied().unwrap_or(file.start + file.text.len() as u32);
        Line { file: index, number: number as u32, extent: starts[number - 1]..end }
    }

    /// What stands before `position` on its line.
    pub fn line_before(&self, position: u32) -> &'a str {
        self.text(Span::new(self.line_at(position).extent.start, position))
    }

    /// What stands from `position` to the end of its line, or enough of that to judge it by.
    pub fn line_after(&self, position: u32) -> &'a str {
        const ENOUGH: usize = 500;
        let file = self.file_at(position);
        let rest = file.text.get((position - file.start) as usize..).unwrap_or("");
        rest[..rest.floor_char_boundary(ENOUGH)].split('\n').next().unwrap_or("")
    }

    pub fn into_sources(self) -> Vec<Source> {
        let own = |File { name, text, built_in, start, included_at, .. }| Source {
            name,
            text: text.to_owned(),
            built_in,
            start,
            included_at,
        };
        self.list.into_iter().map(own).collect()
    }
}
