//! How a run ends, and that where an image is loaded does not matter.

use crate::program;
use bcpl_tests::{ENGINES, Scratch, repository};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use std::{
    fs, io,
    process::{Child, Stdio},
    thread,
    time::Duration,
};

/// Leaves text unflushed on standard output and in the file `kept`, and then does `ending`.
fn writes_and_then(ending: &str) -> String {
    let body = format!(
        "writes(\"shown\"); selectoutput(findoutput(\"kept\")); writes(\"saved\"); {ending}"
    );
    program("LET ratio(a, b) = a / b", &body)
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

fn has_ended(child: &mut Child) -> bool {
    child.try_wait().unwrap().is_some()
}

#[test]
fn what_was_written_survives_a_fault() {
    for engine in ENGINES {
        let scratch = Scratch::new();
        scratch.write("x.b", writes_and_then("writen(ratio(1, 0))"));
        let outcome = scratch.run(&format!("bcplc --run --engine {engine} x.b"));
        assert_eq!(outcome.ends_with(70, "zero").text(), "shown");
        assert_eq!(scratch.read("kept"), b"saved");
    }
}

#[test]
fn a_closed_pipe_quietly_ends_a_program_that_would_write_for_ever() {
    let scratch = Scratch::new();
    scratch.write("yes.b", program("", "writes(\"y*n\") REPEAT"));
    let (_, nobody_reads) = io::pipe().unwrap();
    let mut bcplc = scratch.command("bcplc");
    bcplc.args(["--run", "yes.b"]).stdout(nobody_reads).stderr(Stdio::piped());
    let mut child = bcplc.spawn().unwrap();
    wait_for(&mut child, has_ended);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn a_programs_output_that_cannot_be_written_is_not_a_success() {
    let scratch = Scratch::new();
    let lines = "FOR i = 1 TO 999 DO writes(\"a line*n\")";
    scratch.write("stdout.b", program("", lines));
    scratch.write("file.b", program("", &format!("selectoutput(findoutput(\"f\")); {lines}")));
    for name in ["stdout.b", "file.b"] {
        let outcome = scratch.shell(&format!("ulimit -f 1; bcplc --run {name} > out"));
        outcome.ends_with(70, "File too large");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The addresses are above the global vector, and include some that look negative in 16 bits.
    #[test]
    fn an_image_runs_the_same_at_any_load_address(
        address in 4000..60_000u32,
        word_size in select(&[16, 24, 32, 36, 64][..]),
        engine in select(ENGINES),
        compaction in select(vec![None, Some("--no-compact")]),
    ) {
        let sample = |name| repository().join("samples/wordcount").join(name);
        let scratch = Scratch::new();
        let mut bcplc = scratch.command("bcplc");
        bcplc.args([sample("main.b"), sample("tree.b")]).args(compaction);
        Scratch::finish(bcplc.arg(format!("-w{word_size}")), "").prints("");
        let run = format!("bcode-run --engine {engine} --load-address {address} main.bimg");
        let outcome = scratch.run_with_input(&run, fs::read(sample("main.in")).unwrap());
        outcome.prints(&fs::read_to_string(sample("main.out")).unwrap());
    }
}

#[test]
fn numbers_are_read_from_a_file_however_it_was_saved_or_else_refused() {
    let scratch = Scratch::new();
    let sum = "LET s = 0; FOR i = 1 TO 3 DO s := s + readn(); writen(s)";
    let float_sum = "LET s = 0; FOR i = 1 TO 3 DO s := s + FIX readflt(); writen(s)";
    for (body, library) in [(sum, "cintcode"), (sum, "classic"), (float_sum, "cintcode")] {
        scratch.write("x.b", program("", body));
        scratch.run(&format!("bcplc --library {library} x.b")).prints("");
        let run = |data: &[u8]| Scratch::finish(scratch.command("bcode-run").arg("x.bimg"), data);
        for text in ["1\r20\r300\r", "1\r\n\r\n20\r\n300", "1\n\r20\n\r300", "\u{feff}1 20\n300"] {
            run(text.as_bytes()).prints("321");
        }
        for text in ["1\n20\n300\n", "\u{feff}1 20 300"] {
            for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
                let data: Vec<u8> = text.encode_utf16().flat_map(bytes_of).collect();
                run(&data).ends_with(70, "standard input, which is in UTF-16");
            }
        }
    }
}

#[test]
fn the_command_line_is_not_given_back_to_the_next_reader_of_the_input() {
    let scratch = Scratch::new();
    scratch.write("x.b", program("", "wrch(rdch()); wrch(rdch())")).write("data", "one\ntwo\n");
    scratch.run("bcplc x.b").prints("");
    scratch.shell("{ read -r line; bcode-run x.bimg abc; cat; } < data").prints(" atwo\n");
}
