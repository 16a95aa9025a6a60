//! Between the protocol's names for files and the file system's.

use bcpl_system::{paths, process};
use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::path::{self, Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A text that has no file, such as `untitled:1`, gets its URI for a path.
pub fn to_path(uri: &Uri) -> PathBuf {
    if !uri.as_str().starts_with("file:") {
        return uri.as_str().into();
    }
    let bytes: Vec<u8> = percent_decode_str(uri.path().as_str()).collect();
    let host = uri.authority().map_or("", |authority| authority.as_str());
    identity(Path::new(&process::name_from_bytes(&paths::from_uri(host, &bytes))))
}

pub fn from_path(path: &Path) -> Option<Uri> {
    format!("file:{}", percent_encode(&paths::to_uri(path), ESCAPED)).parse().ok()
}

/// The one path by which a file is known, however it was reached. It need not have been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(paths::canonical(path.parent()?).ok()?.join(path.file_name()?));
    let real = paths::canonical(path).ok().or_else(in_real_folder);
    real.or_else(|| path::absolute(path).ok()).unwrap_or_else(|| path.to_owned())
}
