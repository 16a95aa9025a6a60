//! What a running program can count on from the host when things go wrong outside it. The
//! library's ordinary behaviour is tested by the programs in `library/`.

use bcpl_tests::Scratch;
use std::io::Read;
use std::process::Stdio;

/// A folder holding `p.b`, which writes a line to the file `kept`, never closes it, and then obeys
/// `rest` with standard output selected.
fn program(rest: &str) -> Scratch {
    let scratch = Scratch::new();
    let text = format!(
        r#"GET "libhdr"
           LET start() BE
           {{ LET console, file = output(), findoutput("kept")
              UNLESS file DO {{ writes("denied*n"); stop(5) }}
              selectoutput(file); writes("saved*n"); selectoutput(console)
              {rest}
           }}"#
    );
    scratch.write("p.b", text);
    scratch
}

#[test]
fn an_open_file_is_complete_after_a_fault() {
    let scratch = program("writen(1 / (file - file))");
    scratch.run("bcplc --run p.b").ends_with(70, "division by zero");
    assert_eq!(scratch.read("kept"), b"saved\n");
}

#[test]
fn an_open_file_is_complete_after_ctrl_c() {
    for busy in ["{ file := file + 1 } REPEAT", "rdch()", "delay(30000)", "wrch('x') REPEAT"] {
        let scratch = program(&format!("wrch('!'); flush(); {busy}"));
        let mut command = scratch.command("bcplc");
        command.args(["--run", "p.b"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        let mut output = child.stdout.take().unwrap();
        output.read_exact(&mut [0]).unwrap();
        scratch.shell(&format!("kill -INT {}", child.id())).prints("");
        output.read_to_end(&mut Vec::new()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130), "{busy}");
        assert_eq!(scratch.read("kept"), b"saved\n", "{busy}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_fault() {
    let scratch = program(r#"writes("lost*n")"#);
    scratch.shell("bcplc --run p.b > /dev/full").ends_with(70, "cannot write to standard output");
    assert_eq!(scratch.read("kept"), b"saved\n");

    let scratch = program(r#"selectoutput(findoutput("/dev/full")); wrch('x'); endwrite()"#);
    scratch.run("bcplc --run p.b").ends_with(70, "cannot write to /dev/full");
}

#[test]
fn a_file_past_the_size_limit_is_a_fault() {
    let scratch = program("selectoutput(file); wrch('x') REPEAT");
    scratch.shell("ulimit -f 64; bcplc --run p.b").ends_with(70, "cannot write to kept");
}

#[test]
fn a_block_move_past_the_end_of_memory_faults_at_the_first_word_that_it_cannot_reach() {
    for (rest, address) in [
        ("sys(Sys_memmovewords, 90000, 99990, 50)", 100_000),
        ("sys(Sys_memmovewords, 99990, 90000, 50)", 100_039),
        ("sys(Sys_memmovebytes, 360000, 399990, 50)", 100_000),
        ("copy_words(90000, 99990, 50)", 100_000),
    ] {
        let outcome = program(rest).run("bcplc --run --memory 100000 p.b");
        outcome.ends_with(70, &format!("address {address} is outside memory"));
    }
}

#[test]
fn the_quick_services_do_not_use_up_the_hosts_stack() {
    let scratch = program(
        r#"selectinput(findinput("/dev/zero")); selectoutput(findoutput("NIL:"))
           FOR i = 1 TO 1000000 DO { freevec(getvec(5)); freevec(getvec(500)); wrch(rdch()) }"#,
    );
    for word_size in [24, 32, 64] {
        scratch.run(&format!("bcplc --run --engine interp -w {word_size} p.b")).prints("");
    }
}

#[test]
fn no_files_makes_opening_fail() {
    let scratch = program("");
    assert_eq!(scratch.run("bcplc --run --no-files p.b").ends_with(5, "").text(), "denied\n");
    assert_eq!(scratch.names(), ["p.b"]);
}

#[test]
fn standard_error_keeps_its_place_among_the_output() {
    let scratch = program(
        r#"wrch('1'); selectoutput(findoutput("/dev/stderr")); writes("2*n")
           selectoutput(console); wrch('3')"#,
    );
    scratch.shell("bcplc --run p.b 2>&1").prints("12\n3");
}

#[test]
fn an_argument_stays_whole_whatever_it_contains() {
    let scratch = program(
        r#"{ LET v = VEC 50
             rdargs("A,B,C,TO/K", v, 50)
             writef("[%s] [%s] [%s] [%s]", v!0, v!1, v!2, v!3)
           }"#,
    );
    let outcome = scratch.shell(r#"bcplc --run p.b -- 'a b;' '' '"*n' 'to=x y'"#);
    outcome.prints(r#"[a b;] [] ["*n] [x y]"#);
}
