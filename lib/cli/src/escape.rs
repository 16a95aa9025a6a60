//! Names made safe to print.
//!
//! A name comes from a file that anyone may have written. Printed as it is, it could move the
//! cursor, forge a line of output or reverse the text around it.

use std::{borrow::Cow, path::Path};

/// `name`, with each control character and invisible formatting mark written as an escape.
pub fn escape(name: &str) -> Cow<'_, str> {
    escape_with(name, |character| character.escape_default().to_string())
}

/// One line of JSON with the same characters escaped, of which JSON requires only a few.
pub fn escape_json(json: &str) -> Cow<'_, str> {
    escape_with(json, |character| format!("\\u{:04x}", u32::from(character)))
}

pub fn escape_path(path: &Path) -> String {
    escape(&bcpl_system::paths::portable(path).to_string_lossy()).into_owned()
}

fn escape_with(text: &str, spell_out: impl Fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if needs_escape(character) {
            escaped.push_str(&spell_out(character));
        } else {
            escaped.push(character);
        }
    }
    escaped.into()
}

fn needs_escape(character: char) -> bool {
    let changes_layout = matches!(
        character,
        '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    character.is_control() || changes_layout
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn ordinary_names_are_unchanged() {
        assert_eq!(escape("l'été \"1\".b"), "l'été \"1\".b");
    }

    #[test]
    fn controls_and_direction_marks_are_spelled_out() {
        assert_eq!(escape("a\n\x1b[2J\u{9b}\u{202e}"), r"a\n\u{1b}[2J\u{9b}\u{202e}");
    }
}
