//! Places in the code, as the user names them: a procedure, `LINE`, `FILE:LINE` or `*ADDRESS`.

use super::{Debugger, Fallible, parser::number, symbols};
use crate::{engine::Machine, machine::program::Program};
use bcode::{Line, Opcode};
use bcpl_cli::escape;
use std::path::Path;

/// An instruction before which to pause.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) address: u64,
    /// Only when the procedure has just been called, and not when a loop comes back here.
    on_entry: bool,
}

impl Site {
    pub(super) fn exactly(address: u64) -> Site {
        Site { address, on_entry: false }
    }

    /// The start of the body of the procedure at `entry`.
    pub(super) fn procedure(machine: &Machine, entry: u64) -> Site {
        let address = past_prologue(machine, entry);
        Site { address, on_entry: address != entry }
    }

    pub(super) fn is_hit(self, machine: &Machine, has_just_entered: bool) -> bool {
        self.address == machine.registers.c && (has_just_entered || !self.on_entry)
    }
}

/// `address`, or the next if it holds the SETS with which a procedure opens its frame.
pub(super) fn past_prologue(machine: &Machine, address: u64) -> u64 {
    let program = &machine.program;
    let is_entry =
        program.procedure_around(address).is_some_and(|id| program.entry_point(id) == address);
    past_sets(machine, address).filter(|_| is_entry).unwrap_or(address)
}

/// Whether `address` holds a SETS that ends its line. One that follows a label counts as part of
/// the line before, so to pause there would show a line that was jumped over.
pub(super) fn is_between_lines(machine: &Machine, address: u64) -> bool {
    let line = |address| machine.program.source_line(address);
    past_sets(machine, address).is_some_and(|next| line(next) != line(address))
}

fn past_sets(machine: &Machine, address: u64) -> Option<u64> {
    let sets = machine.fetch(address).filter(|it| it.opcode == Opcode::Sets)?;
    Some(address + sets.size.words())
}

pub(super) enum Location<'image> {
    Address(u64),
    /// The entry points of the procedures with one name. There is at least one.
    Procedures(Vec<u64>),
    Line(&'image str, u32),
}

impl Location<'_> {
    /// There is at least one.
    pub(super) fn sites(&self, machine: &Machine) -> Fallible<Vec<Site>> {
        Ok(match *self {
            Location::Address(address) => vec![Site::exactly(address)],
            Location::Procedures(ref entries) => {
                entries.iter().map(|&entry| Site::procedure(machine, entry)).collect()
            }
            Location::Line(file, line) => (line_starts(&machine.program, file, line)?.into_iter())
                .map(|start| Site::exactly(past_prologue(machine, start)))
                .collect(),
        })
    }
}

impl Debugger {
    pub(super) fn locate<'image>(
        &self,
        machine: &Machine<'image>,
        text: &str,
    ) -> Fallible<Location<'image>> {
        let program = &machine.program;
        if text.is_empty() {
            return Ok(Location::Address(self.focus(machine)));
        }
        if let Some(expression) = text.strip_prefix('*') {
            return code_address(machine, self.evaluate(machine, expression)?);
        }
        let (file, place) = match text.rsplit_once(':') {
            Some((file, place)) => (Some(find_file(program, file.trim())?), place.trim()),
            None => (None, text),
        };
        if place.starts_with(|c: char| c.is_ascii_digit()) {
            let file = file.map_or_else(|| self.current_file(machine), Ok)?;
            return Ok(Location::Line(file, number(place)?));
        }
        let mut entries = symbols::procedures_named(program, place);
        if file.is_some() {
            entries.retain(|&entry| program.source_line(entry).map(|(file, _)| file) == file);
        }
        if entries.is_empty() {
            return Err(format!("there is no procedure `{text}`"));
        }
        Ok(Location::Procedures(entries))
    }
}

fn code_address(machine: &Machine, value: i64) -> Fallible<Location<'static>> {
    let address = machine.word_size().unsigned(value);
    if machine.program.is_code(address) {
        return Ok(Location::Address(address));
    }
    let advice = format!("for an address that bcode-dump shows, write *$base+{address}");
    Err(format!("there is no code at {address}; {advice}"))
}

/// The source file whose name is, or ends with, `name`.
fn find_file<'image>(program: &Program<'image>, name: &str) -> Fallible<&'image str> {
    let files = || program.image.debug.files.iter().map(String::as_str);
    let name = name.strip_prefix("./").unwrap_or(name);
    let found = files().find(|&file| file == name);
    let found = found.or_else(|| files().find(|file| Path::new(file).ends_with(name)));
    found.ok_or_else(|| format!("the program has no source file `{name}`"))
}

/// Where the code of a line begins in each procedure. A line without code stands for the next.
fn line_starts(program: &Program, file: &str, line: u32) -> Fallible<Vec<u64>> {
    let debug = &program.image.debug;
    let has_code = |record: &&Line| program.is_code(program.absolute(record.address));
    let records = debug.lines.iter().filter(|record| debug.files[record.file as usize] == file);
    let records = records.filter(has_code);
    let nearest = records.clone().map(|record| record.line).filter(|&at| at >= line.max(1)).min();
    let nearest = nearest.ok_or_else(|| format!("{file} has no code at or after line {line}"))?;
    let on_line = records.filter(|record| record.line == nearest);
    let mut starts = Vec::from_iter(on_line.map(|record| program.absolute(record.address)));
    starts.dedup_by_key(|&mut address| program.procedure_around(address));
    Ok(starts)
}

/// `file:line`, or else the address.
pub(super) fn describe_place(program: &Program, address: u64) -> String {
    match program.source_line(address) {
        Some((file, line)) => format!("{}:{line}", escape(file)),
        None => format!("address {}", describe_address(program, address)),
    }
}

/// `3030 <fact+5>`, or as much of that as is known.
pub(super) fn describe_address(program: &Program, address: u64) -> String {
    let procedure = program.procedure_around(address).filter(|_| program.is_code(address));
    let (name, from) = match procedure.zip(program.procedure_name(address)) {
        Some((id, name)) => (escape(name), program.entry_point(id)),
        None if program.code.contains(&address) => ("$base".into(), program.code.start),
        None => return address.to_string(),
    };
    match address - from {
        0 => format!("{address} <{name}>"),
        offset => format!("{address} <{name}+{offset}>"),
    }
}
