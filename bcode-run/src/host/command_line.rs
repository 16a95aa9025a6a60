//! The program's arguments, both one by one and as the line of text that `rdargs` parses.

use super::fault;
use crate::machine::fault::Cause;
use std::ffi::OsString;

pub(super) struct CommandLine {
    /// The program's name, then its arguments.
    words: Vec<Vec<u8>>,
}

impl CommandLine {
    pub(super) fn new(program: OsString, arguments: Vec<OsString>) -> CommandLine {
        let words = std::iter::once(program).chain(arguments);
        CommandLine { words: words.map(OsString::into_encoded_bytes).collect() }
    }

    pub(super) fn count(&self) -> usize {
        self.words.len()
    }

    /// The characters of an argument, which is empty if there is no such argument.
    pub(super) fn argument(&self, index: i64) -> Result<&[u8], Cause> {
        const LONGEST_STRING: usize = u8::MAX as usize;
        let word = usize::try_from(index).ok().and_then(|index| self.words.get(index));
        match word {
            None => Ok(&[]),
            Some(word) if word.len() <= LONGEST_STRING => Ok(word),
            // The user did not choose the length of the program's path, and its end says most.
            Some(word) if index == 0 => Ok(&word[word.len() - LONGEST_STRING..]),
            Some(_) => Err(fault(format!("argument {index} is longer than a string's 255 bytes"))),
        }
    }

    /// The arguments on one line, quoted so that `rditem` divides them as the shell did.
    pub(super) fn text(&self) -> Vec<u8> {
        let items: Vec<_> = self.words[1..].iter().map(|word| as_item(word)).collect();
        let mut text = items.join(&b' ');
        text.push(b'\n');
        text
    }
}

/// `key=value` stays two items, as it is when typed, even if its value needs quotes.
fn as_item(word: &[u8]) -> Vec<u8> {
    let key_length = word.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let has_key = key_length > 0 && word.get(key_length) == Some(&b'=');
    let (key, value) = word.split_at(if has_key { key_length + 1 } else { 0 });
    let is_plain = |byte: &u8| !byte.is_ascii_whitespace() && !b"\";=".contains(byte);
    if word == b"=" || (!word.is_empty() && value.iter().all(is_plain)) {
        return word.to_vec();
    }
    let mut item = [key, b"\""].concat();
    for &byte in value {
        match byte {
            b'\n' => item.extend(b"*n"),
            b'"' | b'*' => item.extend([b'*', byte]),
            _ => item.push(byte),
        }
    }
    item.push(b'"');
    item
}
