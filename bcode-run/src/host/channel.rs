//! A buffered stream of bytes to or from a device.
//!
//! The buffer is a window on the stream, with one cursor for reading and writing. The limit of the
//! direction that is not in use is 0, so each fast path needs a single comparison. A seek within
//! the window only moves the cursor, and the device is moved when it is next read or written.

use super::clock::check_interrupt;
use super::device::{Changes, Device, Failure};
use super::files::Mode;
use super::{fault, limits};
use crate::machine::fault::Stop;
use bcpl_system::file::Kind;
use std::io::{self, ErrorKind, SeekFrom};
use std::ops::Range;
use std::sync::atomic::{Ordering, compiler_fence};

/// How much is read after a seek, and how much the window keeps behind it when it slides on.
const BLOCK_BYTES: usize = 4096;

pub(super) struct Channel {
    device: Device,
    kind: Kind,
    /// It is one of the standard streams of the process.
    is_inherited: bool,
    /// For messages.
    name: String,
    mode: Mode,
    by_line: bool,
    /// Empty until the stream is used.
    buffer: Box<[u8]>,
    /// For compiled code, which cannot look inside a `Box`.
    buffer_address: usize,
    cursor: usize,
    /// How far [`Channel::try_read_byte`] and [`Channel::try_write_byte`] may take the cursor.
    read_limit: usize,
    write_limit: usize,
    /// The cursor last moved by writing. The next two fields lag until [`Channel::count_writes`].
    is_writing: bool,
    /// How much of the buffer holds the stream's bytes.
    filled: usize,
    /// The part of the buffer that has been written by the program but not to the device.
    unsent: Range<usize>,
    /// Where the device is, counted from the start of the buffer.
    device_at: i64,
    /// The position of the start of the buffer, if that is known.
    origin: Option<i64>,
    /// The stream is at least this long.
    known_length: u64,
    /// The most to read at once. It starts small after a seek, and doubles.
    stride: usize,
    /// Whether the last read found the end, in which case undoing it must not move.
    read_the_end: bool,
    changes: Changes,
    /// How much of the buffer holds a preface, which is not the device's.
    preface: usize,
}

/// Where compiled code finds the fields that the fast paths use.
#[cfg(jit)]
impl Channel {
    pub(super) const BUFFER: usize = std::mem::offset_of!(Channel, buffer_address);
    pub(super) const CURSOR: usize = std::mem::offset_of!(Channel, cursor);
    pub(super) const READ_LIMIT: usize = std::mem::offset_of!(Channel, read_limit);
    pub(super) const WRITE_LIMIT: usize = std::mem::offset_of!(Channel, write_limit);
}

impl Channel {
    pub(super) fn new(device: Device, name: &str, mode: Mode, changes: Changes) -> Channel {
        let kind = device.kind();
        Channel {
            by_line: mode.writes() && kind == Kind::Device && device.is_terminal(),
            is_inherited: device.is_inherited(),
            device,
            kind,
            name: name.into(),
            mode,
            buffer: Box::default(),
            buffer_address: 0,
            cursor: 0,
            read_limit: 0,
            write_limit: 0,
            is_writing: false,
            filled: 0,
            unsent: 0..0,
            device_at: 0,
            origin: None,
            known_length: 0,
            stride: limits::BUFFER_BYTES,
            read_the_end: false,
            changes,
            preface: 0,
        }
    }

    /// Makes the channel send each line as soon as it ends, as one to a terminal does.
    pub(super) fn by_line(self) -> Channel {
        Channel { by_line: true, ..self }
    }

    pub(super) fn device(&self) -> &Device {
        &self.device
    }

    /// Makes a new channel give these bytes before the device's. They have no positions.
    pub(super) fn set_preface(&mut self, mut bytes: Vec<u8>) {
        (self.preface, self.filled, self.device_at) =
            (bytes.len(), bytes.len(), bytes.len() as i64);
        bytes.resize(bytes.len() + limits::BUFFER_BYTES, 0);
        self.set_buffer(bytes);
    }

    fn set_buffer(&mut self, bytes: Vec<u8>) {
        self.buffer = bytes.into();
        self.buffer_address = self.buffer.as_mut_ptr().expose_provenance();
    }

    /// The name, if this writes to something that would be the worse for being cut short.
    pub(super) fn output_name(&self) -> Option<&str> {
        (self.mode.writes() && self.kind != Kind::Device).then_some(&self.name)
    }

    #[inline]
    pub(super) fn try_write_byte(&mut self, byte: u8) -> bool {
        let cursor = self.cursor;
        let has_room = cursor < self.write_limit;
        if has_room {
            self.buffer[cursor] = byte;
            // A signal handler may flush between any two instructions.
            compiler_fence(Ordering::Release);
            self.cursor = cursor + 1;
        }
        has_room
    }

    #[inline]
    pub(super) fn try_read_byte(&mut self) -> Option<u8> {
        let cursor = self.cursor;
        if cursor >= self.read_limit {
            return None;
        }
        self.cursor = cursor + 1;
        Some(self.buffer[cursor])
    }

