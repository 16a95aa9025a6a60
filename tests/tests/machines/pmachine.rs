//! Wirth's p-machine, against his interpreter.

use crate::{BAD_INPUT, Sample, TRAP, pm0::on_three_pairs, squeezed};

pub static PMACHINE: Sample = Sample::new("pmachine");

#[test]
fn it_prints_each_value_that_it_stores() {
    PMACHINE
        .run("", PMACHINE.example("powers.pcode"), "")
        .prints(" start pl/0\n1\n3\n9\n27\n81\n end pl/0\n");
}

#[test]
fn its_comparisons_are_not_numbered_as_in_pm0() {
    for (operation, expected) in
        [(10, "1 0 0\n"), (11, "0 1 1\n"), (12, "0 0 1\n"), (13, "1 1 0\n")]
    {
        let program = format!("int 0 3\n{}opr 0 0", on_three_pairs(operation, "opr 0 14"));
        PMACHINE.run("--quiet", program, "").prints(expected);
    }
}

#[test]
fn a_frame_holds_the_static_link_the_dynamic_link_and_the_return_address() {
    // int 0 3; cal 0 3; opr 0 0; int 0 3; cal 1 6; opr 0 0; int 0 3; opr 0 0, by ordinal.
    let program = "5 0 3\n4 0 3\n1 0 0\n5 0 3\n4 1 6\n1 0 0\n5 0 3\n1 0 0";
    let trace = squeezed(&PMACHINE.run("--trace", program, "").succeeds());
    assert!(trace.contains(&"6 int 0 3 7 7 9 0 0 0 | 1 1 2 | 1 4 5".to_owned()), "{trace:#?}");
}

#[test]
fn it_lacks_pm0s_additions_and_checks_its_addresses() {
    let cases = [("sio 0 2", "1: there is no instruction"), ("opr 0 7", "1: OPR has no operation")];
    PMACHINE.fails("", BAD_INPUT, &cases);
    PMACHINE.fails("", TRAP, &[("int 0 3\nlod 2 3", "2: bad address 0")]);
}
