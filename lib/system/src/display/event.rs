//! What the user does to a window, in terms that belong to no one system.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// `typed` is what the key means with the modifiers that are held. A held key may repeat.
    KeyDown {
        key: Key,
        typed: Option<char>,
    },
    KeyUp(Key),
    /// The pointer is now this many pixels from the left and from the top.
    Pointer {
        x: i32,
        y: i32,
    },
    /// It happened where the last [`Event::Pointer`] says.
    Button {
        button: Button,
        is_down: bool,
    },
    /// Whether keys now come to this window.
    Focus(bool),
    /// The user asks for the window to close. It stays until it is dropped.
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// A key by its character without Shift. Enter is `\r`; Tab, Backspace, Escape and Delete have
    /// their ASCII codes.
    Character(char),
    /// F1 is 1.
    Function(u8),
    Up,
    Down,
    Right,
    Left,
    Insert,
    Home,
    End,
    PageUp,
    PageDown,
    LeftShift,
    RightShift,
    LeftControl,
    RightControl,
    LeftAlt,
    RightAlt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Left,
    Middle,
    Right,
}
