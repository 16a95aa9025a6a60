//! Formats that do not fit the arguments of `writef`, or that were written for C's `printf`.
//!
//! The format is read exactly as the library reads it. One complaint does for a call, because
//! after a misread directive the arguments no longer line up.

use std::ops::Range;

use super::evidence::Signs;
use crate::{
    diagnostic::{Diagnostic, Lint, counted},
    source::Span,
    translate::Translator,
    tree::{Expr, ExprKind, Exprs},
};

/// The letters that take the character after them for a width, if none comes before.
const WIDTH_AFTER: &[u8] = b"bdiotuxz";

struct Directive<'a> {
    /// From the `%` to the letter.
    text: &'a [u8],
    /// In lower case; 0 if the format ends first.
    letter: u8,
    /// The rest of the format.
    after: &'a [u8],
    at: usize,
}

/// What is wrong with a directive.
struct Fault {
    message: String,
    help: &'static str,
    /// How many characters after the directive belong with it, and what to write for them all.
    fix: Option<(usize, String)>,
}

impl Directive<'_> {
    fn width(&self) -> &str {
        let width = self.text.get(1..self.text.len() - 1).unwrap_or_default();
        std::str::from_utf8(width).unwrap_or_default()
    }

    fn fault(
        &self,
        problem: &str,
        help: &'static str,
        fix: Option<(usize, &str)>,
    ) -> Option<Fault> {
        let message = format!("`{}` {problem}", String::from_utf8_lossy(self.text));
        Some(Fault { message, help, fix: fix.map(|(more, text)| (more, text.to_owned())) })
    }

    /// What is wrong with it whatever its argument is.
    fn misspelling(&self) -> Option<Fault> {
        let (width, next) = (self.width(), self.after.first().copied());
        let is_width = |next: u8| {
            next.is_ascii_digit()
                || next.is_ascii_uppercase()
                || self.letter != b'd' && next.is_ascii_lowercase()
        };
        let takes_next = "takes the next character for its width";
        let plain = "a number is `%n`, or `%i5` in 5 columns";
        match self.letter {
            b'd' if width.is_empty() && !next.is_some_and(is_width) => {
                let problem = if next.is_some() { takes_next } else { "has no width after it" };
                self.fault(problem, plain, Some((0, "%n")))
            }
            b'i' | b'u' if width.is_empty() && next.is_some_and(|next| !is_width(next)) => {
                self.fault(takes_next, plain, (self.letter == b'i').then_some((0, "%n")))
            }
            letter
                if WIDTH_AFTER.contains(&letter)
                    && width.is_empty()
                    && !next.is_some_and(is_width) =>
            {
                let problem = if next.is_some() { takes_next } else { "has no width after it" };
                let help = "give it one, as in `%x8`; a percent sign is `%%`";
                self.fault(problem, help, None)
                    .filter(|_| next.is_some() || b"box".contains(&letter))
            }
            b'd' if !width.is_empty() && !width.contains('.') => {
                let letter = if width.starts_with('0') { 'z' } else { 'i' };
                let fix = format!("%{}{letter}", width.trim_start_matches('0'));
                let help = "a number in 5 columns is `%5i`, or `%5z` with zeros";
                self.fault("writes a decimal point", help, Some((0, &fix)))
            }
            b's' if !width.is_empty() => {
                let help = "a string padded on the right to 5 columns is `%5t`";
                self.fault("ignores its width", help, Some((0, &format!("%{width}t"))))
            }
            b'-' if next.is_some_and(|next| next.is_ascii_digit()) => {
                let help = "a string padded on the right to 5 columns is `%5t`";
                self.fault("steps back an argument, and does not pad", help, None)
            }
            b'l' if matches!(next, Some(b'd' | b'i' | b'u' | b'l' | b'x' | b'f')) => {
                let fix = matches!(next, Some(b'd' | b'i')).then_some((1, "%n"));
                self.fault("is not a directive", plain, fix)
            }
            b'.' | b'g' => self.fault("is not a directive", FLOAT, None),
            b'%' | b'#' | b'$' | b'+' | b'-' | b'c' | b'e' | b'f' | b'm' | b'n' | b'p' | b's' => {
                None
            }
            letter if WIDTH_AFTER.contains(&letter) => None,
            _ => {
                let help = "a percent sign is written `%%`";
                let text = format!("%{}", String::from_utf8_lossy(self.text));
                let fix = (!self.letter.is_ascii_alphanumeric()).then_some((0, text.as_str()));
                self.fault("is not a directive, and loses its `%`", help, fix)
            }
        }
    }
}

const FLOAT: &str = "a float needs a width and places, as in `%8.3f`";

/// The next directive from `at` on.
fn directive(format: &[u8], from: usize) -> Option<Directive<'_>> {
    let at = from + memchr::memchr(b'%', format.get(from..)?)?;
    let digits =
        |from: usize| from + format[from..].iter().take_while(|it| it.is_ascii_digit()).count();
    let mut end = digits(at + 1);
    if end > at + 1 && format.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    let letter = format.get(end).map_or(0, u8::to_ascii_lowercase);
    let (text, after) = format[at..].split_at((end + 1).min(format.len()) - at);
    Some(Directive { text, letter, after, at })
}

