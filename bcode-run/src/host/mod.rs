//! The services under the run-time library: the heap, streams, files, clocks, maths and pictures.
//!
//! Each argument is a word that the program chose, so none is trusted. All that a service relies
//! on is kept out here, where the program cannot overwrite it; what is put in the machine's memory
//! is checked when it is read back.

mod channel;
mod clock;
mod command_line;
mod control_block;
mod device;
mod files;
mod free_space;
mod gaps;
pub(crate) mod graphics;
mod heap;
mod large_blocks;
mod limits;
mod maths;
mod ram_stream;
mod streams;
#[cfg(test)]
mod tests;

use crate::machine::fault::{Cause, Stop};
use crate::machine::memory::Memory;
use bcode::HostCall;
use bcpl_system::file::File;
use bcpl_word::WordSize;
use command_line::CommandLine;
use device::Device;
pub(crate) use device::Failure;
use files::{Files, Mode};
use graphics::Graphics;
use heap::Heap;
pub(crate) use heap::HeapChange;
pub(crate) use maths::shape as maths_shape;
use std::ffi::OsString;
use std::ops::Range;
use streams::{Name, Standard, Streams};

#[cfg(jit)]
pub(crate) use {maths::SQUARE_ROOT, streams::Port};

pub(crate) struct HostSettings {
    pub(crate) word_size: WordSize,
    /// The addresses that `getvec` may hand out.
    pub(crate) heap: Range<u64>,
    pub(crate) program: OsString,
    pub(crate) arguments: Vec<OsString>,
    /// Whether the arguments are the first line of standard input.
    pub(crate) arguments_are_input: bool,
    pub(crate) allow_files: bool,
    pub(crate) console: Console,
}

/// Where a program's standard streams lead.
pub(crate) enum Console {
    /// To those of this process, but for standard input if a file is given.
    Process { input: Option<File> },
    /// From these bytes, and into memory. Nobody is watching, so `delay` does not wait and
    /// there is no window.
    Captured { input: Vec<u8> },
}

/// How many steps a run may take, and how many of them are left.
struct StepLimit {
    most: u64,
    left: u64,
}

pub(crate) struct Host {
    word_size: WordSize,
    heap: Heap,
    streams: Streams,
    files: Files,
    command_line: CommandLine,
    graphics: Graphics,
    real_time: bool,
    step_limit: Option<StepLimit>,
}

impl Host {
    pub(crate) fn new(settings: HostSettings) -> Host {
        let command_line = CommandLine::new(settings.program, settings.arguments);
        let is_watched = matches!(settings.console, Console::Process { .. });
        Host {
            word_size: settings.word_size,
            heap: Heap::new(settings.word_size, settings.heap),
            graphics: Graphics::new(is_watched),
            real_time: is_watched,
            streams: Streams::new(
                settings.console,
                command_line.text(),
                settings.arguments_are_input,
            ),
            files: Files::new(settings.allow_files),
            command_line,
            step_limit: None,
        }
    }

