//! The listing as text: each source line, and under it its OCODE beside its BCODE.

use super::{Fields, Listing, Operation, Words};
use bcode::Content;
use std::collections::HashSet;

/// An operation longer than this has a row to itself.
const OCODE_WIDTH: usize = 24;

/// The widths of the columns that depend on the program.
struct Widths {
    hex: usize,
    d: usize,
}

pub fn text(listing: &Listing) -> String {
    let fields = listing.words.iter().filter_map(|words| words.fields.as_ref());
    let widths = Widths {
        hex: listing.words.iter().map(|words| words.hex.len()).fold("words".len(), usize::max),
        d: fields.map(|fields| fields.d.to_string().len()).fold(1, usize::max),
    };
    let mut by_operation = vec![Vec::new(); listing.operations.len()];
    listing.words.iter().for_each(|words| by_operation[words.operation].push(words));

    let headings =
        columns(&widths, "address", "words", &format!("s OP  MOD {:>1$}", "D", widths.d), "BCODE");
    let mut rows = vec![
        format!("{}: {}", listing.name, listing.summary),
        String::new(),
        row("OCODE", &headings),
    ];
    let mut first = 0;
    let mut shown = HashSet::new();
    for operations in listing.operations.chunk_by(|one, next| one.line == next.line) {
        rows.push(String::new());
        if let Some(line) = operations[0].line {
            // The code of a loop returns to its first line. A long line is not repeated each time.
            let source = shown.insert((line.file, line.line)).then(|| listing.source_text(line));
            let source = source.map_or("(continued)".into(), Option::unwrap_or_default);
            let heading = format!(
                "{}:{}: {}",
                listing.files[line.file.0 as usize].name,
                line.line,
                source.trim_start()
            );
            rows.push(heading.trim_end().to_owned());
        }
        let words = by_operation[first..first + operations.len()].concat();
        pair_up(operations, first, words, &widths, &mut rows);
        first += operations.len();
    }
    rows.join("\n") + "\n"
}

/// Keeps the operations and the instructions each in their own order. An instruction stands
/// beside its operation unless it has been moved later.
fn pair_up(
    operations: &[Operation],
    first: usize,
    words: Vec<&Words>,
    widths: &Widths,
    rows: &mut Vec<String>,
) {
    let (mut data, mut code): (Vec<_>, Vec<_>) =
        words.into_iter().partition(|words| matches!(words.content, Content::Data(_)));
    code.sort_by_key(|words| words.address);
    data.sort_by_key(|words| words.operation);
    let (mut code, mut data) = (code.into_iter().peekable(), data.into_iter().peekable());
    for (index, operation) in (first..).zip(operations) {
        let mut ocode = &operation.text[..];
        if ocode.len() > OCODE_WIDTH {
            rows.push(row(std::mem::take(&mut ocode), ""));
        }
        let is_due = |words: &&Words| words.operation <= index;
        while let Some(words) = code.next_if(is_due).or_else(|| data.next_if(is_due)) {
            rows.push(row(std::mem::take(&mut ocode), &bcode(words, widths)));
        }
        if !ocode.is_empty() {
            rows.push(row(ocode, ""));
        }
    }
}

fn row(ocode: &str, bcode: &str) -> String {
    format!("    {ocode:<OCODE_WIDTH$} {bcode}").trim_end().to_owned()
}

fn columns(widths: &Widths, address: &str, hex: &str, fields: &str, rest: &str) -> String {
    let (hex_width, fields_width) = (widths.hex, "s OP  MOD ".len() + widths.d);
    format!("{address:>7}  {hex:<hex_width$}  {fields:<fields_width$}  {rest}")
}

fn bcode(words: &Words, widths: &Widths) -> String {
    let fields = match &words.fields {
        Some(Fields { size, op, modifier, d }) => {
            format!("{size} {op} {modifier} {d:>0$}", widths.d)
        }
        None => String::new(),
    };
    let target =
        words.target.filter(|_| words.is_compacted).map(|to| format!("-> {to} (compacted) "));
    let rest = format!("{:<12} {}{}", words.content, target.unwrap_or_default(), words.name);
    columns(widths, &words.address.to_string(), &words.hex, &fields, &rest)
}
