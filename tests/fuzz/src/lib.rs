//! What the fuzz targets share.
//!
//! A stage may refuse its input, but what it accepts it must pass on in a form that the next stage
//! takes. So each target carries on down the toolchain for as long as it can.

use bcode::Object;
use ocode::Program;

const HEADER_BYTES: usize = 16;
const LENGTH_AT: usize = 8;
const CHECKSUM_BYTES: usize = 4;

/// Translates `program` with the options that `choice` picks, and checks any object that results.
pub fn translate(program: &Program, choice: usize) {
    let mut options = ocode2bcode::Options::default();
    options.optimise = choice % 4 != 1;
    options.compact = choice % 4 != 2;
    options.spans = choice % 4 == 3;
    if let Ok(translation) = ocode2bcode::translate(program, &options) {
        let file = translation.object.write().expect("the translator's object is valid");
        Object::read(&file).expect("what was written can be read");
    }
}

/// Checks that `program` can be written as text, which reads back as a program with that text.
pub fn check_text(program: &Program) {
    let text = ocode::write(program);
    let reading = ocode::read(text.as_bytes(), &ocode::ReadOptions::default());
    let again = reading.unwrap_or_else(|error| panic!("{error}, in\n{text}")).program;
    assert_eq!(ocode::write(&again), text);
}

/// An object file with its length and checksum put right, so that a mutation reaches the records.
pub fn resealed(file: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    let length = file.len();
    if length >= HEADER_BYTES + CHECKSUM_BYTES {
        file[LENGTH_AT..HEADER_BYTES].copy_from_slice(&(length as u64).to_be_bytes());
        let (body, checksum) = file.split_at_mut(length - CHECKSUM_BYTES);
        checksum.copy_from_slice(&crc32fast::hash(body).to_be_bytes());
    }
    file
}
