//! Showing the program: its source text and its instructions.
//!
//! An image holds only the names of its sources, as the compiler was given them. Each is read when
//! it is first wanted, from the current folder, the image's folder or one that the user has named.

use super::{
    Debugger, Fallible,
    limits::ITEMS_SHOWN,
    location::{Location, describe_address},
    parser::number,
    symbols,
};
use crate::{engine::Machine, machine::program::Program};
use bcode::{Content, Disassembler, Item, Reference};
use bcpl_cli::{Files, escape};
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

const LINES_LISTED: u32 = 10;
const TAB_WIDTH: usize = 8;

pub(super) struct Sources {
    folders: Vec<PathBuf>,
    /// Each file's lines, ready to print; `None` if it was not found.
    texts: HashMap<String, Option<Vec<String>>>,
    /// The file and line at which a bare `list` starts.
    cursor: Option<(String, u32)>,
}

impl Sources {
    pub(super) fn beside(image: &Path) -> Sources {
        let folders = [Path::new(".")].into_iter().chain(image.parent()).map(PathBuf::from);
        Sources { folders: folders.collect(), texts: HashMap::new(), cursor: None }
    }

    /// The numbered line for `address`, around which the next `list` will be.
    pub(super) fn visit(&mut self, program: &Program, address: u64) -> Option<String> {
        let (file, line) = program.source_line(address)?;
        self.cursor = Some((file.into(), first_around(line)));
        self.line(file, line)
    }

    fn line(&mut self, file: &str, line: u32) -> Option<String> {
        let text = self.text(file)?.get(line.checked_sub(1)? as usize)?;
        Some(format!("{line:<5} {text}").trim_end().into())
    }

    fn text(&mut self, file: &str) -> Option<&[String]> {
        let folders = &self.folders;
        self.texts.entry(file.into()).or_insert_with(|| read(folders, file.as_ref())).as_deref()
    }
}

fn read(folders: &[PathBuf], file: &Path) -> Option<Vec<String>> {
    // The compiler writes `<library>/...` and `<stdin>` for what is in no file.
    if file.to_string_lossy().starts_with('<') {
        return None;
    }
    let names = [file, file.file_name()?.as_ref()];
    let mut paths = names.iter().flat_map(|name| folders.iter().map(move |it| it.join(name)));
    // A device or a pipe might never end.
    let bytes = Files::new().try_read(&paths.find(|path| path.is_file())?).ok()?;
    Some(String::from_utf8_lossy(&bytes).lines().map(printable).collect())
}

fn printable(line: &str) -> String {
    let mut expanded = String::new();
    let mut column = 0;
    for character in line.chars() {
        let (shown, width) =
            if character == '\t' { (' ', TAB_WIDTH - column % TAB_WIDTH) } else { (character, 1) };
        expanded.extend(std::iter::repeat_n(shown, width));
        column += width;
    }
    escape(&expanded).into()
}

fn first_around(line: u32) -> u32 {
    line.saturating_sub(LINES_LISTED / 2).max(1)
}

fn line_at<'image>(program: &Program<'image>, address: u64) -> Fallible<(&'image str, u32)> {
    program.source_line(address).ok_or_else(|| "this code has no line numbers".into())
}

impl Debugger {
    /// The file that a bare line number refers to: the last shown, unless it is the library's.
    pub(super) fn current_file<'image>(&self, machine: &Machine<'image>) -> Fallible<&'image str> {
        let program = &machine.program;
        let shown = self.sources.cursor.as_ref().map(|(file, _)| file);
        let shown = program.image.debug.files.iter().find(|&file| Some(file) == shown);
        match shown.filter(|file| !file.starts_with("<library>")) {
            Some(file) => Ok(file),
            None => Ok(line_at(program, symbols::start_address(program))?.0),
        }
    }

    pub(super) fn list(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        let (place, last) = match text.split_once(',') {
            Some((place, last)) => (place.trim(), Some(number::<u32>(last)?)),
            None => (text, None),
        };
        let (file, first) = match self.sources.cursor.clone().filter(|_| place.is_empty()) {
            Some(cursor) => cursor,
            None => {
                let (file, line) = match self.locate(machine, place)? {
                    Location::Line(file, line) => (file, line),
                    Location::Address(address) => line_at(&machine.program, address)?,
                    Location::Procedures(entries) => line_at(&machine.program, entries[0])?,
                };
                (file.into(), if last.is_some() { line.max(1) } else { first_around(line) })
            }
        };
        let missing = || format!("cannot find {file}; `directory` says where to look");
        let length = self.sources.text(&file).ok_or_else(missing)?.len() as u32;
        if first > length {
            return Err(format!("{file} has only {length} lines"));
        }
        let last = last.unwrap_or(first + LINES_LISTED - 1).min(length);
        let lines = (first..=last).take(ITEMS_SHOWN as usize);
        lines.filter_map(|line| self.sources.line(&file, line)).for_each(|line| say!("{line}"));
        self.sources.cursor = Some((file, last + 1));
        Ok(())
    }

    pub(super) fn add_directory(&mut self, _: &mut Machine, text: &str) -> Fallible {
        if !Path::new(text).is_dir() {
            return Err(format!("`{text}` is not a folder"));
        }
        self.sources.folders.insert(0, text.into());
        self.sources.texts.clear();
        Ok(())
    }

    pub(super) fn disassemble(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        let program = &machine.program;
        // gdb's `disassemble` takes an address without a star.
        let place = if text.starts_with('$') { format!("*{text}") } else { text.into() };
        let address = self.locate(machine, &place)?.sites(machine)?[0].address;
        let procedure = program.procedure_around(address);
        let procedure = procedure.ok_or("no procedure is recorded there; try x/20i")?;
        let disassembler = Disassembler::new(program.image);
        let mut shown = None;
        for item in disassembler.items(program.procedure(procedure).extent) {
            let line = program.source_line(program.absolute(item.extent.start));
            if line != shown
                && let Some(text) = line.and_then(|(file, line)| self.sources.line(file, line))
            {
                say!("{text}");
            }
            shown = line;
            show_item(machine, &disassembler, item);
        }
        Ok(())
    }
}

/// Shows the instruction at `address` if there is one, and gives the address after it.
pub(super) fn show_instruction(machine: &Machine, address: u64) -> Option<u64> {
    let disassembler = Disassembler::new(machine.program.image);
    let item = disassembler.item_at(machine.program.relative(address)?)?;
    show_item(machine, &disassembler, item);
    Some(machine.program.absolute(item.extent.end))
}

fn show_item(machine: &Machine, disassembler: &Disassembler, item: Item) {
    let program = &machine.program;
    let address = program.absolute(item.extent.start);
    let marker = if address == machine.registers.c { "=>" } else { "" };
    // The machine's copy has its operand relocated.
    let instruction =
        machine.fetch(address).filter(|_| matches!(item.content, Content::Instruction(_)));
    let content = instruction.map_or(item.content, Content::Instruction);
    let comment = match (disassembler.operand_name(item), item.reference) {
        (Some(name), _) => format!("; {}", escape(&name)),
        (None, Some(Reference::Address(to))) => format!("; {}", program.absolute(to)),
        (None, _) => String::new(),
    };
    let line =
        format!("{marker:<2} {:<22} {content:<12} {comment}", describe_address(program, address));
    say!("{}", line.trim_end());
}
