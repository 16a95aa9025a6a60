//! The values of numbers, strings and character constants.
//!
//! A faulty literal is reported and still yields a value, so that compilation goes on.

use bcpl_word::WordSize;

use crate::{
    diagnostic::{Diagnostic, Diagnostics, Lint},
    limits::MAX_STRING_BYTES,
    source::Span,
    vocabulary::Number,
};

/// The text of one literal, and the means to complain about it.
pub struct Literal<'a> {
    pub text: &'a str,
    pub span: Span,
    pub modern: bool,
    pub diagnostics: &'a mut Diagnostics,
}

/// One element of a quoted literal.
#[derive(Clone, Copy)]
enum Piece {
    Byte(u8),
    /// Cintcode allows any code of up to 31 bits.
    Unicode(u32),
    Gb2312(u32),
}

/// The length of a quoted literal after its opening quote, and whether its line closes it.
pub fn extent(text: &str, quote: u8) -> (usize, bool) {
    let bytes = text.as_bytes();
    let mut at = usize::from(quote == b'\'' && text.starts_with("''"));
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\n' => break,
            b'*' => at += 1 + continuation(&text[at + 1..]).unwrap_or(1),
            _ if byte == quote => return (at + 1, true),
            _ => at += 1,
        }
    }
    (at.min(text.len()), false)
}

/// After a `*`, the length of the layout and second `*` that a string ignores, if they are there.
fn continuation(text: &str) -> Option<usize> {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\n', '\x0c']);
        match rest.strip_prefix("//") {
            Some(comment) => rest = &comment[comment.find('\n')?..],
            None => break,
        }
    }
    let layout = text.len() - rest.len();
    (layout > 0 && rest.starts_with('*')).then_some(layout + 1)
}

/// Reads up to `most` digits from the front of `text`, with any underscores among them.
fn digits(text: &mut &str, radix: u32, most: usize) -> Option<u32> {
    let mut value = None;
    for _ in 0..most {
        let rest = text.trim_start_matches('_');
        let Some(digit) = rest.chars().next().and_then(|next| next.to_digit(radix)) else { break };
        value = Some(value.unwrap_or(0) * radix + digit);
        *text = &rest[1..];
    }
    value
}

/// Appends `code` in the original UTF-8, which runs to six bytes.
fn push_utf8(bytes: &mut Vec<u8>, code: u32) {
    if code < 0x80 {
        return bytes.push(code as u8);
    }
    // A sequence of n bytes holds 5n + 1 bits.
    let length = code.ilog2().div_ceil(5);
    bytes.push(!(0xff >> length) | (code >> (6 * (length - 1))) as u8);
    bytes.extend((0..length - 1).rev().map(|group| 0x80 | (code >> (6 * group)) as u8 & 0x3f));
}

/// A float literal built digit by digit and scaled ten at a time, rounding at every step. It is
/// often not the nearest float, but it is what modern programs print. `None` where Cintcode has no
/// value for the literal.
fn as_cintcode_rounds(text: &str, word: WordSize) -> Option<f64> {
    const LARGEST_SCALE: u64 = 127;
    let round = |value: f64| if word == WordSize::W32 { f64::from(value as f32) } else { value };
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let whole_digits = mantissa.find('.').unwrap_or(mantissa.len());
    let mut scale = i64::from(exponent.parse::<i32>().ok()?) + whole_digits as i64;
    let mut value = 0.0;
    for digit in mantissa.chars().filter_map(|digit| digit.to_digit(10)) {
        let shifted = round(value * 10.0);
        // A digit counts only while adding one still makes a difference.
        if round(shifted + 1.0) != shifted {
            value = round(shifted + f64::from(digit));
            scale -= 1;
        }
    }
    let step = |value: f64, _| round(if scale < 0 { value / 10.0 } else { value * 10.0 });
    let steps = Some(scale.unsigned_abs()).filter(|steps| *steps <= LARGEST_SCALE)?;
    Some((0..steps).fold(value, step)).filter(|value| value.is_finite())
}

