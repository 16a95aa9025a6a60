//! `--sanitize`: stops a program at its first mistake.
//!
//! Beside each word lies a `shadow`, which says whether it has been set and, if it is a pointer,
//! which of the `regions` it reaches. Before `step` executes an instruction, `instructions` does the
//! same to the shadows and checks each `access`. All of it is learnt from the `image` as it runs.

mod access;
mod arithmetic;
mod host_calls;
mod image;
mod instructions;
mod mistake;
mod pictures;
mod regions;
mod report;
mod shadow;
mod shadows;
mod spelling;
mod stacks;

use crate::{
    engine::{Machine, step::Flow},
    machine::{
        Registers,
        fault::{Cause, Stop},
        loader::LoadError,
    },
};
use bcode::HostCall;
use host_calls::Request;
use image::Image;
use instructions::Previous;
use mistake::Mistake;
use regions::{RegionId, Regions};
use shadow::{Note, Shadow};
use shadows::Shadows;
use stacks::Stacks;
use std::{collections::BTreeMap, ops::Range};

pub(crate) struct Sanitizer<'image> {
    image: Image<'image>,
    shadows: Shadows,
    /// The shadow of the register T.
    t: Shadow,
    regions: Regions,
    stacks: Stacks,
    main_stack: Range<u64>,
    /// The vectors in use on the heap, by address.
    heap: BTreeMap<u64, RegionId>,
    /// Where the machine keeps the current coroutine.
    coroutine_cell: Option<u64>,
    previous: Previous,
    /// The last instruction, if it stayed in this frame.
    came_from: Option<u64>,
    request: Option<Request>,
}

impl<'image> Sanitizer<'image> {
    /// The machine has been loaded and has yet to run.
    pub(crate) fn new(machine: &mut Machine<'image>) -> Result<Self, LoadError> {
        let words = machine.memory.words();
        let mut shadows = Shadows::new(words).map_err(|error| {
            LoadError(format!("no room to sanitise {words} words; try a smaller --memory: {error}"))
        })?;
        let mut regions = Regions::default();
        let image = Image::new(&machine.program, &mut regions);
        image.load(&machine.program, &mut shadows);
        machine.host.record_heap_changes();
        Ok(Sanitizer {
            image,
            shadows,
            t: Shadow::NUMBER,
            regions,
            stacks: Stacks::default(),
            main_stack: machine.stack.clone(),
            heap: BTreeMap::new(),
            coroutine_cell: None,
            previous: Previous::Ordinary,
            came_from: None,
            request: None,
        })
    }

    /// The loader has just called a procedure, with a number or a string as its argument.
    pub(crate) fn begin(&mut self, machine: &mut Machine) {
        let Registers { p, s, .. } = machine.registers;
        self.stacks.unwind(&mut self.regions, 0);
        self.follow_heap(machine, HostCall::Argument);
        let argument = machine.word_size().unsigned(machine.memory.read(s as i64).unwrap_or(0));
        let note = self.heap.get(&argument).map_or(Note::Number, |&string| Note::Pointer(string));
        self.shadows.put(s, Shadow::set(note));
        self.link(p, 0);
        (self.t, self.came_from) = (Shadow::NUMBER, None);
    }

    /// The user has stored into this word.
    pub(crate) fn note_assigned(&mut self, address: u64) {
        self.shadows.put(address, Shadow::ADDRESS);
    }

    /// Has `execute` do the instruction at C, unless that is a mistake.
    #[inline]
    pub(crate) fn step(
        &mut self,
        machine: &mut Machine,
        execute: impl FnOnce(&mut Machine) -> Result<Flow, Stop>,
    ) -> Result<Flow, Stop> {
        let c = machine.registers.c;
        let checked = match self.image.site(machine) {
            Some(site) => {
                if site.declares {
                    self.declare(machine);
                }
                self.follow(machine, site)
            }
            None if machine.program.code.contains(&c) => Err(Mistake::DataExecuted.into()),
            None => Ok(()),
        };
        checked.map_err(|mistake| self.stop(machine, &mistake))?;
        let flow = execute(machine)?;
        if self.request.is_some()
            && let Some(request) = self.request.take()
        {
            self.after_host_call(machine, &request);
        }
        if flow == Flow::Return {
            self.stacks.unwind(&mut self.regions, machine.registers.p);
        }
        self.came_from = matches!(flow, Flow::Next | Flow::Jump).then_some(c);
        Ok(flow)
    }

    fn declare(&mut self, machine: &Machine) {
        let Registers { c, p, .. } = machine.registers;
        let relative = |address| machine.program.relative(address);
        let Some((from, to)) = self.came_from.and_then(relative).zip(relative(c)) else { return };
        for address in self.image.declared(from, to).map(|cell| p.wrapping_add(cell)) {
            self.shadows.clear(address..address.saturating_add(1));
        }
    }

    #[cold]
    fn stop(&self, machine: &Machine, mistake: &Mistake) -> Stop {
        Cause::Mistake(report::report(machine, &self.image.names, &self.regions, mistake)).into()
    }
}
