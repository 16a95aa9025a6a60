//! Pictures: the services under `sdl.b` and `graphics.b`.
//!
//! `shapes`, `solids` and `font` say which pixels a shape covers, and `draw` colours them. `sdl`
//! serves the rest. One `surface` is the `screen`, which is shown on the `desktop` or is
//! `unattended`; only those two reach the operating system.

mod bmp;
mod desktop;
mod draw;
mod font;
mod input;
mod operation;
mod png;
mod screen;
mod sdl;
mod shapes;
mod solids;
mod surface;
mod unattended;

use super::{Failure, Host, TRUE, limits};
use crate::machine::{fault::Cause, fault::Stop, memory::Memory};
pub(crate) use draw::words_read;
pub(crate) use operation::{Operation, Parameter};
use screen::Screen;
use std::{path::PathBuf, time::Duration};
use surface::Surfaces;
use unattended::Unattended;

pub(super) struct Graphics {
    surfaces: Surfaces,
    screen: Screen,
    last_error: String,
}

impl Graphics {
    /// There is a window only if somebody is watching.
    pub(super) fn new(is_watched: bool) -> Graphics {
        let screen = Screen::new((!is_watched).then(|| Unattended::new(None)));
        Graphics { surfaces: Surfaces::default(), screen, last_error: String::new() }
    }

    /// Colours one pixel of a surface, if it has that.
    #[inline]
    pub(super) fn plot(&mut self, [surface, column, row, colour]: [i64; 4]) -> Result<i64, Cause> {
        self.surfaces.get(surface)?.set(column, row, colour as u32);
        Ok(TRUE)
    }

    /// See [`Screen::wait`].
    pub(super) fn wait(&mut self, milliseconds: u64) -> Option<Result<(), Stop>> {
        self.screen.wait(Duration::from_millis(milliseconds))
    }

    /// See [`Screen::finish`].
    pub(super) fn finish(&mut self) -> Result<(), Failure<'_>> {
        self.screen.finish(&self.surfaces)
    }
}

impl Host {
    /// Sends the screen of the run that is about to start to this file, and not to a window.
    pub(crate) fn want_screenshot(&mut self, path: PathBuf) {
        self.graphics.screen = Screen::new(Some(Unattended::new(Some(path))));
    }

    /// The program has ended by its own choice, so its screen is not half drawn.
    pub(crate) fn close_screen(&mut self) {
        self.graphics.screen.close(&mut self.graphics.surfaces);
    }

    /// The name of a screenshot that was asked for, if the program has made no screen.
    pub(crate) fn missed_screenshot(&self) -> Option<&str> {
        self.graphics.screen.missed_screenshot()
    }

    /// How many characters an operation that writes a string would write now.
    pub(crate) fn sdl_string_length(&self, operation: Option<Operation>) -> u64 {
        let is_error = operation == Some(Operation::LastError);
        if is_error { self.graphics.last_error.len().min(u8::MAX.into()) as u64 } else { 0 }
    }

    pub(super) fn draw(&mut self, memory: &mut Memory, arguments: [i64; 4]) -> Result<i64, Cause> {
        let pixels = draw::draw(&mut self.graphics.surfaces, memory, arguments)?;
        self.spend_pixels(pixels).map(|()| TRUE)
    }

    fn spend_pixels(&mut self, pixels: usize) -> Result<(), Cause> {
        self.spend_steps(pixels as u64 / limits::PIXELS_PER_STEP)
    }
}
