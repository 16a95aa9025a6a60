//! Any image, on every engine and in the sanitiser, under a budget.
//!
//! An input that is an object file is run as one. Any other is a list of choices for the assembler.
//! Such programs rely on what the engines do not promise to preserve, so their results are not
//! compared: all that matters is that each run ends without harm to the host.

use crate::{assemble, check_printable, object::resealed};
use bcode::Object;
use bcode_run::captured::{self, Engine, LoadError, Outcome, Settings};

/// Enough for `auto` to find a short loop hot.
const BUDGET: u32 = 6000;
const FAULT: u8 = 70;

/// Gives the outcome on each engine, or none if the image cannot be loaded.
pub fn check(bytes: &[u8]) -> Vec<Outcome> {
    let (image, layout) = if bcode::is_object_file(bytes) {
        let Ok(image) = Object::read(&resealed(bytes)) else { return Vec::new() };
        let memory = assemble::MEMORY_WORDS[bytes.len() % assemble::MEMORY_WORDS.len()];
        (image, Settings { memory: Some(memory), ..Settings::default() })
    } else {
        assemble::image(bytes)
    };
    let run = |engine, runner: fn(&Object, Settings) -> Result<Outcome, LoadError>| {
        let (input, budget) = (b"12 words\n".to_vec(), Some(BUDGET));
        let outcome = runner(&image, Settings { engine, input, budget, ..layout })
            .inspect_err(|error| check_printable(&error.to_string()))
            .ok()?;
        outcome.faults.iter().for_each(|fault| check_printable(fault));
        assert!(outcome.faults.is_empty() || outcome.status == FAULT, "{outcome:?}");
        Some(outcome)
    };
    run(Engine::Step, captured::run_sanitized);
    let engines = [Engine::Step, Engine::Interp, Engine::Jit, Engine::Auto];
    engines.into_iter().map_while(|engine| run(engine, captured::run)).collect()
}
