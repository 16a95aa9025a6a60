//! Making what is appended to an ELF file one of its sections.
//!
//! `strip`, and so `install -s` and most packagers, rebuild a file from its sections and drop the
//! rest. The table of sections and the table of their names may lie anywhere, so longer copies of
//! both are appended, and nothing that the system loads has to move.

use std::ops::Range;

/// The start of a file with 64-bit fields, least significant byte first.
const MAGIC: &[u8] = b"\x7fELF\x02\x01";

/// Where a field lies in the file's header, or in a section's.
type Field = Range<usize>;

const TABLE_OFFSET: Field = 40..48;
const SECTION_COUNT: Field = 60..62;
const NAMES_INDEX: Field = 62..64;

const SECTION_BYTES: usize = 64;
const NAME: Field = 0..4;
const TYPE: Field = 4..8;
const OFFSET: Field = 24..32;
const SIZE: Field = 32..40;
const ALIGNMENT: Field = 48..56;

const PROGBITS: usize = 1;

/// Declares that the next `length` bytes to be appended are a section. A file of another format, or
/// with no table of sections, is left as it is.
pub fn announce_section(file: &mut Vec<u8>, name: &str, length: usize) {
    let Some((mut table, mut names)) = tables(file) else { return };
    let mut section = [0; SECTION_BYTES];
    set(&mut section, NAME, names.len());
    names.extend(name.bytes().chain([0]));

    let section_of_names = &mut table[get(file, NAMES_INDEX) * SECTION_BYTES..];
    set(section_of_names, OFFSET, file.len());
    set(section_of_names, SIZE, names.len());
    file.extend(names);

    let table_offset = file.len().next_multiple_of(size_of::<u64>());
    set(&mut section, TYPE, PROGBITS);
    set(&mut section, OFFSET, table_offset + table.len() + SECTION_BYTES);
    set(&mut section, SIZE, length);
    set(&mut section, ALIGNMENT, 1);
    table.extend(section);
    set(file, TABLE_OFFSET, table_offset);
    set(file, SECTION_COUNT, table.len() / SECTION_BYTES);
    file.resize(table_offset, 0);
    file.extend(table);
}

/// Copies of the table of sections and of their names.
fn tables(file: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
    let header = file.get(..NAMES_INDEX.end).filter(|header| header.starts_with(MAGIC))?;
    let part = |offset: usize, length: usize| Some(file.get(offset..)?.get(..length)?.to_vec());
    let table = part(get(header, TABLE_OFFSET), get(header, SECTION_COUNT) * SECTION_BYTES)?;
    let section_of_names = table.chunks(SECTION_BYTES).nth(get(header, NAMES_INDEX))?;
    let names = part(get(section_of_names, OFFSET), get(section_of_names, SIZE))?;
    Some((table, names))
}

fn get(header: &[u8], field: Field) -> usize {
    header[field].iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

fn set(header: &mut [u8], field: Field, value: usize) {
    header[field.clone()].copy_from_slice(&(value as u64).to_le_bytes()[..field.len()]);
}
