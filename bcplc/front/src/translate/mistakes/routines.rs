//! What the library's commonest routines take and give.

use super::evidence::{Signature, Signs};

/// Whether a routine may never return.
pub fn stops(name: &str) -> bool {
    matches!(name, "abort" | "stop" | "longjump" | "sys" | "cowait" | "resumeco" | "changeco")
}

/// Whether the library's reading or writing of text depends on it.
pub fn is_vital(name: &str) -> bool {
    matches!(name, "cis" | "cos" | "rdch" | "unrdch" | "wrch" | "writed" | "writen" | "writes")
}

pub fn loads_code(name: &str) -> bool {
    matches!(name, "loadseg" | "globin" | "callseg")
}

pub fn signature(name: &str) -> Option<Signature<'static>> {
    let (nothing, number, unknown) = (None, Some(Signs::NUMBER), Some(Signs::UNKNOWN));
    let (parameters, gives): (&[&str], _) = match name {
        "newline" | "newpage" => (&[], nothing),
        "wrch" => (&["ch"], nothing),
        "writes" => (&["s"], nothing),
        "writen" => (&["n"], nothing),
        "writet" => (&["s", "width"], nothing),
        "writed" | "writeu" | "writez" => (&["n", "width"], nothing),
        "writehex" | "writeoct" | "writebin" => (&["n", "digits"], nothing),
        "writeflt" | "writee" => (&["x", "width", "places"], nothing),
        "writef" | "sawritef" => (&["format"], nothing),
        "selectinput" | "selectoutput" => (&["stream"], nothing),
        "freevec" => (&["v"], nothing),
        "rdch" | "readn" | "readflt" => (&[], number),
        "randno" => (&["n"], number),
        "capitalch" => (&["ch"], number),
        "compch" | "compstring" => (&["a", "b"], number),
        "muldiv" => (&["a", "b", "c"], number),
        "input" | "output" | "level" => (&[], unknown),
        "findinput" | "findoutput" | "findappend" => (&["name"], unknown),
        "endstream" => (&["stream"], unknown),
        "getvec" => (&["upb"], unknown),
        "rdargs" => (&["format", "v", "upb"], unknown),
        "createco" => (&["f", "words"], unknown),
        "copystring" => (&["from", "to"], unknown),
        "setseed" => (&["seed"], unknown),
        _ => return None,
    };
    let formats = name.ends_with("writef");
    Some(Signature {
        definition: None,
        parameters,
        first_parameter: None,
        needed: parameters.len(),
        open_ended: formats,
        gives,
        formats,
    })
}
