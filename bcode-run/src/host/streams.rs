//! The table of open streams.
//!
//! A program knows a stream by the address of its control block. The stream last read and the one
//! last written are remembered, so that a run of bytes to or from one stream needs no look-up.

use super::channel::Channel;
use super::control_block::{ControlBlock, StreamType};
use super::device::{Changes, Device, Failure};
use super::files::{Files, Mode};
use super::heap::Heap;
use super::ram_stream::RamStream;
use super::{Console, fault, limits, printable};
use crate::machine::fault::{Cause, Stop};
use crate::machine::memory::Memory;
use bcpl_system::file::{self, File};
use rustc_hash::FxHashMap;

/// The streams that are always open. The numbers are those of the `standard` host call, and their
/// places in the table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standard {
    Input = 0,
    Output = 1,
    Error = 2,
    CommandLine = 3,
}

impl Standard {
    const ALL: [Standard; 4] =
        [Standard::Input, Standard::Output, Standard::Error, Standard::CommandLine];

    pub(super) fn from_code(code: i64) -> Option<Standard> {
        Standard::ALL.into_iter().find(|&which| which as i64 == code)
    }
}

/// What the name given to `open` stands for.
pub(super) enum Name {
    Standard(Standard),
    Ram,
    Nil,
    File,
}

impl Name {
    pub(super) fn classify(name: &[u8], mode: Mode) -> Name {
        let reading = mode == Mode::Read;
        match (name, &name.to_ascii_uppercase()[..]) {
            (b"*" | b"/dev/stdin", _) | (_, b"SYSIN") if reading => Name::Standard(Standard::Input),
            (b"*" | b"/dev/stdout", _) | (_, b"SYSPRINT") if !reading => {
                Name::Standard(Standard::Output)
            }
            (b"/dev/stderr", _) if !reading => Name::Standard(Standard::Error),
            (_, [b'R', b'A', b'M', b':', ..]) => Name::Ram,
            (_, [b'N', b'I', b'L', b':', ..]) => Name::Nil,
            _ => Name::File,
        }
    }
}

enum Stream {
    /// Indexes [`Streams::channels`].
    Channel(usize),
    Ram(RamStream),
}

/// A stream's value in the program, and its place in [`Streams::channels`].
#[derive(Clone, Copy)]
struct Recent {
    stream: i64,
    index: usize,
    /// The host's address of the channel, or 0, for compiled code.
    #[cfg_attr(not(jit), expect(dead_code))]
    address: usize,
}

impl Recent {
    const NONE: Recent = Recent { stream: 0, index: usize::MAX, address: 0 };

    fn new(stream: i64, index: usize, channel: &mut Channel) -> Recent {
        Recent { stream, index, address: std::ptr::from_mut(channel).expose_provenance() }
    }
}

/// The offsets by which compiled code does what [`Streams::try_read_byte`] or
/// [`Streams::try_write_byte`] does.
#[cfg(jit)]
pub(crate) struct Port {
    /// From the host: the stream last used, and the address of its channel or else 0.
    pub(crate) stream: usize,
    pub(crate) channel: usize,
    /// From the channel.
    pub(crate) buffer: usize,
    pub(crate) cursor: usize,
    pub(crate) limit: usize,
}

#[cfg(jit)]
impl Port {
    pub(crate) const INPUT: Port =
        Port::new(std::mem::offset_of!(super::Host, streams.last_read), Channel::READ_LIMIT);
    pub(crate) const OUTPUT: Port =
        Port::new(std::mem::offset_of!(super::Host, streams.last_written), Channel::WRITE_LIMIT);

    const fn new(recent: usize, limit: usize) -> Port {
        Port {
            stream: recent + std::mem::offset_of!(Recent, stream),
            channel: recent + std::mem::offset_of!(Recent, address),
            buffer: Channel::BUFFER,
            cursor: Channel::CURSOR,
            limit,
        }
    }
}

pub(super) struct Streams {
    by_address: FxHashMap<i64, Stream>,
    /// The standard ones come first. A closed stream leaves a hole for the next.
    channels: Vec<Option<Channel>>,
    /// Each is made when the program first asks for it.
    standard_blocks: [Option<ControlBlock>; Standard::ALL.len()],
    last_read: Recent,
    last_written: Recent,
    changes: Changes,
    /// The last file that was opened for appending.
    appended: Option<String>,
    /// The last file that could not be opened to read, and to write, with the reason.
    unopened: [Option<(Vec<u8>, std::io::Error)>; 2],
    /// The name of each file that is open for writing.
    written_files: FxHashMap<i64, Vec<u8>>,
}

