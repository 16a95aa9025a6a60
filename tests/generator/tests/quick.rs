//! A fixed set of generated programs, on every engine. The word sizes and the sets of options come
//! in rotation.

use bcpl_generator::{Case, Toolchain, Variant, Watchdog};
use std::sync::Arc;

const SEEDS: u64 = 400;

#[test]
fn generated_programs_do_what_their_trees_say() {
    let (toolchain, watchdog) = (Toolchain::default(), Watchdog::start());
    let mut faulting = 0;
    for seed in 0..SEEDS {
        let case = Arc::new(Case::new(seed, Variant::numbered(seed)));
        watchdog.watch(case.clone());
        faulting += u64::from(case.ends_in_fault());
        case.check(&toolchain).unwrap_or_else(|complaint| panic!("{case}\n{complaint}"));
    }
    assert!(faulting > 0, "the set should have some programs that end in a fault");
}
