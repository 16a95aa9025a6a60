//! Puts a mistake into words: one line that says what and where, then notes on where things began.
//!
//! The library is taken to be right, so what shows there is blamed on the program's call of it.

use super::{
    mistake::{Access, Action, Flaw, Mistake, Purpose},
    regions::{End, Kind, RegionId, Regions},
    shadow::Note,
    spelling,
};
use crate::{
    engine::Machine,
    machine::{LINK_WORDS, backtrace::describe, program::Program},
};
use bcode::{Address, Disassembler, Reference, quote};
use bcpl_cli::escape;

/// Where the program's own code has got to, and where the library has in the procedure that it
/// called, if any. The innermost `skipped` frames do not count.
pub(super) fn blamed(machine: &Machine, skipped: usize) -> (u64, Option<u64>) {
    let mut inner = None;
    for frame in machine.frames_with_ancestors().skip(skipped) {
        if !machine.program.is_library(frame.address) {
            return (frame.address, inner);
        }
        inner = Some(frame.address);
    }
    (machine.registers.c, None)
}

pub(super) fn report(
    machine: &Machine,
    names: &Disassembler,
    regions: &Regions,
    mistake: &Mistake,
) -> String {
    let program = &machine.program;
    let mut report = Report { machine, program, names, regions, notes: Vec::new() };
    let (site, callee) = blamed(machine, 0);
    let call = callee.map(|callee| format!("the call of {}", report.procedure(callee)));
    let sentence = match *mistake {
        Mistake::Unset(purpose, note) => {
            let subject = call.unwrap_or_else(|| purpose_name(purpose).into());
            format!("{subject} depends on {}", report.unset(note))
        }
        Mistake::Access(access, flaw) => {
            let spelt = || spelling::access(program, names, site).map(|text| format!("`{text}`"));
            let subject = call.or_else(spelt).unwrap_or_else(|| "the program".into());
            let verb = match access.action {
                Action::Read => "reads",
                Action::Write => "writes",
                Action::Update => "updates",
                Action::Free => "frees",
            };
            format!("{subject} {verb} {}", report.flaw(access, flaw))
        }
        Mistake::DataExecuted => "the program has jumped into data".into(),
        Mistake::DeadLevel => "`longjump` is given the level of a call that has returned, or of \
                               a procedure that does not hold the label"
            .into(),
    };
    let place = program.source_line(site).map(|(file, line)| format!("{file}:{line}: "));
    let first = escape(&(place.unwrap_or_default() + &sentence)).into_owned();
    report.notes.iter().fold(first, |text, note| format!("{text}\n  note: {}", escape(note)))
}

fn purpose_name(purpose: Purpose) -> &'static str {
    match purpose {
        Purpose::Branch => "a branch",
        Purpose::Address => "an address",
        Purpose::Call => "the procedure to call",
        Purpose::Divisor => "a divisor",
        Purpose::Status => "the exit status",
        Purpose::Service => "a host call",
    }
}

struct Report<'a> {
    machine: &'a Machine<'a>,
    program: &'a Program<'a>,
    names: &'a Disassembler<'a>,
    regions: &'a Regions,
    notes: Vec<String>,
}

