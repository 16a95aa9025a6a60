//! What lies behind a buffered stream: a file, or something that acts as one.

use super::limits;
use bcpl_system::file::{Direction, File};
use std::io::{self, Cursor, Read, Seek, Write};

pub(super) enum Device {
    File(File),
    Bytes(Cursor<Vec<u8>>),
    Nil(io::Empty),
}

pub(super) trait Medium: Read + Write + Seek {}

impl<T: Read + Write + Seek> Medium for T {}

impl Device {
    pub(super) fn bytes(contents: Vec<u8>) -> Device {
        Device::Bytes(Cursor::new(contents))
    }

    pub(super) fn medium(&mut self) -> &mut dyn Medium {
        match self {
            Device::File(file) => file,
            Device::Bytes(cursor) => cursor,
            Device::Nil(empty) => empty,
        }
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.contents().len() > limits::CAPTURED_BYTES {
            return Err(io::ErrorKind::StorageFull.into());
        }
        match self.medium().write(bytes) {
            Ok(0) => Err(io::ErrorKind::WriteZero.into()),
            outcome => outcome,
        }
    }

    /// What a device in memory holds.
    pub(super) fn contents(&self) -> &[u8] {
        if let Device::Bytes(cursor) = self { cursor.get_ref() } else { &[] }
    }

    pub(super) fn is_inherited(&self) -> bool {
        self.file().is_some_and(File::is_standard)
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.file().is_some_and(File::is_terminal)
    }

    /// Whether a read would return without waiting.
    pub(super) fn is_ready(&self) -> bool {
        self.file().is_none_or(|file| file.is_ready(Direction::Read))
    }

    fn file(&self) -> Option<&File> {
        match self {
            Device::File(file) => Some(file),
            Device::Bytes(_) | Device::Nil(_) => None,
        }
    }
}
