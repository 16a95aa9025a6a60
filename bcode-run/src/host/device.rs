//! What lies behind a buffered stream: a file, or something that acts as one.

use super::{fault, limits};
use crate::machine::fault::Stop;
use bcpl_system::file::{self, Direction, File, Kind};
use std::io::{self, Cursor, Read, Seek, Write};
use std::{cell::Cell, fmt, rc::Rc};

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

    /// Closes a file, after which it acts as `NIL:`. Only one that has been written can fail.
    pub(super) fn close(&mut self, has_written: bool) -> io::Result<()> {
        if let Device::File(_) = self
            && let Device::File(file) = std::mem::replace(self, Device::Nil(io::empty()))
            && has_written
        {
            return file.close();
        }
        Ok(())
    }

    pub(super) fn kind(&self) -> Kind {
        match self {
            Device::File(file) => file.identity().map_or(Kind::Device, |(_, kind)| kind),
            Device::Bytes(_) => Kind::Regular,
            Device::Nil(_) => Kind::Device,
        }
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

/// What a device refused to do. It can be shown without allocating.
pub(crate) struct Failure<'a> {
    pub(super) action: &'static str,
    pub(super) name: &'a str,
    pub(super) error: io::Error,
    /// Nothing reads this standard stream any longer, which is no error.
    pub(super) is_closed_output: bool,
}

impl Failure<'_> {
    pub(super) fn stop(self) -> Stop {
        if self.is_closed_output { Stop::OutputClosed } else { fault(self.to_string()).into() }
    }
}

impl fmt::Display for Failure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot {} {}: {}", self.action, self.name, file::explain(&self.error))
    }
}

/// A count of the times that some file may have changed, and how many of them its holder has seen.
/// Two streams may lead to one file, so a stream that has missed a change distrusts its buffer.
#[derive(Clone, Default)]
pub(super) struct Changes {
    count: Rc<Cell<u64>>,
    seen: u64,
}

impl Changes {
    pub(super) fn make_one(&mut self) {
        self.count.update(|count| count + 1);
        self.seen += 1;
    }

    pub(super) fn has_missed_any(&self) -> bool {
        self.seen != self.count.get()
    }

    pub(super) fn catch_up(&mut self) {
        self.seen = self.count.get();
    }
}
