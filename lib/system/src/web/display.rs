//! A window, which is a canvas on the page.
//!
//! The page sends each event as a few words, such as `key-down ArrowUp none` or `pointer 10 20`. A key
//! has the browser's name for it, or the number of its character.

use super::page::{self, imported};
use crate::display::{Button, Event, Key};
use std::time::Duration;

/// More than any event that is understood here.
const EVENT_BYTES: usize = 64;

/// Dropping it closes it, but the page goes on showing the last frame.
pub struct Window {
    pixels: usize,
}

impl Window {
    pub fn open(title: &str, width: usize, height: usize) -> Result<Window, String> {
        imported::open_window(width, height);
        let mut window = Window { pixels: width * height };
        window.set_title(title);
        Ok(window)
    }

    pub fn set_title(&mut self, title: &str) {
        // SAFETY: the page reads just these bytes, during the call.
        unsafe { imported::set_title(title.as_ptr(), title.len()) }
    }

    pub fn show_pointer(&mut self, is_shown: bool) {
        imported::show_pointer(is_shown);
    }

    pub fn present(&mut self, pixels: &[u32]) {
        assert_eq!(pixels.len(), self.pixels);
        // SAFETY: the page copies as many pixels as the window has, during the call.
        unsafe { imported::present(pixels.as_ptr()) }
    }

    pub fn next_event(&mut self, patience: Duration) -> Option<Event> {
        received_event().or_else(|| {
            page::wait(Some(patience));
            received_event()
        })
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        imported::close_window();
    }
}

/// Passes over the keys that have no [`Key`].
fn received_event() -> Option<Event> {
    let mut buffer = [0; EVENT_BYTES];
    loop {
        // SAFETY: the page writes no more bytes than it is told that there is room for.
        let length = unsafe { imported::next_event(buffer.as_mut_ptr(), buffer.len()) };
        if length == 0 {
            return None;
        }
        if let Some(event) = str::from_utf8(&buffer[..length]).ok().and_then(event) {
            return Some(event);
        }
    }
}

fn event(text: &str) -> Option<Event> {
    Some(match text.split(' ').collect::<Vec<_>>()[..] {
        ["key-down", name, typed] => Event::KeyDown { key: key(name)?, typed: character(typed) },
        ["key-up", name] => Event::KeyUp(key(name)?),
        ["pointer", x, y] => Event::Pointer { x: x.parse().ok()?, y: y.parse().ok()? },
        ["button", name, is_down] => {
            let button = match name {
                "left" => Button::Left,
                "middle" => Button::Middle,
                _ => Button::Right,
            };
            Event::Button { button, is_down: is_down.parse().ok()? }
        }
        ["focus", has_it] => Event::Focus(has_it.parse().ok()?),
        ["close"] => Event::Close,
        _ => return None,
    })
}

fn character(number: &str) -> Option<char> {
    char::from_u32(number.parse().ok()?)
}

fn key(name: &str) -> Option<Key> {
    Some(match name {
        "ArrowUp" => Key::Up,
        "ArrowDown" => Key::Down,
        "ArrowRight" => Key::Right,
        "ArrowLeft" => Key::Left,
        "Insert" => Key::Insert,
        "Home" => Key::Home,
        "End" => Key::End,
        "PageUp" => Key::PageUp,
        "PageDown" => Key::PageDown,
        "ShiftLeft" => Key::LeftShift,
        "ShiftRight" => Key::RightShift,
        "ControlLeft" => Key::LeftControl,
        "ControlRight" => Key::RightControl,
        "AltLeft" => Key::LeftAlt,
        "AltRight" => Key::RightAlt,
        _ => match name.strip_prefix('F') {
            Some(number) => Key::Function(number.parse().ok()?),
            None => Key::Character(character(name)?),
        },
    })
}