/// An open stream, ready for use.
enum Found<'a> {
    Channel(&'a mut Channel, usize),
    Ram(&'a mut RamStream),
}

impl Streams {
    /// With `is_input`, the command line is the first line of standard input, and not a stream.
    pub(super) fn new(console: Console, mut command_line: Vec<u8>, is_input: bool) -> Streams {
        let [input, output, error] = match console {
            Console::Process { input } => [
                input.unwrap_or_else(|| File::standard(file::Standard::Input)),
                File::standard(file::Standard::Output),
                File::standard(file::Standard::Error),
            ]
            .map(Device::File),
            Console::Captured { input } => [input, Vec::new(), Vec::new()].map(Device::bytes),
        };
        let changes = Changes::default();
        let channel = |device, name, mode| Channel::new(device, name, mode, changes.clone());
        let mut input = channel(input, "standard input", Mode::Read);
        if is_input {
            // Cintcode's line starts just after the command's name.
            let space: &[u8] = if command_line.len() > 1 { b" " } else { b"" };
            input.set_preface([space, &std::mem::take(&mut command_line)].concat());
        }
        let channels = [
            input,
            channel(output, "standard output", Mode::Write),
            channel(error, "standard error", Mode::Write).by_line(),
            channel(Device::bytes(command_line), "the command line", Mode::Read),
        ];
        Streams {
            by_address: FxHashMap::default(),
            channels: channels.map(Some).into(),
            standard_blocks: Default::default(),
            last_read: Recent::NONE,
            last_written: Recent::NONE,
            changes,
            appended: None,
            unopened: [None, None],
            written_files: FxHashMap::default(),
        }
    }

    #[inline]
    pub(super) fn try_write_byte(&mut self, stream: i64, byte: u8) -> bool {
        self.recent(self.last_written, stream).is_some_and(|channel| channel.try_write_byte(byte))
    }

    #[inline]
    pub(super) fn try_read_byte(&mut self, stream: i64) -> Option<u8> {
        self.recent(self.last_read, stream)?.try_read_byte()
    }

    pub(super) fn write_byte(
        &mut self,
        memory: &mut Memory,
        heap: &mut Heap,
        stream: i64,
        byte: u8,
    ) -> Result<(), Stop> {
        if self.try_write_byte(stream, byte) {
            return Ok(());
        }
        if self.is_standard(stream, Standard::Error) {
            // The two may share a destination, where they should appear in order.
            self.flush_console()?;
        }
        match self.find(stream, "output")? {
            Found::Ram(ram) => ram.write_byte(memory, heap, byte)?,
            Found::Channel(channel, index) => {
                channel.write_byte(byte)?;
                self.last_written = Recent::new(stream, index, channel);
            }
        }
        Ok(())
    }

    pub(super) fn read_byte(
        &mut self,
        memory: &mut Memory,
        stream: i64,
    ) -> Result<Option<u8>, Stop> {
        match self.find(stream, "input")? {
            Found::Ram(ram) => Ok(ram.read_byte(memory)?),
            Found::Channel(channel, index) => {
                let asks_user = index == Standard::Input as usize && channel.is_drained();
                let may_wait = asks_user && !channel.is_regular();
                self.last_read = Recent::new(stream, index, channel);
                if asks_user {
                    self.show_prompt()?;
                }
                if may_wait {
                    self.expect_changes();
                }
                self.channels[index].as_mut().map_or(Ok(None), Channel::read_byte)
            }
        }
    }

    pub(super) fn unread_byte(&mut self, memory: &mut Memory, stream: i64) -> Result<bool, Cause> {
        match self.find(stream, "input")? {
            Found::Ram(ram) => ram.unread_byte(memory),
            Found::Channel(channel, _) => Ok(channel.unread_byte()),
        }
    }

    pub(super) fn is_ready(&mut self, stream: i64) -> Result<bool, Stop> {
        self.show_prompt()?;
        Ok(match self.find(stream, "input")? {
            Found::Ram(_) => true,
            Found::Channel(channel, _) => channel.is_ready(),
        })
    }

    pub(super) fn seek(&mut self, memory: &mut Memory, stream: i64, to: u64) -> Result<bool, Stop> {
        match self.find(stream, "such")? {
            Found::Ram(ram) => Ok(ram.seek(memory, to as i64)?),
            Found::Channel(channel, _) => channel.seek(to),
        }
    }

    pub(super) fn position(&mut self, memory: &Memory, stream: i64) -> Result<Option<u64>, Stop> {
        match self.find(stream, "such")? {
            Found::Ram(ram) => Ok(ram.position(memory)?.try_into().ok()),
            Found::Channel(channel, _) => channel.position(),
        }
    }

    pub(super) fn length(&mut self, memory: &Memory, stream: i64) -> Result<Option<u64>, Stop> {
        match self.find(stream, "such")? {
            Found::Ram(ram) => Ok(ram.length(memory)?.try_into().ok()),
            Found::Channel(channel, _) => channel.length(),
        }
    }

    pub(super) fn flush(&mut self, stream: i64) -> Result<(), Stop> {
        match self.find(stream, "output")? {
            Found::Ram(_) => Ok(()),
            Found::Channel(channel, _) => channel.flush(),
        }
    }

    pub(super) fn flush_console(&mut self) -> Result<(), Stop> {
        self.flush_channel(Standard::Output as usize)
    }

    /// Files go first, because standard output may be a pipe that keeps the writer waiting.
    pub(super) fn flush_all(&mut self) -> Result<(), Stop> {
        let outcomes = self.channels.iter_mut().rev().flatten().map(Channel::flush);
        outcomes.fold(Ok(()), Result::and)
    }

    /// See [`Host::finish`](super::Host::finish). The order is that of `flush_all`.
    pub(super) fn finish_all(&mut self, mut report: impl FnMut(Failure)) {
        let outcomes = self.channels.iter_mut().rev().flatten().map(Channel::finish);
        let failures = outcomes.filter_map(Result::err);
        failures.filter(|failure| !failure.is_closed_output).for_each(&mut report);
    }

    /// The files that are open for writing, or else one that the program adds to now and then.
    pub(super) fn unfinished_files(&self) -> Vec<&str> {
        let files = self.channels[Standard::ALL.len()..].iter().flatten();
        let open: Vec<_> = files.filter_map(Channel::output_name).collect();
        if open.is_empty() { self.appended.as_deref().into_iter().collect() } else { open }
    }

    /// Notes that any file may have been emptied, or changed by another process.
    pub(super) fn expect_changes(&mut self) {
        self.changes.make_one();
    }

    pub(super) fn captured_output(&self) -> &[u8] {
        let output = self.channels[Standard::Output as usize].as_ref();
        output.map_or(&[], |channel| channel.device().contents())
    }

    pub(super) fn standard(
        &mut self,
        memory: &mut Memory,
        heap: &mut Heap,
        which: Standard,
    ) -> Result<i64, Cause> {
        if let Some(block) = self.standard_blocks[which as usize] {
            return Ok(block.0);
        }
        let writes = matches!(which, Standard::Output | Standard::Error);
        let mode = if writes { Mode::Write } else { Mode::Read };
        let block = ControlBlock::allocate(memory, heap, b"*", mode, StreamType::Console)?
            .ok_or_else(|| fault("the heap has no room for the standard streams"))?;
        self.standard_blocks[which as usize] = Some(block);
        self.by_address.insert(block.0, Stream::Channel(which as usize));
        Ok(block.0)
    }

    pub(super) fn note_unopened(&mut self, name: Vec<u8>, mode: Mode, error: std::io::Error) {
        if mode == Mode::Update {
            self.unopened[0] = Some((name.clone(), error.kind().into()));
        }
        self.unopened[usize::from(mode.writes())] = Some((name, error));
    }

    pub(super) fn is_full(&self) -> bool {
        self.vacancy() >= limits::OPEN_FILES + Standard::ALL.len()
    }

    /// Enters a device in the table. The result is its stream, or 0 if there is no room.
    pub(super) fn add(
        &mut self,
        memory: &mut Memory,
        heap: &mut Heap,
        device: Device,
        name: &[u8],
        mode: Mode,
    ) -> Result<i64, Cause> {
        let Some(block) = ControlBlock::allocate(memory, heap, name, mode, StreamType::File)?
        else {
            return Ok(0);
        };
        if mode == Mode::Write {
            self.expect_changes();
        }
        self.changes.catch_up();
        // `NIL:` can be read and written, whatever it was opened for.
        let allowed = if let Device::Nil(_) = device { Mode::Update } else { mode };
        let channel = Channel::new(device, &printable(name), allowed, self.changes.clone());
        if let (Mode::Append, Some(name)) = (mode, channel.output_name()) {
            self.appended = Some(name.into());
        }
        if mode.writes() {
            self.written_files.insert(block.0, name.into());
        }
        let index = self.vacancy();
        if index == self.channels.len() {
            // This may move the channels.
            self.channels.push(None);
            self.forget_recent();
        }
        self.channels[index] = Some(channel);
        self.by_address.insert(block.0, Stream::Channel(index));
        Ok(block.0)
    }

    /// A new `RAM:` stream, or 0 if there is no room.
    pub(super) fn open_ram(
        &mut self,
        memory: &mut Memory,
        heap: &mut Heap,
        name: &[u8],
    ) -> Result<i64, Cause> {
        let Some(block) =
            ControlBlock::allocate(memory, heap, name, Mode::Update, StreamType::Ram)?
        else {
            return Ok(0);
        };
        let Some(ram) = RamStream::new(memory, heap, block)? else {
            return heap.free_vector(memory, block.0).map(|()| 0);
        };
        self.by_address.insert(block.0, Stream::Ram(ram));
        Ok(block.0)
    }

    /// Makes an output stream read what it has written, and says whether it could.
    pub(super) fn reread(
        &mut self,
        memory: &mut Memory,
        files: &Files,
        stream: i64,
    ) -> Result<bool, Stop> {
        let name = self.written_files.remove(&stream);
        let mut changes = self.changes.clone();
        let channel = match self.find(stream, "output")? {
            Found::Ram(ram) => return Ok(ram.seek(memory, 0)?),
            Found::Channel(channel, _) => channel,
        };
        channel.flush()?;
        let Some(name) = name.filter(|_| channel.is_regular()) else { return Ok(false) };
        let Ok(file) = files.open(&name, Mode::Read, None) else { return Ok(false) };
        channel.finish().map_err(Failure::stop)?;
        changes.catch_up();
        *channel = Channel::new(Device::File(file), &printable(&name), Mode::Read, changes);
        Ok(true)
    }

    /// Closing a standard stream only flushes it, because programs close one and then go on to
    /// use it under another name.
    pub(super) fn close(
        &mut self,
        memory: &Memory,
        heap: &mut Heap,
        stream: i64,
    ) -> Result<(), Stop> {
        match self.find(stream, "such")? {
            Found::Ram(ram) => ram.free_buffer(memory, heap)?,
            Found::Channel(channel, index) => {
                channel.flush()?;
                if index < Standard::ALL.len() {
                    return Ok(());
                }
                channel.finish().map_err(Failure::stop)?;
                self.channels[index] = None;
                self.forget_recent();
            }
        }
        self.by_address.remove(&stream);
        self.written_files.remove(&stream);
        Ok(heap.free_vector(memory, stream)?)
    }

    #[inline]
    fn recent(&mut self, recent: Recent, stream: i64) -> Option<&mut Channel> {
        if recent.stream == stream { self.channels.get_mut(recent.index)?.as_mut() } else { None }
    }

    fn forget_recent(&mut self) {
        (self.last_read, self.last_written) = (Recent::NONE, Recent::NONE);
    }

    /// `kind` completes the message "there is no ... stream".
    fn find(&mut self, stream: i64, kind: &str) -> Result<Found<'_>, Cause> {
        let found = match self.by_address.get_mut(&stream) {
            Some(Stream::Ram(ram)) => Some(Found::Ram(ram)),
            Some(&mut Stream::Channel(index)) => {
                self.channels[index].as_mut().map(|channel| Found::Channel(channel, index))
            }
            None => None,
        };
        found.ok_or_else(|| match (stream, &self.unopened[usize::from(kind == "output")]) {
            (0, Some((name, error))) => {
                let (name, reason) = (printable(name), error.to_string());
                let reason = reason.split(" (os error").next().unwrap_or_default();
                fault(format!(
                    "there is no {kind} stream: it is 0, and opening \"{name}\" failed: {reason}"
                ))
            }
            (0, None) => fault(format!("there is no {kind} stream: it is 0")),
            _ => fault(format!("there is no {kind} stream: {stream} is closed, or never was one")),
        })
    }

    fn is_standard(&self, stream: i64, which: Standard) -> bool {
        self.standard_blocks[which as usize] == Some(ControlBlock(stream))
    }

    /// Whoever is to supply the input must first see what was asked.
    fn show_prompt(&mut self) -> Result<(), Stop> {
        self.flush_console()?;
        self.flush_channel(Standard::Error as usize)
    }

    fn flush_channel(&mut self, index: usize) -> Result<(), Stop> {
        self.channels[index].as_mut().map_or(Ok(()), Channel::flush)
    }

    fn vacancy(&self) -> usize {
        self.channels.iter().position(Option::is_none).unwrap_or(self.channels.len())
    }
}
