//! Any bytes as OCODE, in any of its forms: read, written again and translated.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(reading) = ocode::read(bytes, &ocode::ReadOptions::default()) {
        bcpl_fuzz::check_text(&reading.program);
        bcpl_fuzz::translate(&reading.program, bytes.len());
    }
});
