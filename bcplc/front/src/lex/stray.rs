//! Explains characters that are no part of BCPL, most of which a word processor put there.

use crate::{diagnostic::Diagnostic, source::Span};

pub struct Stray {
    pub diagnostic: Diagnostic,
    /// How many bytes the complaint covers.
    pub length: usize,
    /// Whether the text can be read on as if a space stood there.
    pub is_blank: bool,
}

/// Describes the character at the front of `text`, which stands at `position`.
pub fn explain(text: &str, position: u32) -> Stray {
    let character = text.chars().next().unwrap_or_default();
    let (name, help) = identify(character);
    let is_blank =
        character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200d}' | '\u{2060}');
    let first = character.len_utf8();
    let rest = text.get(first..).unwrap_or("");
    // One message does for a whole quotation, or for a run of the same character.
    let closers: &[char] = match character {
        '“' | '”' | '„' | '«' => &['”', '“', '»', '"', '\n'],
        '‘' | '’' => &['’', '\'', '\n'],
        _ => &[],
    };
    let length = match (!closers.is_empty()).then(|| rest.match_indices(closers).next()).flatten() {
        Some((at, closer)) if closer != "\n" => first + at + closer.len(),
        _ => text.len() - rest.trim_start_matches(character).len(),
    };
    let code = u32::from(character);
    let message = match character.is_control() || is_blank {
        true => format!("{name} (U+{code:04X}) cannot stand here"),
        false => format!("{name} `{character}` (U+{code:04X}) cannot stand here"),
    };
    let diagnostic = Diagnostic::error(Span::new(position, position + length as u32), message);
    Stray { diagnostic: diagnostic.help_if(help), length, is_blank }
}

fn identify(character: char) -> (&'static str, Option<&'static str>) {
    let (name, help) = match character {
        '“' | '”' | '„' | '«' | '»' => {
            ("the curly quote", "a string is written in straight quotes: \"...\"")
        }
        '‘' | '’' => {
            ("the curly quote", "a character constant is written in straight quotes: 'a'")
        }
        '\u{a0}' | '\u{202f}' | '\u{2007}' => {
            ("a no-break space", "replace it with an ordinary space")
        }
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("a zero-width space", "delete it"),
        '‐'..='―' | '−' => ("the dash", "the minus sign is `-`"),
        '≠' | '≤' | '≥' => {
            ("the sign", "BCPL's comparisons are `=`, `~=`, `<`, `<=`, `>` and `>=`")
        }
        '×' | '÷' => ("the sign", "BCPL multiplies with `*` and divides with `/`"),
        '^' => ("the character", "exclusive or is `NEQV` or `XOR`; BCPL has no power operator"),
        '$' => ("the character", "section brackets are `$(` and `$)`, with no space inside"),
        '_' => ("the character", "a name begins with a letter"),
        '\x1b' => {
            ("an escape character", "this may be a terminal's colour code, pasted with the text")
        }
        '\0' => ("a NUL character", "this does not look like a text file"),
        _ if character.is_whitespace() => ("a special space", "replace it with an ordinary space"),
        _ if character.is_alphabetic() => {
            ("the letter", "names are made of A to Z, digits, `_` and `.`")
        }
        _ if character.is_control() => return ("a control character", None),
        _ => return ("the character", None),
    };
    (name, Some(help))
}
