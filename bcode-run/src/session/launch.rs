//! What the command line says about a run. The debugger loads from it again for each `run`.

use crate::{
    host::Console,
    machine::loader::Layout,
    session::{Environment, Session},
};
use bcode::Object;
use bcpl_cli::{Error, is_standard_stream};
use bcpl_system::file::{File, Opening};
use std::{ffi::OsString, path::PathBuf};

#[derive(Clone)]
pub(crate) struct Launch<'image> {
    pub(crate) image: &'image Object,
    pub(crate) layout: Layout,
    /// The file that the user named, and the name by which the program knows itself.
    pub(crate) program: PathBuf,
    pub(crate) arguments: Vec<OsString>,
    pub(crate) command_line: bool,
    pub(crate) allow_files: bool,
    /// What the program reads in place of this process's standard input.
    pub(crate) input: Option<PathBuf>,
    pub(crate) screenshot: Option<PathBuf>,
}

impl<'image> Launch<'image> {
    pub(crate) fn load(&self) -> Result<Session<'image>, Error> {
        let input = self.input.as_deref().filter(|path| !is_standard_stream(path));
        let input = input.map(|path| {
            File::open(path, Opening::Read).map_err(|error| Error::in_file(path, error))
        });
        let environment = Environment {
            layout: self.layout,
            program: self.program.clone().into(),
            arguments: self.arguments.clone(),
            command_line: self.command_line,
            allow_files: self.allow_files,
            console: Console::Process { input: input.transpose()? },
        };
        let mut session = Session::load(self.image, environment)
            .map_err(|error| Error::in_file(&self.program, error))?;
        if let Some(path) = &self.screenshot {
            session.machine.host.want_screenshot(path.clone());
        }
        Ok(session)
    }
}
