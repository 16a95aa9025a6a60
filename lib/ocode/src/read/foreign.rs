//! Works out what OCODE from another front end leaves unsaid: where its sections end, how many
//! link words its frames have, which addresses are `VEC`s, and which library it calls.

use super::parser::{Form, Parsed};
use super::{Lined, Message};
use crate::{LINK_WORDS, Op};
use bcpl_word::Numbering;
use std::collections::HashSet;

const CINTCODE_LINK_WORDS: u32 = 3;

pub fn normalise(parsed: &mut Parsed) -> Result<(), Message> {
    let three_link_words = has_three_link_words(parsed);
    for section in &mut parsed.sections {
        if three_link_words {
            *section = with_two_link_words(std::mem::take(section))?;
        }
        recover_vectors(&mut section.ops);
    }
    parsed.numbering = numbering(parsed, three_link_words);
    Ok(())
}

/// Both peers end a section with `GLOBAL`, and then use its labels afresh.
pub fn split_after_globals(sections: Vec<Lined>) -> Vec<Lined> {
    let mut parts: Vec<Lined> = Vec::new();
    for section in sections {
        let (mut ended, mut has_labels) = (true, false);
        for (op, line) in section.ops.into_iter().zip(section.lines) {
            if parts.is_empty() || ended && !matches!(op, Op::Global(_) | Op::EntLabs(_)) {
                parts.push(Lined::default());
                (ended, has_labels) = (false, false);
            }
            has_labels |= matches!(op, Op::Entry { .. } | Op::DataLab(_) | Op::Lab(_));
            ended |= has_labels && matches!(op, Op::Global(_));
            parts.last_mut().expect("a part is open").push(op, line);
        }
    }
    parts
}

/// S before each operation.
fn depths(ops: &[Op]) -> Vec<u32> {
    let mut enclosing = Vec::new();
    let mut depth = 0;
    let step = |op: &Op| {
        let before = depth;
        match op {
            Op::Entry { .. } => enclosing.push(depth),
            Op::EndProc => depth = enclosing.pop().unwrap_or(0),
            _ => depth = op.depth_after(depth),
        }
        before
    };
    ops.iter().map(step).collect()
}

/// Two link words show in a use of cell 2, or in the room left for a call. Code that shows
/// nothing has as many as its form's own description gives it.
fn has_three_link_words(parsed: &Parsed) -> bool {
    if parsed.form == Form::Numeric {
        return false;
    }
    let uses_cell_two = |op: &Op| matches!(op, Op::Save(2) | Op::Lp(2) | Op::Sp(2) | Op::Llp(2));
    if parsed.sections.iter().flat_map(|section| &section.ops).any(uses_cell_two) {
        return false;
    }
    match parsed.sections.iter().find_map(|section| room_for_a_call(&section.ops)) {
        Some(cells) => cells == CINTCODE_LINK_WORDS,
        None => parsed.form == Form::Chapter,
    }
}

/// How many cells a `STACK` leaves under the arguments, in the first call that makes it plain.
fn room_for_a_call(ops: &[Op]) -> Option<u32> {
    let mut last_stack = None;
    ops.iter().find_map(|op| match *op {
        Op::Stack(cells) => {
            last_stack = Some(cells);
            None
        }
        // Any other label or call may have brought a `STACK` of its own.
        Op::Lab(_) | Op::Store => {
            last_stack = None;
            None
        }
        Op::Fnap(frame) | Op::Rtap(frame) => {
            let room = last_stack.take()?.checked_sub(frame)?;
            matches!(room, LINK_WORDS | CINTCODE_LINK_WORDS).then_some(room)
        }
        _ => None,
    })
}

