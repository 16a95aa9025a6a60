//! Each step of the optimiser: a case where it applies, and those where it must not.

use crate::{Level, code, disassembly, object, procedure};

#[track_caller]
fn becomes(body: &str, expected: &str) {
    assert_eq!(code(Level::Optimised, body), expected);
}

#[test]
fn only_the_last_of_several_sets_stays() {
    becomes("QUERY|STACK 7|LG 9|RTAP 5|STACK 4", "SETS 6|LIG 9|CALL 5|RTRN");
    becomes("STACK 9|RTRN", "RTRN");
}

#[test]
fn a_sets_stays_out_of_a_loop() {
    becomes("LAB L2|LP 2|JT L2", "SETS 3|LIP 2|JT C-2|RTRN");
}

#[test]
fn a_label_whose_address_is_taken_keeps_its_sets() {
    becomes("LF L2|SG 9|LAB L2|RTRN", "SETS 3|L C+1|SG 9|SETS 3|RTRN");
}

#[test]
fn constants_fold_at_the_word_size_but_a_zero_divisor_is_left_to_fault() {
    becomes("LN 200|LN 200|MULT|LN 1|NEG|PLUS|FNRN", "SETS 3|L -25537|FNRN");
    becomes("LN 1|LN 0|DIV|FNRN", "SETS 3|L 1|L 0|DIV|FNRN");
    becomes("LN 5|LP 2|PLUS|LN 7|MINUS|FNRN", "SETS 3|LIP 2|L -2|PLUS|FNRN");
    becomes("LN 0|LP 2|MINUS|FNRN", "SETS 3|L 0|LIP 2|MINUS|FNRN");
    becomes("LN 3|LP 2|LS|NOT|FNRN", "SETS 3|LIP 2|L 3|LE|FNRN");
    becomes("FALSE|JT L2|LN 1|FNRN|LAB L2|LN 2|FNRN", "SETS 3|L 1|FNRN");
}

#[test]
fn a_constant_that_is_read_by_its_cell_stays_there() {
    becomes("LN 5|LP 4|PLUS|FNRN", "SETS 3|L 5|LIP 4|PLUS|FNRN");
}

#[test]
fn comparisons_with_zero_fold_into_jumps() {
    becomes("LAB L2|LP 2|LN 0|EQ|JT L2", "SETS 3|LIP 2|JF C-2|RTRN");
    becomes("LAB L2|LN 0|LP 2|NE|JT L2", "SETS 3|LIP 2|JT C-2|RTRN");
    // NOT is bitwise: both 1 and ~1 are true.
    becomes("LAB L2|LP 2|NOT|JT L2", "SETS 3|LIP 2|NOT|JT C-3|RTRN");
}

#[test]
fn addressing_modes_replace_rv_and_stind() {
    becomes("LP 3|LP 2|LN 0|PLUS|STIND|LN 1|LG 9|STIND", "SETS 3|LIP 3|SIP 2|L 1|SIG 9|RTRN");
    becomes("LLG 9|RV|LLP 2|LN 1|PLUS|STIND|LG 8|GOTO", "SETS 3|LIG 9|SP 3|JUMPIG 8");
}

#[test]
fn an_element_of_a_vector_is_a_frame_cell_while_its_variable_cannot_change() {
    let vector = "LLV 5 3 |STACK 8|STORE";
    let read = "LP 4|LN 1|PLUS|RV|FNRN";
    becomes(&format!("{vector}|LN 9|LP 4|STIND|{read}"), "SETS 3|LP 5|SETS 7|L 9|SP 5|LIP 6|FNRN");
    for change in ["LP 2|SP 4", "LLP 3|SG 9", "STACK 5|NEG|STACK 8"] {
        let code = code(
            Level::Optimised,
            &format!("{vector}|LAB L2|LP 4|RV|JT L3|{change}|JUMP L2|LAB L3|{read}"),
        );
        assert!(code.contains("LIP 4|RV") && code.contains("LIP 4|L 1|PLUS|RV"), "{code}");
    }
}

