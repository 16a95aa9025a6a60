//! The `sdl` host call, which is Cintcode's `sys(Sys_sdl, ...)` with no SDL behind it.
//!
//! Here rows count down from the top. Every surface has the one format, `RRGGBB` in 32 bits, so an
//! argument that names a format is ignored. There are never any joysticks.

use super::{
    Graphics,
    bmp::Bitmap,
    draw::coordinate,
    operation::{MOST_PARAMETERS, Operation},
    shapes::{Line, Point, Span},
    surface::COLOUR,
};
use crate::host::{FALSE, Host, TRUE, fault, files::Mode, limits, printable, truth};
use crate::machine::{
    fault::{Cause, Stop},
    memory::Memory,
};
use bcpl_system::file::explain;
use std::io::Read;

/// What SDL's own functions give when they succeed.
const DONE: i64 = 0;

/// What stands for the one format.
const FORMAT: i64 = 1;

/// No palette; the bits and bytes of a pixel; then for red, green, blue and alpha the masks, the
/// shifts and the bits lost; the transparent colour and the opacity.
const FORMAT_DESCRIPTION: [i64; 18] =
    [0, 0, 32, 4, 0xFF0000, 0xFF00, 0xFF, 0, 16, 8, 0, 0, 0, 0, 0, 8, 0, 255];

impl Host {
    /// `request` is the address of an operation's number, which its arguments follow.
    pub(in crate::host) fn sdl(&mut self, memory: &mut Memory, request: i64) -> Result<i64, Stop> {
        let code = memory.read(request)?;
        let operation = Operation::from_code(code).ok_or_else(|| {
            fault(format!("sys(Sys_sdl, {code}) is not available in this library"))
        })?;
        let mut arguments = [0; MOST_PARAMETERS];
        for (argument, offset) in arguments[..operation.parameters().len()].iter_mut().zip(1..) {
            *argument = memory.read(request.wrapping_add(offset))?;
        }
        let [a, b, c, d, e, f] = arguments;
        let Graphics { surfaces, screen, last_error } = &mut self.graphics;
        let mut pixels = 0;
        let result = match operation {
            Operation::IsAvailable => TRUE,
            Operation::Start => {
                screen.milliseconds();
                DONE
            }
            Operation::Milliseconds => screen.milliseconds(),
            Operation::Delay => self.delay(a).map(|()| DONE)?,
            Operation::LastError => store_string(memory, a, last_error.as_bytes())?,
            Operation::Unsupported => {
                *last_error = format!("operation {code} is not available");
                FALSE
            }

            Operation::OpenScreen => {
                store(memory, e, &[screen.open(surfaces, a, b)?, 0])?;
                pixels = (a * b) as usize;
                TRUE
            }
            Operation::CloseScreen => {
                screen.close(surfaces);
                TRUE
            }
            Operation::Present => {
                screen.present(surfaces, memory.read(a)?)?;
                pixels = surfaces.get(memory.read(a)?)?.pixels.len();
                self.streams.flush_console().map(|()| DONE)?
            }
            Operation::SetTitle => {
                screen.set_title(printable(&memory.read_string(a)?));
                DONE
            }
            Operation::ShowPointer => screen.show_pointer(true).into(),
            Operation::HidePointer => screen.show_pointer(false).into(),
            Operation::DescribeVideo => store(memory, a, &[0])?,

            Operation::WaitForEvent | Operation::PollForEvent => {
                self.streams.flush_console()?;
                let event = screen.next_event(surfaces, operation == Operation::WaitForEvent)?;
                store(memory, a, event.as_ref().map_or(&[0], |record| record))?;
                truth(event.is_some())
            }
            Operation::MouseState => {
                let (place, buttons) = screen.mouse();
                store(memory, a, &place).map(|_| buttons)?
            }
            Operation::AskOfJoystick => 0,
            Operation::OpenJoystick => store(memory, b, &[0, 0])?,
            Operation::NameJoystick => store_string(memory, b, b"")?,

            Operation::NewSurface => {
                store(memory, d, &[surfaces.add(b, c)?, 0])?;
                pixels = (b * c) as usize;
                TRUE
            }
            Operation::LoadBitmap => {
                let handle = self.load_bitmap(&memory.read_string(a)?)?;
                store(memory, b, &[handle.unwrap_or(0), 0])?;
                truth(handle.is_some())
            }
            Operation::FreeSurface => match memory.read(a)? {
                handle if handle == 0 || Some(handle) == screen.handle() => DONE,
                handle => surfaces.remove(handle).map(|_| DONE)?,
            },
            Operation::Lock => surfaces.get(memory.read(a)?).map(|_| DONE)?,
            Operation::DescribeSurface => {
                let surface = surfaces.get(memory.read(a)?)?;
                let [width, height] = [surface.width, surface.height].map(|it| it as i64);
                // Flags, format, size, a row's bytes, pixels, clipping rectangle and references.
                store(
                    memory,
                    b,
                    &[0, FORMAT, 0, width, height, 4 * width, 0, 0, 0, 0, width, height, 1],
                )?
            }
            Operation::DescribeFormat => store(memory, b, &FORMAT_DESCRIPTION)?,
            Operation::Colour => (b & 0xFF) << 16 | (c & 0xFF) << 8 | d & 0xFF,
            Operation::SetTransparent => {
                surfaces.get(memory.read(a)?)?.transparent = (b != -1).then_some(b as u32 & COLOUR);
                DONE
            }

            Operation::Copy => {
                let [left, top] =
                    [memory.read(d)?, memory.read(d.wrapping_add(1))?].map(coordinate);
                pixels = match memory.read(a)? {
                    0 if !last_error.is_empty() => {
                        return Err(fault(format!("0 is not a surface: {last_error}")).into());
                    }
                    source => surfaces.copy(source, memory.read(c)?, left, top)?,
                };
                DONE
            }
            Operation::FillSurface => {
                pixels = surfaces.get(memory.read(a)?)?.fill(0..i64::MAX, 0..i64::MAX, b as u32);
                DONE
            }
            Operation::FillRectangle => {
                let [x, y, width, height] = [b, c, d, e].map(coordinate);
                pixels = surfaces.get(memory.read(a)?)?.fill(x..x + width, y..y + height, f as u32);
                DONE
            }
            Operation::Line => {
                let surface = surfaces.get(memory.read(a)?)?;
                let point = |x, y| Point { x: coordinate(x), y: coordinate(y) };
                let line = Line { from: point(b, c), to: point(d, e) };
                for Span { y, left, right } in line.spans(&(0..surface.height as i64)) {
                    pixels += surface.fill(left..right + 1, y..y + 1, f as u32);
                }
                DONE
            }
        };
        self.spend_pixels(pixels)?;
        Ok(result)
    }