    /// Sends out all that has been written to any stream, and reports the first failure.
    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        self.streams.flush_all()
    }

    /// Ends the run: flushes and closes every stream, gives unread input back, saves any screenshot,
    /// and reports each failure. It neither allocates nor locks unless the console is captured, so a
    /// signal handler may call it.
    pub(crate) fn finish(&mut self, mut report: impl FnMut(Failure)) {
        self.streams.finish_all(&mut report);
        self.graphics.finish().unwrap_or_else(report);
    }

    /// The files that would be left short if the program stopped here.
    pub(crate) fn unfinished_files(&self) -> Vec<&str> {
        self.streams.unfinished_files()
    }

    /// The host keeps the count, because a service that takes long must use up many steps.
    pub(crate) fn limit_steps(&mut self, most: u64) {
        self.step_limit = Some(StepLimit { most, left: most });
    }

    #[inline]
    pub(crate) fn spend_steps(&mut self, steps: u64) -> Result<(), Cause> {
        let Some(StepLimit { most, left }) = &mut self.step_limit else { return Ok(()) };
        let Some(rest) = left.checked_sub(steps) else { return Err(Cause::StepLimit(*most)) };
        *left = rest;
        Ok(())
    }

    pub(crate) fn record_heap_changes(&mut self) {
        self.heap.changes = Some(Default::default());
    }

    /// The oldest that has been recorded and not yet asked for.
    pub(crate) fn next_heap_change(&mut self) -> Option<HeapChange> {
        self.heap.changes.as_mut()?.pop_front()
    }

    /// What has been flushed to the standard output of a [`Console::Captured`].
    pub(crate) fn captured_output(&self) -> &[u8] {
        self.streams.captured_output()
    }

    /// Does the usual case of a service that programs use in their inner loops. It calls nothing and
    /// may be interrupted; if it gives `None` it has done nothing. `w` is the word size. That and
    /// `call` should be constants.
    #[inline(always)]
    pub(crate) fn try_call(
        &mut self,
        w: WordSize,
        call: HostCall,
        [a, b]: [i64; 2],
        memory: &mut Memory,
    ) -> Option<i64> {
        match call {
            HostCall::WriteByte => self.streams.try_write_byte(a, b as u8).then_some(TRUE),
            HostCall::ReadByte => self.streams.try_read_byte(a).map(i64::from),
            HostCall::GetVec => self.heap.try_get_vector(w, memory, a),
            HostCall::FreeVec => self.heap.try_free_vector(w, memory, a).map(|()| TRUE),
            _ => None,
        }
    }

    /// Performs a service. The result is not yet wrapped to the word size.
    pub(crate) fn call(
        &mut self,
        call: HostCall,
        arguments: &[i64],
        memory: &mut Memory,
    ) -> Result<i64, Stop> {
        let [a, b, c, d] = std::array::from_fn(|index| arguments.get(index).copied().unwrap_or(0));
        let Host { heap, streams, files, .. } = self;
        Ok(match call {
            HostCall::Stop => return Err(Stop::Exit(a)),
            HostCall::Fail => return Err(program_fault(memory, a, b)?.into()),

            HostCall::GetVec => heap.get_vector(memory, a),
            HostCall::FreeVec => heap.free_vector(memory, a).map(|()| TRUE)?,
            HostCall::Enquire => self.enquire(memory, a),
            HostCall::MoveWords => self.count_move(memory.move_words(a, b, c), c)?,
            HostCall::MoveBytes => self.count_move(memory.move_bytes(a, b, c), c)?,
            HostCall::Argument => heap.new_string(memory, self.command_line.argument(a)?)?,

            HostCall::WriteByte => streams.write_byte(memory, heap, a, b as u8).map(|()| TRUE)?,
            HostCall::ReadByte => streams.read_byte(memory, a)?.map_or(-1, i64::from),
            HostCall::UnreadByte => truth(streams.unread_byte(memory, a)?),
            HostCall::Ready => truth(streams.is_ready(a)?),
            HostCall::Flush => streams.flush(a).map(|()| TRUE)?,
            HostCall::Close => streams.close(memory, heap, a).map(|()| TRUE)?,
            HostCall::Reread => truth(streams.reread(memory, files, a)?),
            HostCall::Open => self.open(memory, a, b, c)?,
            HostCall::Standard => match Standard::from_code(a) {
                Some(which) => streams.standard(memory, heap, which)?,
                None => 0,
            },
            HostCall::Seek => match join_position(b, c) {
                Some(position) => truth(streams.seek(memory, a, position)?),
                None => FALSE,
            },
            HostCall::Tell => split_position(streams.position(memory, a)?, memory, b)?,
            HostCall::Length => split_position(streams.length(memory, a)?, memory, b)?,

            HostCall::Delete => truth(files.delete(&memory.read_string(a)?)),
            HostCall::Rename => {
                truth(files.rename(&memory.read_string(a)?, &memory.read_string(b)?))
            }
            HostCall::Clock => truth(self.read_clock(memory, a, b)?),
            HostCall::CpuTime => clock::processor_milliseconds(),
            HostCall::Delay => self.delay(a).map(|()| TRUE)?,

            HostCall::MulDiv => maths::mul_div(a, b, c).deliver(memory, d)?,
            HostCall::Maths => maths::apply(self.word_size, a, b, c)?.deliver(memory, d)?,

            HostCall::Sdl => self.sdl(memory, a)?,
            HostCall::Draw => self.draw(memory, [a, b, c, d])?,
            HostCall::Plot => self.graphics.plot([a, b, c, d])?,
            _ => return Err(fault(format!("{} is not a host service", call.name())).into()),
        })
    }

    /// Each word or byte that was moved counts as a step.
    fn count_move(&mut self, has_moved: bool, count: i64) -> Result<i64, Cause> {
        self.spend_steps(if has_moved { count as u64 } else { 0 })?;
        Ok(truth(has_moved))
    }

    fn enquire(&mut self, memory: &Memory, which: i64) -> i64 {
        let answer = match which {
            0 => return self.heap.largest_upper_bound(),
            1 => self.heap.free_words(),
            2 => self.heap.words(),
            3 => memory.words(),
            4 => self.command_line.count() as u64,
            _ => 0,
        };
        // Programs compare these, so they must not turn negative in a small word.
        answer.min(self.word_size.mask() / 2) as i64
    }

    fn open(&mut self, memory: &mut Memory, name: i64, mode: i64, path: i64) -> Result<i64, Stop> {
        let Host { heap, streams, files, .. } = self;
        let name = memory.read_string(name)?;
        let Some(mode) = Mode::from_code(mode) else { return Ok(0) };
        let device = match Name::classify(&name, mode) {
            Name::Standard(which) => return Ok(streams.standard(memory, heap, which)?),
            Name::Ram => return Ok(streams.open_ram(memory, heap, &name)?),
            Name::Nil | Name::File if streams.is_full() => return Ok(0),
            Name::Nil => Device::Nil(std::io::empty()),
            Name::File => {
                let variable = (path != 0).then(|| memory.read_string(path)).transpose()?;
                match files.open(&name, mode, variable.as_deref()) {
                    Ok(file) => Device::File(file),
                    Err(error) => {
                        streams.note_unopened(name, mode, error);
                        return clock::check_interrupt().map(|()| 0);
                    }
                }
            }
        };
        Ok(streams.add(memory, heap, device, &name, mode)?)
    }

    fn read_clock(&self, memory: &mut Memory, vector: i64, name: i64) -> Result<bool, Cause> {
        let moment = match name {
            0 => Some(bcpl_system::clock::now()),
            _ => self.files.modified(&memory.read_string(name)?),
        };
        let Some(moment) = moment else { return Ok(false) };
        for (offset, part) in (0..).zip(clock::calendar_parts(moment)) {
            memory.write(vector.wrapping_add(offset), part)?;
        }
        Ok(true)
    }

    fn delay(&mut self, milliseconds: i64) -> Result<(), Stop> {
        let milliseconds = u64::try_from(milliseconds).unwrap_or(0);
        self.spend_steps(milliseconds.saturating_mul(limits::STEPS_PER_MILLISECOND))?;
        self.streams.flush_console()?;
        self.streams.expect_changes();
        match self.graphics.wait(milliseconds) {
            Some(waited) => waited,
            None if self.real_time => clock::sleep(milliseconds),
            None => Ok(()),
        }
    }
}

