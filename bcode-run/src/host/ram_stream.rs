//! `RAM:` streams, whose bytes lie in a vector on the heap.
//!
//! Programs build text in one and then read `scb_buf` and `scb_pos` directly, so the state is kept
//! in the control block.

use super::control_block::{ControlBlock, Field};
use super::fault;
use super::heap::Heap;
use crate::machine::fault::Cause;
use crate::machine::memory::Memory;

const FIRST_BUFFER_BYTES: i64 = 1024;

pub(super) struct RamStream {
    block: ControlBlock,
    /// Whether the last read found the end, in which case undoing it must not move.
    read_the_end: bool,
}

impl RamStream {
    /// An empty stream, or `None` if the heap is full.
    pub(super) fn new(
        memory: &mut Memory,
        heap: &mut Heap,
        block: ControlBlock,
    ) -> Result<Option<RamStream>, Cause> {
        let stream = RamStream { block, read_the_end: false };
        Ok(stream.replace_buffer(memory, heap, FIRST_BUFFER_BYTES)?.then_some(stream))
    }

    pub(super) fn write_byte(
        &mut self,
        memory: &mut Memory,
        heap: &mut Heap,
        byte: u8,
    ) -> Result<(), Cause> {
        let position = self.position(memory)?;
        let capacity = self.block.get(memory, Field::BufferEnd)?;
        if position >= capacity {
            let largest = (memory.word_size().mask() / 2) as i64;
            let doubled = capacity.saturating_mul(2).min(largest);
            if doubled <= position || !self.replace_buffer(memory, heap, doubled)? {
                return Err(fault("cannot write to RAM: there is no room"));
            }
        }
        memory.write_byte(self.block.get(memory, Field::Buffer)?, position, byte)?;
        self.block.set(memory, Field::Position, position + 1)?;
        self.block.set(memory, Field::End, self.length(memory)?.max(position + 1))
    }

    pub(super) fn read_byte(&mut self, memory: &mut Memory) -> Result<Option<u8>, Cause> {
        let position = self.position(memory)?;
        self.read_the_end = position >= self.length(memory)?;
        if self.read_the_end {
            return Ok(None);
        }
        self.block.set(memory, Field::Position, position + 1)?;
        memory.read_byte(self.block.get(memory, Field::Buffer)?, position).map(Some)
    }

    pub(super) fn unread_byte(&mut self, memory: &mut Memory) -> Result<bool, Cause> {
        if std::mem::take(&mut self.read_the_end) {
            return Ok(true);
        }
        self.seek(memory, self.position(memory)?.saturating_sub(1))
    }

    pub(super) fn seek(&mut self, memory: &mut Memory, position: i64) -> Result<bool, Cause> {
        let exists = (0..=self.length(memory)?).contains(&position);
        if exists {
            self.read_the_end = false;
            self.block.set(memory, Field::Position, position)?;
        }
        Ok(exists)
    }

    pub(super) fn position(&self, memory: &Memory) -> Result<i64, Cause> {
        self.block.get(memory, Field::Position)
    }

    pub(super) fn length(&self, memory: &Memory) -> Result<i64, Cause> {
        self.block.get(memory, Field::End)
    }

    pub(super) fn free_buffer(&self, memory: &Memory, heap: &mut Heap) -> Result<(), Cause> {
        heap.free_vector(memory, self.block.get(memory, Field::Buffer)?)
    }

    /// Moves the contents to a buffer of this size, and says whether there was room for one.
    fn replace_buffer(
        &self,
        memory: &mut Memory,
        heap: &mut Heap,
        bytes: i64,
    ) -> Result<bool, Cause> {
        let per_word = i64::from(memory.word_size().bytes_per_word());
        let new = heap.get_vector(memory, bytes / per_word);
        if new == 0 {
            return Ok(false);
        }
        let old = self.block.get(memory, Field::Buffer)?;
        if old != 0 {
            for offset in 0..=self.length(memory)?.min(bytes) / per_word {
                memory.write(new + offset, memory.read(old.wrapping_add(offset))?)?;
            }
        }
        self.free_buffer(memory, heap)?;
        self.block.set(memory, Field::Buffer, new)?;
        self.block.set(memory, Field::BufferEnd, bytes)?;
        Ok(true)
    }
}
