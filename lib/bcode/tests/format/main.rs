//! The encodings of instructions and files, and what a reader refuses.

mod damage;
mod disassembly;
mod instructions;
mod records;
mod round_trip;

use bcode::{Address, CodeWord, Extent, Object, Patch, Relocation, Symbol};
use bcpl_word::WordSize;

fn w(bits: u32) -> WordSize {
    WordSize::new(bits).unwrap()
}

fn absolute(value: u64) -> CodeWord {
    CodeWord { value, relocation: Relocation::Absolute }
}

fn relocatable(value: u64) -> CodeWord {
    CodeWord { value, relocation: Relocation::Relocatable }
}

fn external(value: u64) -> CodeWord {
    CodeWord { value, relocation: Relocation::External }
}

fn symbol(name: &str, address: u32) -> Symbol {
    Symbol { name: name.into(), address: Address(address) }
}

fn extent(start: u32, end: u32) -> Extent {
    Extent { start: Address(start), end: Address(end) }
}

/// An object with one of each of the report's records.
fn small_object(bits: u32) -> Object {
    Object {
        word_size: w(bits),
        code: vec![absolute(0x0c07), relocatable(3), external(0), absolute(0)],
        entries: vec![symbol("hello", 1)],
        externals: vec![symbol("ab", 2)],
        patches: vec![Patch { address: Address(3), value: Address(1) }],
        ..Object::default()
    }
}

/// The file with these words, made as `docs/object-format.md` says and not by the writer.
fn file_of(bits: u32, words: &[u64]) -> Vec<u8> {
    let size = bits.div_ceil(8) as usize;
    let mut file = b"\x89BCODE\x01".to_vec();
    file.push(bits as u8);
    file.extend((20 + size * words.len()).to_be_bytes());
    for word in words {
        file.extend(&word.to_be_bytes()[8 - size..]);
    }
    file.extend(crc32fast::hash(&file).to_be_bytes());
    file
}
