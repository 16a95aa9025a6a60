//! `--emit bcode` and `--emit html`.

use bcpl_tests::Scratch;
use std::{os::unix::fs::MetadataExt, process::Command};

/// Line 5 holds markup, and a control character that would clear a terminal.
const SOURCE: &str = "\
GLOBAL { start: 1; show: 200 }
LET start(n) BE
{ WHILE n DO
\tn := n - 1
  show(\"</td><script>document.title='lost'</script>&amp;\") // \x1B[2J
}
";

fn emit(options: &str) -> String {
    Scratch::new()
        .write("<i>.b", SOURCE)
        .run(&format!("bcplc -w 16 <i>.b --emit {options}"))
        .succeeds()
}

fn squeezed(listing: &str) -> String {
    let rows = listing.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "));
    rows.collect::<Vec<_>>().join("\n")
}

#[test]
fn a_line_stands_with_its_ocode_its_words_and_their_fields() {
    let listing = squeezed(&emit("bcode -O0"));
    let assignment = "\
<i>.b:4: n := n - 1
LP 2 2 0C02 0 000 110 2 LIP 2 n
LN 1 3 0001 0 000 000 1 L 1
MINUS 4 700B 0 111 000 11 MINUS
SP 2 5 1402 0 001 010 2 SP 2 n
";
    assert!(listing.contains(assignment), "{listing}");
    assert!(listing.contains("7 57FA 0 101 011 -6 JT C-6 -> 2 (compacted)"), "{listing}");
    assert!(listing.contains("LIG 200 show"), "{listing}");
    assert!(listing.contains(r"// \u{1b}[2J"), "{listing}");

    let long = squeezed(&emit("bcode -O0 --no-compact"));
    assert!(long.contains("D000 0003 1 101 000 3 JT 3") && !long.contains("(compacted)"), "{long}");
}

#[test]
fn variables_elements_and_strings_are_shown_as_in_the_source() {
    let scratch = Scratch::new();
    let source = "GLOBAL { start: 1; show: 200 }
        LET start(n) BE { { LET a = n; show(a) }; { LET v = VEC 3; v!2 := n; show(\"Hi, you*n\") } }";
    let listing = squeezed(&scratch.write("x.b", source).run("bcplc --emit bcode x.b").succeeds());
    for text in
        ["LIP 3 a\n", "LP 4 v\n", "SP 6 v!2\n", ") \"Hi, you*n\"\n", " \"Hi,\"\n", " \" you\"\n"]
    {
        assert!(listing.contains(text), "no {text:?} in\n{listing}");
    }
    scratch.run("bcplc -c x.b").prints("");
    let dump = squeezed(&scratch.run("bcode-dump x.bo").succeeds());
    for text in ["LIP 3 ; a\n", "SP 6 ; v!2\n", " \"Hi, you*n\"\n"] {
        assert!(dump.contains(text), "no {text:?} in\n{dump}");
    }
}

#[test]
fn source_text_and_file_names_are_not_markup() {
    let page = emit("html");
    assert_eq!(page.matches("<script").count(), 1);
    assert!(!page.contains("<i>.b") && page.contains("&lt;/script&gt;&amp;amp;"), "{page}");
}

#[test]
fn the_source_is_in_colour_and_a_line_has_one_hue_in_every_column() {
    let page = emit("html -O0");
    let line = r#"<span class="as-keyword">LET</span> <span class="as-function">start</span>(n) "#;
    assert!(page.contains(line), "{page}");
    assert!(page.contains(r#"<code>        n := n - <span class="as-number">1</span>"#), "{page}");
    assert!(page.contains(r#"<span class="as-comment">// \u{1b}[2J</span>"#), "{page}");

    let hues_of = |line: u32| -> Vec<_> {
        let attributes = format!(r#"data-line="0:{line}" data-hue=""#);
        page.split(&attributes).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
    };
    let (fourth, fifth) = (hues_of(4), hues_of(5));
    assert!(fourth.len() >= 3 && fourth.iter().all(|hue| *hue == fourth[0]), "{fourth:?}");
    assert_ne!(fourth[0], fifth[0]);
}

/// Uses the page as a reader would, and leaves what it then shows in place of the body.
const PROBE: &str = r##"<script type="module">
const shown = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent).join(",");
const seen = [document.title, shown("#source [data-line='0:5']")];
document.querySelector("#source [data-line='0:4']").click();
seen.push(shown("#ocode .linked code"), shown("#bcode .linked code"));
document.querySelector("#a4").click();
seen.push(shown("#source .linked .place"), shown("#ocode .chosen code"));
const down = new KeyboardEvent("keydown", { key: "ArrowDown", bubbles: true });
document.querySelector("#bcode .rows").dispatchEvent(down);
seen.push(shown("#ocode .chosen code"), shown(".tip p"), shown(".tip i"));
document.querySelector("#a7 a").click();
seen.push(shown("#bcode .chosen .place"));
document.body.textContent = encodeURI(seen.join("|")).replaceAll("%20", " ").replaceAll("%7C", "|");
</script>"##;

#[test]
fn the_columns_are_linked_in_chromium() {
    let is_installed = |name: &&str| {
        Command::new(name).arg("--version").output().is_ok_and(|run| run.status.success())
    };
    let Some(browser) =
        ["chromium", "chromium-browser", "google-chrome"].into_iter().find(is_installed)
    else {
        eprintln!("skipped: Chromium is not on PATH");
        return;
    };
    let scratch = Scratch::new();
    scratch.write("page.html", emit("html -O0").replace("</body>", &format!("{PROBE}</body>")));
    let page = scratch.path("page.html");

    let mut command = Command::new(browser);
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--dump-dom"]);
    command.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    command.arg(format!("--user-data-dir={}", scratch.path("profile").display()));
    // Chromium's sandbox refuses to start as root, who would own the file just made.
    if page.metadata().unwrap().uid() == 0 {
        command.arg("--no-sandbox");
    }
    let output = command.arg(&page).output().unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let body = dom.split_once("<body>").unwrap_or_else(|| panic!("{output:?}")).1;
    let seen: Vec<_> = body.split("</body>").next().unwrap().trim().split('|').collect();
    assert_eq!(seen[0], "%3Ci%3E.b: source, OCODE and BCODE");
    assert!(seen[1].contains("%3Cscript%3Edocument.title='lost'%3C/script%3E"), "{seen:?}");
    assert!(seen[2].starts_with("LP 2,LN 1,MINUS,SP 2"), "{seen:?}");
    assert_eq!(seen[3..7], ["LIP 2,L 1,MINUS,SP 2", "4", "MINUS", "SP 2"]);
    let explanation = "Store: pop a value into cell 2 of this call's frame.";
    assert_eq!(seen[7..], [explanation, "0,001,010,2", "2"]);
}
