//! Splits OCODE text into words, numbers, labels and strings, and counts its lines.
//!
//! The parser asks for the kind of operand that it expects, because a string's extent depends on
//! the count before it: the report's quoted form has no escapes, so it may hold a quote.

use super::Message;
use crate::{Label, limits::CELL_NUMBERS};

pub struct Scanner<'a> {
    /// Starts at a word, or is empty.
    rest: &'a [u8],
    /// The line of the next word.
    next_line: u32,
    /// The line of the word last taken.
    pub line: u32,
}

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0B
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn ends_word(rest: &[u8]) -> bool {
    rest.first().is_none_or(|&byte| is_space(byte))
}

/// The character that `*` and the start of `text` stand for, and how much of `text` that takes.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let byte = match text.first()?.to_ascii_lowercase() {
        b'n' => b'\n',
        b'c' => b'\r',
        b't' => b'\t',
        b's' => b' ',
        b'b' => 0x08,
        b'p' => 0x0C,
        b'e' => 0x1B,
        b'x' => return Some((digits(text.get(1..3)?, 16)? as u8, 3)),
        byte @ (b'*' | b'"' | b'\'') => byte,
        _ => return None,
    };
    Some((byte, 1))
}

fn digits(text: &[u8], radix: u32) -> Option<u64> {
    if text.is_empty() {
        return None;
    }
    text.iter().try_fold(0u64, |value, &byte| {
        value.checked_mul(radix.into())?.checked_add(char::from(byte).to_digit(radix)?.into())
    })
}

pub fn parse_number(word: &[u8]) -> Option<i64> {
    match word {
        [b'-', rest @ ..] => 0i64.checked_sub_unsigned(digits(rest, 10)?),
        // procode shows a large number as the bits of a word of 8 or 16 hexadecimal digits.
        [b'#', rest @ ..] if rest.len() == 8 => Some((digits(rest, 16)? as i32).into()),
        [b'#', rest @ ..] if rest.len() == 16 => Some(digits(rest, 16)? as i64),
        _ => Some(digits(word, 10)? as i64),
    }
}

