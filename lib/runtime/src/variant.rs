//! A variant of the library, made to fit one program.
//!
//! A section is compiled as usual, and its OCODE is then renumbered. Few programs need that, and
//! only the sections that mention a moved name are compiled again.

use crate::names::Home;
use bcode::Object;
use ocode::{Label, Op};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Debug, Default)]
pub struct Variant {
    /// The global that each routine or variable is to be, where that is not its usual home.
    pub moves: BTreeMap<Home<'static>, u32>,
    /// Whether streams that the program makes itself are to work.
    pub own_streams: bool,
}

impl Variant {
    /// Whether the usual object of a section will not do.
    pub(crate) fn changes(&self, usual: &Object) -> bool {
        let numbers = usual.global_uses.iter().map(|global| global.number);
        let numbers = numbers.chain(usual.global_inits.iter().map(|global| global.number));
        let symbols = usual.entries.iter().chain(&usual.externals);
        let mut homes = numbers.map(Home::Global).chain(symbols.map(|it| Home::Entry(&it.name)));
        self.own_streams || homes.any(|home| self.moved(home).is_some())
    }

    fn moved(&self, home: Home<'_>) -> Option<u32> {
        let moves: &BTreeMap<Home<'_>, u32> = &self.moves;
        moves.get(&home).copied()
    }

    pub(crate) fn renumber(&self, ops: &mut Vec<Op>) {
        let renumbered =
            |number: &mut u32| *number = self.moved(Home::Global(*number)).unwrap_or(*number);
        let (cells, mut additions) = self.move_entries(ops);
        for op in &mut *ops {
            let global = match &mut *op {
                Op::Lg(number)
                | Op::Sg(number)
                | Op::Llg(number)
                | Op::GlobalName { number, .. } => {
                    renumbered(number);
                    None
                }
                Op::Global(globals) => {
                    globals.iter_mut().for_each(|(number, _)| renumbered(number));
                    None
                }
                Op::Ll(cell) | Op::Sl(cell) | Op::Lll(cell) => cells.get(cell).copied(),
                Op::Lx(symbol) | Op::Sx(symbol) | Op::Llx(symbol) => {
                    self.moved(Home::Entry(symbol))
                }
                _ => None,
            };
            match (global, &*op) {
                (None, _) => {}
                (Some(number), Op::Ll(_) | Op::Lx(_)) => *op = Op::Lg(number),
                (Some(number), Op::Sl(_) | Op::Sx(_)) => *op = Op::Sg(number),
                (Some(number), _) => *op = Op::Llg(number),
            }
        }
        ops.append(&mut additions);
    }

    /// The global that takes the place of each exported cell, and the operations that initialise
    /// them. A routine keeps its ENTRY too, for any module that has the built-in header.
    fn move_entries(&self, ops: &mut [Op]) -> (HashMap<Label, u32>, Vec<Op>) {
        let holds_routine = |pair: &[Op]| match *pair {
            [Op::DataLab(cell), Op::ItemL(routine)] => Some((cell, routine)),
            _ => None,
        };
        let routines: HashMap<_, _> = ops.windows(2).filter_map(holds_routine).collect();
        let (mut cells, mut additions) = (HashMap::new(), Vec::new());
        for op in ops {
            let Op::EntLabs(entries) = op else { continue };
            let mut kept = entries.to_vec();
            kept.retain(|(symbol, cell)| {
                let Some(number) = self.moved(Home::Entry(symbol)) else { return true };
                cells.insert(*cell, number);
                additions
                    .push(Op::GlobalName { number, name: symbol.trim_start_matches('$').into() });
                additions.extend(routines.get(cell).map(|&at| Op::Global([(number, at)].into())));
                routines.contains_key(cell)
            });
            *entries = kept.into();
        }
        (cells, additions)
    }
}
