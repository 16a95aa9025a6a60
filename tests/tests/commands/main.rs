//! The tools' command lines: what each option does, and each error with its exit status.

mod driver;
mod endings;
mod headers;
mod linking;
mod outputs;
mod running;
mod standalone;
mod usage;
mod warnings;

use bcpl_tests::Scratch;

const HELLO: &str = "GET \"libhdr\"\nLET start() BE writes(\"hello*n\")\n";

/// A folder with `hello.b` in it.
fn with_hello() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("hello.b", HELLO);
    scratch
}

/// A program with these declarations, whose `start` is this command.
fn program(declarations: &str, command: &str) -> String {
    format!("GET \"libhdr\"\n{declarations}\nLET start() BE {{ {command} }}\n")
}

/// What `bcode-dump --json` says of a file.
fn dump(scratch: &Scratch, name: &str) -> serde_json::Value {
    serde_json::from_str(&scratch.run(&format!("bcode-dump --json {name}")).succeeds()).unwrap()
}
