//! Which globals and statics can change, and how.
//!
//! A pointer to a global reaches all the globals, and one to a static all those of its section,
//! unless [`pointers`] proves that it reaches less. Only a pointer made from a bare number, or one
//! that has left its vector, can go unnoticed, and that gives a stale value and nothing worse.

use super::{
    ir::Expr,
    plain::PlainBodies,
    pointers::{self, Callees, Origin},
    sweep::Sweep,
};
use crate::{
    engine::Machine,
    machine::program::{ProcedureId, Program},
};
use fixedbitset::FixedBitSet;
use std::{cell::RefCell, collections::BTreeMap, ops::Range};

/// How a word of the global or program vector can change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mutability {
    Constant,
    /// Only by an instruction that names it.
    Named,
    /// Also through a pointer.
    Aliased,
}

pub(super) struct Aliasing {
    assigned: FixedBitSet,
    reachable: FixedBitSet,
}

/// For each region, by its start and end, and each procedure, the pointers into the one that the
/// other makes.
type Pointers = BTreeMap<(usize, usize, Option<usize>), Vec<u32>>;

impl Aliasing {
    pub(super) fn new(machine: &Machine, sweep: &Sweep, bodies: &PlainBodies) -> Aliasing {
        let program = &machine.program;
        let mut reachable = FixedBitSet::with_capacity(program.code.end as usize);
        // Only a wild pointer reaches the words below the globals, but no sweep will see that.
        reachable.insert_range(..program.globals.start as usize);
        let regions = regions(program, sweep);
        let mut pointers = Pointers::new();
        for &(address, at) in &sweep.pointers {
            reachable.insert(address as usize);
            let index = regions.partition_point(|region| region.end <= address as usize);
            let region = regions.get(index).filter(|region| region.contains(&(address as usize)));
            // The library hands the host such addresses as that of `result2`, and means that word.
            let is_exact = program.globals.contains(&address.into())
                && at.is_some_and(|at| program.is_library(at.into()));
            if let Some(region) = region.filter(|_| !is_exact) {
                let maker = at.and_then(|at| program.procedure_around(at.into()));
                let key = (region.start, region.end, maker.map(|id| id.0));
                pointers.entry(key).or_default().push(address);
            }
        }

        // Following a pointer into a callee assumes that no pointer changes the callee.
        let hopeful = Aliasing { assigned: sweep.assigned.clone(), reachable };
        let assumed = RefCell::new(Vec::new());
        let found = hopeful.with_reach(machine, bodies, &pointers, &|callee| {
            assumed.borrow_mut().push(callee.clone());
            hopeful.sure_callee(machine, callee)
        });
        let holds = |it: &Expr| found.sure_callee(machine, it) == hopeful.sure_callee(machine, it);
        if assumed.take().iter().all(holds) {
            return found;
        }
        hopeful.with_reach(machine, bodies, &pointers, &|_| None)
    }

    fn with_reach(
        &self,
        machine: &Machine,
        bodies: &PlainBodies,
        pointers: &Pointers,
        callees: Callees,
    ) -> Aliasing {
        let mut reachable = self.reachable.clone();
        let mut last_lost = None;
        for (&(start, end, maker), addresses) in pointers {
            if last_lost == Some(start) {
                continue;
            }
            let origin = Origin::Fixed(addresses);
            let reach = |id| pointers::reach(machine, bodies, callees, ProcedureId(id), origin);
            match maker.and_then(reach) {
                Some(words) => reachable.extend(
                    words.iter().map(|&word| word as usize).filter(|it| (start..end).contains(it)),
                ),
                None => {
                    reachable.insert_range(start..end);
                    last_lost = Some(start);
                }
            }
        }
        Aliasing { assigned: self.assigned.clone(), reachable }
    }

    pub(super) fn of(&self, address: u32) -> Mutability {
        if self.reachable.contains(address as usize) {
            Mutability::Aliased
        } else if self.assigned.contains(address as usize) {
            Mutability::Named
        } else {
            Mutability::Constant
        }
    }

    pub(super) fn sure_callee(&self, machine: &Machine, callee: &Expr) -> Option<ProcedureId> {
        let value = match *callee {
            Expr::Const(value) => value,
            Expr::Fixed(at) if self.of(at) == Mutability::Constant => {
                machine.memory.read(at.into()).ok()?
            }
            _ => return None,
        };
        machine.program.procedure_at(machine.word_size().unsigned(value))
    }
}

/// The stretches of memory within which a pointer may roam, and in which some word is named. They
/// are the global vector, each table, and each run of one-word data in a section, as statics are.
fn regions(program: &Program, sweep: &Sweep) -> Vec<Range<usize>> {
    let image = program.image;
    let mut regions = Vec::new();
    regions.push(program.globals.start as usize..program.globals.end as usize);
    let mut follows_one_word = false;
    for extent in &image.data {
        let words = program.absolute(extent.start) as usize..program.absolute(extent.end) as usize;
        let starts_section =
            || image.sections.binary_search_by_key(&extent.start, |it| it.extent.start).is_ok();
        let joins = std::mem::replace(&mut follows_one_word, words.len() == 1) && words.len() == 1;
        match regions.last_mut() {
            Some(last) if joins && last.end == words.start && !starts_section() => last.end += 1,
            _ => regions.push(words),
        }
    }
    regions.retain(|region| sweep.named.contains_any_in_range(region.clone()));
    regions
}
