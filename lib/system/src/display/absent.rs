//! The window of a build that has none: it cannot be opened.

use super::Event;
use std::time::Duration;

/// Dropping it closes it.
pub enum Window {}

impl Window {
    /// A black window with room for so many pixels, or why there can be none.
    pub fn open(_title: &str, _width: usize, _height: usize) -> Result<Window, String> {
        Err("the tools were built without the `window` feature".into())
    }

    pub fn set_title(&mut self, _title: &str) {}

    pub fn show_pointer(&mut self, _is_shown: bool) {}

    /// Shows a frame, without waiting. The top row is first, and a pixel's low three bytes are
    /// `RRGGBB`. A frame may be skipped if another soon follows it.
    pub fn present(&mut self, _pixels: &[u32]) {}

    /// The oldest event, if there is one or it comes within this time.
    pub fn next_event(&mut self, _patience: Duration) -> Option<Event> {
        None
    }
}
