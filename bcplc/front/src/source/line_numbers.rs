//! Blanks the line numbers that an editor or a card punch left in a file.
//!
//! They stand at the start of each line, or in columns 73 to 80. No program opens with a number, so
//! a file is taken to be numbered when nearly every line is, in ascending order. Spaces take the
//! numbers' place, so that columns stay as they were.

use std::ops::Range;

const CARD_NUMBER: Range<usize> = 72..80;

/// The text without its line numbers, if it has any.
pub fn blanked(text: &str) -> Option<String> {
    let first = text.lines().find(|line| !is_blank(line))?;
    if let Some(place) = leading_number(first, usize::MAX) {
        // A number that is padded with zeros has a fixed width, and the text may touch it.
        let width = if first[place.clone()].starts_with('0') { place.len() } else { usize::MAX };
        blank_each(text, |line| leading_number(line, width))
    } else {
        card_number(first).and_then(|_| blank_each(text, card_number))
    }
}

fn is_layout(character: char) -> bool {
    character.is_ascii_whitespace() || character == '\0'
}

fn is_blank(line: &str) -> bool {
    line.chars().all(is_layout)
}

fn leading_number(line: &str, most_digits: usize) -> Option<Range<usize>> {
    let start = line.find(|character| !is_layout(character))?;
    let digits = line[start..].bytes().take(most_digits).take_while(u8::is_ascii_digit).count();
    (digits > 0).then_some(start..start + digits)
}

/// A card's number may begin with the name of its deck.
fn card_number(line: &str) -> Option<Range<usize>> {
    let field = line.trim_end().get(CARD_NUMBER.start..)?.as_bytes();
    let is_number = field.len() == CARD_NUMBER.len()
        && field.iter().all(u8::is_ascii_alphanumeric)
        && field[4..].iter().all(u8::is_ascii_digit);
    is_number.then_some(CARD_NUMBER)
}

fn blank_each(text: &str, find: impl Fn(&str) -> Option<Range<usize>>) -> Option<String> {
    let mut result = String::with_capacity(text.len());
    let (mut last, mut in_order, mut others) = ((0, ""), 0, 0);
    for line in text.split_inclusive('\n') {
        let Some(place) = find(line) else {
            others += usize::from(!is_blank(line));
            result.push_str(&line.replace('\0', " "));
            continue;
        };
        let number = (place.len(), &line[place.clone()]);
        // The numbers start again on each page.
        *(if number > last { &mut in_order } else { &mut others }) += 1;
        last = number;
        result.push_str(&line[..place.start].replace('\0', " "));
        result.extend(place.clone().map(|_| ' '));
        result.push_str(&line[place.end..]);
    }
    // A header may hold nothing but the numbers of a TABLE.
    let opens_as_a_program = result
        .trim_start()
        .starts_with(|first: char| first.is_ascii_alphabetic() || "/|$.".contains(first));
    (opens_as_a_program && in_order > 2 * others).then_some(result)
}
