//! A program that is miscompiled may never end, and most are run with no budget of steps.

use crate::Case;
use std::{
    io::{self, Write},
    process,
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

const PATIENCE: Duration = Duration::from_secs(60);

/// Ends the process if the latest case takes too long, unless it has been dropped by then.
pub struct Watchdog(Sender<Arc<Case>>);

impl Watchdog {
    pub fn start() -> Watchdog {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let Ok(mut case) = receiver.recv() else { return };
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Ok(next) => case = next,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => {
                        // A test's `println!` is held back, and would be lost.
                        let _ = writeln!(io::stdout(), "{case}\n// FAILED: it did not end");
                        process::exit(1);
                    }
                }
            }
        });
        Watchdog(sender)
    }

    pub fn watch(&self, case: Arc<Case>) {
        self.0.send(case).expect("the thread lasts as long as the sender");
    }
}
