//! Joins the machine to the host's services.

use crate::{
    host::Host,
    machine::{State, fault::Stop},
};
use bcode::HostCall;
use bcpl_system::signal;
use bcpl_word::WordSize;

/// What an engine runs.
pub(crate) type Machine<'image> = State<'image, Host>;

impl Machine<'_> {
    /// See [`Host::try_call`].
    #[inline(always)]
    pub(crate) fn try_serve(
        &mut self,
        w: WordSize,
        call: HostCall,
        arguments: [i64; 2],
    ) -> Option<i64> {
        self.host.try_call(w, call, arguments, &mut self.memory)
    }

    /// Asks the host for a service.
    pub(crate) fn serve(&mut self, call: HostCall, arguments: &[i64]) -> Result<i64, Stop> {
        let result = uninterrupted(|| self.host.call(call, arguments, &mut self.memory))?;
        Ok(self.word_size().wrap(result))
    }

    /// See [`Host::finish`]. The result describes each failure.
    pub(crate) fn finish(&mut self) -> Vec<String> {
        let mut failures = Vec::new();
        signal::hold_during(|| self.host.finish(|failure| failures.push(failure.to_string())));
        failures
    }

    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        uninterrupted(|| self.host.flush())
    }
}

/// Runs a host call, during which the host's buffers are in no state for a signal to flush them.
#[inline(always)]
fn uninterrupted<T>(call: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    let (result, must_end) = signal::hold_during(call);
    // A fault is kept, as it may be the only word of bytes that could not be written.
    if must_end && !matches!(result, Err(Stop::Fault(_))) { Err(Stop::Interrupted) } else { result }
}
