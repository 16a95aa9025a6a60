//! Reading and writing cells, globals and memory.
//!
//! This is where compiled code is kept inside the machine's memory. Frame cells are covered by the
//! stack check, and fixed addresses by the analysis. Any other address is compared with the size of
//! memory, unless every address that a word can form is in memory or in its guard pages. The fast form
//! of a counted loop has checks of its own.

use super::{Emitter, Name, Register};
use crate::{
    engine::{
        analysis::{
            aliasing::Mutability,
            ir::{Cell, CodeAddress, Expr},
        },
        jit::{native::Context, plan::Held, site::Event},
    },
    machine::memory::{cell_bytes, guarded::WRAPPED_WORDS},
};
use bcpl_word::WordSize;
use cranelift_codegen::ir::{
    AliasRegionData, Function, InstBuilder, MemFlagsData, TrapCode, Value,
    condcodes::IntCC,
    types::{I8, I16, I64},
};
use std::mem::offset_of;

/// Accesses that may trap take these codes in turn. Cranelift may merge a load into a later
/// instruction, and its code is then all that is left to say which it was.
pub(in crate::engine::jit) const TRAP_CODES: usize = 240;

/// The flags for each kind of memory that the optimiser may take to be apart from the others.
pub(super) struct Regions {
    pub(super) context: MemFlagsData,
    /// The globals and statics that no pointer reaches.
    named: MemFlagsData,
    pub(super) general: MemFlagsData,
    /// A value that is stored as one of these and loaded as the other is not forwarded.
    pub(super) saving: MemFlagsData,
    pub(super) restoring: MemFlagsData,
    /// General memory, for vectors.
    pub(super) unaligned: MemFlagsData,
}

impl Regions {
    pub(super) fn new(function: &mut Function) -> Regions {
        let mut region = |user_id, name: &'static str| {
            let data = AliasRegionData { user_id, description: name.into() };
            MemFlagsData::trusted().with_alias_region(Some(function.dfg.alias_regions.insert(data)))
        };
        let (context, named, general) =
            (region(0, "context"), region(1, "named"), region(2, "general"));
        let unaligned = MemFlagsData::new().with_notrap().with_alias_region(general.alias_region());
        let (saving, restoring) = (region(3, "saving"), region(4, "restoring"));
        Regions { context, named, general, saving, restoring, unaligned }
    }
}

/// A host address that is safe to use with these flags.
struct Access {
    flags: MemFlagsData,
    base: Value,
    offset: i32,
}

