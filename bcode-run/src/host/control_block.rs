//! A stream's control block: the vector whose address is the stream's value in a program.
//!
//! Programs look into it by the headers' `scb_` offsets. For a `RAM:` stream it holds the real
//! state; for any other it is only a description, which the host never reads back.

use super::files::Mode;
use super::heap::{Heap, write_string};
use crate::machine::fault::Cause;
use crate::machine::memory::Memory;

/// The offsets of the fields that the host fills in.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Id = 0,
    Type = 1,
    Buffer = 3,
    Position = 4,
    End = 5,
    BufferEnd = 11,
    Descriptor = 16,
    Name = 21,
}

/// The values of [`Field::Type`].
#[derive(Clone, Copy)]
pub(super) enum StreamType {
    Console = -1,
    Ram = 0,
    File = 1,
}

/// [`Field::Id`] is this plus the stream's mode.
const ID_BASE: i64 = 0x80;

const LONGEST_NAME: usize = 31;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ControlBlock(pub(super) i64);

impl ControlBlock {
    /// A new block, or `None` if the heap is full.
    pub(super) fn allocate(
        memory: &mut Memory,
        heap: &mut Heap,
        name: &[u8],
        mode: Mode,
        stream_type: StreamType,
    ) -> Result<Option<ControlBlock>, Cause> {
        let name_words = LONGEST_NAME as i64 / i64::from(memory.word_size().bytes_per_word());
        let upper_bound = Field::Name as i64 + name_words;
        let vector = heap.get_vector(memory, upper_bound);
        if vector == 0 {
            return Ok(None);
        }
        (0..=upper_bound).try_for_each(|offset| memory.write(vector + offset, 0))?;
        let block = ControlBlock(vector);
        block.set(memory, Field::Id, ID_BASE + mode as i64)?;
        block.set(memory, Field::Type, stream_type as i64)?;
        block.set(memory, Field::BufferEnd, super::BLOCK_BYTES as i64)?;
        block.set(memory, Field::Descriptor, vector)?;
        write_string(memory, vector + Field::Name as i64, &name[..name.len().min(LONGEST_NAME)])?;
        Ok(Some(block))
    }

    pub(super) fn get(self, memory: &Memory, field: Field) -> Result<i64, Cause> {
        memory.read(self.0 + field as i64)
    }

    pub(super) fn set(self, memory: &mut Memory, field: Field, value: i64) -> Result<(), Cause> {
        memory.write(self.0 + field as i64, value)
    }
}
