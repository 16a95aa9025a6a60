//! A fixed set of generated programs, at every word size, with every set of options, on every
//! engine.

use bcpl_generator::{Case, Toolchain, Variant};

const SEEDS: u64 = 12;

#[test]
fn generated_programs_do_what_their_trees_say() {
    let toolchain = Toolchain::default();
    let mut faulting = 0;
    for seed in 0..SEEDS {
        for variant in (0..Variant::COUNT).map(Variant::numbered) {
            let case = Case::new(seed, variant);
            faulting += u64::from(case.ends_in_fault());
            case.check(&toolchain).unwrap_or_else(|complaint| panic!("{case}\n{complaint}"));
        }
    }
    assert!(faulting > 0, "the set should have some programs that end in a fault");
}
