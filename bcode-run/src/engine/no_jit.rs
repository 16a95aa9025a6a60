//! Stands in for the JIT where it is not built, so that `auto` and `jit` run on the interpreter.

use crate::{
    engine::{
        Machine,
        analysis::{Bodies, ir::Body},
        coverage::Coverage,
        handover::{Arrival, Place},
    },
    machine::fault::Stop,
};
use std::{convert::Infallible, rc::Rc};

pub(crate) enum Policy {
    WhenHot,
    AtOnce,
}

/// There is no value of this type.
pub(crate) struct Jit<'a>(&'a Infallible);

impl<'a> Jit<'a> {
    pub(crate) fn new(
        _: &Machine,
        _: &'a Bodies,
        _: Rc<Coverage>,
        _: Policy,
        _: Option<i64>,
    ) -> Option<Self> {
        None
    }

    pub(crate) fn first_countdown(&mut self, _: &Body) -> i32 {
        match *self.0 {}
    }

    pub(crate) fn next_countdown(&mut self, _: &Machine) -> Option<i32> {
        match *self.0 {}
    }

    #[expect(clippy::extra_unused_type_parameters, reason = "the real one is specialised")]
    pub(crate) fn try_run<W>(
        &mut self,
        _: &mut Machine,
        _: Place,
        _: Arrival,
    ) -> Result<Option<Arrival>, Stop> {
        match *self.0 {}
    }
}
