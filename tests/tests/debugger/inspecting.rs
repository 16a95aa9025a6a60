//! Looking at and changing a paused program.

use crate::{check, debug, programs};
use bcpl_tests::Scratch;

const PAUSE_IN_LOOP: &str = "
    (bdb) b 21 if i = 3
    Breakpoint 1: start at squares.b:21 if i = 3
    (bdb) r
    Breakpoint 1
    start() at squares.b:21
    21 total := total + a";

#[test]
fn names_and_expressions_mean_what_they_do_in_the_source() {
    let transcript = r#"
        (bdb) p a
        $1 = 9
        (bdb) p v!3 + !(v+2) * 10 - @v!2 + v
        $2 = 47
        (bdb) p @i - @s
        $3 = 1
        (bdb) p/c s%1
        $4 = 104 'h'
        (bdb) p/s s
        $5 = "hi*n"
        (bdb) p/x total + #xF0
        $6 = #xF5
        (bdb) p/t $1 REM 5 << 1
        $7 = #b1000
        (bdb) p $ = 8 & s%3 = '*n'
        $8 = -1
        (bdb) p n
        error: there is no variable or procedure `n` here
        (bdb) p 1/(i-3)
        error: division by zero
        (bdb) p (1
        error: expected `)`
        (bdb) p @3
        error: only a variable, !p or v!i has an address
        (bdb) info statics
        calls = 0"#;
    debug("squares.b", &(PAUSE_IN_LOOP.to_owned() + transcript));
}

#[test]
fn assignments_reach_the_program() {
    let transcript = "
        (bdb) set var a = 1000
        (bdb) set b := i + 2
        (bdb) set var s%1 = 'H'
        (bdb) p/s s
        $1 = \"Hi*n\"
        (bdb) c
        The program exited with status 3.";
    let transcript = PAUSE_IN_LOOP.to_owned() + transcript;
    let outcome = check(&programs(), "bcplc --run --debug squares.b", &transcript);
    assert_eq!(outcome.text(), "1046 120\n");
}

#[test]
fn locals_are_right_at_every_line_of_optimised_code() {
    let values = |flags: &str| {
        let breaks = String::from_iter([6, 11, 20, 21, 23, 24].map(|line| format!("b {line}\n")));
        let script = breaks + &"c\ninfo locals\n".repeat(25);
        let command = format!("bcplc --run --debug {flags} squares.b");
        let transcript = programs().run_with_input(&command, script).stderr;
        // The addresses in `v` and `s` depend on the size of the code.
        let is_value = |line: &&str| {
            ["a =", "b =", "i =", "n =", "x =", "y ="].iter().any(|it| line.starts_with(it))
        };
        Vec::from_iter(transcript.lines().filter(is_value)).join(",").replace(' ', "")
    };
    let mut expected = String::new();
    for i in 0..=5 {
        let in_loop = format!("a=3,b=4,i={i},a={},", i * i);
        expected += &format!("x={i},y={},{in_loop}{in_loop}", i * i);
    }
    expected += "a=3,b=4,n=4,n=3,n=2,n=1,n=0,a=3,b=24";
    for flags in ["-O0", "", "-w 16"] {
        assert_eq!(values(flags), expected, "{flags}");
    }
}

#[test]
fn memory_floats_registers_and_code_can_be_seen() {
    let script =
        "b 23\nr\nx/4 v\n\nset b = -1.5\np/x b\np/f b\ninfo globals\np @a - $p\ndisas square\nsi\n";
    let outcome = programs().run_with_input("bcplc --run --debug -O0 squares.b", script);
    let text = crate::squeeze(&outcome.stderr);
    for part in [
        ": 0 1 4 9\n",
        ": 16 25 ",
        "$1 = #xBFC00000\n",
        "$2 = -1.5\n",
        "total = 55 (global 200)\n",
        "$3 = 2\n",
        "<square+1> LIP 2 ; x\n",
        "<square+3> MULT\n",
        "\n=> ",
    ] {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

#[test]
fn list_goes_on_from_where_it_stopped() {
    let transcript = "
        (bdb) list 2,3
        2 GLOBAL { total: ug }
        3 STATIC { calls = 0 }
        (bdb) l 24,25
        24 writef(\"%n %n*n\", total, b)
        25 RESULTIS a
        (bdb)
        26 }
        (bdb)
        error: squares.b has only 26 lines
        (bdb) bt
        error: the program is not running; try `start`
        (bdb) st
        error: `st` could be any of: start, step, stepi
        (bdb) help up
        up [N] select the caller
        ";
    let _ = check(&programs(), "bcplc --run --debug squares.b", transcript);
}

#[test]
fn names_and_source_text_are_escaped() {
    let scratch = Scratch::new();
    let source = "GET \"libhdr\"\nLET start() BE writes(\"*e\") // \x1b[2J\n";
    for (file, shown) in [("\x1bc.b", r"start() at \u{1b}c.b:2"), ("x.b", r"// \u{1b}[2J")] {
        let command = format!("bcplc --run --debug {file}");
        let script = "start\nbt\nlist\nb 2\ninfo b\ndisas\n";
        let outcome = scratch.write(file, source).run_with_input(&command, script);
        assert!(!outcome.ends_with(0, shown).stderr.contains('\x1b'), "{outcome}");
    }
}

#[test]
fn oversized_commands_are_refused() {
    let script = format!("p {}1\nx/999999 0\n{}\n", "(".repeat(2000), "p".repeat(5000));
    let outcome = programs().run_with_input("bcplc --run --debug squares.b", script);
    for message in ["at most 256 tokens", "at most 100000 items", "at most 4096 bytes"] {
        outcome.ends_with(0, message);
    }
}
