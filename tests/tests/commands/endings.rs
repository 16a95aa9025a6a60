//! Runs that are ended from outside, or that start in unusual surroundings.

use crate::program;
use bcpl_tests::{ENGINES, Scratch};
use libc::{SIGHUP, SIGINT, SIGSEGV, SIGTERM};
use std::{
    fs::File,
    io,
    os::{
        fd::AsRawFd,
        unix::process::{CommandExt, ExitStatusExt},
    },
    process::{Child, Stdio},
    thread,
    time::Duration,
};

const SIGNALS: [i32; 3] = [SIGINT, SIGTERM, SIGHUP];

/// The options of each way to run a program.
fn runners() -> Vec<String> {
    let engines = ENGINES.iter().map(|engine| format!("--engine={engine}"));
    engines.chain(["--max-steps=1000000000000".into(), "--trace=program".into()]).collect()
}

/// Leaves text unflushed on standard output and in the file `kept`, and then does `rest`, in which
/// `ready()` makes the file `ready`.
fn writes_and_then(rest: &str) -> Scratch {
    let body = format!(
        r#"LET console, kept = output(), findoutput("kept")
           writes("shown"); selectoutput(kept); writes("saved"); selectoutput(console)
           {rest}"#
    );
    let scratch = Scratch::new();
    scratch.write("x.b", program(r#"LET ready() BE endstream(findoutput("ready"))"#, &body));
    scratch
}

/// Waits for `condition`, and fails after half a minute.
fn wait_for(child: &mut Child, mut condition: impl FnMut(&mut Child) -> bool) {
    for _ in 0..6000 {
        if condition(child) {
            return;
        }
        thread::sleep(Duration::from_millis(5));
    }
    child.kill().unwrap();
    panic!("the program has hung");
}

fn send(child: &Child, signal: i32) {
    // SAFETY: this only sends a signal, to a child that has not been waited for.
    unsafe { libc::kill(child.id() as i32, signal) };
}

/// Starts `x.b`, with standard input a pipe that stays empty, and waits until it is ready. The
/// debugger is told to run it.
fn start(scratch: &Scratch, runner: &str, output: Stdio, errors: Stdio) -> Child {
    let mut bcplc = scratch.command("bcplc");
    bcplc.args(["--run", runner, "x.b"]).stdin(Stdio::piped()).stdout(output).stderr(errors);
    // The tests themselves may be run by `nohup`.
    // SAFETY: this call is allowed between a fork and an exec.
    unsafe { bcplc.pre_exec(|| Ok(_ = libc::signal(SIGHUP, libc::SIG_DFL))) };
    let mut child = bcplc.spawn().unwrap();
    if runner == "--debug" {
        io::Write::write_all(child.stdin.as_mut().unwrap(), b"run\n").unwrap();
    }
    wait_for(&mut child, |_| scratch.path("ready").exists());
    child
}

fn file(scratch: &Scratch, name: &str) -> Stdio {
    File::create(scratch.path(name)).unwrap().into()
}

/// Leaves no room in a pipe. How much one holds depends on the size of the kernel's pages.
fn fill(pipe: &mut (impl io::Write + AsRawFd)) {
    // SAFETY: this only asks for the size of an open pipe.
    let capacity = unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_GETPIPE_SZ) };
    pipe.write_all(&vec![0; usize::try_from(capacity).unwrap()]).unwrap();
}

/// Checks that the signal ends the run in its own way, with `kept` complete.
#[track_caller]
fn assert_ended_by(signal: i32, mut child: Child, scratch: &Scratch, runner: &str) {
    send(&child, signal);
    wait_for(&mut child, |child| child.try_wait().unwrap().is_some());
    let status = child.wait().unwrap();
    let expected = if signal == SIGINT { (Some(130), None) } else { (None, Some(signal)) };
    assert_eq!((status.code(), status.signal()), expected, "{runner}");
    assert_eq!(scratch.read("kept"), b"saved", "{runner}");
}

