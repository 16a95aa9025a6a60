//! Joins the machine to the host's services.

use crate::{
    host::Host,
    machine::{State, fault::Stop},
    system::interrupt,
};
use bcode::HostCall;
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
        let result = interrupt::deferred(|| self.host.call(call, arguments, &mut self.memory))?;
        Ok(self.word_size().wrap(result))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        interrupt::deferred(|| self.host.flush())
    }
}
