//! Telling what an input is: by its extension if that is a known one, or else by its content.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Source,
    Ocode,
    Object,
}

pub fn kind(path: &Path, bytes: &[u8]) -> Kind {
    kind_by_extension(path).unwrap_or_else(|| kind_by_content(bytes))
}

pub fn is_existing_source(path: &Path) -> bool {
    kind_by_extension(path) == Some(Kind::Source) && path.is_file()
}

pub fn has_known_extension(path: &Path) -> bool {
    kind_by_extension(path).is_some()
}

fn kind_by_extension(path: &Path) -> Option<Kind> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "b" | "bcl" | "bcp" | "bcpl" | "bpl" | "h" => Some(Kind::Source),
        "ocode" => Some(Kind::Ocode),
        "bo" | "bimg" => Some(Kind::Object),
        _ => None,
    }
}

fn kind_by_content(bytes: &[u8]) -> Kind {
    if bcode::is_object_file(bytes) {
        return Kind::Object;
    }
    // Faulty OCODE still gets OCODE's errors. BCPL starts with a digit only if its lines are numbered.
    let text = bytes.trim_ascii_start();
    if text.starts_with(b"OCODE ")
        || text.first().is_some_and(u8::is_ascii_digit) && !has_declaration(text)
    {
        return Kind::Ocode;
    }
    let reading = ocode::read(bytes, &ocode::ReadOptions::default());
    let has_operations =
        |program: &ocode::Program| program.sections.iter().any(|s| !s.ops.is_empty());
    if reading.is_ok_and(|reading| has_operations(&reading.program)) {
        Kind::Ocode
    } else {
        Kind::Source
    }
}

fn has_declaration(text: &[u8]) -> bool {
    let opens_one = |word: &[u8]| {
        ["GET", "GLOBAL", "LET"].iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()))
    };
    text.split(|byte| !byte.is_ascii_alphabetic()).any(opens_one)
}
