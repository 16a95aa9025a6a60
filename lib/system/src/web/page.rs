//! What the page supplies besides WASI. `bcplc/playground/src/worker/process.js` is the other side.
//!
//! A worker hears nothing from its page while it computes, and browsers differ in how it may pause.
//! So only [`wait`] ever does, and every other call returns at once.

use std::time::Duration;

pub mod imported {
    #[link(wasm_import_module = "page")]
    unsafe extern "C" {
        pub safe fn wait(milliseconds: f64);

        pub safe fn open_window(width: usize, height: usize);
        pub safe fn close_window();
        pub safe fn show_pointer(is_shown: bool);
        pub fn set_title(text: *const u8, bytes: usize);
        pub fn present(pixels: *const u32);
        /// Gives the length of the oldest event's text, or 0 if there is none.
        pub fn next_event(text: *mut u8, room: usize) -> usize;
    }
}

/// Takes in what the page has sent, first waiting for something if there is nothing. It gives up
/// after `longest`, if that is given, and may return early.
pub fn wait(longest: Option<Duration>) {
    imported::wait(longest.map_or(f64::INFINITY, |time| time.as_secs_f64() * 1000.0));
}
