//! Linking in stages loads the same memory as linking at once, and both load what they should.

use crate::{Module, image, load, main_module, module, partial};
use bcode::Object;
use proptest::{collection::vec, prelude::*, sample::Index, test_runner::RngSeed};

const BASE: u64 = 1000;

#[derive(Clone, Debug)]
enum Cell {
    Number(u16),
    /// The address of a cell of the same module.
    Near(Index),
    /// The address of a cell of any module, by name.
    Far(Index),
    Library(&'static str),
    Initialises(u32),
    Calls(u32),
}

fn cell() -> impl Strategy<Value = Cell> {
    let global = || prop::sample::select(vec![1, 41, 53, 94, 95, 200, 201]);
    prop_oneof![
        1 => any::<u16>().prop_map(Cell::Number),
        2 => any::<Index>().prop_map(Cell::Near),
        6 => any::<Index>().prop_map(Cell::Far),
        1 => prop::sample::select(vec!["sort", "$buffer"]).prop_map(Cell::Library),
        1 => global().prop_map(Cell::Initialises),
        1 => global().prop_map(Cell::Calls),
    ]
}

/// The modules, and what each cell should hold once loaded, unless that depends on the library.
fn build(plan: &[Vec<Cell>]) -> (Vec<Module>, Vec<Option<u64>>) {
    let cells = plan.iter().map(Vec::len).sum();
    let (mut modules, mut expected) = (Vec::new(), Vec::new());
    for module_plan in plan {
        let start = BASE + expected.len() as u64;
        let mut built = module("m");
        for cell in module_plan {
            let named = built.entry(&format!("cell{}", expected.len()));
            let value;
            (built, value) = match cell {
                Cell::Number(n) => (named.word((*n).into()), Some((*n).into())),
                Cell::Near(to) => {
                    let to = to.index(module_plan.len()) as u64;
                    (named.pointer(to), Some(start + to))
                }
                Cell::Far(to) => {
                    let to = to.index(cells) as u64;
                    (named.uses(&format!("cell{to}")), Some(BASE + to))
                }
                Cell::Library(name) => (named.uses(name), None),
                Cell::Initialises(number) => (named.initialises(*number).word(0), Some(0)),
                Cell::Calls(number) => (named.calls(*number).word(0), Some(0)),
            };
            expected.push(value);
        }
        modules.push(built);
    }
    modules.push(main_module());
    (modules, expected)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_grouping_gives_the_same_memory(
        plan in vec(vec(cell(), 1..8), 1..8),
        stages in vec(any::<(Index, Index)>(), 1..5),
    ) {
        let (mut modules, expected) = build(&plan);
        let at_once = image(modules.clone());
        for (found, expected) in load(&at_once, BASE).into_iter().zip(expected) {
            prop_assert_eq!(found, expected.unwrap_or(found));
        }

        for (start, length) in stages {
            let start = start.index(modules.len());
            let end = start + 1 + length.index(modules.len() - start);
            let Module(joined) = partial(modules.drain(start..end).collect());
            modules.insert(start, Module(Object::read(&joined.write().unwrap()).unwrap()));
        }
        let in_stages = image(modules);
        prop_assert_eq!(load(&in_stages, BASE), load(&at_once, BASE));
        // Which words need a PATCH may differ, but nothing else may.
        let all_but_code = |image| Object { code: Vec::new(), patches: Vec::new(), ..image };
        prop_assert_eq!(all_but_code(in_stages), all_but_code(at_once));
    }
}
