//! The headers that are built into the tools, which are made from the list of names.

use crate::names::{Home, Member, members};
use bcpl_front::SourceFile;
use bcpl_word::Numbering;
use std::fmt::Write;

/// The built-in header that `GET "name"` means, if any: `libhdr`, in any case and with or without
/// `.h`.
pub fn header(name: &str, numbering: Numbering) -> Option<SourceFile> {
    let is_libhdr = ["libhdr", "libhdr.h"].iter().any(|known| name.eq_ignore_ascii_case(known));
    is_libhdr.then(|| libhdr(numbering, |member| member.is_in_header))
}

/// A header that declares the `wanted` names, and all the constants.
pub(crate) fn libhdr(numbering: Numbering, wanted: fn(&Member) -> bool) -> SourceFile {
    let (mut globals, mut externals) = (String::new(), String::new());
    for member in members(numbering).iter().filter(|member| wanted(member)) {
        let name = member.name;
        let written = match member.home() {
            Home::Global(number) => writeln!(globals, "  {name}: {number}"),
            Home::Entry(symbol) if symbol == name => writeln!(externals, "  {name}"),
            Home::Entry(symbol) => writeln!(externals, "  {name}: \"{symbol}\""),
        };
        written.expect("a string has room");
    }
    let first_free = match numbering {
        Numbering::Cintcode => "ug = 200; tg = 190; firstfreeglobal = ug",
        Numbering::Classic => "firstfreeglobal = 100; ug = firstfreeglobal; fg = ug",
    };
    let constants = include_str!("headers/constants.h");
    let text = format!(
        "// The run-time library, under the {numbering} numbering of the global vector.\n\n\
         MANIFEST {{ {first_free} }}\n\n\
         // What has no number here. A program's own use of one of these names hides it.\n\
         EXTERNAL {{\n{externals}}}\n\n\
         GLOBAL {{\n{globals}}}\n{constants}"
    );
    SourceFile { name: "libhdr".into(), bytes: text.into_bytes().into() }
}
