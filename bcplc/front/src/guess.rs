//! Guesses a program's dialect from the look of its opening.
//!
//! The clues are the case of its reserved words and names, the spelling of `libhdr`, and the kind
//! of section bracket. A wrong guess costs only time, because the other reading is tried next.

use crate::{
    lex::{Lexeme, Lexer, Rules, has_bar_comments, older_comment},
    options::Dialect,
    vocabulary::{Role, role},
};

/// How many lexemes to look at.
const SAMPLE: usize = 2000;

pub struct Guess {
    pub dialect: Dialect,
    /// Whether everything about the text is modern. What only the older dialects allow, such as
    /// assigning to a procedure, is then a mistake rather than a sign of age.
    pub plainly_modern: bool,
    /// Whether a declaration seems to open with a reserved word that is not in capitals.
    pub mixed_case: bool,
}

#[derive(Default)]
struct Clues {
    names: bool,
    lower_case_names: bool,
    lower_case_strings: bool,
    capital_start: bool,
    lower_case_header: bool,
    capital_header: bool,
    braces: bool,
    dollar_brackets: bool,
    bars: bool,
    /// How many declarations open with a word in capitals, and how many do not.
    capital_openers: usize,
    other_openers: usize,
}

pub fn guess(text: &str) -> Guess {
    // An older comment may hold a `/*`, and would hide the whole program if comments nested.
    let clues = gather(text, true).or_else(|| gather(text, false));
    let Some((first_word, clues)) = clues else {
        return Guess { dialect: Dialect::Modern, plainly_modern: false, mixed_case: false };
    };
    // A program opens with a reserved word.
    let capitals = first_word.to_ascii_uppercase();
    if first_word != capitals && role(&capitals, false) != Role::Name {
        return Guess { dialect: Dialect::LowerCase, plainly_modern: false, mixed_case: true };
    }
    let looks_older = clues.capital_start || clues.capital_header && !clues.braces;
    // A file that does nothing but GET others has only their names to go by.
    let is_lower_case = if clues.names { clues.lower_case_names } else { clues.lower_case_strings };
    let modern = is_lower_case && (clues.lower_case_header || !looks_older);
    Guess {
        dialect: if modern { Dialect::Modern } else { Dialect::Classic },
        plainly_modern: modern
            && clues.names
            && !(clues.capital_header || clues.capital_start || clues.dollar_brackets)
            && clues.other_openers <= clues.capital_openers
            && !(clues.bars && has_bar_comments(text)),
        mixed_case: clues.other_openers > 0,
    }
}

fn opens_declaration(word: &str, rest: &str) -> bool {
    const OPENERS: [&str; 7] = ["AND", "GET", "GLOBAL", "LET", "MANIFEST", "SECTION", "STATIC"];
    OPENERS.iter().any(|opener| opener.eq_ignore_ascii_case(word))
        && rest
            .trim_start()
            .starts_with(|next: char| next.is_ascii_alphabetic() || "\"{$".contains(next))
}

/// The first word and the clues, unless there is no word or a comment is left open.
fn gather(text: &str, modern: bool) -> Option<(&str, Clues)> {
    let mut lexer = Lexer::with_extras(text, Rules { modern });
    let mut first_word = None;
    let mut clues = Clues::default();
    let mut seen = 0;
    while seen < SAMPLE
        && let Some(lexeme) = lexer.next()
    {
        let text = lexer.slice();
        let has_lower_case = || text.bytes().any(|byte| byte.is_ascii_lowercase());
        match lexeme {
            Ok(Lexeme::Newline | Lexeme::Comment(true)) => continue,
            Ok(Lexeme::Comment(false)) if modern => return None,
            Ok(Lexeme::Symbol(_)) if older_comment(&mut lexer).is_some() => {
                clues.bars = true;
                continue;
            }
            Ok(Lexeme::Word) => {
                if opens_declaration(text, lexer.remainder()) {
                    *(if has_lower_case() {
                        &mut clues.other_openers
                    } else {
                        &mut clues.capital_openers
                    }) += 1;
                }
                first_word.get_or_insert(text);
                clues.names |= role(text, modern) == Role::Name;
                clues.lower_case_names |= has_lower_case();
                clues.capital_start |=
                    text == "START" && lexer.remainder().trim_start().starts_with('(');
            }
            Ok(Lexeme::String(_)) => {
                clues.lower_case_strings |= has_lower_case();
                clues.lower_case_header |= text.starts_with("\"libhdr");
                clues.capital_header |= text.starts_with("\"LIBHDR");
            }
            Ok(Lexeme::Open) if text == "{" => clues.braces = true,
            Ok(Lexeme::Open) => clues.dollar_brackets = true,
            _ => {}
        }
        seen += 1;
    }
    Some((first_word?, clues))
}