/// How many arguments a format writes before anything that depends on them.
pub fn surely_written(format: &[u8]) -> usize {
    let next = |last: &Directive<'_>| directive(format, last.at + last.text.len());
    let all = std::iter::successors(directive(format, 0), next).filter(|it| it.letter != b'%');
    all.take_while(|it| !b"-+$fm".contains(&it.letter) || !it.width().is_empty()).count()
}

impl Translator<'_, '_> {
    pub(super) fn check_format(&mut self, arguments: Exprs<'_>) {
        let [literal, values @ ..] = arguments else { return };
        let ExprKind::String(id) = literal.kind else { return };
        let format = self.reading.lexicon.string(id);
        let (mut from, mut next, mut used) = (0, 0usize, 0);
        while let Some(directive) = directive(format, from) {
            let (letter, is_bare) = (directive.letter, directive.width().is_empty());
            let place = directive.at..directive.at + directive.text.len();
            let value = values.get(next).copied();
            let is_last = next + 1 == values.len();
            let fault =
                directive.misspelling().or_else(|| self.mismatch(&directive, value?, is_last));
            if let Some(fault) = fault {
                return self.report_format(literal.span, format, place, fault);
            }
            from = place.end + usize::from(is_bare && WIDTH_AFTER.contains(&letter));
            match letter {
                // These bring in another format, with directives of its own.
                b'm' | b'f' if is_bare && value.is_some() => return,
                b'%' => {}
                b'-' => next = next.saturating_sub(1),
                _ if value.is_none() => {
                    let is_newline = letter == b'n' && is_bare && directive.after.is_empty();
                    let help = match is_newline {
                        true => "pass a value for it; or for a newline, write `*n`",
                        false => "pass a value for each directive",
                    };
                    let fault = directive.fault("has no argument to write", help, None);
                    return fault.into_iter().for_each(|it| {
                        self.report_format(literal.span, format, place.clone(), it)
                    });
                }
                _ => next += 1,
            }
            used = used.max(next);
        }
        if let [first, ..] = &values[used..] {
            let message = format!(
                "this format writes {}, but is given {}",
                counted(used, "value"),
                values.len()
            );
            let warning = Diagnostic::warning(
                Lint::Format,
                first.span.to(values[values.len() - 1].span),
                message,
            )
            .label("never written")
            .help("put a directive in the format for each: `%n` for a number, `%s` for a string");
            self.report(warning);
        }
    }

    /// What is wrong with giving `value` to a directive.
    fn mismatch(
        &mut self,
        directive: &Directive<'_>,
        value: &Expr<'_>,
        is_last: bool,
    ) -> Option<Fault> {
        let is_string = matches!(value.kind, ExprKind::String(_));
        let is_float = self.facts(value).float;
        let is_number = |this: &Self| {
            let kind = this.kind(value);
            kind.is_number() && !kind.any(Signs::UNKNOWN)
        };
        let is_bare = directive.width().is_empty();
        match directive.letter {
            b'f' if is_bare && !is_string && (is_float || is_last || is_number(self)) => {
                directive.fault("takes its argument for another format", FLOAT, Some((0, "%8.3f")))
            }
            b'e' | b'f'
                if !is_bare
                    && self.integer(value).is_some_and(|value| value != 0)
                    && !self.text(value.span).starts_with('#') =>
            {
                directive.fault(
                    "writes a float, but is given an integer",
                    "write the number with a point",
                    None,
                )
            }
            b's' | b't'
                if is_float
                    || !matches!(value.kind, ExprKind::Name(_)) && is_number(self)
                    || self.is_plain_number(value) =>
            {
                let help = "a number is `%n`, and a character `%c`";
                directive.fault("writes a string, but is given a number", help, None)
            }
            b'c' | b'd' | b'i' | b'n' if is_string => {
                let fix = matches!(directive.letter, b'c' | b'n').then_some((0, "%s"));
                directive.fault("is given a string", "a string is `%s`", fix)
            }
            b'i' | b'n' if is_float => {
                directive.fault("writes an integer, but is given a float", FLOAT, None)
            }
            _ => None,
        }
    }

    /// Whether `value` is a local that has held nothing but numbers so far.
    fn is_plain_number(&self, value: &Expr<'_>) -> bool {
        self.named(value).is_some_and(|binding| {
            let signs = self.evidence[binding.entity].signs;
            binding.level > 0
                && signs.any(Signs::NUMBER)
                && !signs.any(Signs::UNKNOWN | Signs::ADDRESS | Signs::LOCATED)
        })
    }

    fn report_format(&mut self, literal: Span, format: &[u8], place: Range<usize>, fault: Fault) {
        // Escapes shift the text, so the directive is found by counting percent signs.
        let earlier = format[..place.start].iter().filter(|&&byte| byte == b'%').count();
        let text = self.text(literal);
        let start = text.match_indices('%').nth(earlier).map(|(start, _)| start);
        let span = |length: usize| {
            let start =
                start.filter(|&it| text.as_bytes()[it..].starts_with(&format[place.clone()]))?;
            let end = text.ceil_char_boundary(start + length);
            Some(Span::new(literal.start + start as u32, literal.start + end as u32))
        };
        let message = fault.message.replace('\n', "*n");
        let mut warning =
            Diagnostic::warning(Lint::Format, span(place.len()).unwrap_or(literal), message)
                .help(fault.help);
        warning
            .fix
            .extend(fault.fix.and_then(|(more, text)| Some((span(place.len() + more)?, text))));
        self.report(warning);
    }
}
