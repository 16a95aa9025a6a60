//! Lifts statements up the stack, so that one SETS serves several.
//!
//! A call needs two free cells under its arguments, and returns with S below them, so ordinarily
//! every call starts with a SETS. But a statement that leaves nothing on the stack can run at any
//! depth above the variables. If the first of two calls is made two cells higher, it returns with
//! S just where the second wants it; and a test made two cells higher suits a call in either arm.
//!
//! Each place where statements meet gives an equation between their lifts. As many are satisfied
//! as a greedy choice allows, and `depth` puts a SETS at the rest.

mod equations;
mod statements;

use crate::code::{ByLabel, Item, Kind, Unit};
use bcpl_word::WordSize;
use equations::Equations;
use statements::Statement;

/// The most that a call's frame is moved up, and so the most that an active call costs the stack.
const MOST_FOR_A_CALL: u32 = 6;
/// Nothing is moved up over a `VEC` that is yet to be declared, for which there may be no room.
const MOST_FOR_ANY: u32 = 24;

pub fn lift_statements(unit: &mut Unit, w: WordSize) {
    let taken = unit.taken_labels();
    let mut leads_to = unit.targets.table(None);
    for index in 0..unit.procedures.len() {
        let items = &unit.procedures[index].items;
        let statements = statements::divide(items);
        let joins = joins(unit, items, &statements, &taken, &mut leads_to);
        let lifts = choose(&statements, &joins, w);
        for (statement, lift) in statements.iter().zip(lifts) {
            for item in &mut unit.procedures[index].items[statement.items.clone()] {
                item.depth += lift;
                if let Kind::Call { frame, .. } = &mut item.kind {
                    *frame += lift;
                }
            }
        }
    }
}

/// A statement, and those that can run just before it.
struct Join {
    to: usize,
    from: Vec<usize>,
}

/// Leaves out the statements that must have a SETS in any case: the first, and any at a label
/// whose address is taken.
fn joins(
    unit: &Unit,
    items: &[Item],
    statements: &[Statement],
    taken: &ByLabel<bool>,
    leads_to: &mut ByLabel<Option<usize>>,
) -> Vec<Join> {
    let mut joins: Vec<_> = (0..statements.len()).map(|to| Join { to, from: Vec::new() }).collect();
    let mut has_sets = vec![false; statements.len()];
    for (index, statement) in statements.iter().enumerate() {
        let before = items[..statement.items.start].iter().rev();
        for label in before.map_while(|item| item.kind.label()) {
            leads_to[label] = Some(index);
            has_sets[index] |= taken[label];
        }
    }
    // Where control goes by falling from `at`.
    let next = |at: usize, statement: usize| match items[at].kind {
        Kind::Label(label) | Kind::Jump(label) => leads_to[label],
        kind => kind.uses_stack().then_some(statement),
    };
    if let Some(first) = items.first().and_then(|_| next(0, 0)) {
        has_sets[first] = true;
    }
    for (index, statement) in statements.iter().enumerate() {
        let last = items[statement.items.end - 1];
        let mut join = |to: Option<usize>| to.into_iter().for_each(|to| joins[to].from.push(index));
        last.for_each_successor(&unit.switches, |label| join(leads_to[label]));
        if !last.kind.is_exit() {
            join(next(statement.items.end, index + 1));
        }
    }
    joins.retain(|join| !has_sets[join.to]);
    joins
}

/// The lift of each statement, by whichever order of taking the joins satisfies most.
fn choose(statements: &[Statement], joins: &[Join], w: WordSize) -> Vec<u32> {
    // No frame grows beyond what it would be with three link words, as on Cintcode.
    let frames = statements
        .iter()
        .map(|statement| statement.greatest_depth + 1 + u32::from(statement.calls));
    let frame = frames.max().unwrap_or(0).min(w.mask() as u32);
    let most = |statement: &Statement| match (statement.can_move, statement.calls) {
        (false, _) => 0,
        (true, false) => MOST_FOR_ANY.min(frame - statement.greatest_depth),
        (true, true) => MOST_FOR_A_CALL.min(frame - statement.greatest_depth),
    };
    let solve = |joins: Vec<&Join>| {
        let mut equations = Equations::new(statements.iter().map(most));
        let holds = |join: &&Join| {
            let start = i64::from(statements[join.to].start_depth);
            let terms =
                join.from.iter().map(|&from| (from, start - i64::from(statements[from].end_depth)));
            equations.try_add(join.to, terms)
        };
        (joins.into_iter().filter(holds).count(), equations.least_solution())
    };
    // The last of the best is taken.
    let solutions = orders(statements, joins).map(solve).into_iter();
    solutions.max_by_key(|&(satisfied, _)| satisfied).map_or(Vec::new(), |(_, lifts)| lifts)
}

/// Three orders in which to take the joins.
fn orders<'a>(statements: &[Statement], joins: &'a [Join]) -> [Vec<&'a Join>; 3] {
    let backwards = joins.iter().rev().collect();
    let mut freest_first: Vec<_> = joins.iter().collect();
    freest_first.sort_by_cached_key(|join| {
        let is_pinned = join.from.iter().chain([&join.to]).any(|&each| !statements[each].can_move);
        (is_pinned, join.from.len() > 1)
    });
    // This keeps every join that needs no SETS as it is, so the best result is never a loss.
    let mut satisfied_first: Vec<_> = joins.iter().collect();
    satisfied_first.sort_by_cached_key(|join| {
        join.from.iter().any(|&from| statements[from].end_depth != statements[join.to].start_depth)
    });
    [backwards, freest_first, satisfied_first]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn statement(depth: u32, can_move: bool) -> Statement {
        let (start_depth, end_depth, greatest_depth) = (depth, depth, depth + 2);
        Statement { items: 0..0, start_depth, end_depth, greatest_depth, can_move, calls: false }
    }

    /// What follows a block may run although the block, and so its `VEC`, did not.
    #[test]
    fn a_statement_is_lifted_over_a_few_locals_but_not_over_a_vector() {
        let lifts_after = |block_depth| {
            let statements = [statement(block_depth, false), statement(3, true)];
            choose(&statements, &[Join { to: 1, from: vec![0] }], WordSize::W16)
        };
        assert_eq!(lifts_after(6), [0, 3]);
        assert_eq!(lifts_after(2000), [0, 0]);
    }
}
