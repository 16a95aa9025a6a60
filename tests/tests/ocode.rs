//! OCODE from other front ends, and the density script.

use bcpl_tests::Scratch;

// One program in each form. It stores the square of 7 in a vector, and prints it with `writef`.
const REPORT: &str = r#"ENTRY 6 L1 "SQUARE"|SAVE 3|LP 2|LP 2|MULT|FNRN|ENDPROC 6 "SQUARE"
DATALAB L2|ITEML L1
ENTRY 5 L3 83 84 65 82 84|SAVE 2|LLP 3|STACK 5|STORE|STARTBLOCK
COM|LN 0|LP 2|STIND|LP 2|STACK 8|LC '7'|LC '0'|MINUS|LL L2|FNAP 6|MOD PLUS
COM|STACK 7|LSTR 3 37 78 10|LP 2|RV|LG 76|RTAP 5
ENDBLOCK 1 1 "V"|RTRN|ENDPROC 5 "START"|GLOBAL 1 1 L3|END"#;

const NUMERIC: &str = "91 2 85 L9 94 1 L1 70 95 3 40 2 40 2 11 96 103 0
94 1 L3 83 95 2 45 3 91 5 92 91 7 42 7 44 L2 10 5 40 2 83
91 7 43 3 37 78 10 40 2 8 41 76 51 5 97 103 0 90 L9 100 L2 101 L1 76 1 1 L3";

const PROCODE: &str = "ENTRY L1 1  'f'|SAVE 4|LP 3|LP 3|MUL|FNRN|ENDPROC
ENTRY L3 1  's'|SAVE 3|LLP 4|STACK 6|STORE|LN 0|LP 3|STIND
STACK 9|LN 7|LF L1|FNAP 6|LP 3|SELST ADD 8 4
STACK 9|LSTR 3  '%' 'n'  10 |LP 3|SELLD 8 4|LG 94|RTAP 6|RTRN|ENDPROC
STACK 3|STORE|GLOBAL 1|       1   L3|";

#[test]
fn each_form_runs_with_no_option_to_say_which_it_is() {
    for text in [REPORT, NUMERIC, PROCODE] {
        let scratch = Scratch::new();
        scratch.write("x.ocode", text.replace('|', "\n"));
        for options in ["-O0", "-w 16", "-w 64"] {
            scratch.run(&format!("bcplc --run x.ocode {options}")).prints("49\n");
        }
    }
}

#[test]
fn the_density_script_adds_up_its_files() {
    let scratch = Scratch::new();
    scratch.write("a.b", "GLOBAL { start: 1 }\nLET start(x) = x + 0");
    let script = bcpl_tests::repository().join("ocode2bcode/density.sh");
    let table = scratch.shell(&format!("'{}' a.b a.b", script.display())).succeeds();
    // SETS, LIP, L, PLUS and FNRN, of which only the first and the last are needed.
    assert!(
        table.contains("| a.b | 5 | 5 | 2 | 60.0% |")
            && table.contains("| total | 10 | 10 | 4 | 60.0% |"),
        "{table}"
    );
    assert!(table.contains("| constant folding | 4 | 40.0% |"), "{table}");
}