impl Emitter<'_, '_, '_> {
    /// The register that holds `expr`, if it is a variable that has one.
    pub(super) fn register_of(&mut self, expr: &Expr) -> Option<Register> {
        let offset = self.current().offset;
        let name = match *expr {
            Expr::Cell(cell) if !self.current().facts.is_in_memory(cell) => {
                Name::Cell(offset + u64::from(cell))
            }
            Expr::Fixed(address) if self.held.contains(&Held::Fixed(address)) => {
                Name::Held(Held::Fixed(address))
            }
            _ => return None,
        };
        Some(self.register(name))
    }

    pub(super) fn cell(&mut self, cell: Cell) -> Value {
        if let Some(&value) = self.current().constants.get(&cell) {
            return self.constant(value);
        }
        match self.register_of(&Expr::Cell(cell)) {
            Some(register) => {
                let value = self.b.use_var(register.word);
                self.narrow_pointer(value)
            }
            None => self.load_frame(self.current().offset + u64::from(cell)),
        }
    }

    pub(super) fn set_cell(&mut self, cell: Cell, value: Value) {
        if self.current().facts.is_in_memory(cell) {
            self.store_frame(self.current().offset + u64::from(cell), value);
        } else {
            self.set_register(Name::Cell(self.current().offset + u64::from(cell)), value);
        }
    }

    /// The word `P + offset`.
    pub(super) fn frame_address(&mut self, offset: u64) -> Value {
        let address = self.b.ins().iadd_imm_u(self.p, offset as i64);
        self.as_word(address)
    }

    pub(super) fn as_word(&mut self, address: Value) -> Value {
        let address = self.narrow(address);
        self.wrap(address)
    }

    /// A word of a record that is known to be in memory.
    pub(super) fn field(&mut self, record: Value, field: u64) -> Value {
        let access = self.word_at(record, field, self.regions.general);
        self.read(access)
    }

    pub(super) fn set_field(&mut self, record: Value, field: u64, value: Value) {
        let access = self.word_at(record, field, self.regions.general);
        self.write(access, value);
    }

    pub(super) fn load_frame(&mut self, offset: u64) -> Value {
        self.field(self.p, offset)
    }

    pub(super) fn store_frame(&mut self, offset: u64, value: Value) {
        let p = if self.is_leaving { self.saved_p() } else { self.p };
        self.set_field(p, offset, value);
    }

    pub(super) fn fixed(&mut self, address: u32) -> Value {
        if let Some(register) = self.register_of(&Expr::Fixed(address)) {
            return self.b.use_var(register.word);
        }
        if self.knowledge.mutability(self.machine, address) == Mutability::Constant
            && let Ok(value) = self.machine.memory.read(address.into())
        {
            return self.constant(value);
        }
        let access = self.fixed_access(address);
        self.read(access)
    }

    pub(super) fn set_fixed(&mut self, address: u32, value: Value) {
        if !self.held.contains(&Held::Unstored(address)) {
            self.store_fixed(address, value);
        }
        if self.held.contains(&Held::Fixed(address)) {
            self.set_register(Name::Held(Held::Fixed(address)), value);
        }
    }

    pub(super) fn store_fixed(&mut self, address: u32, value: Value) {
        let access = self.fixed_access(address);
        self.write(access, value);
    }

    fn fixed_access(&mut self, address: u32) -> Access {
        let is_aliased = self.knowledge.mutability(self.machine, address) == Mutability::Aliased;
        let flags = if is_aliased { self.regions.general } else { self.regions.named };
        Access { flags, base: self.memory_start(), offset: self.bytes(address.into()) }
    }

    pub(super) fn load(&mut self, address: &Expr, at: CodeAddress) -> Value {
        let access = self.checked_word(address, at);
        self.read(access)
    }

    /// The same, for a word that is likely to be used as an address.
    pub(super) fn load_pointer(&mut self, address: &Expr, at: CodeAddress) -> Value {
        let access = self.checked_word(address, at);
        self.read_pointer(access)
    }

    /// Likewise for [`Emitter::field`].
    pub(super) fn pointer_field(&mut self, record: Value, field: u64) -> Value {
        let access = self.word_at(record, field, self.regions.general);
        self.read_pointer(access)
    }

    fn read_pointer(&mut self, access: Access) -> Value {
        if self.machine.word_size() != WordSize::W32 {
            return self.read(access);
        }
        let address = self.b.ins().uload32(access.flags, access.base, access.offset);
        self.narrow_pointer(address)
    }

    pub(super) fn store(&mut self, value: &Expr, address: &Expr, at: CodeAddress) {
        let value = self.word(value);
        self.store_value(value, address, at);
    }

    pub(super) fn store_value(&mut self, value: Value, address: &Expr, at: CodeAddress) {
        let access = self.checked_word(address, at);
        self.write(access, value);
    }

    pub(super) fn load_byte(&mut self, operands: [&Expr; 2], at: CodeAddress) -> Value {
        let [vector, index] = operands.map(|operand| self.word(operand));
        let (Access { flags, base, offset }, _) = self.checked_byte(vector, index, at);
        self.b.ins().uload8(self.target.word, flags, base, offset)
    }

    pub(super) fn store_byte(&mut self, operands: [&Expr; 3], at: CodeAddress) {
        let [vector, index, value] = operands.map(|operand| self.word(operand));
        let (Access { flags, base, offset }, word) = self.checked_byte(vector, index, at);
        let byte = self.b.ins().ireduce(I8, value);
        self.b.ins().store(flags, byte, base, offset);
        let w = self.machine.word_size();
        if w.bits().is_multiple_of(8) && w.bits() as usize != cell_bytes(w) * 8 {
            // The byte may hold the sign, which the rest of the cell must repeat.
            let access = self.word_at(word, 0, self.regions.general);
            let cell = self.read(Access { ..access });
            let cell = self.wrap(cell);
            self.write(access, cell);
        }
    }

    fn checked_word(&mut self, address: &Expr, at: CodeAddress) -> Access {
        // A small offset can go in the instruction, as the guard pages allow for it.
        let reach = if self.target.has_guard_pages { WRAPPED_WORDS } else { 0 };
        let (address, offset) = self.address(address, reach);
        self.checked(address, offset, at)
    }

    pub(super) fn load_from(&mut self, address: Value, at: CodeAddress) -> Value {
        let access = self.checked(address, 0, at);
        self.read(access)
    }

    fn checked(&mut self, address: Value, offset: i64, at: CodeAddress) -> Access {
        let address = self.unsigned(address);
        let every_address_is_valid = self.machine.memory.words() > self.machine.word_size().mask();
        let flags =
            if every_address_is_valid { self.regions.general } else { self.check(address, at) };
        let offset = (offset * cell_bytes(self.machine.word_size()) as i64) as i32;
        Access { offset, ..self.word_at(address, 0, flags) }
    }

    /// The byte, and the address of its word.
    fn checked_byte(&mut self, vector: Value, index: Value, at: CodeAddress) -> (Access, Value) {
        let w = self.machine.word_size();
        let per_word = i64::from(w.bytes_per_word());
        let (vector, index) = (self.unsigned(vector), self.widen(index));
        if w == WordSize::W64 {
            let first = self.b.ins().ishl_imm_u(vector, 3);
            let byte = self.b.ins().iadd(first, index);
            let word = self.b.ins().sshr_imm_u(byte, 3);
            self.check_below(byte, self.machine.memory.words() * 8, word, at);
            let start = self.memory_start();
            let base = self.b.ins().iadd(start, byte);
            return (Access { flags: self.regions.general, base, offset: 0 }, word);
        }
        let words = if w.bytes_per_word().is_power_of_two() {
            self.b.ins().sshr_imm_u(index, i64::from(per_word.ilog2()))
        } else {
            // The division must round down, and no word that comes here has 64 bits.
            let is_negative = self.b.ins().sshr_imm_u(index, 63);
            let bias = self.b.ins().band_imm_u(is_negative, per_word - 1);
            let biased = self.b.ins().isub(index, bias);
            self.b.ins().sdiv_imm_s(biased, per_word)
        };
        let word = self.b.ins().iadd(vector, words);
        let flags = self.check(word, at);

        let (cell, within) = if per_word as usize == cell_bytes(w) {
            (vector, index)
        } else {
            let whole = self.b.ins().imul_imm_u(words, per_word);
            (word, self.b.ins().isub(index, whole))
        };
        let cell = self.word_at(cell, 0, flags).base;
        (Access { flags, base: self.b.ins().iadd(cell, within), offset: 0 }, word)
    }

    /// Sees to it that using the word at `address` faults if that is outside memory.
    fn check(&mut self, address: Value, at: CodeAddress) -> MemFlagsData {
        if self.target.has_guard_pages {
            let code = TrapCode::unwrap_user((self.traps.len() % TRAP_CODES) as u8 + 1);
            let site = self.new_site(Event::WildAddress(at), None);
            self.traps.push(site.0);
            return self.regions.general.with_trap_code(Some(code));
        }
        self.check_below(address, self.machine.memory.words(), address, at);
        self.regions.general
    }

    /// Faults, blaming `address`, unless `value` is below `limit`.
    fn check_below(&mut self, value: Value, limit: u64, address: Value, at: CodeAddress) {
        let is_wild =
            self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, value, limit as i64);
        let fault = self.fault(Event::WildAddress(at), Some(address));
        self.leave_if(is_wild, fault);
    }

    /// As a constant, the address of memory would be made afresh in every block.
    pub(super) fn memory_start(&mut self) -> Value {
        if self.held.contains(&Held::MemoryStart) {
            return self.b.use_var(self.held_memory_start);
        }
        if self.is_leaving {
            let context = self.context_address();
            return self.b.ins().load(
                I64,
                self.regions.restoring,
                context,
                offset_of!(Context, memory_start) as i32,
            );
        }
        let (context, flags) =
            (self.context_address(), MemFlagsData::trusted().with_readonly().with_can_move());
        self.b.ins().load(I64, flags, context, offset_of!(Context, memory_start) as i32)
    }

    fn bytes(&self, words: u64) -> i32 {
        let bytes = words as usize * cell_bytes(self.machine.word_size());
        bytes.try_into().expect("frames and fixed addresses are limited")
    }

    fn word_at(&mut self, address: Value, offset: u64, flags: MemFlagsData) -> Access {
        let scale = cell_bytes(self.machine.word_size()).ilog2();
        let scaled = self.b.ins().ishl_imm_u(address, i64::from(scale));
        let start = self.memory_start();
        Access { flags, base: self.b.ins().iadd(start, scaled), offset: self.bytes(offset) }
    }

    fn read(&mut self, Access { flags, base, offset }: Access) -> Value {
        match self.target.cell {
            I16 => self.b.ins().sload16(self.target.word, flags, base, offset),
            cell => self.b.ins().load(cell, flags, base, offset),
        }
    }

    fn write(&mut self, Access { flags, base, offset }: Access, value: Value) {
        match self.target.cell {
            I16 => self.b.ins().istore16(flags, value, base, offset),
            _ => self.b.ins().store(flags, value, base, offset),
        };
    }
}
