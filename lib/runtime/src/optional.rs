//! The built-in files of the libraries for pictures and for long numbers, which
//! a program takes in as source by `GET`.
//!
//! Unlike `libhdr` they are ordinary files in every way, and a user's own of the same name wins.

use bcpl_front::SourceFile;

macro_rules! joined {
    ($($file:literal),*) => { concat!($(include_str!(concat!("optional/", $file))),*) };
}

const FILES: [(&str, &str); 7] = [
    ("sdl.h", joined!("sdl.h")),
    ("sdl.b", joined!("shapes.b", "sdl.b", "pen.b")),
    ("graphics.h", joined!("graphics.h")),
    ("graphics.b", joined!("shapes.b", "graphics.b", "pen.b")),
    ("arith.h", joined!("arith.h")),
    ("arith.b", joined!("arith.b")),
    ("joy.h", joined!("joy.h")),
];

const NO_OPENGL: &str = "OpenGL is not provided; sdl.h draws in two and three dimensions";
const NO_SOUND: &str = "sound is not provided";

/// Cintcode's files for what is left out.
const LEFT_OUT: [(&str, &str); 7] = [
    ("gl.h", NO_OPENGL),
    ("gl.b", NO_OPENGL),
    ("glmanifests.h", NO_OPENGL),
    ("sound.h", NO_SOUND),
    ("sound.b", NO_SOUND),
    ("alsa.h", NO_SOUND),
    ("alsa.b", NO_SOUND),
];

/// The file that `GET "name"` means if no folder has it, or why a known one is not provided. The
/// name may be in any case, and lack `.h`.
pub fn optional_header(name: &str) -> Option<Result<SourceFile, &'static str>> {
    let is_meant = |(file, _): &(&str, &str)| {
        [file, file.trim_end_matches(".h")].iter().any(|it| name.eq_ignore_ascii_case(it))
    };
    match FILES.into_iter().find(is_meant) {
        Some((name, text)) => Some(Ok(SourceFile {
            name: format!("<library>/{name}"),
            bytes: text.as_bytes().into(),
        })),
        None => LEFT_OUT.into_iter().find(is_meant).map(|(_, why)| Err(why)),
    }
}
