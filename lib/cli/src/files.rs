//! A tool's inputs and outputs.
//!
//! [`Files`] remembers which files were read, by identity and not by name, so that no output can
//! land on one of them through a link or another spelling. `-` is the standard stream.

use crate::{
    Error, escape_path,
    limits::{MOST_INPUT_MEBIBYTES, MOST_LINKS},
    replace::Replacement,
};
use bcpl_system::{
    file::{self, File, Identity, Kind, Opening, Standard},
    paths, signal,
};
use std::{
    collections::{HashMap, HashSet},
    io::{self, BufWriter, Read, Write},
    path::{Path, PathBuf},
};

const STANDARD_INPUT: &str = "<stdin>";
const STANDARD_OUTPUT: &str = "<stdout>";

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the input at `path`.
pub fn input_name(path: &Path) -> String {
    if is_standard_stream(path) { STANDARD_INPUT.to_owned() } else { escape_path(path) }
}

/// Lets `write` stream to a buffered standard output, which is then flushed.
pub fn write_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, File::standard(Standard::Output));
    let written = write(&mut out).and_then(|()| out.flush());
    written.map_err(|error| Error::io("write", Path::new(STANDARD_OUTPUT), &error))
}

#[derive(Debug, Default)]
pub struct Files {
    inputs: HashMap<Identity, PathBuf>,
    program: Option<PathBuf>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Destination {
    StandardOutput,
    /// A device or a pipe, which can be written to but not replaced.
    Device,
    File(PathBuf),
}

impl Destination {
    fn comparable(&self) -> Destination {
        match self {
            Destination::File(path) => Destination::File(paths::comparable(path)),
            stream => stream.clone(),
        }
    }
}

impl Files {
    pub fn new() -> Files {
        Files::default()
    }

    /// All of the file at `path`, or of standard input.
    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>, Error> {
        self.try_read(path).map_err(|error| {
            let name = if is_standard_stream(path) { Path::new(STANDARD_INPUT) } else { path };
            Error::io("read", name, &error)
        })
    }

    /// Like [`Files::read`], for a caller that words the error itself.
    pub fn try_read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let limit = MOST_INPUT_MEBIBYTES << 20;
        let too_large =
            || io::Error::other(format!("an input may be at most {MOST_INPUT_MEBIBYTES} MiB"));
        let mut file = if is_standard_stream(path) {
            File::standard(Standard::Input)
        } else {
            File::open(path, Opening::Read)?
        };
        let length = file.length()?;
        if length > limit {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(length as usize);
        (&mut file).take(limit).read_to_end(&mut bytes)?;
        if bytes.len() as u64 == limit && file.read(&mut [0])? > 0 {
            return Err(too_large());
        }
        if let (identity, Kind::Regular) = file.identity()? {
            self.inputs.insert(identity, path.to_owned());
        }
        Ok(bytes)
    }

    /// Treats the file at `path`, if there is one, as an input, which no output may replace.
    pub fn protect(&mut self, path: &Path) {
        if let Ok((identity, Kind::Regular)) = file::identity(path) {
            self.inputs.insert(identity, path.to_owned());
        }
    }

    /// Says that the output at `path` is a program, which must be executable once it is written.
    #[doc(hidden)]
    pub fn expect_program(&mut self, path: &Path) {
        self.program = Some(path.to_owned());
    }

    /// Writes one output, whole or not at all.
    pub fn write(&self, path: &Path, contents: &[u8]) -> Result<(), Error> {
        self.write_all(&[(path, contents)])
    }

    /// Writes several outputs. No old file is replaced until all the new ones are on disk.
    pub fn write_all(&self, outputs: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<(), Error> {
        let mut streams = Vec::new();
        let mut files = Vec::new();
        let mut destinations = HashSet::new();
        for (path, contents) in outputs {
            let (path, contents) = (path.as_ref(), contents.as_ref());
            let destination = self.destination(path)?;
            if destination != Destination::Device && !destinations.insert(destination.comparable())
            {
                let name = if is_standard_stream(path) { Path::new(STANDARD_OUTPUT) } else { path };
                return Err(Error::usage(format!(
                    "two outputs would both be {}",
                    escape_path(name)
                )));
            }
            match destination {
                Destination::File(target) => files.push((path, target, contents)),
                stream => streams.push((path, stream, contents)),
            }
        }

        // Streams go first: one may block for ever, and Ctrl-C must work meanwhile.
        let mut outcome = Ok(());
        for (path, stream, contents) in streams {
            match write_stream(path, &stream, contents) {
                Err(Error::ClosedPipe) => outcome = Err(Error::ClosedPipe),
                written => written?,
            }
        }
        replace_files(&files, self.program.as_deref())?;
        outcome
    }

    fn destination(&self, path: &Path) -> Result<Destination, Error> {
        if is_standard_stream(path) {
            return Ok(Destination::StandardOutput);
        }
        if let Ok((existing, kind)) = file::identity(path) {
            if let Some(input) = self.inputs.get(&existing) {
                let (output, input) = (escape_path(path), input_name(input));
                let message = format!("the output {output} would overwrite the input {input}");
                return Err(Error::Input(message));
            }
            if kind != Kind::Regular {
                return Ok(Destination::Device);
            }
            // `/dev/stdout` may lead to a file that the shell has opened for appending.
            let stdout = File::standard(Standard::Output).identity();
            if stdout.is_ok_and(|(stdout, _)| stdout == existing) {
                return Ok(Destination::StandardOutput);
            }
        }
        let target =
            file::resolve(path, MOST_LINKS).map_err(|error| Error::io("write", path, &error))?;
        Ok(Destination::File(target))
    }
}

fn write_stream(path: &Path, stream: &Destination, contents: &[u8]) -> Result<(), Error> {
    if let Destination::StandardOutput = stream {
        return write_stdout(|out| out.write_all(contents));
    }
    let written = File::open(path, Opening::Write).and_then(|mut to| to.write_all(contents));
    written.map_err(|error| Error::io("write", path, &error))
}

/// Each file comes with the name that the user gave, its resolved name and its new contents.
fn replace_files(files: &[(&Path, PathBuf, &[u8])], program: Option<&Path>) -> Result<(), Error> {
    let _interrupts = signal::Blocked::begin();
    let mut replacements = Vec::new();
    for (path, target, contents) in files {
        let prepared = Replacement::prepare(target, contents, program == Some(path));
        replacements.push((path, prepared.map_err(|error| Error::io("write", path, &error))?));
    }
    for (path, replacement) in replacements {
        replacement.commit().map_err(|error| Error::io("write", path, &error))?;
    }
    Ok(())
}
