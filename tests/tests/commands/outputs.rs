//! Nothing is lost: outputs are whole or absent, and never land on an input.

use crate::{HELLO, program, with_hello};
use bcpl_tests::Scratch;
use std::{io, process::Stdio};

/// A folder with hello world at every stage.
fn at_every_stage() -> Scratch {
    let scratch = with_hello();
    scratch.run("bcplc --emit ocode hello.b -o hello.ocode").prints("");
    scratch.run("bcplc -c hello.b").prints("");
    scratch.run("bcplc hello.b").prints("");
    scratch
}

const WRITERS: [(&str, &str); 5] = [
    ("bcplc", "hello.bo"),
    ("bcplc -c", "hello.b"),
    ("bcplc --emit ocode", "hello.ocode"),
    ("ocode2bcode", "hello.ocode"),
    ("bcode-link", "hello.bo"),
];

#[test]
fn a_failed_build_leaves_the_old_file() {
    let scratch = Scratch::new();
    scratch.write("out", "old").write("bad", "LET ) = ");
    for (tool, _) in WRITERS {
        scratch.run(&format!("{tool} bad -o out")).ends_with(1, "bad");
    }
    assert_eq!(scratch.read("out"), b"old");
    assert_eq!(scratch.names(), ["bad", "out"]);
}

#[test]
fn an_output_never_overwrites_an_input() {
    let scratch = at_every_stage();
    for (tool, input) in WRITERS {
        let before = scratch.read(input);
        scratch.shell(&format!("ln -sf {input} soft && ln -f {input} hard")).prints("");
        for output in [input, "soft", "hard"] {
            scratch.run(&format!("{tool} {input} -o {output}")).ends_with(1, "would overwrite");
        }
        scratch.shell(&format!("{tool} - -o hard < {input}")).ends_with(1, "would overwrite");
        assert_eq!(scratch.read(input), before);
    }
    scratch.run("bcode-link hello.bo -o x --map=hello.bo").ends_with(1, "would overwrite");
}

#[test]
fn nor_a_header_or_another_source() {
    let scratch = with_hello();
    scratch.write("a.b", program("GET \"DEFS\"", "")).write("DEFS", "MANIFEST { a = 1 }");
    scratch.run("bcplc a.b -o DEFS").ends_with(1, "would overwrite the input");
    scratch.run("bcplc a.b --depfile DEFS").ends_with(1, "would overwrite the input");
    scratch.run("bcplc -o hello.b a.b").ends_with(1, "hello.b would overwrite a source file");
    assert_eq!(scratch.read("hello.b"), HELLO.as_bytes());
    assert_eq!(scratch.names(), ["DEFS", "a.b", "hello.b"]);
}

#[test]
fn a_write_that_stops_half_way_is_an_error_and_leaves_the_old_file() {
    let scratch = Scratch::new();
    scratch.write("hello.b", program("", &"writes(\"more than a block\")\n".repeat(200)));
    scratch.shell("bcplc -c hello.b && bcplc --emit ocode hello.b > hello.ocode").prints("");
    let names = scratch.write("out", "old").names();
    for (tool, input) in WRITERS {
        let limited = scratch.shell(&format!("ulimit -f 1; {tool} {input} -o out"));
        limited.ends_with(1, "cannot write out: File too large");
    }
    assert_eq!(scratch.read("out"), b"old");
    assert_eq!(scratch.names(), names);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let scratch = at_every_stage();
    for (tool, input) in WRITERS {
        scratch.run(&format!("{tool} {input} -o /dev/full")).ends_with(1, "No space left");
        scratch.shell(&format!("{tool} {input} -o - > /dev/full")).ends_with(1, "No space left");
    }
    scratch.shell("bcode-dump hello.bo > /dev/full").ends_with(1, "No space left");
}

#[test]
fn devices_and_pipes_are_written_to() {
    let scratch = at_every_stage();
    scratch.run("bcplc hello.b -o /dev/null").prints("");
    let through_fifo = "mkfifo fifo; bcplc hello.b -o fifo & bcode-run fifo; wait; test -p fifo";
    scratch.shell(through_fifo).prints("hello\n");
    scratch.shell("echo first > log; bcplc --emit ocode hello.b -o /dev/stdout >> log").prints("");
    assert_eq!(scratch.read("log"), [b"first\n", &scratch.read("hello.ocode")[..]].concat());
}

#[test]
fn a_closed_pipe_ends_a_tool_quietly() {
    let scratch = at_every_stage();
    for command_line in [
        "bcplc --emit ocode hello.b",
        "bcplc --help",
        "bcplc --completions bash",
        "ocode2bcode hello.ocode -o -",
        "bcode-link hello.bo -o mapped.bimg --map",
        "bcode-dump hello.bimg",
        "bcode-dump --json hello.bimg",
    ] {
        let (tool, arguments) = command_line.split_once(' ').unwrap();
        let (_, nobody_reads) = io::pipe().unwrap();
        let mut command = scratch.command(tool);
        command.args(arguments.split(' ')).stdout(nobody_reads).stderr(Stdio::piped());
        let output = command.output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{command_line}: {output:?}");
    }
    assert_eq!(scratch.read("mapped.bimg"), scratch.read("hello.bimg"));
}

#[test]
fn a_damaged_file_is_refused_as_what_it_is() {
    let scratch = at_every_stage();
    let good = scratch.read("hello.bimg");
    let changed = |at: usize| [&good[..at], &[good[at] + 1], &good[at + 1..]].concat();
    for (contents, message) in [
        (good[..good.len() / 2].to_vec(), "bad.bo: the file is truncated"),
        (changed(17), "bad.bo: the file is damaged or altered"),
        (changed(6), "bad.bo: the file has format version 2, which is newer"),
        (HELLO.into(), "bad.bo: not a BCODE object"),
    ] {
        scratch.write("bad.bo", contents);
        for tool in ["bcplc --run", "bcode-link -o out", "bcode-dump", "bcode-run"] {
            scratch.run(&format!("{tool} bad.bo")).ends_with(1, message);
        }
    }
}

#[test]
fn running_out_of_memory_is_an_error_and_leaves_the_old_file() {
    let scratch = Scratch::new();
    scratch.write("big.b", program("GLOBAL { g: ug }", &"g := g + g * g\n".repeat(500_000)));
    scratch.write("out", "old");
    scratch.shell("ulimit -v 80000; bcplc -c big.b -o out").ends_with(1, "out of memory");
    assert_eq!(scratch.read("out"), b"old");
}
