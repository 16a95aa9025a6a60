//! Turns a window's events into those of `sdl.h`, which have SDL 1.2's numbers.

use bcpl_system::display::{Button, Event, Key};
use std::collections::VecDeque;

/// An event's type, and its three arguments.
pub(super) type Record = [i64; 4];

const ACTIVE: i64 = 1;
const KEY_DOWN: i64 = 2;
const KEY_UP: i64 = 3;
const MOUSE_MOTION: i64 = 4;
const BUTTON_DOWN: i64 = 5;
const BUTTON_UP: i64 = 6;
pub(super) const QUIT: Record = [12, 0, 0, 0];

/// Which kind of focus an `ACTIVE` event is about.
const KEYBOARD_FOCUS: i64 = 2;

#[derive(Default)]
pub(super) struct Input {
    pub(super) queue: VecDeque<Record>,
    /// From the left and from the top.
    pub(super) pointer: [i64; 2],
    pub(super) buttons: i64,
    pub(super) is_closing: bool,
    held: Vec<Key>,
}

impl Input {
    pub(super) fn accept(&mut self, event: Event) {
        let record = match event {
            // A key that is held does not repeat.
            Event::KeyDown { key, .. } if self.held.contains(&key) => return,
            Event::KeyDown { key, typed } => {
                let modifiers = self.modifiers();
                self.held.push(key);
                [KEY_DOWN, modifiers | modifier(key), typed.map_or(code(key), |it| it as i64), 0]
            }
            Event::KeyUp(key) if !self.held.contains(&key) => return,
            Event::KeyUp(key) => {
                self.held.retain(|&held| held != key);
                [KEY_UP, self.modifiers(), code(key), 0]
            }
            Event::Pointer { x, y } if self.pointer == [x, y].map(i64::from) => return,
            Event::Pointer { x, y } => {
                self.pointer = [x, y].map(i64::from);
                [MOUSE_MOTION, self.buttons, x.into(), y.into()]
            }
            Event::Button { button, is_down } => {
                let bit = match button {
                    Button::Left => 1,
                    Button::Middle => 2,
                    Button::Right => 4,
                };
                self.buttons = if is_down { self.buttons | bit } else { self.buttons & !bit };
                let [x, y] = self.pointer;
                if is_down { [BUTTON_DOWN, 1, x, y] } else { [BUTTON_UP, 0, x, y] }
            }
            Event::Focus(has_focus) => {
                // Their release will be told to some other window.
                while let Some(&key) = self.held.last().filter(|_| !has_focus) {
                    self.accept(Event::KeyUp(key));
                }
                [ACTIVE, has_focus.into(), KEYBOARD_FOCUS, 0]
            }
            Event::Close => {
                self.is_closing = true;
                QUIT
            }
        };
        self.queue.push_back(record);
    }

    fn modifiers(&self) -> i64 {
        self.held.iter().map(|&key| modifier(key)).sum()
    }
}

fn modifier(key: Key) -> i64 {
    match key {
        Key::LeftShift => 0x1,
        Key::RightShift => 0x2,
        Key::LeftControl => 0x40,
        Key::RightControl => 0x80,
        Key::LeftAlt => 0x100,
        Key::RightAlt => 0x200,
        _ => 0,
    }
}

fn code(key: Key) -> i64 {
    match key {
        Key::Character(character) => character as i64,
        Key::Up => 273,
        Key::Down => 274,
        Key::Right => 275,
        Key::Left => 276,
        Key::Insert => 277,
        Key::Home => 278,
        Key::End => 279,
        Key::PageUp => 280,
        Key::PageDown => 281,
        Key::Function(number) => 281 + i64::from(number),
        Key::RightShift => 303,
        Key::LeftShift => 304,
        Key::RightControl => 305,
        Key::LeftControl => 306,
        Key::RightAlt => 307,
        Key::LeftAlt => 308,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(events: &[Event]) -> Vec<Record> {
        let mut input = Input::default();
        events.iter().for_each(|&event| input.accept(event));
        input.queue.into()
    }

    #[test]
    fn a_key_gives_what_it_types_once_and_then_its_own_code() {
        let shift = Event::KeyDown { key: Key::LeftShift, typed: None };
        let a = Event::KeyDown { key: Key::Character('a'), typed: Some('A') };
        assert_eq!(
            records(&[shift, a, a, Event::KeyUp(Key::Character('a'))]),
            [[2, 1, 304, 0], [2, 1, 65, 0], [3, 1, 97, 0]]
        );
    }

    #[test]
    fn keys_are_released_when_the_focus_leaves() {
        let up = Event::KeyDown { key: Key::Up, typed: None };
        assert_eq!(
            records(&[up, Event::Focus(false), Event::KeyUp(Key::Up), up]),
            [[2, 0, 273, 0], [3, 0, 273, 0], [1, 0, 2, 0], [2, 0, 273, 0]]
        );
    }

    #[test]
    fn a_drag_carries_its_button_and_place() {
        let right = |is_down| Event::Button { button: Button::Right, is_down };
        let at = |x, y| Event::Pointer { x, y };
        assert_eq!(
            records(&[at(3, 4), at(3, 4), right(true), at(5, 6), right(false), Event::Close]),
            [[4, 0, 3, 4], [5, 1, 3, 4], [4, 4, 5, 6], [6, 0, 5, 6], [12, 0, 0, 0]]
        );
    }
}