#[test]
fn the_top_cell_is_updated_and_returned_where_it_is() {
    becomes("LP 3|LN 10|MULT|LP 2|PLUS|SP 3|LP 3|FNRN", "SETS 3|L 10|MULT|LIP 2|PLUS|FNRN");
    becomes("LP 3|LP 3|MULT|SP 3", "SETS 3|LIP 3|MULT|RTRN");
    becomes("LP 3|NEG|LP 3|PLUS|SP 3", "SETS 3|LIP 3|NEG|LIP 3|PLUS|SP 3|RTRN");
    becomes("LP 3|NEG|LP 2|RV|PLUS|SP 3", "SETS 3|LIP 3|NEG|LIP 2|RV|PLUS|SP 3|RTRN");
}

#[test]
fn mod_is_used_where_it_is_shorter_and_never_on_a_named_cell() {
    let element = "LP 2|LP 3|PLUS";
    becomes(
        &format!("{element}|RV|LN 2|MINUS|{element}|STIND"),
        "SETS 3|LIP 2|LIP 3|PLUS|L 2|MOD|MINUS|MODST|RTRN",
    );
    becomes("LLP 2|LN 2|MOD MINUS", "SETS 3|LIP 2|L 2|MINUS|SP 2|RTRN");
    let with_call =
        code(Level::Optimised, &format!("{element}|RV|STACK 7|LG 9|FNAP 5|PLUS|{element}|STIND"));
    assert!(!with_call.contains("MOD"), "{with_call}");
}

#[test]
fn resultis_at_the_top_of_a_function_returns() {
    becomes(
        "LP 2|JF L2|LN 7|LN 1|RES L3|STACK 4|LAB L2|LN 2|RES L3|LAB L3|RSTACK 4|RES L4|LAB L4|RSTACK 4|FNRN",
        "SETS 3|LIP 2|JF C+3|L 7|L 1|FNRN|L 2|FNRN",
    );
}

#[test]
fn jumps_are_threaded_and_a_ring_of_them_stays_a_loop() {
    becomes("LAB L2|LP 2|JF L3|JUMP L4|LAB L3|FINISH|LAB L4|JUMP L2", "SETS 3|LIP 2|JT C-2|FINISH");
    becomes("LAB L2|JUMP L3|LAB L4|JUMP L2|LAB L3|JUMP L4", "JUMP C-1");
}

#[test]
fn a_loop_with_constant_bounds_skips_its_first_test() {
    let counting_from =
        |first| format!("LN {first}|JUMP L3|LAB L2|LP 4|LN 1|PLUS|SP 4|LAB L3|LP 4|LN 9|LE|JT L2");
    becomes(&counting_from(9), "SETS 3|L 9|L 1|PLUS|LIP 4|L 9|LE|JT C-6|RTRN");
    becomes(&counting_from(10), "SETS 3|L 10|JUMP C+2|L 1|PLUS|LIP 4|L 9|LE|JT C-6|RTRN");
}

#[test]
fn a_tail_is_shared_but_a_call_keeps_its_own_line() {
    let body = |second_line| {
        let tail = "STACK 6|LG 9|RTAP 4|LN 1|SG 8|RTRN";
        format!(
            r#"FILE 0 1 "a"|LINE 0 1|LP 2|JF L2|LN 0|SG 7|{tail}|LAB L2|LINE 0 {second_line}|{tail}"#
        )
    };
    becomes(&body(1), "SETS 5|LIP 2|JF C+2|L 0|SG 7|LIG 9|CALL 4|L 1|SG 8|RTRN");
    assert_eq!(code(Level::Optimised, &body(2)).matches("CALL").count(), 2);
    assert_eq!(code(Level::Optimised, &body(2)).matches("SG 8").count(), 1);
}

