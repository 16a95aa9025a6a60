//! Relocation, symbols and globals among the program's own modules.

use crate::{
    Module, errors, global, image, load, main_module, module, partial, try_link, warnings,
};
use bcode::{Address, GlobalUse, Line, Patch, Relocation, Symbol};
use bcode_link::Options;
use bcpl_word::{Numbering, WordSize};

fn with(mut module: Module, change: impl FnOnce(&mut bcode::Object)) -> Module {
    change(&mut module.0);
    module
}

#[test]
fn a_backward_reference_is_resolved_and_a_forward_one_is_patched() {
    let first = main_module().entry("early").word(11).uses("late");
    let second = module("b").uses("early").entry("late").pointer(2).uses("late");
    let image = image(vec![first, second]);
    assert_eq!(image.patches, [Patch { address: Address(2), value: Address(4) }]);
    assert_eq!(image.code[2].relocation, Relocation::Absolute);
    assert_eq!(load(&image, 100), [0, 11, 104, 101, 105, 104]);
}

#[test]
fn a_partial_link_keeps_what_is_undefined_and_renumbers_it() {
    let first = module("a").uses("inner").uses("y");
    let second = module("b").entry("inner").uses("x").uses("y").calls(94);
    let Module(object) = partial(vec![first, second]);
    let externals: Vec<_> = object.externals.iter().map(|e| (&*e.name, e.address.0)).collect();
    assert_eq!(externals, [("y", 1), ("x", 2)]);
    assert_eq!(Vec::from_iter(object.code.iter().map(|word| word.value)), [0, 0, 1, 0]);
}

#[test]
fn every_undefined_or_twice_defined_symbol_is_named_with_its_files() {
    let modules = vec![
        main_module().entry("twice").uses("gone").uses("Lower"),
        module("b").entry("twice").uses("gone").entry("lower").uses("\x1b[2J"),
    ];
    let (main, b) = ("main.bo (section main)", "b.bo (section b)");
    let expected = [
        format!("`twice` is defined twice: in {main} and in {b}"),
        format!("undefined symbol `gone`, used in {main}, {b}"),
        format!("undefined symbol `Lower`, used in {main}; `lower` is defined, but case matters"),
        format!("undefined symbol `\\u{{1b}}[2J`, used in {b}"),
    ];
    assert_eq!(errors(modules), expected);
}

#[test]
fn mixtures_are_refused() {
    let wide = with(module("wide"), |object| object.word_size = WordSize::W64);
    let expected = "mixed word sizes: main.bo has 16 bits, but wide.bo has 64";
    assert_eq!(errors(vec![main_module(), wide]), [expected]);

    let old = with(module("old"), |object| object.numbering = Some(Numbering::Classic));
    let new = with(module("new"), |object| object.numbering = Some(Numbering::Cintcode));
    assert_eq!(image(vec![main_module(), old.clone()]).numbering, Some(Numbering::Classic));
    let errors = errors(vec![main_module(), old, new]);
    assert!(errors[0].contains("old.bo uses the classic one, but new.bo uses the cintcode one"));
}

#[test]
fn the_later_of_two_initialisations_wins_with_a_warning() {
    let later = module("b").word(0).initialises(1).word(0);
    let later = with(later, |object| object.debug.globals = vec![(1, "start".into())]);
    let modules = vec![main_module(), later];
    assert_eq!(global(&image(modules.clone()), 1), Some(2));
    let expected = "`start` (global 1) is initialised in main.bo (section main) and again in \
                    b.bo (section b); the later wins";
    assert_eq!(warnings(modules), [expected]);
}

#[test]
fn a_called_global_needs_something_that_could_set_it() {
    let caller = main_module().calls(200).calls(201).calls(202).calls(203).calls(204);
    let caller = with(caller, |object| object.debug.globals = vec![(203, "lost".into())]);
    let pointed_to = GlobalUse { number: 202, address_taken: true, ..GlobalUse::default() };
    let only_read = GlobalUse { number: 205, read: true, ..GlobalUse::default() };
    let setter = module("b").initialises(200).word(0).assigns(201).mentions(pointed_to);
    let expected = [
        "`lost` (global 203) is called in main.bo, but nothing initialises or assigns it",
        "global 204 is called in main.bo, but nothing initialises or assigns it",
    ];
    assert_eq!(warnings(vec![caller, setter.mentions(only_read).calls(203)]), expected);
}

#[test]
fn a_program_needs_a_start() {
    let expected = "the program has no `start`: nothing initialises global 1; a BCPL program begins at `LET start() BE ...`, not at `main`";
    assert_eq!(errors(vec![module("a").word(0)]), [expected]);
    let start = Symbol { name: "START".into(), address: Address(0) };
    let headless = with(module("a").word(0), |object| object.debug.procedures = vec![start]);
    assert!(errors(vec![headless])[0].contains("add GET \"libhdr\""));
}

#[test]
fn a_program_too_big_for_its_word_says_by_how_much() {
    let half = (0..32_767).fold(module("half"), Module::word);
    assert_eq!(image(vec![main_module(), half.clone(), half.clone()]).code.len(), 65_535);
    let errors = errors(vec![main_module(), half.clone(), half.word(0).word(0)]);
    assert!(errors[0].starts_with("the program is too big by 2 words: it has 65537"));
}

#[test]
fn files_are_shared_and_a_line_ends_with_its_module() {
    let located = |module, files: &[&str], file, line| {
        with(module, |object| {
            object.debug.files = files.iter().map(|&name| name.into()).collect();
            object.debug.lines = vec![Line { address: Address(0), file, line }];
        })
    };
    let first = located(main_module(), &["a.b", "h.h"], 0, 7);
    let third = located(module("c").word(0), &["c.b", "h.h"], 1, 9);
    let debug = image(vec![first, module("stripped").word(0), third]).debug;
    assert_eq!(debug.files, ["a.b", "h.h", "c.b"]);
    let lines: Vec<_> = debug.lines.iter().map(|l| (l.address.0, l.file, l.line)).collect();
    assert_eq!(lines, [(0, 0, 7), (1, 0, 0), (2, 1, 9)]);
}

#[test]
fn the_map_says_what_went_where_and_why() {
    let linked = try_link(vec![main_module().uses("sort")], Options::default()).unwrap();
    let expected = "\
5 words of 16 bits

Modules
  address   words  from
        0       2  main.bo
        0       2    section main
        2       3  the library, for EXTERNAL sort
        2       3    section sorting

Entries
  address  name
        3  sort
        4  search

Globals initialised
  address  global  name
        0       1  -

Globals
   global  name                  use
        1  -                     initialised
";
    assert_eq!(linked.map().to_string(), expected);
}

/// Quadratic time would make this take minutes.
#[test]
fn thirty_thousand_modules_in_a_ring() {
    const COUNT: u32 = 30_000;
    let ring = (0..COUNT).map(|i| {
        let next = (i + 1) % COUNT;
        let cell = module("m").initialises(1 + i).entry(&format!("e{i}"));
        let cell = cell.uses(&format!("e{next}")).calls(1 + next);
        with(cell, |object| {
            object.debug.files = vec![format!("m{i}.b")];
            object.debug.globals = vec![(1 + i, format!("g{i}"))];
        })
    });
    let expected: Vec<u64> = (0..COUNT).map(|i| u64::from((i + 1) % COUNT) + 5).collect();
    assert_eq!(load(&image(ring.collect()), 5), expected);
}
