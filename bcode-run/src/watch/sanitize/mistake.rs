//! The mistakes that the sanitiser finds.

use super::{regions::RegionId, shadow::Note};

pub(super) type Checked<T = ()> = Result<T, Box<Mistake>>;

pub(super) enum Mistake {
    /// Something depends on the unset word that the note describes.
    Unset(Purpose, Note),
    Access(Access, Flaw),
    /// Control has reached a word that is not an instruction.
    DataExecuted,
    /// A `longjump` to a level that is not a live frame of the label's procedure.
    DeadLevel,
}

/// What a value is needed for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Branch,
    Address,
    Call,
    Divisor,
    Status,
    /// An argument of a host call.
    Service,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Read,
    Write,
    Update,
    Free,
}

#[derive(Clone, Copy)]
pub(super) struct Access {
    pub(super) action: Action,
    pub(super) address: u64,
}

/// What is wrong with an access.
#[derive(Clone, Copy)]
pub(super) enum Flaw {
    Outside(RegionId),
    Dead(RegionId),
    /// It is of an argument that the frame's procedure does not declare.
    Undeclared(RegionId),
    Nil,
    /// The address is in nothing that the program has been given.
    Stray,
    Link,
    Instruction,
}