#[test]
fn a_procedure_is_called_directly_unless_its_cell_can_change() {
    let section = |extra| {
        format!("DATALAB L2|ITEML L1|{}", procedure(&format!("STACK 6|LL L2|RTAP 4{extra}")))
    };
    let code = |text: &str| disassembly(&object(16, Level::Optimised, text));
    assert_eq!(code(&section("")), "SETS 5|L C-2|CALL 4|RTRN");
    for text in
        [section("|LN 0|SL L2"), section("|LLL L2|SG 9"), section("") + r#"|ENTLABS 1 1 "f" L2"#]
    {
        assert!(code(&text).contains("SETS 5|LI C"), "{text}");
    }
}

#[test]
fn what_nothing_reaches_is_dropped() {
    let unused = r#"ENTRY L2 1 "g"|SAVE 2|LSTR 1 "a"|LF L2|FNRN|ENDPROC|DATALAB L3|ITEML L2"#;
    let object =
        object(16, Level::Optimised, &format!("{unused}|{}", procedure("RTRN|LLL L3|FNRN")));
    assert_eq!(disassembly(&object), "RTRN");
    assert_eq!((object.procedures.len(), object.data.len()), (1, 0));
}

#[test]
fn data_stands_within_reach_of_its_users() {
    let filler = "LG 8|SG 9|".repeat(200);
    let body =
        format!(r#"LSTR 1 "a"|SG 9|{filler}LP 2|JT L2|FINISH|LAB L2|LSTR 1 "b"|SG 9|{filler}RTRN"#);
    let object = object(16, Level::Optimised, &procedure(&body));
    assert!(object.code.iter().all(|word| word.relocation == bcode::Relocation::Absolute));
    let inside: Vec<_> =
        object.data.iter().map(|data| object.procedures[0].extent.contains(data.start)).collect();
    assert_eq!(inside, [false, true]);
}

#[test]
fn long_chains_need_no_recursion() {
    let sum = format!("LP 2|{}FNRN", "LN 3|LP 3|MULT|PLUS|".repeat(100_000));
    assert_eq!(object(32, Level::Optimised, &procedure(&sum)).code.len(), 400_003);
    let jumps: String =
        (2..100_000).map(|label| format!("LAB L{label}|JUMP L{}|", label + 1)).collect();
    becomes(&format!("{jumps}LAB L100000|RTRN"), "RTRN");
}

#[test]
fn a_loops_variable_goes_above_its_limit_unless_that_could_be_seen() {
    let counting = |body, after| {
        let step = "LP 4|LN 1|PLUS|SP 4|LAB L3|LP 4|LP 5|LE|JT L2";
        format!(r#"LN 1|LOCAL 4 1 "i"|LG 8|JUMP L3|LAB L2|{body}|{step}|{after}|LAB L4|RTRN"#)
    };
    let plain = counting("LP 4|SG 9", "STACK 4");
    becomes(&plain, "SETS 3|LIG 8|L 1|JUMP C+4|LIP 5|SG 9|L 1|PLUS|LIP 5|LIP 4|LE|JT C-8|RTRN");
    assert_eq!(object(16, Level::Optimised, &procedure(&plain)).debug.locals[0].cell, 5);
    for (body, after) in [
        ("LLP 4|SG 9", "STACK 4"),
        ("LP 4|SG 9", "STACK 5"),
        ("LP 2|JT L5", "STACK 4|RTRN|STACK 5|LAB L5|FNRN"),
    ] {
        let code = code(Level::Optimised, &counting(body, after));
        assert!(code.starts_with("SETS 3|L 1|LIG 8|"), "{code}");
    }
}

#[test]
fn one_sets_serves_two_calls_or_both_arms_of_a_test() {
    let (first, second) = ("STACK 6|LG 8|RTAP 4", "STACK 6|LP 2|LP 3|LG 9|RTAP 4");
    let calls = format!("{first}|{second}");
    becomes(&calls, "SETS 7|LIG 8|CALL 6|LIP 2|LIP 3|LIG 9|CALL 4|RTRN");
    becomes(
        &format!("LP 2|JF L2|{first}|FINISH|LAB L2|{second}"),
        "SETS 5|LIP 2|JF C+3|LIG 8|CALL 4|FINISH|LIP 2|LIP 3|LIG 9|CALL 4|RTRN",
    );
    let wide = disassembly(&object(32, Level::Optimised, &procedure(&calls)));
    assert_eq!(wide.matches("CALL 4").count(), 2);
}

#[test]
fn a_statement_that_names_a_cell_of_its_own_is_not_lifted() {
    let code = code(Level::Optimised, "STACK 6|LG 7|LP 6|LG 8|RTAP 4|STACK 6|LG 9|RTAP 4");
    assert!(code.starts_with("SETS 5|LIG 7|LIP 6|LIG 8|CALL 4|"), "{code}");
}

#[test]
fn in_a_loop_a_tail_is_not_shared_from_the_middle_of_an_expression() {
    let choice = "LP 3|JF L3|LG 7|NEG|SG 9|JUMP L4|LAB L3|LG 8|NEG|SG 9|LAB L4";
    assert_eq!(code(Level::Optimised, &format!("{choice}|FINISH")).matches("NEG").count(), 1);
    assert_eq!(
        code(Level::Optimised, &format!("LAB L2|{choice}|LP 2|JT L2")).matches("NEG").count(),
        2
    );
}
