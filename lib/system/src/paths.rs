//! How a system spells the names of files.
//!
//! Windows alone has drives, a second separator and a shell that leaves wildcards to the program.
//! Everywhere else these functions give back what they are given.

use std::{
    borrow::Cow,
    io,
    path::{Component, Path, PathBuf, Prefix},
};

/// Whether names that differ only in letter case usually lead to one file.
pub const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// A value that is equal for two resolved names if they are likely to be those of one file.
pub fn comparable(path: &Path) -> PathBuf {
    match path.to_str() {
        Some(text) if IGNORES_CASE => text.to_lowercase().into(),
        _ => path.into(),
    }
}

/// `path` with `/` between its parts, so that a message or an object is the same on every system.
pub fn portable(path: &Path) -> Cow<'_, Path> {
    let is_verbatim = prefix(path).is_some_and(|prefix| prefix.is_verbatim());
    match path.to_str() {
        Some(text) if cfg!(windows) && !is_verbatim => {
            PathBuf::from(text.replace('\\', "/")).into()
        }
        _ => path.into(),
    }
}

/// How many of the bytes of `path` name its drive.
pub fn drive_bytes(path: &Path) -> usize {
    if let Some(Prefix::Disk(_)) = prefix(path) { "C:".len() } else { 0 }
}

/// Like [`Path::canonicalize`], but in the form that people write, without Windows's `\\?\`.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    let path = path.canonicalize()?;
    Ok(match (prefix(&path), path.to_str()) {
        (Some(Prefix::VerbatimDisk(_)), Some(text)) => text[r"\\?\".len()..].into(),
        (Some(Prefix::VerbatimUNC(..)), Some(text)) => text.replacen(r"?\UNC\", "", 1).into(),
        _ => path,
    })
}

/// The folders that a program's search variable lists. `;` separates them, and so does `:` unless it
/// follows a drive's letter.
pub fn listed(folders: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut so_far = 0;
    folders.split(move |&byte| {
        let separates = byte == b';' || byte == b':' && !(cfg!(windows) && so_far == 1);
        so_far = if separates { 0 } else { so_far + 1 };
        separates
    })
}

/// The name of the file that a `file:` URI with this host and this decoded path stands for.
pub fn from_uri(host: &str, path: &[u8]) -> Vec<u8> {
    match path {
        _ if !cfg!(windows) => path.into(),
        _ if !["", "localhost"].contains(&host) => [b"//", host.as_bytes(), path].concat(),
        [b'/', _, b':', ..] => path[1..].into(),
        _ => path.into(),
    }
}

/// What follows `file:` in the URI of an absolute path, before it is encoded.
pub fn to_uri(path: &Path) -> Vec<u8> {
    let start: &[u8] = match prefix(path) {
        Some(Prefix::UNC(..)) => b"",
        Some(_) => b"///",
        None => b"//",
    };
    [start, portable(path).as_os_str().as_encoded_bytes()].concat()
}

/// A tool's inputs, with any wildcards that the shell has left replaced by the names that match, in
/// order. A pattern that matches nothing stays, to be reported as missing.
pub fn expanded(inputs: Vec<PathBuf>) -> Vec<PathBuf> {
    #[cfg(windows)]
    let inputs =
        inputs.into_iter().flat_map(|input| matches(&input).unwrap_or(vec![input])).collect();
    inputs
}

#[cfg(windows)]
fn matches(pattern: &Path) -> Option<Vec<PathBuf>> {
    let pattern = pattern.to_str().filter(|text| text.contains(['*', '?']))?;
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    // A name may have brackets in it, but neither of the wildcards.
    let found = glob::glob_with(&pattern.replace('[', "[[]"), options).ok()?;
    Some(Vec::from_iter(found.flatten())).filter(|names| !names.is_empty())
}

fn prefix(path: &Path) -> Option<Prefix<'_>> {
    match path.components().next()? {
        Component::Prefix(prefix) => Some(prefix.kind()),
        _ => None,
    }
}
