//! Why some bytes are not an object.

use super::FORMAT_VERSION;
use crate::Invalid;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    Empty,
    NotAnObject,
    NewerVersion(u8),
    /// It has a record with this operator, which is unknown and may not be skipped.
    NewerRecord(u32),
    /// It ends after `found` bytes; `expected` is `None` if that is inside the header.
    Truncated {
        found: usize,
        expected: Option<usize>,
    },
    /// This many bytes follow the checksum.
    Extended(usize),
    /// The checksum is wrong.
    Altered,
    /// The checksum is right, but the records cannot be read.
    Malformed(&'static str),
    /// The records can be read, but contradict each other.
    Invalid(Invalid),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Empty => write!(f, "the file is empty or truncated: not a BCODE object"),
            ReadError::NotAnObject => write!(f, "not a BCODE object or image"),
            ReadError::NewerVersion(version) => write!(
                f,
                "the file has format version {version}, which is newer than this tool's \
                 version {FORMAT_VERSION}"
            ),
            ReadError::NewerRecord(operator) => {
                write!(f, "the file needs a newer version of this tool, for its record {operator}")
            }
            ReadError::Truncated { found, expected: Some(expected) } => {
                write!(f, "the file is truncated: it has {found} of its {expected} bytes")
            }
            ReadError::Truncated { expected: None, .. } => {
                write!(f, "the file is truncated: it ends inside its header")
            }
            ReadError::Extended(bytes) => {
                write!(f, "the file is damaged or altered: {bytes} bytes follow its checksum")
            }
            ReadError::Altered => {
                write!(f, "the file is damaged or altered: its checksum does not match")
            }
            ReadError::Malformed(reason) => write!(f, "the file is malformed: {reason}"),
            ReadError::Invalid(reason) => write!(f, "the file is malformed: {reason}"),
        }
    }
}

impl std::error::Error for ReadError {}
