//! What a command did, and assertions about it that show the whole outcome when they fail.

use std::fmt;

/// How much of each stream a failure shows.
const MOST_LINES_SHOWN: usize = 40;

#[must_use = "a command's outcome should be checked"]
#[derive(Clone, Debug)]
pub struct Outcome {
    pub command_line: String,
    /// `None` if a signal ended the command, or it was stopped for taking too long.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    /// Standard output as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// Asserts success with nothing on standard error, and gives standard output.
    #[track_caller]
    pub fn succeeds(&self) -> String {
        assert!(self.status == Some(0) && self.stderr.is_empty(), "expected quiet success\n{self}");
        self.text()
    }

    /// Asserts success with this output and nothing on standard error.
    #[track_caller]
    pub fn prints(&self, expected: &str) {
        assert_eq!(self.succeeds(), expected, "{}", self.command_line);
    }

    /// Asserts this status, and that standard error contains `message`.
    #[track_caller]
    pub fn ends_with(&self, status: i32, message: &str) -> &Outcome {
        let as_expected = self.status == Some(status) && self.stderr.contains(message);
        assert!(as_expected, "expected status {status} and the message {message:?}\n{self}");
        self
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "$ {}", self.command_line)?;
        match self.status {
            Some(status) => writeln!(f, "status {status}")?,
            None => writeln!(f, "killed by a signal, or for taking too long")?,
        }
        for (stream, text) in [("stdout", &self.text()), ("stderr", &self.stderr)] {
            for line in text.lines().take(MOST_LINES_SHOWN) {
                writeln!(f, "{stream}| {line}")?;
            }
        }
        Ok(())
    }
}
