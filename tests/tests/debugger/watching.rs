//! `--trace`, `--stats`, `--max-steps` and `--profile`.

use crate::{programs, squeeze};
use bcpl_tests::Scratch;

/// By the report's appendix, `start` is SETS, SETS, L, L, CALL, PUSHT and FNRN, and `twice` is
/// SETS, LIP, LIP, PLUS and FNRN: twelve instructions.
fn twice() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("t.b", "GLOBAL { start: 1 }\nLET twice(x) = x + x\nLET start() = twice(21)\n");
    scratch.shell("bcplc -c -O0 t.b && bcode-link --no-lib t.bo -o t.bimg").succeeds();
    scratch
}

#[test]
fn the_trace_shows_each_instruction_and_the_stack_before_it() {
    let outcome = twice().run("bcode-run --trace t.bimg");
    let trace = squeeze(&outcome.stderr);
    let mnemonics = Vec::from_iter(trace.lines().map(|line| line.split(' ').nth(4).unwrap()));
    assert_eq!(mnemonics.join(" "), "SETS SETS L L CALL SETS LIP LIP PLUS FNRN PUSHT FNRN");
    assert!(trace.contains(" T=0 PLUS [21 21 21] twice (t.b:2)\n"), "{trace}");
    assert!(trace.contains(" T=42 PUSHT [] start (t.b:3)\n"), "{trace}");
    assert_eq!((outcome.status, outcome.text().as_str()), (Some(42), ""));
}

#[test]
fn the_trace_can_leave_out_the_library_and_ends_with_its_reader() {
    let scratch = programs();
    let outcome = scratch.run("bcplc --run --trace=program squares.b");
    assert!(outcome.stderr.lines().all(|line| line.contains("(squares.b:")), "{outcome}");
    assert_eq!(outcome.text(), "55 24\n");
    scratch.write("loop.b", "GLOBAL { start: 1 }\nLET start() BE LOOP REPEAT\n");
    scratch.shell("bcplc --run --trace loop.b 2>&1 | head -n 3 | grep -c C=").prints("3\n");
}

#[test]
fn the_step_limit_is_exact() {
    let scratch = twice();
    assert_eq!(scratch.run("bcode-run --max-steps 12 t.bimg").status, Some(42));
    scratch.run("bcode-run --max-steps 11 t.bimg").ends_with(70, "step limit of 11");
    let backtrace = "  at twice (t.b:2)\n  at start (t.b:3)\n";
    scratch.run("bcode-run --engine interp --max-steps 7 t.bimg").ends_with(70, backtrace);
}

#[test]
fn statistics_count_instructions_calls_and_depth() {
    let report = squeeze(&twice().run("bcode-run --stats t.bimg").stderr);
    // The deepest stack has two frames' link words, x and two copies of it.
    for line in [
        "instructions executed 12",
        "procedure calls 2",
        "deepest stack in words 7",
        "deepest stack in frames 2",
        "SETS 3 25.0%",
        "PLUS 1 8.3%",
    ] {
        assert!(report.lines().any(|it| it == line), "no {line:?} in\n{report}");
    }
}

#[test]
fn the_profile_has_self_and_total_and_folded_stacks() {
    let scratch = twice();
    let table = "self total calls procedure
                 7 58.3% 12 100.0% 1 start (t.b:3)
                 5 41.7% 5 41.7% 1 twice (t.b:2)";
    assert_eq!(squeeze(&scratch.run("bcode-run --profile t.bimg").stderr), squeeze(table));
    assert_eq!(scratch.run("bcode-run --profile=out t.bimg").status, Some(42));
    assert_eq!(scratch.read("out"), b"start 7\nstart;twice 5\n");
    for input in ["t.bimg", "t.b"] {
        scratch.run(&format!("bcode-run --profile={input} t.bimg")).ends_with(1, "would overwrite");
    }
}

#[test]
fn the_profile_follows_recursion_longjump_and_coroutines() {
    let outcome = programs().run("bcplc --run --stats --profile=- leaps.b");
    let folded = outcome.text();
    let stacks = Vec::from_iter(folded.lines().map(|line| line.split_once(' ').unwrap()));
    for wanted in ["start;dive;longjump", "start;aptovec;sum", "serve;count;cowait"] {
        assert!(stacks.iter().any(|(stack, _)| stack.ends_with(wanted)), "{wanted}:\n{folded}");
    }
    let within = |name: &str| -> u64 {
        let inside = stacks.iter().filter(|(stack, _)| stack.contains(name));
        inside.map(|(_, count)| count.parse::<u64>().unwrap()).sum()
    };
    let report = squeeze(&outcome.stderr);
    assert!(report.starts_with(&format!("instructions executed {}\n", within(""))), "{report}");
    // createco and each callco go to the coroutine and come back.
    assert!(report.contains("coroutine changes 6\n"), "{report}");
    let dive = report.lines().find(|line| line.contains(" dive ")).unwrap();
    let columns = Vec::from_iter(dive.split(' '));
    assert_eq!((columns[2], columns[4]), (within("dive").to_string().as_str(), "4"));
}
