//! A window that a thread tends, so that it stays alive while the program computes or reads.
//!
//! The program leaves its wishes in one shared place, where a newer one replaces an older.

use super::{TURN, pane::Pane};
use crate::{display::Event, signal::Blocked};
use std::{
    mem,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

#[derive(Default)]
struct Wishes {
    frame: Vec<u32>,
    frame_is_new: bool,
    title: Option<String>,
    pointer_is_shown: Option<bool>,
    close: bool,
}

pub struct Window {
    wishes: Arc<Mutex<Wishes>>,
    events: Receiver<Event>,
    thread: Option<JoinHandle<()>>,
}

impl Window {
    pub fn open(title: &str, width: usize, height: usize) -> Result<Window, String> {
        let wishes = Arc::new(Mutex::new(Wishes::default()));
        let ((answer, outcome), (reports, events)) = (mpsc::channel(), mpsc::channel());
        let (title, shared) = (title.to_owned(), wishes.clone());
        let work = move || match Pane::open(&title, width, height) {
            Ok(pane) => {
                let _ = answer.send(Ok(()));
                tend(pane, vec![0; width * height], &shared, &reports);
            }
            Err(why) => _ = answer.send(Err(why)),
        };
        let thread = {
            // The thread inherits this, so a signal always goes to the one that owns the streams.
            let _blocked = Blocked::begin();
            thread::Builder::new().spawn(work).map_err(|error| error.to_string())?
        };
        outcome.recv().map_err(|_| "the window system has failed")??;
        Ok(Window { wishes, events, thread: Some(thread) })
    }

    pub fn set_title(&mut self, title: &str) {
        lock(&self.wishes).title = Some(title.into());
    }

    pub fn show_pointer(&mut self, is_shown: bool) {
        lock(&self.wishes).pointer_is_shown = Some(is_shown);
    }

    pub fn present(&mut self, pixels: &[u32]) {
        let mut wishes = lock(&self.wishes);
        pixels.clone_into(&mut wishes.frame);
        wishes.frame_is_new = true;
    }

    pub fn next_event(&mut self, patience: Duration) -> Option<Event> {
        let event = self.events.recv_timeout(patience);
        if event == Err(RecvTimeoutError::Disconnected) {
            thread::sleep(patience);
        }
        event.ok()
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        lock(&self.wishes).close = true;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn lock(wishes: &Mutex<Wishes>) -> MutexGuard<'_, Wishes> {
    wishes.lock().unwrap_or_else(PoisonError::into_inner)
}

fn tend(mut pane: Pane, mut frame: Vec<u32>, wishes: &Mutex<Wishes>, reports: &Sender<Event>) {
    loop {
        let mut wishes = lock(wishes);
        if wishes.close {
            // The pane may still point at the frame, so it goes first.
            return drop(pane);
        }
        let is_new = mem::take(&mut wishes.frame_is_new);
        if is_new {
            mem::swap(&mut frame, &mut wishes.frame);
        }
        let (title, pointer_is_shown) = (wishes.title.take(), wishes.pointer_is_shown.take());
        drop(wishes);

        pane.tend(&frame, is_new, |event| _ = reports.send(event));
        if let Some(title) = title {
            pane.window.set_title(&title);
        }
        if let Some(is_shown) = pointer_is_shown {
            pane.window.set_cursor_visibility(is_shown);
        }
        thread::sleep(TURN);
    }
}