    pub(super) fn write_byte(&mut self, byte: u8) -> Result<(), Stop> {
        if !self.mode.writes() {
            return Err(fault(format!("{} is not open for writing", self.name)).into());
        }
        if self.cursor == self.buffer.len() {
            self.flush()?;
            self.make_room();
        }
        if !self.is_writing {
            let here = self.cursor..self.cursor;
            let earlier = if self.unsent.is_empty() { here } else { self.unsent.clone() };
            self.unsent = earlier.start.min(self.cursor)..earlier.end;
            (self.is_writing, self.read_limit, self.read_the_end) = (true, 0, false);
        }
        self.buffer[self.cursor] = byte;
        self.cursor += 1;
        if !self.by_line {
            self.write_limit = self.buffer.len();
        } else if byte == b'\n' {
            // The byte has been taken, so the call must not be made again after a pause.
            self.flush()
                .or_else(|stop| if stop == Stop::Interrupted { Ok(()) } else { Err(stop) })?;
        }
        Ok(())
    }

    /// Reads more into the buffer if need be, which may wait for the device.
    pub(super) fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        if !self.mode.reads() {
            return Err(fault(format!("{} is not open for reading", self.name)).into());
        }
        self.stop_writing();
        if self.cursor == self.filled {
            self.flush()?;
            self.read_more()?;
        }
        self.read_limit = self.filled;
        let byte = self.try_read_byte();
        self.read_the_end = byte.is_none();
        Ok(byte)
    }

    pub(super) fn unread_byte(&mut self) -> bool {
        if std::mem::take(&mut self.read_the_end) {
            return true;
        }
        let can_step_back = self.mode.reads() && !self.is_writing && self.cursor > 0;
        self.cursor -= usize::from(can_step_back);
        can_step_back
    }

    /// Whether a read would return without waiting.
    pub(super) fn is_ready(&self) -> bool {
        self.cursor < self.read_limit || self.device.is_ready()
    }

    /// Whether the next read must go to the device.
    pub(super) fn is_drained(&self) -> bool {
        self.cursor >= self.filled
    }

    pub(super) fn is_regular(&self) -> bool {
        self.kind == Kind::Regular
    }

    pub(super) fn flush(&mut self) -> Result<(), Stop> {
        while self.send_some().map_err(|error| self.failure("write to", error).stop())? {
            check_interrupt()?;
        }
        Ok(())
    }

    /// Sends what is unsent, gives back what is unread, and closes the device. A signal does not
    /// cut this short, and it does not allocate.
    pub(super) fn finish(&mut self) -> Result<(), Failure<'_>> {
        let mut sent = self.send_some();
        while let Ok(true) = sent {
            sent = self.send_some();
        }
        if self.is_inherited && self.mode.reads() {
            // Whoever reads next gets the rest, if the device can go back.
            let _ = self.move_device_to(self.cursor.max(self.preface));
        }
        let has_written = self.mode.writes() && !self.buffer.is_empty();
        let closed = self.device.close(has_written);
        sent.and(closed).map_err(|error| self.failure("write to", error))
    }

    /// `None` if the device has no positions, as a pipe has none.
    pub(super) fn position(&mut self) -> Result<Option<u64>, Stop> {
        Ok(self.origin()?.and_then(|origin| (origin + self.cursor as i64).try_into().ok()))
    }

    pub(super) fn length(&mut self) -> Result<Option<u64>, Stop> {
        if !self.is_private_file() {
            self.flush()?;
        }
        let Some(origin) = self.origin()? else { return Ok(None) };
        self.count_writes();
        let Ok(length) = self.device.medium().seek(SeekFrom::End(0)) else { return Ok(None) };
        self.device_at = length as i64 - origin;
        if !self.is_private_file() {
            // Others may share the device's place.
            let _ = self.move_device_to(self.filled);
        }
        let unsent_end = if self.unsent.is_empty() { 0 } else { origin + self.unsent.end as i64 };
        self.known_length = length.max(unsent_end as u64);
        Ok(Some(self.known_length))
    }

    /// Says whether the stream has such a position.
    pub(super) fn seek(&mut self, position: u64) -> Result<bool, Stop> {
        let Some(origin) = self.origin()? else { return Ok(false) };
        self.stop_writing();
        let is_current = self.has_window() && !self.changes.has_missed_any();
        let index = position.checked_sub_signed(origin).filter(|&at| at <= self.filled as u64);
        match index {
            Some(index) if is_current => self.cursor = index as usize,
            _ => {
                self.flush()?;
                let exists = is_current && position <= self.known_length
                    || self.length()?.is_some_and(|length| position <= length);
                if !exists || !self.move_window_to(position)? {
                    return Ok(false);
                }
            }
        }
        (self.read_limit, self.read_the_end) = (0, false);
        Ok(true)
    }

    /// Whether a byte in the buffer stays at its position, which nobody else moves meanwhile.
    fn has_window(&self) -> bool {
        self.is_private_file() || self.kind == Kind::Regular && self.mode == Mode::Read
    }

    fn is_private_file(&self) -> bool {
        self.kind == Kind::Regular && self.mode != Mode::Append && !self.is_inherited
    }

    fn origin(&mut self) -> Result<Option<i64>, Stop> {
        // Once a stream has appended, it stays at the end until another writes.
        let is_at_end = self.kind == Kind::Regular && self.mode == Mode::Append && self.is_writing;
        let stays = self.has_window() || is_at_end;
        if !self.has_window() && (self.changes.has_missed_any() || self.origin.is_none()) {
            self.flush()?;
            self.changes.catch_up();
            self.origin = None;
        }
        let origin = self
            .origin
            .or_else(|| Some(self.device.medium().stream_position().ok()? as i64 - self.device_at));
        self.origin = origin.filter(|_| stays);
        Ok(origin)
    }

    /// Starts a new window with the cursor at `position`. Nothing may be unsent.
    fn move_window_to(&mut self, position: u64) -> Result<bool, Stop> {
        // A program that steps backwards will want what comes just before, too.
        let reads_back = self.has_window() && self.mode.reads();
        let lead = if reads_back { position as usize % BLOCK_BYTES } else { 0 };
        let start = position - lead as u64;
        if self.device.medium().seek(SeekFrom::Start(start)).is_err() {
            return Ok(false);
        }
        self.changes.catch_up();
        self.origin = self.has_window().then_some(start as i64);
        (self.cursor, self.filled, self.read_limit, self.unsent) = (0, 0, 0, 0..0);
        (self.device_at, self.stride, self.preface) = (0, BLOCK_BYTES, 0);
        while self.filled < lead && self.read_more()? {}
        self.cursor = lead.min(self.filled);
        Ok(true)
    }

    /// Adds to what the buffer holds, and says whether the device had more. Nothing may be unsent.
    fn read_more(&mut self) -> Result<bool, Stop> {
        if self.buffer.len() - self.filled < BLOCK_BYTES {
            self.make_room();
        }
        let room = self.filled..self.buffer.len().min(self.filled + self.stride);
        self.stride = limits::BUFFER_BYTES.min(2 * self.stride);
        loop {
            check_interrupt()?;
            let moved = self.move_device_to(room.start);
            match moved.and_then(|()| self.device.medium().read(&mut self.buffer[room.clone()])) {
                Ok(count) => {
                    self.filled += count;
                    self.device_at += count as i64;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(self.failure("read", error).stop()),
            }
        }
    }

    /// Slides the window on. The cursor must be at its end, with nothing unsent.
    fn make_room(&mut self) {
        if self.buffer.is_empty() {
            self.set_buffer(vec![0; limits::BUFFER_BYTES]);
        }
        let dropped = self.filled.saturating_sub(BLOCK_BYTES);
        self.buffer.copy_within(dropped..self.filled, 0);
        self.filled -= dropped;
        self.preface = self.preface.saturating_sub(dropped);
        (self.cursor, self.unsent) = (self.filled, self.filled..self.filled);
        self.read_limit = self.read_limit.min(self.filled);
        self.device_at -= dropped as i64;
        self.origin = self.origin.map(|origin| origin + dropped as i64);
    }

    /// Writes to the device once, if there is anything to write, and says whether more remains.
    fn send_some(&mut self) -> io::Result<bool> {
        self.count_writes();
        if self.unsent.is_empty() {
            return Ok(false);
        }
        if self.kind == Kind::Regular {
            self.changes.make_one();
        }
        let moved = self.move_device_to(self.unsent.start);
        match moved.and_then(|()| self.device.write(&self.buffer[self.unsent.clone()])) {
            Ok(count) => {
                self.unsent.start += count;
                self.device_at += count as i64;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => {
                // These bytes have nowhere to go, and one report of that is enough.
                (self.device_at, self.origin) = (self.unsent.end as i64, None);
                self.unsent = self.cursor..self.cursor;
                return Err(error);
            }
        }
        if self.unsent.is_empty() {
            self.unsent = self.cursor..self.cursor;
        }
        Ok(!self.unsent.is_empty())
    }

    fn move_device_to(&mut self, index: usize) -> io::Result<()> {
        let distance = index as i64 - self.device_at;
        if distance != 0 {
            self.device.medium().seek(SeekFrom::Current(distance))?;
            self.device_at = index as i64;
        }
        Ok(())
    }

    /// Takes account of what the fast path has written.
    fn count_writes(&mut self) {
        if self.is_writing {
            self.unsent.end = self.unsent.end.max(self.cursor);
            self.filled = self.filled.max(self.cursor);
        }
    }

    fn stop_writing(&mut self) {
        self.count_writes();
        (self.is_writing, self.write_limit) = (false, 0);
    }

    fn failure(&self, action: &'static str, error: io::Error) -> Failure<'_> {
        let is_closed_output = error.kind() == ErrorKind::BrokenPipe && self.is_inherited;
        Failure { action, name: &self.name, error, is_closed_output }
    }
}
