//! The console, which speaks UTF-16, as a stream of UTF-8.
//!
//! The console's code page is neither used nor changed. Enter is read as a line feed alone, and
//! Ctrl-Z at the start of a line as the end of the input.

use super::checked;
use std::{
    collections::VecDeque,
    io::{self, ErrorKind, Read},
    ptr,
};
use windows_sys::Win32::{
    Foundation::HANDLE,
    System::Console::{
        ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode, INPUT_RECORD,
        KEY_EVENT, PeekConsoleInputW, ReadConsoleW, SetConsoleMode, WriteConsoleW,
    },
};

/// How many characters go to or from the console at once.
const BATCH: usize = 2048;
const CTRL_Z: u16 = 0x1A;
const ENTER: u16 = b'\r' as u16;
const LINE_FEED: u16 = b'\n' as u16;

fn mode(handle: HANDLE) -> Option<u32> {
    let mut mode = 0;
    // SAFETY: the call only writes to `mode`.
    (unsafe { GetConsoleMode(handle, &mut mode) } != 0).then_some(mode)
}

/// Does nothing to what is not a console, or is too old a one.
pub fn allow_escapes(handle: HANDLE) {
    if let Some(mode) = mode(handle) {
        let wanted = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
        // SAFETY: this takes no pointer.
        unsafe { SetConsoleMode(handle, mode | wanted) };
    }
}

pub struct Console {
    handle: HANDLE,
    /// What has been typed and not yet read.
    typed: VecDeque<u8>,
    is_within_line: bool,
    /// The first half of a character whose second half has yet to be read.
    half: Option<u16>,
    /// The first bytes of a character whose others have yet to be written, and their number.
    begun: ([u8; 3], usize),
}

impl Console {
    /// `None` if the handle is not a console's.
    pub fn of(handle: HANDLE) -> Option<Console> {
        mode(handle).map(|_| Console {
            handle,
            typed: VecDeque::new(),
            is_within_line: false,
            half: None,
            begun: ([0; 3], 0),
        })
    }

    pub fn acts_on_escapes(&self) -> bool {
        mode(self.handle).is_some_and(|mode| mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0)
    }

    /// Whether a whole line has been typed.
    pub fn has_input(&self) -> bool {
        let (mut events, mut count) = ([INPUT_RECORD::default(); BATCH], 0);
        // SAFETY: the call writes at most `BATCH` events.
        unsafe { PeekConsoleInputW(self.handle, events.as_mut_ptr(), BATCH as u32, &mut count) };
        let is_enter = |event: &INPUT_RECORD| {
            // SAFETY: every form of an event is plain numbers.
            let (key, unit) =
                unsafe { (event.Event.KeyEvent, event.Event.KeyEvent.uChar.UnicodeChar) };
            u32::from(event.EventType) == KEY_EVENT && key.bKeyDown != 0 && unit == ENTER
        };
        !self.typed.is_empty() || events[..count as usize].iter().any(is_enter)
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.typed.is_empty() {
            let (mut batch, mut count) = ([0; BATCH], 0);
            let start = batch.as_mut_ptr().cast();
            // SAFETY: the call writes at most `BATCH` units.
            checked(unsafe {
                ReadConsoleW(self.handle, start, BATCH as u32, &mut count, ptr::null())
            })?;
            let batch = &batch[..count as usize];
            if batch.first() == Some(&CTRL_Z) && !self.is_within_line {
                return Ok(0);
            }
            self.accept(batch);
        }
        // Ctrl-C ends a read with nothing.
        if self.typed.is_empty() {
            Err(ErrorKind::Interrupted.into())
        } else {
            self.typed.read(buffer)
        }
    }

    fn accept(&mut self, batch: &[u16]) {
        let mut units = Vec::from_iter(self.half.take());
        units.extend(batch.iter().filter(|&&unit| unit != ENTER));
        self.is_within_line = units.last().is_some_and(|&unit| unit != LINE_FEED);
        self.half = units.pop_if(|unit| (0xD800..0xDC00).contains(unit));
        self.typed.extend(String::from_utf16_lossy(&units).bytes());
    }

    /// Allocates nothing. What is not UTF-8 is shown as the replacement character.
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (begun, kept) = self.begun;
        let taken = bytes.len().min(BATCH - kept);
        let mut text = [0; BATCH];
        text[..kept].copy_from_slice(&begun[..kept]);
        text[kept..kept + taken].copy_from_slice(&bytes[..taken]);
        let (whole, rest) = without_unfinished_character(&text[..kept + taken]);
        self.begun.0[..rest.len()].copy_from_slice(rest);
        self.begun.1 = rest.len();

        // No character has more units than bytes.
        let (mut units, mut count) = ([0; BATCH], 0);
        for chunk in whole.utf8_chunks() {
            let mark = if chunk.invalid().is_empty() { "" } else { "\u{FFFD}" };
            for unit in chunk.valid().encode_utf16().chain(mark.encode_utf16()) {
                units[count] = unit;
                count += 1;
            }
        }
        let mut unsent = &units[..count];
        while !unsent.is_empty() {
            let (start, length, mut sent) = (unsent.as_ptr(), unsent.len() as u32, 0);
            // SAFETY: the call reads `length` units, and writes only to `sent`.
            checked(unsafe { WriteConsoleW(self.handle, start, length, &mut sent, ptr::null()) })?;
            unsent =
                unsent.get(sent as usize..).filter(|_| sent > 0).ok_or(ErrorKind::WriteZero)?;
        }
        Ok(taken)
    }
}

/// Divides `text` before a character that has begun rightly and lacks its last bytes, if there is one.
fn without_unfinished_character(text: &[u8]) -> (&[u8], &[u8]) {
    let last = text.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_unfinished = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
    text.split_at(text.len() - if is_unfinished { last.len() } else { 0 })
}
