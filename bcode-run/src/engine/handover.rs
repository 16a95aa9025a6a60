//! What the fast engines and the dispatcher tell each other.

use super::analysis::ir::BlockId;
use crate::machine::program::ProcedureId;

/// What is known of how control came to C.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arrival {
    Ordinary,
    /// The instruction there is one that the last engine could not do.
    NeedsStep,
    /// The interpreter has been here often.
    Hot,
    /// In the middle of a procedure, by a change of coroutine or a `longjump`.
    Resumed,
    /// By a call that was left to `step`, as one through a table is until its callee is compiled.
    Called,
}

/// A block of a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) procedure: ProcedureId,
    pub(crate) block: BlockId,
}
