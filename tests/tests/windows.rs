//! What is peculiar to Windows. `.ci/platforms windows` runs these with the tools under Wine, which
//! shows the root as drive `Z:` and turns SIGINT into Ctrl-C.

use bcpl_tests::{ENGINES, Scratch};
use serde_json::{Value, json};
use std::{
    fs::{self, File},
    io::{Read, Write},
    os::{fd::FromRawFd, unix::process::CommandExt},
    process::{Child, Stdio},
    ptr,
    sync::mpsc,
    thread,
    time::Duration,
};

const PATIENCE: Duration = Duration::from_secs(60);

fn program(command: &str) -> String {
    format!("GET \"libhdr\"\nLET start() BE {{ {command} }}\n")
}

fn with_program(command: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("x.b", program(command));
    scratch
}

/// The whole name of a file, as Windows would give it.
fn on_drive(scratch: &Scratch, name: &str) -> String {
    format!("Z:{}", scratch.path(name).display()).replace('/', "\\")
}

fn wait_for(child: &mut Child, mut condition: impl FnMut(&mut Child) -> bool) {
    const NAP: Duration = Duration::from_millis(10);
    let has_come = (0..PATIENCE.as_millis() / NAP.as_millis()).any(|_| {
        thread::sleep(NAP);
        condition(child)
    });
    assert!(has_come || child.kill().is_err(), "the program has hung");
}

fn status_of(mut child: Child) -> Option<i32> {
    wait_for(&mut child, |child| child.try_wait().unwrap().is_some());
    child.wait().unwrap().code()
}

#[test]
fn an_object_is_the_same_however_its_sources_are_spelled() {
    let scratch = Scratch::new();
    scratch.write("src/x.b", format!("GET \"Parts/Two\"\n{}", program("writen(two())")));
    scratch.write("src/parts/two.h", "LET two() = 2\n");
    scratch.run(r"bcplc -c src\x.b -o back.bo --depfile rules").prints("");
    scratch.run("bcplc -c src/x.b -o forward.bo").prints("");
    assert_eq!(scratch.read("back.bo"), scratch.read("forward.bo"));
    let rules = String::from_utf8(scratch.read("rules")).unwrap();
    assert_eq!(rules, "back.bo: src/x.b src/parts/two.h\nsrc/parts/two.h:\n");
}

#[test]
fn names_may_have_drives_and_any_characters() {
    let scratch = Scratch::new();
    let read = r#"selectinput(pathfindinput("été.txt", "FOLDERS")); wrch(rdch())"#;
    scratch.write("Привет/x.b", program(read)).write("data/été.txt", "!");
    let [source, image] = ["Привет/x.b", "图.bimg"].map(|name| on_drive(&scratch, name));
    scratch.run(&format!("bcplc {source} -o {image} --depfile rules")).prints("");
    let rules = format!("{image}: {source}\n").replace('\\', "/");
    assert_eq!(scratch.read("rules"), rules.as_bytes());

    let mut run = scratch.command("bcode-run");
    run.arg("图.bimg").env("FOLDERS", format!(r"C:\nowhere;{}", on_drive(&scratch, "data")));
    Scratch::finish(&mut run, "").prints("!");
}

#[test]
fn wildcards_are_expanded_in_inputs_but_not_in_arguments() {
    let scratch = Scratch::new();
    let start = "GET \"libhdr\"\nGLOBAL { f: ug }\nLET start() BE { f(); wrch(rdch()); wrch(rdch()); wrch(rdch()); wrch(rdch()) }";
    scratch.write("[a]/one.b", start);
    scratch.write("[a]/TWO.B", "GET \"libhdr\"\nGLOBAL { f: ug }\nLET f() BE writes(\"f\")");
    scratch.run(r"bcplc -c [a]\*.b").prints("");
    scratch.run("bcode-link ???.bo -o x.bimg").prints("");
    scratch.run("bcode-run x.bimg *.*").prints("f *.*");
    scratch.run("bcplc -c *.bcpl").ends_with(1, "cannot read *.bcpl");
}

