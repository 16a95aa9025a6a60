//! The questions about files that Rust's library answers, and the wording of failures.

use std::{
    fmt, fs,
    io::{self, ErrorKind},
    path::Path,
    time::{Duration, SystemTime},
};

/// Shows `error` without allocating. `reason_for` gives the system's own words for some of its codes.
pub fn explain(
    error: &io::Error,
    reason_for: fn(i32) -> Option<&'static str>,
) -> impl fmt::Display {
    fmt::from_fn(move |f| match (error.raw_os_error(), error.kind()) {
        (Some(code), _) if let Some(reason) = reason_for(code) => {
            write!(f, "{reason} (os error {code})")
        }
        (Some(code), kind) => write!(f, "{kind} (os error {code})"),
        (None, ErrorKind::TimedOut) => f.write_str("its reader has stalled, and the rest is lost"),
        (None, kind) => write!(f, "{kind}"),
    })
}

/// When the file was last changed, as the time since the start of 1970.
pub fn modified(path: &Path) -> io::Result<Duration> {
    Ok(path.metadata()?.modified()?.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default())
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}
