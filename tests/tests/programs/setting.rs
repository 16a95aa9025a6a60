//! The combinations of options that each program is run with.
//!
//! At each word size a program runs on every engine, with every kind of code, and by both routes.
//! The pairing of engines with kinds of code turns from one size to the next, so four sizes cover
//! every pair. With `BCPL_TEST_ALL=1`, every combination is run, which takes eight times as long.
//! On `step` the program is also sanitised, which must make no difference to it.

use crate::program::Program;
use std::env;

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
    let all = env::var_os("BCPL_TEST_ALL").is_some_and(|value| value == "1");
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
    settings
}
