//! The mouse on Windows and macOS, followed by comparing its state from turn to turn.

use crate::display::{Button, Event};
use minifb::{MouseButton, MouseMode, Window};

const BUTTONS: [(MouseButton, Button); 3] = [
    (MouseButton::Left, Button::Left),
    (MouseButton::Middle, Button::Middle),
    (MouseButton::Right, Button::Right),
];

pub(super) struct Mouse {
    place: Option<(i32, i32)>,
    held: [bool; 3],
}

impl Mouse {
    pub(super) fn new(_: &Window) -> Result<Mouse, String> {
        Ok(Mouse { place: None, held: [false; 3] })
    }

    /// Also says whether the window must be painted again, which these systems see to themselves.
    pub(super) fn report(&mut self, window: &Window, report: &mut impl FnMut(Event)) -> bool {
        if let Some((x, y)) = window.get_mouse_pos(MouseMode::Discard) {
            let (x, y) = (x as i32, y as i32);
            if self.place.replace((x, y)) != Some((x, y)) {
                report(Event::Pointer { x, y });
            }
        }
        for ((theirs, button), was_down) in BUTTONS.into_iter().zip(&mut self.held) {
            let is_down = window.get_mouse_down(theirs);
            if std::mem::replace(was_down, is_down) != is_down {
                report(Event::Button { button, is_down });
            }
        }
        false
    }
}