const TRUE: i64 = -1;
const FALSE: i64 = 0;

/// Positions travel as blocks and an offset, because a file may be longer than a word can count.
const BLOCK_BYTES: u64 = 4096;

fn truth(condition: bool) -> i64 {
    if condition { TRUE } else { FALSE }
}

fn join_position(block: i64, offset: i64) -> Option<u64> {
    u64::try_from(block).ok()?.checked_mul(BLOCK_BYTES)?.checked_add_signed(offset)
}

fn split_position(position: Option<u64>, memory: &mut Memory, second: i64) -> Result<i64, Cause> {
    let Some(position) = position else { return Ok(-1) };
    memory.write(second, (position % BLOCK_BYTES) as i64)?;
    Ok((position / BLOCK_BYTES) as i64)
}

#[cold]
fn fault(message: impl Into<String>) -> Cause {
    Cause::Host(message.into())
}

/// The fault that the library asks for with `fail`.
fn program_fault(memory: &Memory, message: i64, value: i64) -> Result<Cause, Cause> {
    let message = printable(&memory.read_string(message)?);
    Ok(fault(if message.contains("%s") {
        message.replacen("%s", &printable(&memory.read_string(value)?), 1)
    } else {
        message.replacen("%n", &value.to_string(), 1)
    }))
}

/// A program's text, made safe to show on a terminal.
fn printable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for character in String::from_utf8_lossy(bytes).chars() {
        if character.is_control() {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}
