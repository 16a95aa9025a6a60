//! What the BCPL tools ask of the operating system.
//!
//! This page lists the whole interface, which names nothing that belongs to one system. A folder
//! for each system supplies it, and no other crate knows which is in use. The crate is internal to
//! the tools: it is no part of what they promise to keep.

#![doc(hidden)]

#[cfg(any(unix, windows))]
mod common;
pub mod display;
mod mapping;
pub mod paths;
#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
#[cfg_attr(target_os = "wasi", path = "web/mod.rs")]
mod platform;
mod terms;
// Few have a compiler for the web at hand, so the usual lints read its folder too.
#[cfg(all(clippy, unix))]
#[expect(dead_code)]
mod web;

/// Files, pipes, terminals and their names.
pub mod file {
    pub use crate::platform::file::{
        File, explain, identity, is_executable, modified, remove, rename, resolve,
    };
    pub use crate::terms::{Direction, Identity, Kind, Opening, Standard};
}

/// Memory by the page.
pub mod memory {
    pub use crate::mapping::{Mapping, Table};
    pub use crate::terms::Access;
}

/// The time of day, processor time and waiting.
pub mod clock {
    pub use crate::platform::clock::{now, processor_time, sleep};
}

/// The process and its surroundings.
pub mod process {
    pub use crate::platform::process::{
        Helper, has_terminal, name_from_bytes, out_of_memory, prepare, shows_colour, spawn_helper,
        variable,
    };
}

/// Requests from outside that the process should end, such as Ctrl-C.
pub mod signal {
    pub use crate::platform::signal::{
        Blocked, FinishOnSignal, catch, forget, hold_during, is_final, is_pending, release_final,
    };
}

/// The host's own stack.
pub mod stack {
    pub use crate::platform::stack::{with_room, with_usual_room};
}

/// What generated machine code needs. The systems and processors are those that have the JIT.
#[cfg(any(
    all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")),
    all(windows, target_arch = "x86_64"),
))]
pub mod native {
    pub use crate::platform::native::{catch_traps, publish, with_other_stack};
    pub use crate::platform::pages::page_bytes;

    /// An access to an inaccessible page, and the registers with which the thread will go on.
    pub struct Trap {
        pub address: usize,
        pub instruction: usize,
        pub stack: usize,
        pub frame: usize,
    }
}
