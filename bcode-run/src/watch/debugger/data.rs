//! Showing and changing values. A word has no type, so the user chooses a [`Format`] to see it in.

use super::{
    Debugger, Fallible,
    expression::{Register, Value},
    limits::ITEMS_SHOWN,
    listing::show_instruction,
    location::describe_address,
    parser::{Parser, number_or},
    symbols::{Scope, constants, is_float_global, is_float_static, is_in_library},
};
use crate::{engine::Machine, machine::fault::Cause};
use bcode::quote;
use bcpl_cli::escape;
use std::collections::BTreeSet;

const WORDS_IN_A_ROW: u64 = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Format {
    #[default]
    Decimal,
    Unsigned,
    Hexadecimal,
    Octal,
    Binary,
    Character,
    String,
    Float,
    Address,
    Instruction,
}

/// Where a bare `x` goes on, and how.
#[derive(Default)]
pub(super) struct Examining {
    address: Option<u64>,
    format: Format,
    count: u64,
}

/// The parts of `/COUNT FORMAT EXPR`.
pub(super) struct Query<'a> {
    count: u64,
    format: Option<Format>,
    pub(super) expression: &'a str,
}

impl Query<'_> {
    pub(super) fn parse(text: &str) -> Fallible<Query<'_>> {
        let Some(text) = text.strip_prefix('/') else {
            return Ok(Query { count: 1, format: None, expression: text });
        };
        let (options, expression) = text.split_once(' ').unwrap_or((text, ""));
        let letters = options.trim_start_matches(|c: char| c.is_ascii_digit());
        let count = number_or(&options[..options.len() - letters.len()], 1)?;
        // Words are the only size that memory has, but gdb's letter for them does no harm.
        let format = match letters.trim_matches('w') {
            "" => None,
            "d" => Some(Format::Decimal),
            "u" => Some(Format::Unsigned),
            "x" => Some(Format::Hexadecimal),
            "o" => Some(Format::Octal),
            "t" => Some(Format::Binary),
            "c" => Some(Format::Character),
            "s" => Some(Format::String),
            "f" => Some(Format::Float),
            "a" => Some(Format::Address),
            "i" => Some(Format::Instruction),
            _ => return Err(format!("`{letters}` is not one of the formats d u x o t c s f a i")),
        };
        Ok(Query { count, format, expression: expression.trim() })
    }
}

impl Format {
    fn show(self, machine: &Machine, value: i64) -> Result<String, Cause> {
        let w = machine.word_size();
        let bits = w.unsigned(value);
        Ok(match self {
            Format::Decimal => value.to_string(),
            Format::Unsigned => bits.to_string(),
            Format::Hexadecimal => format!("#x{bits:X}"),
            Format::Octal => format!("#o{bits:o}"),
            Format::Binary => format!("#b{bits:b}"),
            Format::Character => format!("{value} {}", quote(&[value as u8], '\'')),
            Format::String => quote(&machine.memory.read_string(value)?, '"'),
            Format::Float if !w.has_floats() => return Err(Cause::NoFloats),
            Format::Float if w.bits() == 32 => format!("{:?}", w.to_float(value) as f32),
            Format::Float => format!("{:?}", w.to_float(value)),
            Format::Address | Format::Instruction => describe_address(&machine.program, bits),
        })
    }
}

