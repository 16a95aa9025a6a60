//! The screen as a user sees it: in a window, in real time.

use super::{
    input::{Input, Record},
    surface::Surface,
};
use crate::host::{clock::check_interrupt, fault};
use crate::machine::fault::{Cause, Stop};
use bcpl_system::{clock, display::Window};
use std::time::Duration;

/// How long to wait for an event before looking for a signal.
const NAP: Duration = Duration::from_millis(20);

pub(super) struct Desktop {
    pub(super) window: Window,
    pub(super) input: Input,
    /// Whether the program looks at events, and so will hear that the window is to close.
    is_heeded: bool,
}

impl Desktop {
    pub(super) fn open(title: &str, screen: &Surface) -> Result<Desktop, Cause> {
        let window = Window::open(title, screen.width, screen.height).map_err(|why| {
            fault(format!(
                "cannot open a window: {why}; `--screenshot FILE.png` saves the picture without one"
            ))
        })?;
        Ok(Desktop { window, input: Input::default(), is_heeded: false })
    }

    pub(super) fn present(&mut self, screen: &Surface) -> Result<(), Stop> {
        self.check_wanted()?;
        self.window.present(&screen.pixels);
        self.gather(Duration::ZERO);
        Ok(())
    }

    pub(super) fn next_event(&mut self, must_wait: bool) -> Result<Option<Record>, Stop> {
        self.is_heeded = true;
        self.gather(Duration::ZERO);
        while must_wait && self.input.queue.is_empty() {
            check_interrupt()?;
            self.gather(NAP);
        }
        Ok(self.input.queue.pop_front())
    }

    /// Closing the window cuts the wait short.
    pub(super) fn wait(&mut self, duration: Duration) -> Result<(), Stop> {
        self.check_wanted()?;
        let (start, was_closing) = (clock::now(), self.input.is_closing);
        while let Some(left) = duration.checked_sub(clock::now().abs_diff(start))
            && !left.is_zero()
            && (was_closing || !self.input.is_closing)
        {
            check_interrupt()?;
            self.gather(left.min(NAP));
        }
        Ok(())
    }

    /// Ends a program that would never learn that its window was closed.
    fn check_wanted(&self) -> Result<(), Stop> {
        if self.input.is_closing && !self.is_heeded { Err(Stop::Exit(0)) } else { Ok(()) }
    }

    pub(super) fn gather(&mut self, mut patience: Duration) {
        while let Some(event) = self.window.next_event(patience) {
            self.input.accept(event);
            patience = Duration::ZERO;
        }
    }
}