impl Report<'_> {
    fn procedure(&self, site: u64) -> String {
        self.program.procedure_name(site).map_or("a procedure".into(), |name| format!("`{name}`"))
    }

    fn note(&mut self, what: &str, site: u64) {
        self.notes.push(format!("{what} in {}", describe(self.program, site)));
    }

    fn unset(&mut self, note: Note) -> String {
        let what = match note {
            Note::UnsetCell { site, cell, link } => {
                return self.unset_cell(site.into(), cell.into(), link.into());
            }
            Note::UnsetElement { kind, site, index } => {
                format!("element {index} of {}", self.vector(kind, site.into()))
            }
            Note::UnsetGlobal(number) => match self.names.name(Reference::Global(number)) {
                Some(name) => format!("`{name}` (global {number})"),
                None => format!("global {number}"),
            },
            _ => "a word".into(),
        };
        format!("{what}, which has not been set")
    }

    fn unset_cell(&mut self, site: u64, cell: u64, link: u64) -> String {
        let (program, procedure) = (self.program, self.procedure(site));
        let name_at = |site| self.names.cell_name(program.relative(site)?, cell);
        let entry = program.procedure_around(site).map(|id| program.entry_point(id));
        if let Some(parameter) = entry.and_then(name_at) {
            if program.is_code(link) && !program.is_library(link) {
                self.note(&format!("{procedure} was called"), link - 1);
            }
            let name =
                if program.is_library(site) { String::new() } else { format!(" (`{parameter}`)") };
            let number = (cell + 1).saturating_sub(LINK_WORDS);
            return format!("argument {number}{name} of {procedure}, which was not passed");
        }
        let name = name_at(site).map_or(format!("cell {cell} of a frame"), |it| format!("`{it}`"));
        let vector = program.relative(site).and_then(|at| self.names.vector_holding(at, cell));
        match vector {
            Some((made, _)) => _ = self.vector(Kind::Vec, program.absolute(made)),
            None => self.note("it was read", site),
        }
        format!("{name}, which has not been set")
    }

    fn flaw(&mut self, Access { address, .. }: Access, flaw: Flaw) -> String {
        match flaw {
            Flaw::Outside(id) => self.outside(id, address),
            Flaw::Dead(id) => self.dead(id),
            Flaw::Undeclared(id) => {
                let frame = &self.regions[id];
                let (procedure, first) = (self.procedure(frame.site.into()), frame.words.start);
                self.note("the pointer was made", frame.site.into());
                let (number, declared) = (address - first + 1, frame.undeclared.start - first);
                format!("argument {number} of {procedure}, which declares only {declared}")
            }
            Flaw::Nil => format!("address {address}, through a nil pointer or a small number"),
            Flaw::Stray => format!("address {address}, which is in no variable or vector"),
            Flaw::Link => "a link word, which is below the first argument of a frame".into(),
            Flaw::Instruction => format!("over an instruction of {}", self.procedure(address)),
        }
    }

    fn outside(&mut self, id: RegionId, address: u64) -> String {
        let region = &self.regions[id];
        let (kind, site, words) = (region.kind, u64::from(region.site), region.words.clone());
        let name = match kind {
            Kind::Globals => return "beyond the global vector".into(),
            Kind::Statics => {
                let first = self.program.relative(words.start).map(Reference::Address);
                let name = first.and_then(|first| self.names.name(first));
                let start = name.map(|name| format!(", which start with `{name}`"));
                return format!("beyond the statics of a section{}", start.unwrap_or_default());
            }
            Kind::Frame => {
                self.note("the pointer was made", site);
                return format!("beyond the arguments and locals of {}", self.procedure(site));
            }
            Kind::Data => self.data(words.start),
            _ => self.vector(kind, site),
        };
        let index = self.machine.word_size().wrap(address.wrapping_sub(words.start) as i64);
        match words.end - words.start {
            0 => format!("element {index} of {name}, which has no elements"),
            length => format!("element {index} of {name}, which has elements 0 to {}", length - 1),
        }
    }

    fn dead(&mut self, id: RegionId) -> String {
        let (kind, site) = (self.regions[id].kind, u64::from(self.regions[id].site));
        let name = if kind == Kind::Frame {
            self.note("the pointer was made", site);
            let item = self.program.relative(site).and_then(|at| self.names.item_at(at));
            let name = item.and_then(|item| self.names.operand_name(item));
            name.map_or("a local".into(), |name| format!("through `@{name}`"))
        } else {
            self.vector(kind, site)
        };
        let end = self.regions.end_of(id);
        if let Some(End::Freed(freed)) = end {
            self.note("it was freed", freed.into());
        }
        match (kind, end) {
            (Kind::Heap, _) => format!("{name} after it has been freed"),
            (Kind::Applied, _) => format!("{name} after that has returned"),
            (_, Some(End::OutOfScope)) => format!("{name} after its block has ended"),
            (_, Some(End::CoroutineDeleted)) => format!("{name} after its coroutine was deleted"),
            (Kind::Vec, None) => format!("{name} after its block has ended"),
            _ => format!("{name} after {} has returned", self.procedure(site)),
        }
    }

    /// Names a vector by the variable that it was first given to, and notes where that was.
    fn vector(&mut self, kind: Kind, site: u64) -> String {
        let at = self
            .program
            .relative(site)
            .filter(|_| !self.program.is_library(site) || kind == Kind::Vec);
        let (variable, what) = match kind {
            Kind::Vec => {
                let variable = at.and_then(|at| self.names.vector_variable(at));
                (variable.map(|local| local.name.clone()), "VEC")
            }
            Kind::Applied => (None, "vector from `aptovec`"),
            // The call ends at `site`, and a PUSHT follows.
            _ => {
                (at.and_then(|at| spelling::receiver(self.names, Address(at.0 + 2))), "heap vector")
            }
        };
        self.made(variable, what, site)
    }

    fn data(&mut self, address: u64) -> String {
        let start = self.program.relative(address).unwrap_or_default();
        let text =
            self.names.string_at(start).map(|text| format!("the string {}", quote(&text, '"')));
        let user =
            self.names.all_items().find(|it| it.reference == Some(Reference::Address(start)));
        let Some(user) = user else { return text.unwrap_or("a TABLE".into()) };
        let site = self.program.absolute(user.extent.start);
        match text {
            Some(text) => {
                self.note("the string is", site);
                text
            }
            None => self.made(spelling::receiver(self.names, user.extent.end), "TABLE", site),
        }
    }

    fn made(&mut self, variable: Option<String>, what: &str, site: u64) -> String {
        let name = variable.map(|name| format!("`{name}`"));
        self.note(&format!("{} is the {what} made", name.as_deref().unwrap_or("it")), site);
        name.unwrap_or_else(|| format!("a {what}"))
    }
}
