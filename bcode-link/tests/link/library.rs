//! Which library sections are linked, and how the program replaces what they define.

use crate::{Module, global, image, load, main_module, module, try_link, warnings};
use bcode_link::Options;

fn library_sections(modules: Vec<Module>) -> Vec<String> {
    let sections = image(modules).sections.into_iter();
    sections.filter(|section| section.from_library).map(|section| section.name).collect()
}

#[test]
fn each_kind_of_need_pulls_in_its_section_and_what_that_needs() {
    let cases: [(Module, &[&str]); 6] = [
        (main_module(), &[]),
        (main_module().calls(94), &["chars", "format", "streams"]),
        (main_module().uses("search"), &["sorting"]),
        (main_module().needs("sorting"), &["sorting"]),
        (main_module().needs("GRAPHICS"), &[]),
        (main_module().calls(53), &["streams"]),
    ];
    for (program, expected) in cases {
        assert_eq!(library_sections(vec![program]), expected);
    }
}

#[test]
fn what_the_program_defines_is_not_needed() {
    let own = module("sorting").initialises(41).entry("sort").word(0);
    let program = main_module().calls(94).uses("sort").needs("sorting");
    assert_eq!(library_sections(vec![program, own]), ["format"]);
}

#[test]
fn the_programs_global_silently_replaces_the_librarys() {
    let program = vec![main_module().initialises(95).word(0).calls(94)];
    assert_eq!(global(&image(program.clone()), 95), Some(1));
    assert!(warnings(program).is_empty());
}

#[test]
fn the_programs_procedure_replaces_the_librarys_even_inside_its_section() {
    let image = image(vec![main_module().entry("sort").pointer(0).uses("search")]);
    assert_eq!(load(&image, 100), [0, 100, 105, 7, 100, 103]);
    assert_eq!(image.entries.iter().filter(|entry| entry.name == "sort").count(), 1);
}

#[test]
fn a_replacement_also_works_after_an_image_that_has_the_library_in_it() {
    let first = Module(image(vec![main_module().calls(94).uses("sort")]));
    let words = first.0.code.len() as u32;
    let modules = vec![first, module("own").initialises(41).entry("sort").pointer(0)];
    assert!(warnings(modules.clone()).is_empty());
    let image = image(modules);
    assert_eq!(global(&image, 41), Some(words));
    assert_eq!(image.entries.last().map(|entry| entry.address.0), Some(words));
}

#[test]
fn linking_an_image_again_changes_nothing() {
    let once = image(vec![main_module().calls(94).uses("sort")]);
    assert_eq!(image(vec![Module(once.clone())]), once);
}

#[test]
fn without_the_library_its_symbols_are_undefined() {
    let mut options = Options::default();
    options.without_library = true;
    let errors = try_link(vec![main_module().uses("sort")], options).unwrap_err();
    assert_eq!(errors, ["undefined symbol `sort`, used in main.bo (section main)"]);
}
