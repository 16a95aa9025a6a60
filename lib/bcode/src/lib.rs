//! BCODE instructions and the object format.

mod declaration;
mod disassembly;
mod file;
mod host_call;
mod instruction;
mod limits;
mod mnemonic;
mod object;
mod operand_names;
mod operation;
mod validate;

pub use declaration::{Declaration, DeclarationKind};
pub use disassembly::{Content, Disassembler, Item, Reference, TableField};
pub use file::{FORMAT_VERSION, ReadError, Record, RecordKind, is_object_file};
pub use host_call::HostCall;
pub use instruction::{Base, Instruction, Opcode, Size};
pub use limits::{MOST_NAME_BYTES, most_words};
pub use object::{
    Address, CodeWord, DebugInfo, Extent, GlobalInit, GlobalUse, INITIALISER_PREFIX, Line, Local,
    Object, Patch, Procedure, Relocation, Section, Symbol, VectorUse,
};
#[doc(hidden)]
pub use operand_names::{ESCAPES, quote};
pub use operation::Operation;
pub use validate::Invalid;
