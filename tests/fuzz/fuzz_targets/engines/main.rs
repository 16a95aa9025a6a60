//! Any image, on every engine, under a budget.
//!
//! An input that is an object file is run as one. Any other is a list of choices for `assemble`.
//! Such programs rely on what the engines do not promise to preserve, so their results are not
//! compared: all that matters is that each run ends without harm to the host.

#![no_main]

mod assemble;

use bcode::Object;
use bcode_run::captured::{self, Engine, Settings};

/// Enough for `auto` to find a short loop hot.
const BUDGET: u32 = 6000;
/// A whole number of pages; not a whole number; and all that 16 bits address.
const MEMORY_WORDS: [u64; 3] = [1 << 14, 12_345, 1 << 16];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let image = if bcode::is_object_file(bytes) {
        let Ok(image) = Object::read(&bcpl_fuzz::resealed(bytes)) else { return };
        image
    } else {
        assemble::image(bytes)
    };
    for engine in [Engine::Step, Engine::Interp, Engine::Jit, Engine::Auto] {
        let settings = Settings {
            engine,
            memory: Some(MEMORY_WORDS[bytes.len() % MEMORY_WORDS.len()]),
            input: b"12 words\n".to_vec(),
            budget: Some(BUDGET),
            ..Settings::default()
        };
        if captured::run(&image, settings).is_err() {
            return;
        }
    }
});
