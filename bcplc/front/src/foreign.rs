//! Recognises the dialects of BCPL that are not compiled here.
//!
//! Such a program would draw dozens of errors, none of which says what is wrong. So when a
//! compilation fails, its text is searched for something that only one of those dialects has.

use crate::{
    diagnostic::Diagnostic,
    lex::{Lexeme, Lexer, Rules, older_comment},
    source::Span,
};

const ALTO: &str = "Xerox Alto BCPL";
const ESSEX: &str = "Essex BCPL, for the PDP-10";
const MIAMI: &str = "the University of Miami's BCPL";
const TENEX: &str = "TENEX BCPL, from BBN";

/// What Essex BCPL writes after a `$`, outside machine code.
const ESSEX_DIRECTIVES: [&str; 8] =
    ["[", "6\"", "az\"", "sixbit", "list", "nolist", "library", "ldtext"];

/// The one error for a main file in a foreign dialect.
pub fn recognise(text: &str) -> Option<Diagnostic> {
    let mut lexer = Lexer::with_extras(text, Rules { modern: false });
    let (mut previous, mut previous_start) = (String::new(), 0);
    // Alto BCPL has these signs of TENEX's too, and is told from it by its square brackets.
    let mut tenex_or_alto = None;
    let mut seen_ifso = false;
    let has_dollar_brackets = text.contains("$(");
    while let Some(lexeme) = lexer.next() {
        let is_comment =
            matches!(lexeme, Ok(Lexeme::Comment(_))) || older_comment(&mut lexer).is_some();
        if is_comment || lexeme == Ok(Lexeme::Newline) {
            continue;
        }
        let (this, rest) = (lexer.slice().to_ascii_lowercase(), lexer.remainder());
        let is_string = matches!(lexeme, Ok(Lexeme::String(_)));
        let alone = Span::new(lexer.span().start as u32, lexer.span().end as u32);
        let pair = Span::new(previous_start, alone.end);
        let follows =
            |start: &&str| rest.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start));
        match (previous.as_str(), this.as_str()) {
            ("import", _) if is_string => return Some(refuse(MIAMI, pair)),
            ("export", "{") => return Some(refuse(MIAMI, pair)),
            ("get", name) if name.starts_with("\"<") => return Some(refuse(TENEX, pair)),
            ("get", name) if name.starts_with("\"bcl:") => return Some(refuse(ESSEX, pair)),
            ("external", _) if is_string => return Some(refuse(ESSEX, pair)),
            ("selector", _) if lexeme == Ok(Lexeme::Decimal) && rest.starts_with(':') => {
                return Some(refuse(ESSEX, pair));
            }
            (_, "$") if has_dollar_brackets && ESSEX_DIRECTIVES.iter().any(follows) => {
                return Some(refuse(ESSEX, alone));
            }
            ("external" | "manifest" | "static" | "structure" | "be" | "valof" | "into", "[") => {
                return Some(refuse(ALTO, pair));
            }
            ("structure", "{") | ("::", "reserve") | (":", "vec") => {
                _ = tenex_or_alto.get_or_insert(pair)
            }
            (_, "$") if follows(&"*") => _ = tenex_or_alto.get_or_insert(alone),
            ("get", name) if name.ends_with(".bcp\"") && !has_dollar_brackets => {
                _ = tenex_or_alto.get_or_insert(pair)
            }
            (_, "ifso") => seen_ifso = true,
            (_, "ifnot") if seen_ifso => _ = tenex_or_alto.get_or_insert(alone),
            _ => {}
        }
        (previous, previous_start) = (this, alone.start);
    }
    let dialect = if text.contains('{') { TENEX } else { ALTO };
    tenex_or_alto.map(|span| refuse(dialect, span))
}

fn refuse(dialect: &str, sign: Span) -> Diagnostic {
    Diagnostic::error(sign, format!("this looks like {dialect}, a dialect that is not supported"))
        .label("no Cambridge BCPL has this")
        .help("the dialects that compile are Cambridge's: the 370's, TRIPOS's, the 1979 standard and Cintcode")
}
