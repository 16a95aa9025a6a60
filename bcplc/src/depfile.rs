//! Dependency files for make.
//!
//! Each header also gets a rule with nothing in it, so that make does not stop when a header that
//! is no longer wanted has been deleted.

use bcpl_cli::{Error, escape_path, is_standard_stream};
use bcpl_system::paths;
use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

/// An output and the files that it was made from.
pub struct Rule {
    pub target: PathBuf,
    pub inputs: Vec<PathBuf>,
    pub headers: BTreeSet<PathBuf>,
}

pub fn text<'a>(rules: impl Iterator<Item = &'a Rule>) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    let mut headers = BTreeSet::new();
    for rule in rules {
        text.extend(quote(&rule.target)?);
        text.push(b':');
        let inputs = rule.inputs.iter().filter(|input| !is_standard_stream(input));
        for path in inputs.chain(&rule.headers) {
            text.push(b' ');
            text.extend(quote(path)?);
        }
        text.push(b'\n');
        headers.extend(&rule.headers);
    }
    for header in headers {
        text.extend(quote(header)?);
        text.extend(b":\n");
    }
    Ok(text)
}

fn quote(path: &Path) -> Result<Vec<u8>, Error> {
    let name = paths::portable(path);
    // Make knows the colon after a drive's letter from its own.
    let (drive, rest) = name.as_os_str().as_encoded_bytes().split_at(paths::drive_bytes(path));
    let mut quoted = drive.to_vec();
    for &byte in rest {
        match byte {
            b' ' | b'#' | b':' => quoted.push(b'\\'),
            b'$' => quoted.push(b'$'),
            b'\n' | b'\r' | b'\t' | b';' | b'=' | b'|' => {
                let name = escape_path(path);
                return Err(Error::input(format!("make has no way to name the file {name}")));
            }
            _ => {}
        }
        quoted.push(byte);
    }
    Ok(quoted)
}
