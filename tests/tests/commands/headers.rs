//! Where `GET` looks, and under which names.

use crate::program;
use bcpl_tests::{Outcome, Scratch};
use std::fs;

fn header(value: usize) -> String {
    format!("MANIFEST {{ found = {value} }}")
}

/// Runs a program in `src` that prints `found` from the header with this name.
fn get(scratch: &Scratch, name: &str) -> Outcome {
    scratch.write("src/x.b", program(&format!("GET \"{name}\""), "writen(found)"));
    let mut bcplc = scratch.command("bcplc");
    bcplc.args(["--run", "src/x.b", "-I", "first", "-Isecond"]).env("BCPLHDRS", "none:third");
    Scratch::finish(&mut bcplc, "")
}

#[test]
fn the_places_are_searched_in_order() {
    let scratch = Scratch::new();
    let places = ["src/DEFS", "first/defs.h", "second/defs", "third/Defs.H", "defs.h"];
    for (index, place) in places.iter().enumerate() {
        scratch.write(place, header(index));
    }
    for (index, place) in places.iter().enumerate() {
        get(&scratch, "defs").prints(&index.to_string());
        fs::remove_file(scratch.path(place)).unwrap();
    }
    let missing = get(&scratch, "defs");
    for place in ["src/x.b:2", "second", "the built-in headers", "third", "the current folder"] {
        missing.ends_with(1, place);
    }
}

#[test]
fn the_built_in_header_comes_after_the_i_folders_and_before_bcplhdrs() {
    let scratch = Scratch::new();
    scratch.write("src/defs.h", header(1)).write("third/libhdr.h", "not BCPL");
    get(&scratch, "defs").prints("1");
    scratch.write("second/libhdr.h", "not BCPL");
    get(&scratch, "defs").ends_with(1, "second/libhdr.h:1");
}

#[test]
fn a_name_may_differ_in_its_h_and_in_the_case_of_any_part() {
    let scratch = Scratch::new();
    scratch.write("src/Été/Inner/bare", header(1)).write("src/été.h/not a header", "");
    for name in ["Été/Inner/bare", "Été/Inner/bare.h", "ÉTÉ/inner/BARE.H", "../SRC/été/inner/bare"]
    {
        get(&scratch, name).prints("1");
    }
    get(&scratch, scratch.path("src/Été/Inner/bare").to_str().unwrap()).prints("1");
    get(&scratch, "été").ends_with(1, "the built-in headers");
}

#[test]
fn the_name_as_written_beats_another_case() {
    let scratch = Scratch::new();
    scratch.write("src/defs.h", header(1)).write("src/DEFS.h", header(2));
    if scratch.read("src/defs.h") != scratch.read("src/DEFS.h") {
        get(&scratch, "defs").prints("1");
    }
    get(&scratch, "DEFS").prints("2");
}

#[test]
fn a_header_looks_beside_itself() {
    let scratch = Scratch::new();
    scratch.write("first/outer.h", "GET \"inner\"");
    scratch.write("first/inner.h", header(1)).write("src/inner.h", header(2));
    get(&scratch, "outer").prints("1");
}

#[test]
fn a_cycle_is_seen_through_any_spelling() {
    let scratch = Scratch::new();
    scratch.write("src/a.h", "GET \"./B\"").write("src/b.h", "GET \"../src/a.h\"");
    let outcome = get(&scratch, "a");
    outcome.ends_with(1, "src/a.h");
    assert!(!outcome.stderr.contains("../src/./../src"), "{outcome}");
}

#[test]
fn a_device_is_not_a_header() {
    get(&Scratch::new(), "/dev/zero").ends_with(1, "/dev/zero");
}

#[test]
fn a_name_in_another_systems_style_is_tried_as_a_path_and_then_as_a_file() {
    for name in ["SET(DEFS)", "SYS:SET.DEFS"] {
        let scratch = Scratch::new();
        let places = [&format!("src/{name}"), "second/set/defs", "first/defs.h"];
        for (index, place) in places.iter().enumerate() {
            scratch.write(place, header(index));
        }
        for (index, place) in places.iter().enumerate() {
            get(&scratch, name).prints(&index.to_string());
            fs::remove_file(scratch.path(place)).unwrap();
        }
        get(&scratch, name).ends_with(1, &format!("cannot find the file \"{name}\""));
    }
}

#[test]
fn a_source_with_line_numbers_is_not_taken_for_ocode() {
    let scratch = Scratch::new();
    for name in ["x.bcl", "x.BCP", "x"] {
        scratch.write(name, "00010\tGET \"LIBHDR\"\r\n00020\tLET START() BE WRITEN(7)\r\n");
        Scratch::finish(scratch.command("bcplc").args(["--run", name]), "").prints("7");
    }
}

#[test]
fn a_header_of_ascending_numbers_keeps_them() {
    let scratch = Scratch::new();
    scratch.write("data", "1,\n2,\n3,\n4\n");
    scratch.write("x.b", program("LET numbers() = TABLE\nGET \"data\"", "writen(numbers()!2)"));
    Scratch::finish(scratch.command("bcplc").args(["--run", "x.b"]), "").prints("3");
}