#[test]
fn no_file_is_lost_to_another_spelling_of_its_name() {
    let scratch = with_program("newline()");
    scratch.run("bcplc -c x.b").prints("");
    for name in ["X.BO", "x.bo.", &on_drive(&scratch, "x.bo")] {
        scratch
            .run(&format!("bcode-link x.bo -o {name}"))
            .ends_with(1, "would overwrite the input");
    }
    scratch.write("a/y.b", program("newline()")).write("b/Y.b", program("newline()"));
    scratch.run("bcplc -c a/y.b b/Y.b").ends_with(2, "two outputs would both be Y.bo");
    assert_eq!(scratch.names(), ["a", "b", "x.b", "x.bo"]);
}

#[test]
fn an_output_replaces_a_file_whole_or_goes_to_a_device() {
    let scratch = with_program(r#"writes("new")"#);
    scratch.write("x.bimg", "old").write("folder/kept", "");
    scratch.run("bcplc x.b --depfile missing/rules").ends_with(1, "cannot write missing/rules");
    assert_eq!(scratch.read("x.bimg"), b"old");
    for output in ["x.bimg", "NUL", "/dev/null"] {
        scratch.run(&format!("bcplc x.b -o {output}")).prints("");
    }
    scratch.run("bcode-run x.bimg").prints("new");
    scratch.run("bcplc x.b -o folder").ends_with(1, "cannot write folder: is a directory");
    assert_eq!(scratch.names(), ["folder", "x.b", "x.bimg"]);
}

#[test]
fn files_from_notepad_are_read_and_bytes_are_written_unchanged() {
    let source = program("writen(readn() + readn()); newline(); wrch(26); wrch('*c')");
    let scratch = Scratch::new();
    scratch.write("x.b", format!("\u{FEFF}{}", source.replace('\n', "\r\n")));
    scratch.run_with_input("bcplc --run x.b", "20\r\n22\r\n").prints("42\n\x1A\r");
    let session =
        scratch.run_with_input("bcplc --run --debug x.b", "break start\r\nrun\r\nquit\r\n");
    assert!(session.stderr.contains("x.b:2") && !session.stderr.contains("error"), "{session}");
}

#[test]
fn what_was_written_survives_ctrl_c() {
    let spin = "kept := kept + 1 REPEAT";
    let waits =
        ["selectinput(empty); rdch()", "selectoutput(unread); wrch('x') REPEAT", "delay(1000000)"];
    for (engine, busy) in
        ENGINES.iter().map(|&engine| (engine, spin)).chain(waits.map(|it| ("auto", it)))
    {
        // More than the pipe holds must be written by then, however soon the signal comes.
        let surplus = if busy.contains("unread") { 6000 } else { 0 };
        let scratch = with_program(&format!(
            r#"LET empty, unread = findinput("\\.\pipe\empty"), findoutput("\\.\pipe\unread")
               LET kept = findoutput("kept")
               selectoutput(unread); FOR i = 1 TO {surplus} DO wrch('x')
               selectoutput(kept); writes("saved"); endstream(findoutput("ready")); {busy}"#
        ));
        let mut pipes = scratch.command("idle_pipes");
        let mut pipes = pipes.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        pipes.stdout.take().unwrap().read_exact(&mut [0]).unwrap();

        let mut bcplc = scratch.command("bcplc");
        bcplc.args(["--run", "--engine", engine, "x.b"]).stdin(Stdio::null()).stdout(Stdio::null());
        let mut child =
            bcplc.stderr(File::create(scratch.path("errors")).unwrap()).spawn().unwrap();
        wait_for(&mut child, |_| scratch.path("ready").exists());
        // The result is the same if the signal comes before the wait, but less is tested.
        thread::sleep(Duration::from_millis(300));
        // SAFETY: this only sends a signal, to a child that has not been waited for.
        unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
        let status = status_of(child);
        pipes.wait().unwrap();
        let errors = String::from_utf8(scratch.read("errors")).unwrap();
        assert_eq!(status, Some(130), "{engine}: {busy}: {errors}");
        assert_eq!(errors.contains("its reader has stalled"), busy.contains("unread"), "{errors}");
        assert_eq!(scratch.read("kept"), b"saved", "{engine}: {busy}");
    }
}

/// Starts `bcplc` on a terminal, which Wine makes a console. Gives the keyboard, and what the screen
/// shows up to the text `last`.
fn on_console(scratch: &Scratch, arguments: &[&str], last: &str) -> (Child, File, String) {
    let (mut screen, mut terminal) = (0, 0);
    let size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
    let mut bcplc = scratch.command("bcplc");
    // SAFETY: the modes are plain data, the name may be null, and the two new descriptors are ours
    // alone. The last two calls are allowed between a fork and an exec.
    let (screen, terminal) = unsafe {
        // Keys are left for Wine to act on.
        let mut modes = std::mem::zeroed();
        libc::cfmakeraw(&mut modes);
        assert_eq!(libc::openpty(&mut screen, &mut terminal, ptr::null_mut(), &modes, &size), 0);
        bcplc.pre_exec(|| Ok(_ = (libc::setsid(), libc::ioctl(0, libc::TIOCSCTTY, 0))));
        (File::from_raw_fd(screen), File::from_raw_fd(terminal))
    };
    let stream = || terminal.try_clone().unwrap();
    bcplc.args(arguments).env_remove("TERM").stdin(stream()).stdout(stream()).stderr(stream());
    let child = bcplc.spawn().unwrap();

    let (sender, shown) = mpsc::channel();
    let output = std::io::BufReader::new(screen.try_clone().unwrap());
    thread::spawn(move || {
        output.bytes().map_while(Result::ok).for_each(|byte| _ = sender.send(byte))
    });
    let mut text = Vec::new();
    while !text.ends_with(last.as_bytes()) {
        text.push(shown.recv_timeout(PATIENCE).expect("the program speaks"));
    }
    (child, screen, String::from_utf8(text).unwrap())
}

#[test]
fn a_console_is_read_and_written_in_utf8() {
    let scratch = with_program(
        r#"LET console, typed = output(), findoutput("typed")
           // The console is given a character in two parts.
           wrch(#xC3); deplete(console); wrch(#xA9); writes("→ready*n")
           selectoutput(typed)
           { LET ch = binrdch(); IF ch = endstreamch BREAK; wrch(ch) } REPEAT"#,
    );
    let (child, mut keyboard, text) = on_console(&scratch, &["--run", "x.b"], "ready");
    assert!(text.contains('é') && text.contains('→') && !text.contains('\u{FFFD}'), "{text:?}");
    keyboard.write_all("aЖ\r\x1A\r".as_bytes()).unwrap();
    assert_eq!(status_of(child), Some(0));
    assert_eq!(scratch.read("typed"), "aЖ\n".as_bytes());
}

#[test]
fn a_console_shows_colour() {
    let (child, _keyboard, text) = on_console(&Scratch::new(), &["missing.b"], "cannot");
    assert!(text.contains("\x1B[1;31merror"), "{text:?}");
    assert_eq!(status_of(child), Some(1));
}

#[test]
fn the_language_server_knows_files_by_uris_with_drives() {
    let scratch = Scratch::new();
    scratch.write("my dir/two.h", "LET two() = 2\n");
    let folder = fs::canonicalize(scratch.path("")).unwrap();
    let uri = |drive, name| format!("file:///{drive}%3A{}/my%20dir/{name}", folder.display());
    let text = "GET \"two\"\nLET f() = two()\n";
    let document =
        json!({ "uri": uri("z", "x.b"), "languageId": "bcpl", "version": 1, "text": text });
    let place = json!({ "textDocument": document, "position": { "line": 1, "character": 11 } });
    let messages = [
        json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
        json!({ "method": "initialized", "params": {} }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        json!({ "id": 2, "method": "textDocument/definition", "params": place }),
        json!({ "id": 3, "method": "shutdown" }),
        json!({ "method": "exit" }),
    ];
    let framed = messages.map(|mut message: Value| {
        message["jsonrpc"] = "2.0".into();
        format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
    });
    let replies = scratch.run_with_input("bcplc --lsp", framed.concat()).succeeds();
    assert!(replies.contains(&uri("Z", "two.h")), "{replies}");
}
