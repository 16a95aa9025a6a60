//! Code that no compiler of ours would write, assembled from the report's tables at W = 16, still
//! runs on every engine, and false records cannot do harm.

use bcode::{Address, CodeWord, Extent, GlobalInit, Object, Procedure, Relocation};
use bcode_run::captured::{self, Engine, Outcome, Settings};
use bcpl_word::WordSize;

const ENGINES: [Engine; 4] = [Engine::Step, Engine::Interp, Engine::Jit, Engine::Auto];

/// A single-word instruction: 0, OP, MOD and nine bits of D.
const fn word(op: u64, modifier: u64, d: i64) -> u64 {
    op << 12 | modifier << 9 | d as u64 & 0x1FF
}

const fn load(n: i64) -> u64 {
    word(0, 0b000, n)
}

const fn sets(n: i64) -> u64 {
    word(2, 0b000, n)
}

const fn execute(operation: i64) -> u64 {
    word(7, 0b000, operation)
}

const LIP_2: u64 = word(0, 0b110, 2);
const PLUS: u64 = execute(10);
const FNRN: u64 = execute(26);
const PUSHT: u64 = execute(31);

/// An image whose `start` is its first word, with a record for each `(start, end, frame)`.
fn image(words: &[u64], procedures: &[(u32, u32, u64)]) -> Object {
    let record = |&(start, end, frame)| Procedure {
        extent: Extent { start: Address(start), end: Address(end) },
        frame,
        ..Procedure::default()
    };
    Object {
        word_size: WordSize::W16,
        code: words
            .iter()
            .map(|&value| CodeWord { value, relocation: Relocation::Absolute })
            .collect(),
        global_inits: vec![GlobalInit { number: 1, address: Address(0) }],
        procedures: procedures.iter().map(record).collect(),
        ..Object::default()
    }
}

/// What every engine agrees on.
#[track_caller]
fn run(image: &Object) -> Outcome {
    let on = |engine| captured::run(image, Settings { engine, ..Settings::default() }).unwrap();
    let [step, others @ ..] = ENGINES.map(on);
    others.iter().for_each(|other| assert_eq!(*other, step));
    step
}

/// `start() = twice(21)`, with `twice` at word 6.
const CALLS: [u64; 11] = [
    sets(3),
    load(21),
    word(0, 0b011, 3),
    word(6, 0b000, 2),
    PUSHT,
    FNRN,
    sets(2),
    LIP_2,
    LIP_2,
    PLUS,
    FNRN,
];

#[test]
fn procedure_records_are_optional() {
    let (start, twice) = ((0, 6, 6), (6, 11, 5));
    for records in [&[][..], &[start], &[twice], &[start, twice]] {
        assert_eq!(run(&image(&CALLS, records)).status, 42);
    }
}

#[test]
fn false_records_change_no_result() {
    // Frames that are too small, and an extent that ends early.
    for records in [[(0, 6, 2), (6, 11, 2)], [(0, 3, 6), (6, 8, 5)]] {
        assert_eq!(run(&image(&CALLS, &records)).status, 42);
    }
}

#[test]
fn the_operation_may_be_computed() {
    // `X` with EFF taken from P!2, which holds 7, MULT.
    let code = [sets(1), load(7), load(6), load(9), word(7, 0b110, 2), FNRN];
    assert_eq!(run(&image(&code, &[(0, 6, 5)])).status, 54);
}

#[test]
fn t_lasts_from_mod_to_a_later_pusht() {
    // MOD leaves the address 9 in T.
    let code = [sets(1), load(9), load(0), execute(36), PUSHT, FNRN];
    assert_eq!(run(&image(&code, &[(0, 6, 5)])).status, 9);
}

#[test]
fn nonsense_is_a_fault() {
    let cases = [
        (&[execute(38)][..], "unknown operation 38"),
        (&[sets(1), load(1), execute(64)], "floats need a word of 32 or 64 bits"),
        (
            &[sets(1), load(0), word(1, 0b010, 1), load(5), word(1, 0b010, 1), execute(25)],
            "link words",
        ),
        (&[sets(1)], "which is not code"),
    ];
    for (code, message) in cases {
        let outcome = run(&image(code, &[(0, code.len() as u32, 4)]));
        assert!(outcome.status == 70 && outcome.faults[0].contains(message), "{outcome:?}");
    }
}

/// Each label is at the second word of a load, and from there the code runs to the same end. Read
/// once for each label, it would fill any memory.
#[test]
fn instructions_may_overlap() {
    const LOADS: u32 = 20_000;
    let double_load = 1 << 15 | load(0);
    let copies = [double_load, sets(3), word(1, 0b010, 2)].repeat(LOADS as usize);
    let code = [&[sets(2)][..], &copies, &[load(7), FNRN]].concat();
    let mut image = image(&code, &[(0, code.len() as u32, 4)]);
    image.procedures[0].labels = (0..LOADS).map(|index| Address(2 + 3 * index)).collect();
    assert_eq!(run(&image).status, 7);
}

/// Each word that is never reached looks like a SWITCHB with 28,700 cases.
#[test]
fn false_switch_tables_are_not_read() {
    let mut code = CALLS.to_vec();
    // `twice` comes from a global, so that the fast engines sweep the code for stores to it.
    code[2] = word(0, 0b101, 2);
    code.resize(60_000, execute(28));
    let mut image = image(&code, &[(0, 6, 6), (6, 11, 5)]);
    image.global_inits.push(GlobalInit { number: 2, address: Address(6) });
    assert_eq!(run(&image).status, 42);
}