impl Debugger {
    /// A parser that takes names as the selected frame does.
    pub(super) fn parser<'a>(
        &'a self,
        machine: &'a Machine,
        text: &'a str,
    ) -> Fallible<Parser<'a>> {
        let has_frame = self.frame(machine).is_some();
        let scope = Scope { program: &machine.program, address: self.focus(machine), has_frame };
        Parser::new(text, scope, &self.history)
    }

    pub(super) fn evaluate(&self, machine: &Machine, text: &str) -> Fallible<i64> {
        let expression = self.parser(machine, text)?.whole_expression()?;
        Ok(expression.value(machine, self.frame_pointer(machine))?)
    }

    pub(super) fn print(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        let (value, shown) = self.show_value(machine, text)?;
        self.history.push(value);
        say!("${} = {shown}", self.history.len());
        Ok(())
    }

    /// The value of `/FORMAT EXPR`, and how it is shown.
    pub(super) fn show_value(&self, machine: &Machine, text: &str) -> Fallible<(Value, String)> {
        let Query { count: 1, format, expression: text } = Query::parse(text)? else {
            return Err("print shows one value; x takes a count".into());
        };
        let parser = self.parser(machine, if text.is_empty() { "$" } else { text })?;
        let expression = parser.whole_expression()?;
        let word = expression.value(machine, self.frame_pointer(machine))?;
        let value = Value { word, is_float: expression.is_float() };
        let format = format.unwrap_or_else(|| natural_format(machine, text, value));
        Ok((value, format.show(machine, word)?))
    }

    pub(super) fn examine(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        let Query { count, format, expression } = Query::parse(text)?;
        let count = if text.is_empty() { self.examining.count } else { count };
        if count > ITEMS_SHOWN {
            return Err(format!("x shows at most {ITEMS_SHOWN} items"));
        }
        let format = format.unwrap_or(self.examining.format);
        let mut address = match self.examining.address.filter(|_| expression.is_empty()) {
            Some(address) => address,
            None => machine.word_size().unsigned(self.evaluate(machine, expression)?),
        };
        let is_one_to_a_row = matches!(format, Format::String | Format::Instruction);
        let row_length = if is_one_to_a_row { 1 } else { WORDS_IN_A_ROW };
        for done in (0..count).step_by(row_length as usize) {
            address = show_row(machine, address, format, row_length.min(count - done))?;
        }
        self.examining = Examining { address: Some(address), format, count };
        Ok(())
    }

    pub(super) fn assign(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        let text = text.strip_prefix("var ").or(text.strip_prefix("variable ")).unwrap_or(text);
        let (target, expression) = self.parser(machine, text)?.assignment()?;
        let p = self.frame_pointer(machine);
        let value = expression.value(machine, p)?;
        self.assigned.push(target.assign(machine, p, value)?);
        self.breakpoints.refresh(machine);
        Ok(())
    }

    pub(super) fn show_registers(&self, machine: &Machine) -> Fallible {
        for (name, register) in Register::NAMED {
            let value = register.value(machine, self.frame_pointer(machine));
            let format = if name == "c" { Format::Address } else { Format::Decimal };
            say!("${name:<5} {}", format.show(machine, value)?);
        }
        Ok(())
    }

    /// Every named global but those that hold the library's procedures.
    pub(super) fn show_globals(&self, machine: &Machine) -> Fallible {
        let program = &machine.program;
        let mut globals = Vec::from_iter(&program.image.debug.globals);
        globals.sort_by_key(|(number, _)| number);
        for (number, name) in globals {
            let value = machine.memory.read((program.globals.start + u64::from(*number)) as i64)?;
            let mut inits = program.image.global_inits.iter().filter(|it| it.number == *number);
            if inits.any(|init| program.is_library(program.absolute(init.address))) {
                continue;
            }
            let is_unset = value != 0 && value == program.unset_global((*number).into());
            let note = if is_unset { ", not set" } else { "" };
            let is_float = !is_unset && is_float_global(program, *number, name);
            let shown = describe_variable(machine, name, Value { word: value, is_float })?;
            say!("{shown} (global {number}{note})");
        }
        Ok(())
    }

    pub(super) fn show_statics(&self, machine: &Machine) -> Fallible {
        let program = &machine.program;
        for symbol in program.image.debug.statics.iter().filter(|it| !is_in_library(program, it)) {
            let word = machine.memory.read(program.absolute(symbol.address) as i64)?;
            let value = Value { word, is_float: is_float_static(program, symbol.address) };
            say!("{}", describe_variable(machine, &symbol.name, value)?);
        }
        Ok(())
    }

    /// Each name once, as the selected frame understands it.
    pub(super) fn show_manifests(&self, machine: &Machine) -> Fallible {
        let names = BTreeSet::from_iter(constants(&machine.program).map(|it| it.name));
        let scope =
            Scope { program: &machine.program, address: self.focus(machine), has_frame: false };
        for (name, meaning) in names.iter().filter_map(|name| Some((name, scope.resolve(name)?))) {
            let shown = show_number(machine, meaning.value(machine, 0)?, meaning.is_float());
            say!("{} = {shown}", escape(name));
        }
        Ok(())
    }
}

pub(super) fn show_number(machine: &Machine, word: i64, is_float: bool) -> String {
    let float = is_float.then(|| Format::Float.show(machine, word).ok()).flatten();
    float.unwrap_or_else(|| word.to_string())
}

/// A number, unless `name` is that of the procedure that `value` points to.
fn natural_format(machine: &Machine, name: &str, value: Value) -> Format {
    match machine.program.procedure_name(machine.word_size().unsigned(value.word)) {
        _ if value.is_float => Format::Float,
        Some(procedure) if procedure == name => Format::Address,
        _ => Format::Decimal,
    }
}

fn describe_variable(machine: &Machine, name: &str, value: Value) -> Fallible<String> {
    let shown = natural_format(machine, name, value).show(machine, value.word)?;
    Ok(format!("{} = {shown}", escape(name)))
}

/// Shows a string, an instruction or `words` words, and gives the address after them.
fn show_row(machine: &Machine, address: u64, format: Format, words: u64) -> Fallible<u64> {
    let (shown, words) = match format {
        Format::Instruction => {
            let next = show_instruction(machine, address);
            return next.ok_or_else(|| format!("address {address} is outside the program"));
        }
        Format::String => {
            let length = u32::from(machine.memory.read_byte(address as i64, 0)?);
            let words = length / machine.word_size().bytes_per_word() + 1;
            (format.show(machine, address as i64)?, words.into())
        }
        _ => {
            let mut row = Vec::new();
            for offset in 0..words {
                let value = machine.memory.read(address.wrapping_add(offset) as i64)?;
                row.push(format!("{:>11}", format.show(machine, value)?));
            }
            (row.join(" "), words)
        }
    };
    say!("{address}: {shown}");
    Ok(address + words)
}

impl From<Cause> for String {
    fn from(cause: Cause) -> String {
        cause.to_string()
    }
}
