//! What must be the same on every engine besides output: faults, limits and interruption.

use bcpl_tests::{ENGINES, Scratch};
use std::{
    io::{BufRead, BufReader},
    process::{Command, Stdio},
};

/// `middle` is inlined and `outer` is called, and both are hot by the time `action` goes wrong.
/// `action` is on line 3, and `bad` is TRUE the last time round.
fn hot_program(action: &str) -> String {
    format!(
        "GET \"libhdr\"
GLOBAL {{ v: ug; unset }}
LET inner(n, bad) = VALOF {{ {action} }}
LET middle(n, bad) = inner(n, bad) + 1
LET outer(n, bad, depth) = depth = 0 -> middle(n, bad), outer(n, bad, depth - 1) + 1
LET start() BE
{{ v := getvec(9)
  writes(\"before\")
  FOR n = 1 TO 9000 DO outer(n, n = 9000, 1)
}}
"
    )
}

const CALLERS: &str =
    "  at middle (x.b:4)\n  at outer (x.b:5)\n  at outer (x.b:5)\n  at start (x.b:9)\n";

#[track_caller]
fn faults_everywhere(action: &str, words: &[u32], report: impl Fn(u32) -> String) {
    let scratch = Scratch::new();
    scratch.write("x.b", hot_program(action));
    for &w in words {
        for engine in ENGINES {
            let outcome =
                scratch.run(&format!("bcplc --run -w {w} --memory 32768 --engine {engine} x.b"));
            // The linker may have warned of what is to come.
            let fault = outcome.stderr.find("error:").map_or("", |start| &outcome.stderr[start..]);
            assert_eq!(fault, format!("error: {}{CALLERS}", report(w)), "{}", outcome.command_line);
            assert_eq!((outcome.status, outcome.text().as_str()), (Some(70), "before"));
        }
    }
}

const ALL_WORDS: &[u32] = &[16, 24, 32, 64];

fn in_inner(cause: &str) -> String {
    format!("{cause}\n  at inner (x.b:3)\n")
}

#[test]
fn a_zero_divisor() {
    for action in ["RESULTIS n / (bad + 1)", "RESULTIS n MOD (bad + 1)"] {
        faults_everywhere(action, ALL_WORDS, |_| in_inner("division by zero"));
    }
}

#[test]
fn a_wild_word() {
    for action in ["RESULTIS (bad -> -9, v)!2", "(bad -> -8, v)!1 := n; RESULTIS 0"] {
        faults_everywhere(action, ALL_WORDS, |w| {
            in_inner(&format!("address {} is outside memory", (1u128 << w) - 7))
        });
    }
}

#[test]
fn a_byte_just_past_either_end_of_memory() {
    let past_end = "(bad -> 32767, v)%bytesperword := n; RESULTIS 0";
    faults_everywhere(past_end, ALL_WORDS, |_| in_inner("address 32768 is outside memory"));
    faults_everywhere("RESULTIS (bad -> 0, v)%bad", ALL_WORDS, |w| {
        in_inner(&format!("address {} is outside memory", (1u128 << w) - 1))
    });
}

#[test]
fn a_call_of_something_else() {
    let report = |_| in_inner("call of 7, which is not a procedure");
    faults_everywhere("RESULTIS (bad -> 7, capitalch)(n)", ALL_WORDS, report);
    let report = |_| in_inner("call of global 201 (unset), which nothing initialised");
    faults_everywhere("IF bad DO unset(); RESULTIS 0", &[16, 32], report);
}

#[test]
fn a_jump_to_something_else() {
    let report = |_| in_inner("jump to 7, which is not code");
    faults_everywhere("GOTO bad -> 7, on; on: RESULTIS 0", &[32], report);
}

#[test]
fn endless_recursion_is_folded_and_stops_at_the_same_depth() {
    let scratch = Scratch::new();
    scratch.write(
        "x.b",
        "GET \"libhdr\"\nLET ping(n) = pong(n + 1) + 1\nAND pong(n) = ping(n) + 1\nLET start() = ping(0)\n",
    );
    // Each frame is three words on, after start's two, and has six cells.
    for stack in [6005, 3_000_005] {
        let repeats = (stack - 2 - 6) / 3 / 2 - 1;
        let reports = ENGINES.iter().map(|engine| {
            let outcome =
                scratch.run(&format!("bcplc --run --stack {stack} --engine {engine} x.b"));
            outcome.ends_with(70, "error: stack overflow\n");
            outcome
                .ends_with(70, &format!("frames above repeat {repeats} more times"))
                .stderr
                .clone()
        });
        let reports: Vec<String> = reports.collect();
        assert!(reports.iter().all(|report| *report == reports[0]), "{reports:#?}");
        assert!(reports[0].ends_with("  at start (x.b:4)\n") && reports[0].lines().count() < 9);
    }
}

#[test]
fn a_fault_in_a_coroutine_shows_who_called_it() {
    let scratch = Scratch::new();
    scratch.write(
        "x.b",
        "GET \"libhdr\"
LET body(n) BE n := cowait(100 / n) REPEAT
LET start() BE
{ LET co = createco(body, 100)
  FOR n = 9000 TO 0 BY -1 DO callco(co, n)
}",
    );
    for engine in ENGINES {
        let outcome = scratch.run(&format!("bcplc --run --engine {engine} x.b"));
        outcome.ends_with(70, "division by zero\n  at body (x.b:2)\n");
        outcome.ends_with(70, "  in a coroutine called from\n  at start (x.b:5)\n");
    }
}

#[test]
fn misused_coroutines_and_levels_are_named() {
    let cases = [
        ("callco(currco, 0)", "the coroutine is already active"),
        ("callco(0, 0)", "0 is not a coroutine"),
        ("{ LET co = createco(start, 50); deleteco(co); callco(co, 0) }", "is not a coroutine"),
        ("{ LET co = createco(start, 50); deleteco(co); deleteco(co) }", "is not a coroutine"),
        ("callco(createco(forever, 50), 0)", "stack overflow"),
        ("longjump(level() + 100, 0)", "not a live level"),
    ];
    let scratch = Scratch::new();
    for (command, message) in cases {
        let source =
            format!("GET \"libhdr\"\nLET forever() = forever() + 1\nLET start() BE {command}");
        scratch.write("x.b", source);
        for engine in ENGINES {
            scratch.run(&format!("bcplc --run --engine {engine} x.b")).ends_with(70, message);
        }
    }
}

#[test]
fn only_a_function_gives_its_status() {
    let cases = [("= seven()", 7), ("BE seven()", 0), ("= 256", 255), ("= -1", 255)];
    let scratch = Scratch::new();
    for (body, status) in cases {
        scratch.write(
            "x.b",
            format!("GLOBAL {{ start: 1; seven: 200 }}\nLET seven() = 7\nLET start() {body}"),
        );
        for engine in ENGINES {
            assert_eq!(
                scratch.run(&format!("bcplc --run --engine {engine} x.b")).status,
                Some(status)
            );
        }
    }
}

#[test]
fn a_cap_on_address_space_only_slows_a_program() {
    let scratch = Scratch::new();
    scratch.write("x.b", hot_program("RESULTIS (bad -> -9, v)!2"));
    for kilobytes in [1_000_000, 150_000] {
        for engine in ENGINES {
            let script = format!("ulimit -v {kilobytes}; bcplc --run --engine {engine} x.b");
            let report =
                format!("address 4294967289 is outside memory\n  at inner (x.b:3)\n{CALLERS}");
            scratch.shell(&script).ends_with(70, &report);
        }
    }
}

#[test]
fn ctrl_c_in_an_endless_loop_keeps_what_was_written() {
    let scratch = Scratch::new();
    scratch.write(
        "x.b",
        "GET \"libhdr\"
LET start() BE
{ LET console, n = output(), 0
  selectoutput(findoutput(\"kept.txt\"))
  writes(\"unflushed\")
  selectoutput(console)
  writes(\"ready*n\")
  deplete(console)
  n +:= 1 REPEAT
}",
    );
    for engine in ENGINES {
        let mut command = scratch.command("bcplc");
        command.args(["--run", "--engine", engine, "x.b"]).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let signal = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        assert_eq!((line.as_str(), child.wait().unwrap().code()), ("ready\n", Some(130)));
        assert_eq!(scratch.read("kept.txt"), b"unflushed");
    }
}

/// The interpreter relies on the compiler to turn its handlers' last calls into jumps. One that it
/// missed would use some of the native stack each time round a loop.
#[test]
fn a_long_loop_uses_no_native_stack() {
    let scratch = Scratch::new();
    scratch.write(
        "x.b",
        "GET \"libhdr\"
GLOBAL { g: ug }
LET count(n) = n = 0 -> 0, count(n - 1) + 1
LET start() BE
{ LET v, console, total = getvec(9), output(), 0
  selectoutput(findinoutput(\"RAM:\"))
  FOR i = 1 TO 500000 DO
  { wrch('x')
    freevec(getvec(i & 7))
    g := muldiv(i, 3, 2) MOD 7 + i / (i & 3 | 1) << (i & 1)
    v%(i & 7), v!9 := g, -g
    IF v%1 < v!9 | (g & 1) ~= 0 DO g := ABS g
    $<FLOATS g := FIX (FLOAT g #MOD 2.5 #* sys(Sys_flt, fl_sqrt, 4.0)) $>FLOATS
    SWITCHON g INTO { CASE 1: CASE 2: CASE 1000: g := 0 }
    total +:= count(1)
  }
  selectoutput(console)
  writen(total)
}",
    );
    for options in ["-w 24", "-D FLOATS -w 32", "-D FLOATS -w 64"] {
        scratch.run(&format!("bcplc {options} x.b -o x.bimg")).succeeds();
        scratch.shell("ulimit -s 512; bcode-run --engine interp x.bimg").prints("500000");
    }
}

/// The store past the vector changes `total` until `f` is compiled, so the count shows when that was.
#[test]
fn even_a_faulty_program_repeats_on_any_number_of_processors() {
    let scratch = Scratch::new();
    scratch.write(
        "x.b",
        "GET \"libhdr\"
LET f() = VALOF { LET v = VEC 3; LET total = 1; FOR i = 0 TO 4 DO v!i := 0; RESULTIS total }
LET start() BE { LET n = 0; FOR k = 1 TO 1000000 DO n := n + f(); writen(n) }
",
    );
    let first = scratch.run("bcplc --run x.b").succeeds();
    for prefix in ["", "", "nice", "taskset -c 0"] {
        let script =
            format!("{prefix} true 2>/dev/null || exec bcplc --run x.b; {prefix} bcplc --run x.b");
        scratch.shell(&script).prints(&first);
    }
}

/// `+:=` on an element leaves its address in T, and only `step` says what a routine then gives.
#[test]
fn every_engine_has_the_t_register_of_step() {
    let scratch = Scratch::new();
    scratch.write(
        "x.b",
        "GET \"libhdr\"
LET bump(v, i) BE IF i & 1 DO v!(i & 7) +:= 1
LET same(x) = x
LET mixed(x) = VALOF { same(x + 5); IF x & 2 RESULTIS 1 }
LET start() = VALOF
{ LET v, total = getvec(7), 0
  FOR i = 1 TO 30000 DO total := total NEQV bump(v, i) * i + mixed(i)
  writen(total)
  same(9)
}
",
    );
    for flags in ["", "-O0", "-w 16", "-w 64"] {
        let flags = format!("{flags} --allow no-result,routine-value");
        let oracle = scratch.run(&format!("bcplc --run --engine step {flags} x.b")).succeeds();
        assert_ne!(oracle, "0");
        for engine in ENGINES {
            scratch.run(&format!("bcplc --run --engine {engine} {flags} x.b")).prints(&oracle);
        }
    }
}
