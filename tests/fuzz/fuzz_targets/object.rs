#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    bcpl_arbitrary::object::check(bytes);
});
