//! The combinations of options that each program is run with.
//!
//! At each word size a program runs on every engine, with every kind of code, and by both routes.
//! The pairing of engines with kinds of code turns from one size to the next, so four sizes cover
//! every pair. With `BCPL_TEST_ALL=1`, every combination is run, which takes eight times as long.
//! With `BCPL_TEST_FEW=1`, for a slow emulator, each engine is run at only one size, and `jit` at two.
//! On `step` the program is also sanitised, which must make no difference to it.

use crate::program::Program;
use std::{collections::HashSet, env};

const CODE_FLAGS: [&[&str]; 4] = [&[], &["-O0", "--no-compact"], &["--no-compact"], &["-O0"]];

#[derive(Clone, Copy, Debug)]
pub enum Route {
    /// `bcplc --run`.
    InMemory,
    /// `bcplc --emit ocode`, `ocode2bcode`, `bcode-link` and `bcode-run`.
    SeparateTools,
}

#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub word_size: u32,
    pub engine: &'static str,
    pub code_flags: &'static [&'static str],
    pub route: Route,
    pub sanitize: bool,
}

pub fn settings_for(program: &Program) -> Vec<Setting> {
    let is_set = |name| env::var_os(name).is_some_and(|value| value == "1");
    let all = is_set("BCPL_TEST_ALL");
    let mut settings = Vec::new();
    for (turn, &word_size) in program.word_sizes.iter().enumerate() {
        for (index, code_flags) in CODE_FLAGS.into_iter().enumerate() {
            let setting = |engine, route| {
                let sanitize = engine == "step" && program.is_free_of_mistakes();
                Setting { word_size, engine, code_flags, route, sanitize }
            };
            if all {
                for route in [Route::InMemory, Route::SeparateTools] {
                    settings.extend(program.engines.iter().map(|engine| setting(engine, route)));
                }
            } else {
                let engine = program.engines[(index + turn) % program.engines.len()];
                let separately = index == (turn + 1) % CODE_FLAGS.len();
                let route = if separately { Route::SeparateTools } else { Route::InMemory };
                settings.push(setting(engine, route));
            }
        }
    }
    if is_set("BCPL_TEST_FEW") { few_of(settings, program) } else { settings }
}

/// The choice turns from one program to the next, but `jit` is always run at W = 32, where alone it
/// relies on the system's traps.
fn few_of(mut settings: Vec<Setting>, program: &Program) -> Vec<Setting> {
    let name = program.sources[0].file_name().unwrap_or_default().as_encoded_bytes();
    let turn = name.iter().map(|&byte| usize::from(byte)).sum::<usize>() % settings.len();
    settings.rotate_left(turn);
    let mut seen = HashSet::new();
    settings.retain(|it| seen.insert((it.engine, it.engine == "jit" && it.word_size == 32)));
    settings
}
