//! Telling instructions from tables and data.

use crate::{absolute, extent, external, relocatable, symbol, w};
use bcode::{Address, Disassembler, Object, Patch, Reference};

fn listing(object: &Object) -> Vec<String> {
    object.validate().unwrap();
    let disassembler = Disassembler::new(object);
    let line = |item: bcode::Item| {
        let target = match item.reference.map(|to| (to, disassembler.name(to))) {
            Some((_, Some(name))) => format!(" ; {name}"),
            Some((Reference::Address(address), None)) => format!(" ; {}", address.0),
            _ => String::new(),
        };
        format!("{}: {}{target}", item.extent.start.0, item.content)
    };
    disassembler.all_items().map(line).collect()
}

#[test]
#[rustfmt::skip]
fn tables_data_patches_and_names() {
    let mut object = Object {
        word_size: w(16),
        code: vec![
            absolute(0x701c), absolute(1), relocatable(0), absolute(0xffff), relocatable(5),
            absolute(0x701d), absolute(0xffff), absolute(0), relocatable(0), relocatable(5),
            relocatable(11),
            absolute(0x8800), external(0),
            absolute(0x8800), absolute(0),
            absolute(0x0a5e),
            absolute(0x37ef),
            absolute(0x700a),
        ],
        externals: vec![symbol("far", 12)],
        patches: vec![Patch { address: Address(14), value: Address(17) }],
        data: vec![extent(17, 18)],
        ..Object::default()
    };
    object.debug.procedures = vec![symbol("f", 0)];
    object.debug.statics = vec![symbol("cell", 17)];
    object.debug.globals = vec![(94, "writef".into())];
    assert_eq!(listing(&object), [
        "0: SWITCHB", "1: .count 1", "2: .default 0 ; f", "3: .case -1", "4: .label 5 ; 5",
        "5: SWITCHX", "6: .min -1", "7: .max 0", "8: .default 0 ; f", "9: .label 5 ; 5",
        "10: .label 11 ; 11",
        "11: LI 0 ; far",
        "13: LI 17 ; cell",
        "15: LIG 94 ; writef",
        "16: JUMP C-17 ; f",
        "17: .word 28682",
    ]);
}

#[test]
fn a_table_or_an_instruction_that_runs_off_the_end_is_not_believed() {
    let code = vec![absolute(0x701c), absolute(0x00ff), absolute(0x8000)];
    let object = Object { word_size: w(16), code, ..Object::default() };
    assert_eq!(listing(&object), ["0: SWITCHB", "1: L 255", "2: .word -32768"]);
}
