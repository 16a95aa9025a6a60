//! `display`, `until`, `condition` and `clear`, and what is known of constants and floats.

use crate::{check, debug, programs};

#[test]
fn a_display_is_shown_at_each_pause_at_which_its_locals_are_in_scope() {
    debug(
        "squares.b",
        "(bdb) break 21
         Breakpoint 1: start at squares.b:21
         (bdb) run
         Breakpoint 1
         start() at squares.b:21
         21 total := total + a
         (bdb) display/x i + 15
         1: /x i + 15 = #xF
         (bdb) display calls
         2: calls = 0
         (bdb) continue
         Breakpoint 1
         start() at squares.b:21
         21 total := total + a
         1: /x i + 15 = #x10
         2: calls = 0
         (bdb) clear
         Breakpoint 1 deleted
         (bdb) until 24
         24 writef(\"%n %n*n\", total, b)
         2: calls = 5
         (bdb) undisplay 2
         (bdb) info display
         1: /x i + 15
         (bdb) undisplay 2
         error: there is no display 2
         (bdb) display nothing
         error: there is no variable or procedure `nothing` here",
    );
}

#[test]
fn until_leaves_a_loop_and_stops_when_the_frame_returns() {
    debug(
        "squares.b",
        "(bdb) tbreak 21
         Temporary breakpoint 1: start at squares.b:21
         (bdb) run
         Temporary breakpoint 1
         start() at squares.b:21
         21 total := total + a
         (bdb) until
         18 FOR i = 0 TO 5 DO
         (bdb)
         23 b := fact(b)
         (bdb) print total
         $1 = 55
         (bdb) until 7
         fact(n=4) at squares.b:7
         7 RESULTIS n * fact(n - 1)
         (bdb) until 6
         start() at squares.b:23
         23 b := fact(b)",
    );
}

#[test]
fn a_condition_can_be_changed_and_removed() {
    debug(
        "squares.b",
        "(bdb) break fact if n = 4
         Breakpoint 1: fact at squares.b:5 if n = 4
         (bdb) condition 1 m = 2
         error: there is no variable or procedure `m` here
         (bdb) condition 1 n = 2
         Breakpoint 1: fact at squares.b:5 if n = 2
         (bdb) run
         Breakpoint 1
         fact(n=2) at squares.b:5
         5 { calls := calls + 1
         (bdb) condition 1
         Breakpoint 1: fact at squares.b:5
         (bdb) con
         Breakpoint 1
         fact(n=1) at squares.b:5
         5 { calls := calls + 1
         (bdb) clear square
         error: there is no breakpoint at squares.b:10
         (bdb) clear squares.b:5
         Breakpoint 1 deleted
         (bdb) watch calls
         Watchpoint 2: calls
         (bdb) condition 2 calls = 5
         Watchpoint 2: calls if calls = 5
         (bdb) continue
         Watchpoint 2: calls
         Old value = 4
         New value = 5
         fact(n=0) at squares.b:6
         6 IF n = 0 RESULTIS 1",
    );
}

#[test]
fn constants_have_their_values_and_floats_are_shown_as_floats() {
    let scratch = programs();
    scratch.write("floats.b", include_str!("floats.b"));
    let script = "bcplc --emit ocode -w 64 floats.b -o floats.ocode && bcplc floats.ocode";
    scratch.shell(script).prints("");
    for (command, bytes) in
        [("bcplc --run --debug floats.b", "4"), ("bcode-run --debug floats.bimg", "8")]
    {
        let _ = check(
            &scratch,
            command,
            &"(bdb) print size
             $1 = 3
             (bdb) break 8 if x > 1 & size < 0
             Breakpoint 1: grow at floats.b:8 if x > 1 & size < 0
             (bdb) run
             Breakpoint 1
             grow(x=1.5) at floats.b:8
             8 total := total + y
             (bdb) print size + ug
             $2 = 193
             (bdb) print -y * half + 1
             $3 = -0.5
             (bdb) print $ * scale
             $4 = -1.0
             (bdb) set var y = 4
             (bdb) info locals
             x = 1.5
             y = 4.0
             (bdb) info manifests
             bytesperword = BYTES
             half = 0.5
             size = -7
             ug = 200
             (bdb) info statics
             scale = 2.0
             (bdb) watch total
             Watchpoint 2: total
             (bdb) continue
             Watchpoint 2: total
             Old value = 0.5
             New value = 4.5
             grow(x=1.5) at floats.b:9
             9 RESULTIS bytesperword"
                .replace("BYTES", bytes),
        );
    }
}
