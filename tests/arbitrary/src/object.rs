//! Any bytes as an object file: read, written again, dumped and linked.

use crate::{check_json, check_printable};
use bcode::{Disassembler, Object, Record};
use bcode_link::{Input, Options, RuntimeLibrary, dump};

const HEADER_BYTES: usize = 16;
const LENGTH_AT: usize = 8;
const CHECKSUM_BYTES: usize = 4;

/// Says whether the bytes were an object, but for their length and checksum.
pub fn check(bytes: &[u8]) -> bool {
    if let Err(error) = Object::read(bytes) {
        check_printable(&error.to_string());
    }
    let mut records = Vec::new();
    let read = Object::read_showing_records(&resealed(bytes), |record| records.push(record));
    let Ok(object) = read.inspect_err(|error| check_printable(&error.to_string())) else {
        return false;
    };
    let file = object.write().expect("what was read is valid");
    assert_eq!(Object::read(&file).expect("what was written can be read"), object);
    check_dump(&object, &records, bytes.len().is_multiple_of(3));

    let mut options = Options::default();
    // At most word sizes the library is compiled on demand, which would take all the time.
    options.without_library = !bytes.len().is_multiple_of(16);
    link(&[&object], options);
    options.partial = true;
    link(&[&object, &object], options);
    true
}

/// An object file with its length and checksum put right, so that a mutation reaches the records.
pub(crate) fn resealed(file: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    let length = file.len();
    if length >= HEADER_BYTES + CHECKSUM_BYTES {
        file[LENGTH_AT..HEADER_BYTES].copy_from_slice(&(length as u64).to_be_bytes());
        let (body, checksum) = file.split_at_mut(length - CHECKSUM_BYTES);
        checksum.copy_from_slice(&crc32fast::hash(body).to_be_bytes());
    }
    file
}

fn check_dump(object: &Object, records: &[Record], as_json: bool) {
    let mut reached = 0;
    for item in Disassembler::new(object).all_items() {
        assert_eq!(item.extent.start.0, reached, "the items leave no gap");
        reached = item.extent.end.0;
    }
    assert_eq!(reached as usize, object.code.len());

    let mut text = Vec::new();
    let write = if as_json { dump::json::write } else { dump::text::write };
    write(&mut text, object, records).expect("a vector takes any bytes");
    let text = String::from_utf8(text).expect("a dump is UTF-8");
    check_printable(&text);
    if as_json {
        check_json(&text);
    }
}

fn link(objects: &[&Object], options: Options) {
    let input = |&object: &&Object| Input { name: "input".into(), object: object.clone() };
    match bcode_link::link(objects.iter().map(input).collect(), &RuntimeLibrary, &options) {
        Ok(linked) => {
            linked.object.validate().expect("the linker's object is valid");
            check_printable(&linked.map().to_string());
            linked.warnings.iter().for_each(|warning| check_printable(&warning.to_string()));
        }
        Err(errors) => errors.iter().for_each(|error| check_printable(&error.to_string())),
    }
}
