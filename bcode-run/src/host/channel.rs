//! A buffered stream of bytes to or from a device.
//!
//! The one buffer holds either bytes read ahead or bytes waiting to be written, never both. The
//! limit of the direction that is not in use is 0, so each fast path needs a single comparison.

use super::clock::check_interrupt;
use super::device::Device;
use super::files::Mode;
use super::{fault, limits};
use crate::machine::fault::Stop;
use bcpl_system::file::File;
use std::io::{self, ErrorKind, SeekFrom};
use std::ops::Range;
use std::sync::atomic::{Ordering, compiler_fence};

pub(super) struct Channel {
    device: Device,
    /// For messages.
    name: String,
    mode: Mode,
    by_line: bool,
    /// Empty until the stream is used.
    buffer: Box<[u8]>,
    /// The part of the buffer that has been read from the device but not by the program.
    unread: Range<usize>,
    /// The part of the buffer that has been written by the program but not to the device.
    unsent: Range<usize>,
    /// How far [`Channel::try_write_byte`] may fill the buffer.
    write_limit: usize,
    /// Whether the last read found the end, in which case undoing it must not move.
    read_the_end: bool,
}

impl Channel {
    pub(super) fn new(device: Device, name: impl Into<String>, mode: Mode) -> Channel {
        Channel {
            by_line: mode.writes() && device.is_terminal(),
            device,
            name: name.into(),
            mode,
            buffer: Box::default(),
            unread: 0..0,
            unsent: 0..0,
            write_limit: 0,
            read_the_end: false,
        }
    }

    pub(super) fn file(file: File, name: String, mode: Mode) -> Channel {
        Channel::new(Device::File(file), name, mode)
    }

    pub(super) fn nil() -> Channel {
        Channel::new(Device::Nil(io::empty()), "NIL:", Mode::Update)
    }

    /// Makes the channel send each line as soon as it ends, as one to a terminal does.
    pub(super) fn by_line(self) -> Channel {
        Channel { by_line: true, ..self }
    }

    pub(super) fn device(&self) -> &Device {
        &self.device
    }

    #[inline]
    pub(super) fn try_write_byte(&mut self, byte: u8) -> bool {
        let has_room = self.unsent.end < self.write_limit;
        if has_room {
            self.buffer[self.unsent.end] = byte;
            // A signal handler may flush between any two instructions.
            compiler_fence(Ordering::Release);
            self.unsent.end += 1;
        }
        has_room
    }

    #[inline]
    pub(super) fn try_read_byte(&mut self) -> Option<u8> {
        let index = self.unread.next()?;
        Some(self.buffer[index])
    }

    pub(super) fn write_byte(&mut self, byte: u8) -> Result<(), Stop> {
        if !self.mode.writes() {
            return Err(fault(format!("{} is not open for writing", self.name)).into());
        }
        self.allocate_buffer();
        self.forget_read_ahead().map_err(|error| self.failure("write to", &error))?;
        if self.unsent.end == self.buffer.len() {
            self.flush()?;
        }
        self.buffer[self.unsent.end] = byte;
        self.unsent.end += 1;
        if !self.by_line {
            self.write_limit = self.buffer.len();
        } else if byte == b'\n' {
            self.flush()?;
        }
        Ok(())
    }

    /// Refills the buffer if need be, which may wait for the device.
    pub(super) fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        if !self.mode.reads() {
            return Err(fault(format!("{} is not open for reading", self.name)).into());
        }
        if self.unread.is_empty() {
            self.allocate_buffer();
            self.flush()?;
            self.write_limit = 0;
            let count = self.fill_buffer()?;
            self.read_the_end = count == 0;
            if count > 0 {
                self.unread = 0..count;
            }
        }
        Ok(self.try_read_byte())
    }

    pub(super) fn unread_byte(&mut self) -> bool {
        if std::mem::take(&mut self.read_the_end) {
            return true;
        }
        let can_step_back = self.unread.start > 0;
        self.unread.start -= usize::from(can_step_back);
        can_step_back
    }

    /// Whether a read would return without waiting.
    pub(super) fn is_ready(&self) -> bool {
        !self.unread.is_empty() || self.device.is_ready()
    }

    pub(super) fn flush(&mut self) -> Result<(), Stop> {
        while !self.unsent.is_empty() {
            match self.device.write(&self.buffer[self.unsent.clone()]) {
                Ok(count) => self.unsent.start += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    // These bytes have nowhere to go, and one report of that is enough.
                    self.unsent = 0..0;
                    return Err(self.failure("write to", &error));
                }
            }
            if !self.unsent.is_empty() {
                check_interrupt()?;
            }
        }
        self.unsent = 0..0;
        Ok(())
    }

    /// `None` if the device has no positions, as a pipe has none.
    pub(super) fn position(&mut self) -> Result<Option<u64>, Stop> {
        self.flush()?;
        let position = self.device.medium().stream_position().ok();
        Ok(position.and_then(|position| position.checked_sub(self.unread.len() as u64)))
    }

    pub(super) fn length(&mut self) -> Result<Option<u64>, Stop> {
        self.flush()?;
        let medium = self.device.medium();
        let length = medium.stream_position().and_then(|here| {
            let length = medium.seek(SeekFrom::End(0))?;
            medium.seek(SeekFrom::Start(here))?;
            Ok(length)
        });
        Ok(length.ok())
    }

    /// Says whether the stream has such a position.
    pub(super) fn seek(&mut self, position: u64) -> Result<bool, Stop> {
        let moved = self.length()?.is_some_and(|length| position <= length)
            && self.device.medium().seek(SeekFrom::Start(position)).is_ok();
        if moved {
            self.unread = 0..0;
            self.read_the_end = false;
        }
        Ok(moved)
    }

    fn allocate_buffer(&mut self) {
        if self.buffer.is_empty() {
            self.buffer = vec![0; limits::BUFFER_BYTES].into();
        }
    }

    fn fill_buffer(&mut self) -> Result<usize, Stop> {
        loop {
            check_interrupt()?;
            match self.device.medium().read(&mut self.buffer) {
                Ok(count) => return Ok(count),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(self.failure("read", &error)),
            }
        }
    }

    /// Moves the device back to where the program has read to.
    fn forget_read_ahead(&mut self) -> io::Result<()> {
        self.read_the_end = false;
        let ahead = std::mem::take(&mut self.unread).len() as i64;
        if ahead > 0 {
            self.device.medium().seek(SeekFrom::Current(-ahead))?;
        }
        Ok(())
    }

    fn failure(&self, action: &str, error: &io::Error) -> Stop {
        if error.kind() == ErrorKind::BrokenPipe && self.device.is_inherited() {
            return Stop::OutputClosed;
        }
        fault(format!("cannot {action} {}: {error}", self.name)).into()
    }
}