impl Literal<'_> {
    /// The value of a number. An integer that does not fit `word` draws a warning.
    pub fn number(&mut self, word: WordSize) -> Number {
        let (radix, digits) = match self.text.as_bytes() {
            [b'#', b'x' | b'X', digits @ ..] => (16, digits),
            [b'#', b'b' | b'B', digits @ ..] => (2, digits),
            [b'#', b'o' | b'O', digits @ ..] | [b'#', digits @ ..] => (8, digits),
            digits if digits.iter().any(|byte| b".eE".contains(byte)) => return self.float(word),
            digits => (10, digits),
        };
        let (mut value, mut overflowed) = (0u64, false);
        for &digit in digits.iter().filter(|&&digit| digit != b'_') {
            let Some(digit) = char::from(digit).to_digit(radix) else {
                let message = format!("`{}` is not a digit in base {radix}", char::from(digit));
                self.diagnostics.report(Diagnostic::error(self.span, message));
                break;
            };
            let exact = u128::from(value) * u128::from(radix) + u128::from(digit);
            overflowed |= exact > u64::MAX.into();
            value = exact as u64;
        }
        if digits.iter().all(|&digit| digit == b'_') {
            self.diagnostics.report(Diagnostic::error(self.span, "this number has no digits"));
        }
        // A 64-bit pattern such as #xFFFFFFFF80000000 is a small negative number at any size.
        let is_negative = radix != 10 && word.wrap(value as i64) == value as i64;
        let fits = !overflowed && (value <= word.mask() || is_negative);
        // A decimal number is meant to stay positive, and any other is a pattern of bits.
        let bits = u64::BITS - value.leading_zeros() + u32::from(radix == 10);
        let value = word.wrap(value as i64);
        if !fits {
            let message = format!("this constant is too big for a {word}-bit word");
            let (needs, help) = match bits {
                _ if overflowed => ("more than 64".into(), "no word size holds it"),
                ..=32 => (bits.to_string(), "compile with `-w 32`"),
                _ => (bits.min(64).to_string(), "compile with `-w 64`"),
            };
            let label = format!("it needs {needs} bits, and becomes {value}");
            let warning = Diagnostic::warning(Lint::TooBig, self.span, message);
            self.diagnostics.report(warning.label(label).help(help));
        }
        Number::Integer(value)
    }

    fn float(&mut self, word: WordSize) -> Number {
        let text = self.text.replace('_', "");
        // Going through a double would round twice.
        let value = match word {
            WordSize::W32 => text.parse::<f32>().map(f64::from),
            _ => text.parse(),
        };
        let stepwise = self.modern.then(|| as_cintcode_rounds(&text, word)).flatten();
        let value = stepwise.or(value.ok()).unwrap_or(f64::INFINITY);
        if value.is_infinite() {
            let message = format!("this constant is too big for a {word}-bit float");
            let fits_double = text.parse().is_ok_and(f64::is_finite);
            let help = if fits_double { "compile with `-w 64`" } else { "no word size holds it" };
            let warning = Diagnostic::warning(Lint::TooBig, self.span, message);
            self.diagnostics.report(warning.label("it becomes infinity").help(help));
        }
        Number::Float(value)
    }

    pub fn string(&mut self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.text.len());
        self.pieces(|piece| match piece {
            Piece::Byte(byte) => bytes.push(byte),
            Piece::Unicode(code) => push_utf8(&mut bytes, code),
            Piece::Gb2312(code @ ..128) => bytes.push(code as u8),
            Piece::Gb2312(code) => {
                bytes.extend([code % 100, code / 100].map(|half| (half + 160) as u8))
            }
        });
        if bytes.len() > MAX_STRING_BYTES {
            let message =
                format!("this string has {} bytes: the limit is {MAX_STRING_BYTES}", bytes.len());
            let help = "a string keeps its length in one byte; split it into shorter ones";
            self.diagnostics.report(Diagnostic::error(self.span, message).help(help));
        }
        self.warn_of_backslash();
        bytes
    }

    /// Warns of a `\n` that seems meant as a newline, which one in a path such as `c:\new` is not.
    fn warn_of_backslash(&mut self) {
        if !self.text.contains('\\') || self.text.contains("*n") || self.text.contains("*N") {
            return;
        }
        let is_path =
            |at: usize| self.text[at + 2..].starts_with(|next: char| next.is_ascii_lowercase());
        let mut places = self.text.match_indices("\\n").map(|(at, _)| at);
        if let Some(at) = places.find(|&at| !is_path(at)) {
            let warning = Diagnostic::warning(
                Lint::Backslash,
                self.part(at, at + 2),
                "`\\n` is not a newline in BCPL",
            )
            .label("this is a backslash and the letter n")
            .help("BCPL's escape character is the asterisk: write `*n`")
            .fix(self.part(at, at + 2), "*n");
            self.diagnostics.report(warning);
        }
    }

    /// Whether single quotes hold a string, as the 370's may. `'\n'` is a slip, and does not count.
    pub fn is_quoted_string(&mut self) -> bool {
        let mut count = 0;
        self.pieces(|_| count += 1);
        count > 2 || count == 2 && !self.text.starts_with("'\\") || self.text == "''"
    }

    pub fn character(&mut self) -> i64 {
        let (mut value, mut count) = (0, 0);
        let errors = self.diagnostics.errors();
        self.pieces(|piece| {
            count += 1;
            value = match piece {
                Piece::Byte(byte) => byte.into(),
                Piece::Unicode(code) | Piece::Gb2312(code) => code,
            }
        });
        if count != 1 && self.diagnostics.errors() == errors {
            let help = match self.text.strip_prefix("'\\") {
                Some(rest) if count == 2 => {
                    format!("BCPL's escape character is the asterisk: write `'*{rest}`")
                }
                _ => "a string is written in double quotes".to_owned(),
            };
            let message = "a character constant must hold exactly one character";
            self.diagnostics.report(Diagnostic::error(self.span, message).help(help));
        }
        value.into()
    }

    fn pieces(&mut self, mut take: impl FnMut(Piece)) {
        let inside = &self.text[..self.text.len() - 1];
        let mut rest = &inside[1..];
        let mut gb2312 = false;
        while let Some(character) = rest.chars().next() {
            let start = inside.len() - rest.len();
            rest = &rest[character.len_utf8()..];
            if character != '*' {
                take(Piece::Unicode(character.into()));
            } else if let Some(length) = continuation(rest) {
                rest = &rest[length..];
            } else if self.modern
                && let Some("#u" | "#U" | "#g" | "#G") = rest.get(..2)
            {
                gb2312 = rest[..2].eq_ignore_ascii_case("#g");
                rest = &rest[2..];
            } else if let Some(piece) = self.escape(&mut rest, gb2312) {
                take(piece);
            } else {
                let span = self.part(start, inside.len() - rest.len());
                let message =
                    format!("unknown escape `{}`", &inside[start..inside.len() - rest.len()]);
                let help = "write `**` for an asterisk; the other escapes are \
                    *n *t *s *c *p *b *e *\" *' *xHH *OOO and *#HHHH";
                self.diagnostics.report(Diagnostic::error(span, message).help(help));
            }
        }
    }

    /// Reads what follows a `*`.
    fn escape(&self, rest: &mut &str, gb2312: bool) -> Option<Piece> {
        let byte = |value: u32| u8::try_from(value).ok().map(Piece::Byte);
        let letter = rest.chars().next()?;
        if letter.is_digit(8) {
            return byte(digits(rest, 8, 3)?);
        }
        *rest = &rest[letter.len_utf8()..];
        match letter.to_ascii_lowercase() {
            'n' => byte(10),
            't' => byte(9),
            's' => byte(32),
            'c' => byte(13),
            'p' => byte(12),
            'b' => byte(8),
            'e' if self.modern => byte(27),
            'e' => byte(b'E'.into()),
            'x' => byte(digits(rest, 16, 2)?),
            'o' if rest.starts_with(|next: char| next.is_digit(8)) => {
                let value = digits(rest, 8, 3)?;
                byte(if self.modern { value } else { value % 256 })
            }
            '#' if self.modern && gb2312 => digits(rest, 10, 4).map(Piece::Gb2312),
            '#' if self.modern => {
                let long = rest.strip_prefix('#');
                *rest = long.unwrap_or(rest);
                let code = digits(rest, 16, if long.is_some() { 8 } else { 4 })?;
                (code >> 31 == 0).then_some(Piece::Unicode(code))
            }
            '*' | '"' | '\'' => Some(Piece::Unicode(letter.into())),
            _ if self.modern || letter.is_ascii_whitespace() => None,
            _ => Some(Piece::Unicode(letter.into())),
        }
    }

    fn part(&self, start: usize, end: usize) -> Span {
        Span::new(self.span.start + start as u32, self.span.start + end as u32)
    }
}
