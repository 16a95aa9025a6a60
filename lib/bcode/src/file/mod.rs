//! An object as a file; `docs/object-format.md` is the reference.
//!
//! The format has three layers. The `envelope` is bytes: it says what the file is and guards it
//! with a checksum. Inside are `words` of W bits, and those form a stream of records: the report's
//! five, and our `extension` records after them.

mod envelope;
mod error;
mod extension;
mod read;
mod record;
mod words;
mod write;

pub use envelope::{FORMAT_VERSION, is_object_file};
pub use error::ReadError;
pub use record::{Record, RecordKind};
