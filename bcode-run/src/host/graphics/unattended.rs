//! The screen when nobody is watching: no window, no waiting, and a quit for the only event.
//!
//! Most programs look for events before they draw their first frame, in which they may still be
//! making their sprites. So a look does not count as waiting while the screen is of one colour, nor
//! does the next after those.

use super::{
    input::{QUIT, Record},
    png::Encoder,
    surface::Surface,
};
use crate::host::Failure;
use crate::machine::fault::Stop;
use bcpl_cli::escape_path;
use bcpl_system::file::{File, Opening};
use std::{io, path::PathBuf, time::Duration};

/// How many looks for an event a program may take with a plain screen, and again after the quit.
const MOST_LOOKS: u32 = 100;

pub(super) struct Unattended {
    screenshot: Option<Screenshot>,
    /// The time that was not spent in waiting, which the program's clock must still show.
    pub(super) skipped: Duration,
    early_looks: u32,
    /// The looks since the picture was taken.
    late_looks: u32,
}

struct Screenshot {
    path: PathBuf,
    name: String,
    progress: Progress,
}

enum Progress {
    NoScreen,
    /// All that saving needs is got beforehand, since a signal handler may have to do it.
    Ready {
        file: Option<File>,
        encoder: Encoder,
    },
}

impl Unattended {
    pub(super) fn new(screenshot: Option<PathBuf>) -> Unattended {
        let screenshot = screenshot.map(|path| Screenshot {
            name: escape_path(&path),
            path,
            progress: Progress::NoScreen,
        });
        Unattended { screenshot, skipped: Duration::ZERO, early_looks: 0, late_looks: 0 }
    }

    /// The name of the screenshot, if the program has made no screen for it.
    pub(super) fn missed(&self) -> Option<&str> {
        let missed =
            self.screenshot.as_ref().filter(|it| matches!(it.progress, Progress::NoScreen));
        missed.map(|it| &*it.name)
    }

    pub(super) fn open(&mut self) -> Result<(), Stop> {
        if let Some(Screenshot { path, name, progress: progress @ Progress::NoScreen }) =
            &mut self.screenshot
        {
            let file = File::open(path, Opening::Write).map_err(|it| failure(name, it).stop())?;
            *progress = Progress::Ready { file: Some(file), encoder: Encoder::new() };
        }
        Ok(())
    }

    pub(super) fn next_event(
        &mut self,
        screen: Option<&Surface>,
        must_wait: bool,
    ) -> Result<Option<Record>, Stop> {
        let is_early = !must_wait && self.late_looks == 0 && self.early_looks < MOST_LOOKS;
        if is_early && screen.is_none_or(Surface::is_plain) {
            self.early_looks += 1;
            return Ok(None);
        } else if is_early && self.early_looks > 0 {
            self.early_looks = MOST_LOOKS;
            return Ok(None);
        }
        if let Some(screen) = screen {
            self.save(screen).map_err(Failure::stop)?;
        }
        self.late_looks += 1;
        if self.late_looks > MOST_LOOKS {
            return Err(Stop::Exit(0));
        }
        // A program takes events until there are none, and only then acts on them.
        Ok((must_wait || self.late_looks % 2 == 1).then_some(QUIT))
    }

    /// Writes the screenshot, unless that has been done. It neither allocates nor frees.
    pub(super) fn save(&mut self, screen: &Surface) -> Result<(), Failure<'_>> {
        if let Some(Screenshot { name, progress: Progress::Ready { file, encoder }, .. }) =
            &mut self.screenshot
            && let Some(mut file) = file.take()
        {
            let written = encoder.write(screen, &mut file);
            written.and(file.close()).map_err(|error| failure(name, error))?;
        }
        Ok(())
    }
}

fn failure(name: &str, error: io::Error) -> Failure<'_> {
    Failure { action: "write", name, error, is_closed_output: false }
}
