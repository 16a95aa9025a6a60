//! The fuzzers' checks on a fixed set of inputs, in a build whose engines are as in a release.

use bcpl_arbitrary::{engines, object, ocode, source};
use fastrand::Rng;
use std::{fs, iter, path::Path};

/// The files of the repository's `folder` that have this extension, in order.
fn files(folder: &str, extension: &str) -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

/// Checks copies of `files` with a few bytes changed. Some must be taken and some refused, or the
/// inputs have stopped reaching one or the other path.
fn check_mutations(files: &[Vec<u8>], count: usize, check: fn(&[u8]) -> bool) {
    let mut rng = Rng::with_seed(1);
    let mut mutate = |file: &Vec<u8>| {
        let mut bytes = file.clone();
        for _ in 0..rng.usize(1..4) {
            let byte = if rng.bool() { rng.u8(..) } else { file[rng.usize(..file.len())] };
            bytes[rng.usize(..file.len())] = byte;
        }
        bytes
    };
    let taken = files.iter().cycle().take(count).filter(|file| check(&mutate(file))).count();
    assert!((count / 50..count - count / 50).contains(&taken), "{taken} of {count} were taken");
}

#[test]
fn altered_sources() {
    check_mutations(&files("tests/language", "b"), 1000, source::check);
}

#[test]
fn altered_ocode() {
    check_mutations(&files("lib/ocode/tests", "ocode"), 3000, ocode::check);
}

#[test]
fn altered_objects() {
    check_mutations(&files("tests/frozen/v1/w16", "bo"), 500, object::check);
}

#[test]
fn assembled_images() {
    let mut rng = Rng::with_seed(1);
    let mut endings = String::new();
    for _ in 0..1000 {
        let choices = Vec::from_iter(iter::repeat_with(|| rng.u8(..)).take(400));
        for outcome in engines::check(&choices) {
            endings += outcome.faults.first().map_or("no fault", String::as_str);
        }
    }
    for ending in ["no fault", "outside memory", "stack overflow", "too long", "in a coroutine"] {
        assert!(endings.contains(ending), "no image ended with: {ending}");
    }
}
