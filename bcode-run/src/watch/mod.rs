//! The tools that watch a run, one instruction at a time: tracing, counting, the sanitiser and
//! the debugger.

pub(crate) mod debugger;
mod profile;
mod sanitize;
mod statistics;
mod trace;
mod watcher;

pub(crate) use sanitize::Sanitizer;
pub(crate) use trace::Coverage;
pub(crate) use watcher::{Options, run};

/// `part` as a share of `whole`, in a column of six.
fn percentage(part: u64, whole: u64) -> String {
    format!("{:5.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}
