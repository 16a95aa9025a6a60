//! Any bytes as an object file: read, written again, disassembled and linked.

#![no_main]

use bcode::{Disassembler, Object};
use bcode_link::{Input, Options, RuntimeLibrary};
use std::hint::black_box;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    black_box(Object::read(bytes).map_err(|error| error.to_string()).is_ok());
    if let Ok(object) = Object::read(&bcpl_fuzz::resealed(bytes)) {
        let file = object.write().expect("what was read is valid");
        assert_eq!(Object::read(&file).expect("what was written can be read"), object);
        disassemble(&object);
        let mut options = Options::default();
        // At most word sizes the library is compiled on demand, which would take all the time.
        options.without_library = !bytes.len().is_multiple_of(16);
        link(&[&object], options);
        options.partial = true;
        link(&[&object, &object], options);
    }
});

fn disassemble(object: &Object) {
    let disassembler = Disassembler::new(object);
    let mut reached = 0;
    for item in disassembler.all_items() {
        assert_eq!(item.extent.start.0, reached, "the items leave no gap");
        reached = item.extent.end.0;
        black_box(item.content.to_string());
        black_box(item.reference.map(|reference| disassembler.name(reference)));
    }
    assert_eq!(reached as usize, object.code.len());
}

fn link(objects: &[&Object], options: Options) {
    let input = |&object: &&Object| Input { name: "input".into(), object: object.clone() };
    match bcode_link::link(objects.iter().map(input).collect(), &RuntimeLibrary, &options) {
        Ok(linked) => {
            linked.object.validate().expect("the linker's object is valid");
            black_box(linked.map().to_string());
            linked.warnings.iter().for_each(|warning| drop(black_box(warning.to_string())));
        }
        Err(errors) => errors.iter().for_each(|error| drop(black_box(error.to_string()))),
    }
}
