//! The translator, from OCODE text to the words of an object. `|` stands for a new line.

mod appendix;
mod command;
mod optimised;
mod records;
mod refusals;

use bcode::{Address, Disassembler, Extent, Object};
use ocode2bcode::Options;

#[derive(Clone, Copy)]
enum Level {
    /// `-O0 --no-compact`
    Plain,
    /// `-O0`
    Compact,
    Optimised,
}

/// The object, or the error with its line. The header is line 1.
fn try_object(bits: u32, level: Level, section: &str) -> Result<Object, String> {
    let text = format!("OCODE 1 WORD {bits} LIBRARY any|{section}|END").replace('|', "\n");
    let reading = ocode::read(text.as_bytes(), &ocode::ReadOptions::default()).unwrap();
    let mut options = Options::default();
    options.optimise = matches!(level, Level::Optimised);
    options.compact = !matches!(level, Level::Plain);
    let translation = ocode2bcode::translate(&reading.program, &options).map_err(|error| {
        error.position().map_or(error.to_string(), |at| format!("{}: {error}", reading.line(at)))
    })?;
    translation.object.validate().unwrap();
    Ok(translation.object)
}

fn object(bits: u32, level: Level, section: &str) -> Object {
    try_object(bits, level, section).unwrap()
}

/// A section with one procedure, which has parameters in cells 2 and 3. `body` starts on line 4.
fn procedure(body: &str) -> String {
    format!(r#"ENTRY L1 1 "f"|SAVE 4|{body}|ENDPROC|GLOBAL 1 1 L1"#)
}

fn disassembly(object: &Object) -> String {
    let all = Extent { start: Address(0), end: Address(object.code.len() as u32) };
    let items: Vec<_> =
        Disassembler::new(object).items(all).map(|item| item.content.to_string()).collect();
    items.join("|")
}

/// The code for [`procedure`] at 16 bits.
fn code(level: Level, body: &str) -> String {
    disassembly(&object(16, level, &procedure(body)))
}
