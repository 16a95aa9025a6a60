//! The one surface that is shown, and whoever is or is not watching it.

use super::{
    desktop::Desktop,
    input::Record,
    surface::{Surface, Surfaces},
    unattended::Unattended,
};
use crate::host::Failure;
use crate::machine::fault::Stop;
use bcpl_system::clock;
use std::time::Duration;

enum Audience {
    /// There is a window while there is a screen.
    User(Option<Desktop>),
    Nobody(Unattended),
}

pub(super) struct Screen {
    audience: Audience,
    handle: Option<i64>,
    /// What a screenshot would be of if the run were cut short: the last frame that was shown, or
    /// the screen as it was closed.
    kept: Option<Surface>,
    title: String,
    pointer_is_shown: bool,
    /// When the program's clock was first started or read.
    started: Option<Duration>,
}

impl Screen {
    pub(super) fn new(unattended: Option<Unattended>) -> Screen {
        Screen {
            audience: unattended.map_or(Audience::User(None), Audience::Nobody),
            handle: None,
            kept: None,
            title: String::new(),
            pointer_is_shown: true,
            started: None,
        }
    }

    pub(super) fn handle(&self) -> Option<i64> {
        self.handle
    }

    /// Replaces any screen with a new one, and gives its number.
    pub(super) fn open(
        &mut self,
        surfaces: &mut Surfaces,
        width: i64,
        height: i64,
    ) -> Result<i64, Stop> {
        self.close(surfaces);
        let handle = surfaces.add(width, height)?;
        match &mut self.audience {
            Audience::User(desktop) => {
                let desktop = desktop.insert(Desktop::open(&self.title, surfaces.get(handle)?)?);
                desktop.window.show_pointer(self.pointer_is_shown);
            }
            Audience::Nobody(unattended) => unattended.open()?,
        }
        (self.handle, self.kept) = (Some(handle), None);
        Ok(handle)
    }

    pub(super) fn close(&mut self, surfaces: &mut Surfaces) {
        let Some(handle) = self.handle.take() else { return };
        self.kept = surfaces.remove(handle).ok();
        if let Audience::User(desktop) = &mut self.audience {
            *desktop = None;
        }
    }

    pub(super) fn set_title(&mut self, title: String) {
        if let Some(desktop) = self.desktop() {
            desktop.window.set_title(&title);
        }
        self.title = title;
    }

    /// Says whether it was shown before.
    pub(super) fn show_pointer(&mut self, is_shown: bool) -> bool {
        if let Some(desktop) = self.desktop() {
            desktop.window.show_pointer(is_shown);
        }
        std::mem::replace(&mut self.pointer_is_shown, is_shown)
    }

    /// Shows a surface if it is the screen.
    pub(super) fn present(&mut self, surfaces: &mut Surfaces, handle: i64) -> Result<(), Stop> {
        let surface = surfaces.get(handle)?;
        match (&mut self.audience, &mut self.kept) {
            _ if self.handle != Some(handle) => {}
            (Audience::User(Some(desktop)), _) => desktop.present(surface)?,
            (_, Some(kept)) => kept.pixels.copy_from_slice(&surface.pixels),
            (_, kept) => *kept = Some(surface.clone()),
        }
        Ok(())
    }

    pub(super) fn next_event(
        &mut self,
        surfaces: &Surfaces,
        must_wait: bool,
    ) -> Result<Option<Record>, Stop> {
        match &mut self.audience {
            Audience::User(Some(desktop)) => desktop.next_event(must_wait),
            Audience::User(None) => Ok(None),
            Audience::Nobody(unattended) => {
                unattended.next_event(self.handle.and_then(|it| surfaces.find(it)), must_wait)
            }
        }
    }

    /// The pointer's place, and the buttons that are down.
    pub(super) fn mouse(&mut self) -> ([i64; 2], i64) {
        let Some(desktop) = self.desktop() else { return ([0, 0], 0) };
        desktop.gather(Duration::ZERO);
        (desktop.input.pointer, desktop.input.buttons)
    }

    /// Spends a delay, or gives `None` if there is no screen to have a say in it.
    pub(super) fn wait(&mut self, duration: Duration) -> Option<Result<(), Stop>> {
        self.handle?;
        match &mut self.audience {
            Audience::User(desktop) => Some(desktop.as_mut()?.wait(duration)),
            Audience::Nobody(unattended) => {
                unattended.skipped = unattended.skipped.saturating_add(duration);
                Some(Ok(()))
            }
        }
    }

    /// The time since this was first called.
    pub(super) fn milliseconds(&mut self) -> i64 {
        let now = clock::now();
        let passed = now.saturating_sub(*self.started.get_or_insert(now));
        let skipped = match &self.audience {
            Audience::User(_) => Duration::ZERO,
            Audience::Nobody(unattended) => unattended.skipped,
        };
        passed.saturating_add(skipped).as_millis() as i64
    }

    /// Saves a screenshot that is still due. It neither allocates nor frees.
    pub(super) fn finish(&mut self, surfaces: &Surfaces) -> Result<(), Failure<'_>> {
        let last = self.kept.as_ref().or_else(|| surfaces.find(self.handle?));
        match (&mut self.audience, last) {
            (Audience::Nobody(unattended), Some(screen)) => unattended.save(screen),
            _ => Ok(()),
        }
    }

    pub(super) fn missed_screenshot(&self) -> Option<&str> {
        match &self.audience {
            Audience::User(_) => None,
            Audience::Nobody(unattended) => unattended.missed(),
        }
    }

    fn desktop(&mut self) -> Option<&mut Desktop> {
        match &mut self.audience {
            Audience::User(desktop) => desktop.as_mut(),
            Audience::Nobody(_) => None,
        }
    }
}
