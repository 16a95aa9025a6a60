//! Joins minifb's two reports of a key, its place and then the character that it types.

use crate::display::{Event, Key};
use minifb::InputCallback;
use std::{cell::RefCell, rc::Rc};

/// The window holds one copy, and adds to it.
#[derive(Clone, Default)]
pub(super) struct Keyboard(Rc<RefCell<Vec<Event>>>);

impl Keyboard {
    pub(super) fn take(&self) -> Vec<Event> {
        self.0.take()
    }
}

impl InputCallback for Keyboard {
    fn set_key_state(&mut self, key: minifb::Key, is_down: bool) {
        let event =
            |key| if is_down { Event::KeyDown { key, typed: None } } else { Event::KeyUp(key) };
        self.0.borrow_mut().extend(translate(key).map(event));
    }

    fn add_char(&mut self, code: u32) {
        // macOS gives the arrows and their kin characters from this private area.
        let is_text = !(0xF700..=0xF8FF).contains(&code);
        let Some(character) = char::from_u32(code).filter(|_| is_text) else { return };
        let mut events = self.0.borrow_mut();
        match events.last_mut() {
            Some(Event::KeyDown { key: Key::Character(_), typed: typed @ None }) => {
                *typed = Some(character)
            }
            // A key that minifb has no name for, whose release it will not report.
            _ => {
                let key = Key::Character(character);
                events.extend([Event::KeyDown { key, typed: Some(character) }, Event::KeyUp(key)]);
            }
        }
    }
}

fn translate(key: minifb::Key) -> Option<Key> {
    use minifb::Key::*;
    let after = |first: minifb::Key| key as u8 - first as u8;
    Some(Key::Character(match key {
        _ if (Key0..=Key9).contains(&key) => (b'0' + after(Key0)).into(),
        _ if (NumPad0..=NumPad9).contains(&key) => (b'0' + after(NumPad0)).into(),
        _ if (A..=Z).contains(&key) => (b'a' + after(A)).into(),
        _ if (F1..=F15).contains(&key) => return Some(Key::Function(1 + after(F1))),
        Apostrophe => '\'',
        Backquote => '`',
        Backslash => '\\',
        Comma => ',',
        Equal => '=',
        LeftBracket => '[',
        RightBracket => ']',
        Semicolon => ';',
        Minus | NumPadMinus => '-',
        Period | NumPadDot => '.',
        Slash | NumPadSlash => '/',
        NumPadAsterisk => '*',
        NumPadPlus => '+',
        Space => ' ',
        Tab => '\t',
        Enter | NumPadEnter => '\r',
        Backspace => '\x08',
        Escape => '\x1B',
        Delete => '\x7F',
        Up => return Some(Key::Up),
        Down => return Some(Key::Down),
        Right => return Some(Key::Right),
        Left => return Some(Key::Left),
        Insert => return Some(Key::Insert),
        Home => return Some(Key::Home),
        End => return Some(Key::End),
        PageUp => return Some(Key::PageUp),
        PageDown => return Some(Key::PageDown),
        LeftShift => return Some(Key::LeftShift),
        RightShift => return Some(Key::RightShift),
        LeftCtrl => return Some(Key::LeftControl),
        RightCtrl => return Some(Key::RightControl),
        LeftAlt => return Some(Key::LeftAlt),
        RightAlt => return Some(Key::RightAlt),
        _ => return None,
    }))
}
