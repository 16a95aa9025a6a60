//! Running, stepping, breakpoints and watchpoints.

use crate::{check, debug, programs};
use bcpl_tests::Scratch;
use std::{
    io::{BufRead, BufReader, Write},
    process::{Command, Stdio},
};

#[test]
fn step_enters_procedures_and_next_passes_them() {
    debug(
        "squares.b",
        r#"
        (bdb) step
        start() at squares.b:14
        14 { LET a, b = 3, 4
        (bdb) n 2
        15 LET v = VEC 5
        16 LET s = "hi*n"
        (bdb)
        17 total := 0
        18 FOR i = 0 TO 5 DO
        (bdb) s 2
        19 { LET a = square(i)
        square(x=0) at squares.b:10
        10 { LET y = x * x
        (bdb) tbreak 23
        Temporary breakpoint 1: start at squares.b:23
        (bdb) c
        Temporary breakpoint 1
        start() at squares.b:23
        23 b := fact(b)
        (bdb) next
        24 writef("%n %n*n", total, b)
        (bdb) step
        25 RESULTIS a
        (bdb) step
        The program exited with status 3.
        (bdb) step
        error: the program has ended; `run` or `start` begins it again
        "#,
    );
}

#[test]
fn finish_leaves_the_selected_frame_of_a_recursion() {
    debug(
        "squares.b",
        "
        (bdb) b fact if n = 1
        Breakpoint 1: fact at squares.b:5 if n = 1
        (bdb) run
        Breakpoint 1
        fact(n=1) at squares.b:5
        5 { calls := calls + 1
        (bdb) bt
        #0 fact(n=1) at squares.b:5
        #1 fact(n=2) at squares.b:7
        #2 fact(n=3) at squares.b:7
        #3 fact(n=4) at squares.b:7
        #4 start() at squares.b:23
        (bdb) up 2
        #2 fact(n=3) at squares.b:7
        7 RESULTIS n * fact(n - 1)
        (bdb) fin
        Value returned is $1 = 6
        fact(n=4) at squares.b:7
        7 RESULTIS n * fact(n - 1)
        (bdb) p calls
        $2 = 5
        ",
    );
}

#[test]
fn breakpoints_are_managed_by_number_and_outlast_a_run() {
    debug(
        "squares.b",
        "
        (bdb) break squares.b:12
        Breakpoint 1: start at squares.b:14
        (bdb) break square
        Breakpoint 2: square at squares.b:10
        (bdb) disable 1
        (bdb) ignore 2 3
        (bdb) continue
        Breakpoint 2
        square(x=3) at squares.b:10
        10 { LET y = x * x
        (bdb) i b
        Breakpoint 1: start at squares.b:14 (hits: 0, disabled)
        Breakpoint 2: square at squares.b:10 (hits: 4)
        (bdb) r
        Breakpoint 2
        square(x=0) at squares.b:10
        10 { LET y = x * x
        (bdb) d 2 9
        error: there is no breakpoint 9
        (bdb) d 2
        (bdb) b 99
        error: squares.b has no code at or after line 99
        (bdb) c
        The program exited with status 3.
        ",
    );
}

#[test]
fn next_and_finish_follow_coroutines_and_longjump() {
    debug(
        "leaps.b",
        "
        (bdb) start
        start() at leaps.b:14
        14 { LET co, got = createco(count, 100), 0
        (bdb) next 2
        15 got := callco(co, 10)
        16 got := callco(co, 0)
        (bdb) step
        count(n=10) at leaps.b:10
        10 n := n + 1
        (bdb) b dive if n = 1
        Breakpoint 1: dive at leaps.b:4 if n = 1
        (bdb) c
        Breakpoint 1
        dive(n=1) at leaps.b:4
        4 { IF n = 0 DO longjump(home, exit)
        (bdb) finish
        start() at leaps.b:21
        21 got := got + aptovec(sum, 4)
        (bdb) next
        22 RESULTIS got + 1
        (bdb) p got
        $1 = 16
        ",
    );
}

#[test]
fn a_watchpoint_follows_a_global_everywhere_and_a_local_while_it_lives() {
    debug(
        "squares.b",
        "
        (bdb) tb 21 if i = 2
        Temporary breakpoint 1: start at squares.b:21 if i = 2
        (bdb) r
        Temporary breakpoint 1
        start() at squares.b:21
        21 total := total + a
        (bdb) watch v!4 = 16
        Watchpoint 2: v!4 = 16
        (bdb) watch calls
        Watchpoint 3: calls
        (bdb) c
        Watchpoint 2: v!4 = 16
        Old value = 0
        New value = -1
        start() at squares.b:21
        21 total := total + a
        (bdb) p total
        $1 = 14
        (bdb) c
        Watchpoint 3: calls
        Old value = 0
        New value = 1
        fact(n=4) at squares.b:6
        6 IF n = 0 RESULTIS 1
        (bdb) delete
        (bdb) watch n
        Watchpoint 4: n
        (bdb) c
        Watchpoint 4 deleted: n is out of scope
        start() at squares.b:23
        23 b := fact(b)
        ",
    );
}

#[test]
fn a_watchpoint_does_not_show_a_calculation_half_done() {
    let scratch = Scratch::new();
    let source = "GET \"libhdr\"\nLET start() = VALOF\n{ LET x = 5\n x := x*2 + 1\n RESULTIS x\n}";
    let transcript = "
        (bdb) tb 4
        Temporary breakpoint 1: start at x.b:4
        (bdb) r
        Temporary breakpoint 1
        start() at x.b:4
        4 x := x*2 + 1
        (bdb) watch x
        Watchpoint 2: x
        (bdb) c
        Watchpoint 2: x
        Old value = 5
        New value = 11
        start() at x.b:5
        5 RESULTIS x
        ";
    let _ = check(scratch.write("x.b", source), "bcplc --run --debug x.b", transcript);
}

#[test]
fn a_procedure_breakpoint_is_hit_by_calls_and_not_by_a_loop() {
    let outcome =
        programs().run_with_input("bcplc --run --debug leaps.b", "b count\nb 9\nr\nc\nc\ni b\n");
    let hits = "count at leaps.b:9 (hits: 1)\nBreakpoint 2: count at leaps.b:9 (hits: 2)\n";
    outcome.ends_with(17, hits);
}

#[test]
fn a_fault_keeps_its_stack() {
    let scratch = Scratch::new();
    let source = "GET \"libhdr\"\nLET share(a, b) = a / b\nLET start() = 1 + share(7, 0)\n";
    let transcript = "
        (bdb) run
        Fault: division by zero
        share(a=7, b=0) at x.b:2
        2 LET share(a, b) = a / b
        (bdb) bt
        #0 share(a=7, b=0) at x.b:2
        #1 start() at x.b:3
        (bdb) c
        The program was ended by its fault.
        ";
    let outcome = check(scratch.write("x.b", source), "bcplc --run --debug x.b", transcript);
    assert_eq!(outcome.status, Some(70));
}

#[test]
fn the_program_has_its_own_input_and_output() {
    let scratch = Scratch::new();
    scratch.write("x.b", "GET \"libhdr\"\nLET start() BE writef(\"%n*n\", rdch())\n");
    scratch.write("a", "a").write("b", "b");
    let output = |flags: &str, script: &str| {
        scratch.run_with_input(&format!("bcplc --run --debug {flags} x.b"), script).text()
    };
    assert_eq!(output("", "run\nrun < b\nrun\n"), "-1\n98\n98\n");
    assert_eq!(output("--input a", "run\nrun\n"), "97\n97\n");
    assert_eq!(output("", "quit\nrun\n"), "");
}

#[test]
fn a_stripped_image_is_debugged_by_address() {
    let scratch = programs();
    scratch.shell("bcplc -c squares.b && bcode-link -s squares.bo -o bare.bimg").succeeds();
    // `fact` comes first in the image, and its argument is P!2.
    let script = "b *$base+1\nr\np $p!2\nstep\ndelete\nfinish\np $t\nc\n";
    let outcome = scratch.run_with_input("bcode-run --debug bare.bimg", script);
    for message in ["$1 = 4\n", "no line numbers", "Value returned is $2 = 24\n", "$3 = 24\n"] {
        outcome.ends_with(3, message);
    }
}

#[test]
fn ctrl_c_returns_to_the_prompt() {
    let scratch = Scratch::new();
    let source = "GET \"libhdr\"\nLET start() BE\n{ writes(\"go*n\"); delay(1)\n LOOP REPEAT }\n";
    scratch.write("x.b", source);
    let mut command = scratch.command("bcplc");
    command.args(["--run", "--debug", "x.b"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"run\nprint 6*7\n").unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

    let transcript = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(
        transcript.contains("Interrupted.") && transcript.ends_with("$1 = 42\n"),
        "{transcript}"
    );
}
