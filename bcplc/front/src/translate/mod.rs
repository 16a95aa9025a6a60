//! Translates the tree to OCODE, resolving names and checking the program as it goes.
//!
//! One walk does it all. The walk's state is the stack size S, here called `depth`: an expression
//! leaves it one greater, and a command leaves it as it was. After an error the walk carries on
//! with code that is never used, so no method has a failure to return.

mod assignment;
mod code;
mod command;
mod constant;
mod declaration;
mod expression;
mod indexing;
mod library;
mod mistakes;
mod names;
mod not_command;
mod pattern;
mod scope;
mod switch;

use std::{collections::BTreeMap, mem::take};

use bcpl_word::{OWN_STREAMS, WordSize};
use code::Code;
use mistakes::Evidence;
use ocode::{FileId, LINK_WORDS, Label, Note, Op, Section, SourceLine};
use rustc_hash::FxHashMap;
pub use scope::symbol;
use scope::{Binding, Scopes, annotation};
use switch::Switch;

use crate::{
    diagnostic::Diagnostic,
    handle::{Entity, Name},
    limits::{MAX_NESTING, MAX_OPERATIONS, MAX_TRANSLATION_STEPS},
    reading::Reading,
    source::{Line, Span},
    tree::Command,
};

/// The walk makes sure of this much of the host's stack at every so many levels.
const STACK_RESERVE: usize = 256 << 10;
const LEVELS_PER_STACK_CHECK: usize = 48;
const STACK_SEGMENT: usize = 4 << 20;

#[derive(Default)]
pub struct Translation<'a> {
    pub sections: Vec<Section>,
    /// Every global that the program declares.
    pub globals: Vec<(&'a str, u32)>,
    pub unset_globals: Vec<u32>,
}

/// What is counted over all the sections.
#[derive(Default)]
struct Work {
    nesting: usize,
    steps: usize,
    /// Those of the sections already finished.
    operations: usize,
    /// Whether floats have been refused for this word size, which needs saying only once.
    reported_floats: bool,
}

/// Takes a program's outer declarations one at a time.
pub struct Translator<'t, 'a> {
    pub reading: &'t mut Reading<'a>,
    word: WordSize,
    translation: Translation<'a>,
    work: Work,
    scopes: Scopes<'a>,
    evidence: Evidence<'a>,
    section: SectionTables<'a>,
    code: Code,
    depth: u32,
    context: Context,
    /// The line that the last `Op::Line` named.
    line: Line,
}

