//! Any bytes as OCODE, in any of its forms: read, written again and translated.

use crate::check_printable;
use bcode::Object;
use ocode::{Program, ReadOptions};

/// Says whether the bytes were OCODE.
pub fn check(bytes: &[u8]) -> bool {
    let reading = ocode::read(bytes, &ReadOptions::default());
    match &reading {
        Ok(reading) => check_program(&reading.program, bytes.len()),
        Err(error) => check_printable(&error.to_string()),
    }
    reading.is_ok()
}

/// `choice` picks the translator's options.
pub(crate) fn check_program(program: &Program, choice: usize) {
    let text = ocode::write(program);
    let reading = ocode::read(text.as_bytes(), &ReadOptions::default());
    let again = reading.unwrap_or_else(|error| panic!("{error}, in\n{text}")).program;
    assert_eq!(ocode::write(&again), text);

    let mut options = ocode2bcode::Options::default();
    options.optimise = choice % 4 != 1;
    options.compact = choice % 4 != 2;
    options.spans = choice % 4 == 3;
    match ocode2bcode::translate(program, &options) {
        Ok(translation) => {
            let file = translation.object.write().expect("the translator's object is valid");
            Object::read(&file).expect("what was written can be read");
        }
        Err(error) => check_printable(&error.to_string()),
    }
}
