//! Runs that look at every instruction: `--sanitize`, `--trace`, `--stats`, `--profile` and
//! `--max-steps`.
//!
//! One loop around the `step` engine feeds whichever observers were asked for. Their reports come
//! however the run ends, so a program that faults or is interrupted can still be measured.

use super::profile::Profile;
use super::sanitize::Sanitizer;
use super::statistics::Statistics;
use super::trace::{Coverage, Trace};
use crate::{
    engine::{Machine, Runner},
    machine::fault::Stop,
    session::{Ending, Launch},
};
use bcpl_cli::{Error, Files, print_error, write_stderr};
use bcpl_system::signal;
use std::path::Path;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Options<'a> {
    pub(crate) sanitize: bool,
    pub(crate) trace: Option<Coverage>,
    pub(crate) statistics: bool,
    pub(crate) max_steps: Option<u64>,
    pub(crate) profile: bool,
    /// Where to write the profile's stacks.
    pub(crate) folded_stacks: Option<&'a Path>,
}

struct Watcher<'image> {
    sanitizer: Option<Sanitizer<'image>>,
    trace: Option<Trace<'image>>,
    statistics: Option<Statistics>,
    /// The statistics take their calls from this too.
    profile: Option<Profile>,
}

pub(super) fn sanitizer<'image>(
    is_wanted: bool,
    machine: &mut Machine<'image>,
) -> Result<Option<Sanitizer<'image>>, Error> {
    is_wanted.then(|| Sanitizer::new(machine)).transpose().map_err(Error::input)
}

/// Runs the program, prints the reports and gives the exit status.
pub(crate) fn run(launch: &Launch, options: Options, files: &mut Files) -> Result<u8, Error> {
    let mut session = launch.load()?;
    let mut watcher = Watcher {
        sanitizer: sanitizer(options.sanitize, &mut session.machine)?,
        trace: options.trace.map(|coverage| Trace::new(launch.image, coverage)),
        statistics: options.statistics.then(|| Statistics::new(launch.image)),
        profile: (options.profile || options.statistics).then(Profile::default),
    };
    if let Some(most) = options.max_steps {
        session.machine.host.limit_steps(most);
    }
    signal::catch();
    let Ending { status, faults } = session.run_with(&mut watcher);
    faults.iter().for_each(print_error);

    let Some(mut profile) = watcher.profile else { return Ok(status) };
    profile.finish();
    let machine = &session.machine;
    if let Some(statistics) = watcher.statistics {
        write_stderr(statistics.report(machine, &profile));
    }
    if options.profile {
        write_stderr(profile.table(&machine.program));
    }
    if let Some(path) = options.folded_stacks {
        let sources = launch.image.debug.files.iter().map(Path::new);
        sources.chain(launch.input.as_deref()).for_each(|input| files.protect(input));
        files.write(path, profile.folded_stacks(&machine.program).as_bytes())?;
    }
    Ok(status)
}

impl Watcher<'_> {
    fn step(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        if signal::is_pending() {
            return Err(Stop::Interrupted);
        }
        machine.host.spend_steps(1)?;
        if let Some(trace) = &mut self.trace {
            trace.show_next(machine)?;
        }
        if let Some(statistics) = &mut self.statistics {
            statistics.count_next(machine);
        }
        let mut execute = |machine: &mut Machine| match &mut self.profile {
            Some(profile) => profile.step(machine),
            None => machine.step(),
        };
        match &mut self.sanitizer {
            Some(sanitizer) => sanitizer.step(machine, execute).map(drop),
            None => execute(machine).map(drop),
        }
    }
}

impl Runner for Watcher<'_> {
    fn run(&mut self, machine: &mut Machine) -> Stop {
        if let Some(profile) = &mut self.profile {
            profile.begin_stack(machine);
        }
        if let Some(sanitizer) = &mut self.sanitizer {
            sanitizer.begin(machine);
        }
        loop {
            if let Err(stop) = self.step(machine) {
                if let Some(trace) = &mut self.trace {
                    // The program has stopped already, and its reason is the one to report.
                    let _ = trace.flush();
                }
                return stop;
            }
        }
    }
}