    /// The new surface. A file that will not do is no fault, and leaves the reason for `LastError`.
    fn load_bitmap(&mut self, name: &[u8]) -> Result<Option<i64>, Cause> {
        let mut contents = Vec::new();
        let file = self.files.open(name, Mode::Read, None);
        let read = file.and_then(|file| file.take(limits::BITMAP_BYTES).read_to_end(&mut contents));
        let read = read.map_err(|error| {
            error.get_ref().map_or_else(|| explain(&error).to_string(), ToString::to_string)
        });
        match read.and_then(|_| Ok(Bitmap::parse(&contents)?)) {
            Ok(bitmap) => {
                self.spend_pixels(bitmap.width * bitmap.height)?;
                let surfaces = &mut self.graphics.surfaces;
                let handle = surfaces.add(bitmap.width as i64, bitmap.height as i64)?;
                surfaces.get(handle)?.pixels = bitmap.pixels().collect();
                Ok(Some(handle))
            }
            Err(why) => {
                self.graphics.last_error = format!("cannot load {}: {why}", printable(name));
                Ok(None)
            }
        }
    }
}

fn store(memory: &mut Memory, vector: i64, words: &[i64]) -> Result<i64, Cause> {
    for (&word, offset) in words.iter().zip(0..) {
        memory.write(vector.wrapping_add(offset), word)?;
    }
    Ok(DONE)
}

/// Gives the string.
fn store_string(memory: &mut Memory, string: i64, text: &[u8]) -> Result<i64, Cause> {
    let length = u8::try_from(text.len()).unwrap_or(u8::MAX);
    for (&byte, index) in [length].iter().chain(text).zip(0..=length) {
        memory.write_byte(string, index.into(), byte)?;
    }
    Ok(string)
}
