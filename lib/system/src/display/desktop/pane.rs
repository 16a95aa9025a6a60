//! minifb's window, with its state turned into events.

use super::{Mouse, keys::Keyboard};
use crate::display::Event;
use minifb::{ScaleMode, WindowOptions};

pub(super) struct Pane {
    // The mouse may have a part inside the window, so it is dropped first.
    mouse: Mouse,
    pub(super) window: minifb::Window,
    keyboard: Keyboard,
    width: usize,
    height: usize,
    has_focus: bool,
    is_closing: bool,
}

impl Pane {
    pub(super) fn open(title: &str, width: usize, height: usize) -> Result<Pane, String> {
        let options = WindowOptions { scale_mode: ScaleMode::UpperLeft, ..Default::default() };
        let mut window = minifb::Window::new(title, width, height, options).map_err(explain)?;
        // Otherwise it sleeps in each update.
        window.set_target_fps(0);
        let keyboard = Keyboard::default();
        window.set_input_callback(Box::new(keyboard.clone()));
        let mouse = Mouse::new(&window)?;
        Ok(Pane { mouse, window, keyboard, width, height, has_focus: false, is_closing: false })
    }

    /// Shows the frame if need be, and reports what has happened since the last time.
    pub(super) fn tend(&mut self, frame: &[u32], is_new: bool, mut report: impl FnMut(Event)) {
        let is_uncovered = self.mouse.report(&self.window, &mut report);
        if is_new || is_uncovered {
            // It fails only if the frame is smaller than the window.
            let _ = self.window.update_with_buffer(frame, self.width, self.height);
        } else {
            self.window.update();
        }
        self.keyboard.take().into_iter().for_each(&mut report);
        if self.window.is_active() != self.has_focus {
            self.has_focus = !self.has_focus;
            report(Event::Focus(self.has_focus));
        }
        if !self.window.is_open() && !self.is_closing {
            self.is_closing = true;
            report(Event::Close);
        }
    }
}

fn explain(error: minifb::Error) -> String {
    match error {
        minifb::Error::WindowCreate(why) if why.starts_with("XOpenDisplay") => {
            match crate::process::variable("DISPLAY").filter(|name| !name.is_empty()) {
                Some(name) => format!("the display {name:?} does not answer"),
                None => "there is no display".into(),
            }
        }
        minifb::Error::WindowCreate(why) if why.starts_with("failed to load") => {
            "the libraries libX11 and libXcursor are not both installed".into()
        }
        minifb::Error::WindowCreate(why) => why,
        other => other.to_string(),
    }
}
