//! What the BCPL tools' command lines have in common.
//!
//! A tool hands its work to [`main`], reads and writes through one [`Files`], and returns an
//! [`Error`] for `main` to print. That gives every tool the same exit statuses, messages and
//! completions, and the same promise that no file is lost or left half written.

mod allocator;
mod error;
mod escape;
mod files;
mod limits;
mod replace;
mod report;
mod tool;

pub use allocator::Allocator;
#[doc(hidden)]
pub use bcpl_system::paths::expanded as expand_wildcards;
#[doc(inline)]
pub use bcpl_system::signal::Blocked as DeferredInterrupts;
pub use error::{Error, status};
pub use escape::{escape, escape_json, escape_path};
pub use files::{Files, input_name, is_standard_stream, write_stdout};
pub use report::{print_error, print_warning, use_colour, write_stderr};
pub use tool::{main, main_with};