/// A word as a message shows it: short, and with nothing that a terminal would obey.
pub fn shown(word: &[u8]) -> String {
    const MOST_SHOWN: usize = 24;
    let start = String::from_utf8_lossy(&word[..word.len().min(MOST_SHOWN)]);
    let more = if word.len() > MOST_SHOWN { "..." } else { "" };
    let escaped = start.escape_debug().to_string().replace("\\\"", "\"").replace("\\'", "'");
    format!("`{escaped}{more}`")
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let mut scanner = Scanner { rest: text, next_line: 1, line: 1 };
        scanner.advance(0);
        scanner
    }

    /// Takes `length` bytes, and the space and comments after them.
    fn advance(&mut self, length: usize) {
        self.line = self.next_line;
        self.rest = &self.rest[length..];
        loop {
            self.rest = match self.rest {
                // Cintcode ends a line with LF CR.
                [b'\r', b'\n', rest @ ..]
                | [b'\n', b'\r', rest @ ..]
                | [b'\n' | b'\r', rest @ ..] => {
                    self.next_line += 1;
                    rest
                }
                [byte, rest @ ..] if is_space(*byte) => rest,
                [b'/', b'/', ..] | [b';', ..] => self.after_line(),
                [b'#', rest @ ..] if ends_word(rest) => self.after_line(),
                _ => return,
            }
        }
    }

    fn after_line(&self) -> &'a [u8] {
        &self.rest[self.rest.iter().take_while(|&&byte| !is_line_end(byte)).count()..]
    }

    /// The next word, which is empty at the end of the text.
    pub fn peek(&self) -> &'a [u8] {
        &self.rest[..self.rest.iter().take_while(|&&byte| !is_space(byte)).count()]
    }

    /// The next word, if it is on the line of the last.
    pub fn peek_on_line(&self) -> Option<&'a [u8]> {
        (self.line == self.next_line && !self.at_end()).then(|| self.peek())
    }

    pub fn word(&mut self) -> &'a [u8] {
        let word = self.peek();
        self.advance(word.len());
        word
    }

    /// The next word, less any number that is joined to it as in the chapter's `LP3`.
    pub fn mnemonic(&mut self) -> &'a [u8] {
        let word = self.peek();
        let letters = word.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let is_joined = letters > 1 && parse_number(&word[letters..]).is_some();
        let mnemonic = if is_joined { &word[..letters] } else { word };
        self.advance(mnemonic.len());
        mnemonic
    }

    /// Takes this letter, if the next word starts with it.
    pub fn register(&mut self, letter: u8) -> bool {
        let found = self.rest.first().is_some_and(|first| first.eq_ignore_ascii_case(&letter));
        if found {
            self.advance(1);
        }
        found
    }

    pub fn at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// An error in the word last taken.
    pub fn error(&self, text: impl Into<String>) -> Message {
        Message { line: self.line, text: text.into() }
    }

    /// An error for a missing operand, placed after the word last taken.
    pub fn expected(&self, what: &str) -> Message {
        let found = if self.at_end() { "the end of the file".into() } else { shown(self.peek()) };
        self.error(format!("expected {what}, found {found}"))
    }

    pub fn take<T>(
        &mut self,
        what: &str,
        parse: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<T, Message> {
        let word = self.peek();
        let value = parse(word).ok_or_else(|| self.expected(what))?;
        self.advance(word.len());
        Ok(value)
    }

    pub fn number(&mut self) -> Result<i64, Message> {
        self.take("a number of at most 64 bits", parse_number)
    }

    /// The number of a cell, a global or a line, or a count.
    pub fn natural(&mut self) -> Result<u32, Message> {
        self.take("a number from 0 to 2147483647", |word| {
            u32::try_from(parse_number(word)?).ok().filter(|&number| number < CELL_NUMBERS)
        })
    }

    pub fn at_label(&self) -> bool {
        matches!(self.rest, [b'L' | b'l', b'0'..=b'9', ..])
    }

    pub fn label(&mut self) -> Result<Label, Message> {
        let prefix = usize::from(self.at_label());
        self.take("a label such as L1", |word| {
            Some(Label(digits(&word[prefix..], 10)?.try_into().ok()?))
        })
    }

    /// A character in single quotes, or its number.
    pub fn character(&mut self) -> Result<u8, Message> {
        if let [b'\'', b'*', escaped @ ..] = self.rest
            && let Some((byte, length)) = escape(escaped)
            && escaped.get(length) == Some(&b'\'')
        {
            self.advance(length + 3);
            return Ok(byte);
        }
        if let [b'\'', byte, b'\'', ..] = *self.rest {
            self.advance(3);
            return Ok(byte);
        }
        self.take("a character", |word| {
            // A compiler whose bytes are signed writes the upper half as negative numbers.
            parse_number(word).filter(|code| (-128..256).contains(code)).map(|code| code as u8)
        })
    }

    pub fn string(&mut self) -> Result<Vec<u8>, Message> {
        let length = self.natural()?;
        self.characters(length as usize)
    }

    /// `length` characters, given one at a time or together in double quotes.
    pub fn characters(&mut self, length: usize) -> Result<Vec<u8>, Message> {
        let [b'"', text @ ..] = self.rest else {
            return (0..length).map(|_| self.character()).collect();
        };
        let Some((string, taken)) = verbatim(text, length).or_else(|| escaped(text, length)) else {
            return Err(self.expected(&format!("a string of {length} characters")));
        };
        self.advance(taken + 2);
        Ok(string)
    }
}

/// The report's form: exactly `length` characters, then the closing quote.
fn verbatim(text: &[u8], length: usize) -> Option<(Vec<u8>, usize)> {
    let (string, [b'"', after @ ..]) = text.split_at_checked(length)? else { return None };
    (ends_word(after) && !string.iter().copied().any(is_line_end))
        .then(|| (string.to_vec(), length))
}

/// Our form, with BCPL's escapes.
fn escaped(text: &[u8], length: usize) -> Option<(Vec<u8>, usize)> {
    let mut string = Vec::new();
    let mut taken = 0;
    loop {
        let byte = *text.get(taken).filter(|&&byte| !is_line_end(byte))?;
        let (byte, extra) = match byte {
            b'"' => return (string.len() == length).then_some((string, taken)),
            b'*' => escape(&text[taken + 1..])?,
            _ => (byte, 0),
        };
        string.push(byte);
        taken += 1 + extra;
    }
}
