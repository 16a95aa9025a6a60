//! Recognises the habits of other languages, in text that has already proved to be an error.
//!
//! `0xFF` is the number 0 and the name `xFF`, and `if` is a name like any other. Either can be
//! valid, so nothing here is asked until a pass has given up on the text.

use crate::{
    diagnostic::Diagnostic,
    source::{Files, Span},
    vocabulary::{Role, role},
};

pub const STEP: &str = "to step a variable, write `x +:= 1` or `x -:= 1`";

/// The advice for another language's name, and the word to write if one will do.
pub fn foreign_name(name: &str) -> Option<(&'static str, Option<&'static str>)> {
    Some(match name.to_ascii_lowercase().as_str() {
        "printf" => {
            ("BCPL has `writef`, with `%n` for a number and `*n` for a newline", Some("writef"))
        }
        "print" | "println" | "puts" | "write" | "writeln" => (
            "write a string with `writes`, a number with `writen`, or both with `writef(\"x = %n*n\", x)`",
            None,
        ),
        "putchar" => ("a character is written with `wrch`", Some("wrch")),
        "getchar" => ("a character is read with `rdch`", Some("rdch")),
        "scanf" => ("read a number with `readn()`, or a character with `rdch()`", None),
        "malloc" => ("`getvec(n)` gives a vector with the cells from 0 to n", Some("getvec")),
        "free" => ("a vector from `getvec` is freed with `freevec`", Some("freevec")),
        "strlen" => ("the length of a string `s` is `s%0`", None),
        "null" => ("the nil pointer is 0", Some("0")),
        "continue" => ("`LOOP` starts the next turn of a loop", Some("LOOP")),
        _ => return None,
    })
}

/// The error for a number like `0xFF`, if the name that starts at `position` is the tail of one.
pub fn based_number(files: &Files<'_>, position: u32) -> Option<Diagnostic> {
    let is_in_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let before = files.line_before(position).strip_suffix('0')?;
    let word = files.line_after(position).split(|it| !is_in_word(it)).next()?;
    let (base, radix) = match word.as_bytes().first()?.to_ascii_lowercase() {
        b'x' => ("hexadecimal", 16),
        b'o' => ("octal", 8),
        b'b' => ("binary", 2),
        _ => return None,
    };
    let has_digits = word.len() > 1 && word[1..].chars().all(|it| it.is_digit(radix) || it == '_');
    (has_digits && !before.ends_with(is_in_word)).then(|| {
        let span = Span::new(position - 1, position + word.len() as u32);
        Diagnostic::error(
            span,
            format!("a {base} number begins with `#{}`", &word[..1]).replace("a o", "an o"),
        )
        .help(format!("write `#{word}`"))
        .fix(span, format!("#{word}"))
    })
}

/// The error for a string that ends at a `\"`, if the literal at `span` is one.
pub fn escaped_quote(files: &Files<'_>, span: Span) -> Option<Diagnostic> {
    let rest = files.line_after(span.end);
    (files.text(span).ends_with("\\\"") && rest.contains('"')).then(|| {
        let backslash = span.end - 2;
        let mut error = Diagnostic::error(
            Span::new(backslash, span.end),
            "`\\\"` does not put a quote in a string",
        )
        .label("the string ends here")
        .help("BCPL's escape character is the asterisk: write `*\"`, `*t` and `*n`");
        let line = files.line_after(backslash);
        for (at, _) in
            line.match_indices('\\').filter(|(at, _)| line[at + 1..].starts_with(['"', 't', 'n']))
        {
            error = error.fix(Span::new(backslash + at as u32, backslash + at as u32 + 1), "*");
        }
        error
    })
}

/// The error for a `++` or `--` in the text at `span`.
pub fn step(files: &Files<'_>, span: Span) -> Option<Diagnostic> {
    let text = files.text(span).lines().next()?;
    let at = text.find("++").or_else(|| text.find("--"))?;
    let pair = Span::new(span.start + at as u32, span.start + at as u32 + 2);
    let error = Diagnostic::error(pair, format!("BCPL has no `{}`", files.text(pair))).help(STEP);
    let operand = format!("{}{}", &text[..at], text[at + 2..].trim_end());
    let is_name = operand.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    let whole = Span::new(span.start, span.start + text.trim_end().len() as u32);
    Some(if is_name {
        error.fix(whole, format!("{operand} {}:= 1", &text[at..=at]))
    } else {
        error
    })
}

/// Whether a name of a modern program would be a reserved word in capitals.
pub fn is_reserved_in_capitals(name: &str) -> bool {
    role(&name.to_ascii_uppercase(), true) != Role::Name
}

/// The error for such names, of which there is at least one.
pub fn lower_case_words(files: &Files<'_>, words: &[Span]) -> Diagnostic {
    let capitals = |span: Span| files.text(span).to_ascii_uppercase();
    let list: Vec<_> = words.iter().map(|&word| format!("`{}`", capitals(word))).collect();
    let message =
        format!("`{}` is not a reserved word, because case matters", files.text(words[0]));
    let error = Diagnostic::error(words[0], message)
        .help(format!("reserved words are written in capitals: {}", list.join(", ")));
    words.iter().fold(error, |error, &word| error.fix(word, capitals(word)))
}
