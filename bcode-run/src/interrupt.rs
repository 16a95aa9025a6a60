//! Ctrl-C.

use std::sync::atomic::AtomicBool;

/// Ctrl-C has been pressed, and has yet to be acted on.
pub(crate) static PENDING: AtomicBool = AtomicBool::new(false);
