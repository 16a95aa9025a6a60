//! BCODE instructions and the object format.

mod host_call;
mod instruction;
mod object;
mod operation;

pub use host_call::HostCall;
pub use instruction::{Base, Instruction, Opcode, Size};
pub use object::{
    Address, CodeWord, DebugInfo, Extent, GlobalInit, GlobalUse, INITIALISER_PREFIX, Line, Local,
    Object, Patch, Procedure, Relocation, Section, Symbol, VectorUse,
};
pub use operation::Operation;
