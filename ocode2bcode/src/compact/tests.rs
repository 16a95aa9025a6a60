//! Compaction against two independent methods, and its cost on chains.

use super::{Compaction, Reference, compact};
use bcode::Size;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Whether each reference would reach its label as a single word, the others being as given.
fn would_reach(references: &[Reference], is_double: &[bool], reach: u64) -> Vec<bool> {
    let mut grown_before = vec![0];
    for &double in is_double {
        grown_before.push(grown_before[grown_before.len() - 1] + i64::from(double));
    }
    let address =
        |word: u64| word as i64 + grown_before[references.partition_point(|r| r.at < word)];
    let reaches = |(reference, &double): (&Reference, &bool)| {
        let own_second_word = i64::from(double && reference.to > reference.at);
        let d = address(reference.to) - own_second_word - (address(reference.at) + 1);
        (-(reach as i64)..reach as i64).contains(&d)
    };
    references.iter().zip(is_double).map(reaches).collect()
}

fn is_valid(references: &[Reference], is_double: &[bool], reach: u64) -> bool {
    would_reach(references, is_double, reach)
        .iter()
        .zip(is_double)
        .all(|(reaches, double)| reaches | double)
}

fn doubles(sizes: &[Size]) -> Vec<bool> {
    sizes.iter().map(|&size| size == Size::Double).collect()
}

fn count(is_double: &[bool]) -> usize {
    is_double.iter().filter(|&&double| double).count()
}

fn fewest_doubles_of_all_layouts(references: &[Reference], reach: u64) -> usize {
    let layout =
        |bits: u32| (0..references.len()).map(|index| bits >> index & 1 == 1).collect::<Vec<_>>();
    let valid =
        (0..1 << references.len()).map(layout).filter(|layout| is_valid(references, layout, reach));
    valid.map(|layout| count(&layout)).min().expect("all double words are valid")
}

/// Scans until nothing changes. Shrinking from double words is the method of section 2.1 of the
/// report; growing from single words is ours, without the worklist.
fn iterate(references: &[Reference], reach: u64, start_double: bool) -> Vec<bool> {
    let mut is_double = vec![start_double; references.len()];
    loop {
        let reaches = would_reach(references, &is_double, reach);
        let next: Vec<_> = is_double
            .iter()
            .zip(reaches)
            .map(
                |(&double, reaches)| {
                    if start_double { double && !reaches } else { double || !reaches }
                },
            )
            .collect();
        if next == is_double {
            return is_double;
        }
        is_double = next;
    }
}

/// References a few words apart, each to a label up to `farthest` words away on either side.
fn programs(most: usize, farthest: i64) -> impl Strategy<Value = Vec<Reference>> {
    prop::collection::vec((1..4u64, -farthest..=farthest), 0..=most).prop_map(|steps| {
        let mut at = 0;
        let place = |(gap, distance): (u64, i64)| {
            at += gap;
            Reference { at, to: at.saturating_add_signed(distance) }
        };
        steps.into_iter().map(place).collect()
    })
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1978), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_layout_is_smaller(references in programs(9, 10), reach in 4..9u64) {
        let layout = doubles(&compact(&references, reach));
        prop_assert!(is_valid(&references, &layout, reach));
        prop_assert_eq!(count(&layout), fewest_doubles_of_all_layouts(&references, reach));
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn large_programs_are_no_worse_than_by_the_reports_method(references in programs(4000, 290)) {
        let layout = doubles(&compact(&references, 256));
        prop_assert!(is_valid(&references, &layout, 256));
        let by_shrinking = iterate(&references, 256, true);
        prop_assert!(layout.iter().zip(by_shrinking).all(|(&ours, theirs)| theirs || !ours));
        prop_assert_eq!(layout, iterate(&references, 256, false));
    }
}

#[test]
fn crossing_jumps_that_fit_only_together_are_both_compacted() {
    let references = [Reference { at: 10, to: 266 }, Reference { at: 260, to: 5 }];
    assert_eq!(compact(&references, 256), [Size::Single; 2]);
    assert_eq!(iterate(&references, 256, true), [true; 2]);
}

/// Forward jumps `spacing` words apart. The last is out of reach, and each of the others is pushed
/// out of reach only when all the jumps that it passes have grown.
fn chain(length: u64, spacing: u64, reach: u64) -> Vec<Reference> {
    let jump = |index: u64| {
        let passed = (reach / (spacing + 1)).min(length - 1 - index);
        Reference { at: index * spacing, to: index * spacing + 1 + reach - passed }
    };
    (0..length).map(jump).collect()
}

#[test]
fn a_chain_of_growth_takes_a_few_checks_for_each_link() {
    for (spacing, reach) in [(200, 256), (1, 256), (3, 4096), (1, 65536)] {
        for length in [20_000, 200_000] {
            let references = chain(length, spacing, reach);
            let compaction = Compaction::new(&references, reach);
            assert_eq!(compaction.worklist.len(), 1, "only the last jump starts out of reach");
            let (sizes, checks) = compaction.run();
            assert!(sizes.iter().all(|&size| size == Size::Double));
            assert!(
                checks as u64 <= 4 * length,
                "{checks} checks for {length} links, reach {reach}"
            );
        }
    }
}
