//! A window that is tended whenever the program shows a frame, waits or asks for an event.

use super::{TURN, pane::Pane};
use crate::display::Event;
use std::{collections::VecDeque, thread, time::Duration};

pub struct Window {
    pane: Pane,
    frame: Vec<u32>,
    events: VecDeque<Event>,
}

impl Window {
    pub fn open(title: &str, width: usize, height: usize) -> Result<Window, String> {
        let pane = Pane::open(title, width, height)?;
        Ok(Window { pane, frame: vec![0; width * height], events: VecDeque::new() })
    }

    pub fn set_title(&mut self, title: &str) {
        self.pane.window.set_title(title);
    }

    pub fn show_pointer(&mut self, is_shown: bool) {
        self.pane.window.set_cursor_visibility(is_shown);
    }

    pub fn present(&mut self, pixels: &[u32]) {
        pixels.clone_into(&mut self.frame);
        self.tend(true);
    }

    pub fn next_event(&mut self, patience: Duration) -> Option<Event> {
        if self.events.is_empty() {
            thread::sleep(patience.min(TURN));
            self.tend(false);
        }
        self.events.pop_front()
    }

    fn tend(&mut self, is_new: bool) {
        self.pane.tend(&self.frame, is_new, |event| self.events.push_back(event));
    }
}
