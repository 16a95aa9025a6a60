//! What lies behind a buffered stream: a file, or something that acts as one.

use super::limits;
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read, Seek, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};

pub(super) enum Device {
    File(File),
    /// One of the process's standard streams, reached without the standard library's locks.
    Inherited(ManuallyDrop<File>),
    Bytes(Cursor<Vec<u8>>),
    Nil(io::Empty),
}

pub(super) trait Medium: Read + Write + Seek {}

impl<T: Read + Write + Seek> Medium for T {}

impl Device {
    /// Standard input, output or error.
    pub(super) fn inherited(descriptor: RawFd) -> Device {
        // SAFETY: Rust's start-up code sees that descriptors 0 to 2 are open, and this file is
        // never dropped, so it never closes one.
        Device::Inherited(ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) }))
    }

    pub(super) fn bytes(contents: Vec<u8>) -> Device {
        Device::Bytes(Cursor::new(contents))
    }

    pub(super) fn medium(&mut self) -> &mut dyn Medium {
        match self {
            Device::File(file) => file,
            Device::Inherited(file) => &mut **file,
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
        matches!(self, Device::Inherited(_))
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.file().is_some_and(File::is_terminal)
    }

    /// Whether one of these `poll` events happens within the time-out. -1 waits until it does.
    pub(super) fn poll(&self, events: libc::c_short, milliseconds: libc::c_int) -> bool {
        let Some(file) = self.file() else { return true };
        let mut request = libc::pollfd { fd: file.as_raw_fd(), events, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, which is the count given.
        unsafe { libc::poll(&mut request, 1, milliseconds) > 0 }
    }

    fn file(&self) -> Option<&File> {
        match self {
            Device::File(file) => Some(file),
            Device::Inherited(file) => Some(file),
            Device::Bytes(_) | Device::Nil(_) => None,
        }
    }
}
