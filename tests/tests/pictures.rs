//! The picture libraries, seen through `--screenshot` and `.bmp` files. No test needs a display.
//!
//! The pictures that are spelled out were worked out from the rules for each shape.

use bcpl_tests::{ENGINES, Outcome, Scratch, repository};
use std::{io::Read, process::Stdio};

const RUN: &str = "bcplc --run p.b --screenshot p.png";

/// Makes a black screen, and obeys `commands` with a white pen.
fn program([width, height]: [i32; 2], commands: &str) -> Scratch {
    let scratch = Scratch::new();
    let text = format!(
        r#"GET "libhdr"
           GET "sdl.h"
           GET "sdl.b"
           .
           GET "libhdr"
           GET "sdl.h"
           MANIFEST {{ red = #xFF0000; green = #xFF00; blue = #xFF }}
           LET start() = VALOF
           {{ initsdl(); mkscreen("test", {width}, {height}); setcolour(maprgb(255, 255, 255))
              {{ {commands} }}
              closesdl()
              RESULTIS 0
           }}"#
    );
    scratch.write("p.b", text);
    scratch
}

/// The rows of `p.png`, with a character for each pixel.
fn screenshot(scratch: &Scratch) -> Vec<String> {
    let file = scratch.read("p.png");
    let number = |bytes: &[u8]| u32::from_be_bytes(*bytes.first_chunk().unwrap()) as usize;
    let (mut rest, mut compressed) = (file.strip_prefix(b"\x89PNG\r\n\x1A\n").unwrap(), Vec::new());
    while &rest[4..8] != b"IEND" {
        if &rest[4..8] == b"IDAT" {
            compressed.extend(&rest[8..][..number(rest)]);
        }
        rest = &rest[12 + number(rest)..];
    }
    assert_eq!(rest, b"\0\0\0\0IEND\xAE\x42\x60\x82");
    let letter = |pixel: &[u8]| match pixel {
        [0, 0, 0] => '.',
        [255, 255, 255] => '#',
        [255, 0, 0] => 'r',
        [0, 255, 0] => 'g',
        [0, 0, 255] => 'b',
        _ => '?',
    };
    let bytes = miniz_oxide::inflate::decompress_to_vec_zlib(&compressed).unwrap();
    let rows = bytes.chunks(1 + 3 * number(&file[16..]));
    assert_eq!(rows.len(), number(&file[20..]));
    rows.map(|row| row[1..].chunks(3).map(letter).collect()).collect()
}

/// `picture` has its rows apart by white space, and gives the size of the screen.
#[track_caller]
fn check(commands: &str, picture: &str) -> Scratch {
    let rows = Vec::from_iter(picture.split_whitespace());
    let scratch = program([rows[0].len() as i32, rows.len() as i32], commands);
    for options in ["", "--sanitize -w 64"] {
        scratch.run(format!("{RUN} {options}").trim_end()).succeeds();
        assert_eq!(screenshot(&scratch), rows, "{options}");
    }
    scratch
}

fn run(commands: &str) -> Outcome {
    program([4, 4], commands).run(RUN)
}

#[test]
fn points_and_lines_on_every_engine() {
    let picture = "........
                   r.....##
                   ....##.#
                   ..##...#
                   ##....#.
                   ......#.";
    let commands = "moveto(0, 2); drawto(7, 5); drawby(-1, -4)
                    setcolour(red); FOR i = 0 TO 50000 DO drawpoint(-i, 5)
                    drawpoint(3, 0); drawpoint(3, 6)";
    let scratch = check(commands, picture);
    for engine in ENGINES {
        scratch.run(&format!("{RUN} --engine {engine}")).succeeds();
        assert_eq!(screenshot(&scratch), Vec::from_iter(picture.split_whitespace()), "{engine}");
    }
}

#[test]
fn rectangles_and_circles() {
    check(
        "drawrect(3, 5, 0, 1); drawcircle(7, 3, 2); drawrndrect(11, 1, 17, 5, 1)
         setcolour(red); drawfillrect(1, 6, 2, 4); drawfillcircle(21, 3, 2)
         drawfillrndrect(25, 1, 30, 5, 9)",
        ".rr............................
         #rr#..###...#####...rrr...rrrr.
         #rr#.#...#.#.....#.rrrrr.rrrrrr
         #..#.#...#.#.....#.rrrrr.rrrrrr
         #..#.#...#.#.....#.rrrrr.rrrrrr
         ####..###...#####...rrr...rrrr.",
    );
}

/// Cintcode would stretch the second to the left.
#[test]
fn triangles_anywhere_on_a_wide_screen() {
    check(
        "drawtriangle(0, 1, 3, 1, 0, 4); drawquad(8, 1, 10, 1, 9, 2, 11, 2)",
        "............
         #...........
         ##..........
         ###......###
         ####....###.",
    );
}

#[test]
fn the_nearer_of_two_surfaces_is_seen_within_the_limits_of_depth() {
    check(
        "setcolour(red); drawquad3d(0, 1, 10, 8, 1, 90, 8, 2, 90, 0, 2, 10)
         setcolour(blue); drawquad3d(0, 1, 45, 8, 1, 45, 8, 2, 45, 0, 2, 45)
         setcolour(green); moveto3d(0, 1, 85); drawto3d(8, 1, 5)
         setdepthlimits(30, 70); drawtriangle3d(0, 3, 10, 8, 3, 90, 4, 3, 50)",
        ".........
         ..ggggg..
         rrrrbbbbb
         rrrrggggg",
    );
}

/// Cintcode's present library takes neither.
#[test]
fn calls_for_earlier_versions_of_the_library() {
    check(
        "selectsurface(screen, 4, 3)
         drawquad3d(0.0, 1.0, -5.0, 2.0, 1.0, -5.0, 2.0, 2.0, -5.0, 0.0, 2.0, -5.0); setcolour(red)
         drawquad3d(1.0, 1.0, -5.5, 3.0, 1.0, -5.5, 3.0, 2.0, -5.5, 1.0, 2.0, -5.5)",
        ".... ###r ###r",
    );
}

#[test]
fn a_surface_is_copied_without_its_transparent_colour_and_clipped() {
    check(
        "LET sprite = VEC 1
         mksurface(3, 2, sprite); selectsurface(sprite, 3, 2)
         fillsurf(red); setcolour(green); drawpoint(1, 1); setcolourkey(sprite, green)
         selectsurface(@screen, 7, 3); fillsurf(blue)
         blitsurf(sprite, @screen, 1, 2); blitsurf(sprite, @screen, 5, 0)
         blitsurf(sprite, @screen, -2, 3); blitsurf(sprite, @screen, maxint, -99)
         freesurface(sprite)",
        "rrrrbbb
         brbrbbb
         bbbbbrr",
    );
}

/// The letters are those of the 8x13 bold font.
#[test]
fn text_moves_the_pen_by_whole_cells() {
    let (blank, sides, bar) =
        ("................... ", "##...##...##...##.. ", "#######...#######.. ");
    let picture = [blank, &sides.repeat(4), bar, &sides.repeat(5), blank, blank].concat();
    check(r#"drawf(0, 1, "H%c", 'H')"#, &picture);
    run(r#"selectfont(18); drawstr(5, 50, "ab*nc"); writef("%n %n", currx, curry)"#)
        .prints("25 28");
}

#[test]
fn enormous_shapes_are_clipped() {
    check(
        "LET far = 2_000_000_000
         setcolour(blue); drawfillcircle(0, 0, far); drawcircle(0, 0, maxint)
         setcolour(red); drawtriangle(-far, 1, far, 1, 0, -far)
         drawtriangle3d(-far, 9, 1, far, 9, far, 0, far, -far); drawrect(minint, minint, maxint, maxint)
         setcolour(green); moveto(-far, -far); drawto(far, far)",
        "....
         bbbg
         bbgb
         rgrr",
    );
}

#[test]
fn a_wild_surface_or_size_is_a_fault() {
    for (commands, message) in [
        ("LET s = TABLE 77, 0; selectsurface(s, 4, 4); drawpoint(1, 1)", "77 is not a surface"),
        ("LET s = VEC 1; mksurface(2, 2, s); freesurface(s); freesurface(s)", "has been freed"),
        ("closesdl(); drawcircle(1, 1, 1)", "its screen closed"),
        ("LET s = VEC 1; mksurface(-1, 5, s)", "a picture cannot be -1 by 5"),
        ("mkscreen(\"\", 16385, 1)", "a picture cannot be 16385 by 1"),
        ("LET s = VEC 1; mksurface(16384, 16384, s)", "no room for a surface"),
        ("selectsurface(@screen, 0, 4); drawto(1, 1)", "a picture cannot be 0 by 4"),
        ("sys(Sys_sdl, 99)", "sys(Sys_sdl, 99) is not available"),
        ("sys(Sys_sdl, sdl_flip, -1)", "outside memory"),
    ] {
        run(commands).ends_with(70, message);
    }
}

#[test]
fn the_sanitiser_follows_arguments_into_memory() {
    for (commands, message) in [
        ("LET v = VEC 1; drawcircle(1, v!0, 1)", "has not been set"),
        ("LET v = VEC 0; mksurface(1, 1, v)", "writes element 1 of `v`"),
        ("LET v = VEC 2; sys(Sys_sdl, sdl_pollevent, v)", "writes element 3 of `v`"),
        ("drawpoint3d(1, 1, 1); freevec(depthv); drawpoint3d(1, 1, 1)", "freed"),
    ] {
        program([4, 4], commands).run(&format!("{RUN} --sanitize")).ends_with(70, message);
    }
    let asking = r#"LET v = VEC 63
                    sys(Sys_sdl, sdl_getsurfaceinfo, @screen, v); writef("%n %n ", v!3, v!4)
                    sys(Sys_sdl, sdl_loadbmp, "p.b", v); writes(sys(Sys_sdl, sdl_geterror, v))"#;
    let outcome = program([5, 4], asking).run(&format!("{RUN} --sanitize"));
    outcome.prints("5 4 cannot load p.b: it is not a BMP file");
}

#[test]
fn the_screenshot_is_of_the_first_wait_and_a_quit_follows() {
    let commands = "FOR frame = 1 TO 9 DO
                    { WHILE getevent() DO writef(\"%n:%n \", frame, eventtype)
                      drawpoint(frame, 1); updatescreen()
                      IF frame = 3 BREAK
                    }";
    check(commands, ".... .##.").run(RUN).prints("3:12 ");
    check("drawpoint(0, 1); writen(getevent() -> eventtype, 0); fillsurf(red)", ".. #.")
        .run(RUN)
        .prints("12");
}

#[test]
fn a_program_that_ignores_the_quit_or_draws_nothing_still_ends() {
    check("drawpoint(0, 1); getevent() REPEAT", ".. #.");
    check("fillsurf(red); UNTIL getevent() DO sdldelay(1000)", "rr rr");
}

#[test]
fn delays_pass_on_the_clock_alone() {
    run("sdldelay(1_000_000_000); writen(sdlmsecs() / 1_000_000)").prints("1000");
}

#[test]
fn the_last_whole_frame_is_saved_after_a_fault() {
    let frames =
        "fillsurf(red); updatescreen(); fillsurf(green); updatescreen(); fillsurf(0) REPEAT";
    check("updatescreen(); fillsurf(blue); stop(0)", "b");
    let scratch = program([2, 1], frames);
    scratch.run(&format!("{RUN} --max-steps 100000")).ends_with(70, "step limit");
    assert_eq!(screenshot(&scratch), ["gg"]);
}

#[test]
#[cfg(unix)]
fn the_screenshot_is_saved_after_ctrl_c() {
    let scratch = program([2, 1], "fillsurf(green); wrch('!'); flush(); currx := currx + 1 REPEAT");
    let mut command = scratch.command("bcplc");
    let mut child = command.args(RUN.split(' ').skip(1)).stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    scratch.shell(&format!("kill -INT {}", child.id())).prints("");
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(screenshot(&scratch), ["gg"]);
}

#[test]
fn a_screenshot_that_cannot_be_taken_is_an_error() {
    let scratch = program([1, 1], "");
    scratch.run("bcplc --run p.b --screenshot p.b").ends_with(2, "must end in .png");
    scratch.run("bcplc --run p.b --screenshot no/p.png").ends_with(70, "cannot write no/p.png");
    scratch.write("p.b", "GET \"libhdr\"\nLET start() = 0").write("p.png", "old");
    scratch.run(RUN).ends_with(70, "made no screen");
    assert_eq!(scratch.read("p.png"), b"old");
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_the_message_says_what_to_do() {
    let scratch = program([1, 1], "");
    let mut command = scratch.command("bcplc");
    let outcome = Scratch::finish(command.args(["--run", "p.b"]).env_remove("DISPLAY"), "");
    outcome.ends_with(70, "cannot open a window").ends_with(70, "--screenshot FILE.png");
}

#[test]
fn a_users_own_header_wins_wherever_it_is() {
    let scratch = Scratch::new();
    scratch.write("src/p.b", "GET \"libhdr\"\nGET \"sdl\"\nLET start() BE writen(sdle_quit)");
    scratch.run("bcplc --run src/p.b").prints("12");
    scratch.write("sdl.h", "MANIFEST { sdle_quit = 1 }").run("bcplc --run src/p.b").prints("1");
    let mut command = scratch.write("g/SDL.H", "MANIFEST { sdle_quit = 2 }").command("bcplc");
    Scratch::finish(command.args(["--run", "src/p.b"]).env("BCPLHDRS", "g"), "").prints("2");
}

#[test]
fn a_get_of_what_is_left_out_says_so() {
    for (name, message) in [("gl.h", "OpenGL is not provided"), ("sound", "sound is not provided")]
    {
        Scratch::new()
            .write("p.b", format!("GET \"{name}\""))
            .run("bcplc p.b")
            .ends_with(1, message);
    }
}

#[test]
fn the_globals_have_cintcodes_numbers() {
    let names = "screen depthv eventtype initsdl drawpoint getevent drawfstr".split(' ');
    let commands =
        String::from_iter(names.map(|it| format!("writef(\"%n \", @{it} - @globsize); ")));
    run(&commands).prints("455 479 494 500 530 553 560 ");
}

fn bitmap_program(mode: &str) -> String {
    format!(
        r#"GET "libhdr"
           GET "graphics.h"
           GET "graphics.b"
           LET start() = VALOF
           {{ opengraphics(5, 3, {mode})
              setcolour(col_red); drawrect(0, 0, 2, 2)
              setcolour(col_blue); moveto(1, 1); drawto(99, 1)
              setcolour(col_green); drawpoint(4, 0)
              wrgraph("p.bmp"); closegraphics()
              RESULTIS 0
           }}"#
    )
}

#[test]
fn a_canvas_is_written_in_each_mode_and_can_be_loaded_again() {
    let load =
        r#"LET s = VEC 1; sys(Sys_sdl, sdl_loadbmp, "p.bmp", s); blitsurf(s, @screen, 0, 2)"#;
    let scratch = program([5, 3], load);
    for (mode, bytes) in [("mode24bit", 102), ("mode8bit", 1102), ("mode8bitalt", 1102)] {
        for options in ["-w 64", "--sanitize"] {
            scratch.write("b.b", bitmap_program(mode));
            scratch.run(&format!("bcplc --run b.b {options}")).prints("");
            let file = scratch.read("p.bmp");
            assert_eq!((file.len(), &file[2..6]), (bytes, &(bytes as u32).to_le_bytes()[..]));
            scratch.run(RUN).succeeds();
            assert_eq!(screenshot(&scratch), ["rrr##", "rbbbb", "rrr#g"], "{mode} {options}");
        }
    }
    scratch.run(&format!("{RUN} --no-files")).ends_with(70, "--no-files forbids it");
}

#[test]
fn the_samples_run_clean_and_the_readmes_picture_is_current() {
    let scratch = Scratch::new();
    for name in ["sketch.b", "rings.b"] {
        let source = std::fs::read(repository().join("samples/graphics").join(name)).unwrap();
        scratch.write("p.b", source).run(&format!("{RUN} --sanitize")).prints("");
    }
    assert!(scratch.read("p.png") == std::fs::read(repository().join("docs/rings.png")).unwrap());
}