/// Each runner with each signal that ends it.
fn endings() -> Vec<(String, i32)> {
    let plain = runners().into_iter().flat_map(|runner| SIGNALS.map(|it| (runner.clone(), it)));
    plain.chain([SIGTERM, SIGHUP].map(|signal| ("--debug".into(), signal))).collect()
}

fn errors(scratch: &Scratch) -> String {
    String::from_utf8(scratch.read("errors")).unwrap()
}

#[test]
fn what_was_written_survives_a_signal() {
    for (runner, signal) in endings() {
        for busy in ["kept := kept + 1 REPEAT", "rdch() REPEAT", "delay(100000)"] {
            let scratch = writes_and_then(&format!("ready(); {busy}"));
            let child = start(&scratch, &runner, file(&scratch, "out"), Stdio::null());
            assert_ended_by(signal, child, &scratch, &runner);
            assert_eq!(scratch.read("out"), b"shown", "{runner}: {busy}");
        }
    }
}

#[test]
fn a_signal_ends_a_run_that_waits_to_open_a_pipe() {
    for (runner, signal) in endings() {
        let open = if signal == SIGTERM { "findoutput" } else { "findinput" };
        let scratch = writes_and_then(&format!(r#"ready(); {open}("pipe"); writes("opened")"#));
        scratch.shell("mkfifo pipe").prints("");
        let child = start(&scratch, &runner, file(&scratch, "out"), Stdio::null());
        assert_ended_by(signal, child, &scratch, &runner);
        assert_eq!(scratch.read("out"), b"shown", "{runner}");
    }
}

#[test]
fn a_signal_ends_a_run_whose_output_is_not_read() {
    // The pipe starts full. One program is stuck in a write, and the other in the last flush.
    let stuck = "ready(); wrch('x') REPEAT";
    let busy = "ready(); kept := kept + 1 REPEAT";
    thread::scope(|scope| {
        for ((runner, signal), rest) in endings().into_iter().zip([stuck, busy].into_iter().cycle())
        {
            scope.spawn(move || {
                let scratch = writes_and_then(rest);
                let (_reader, mut pipe) = io::pipe().unwrap();
                fill(&mut pipe);
                let child = start(&scratch, &runner, pipe.into(), file(&scratch, "errors"));
                assert_ended_by(signal, child, &scratch, &runner);
                let message = "cannot write to standard output: its reader has stalled";
                assert!(errors(&scratch).contains(message), "{runner}");
            });
        }
    });
}

#[test]
fn what_is_lost_in_closing_a_stream_is_reported_despite_a_signal() {
    let scratch =
        writes_and_then(r#"selectoutput(findoutput("pipe")); wrch('x'); ready(); endwrite()"#);
    scratch.shell("mkfifo pipe").prints("");
    let mut pipe = File::options().read(true).write(true).open(scratch.path("pipe")).unwrap();
    fill(&mut pipe);
    let child = start(&scratch, "--engine=auto", Stdio::null(), file(&scratch, "errors"));
    // If the signal comes before the close, the result is the same.
    thread::sleep(Duration::from_millis(100));
    assert_ended_by(SIGTERM, child, &scratch, "auto");
    assert!(errors(&scratch).contains("cannot write to pipe: its reader has stalled"));
}

#[test]
fn a_signal_ends_a_run_whose_trace_is_not_read() {
    let scratch = writes_and_then("ready(); kept := kept + 1 REPEAT");
    let child = start(&scratch, "--trace=program", Stdio::null(), Stdio::piped());
    thread::sleep(Duration::from_millis(100));
    assert_ended_by(SIGTERM, child, &scratch, "--trace");
}

#[test]
#[cfg(target_os = "linux")]
fn a_flush_that_fails_after_a_signal_is_reported() {
    for (runner, signal) in endings() {
        let scratch = writes_and_then(
            r#"selectoutput(findoutput("/dev/full")); wrch('x'); ready(); kept := kept + 1 REPEAT"#,
        );
        let child = start(&scratch, &runner, Stdio::null(), file(&scratch, "errors"));
        assert_ended_by(signal, child, &scratch, &runner);
        let message = "error: cannot write to /dev/full: No space left on device";
        assert_eq!(errors(&scratch).matches(message).count(), 1, "{runner}");
    }
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    let scratch = writes_and_then(r#"ready(); UNTIL findinput("go") DO delay(5)"#);
    let script = "trap '' HUP; bcplc --run x.b & until [ -e ready ]; do sleep 0.01; done
                  kill -HUP $!; sleep 0.05; touch go; wait $!";
    scratch.shell(script).prints("shown");
}

#[test]
fn a_signal_ends_the_debugger_at_its_prompt() {
    let scratch = writes_and_then("ready(); writen(1 / (kept - kept))");
    let mut child = start(&scratch, "--debug", Stdio::null(), file(&scratch, "errors"));
    wait_for(&mut child, |_| errors(&scratch).contains("Fault"));
    assert_ended_by(SIGTERM, child, &scratch, "--debug");
}

#[test]
fn a_closed_pipe_is_an_error_if_it_cuts_a_file_short() {
    let open = r#"writes("y*n") REPEAT"#;
    let appending =
        r#"endstream(kept); { endstream(findappend("kept")); writes("y*n"); flush() } REPEAT"#;
    for runner in runners() {
        for rest in [open, appending] {
            let scratch = writes_and_then(rest);
            let run = format!("bcplc --run {runner} x.b 2> errors; echo $? > status");
            scratch.shell(&format!("{{ {run}; }} | head -n 1")).prints("showny\n");
            assert!(errors(&scratch).contains("may have left kept incomplete"), "{runner}");
            assert_eq!(scratch.read("status"), b"70\n");
            assert_eq!(scratch.read("kept"), b"saved");
        }
    }
}

#[test]
fn a_closed_pipe_is_no_error_once_the_files_are_closed() {
    let scratch = writes_and_then(r#"endstream(kept); writes("y*n") REPEAT"#);
    scratch.shell("{ bcplc --run x.b; echo $? > status; } | head -n 1").prints("showny\n");
    assert_eq!(scratch.read("status"), b"0\n");
}

#[test]
fn unread_input_is_left_for_the_next_command() {
    let scratch = Scratch::new();
    let lines: String = (1..=30_000).map(|number| format!("{number}\n")).collect();
    scratch.write("lines", &lines);
    for (count, ending) in [(1, ""), (20_000, "; stop(3)"), (2, "; writen(1 / (n - n))")] {
        let read = format!("LET n = 0; FOR i = 1 TO {count} DO n := readn(); rdch(){ending}");
        scratch.write("x.b", program("", &read));
        let rest: String = lines.split_inclusive('\n').skip(count).collect();
        for runner in runners() {
            let script = format!("{{ bcplc --run {runner} x.b 2> /dev/null; cat; }} < lines");
            scratch.shell(&script).prints(&rest);
        }
    }
}

#[test]
fn a_wild_address_is_a_fault_though_sigsegv_came_blocked() {
    let scratch = Scratch::new();
    let body = "LET sum = 0; FOR i = 0 TO maxint BY 8 DO sum := sum + !i; writen(sum)";
    scratch.write("x.b", program("", body));
    for engine in ENGINES {
        let mut bcplc = scratch.command("bcplc");
        // SAFETY: the set is plain data, and these calls are allowed between a fork and an exec.
        unsafe {
            bcplc.pre_exec(|| {
                let mut set = std::mem::zeroed();
                libc::sigemptyset(&mut set);
                libc::sigaddset(&mut set, SIGSEGV);
                libc::sigprocmask(libc::SIG_BLOCK, &set, std::ptr::null_mut());
                Ok(())
            })
        };
        bcplc.args(["--run", "--engine", engine, "--memory", "8388608", "x.b"]);
        Scratch::finish(&mut bcplc, "").ends_with(70, "address 8388608 is outside memory");
    }
}

fn nested(depth: usize) -> String {
    program("", &format!("LET x = 1; writen({}x{})", "x + (".repeat(depth), ")".repeat(depth)))
}

#[test]
fn a_small_stack_changes_nothing() {
    let scratch = Scratch::new();
    scratch.write("deep.b", nested(20_000));
    scratch.write("endless.b", program("LET f(n) = n + f(n + 1)", "writen(f(0))"));
    let stages = "bcplc --emit ocode deep.b -o deep.ocode && ocode2bcode deep.ocode &&
                  bcode-link deep.bo -o deep.bimg && bcode-dump deep.bimg > /dev/null";
    for limit in ["ulimit -s 128", "ulimit -s 1024"] {
        scratch.shell(&format!("{limit}; {stages}")).prints("");
        for engine in ENGINES {
            scratch
                .shell(&format!("{limit}; bcode-run --engine {engine} deep.bimg"))
                .prints("20001");
            let endless =
                scratch.shell(&format!("{limit}; bcplc --run --engine {engine} endless.b"));
            endless.ends_with(70, "stack overflow");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn deep_nesting_in_little_memory_gives_its_answer_or_a_message() {
    let scratch = Scratch::new();
    scratch.write("deep.b", nested(50_000));
    let mut messages = 0;
    for kibibytes in (20_000..70_000).step_by(2500) {
        let outcome = scratch.shell(&format!("ulimit -v {kibibytes}; exec bcplc --check deep.b"));
        // Below some size the system cannot even start the tool.
        if scratch.shell(&format!("ulimit -v {kibibytes}; exec bcplc -V")).status == Some(0)
            && outcome.status != Some(0)
        {
            outcome.ends_with(1, "out of memory");
            messages += 1;
        }
    }
    assert!(messages > 0);
}

#[test]
fn a_delay_uses_up_steps() {
    let scratch = Scratch::new();
    for body in
        ["delay(maxint)", "delay(1) REPEAT", "LET v = VEC 2; datstamp(v); delayuntil(v!0 + 2, 0)"]
    {
        scratch.write("x.b", program("", body));
        scratch.run("bcplc --run --max-steps 50000 x.b").ends_with(70, "step limit of 50000");
    }
    scratch.write("x.b", program("", r#"delay(40); writes("woke")"#));
    scratch.run("bcplc --run --max-steps 50000 x.b").prints("woke");
}

#[test]
fn a_routine_has_no_status_whatever_it_links() {
    let scratch = Scratch::new();
    scratch.write("x.b", program("", "UNLESS intflag() DO writef(\"%n*n\", 42)"));
    scratch.write("hook.b", program("LET clihook() = VALOF { start(); RESULTIS 9 }", "intflag()"));
    for engine in ENGINES {
        scratch.run(&format!("bcplc --run --engine {engine} x.b")).prints("42\n");
        scratch.run(&format!("bcplc --run --engine {engine} hook.b")).ends_with(9, "");
    }
}

#[test]
fn a_coroutine_that_took_the_main_programs_place_ends_the_run() {
    let scratch = Scratch::new();
    let last = "LET last(x) = VALOF { writen(x); RESULTIS x - 7 }
                LET middle(x) = resumeco(createco(last, 500), x + 5)";
    for (first, shown, status) in [("last", "7", 0), ("middle", "12", 5)] {
        let body = format!(r#"resumeco(createco({first}, 500), 7); writes("not reached")"#);
        scratch.write("x.b", program(last, &body));
        for engine in ENGINES {
            let outcome = scratch.run(&format!("bcplc --run --engine {engine} x.b"));
            assert_eq!((outcome.text(), outcome.status), (shown.into(), Some(status)), "{outcome}");
        }
    }
}