/// What is gathered over one section.
#[derive(Default)]
struct SectionTables<'a> {
    initialised_globals: BTreeMap<u32, Label>,
    /// Each with whether it is a float.
    global_names: BTreeMap<u32, (&'a str, bool)>,
    /// The headers' constants that are used, by where they are declared.
    header_constants: BTreeMap<u32, (&'a str, i64, bool)>,
    /// Each exported symbol's cell, and where it is defined.
    exports: FxHashMap<&'a str, (Label, Span)>,
    /// What each undeclared name means in the built-in headers, if case is ignored.
    other_case: FxHashMap<Name, Option<Binding<'a>>>,
    /// Where each name that means nothing was reported.
    undeclared: FxHashMap<Name, Span>,
    makes_streams: bool,
}

/// Where the jumps lead from the current point. A procedure starts with none of its encloser's.
#[derive(Default)]
struct Context {
    /// How many procedures enclose the point.
    level: u32,
    is_function: bool,
    procedure: Option<Entity>,
    /// The last expression whose value the function returns.
    returning: Span,
    /// The last expression whose truth is tested.
    testing: Span,
    break_to: Option<Label>,
    loop_to: Option<Label>,
    endcase_to: Option<Label>,
    next_to: Option<Label>,
    exit_to: Option<Label>,
    resultis_to: Option<Destination>,
    switch: Option<Switch>,
    /// A construct between the point and its `SWITCHON` that a `CASE` may not jump into.
    case_barrier: Option<(Span, &'static str)>,
}

/// Where the value of a `VALOF` goes.
#[derive(Clone, Copy)]
enum Destination {
    Label(Label),
    Caller,
}

impl<'t, 'a> Translator<'t, 'a> {
    pub fn new(reading: &'t mut Reading<'a>) -> Self {
        Translator {
            word: reading.options.word_size,
            reading,
            translation: Translation::default(),
            work: Work::default(),
            scopes: Scopes::default(),
            evidence: Evidence::default(),
            section: SectionTables::default(),
            code: Code::default(),
            depth: LINK_WORDS,
            context: Context::default(),
            line: Line::default(),
        }
    }

    pub fn translate(&mut self, outer: &[&Command<'_>]) {
        self.scopes.allow_for(self.reading.lexicon.name_count());
        self.outer_level(outer);
    }

    /// Translates only for the sake of the index.
    pub fn translate_quietly(&mut self, outer: &[&Command<'_>]) {
        self.reading.diagnostics.excuse(Span::new(0, u32::MAX));
        self.translate(outer);
        self.reading.diagnostics.excuse(Span::default());
    }

    pub fn end_section(&mut self) {
        self.report_section_mistakes();
        self.scopes.clear();
        let mut ops = take(&mut self.code).finish();
        ops.extend(take(&mut self.section).into_ops());
        ops.shrink_to_fit();
        self.work.operations += ops.len();
        if !ops.is_empty() {
            self.translation.sections.push(Section { ops });
        }
    }

    pub fn finish(mut self) -> Translation<'a> {
        self.report_mistakes();
        self.translation
    }

    /// Runs one level of the walk, on a stack that grows as needed, unless a limit is passed.
    #[inline]
    fn nested<T: Default>(&mut self, span: Span, step: impl FnOnce(&mut Self) -> T) -> T {
        self.work.nesting += 1;
        self.work.steps += 1;
        let result = if self.reading.diagnostics.halted() {
            T::default()
        } else if self.work.nesting.is_multiple_of(LEVELS_PER_STACK_CHECK)
            || self.work.steps.is_multiple_of(1 << 12)
        {
            self.check_limits(span);
            bcpl_system::stack::with_room(STACK_RESERVE, STACK_SEGMENT, || step(self))
        } else {
            step(self)
        };
        self.work.nesting -= 1;
        result
    }

    #[cold]
    fn check_limits(&mut self, span: Span) {
        let diagnostics = &mut self.reading.diagnostics;
        if self.work.nesting > MAX_NESTING {
            diagnostics.over_limit(span, "the program is nested too deeply", MAX_NESTING);
        } else if self.work.steps > MAX_TRANSLATION_STEPS {
            diagnostics.over_limit(
                span,
                "the program takes too many steps to translate",
                MAX_TRANSLATION_STEPS,
            );
        } else if self.work.operations + self.code.size() > MAX_OPERATIONS {
            diagnostics.over_limit(
                span,
                "the program needs too many OCODE operations",
                MAX_OPERATIONS,
            );
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.reading.diagnostics.report(diagnostic);
    }

    #[inline]
    fn emit(&mut self, op: Op) {
        self.code.emit(op);
    }

    /// Emits an operation that pushes one cell.
    #[inline]
    fn push(&mut self, op: Op) {
        self.emit(op);
        self.depth += 1;
    }

    /// Makes the stack `depth` cells deep.
    fn set_depth(&mut self, depth: u32) {
        if self.depth != depth {
            self.depth = depth;
            self.emit(Op::Stack(depth));
        }
    }

    /// Says that the operations to come are from the line on which `span` starts.
    #[inline]
    fn mark_line(&mut self, span: Span) {
        if !self.line.extent.contains(&span.start) {
            self.line = self.reading.files.line_at(span.start);
            let file = FileId(self.line.file as u32);
            self.emit(Op::Line(SourceLine { file, line: self.line.number }));
        }
    }
}

impl SectionTables<'_> {
    /// The operations that close a section.
    fn into_ops(self) -> Vec<Op> {
        let mut ops = Vec::new();
        for (name, value, float) in self.header_constants.into_values() {
            ops.extend(annotation(Note::Manifest { value, name }.into(), float));
        }
        for (number, (name, float)) in self.global_names {
            ops.extend(annotation(Op::GlobalName { number, name: symbol(name) }, float));
        }
        ops.extend(self.makes_streams.then(|| Op::Needs(OWN_STREAMS.into())));
        if !self.exports.is_empty() {
            let mut exports: Vec<_> =
                self.exports.into_iter().map(|(name, (cell, _))| (name.into(), cell)).collect();
            exports.sort_by_key(|(_, cell)| *cell);
            ops.push(Op::EntLabs(exports.into()));
        }
        if !self.initialised_globals.is_empty() {
            ops.push(Op::Global(self.initialised_globals.into_iter().collect()));
        }
        ops
    }
}