/// Moves every cell down by one. A call still has three cells under its arguments, so its frame
/// starts at the second of them, and a function's result is moved down to the first.
fn with_two_link_words(section: Lined) -> Result<Lined, Message> {
    let receives_result = |pair: &[Op]| match *pair {
        [Op::Lab(label), Op::Rstack(_)] => Some(label),
        _ => None,
    };
    let landings: HashSet<_> = section.ops.windows(2).filter_map(receives_result).collect();
    let mut result = Lined::default();
    for (op, line) in section.ops.into_iter().zip(section.lines) {
        let lower = |cell: u32| match cell {
            CINTCODE_LINK_WORDS.. => Ok(cell - 1),
            _ => {
                let text = format!("this OCODE has three link words, and {op} falls among them");
                Err(Message { line, text })
            }
        };
        let (first, second) = match op {
            Op::Lp(cell) => (Op::Lp(lower(cell)?), None),
            Op::Llp(cell) => (Op::Llp(lower(cell)?), None),
            Op::Llv { cell, words } => (Op::Llv { cell: lower(cell)?, words }, None),
            Op::Sp(cell) => (Op::Sp(lower(cell)?), None),
            Op::Stack(cells) => (Op::Stack(cells.saturating_sub(1)), None),
            Op::Save(cells) => (Op::Save(lower(cells)?), None),
            Op::Rstack(cell) => (Op::Rstack(lower(cell)?), None),
            Op::Fnap(frame) => (Op::Fnap(frame), Some(Op::Sp(lower(frame)?))),
            Op::Rtap(frame) => (Op::Rtap(frame), Some(Op::Stack(lower(frame)?))),
            // Cintcode's `EXIT` leaves its value in a register, where a bare jump keeps it.
            Op::Jump(to)
                if landings.contains(&to) && matches!(result.ops.last(), Some(Op::Ln(_))) =>
            {
                (Op::Res(to), Some(Op::Query))
            }
            op => (op, None),
        };
        result.push(first, line);
        if let Some(second) = second {
            result.push(second, line);
        }
    }
    Ok(result)
}

/// A declaration pushes the address of each of its vectors before they exist, then makes room for
/// them all with `STACK` and `STORE`. Nothing else takes an address above the stack and then
/// raises the stack from exactly there.
fn recover_vectors(ops: &mut [Op]) {
    // The index and cell of each such `LLP` in the current declaration.
    let mut ahead: Vec<(usize, u32)> = Vec::new();
    for (index, depth) in depths(ops).into_iter().enumerate() {
        match ops[index..] {
            [Op::Llp(cell), ..] if cell > depth => ahead.push((index, cell)),
            [Op::Stack(mut end), Op::Store, ..] => {
                let cells = ahead.iter().map(|&(_, cell)| cell).chain([end]);
                let tiles = ahead.first().is_some_and(|&(_, first)| first == depth)
                    && cells.is_sorted_by(|low, high| low < high);
                for &(at, cell) in ahead.iter().rev().filter(|_| tiles) {
                    ops[at] = Op::Llv { cell, words: end - cell };
                    end = cell;
                }
            }
            [Op::Store | Op::Entry { .. } | Op::EndProc, ..] => ahead.clear(),
            _ => {}
        }
    }
}

/// Three link words are Cintcode's, and so are `writes` at 89 and `writef` at 94, where the
/// classic library has nothing.
fn numbering(parsed: &Parsed, three_link_words: bool) -> Option<Numbering> {
    const LIBRARY_GLOBALS: std::ops::Range<u32> = 2..200;
    let ops = || parsed.sections.iter().flat_map(|section| &section.ops);
    let uses_library = ops().any(|op| match op {
        Op::Lg(number) | Op::Sg(number) | Op::Llg(number) => LIBRARY_GLOBALS.contains(number),
        Op::Global(globals) => globals.iter().any(|(number, _)| LIBRARY_GLOBALS.contains(number)),
        _ => false,
    });
    let writes_as_cintcode =
        parsed.form != Form::Numeric && ops().any(|op| matches!(op, Op::Lg(89 | 94)));
    let is_cintcode = three_link_words || writes_as_cintcode;
    uses_library.then_some(if is_cintcode { Numbering::Cintcode } else { Numbering::Classic })
}
