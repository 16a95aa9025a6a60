//! Taking inputs through the stages: source to OCODE, OCODE to an object, objects to an image.
//!
//! A stage's complaints are shown as they arise, and a bad input does not stop the others from
//! being checked.

use crate::{
    args::{Args, OCODE_WARNING},
    depfile::Rule,
    headers::{HeaderLoader, SearchPath},
    input::{self, Kind},
    messages::Messages,
};
use bcode::Object;
use bcode_link::{Input, RuntimeLibrary, Warning};
use bcpl_cli::{Error, Files, input_name, write_stderr};
use bcpl_front::{Compilation, SourceFile};
use ocode::{Position, Program, Reading};
use ocode2bcode::Translation;
use std::{
    collections::BTreeSet,
    mem,
    path::{Path, PathBuf},
};

/// One input as OCODE.
pub struct Unit {
    pub name: String,
    pub origin: Origin,
}

pub enum Origin {
    /// The compilation has the sources' text; its program has been moved out.
    Source(Program, Compilation),
    Ocode(Reading),
}

impl Unit {
    pub fn program(&self) -> &Program {
        match &self.origin {
            Origin::Source(program, _) => program,
            Origin::Ocode(reading) => &reading.program,
        }
    }

    /// The file and line that an operation came from.
    fn line_of(&self, position: Position) -> Option<(&str, u32)> {
        match &self.origin {
            Origin::Source(program, _) => {
                let line = program.source_line(position)?;
                Some((program.files.get(line.file.0 as usize)?, line.line))
            }
            Origin::Ocode(reading) => Some((&self.name, reading.line(position))),
        }
    }
}

pub struct Build<'a> {
    pub args: &'a Args,
    pub files: Files,
    pub messages: Messages,
    search: SearchPath,
    /// What has been read since the last [`Build::rule_for`].
    inputs: Vec<PathBuf>,
    headers: BTreeSet<PathBuf>,
    /// The globals that the front end has already warned of.
    unset_globals: Vec<u32>,
}

impl<'a> Build<'a> {
    pub fn new(args: &'a Args) -> Self {
        Build {
            args,
            files: Files::new(),
            messages: Messages::new(args),
            search: SearchPath::new(&args.include),
            inputs: Vec::new(),
            headers: BTreeSet::new(),
            unset_globals: Vec::new(),
        }
    }

    /// Does `step` for every input, and fails afterwards if it failed for any.
    pub fn each_input<T>(
        &mut self,
        mut step: impl FnMut(&mut Self, &Path) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut results = Vec::new();
        for path in &self.args.inputs {
            results.push(step(self, path).map_err(|error| self.messages.report(error)));
        }
        results.into_iter().collect()
    }

    /// All the inputs, linked.
    pub fn image(&mut self) -> Result<Object, Error> {
        let inputs = self.each_input(|build, path| {
            let object =
                build.object(path).map_err(|error| build.suggest_arguments(path, error))?;
            Ok(Input { name: input_name(path), object })
        })?;
        match bcode_link::link(inputs, &RuntimeLibrary, &bcode_link::Options::default()) {
            Ok(linked) => {
                let is_new = |warning: &&Warning| !matches!(warning, Warning::ReadButUnset { number, .. } if self.unset_globals.contains(number));
                let warnings = linked.warnings.iter().filter(is_new);
                self.messages.warn(warnings.map(|it| (it.name(), None, it.to_string())))?;
                Ok(linked.object)
            }
            Err(errors) => {
                errors.iter().for_each(|error| self.messages.error(None, error));
                Err(Error::Reported)
            }
        }
    }

    /// Adds to the error of a faulty input that was probably meant for the program to be run.
    fn suggest_arguments(&self, path: &Path, error: Error) -> Error {
        let program = &self.args.inputs[0];
        if !self.args.run || path == program || input::has_known_extension(path) {
            return error;
        }
        let (name, program) = (input_name(path), input_name(program));
        let problem = match error {
            Error::Input(message) => message,
            _ => format!("{name} was taken for a source file"),
        };
        Error::input(format!(
            "{problem}; the program's arguments go after `--`, as in `bcplc --run {program} -- {name}`"
        ))
    }

    /// An input of any kind as an object.
    pub fn object(&mut self, path: &Path) -> Result<Object, Error> {
        let (kind, bytes) = self.read(path)?;
        if kind != Kind::Object {
            let unit = self.compile(path, kind, bytes)?;
            return Ok(self.translate(&unit, self.args.translation())?.object);
        }
        let object = Object::read(&bytes).map_err(|error| Error::in_file(path, error))?;
        match self.args.word_size.filter(|&wanted| wanted != object.word_size) {
            None => Ok(object),
            Some(wanted) => {
                let found = object.word_size;
                Err(Error::in_file(path, format!("its word size is {found}, not {wanted}")))
            }
        }
    }

    /// A source or OCODE input as OCODE.
    pub fn unit(&mut self, path: &Path) -> Result<Unit, Error> {
        let (kind, bytes) = self.read(path)?;
        self.compile(path, kind, bytes)
    }

    pub fn translate(
        &self,
        unit: &Unit,
        options: ocode2bcode::Options,
    ) -> Result<Translation, Error> {
        let translation = ocode2bcode::translate(unit.program(), &options).map_err(|error| {
            match error.position().and_then(|position| unit.line_of(position)) {
                Some(line) => self.messages.error(Some(line), error),
                None => self.messages.error(None, format!("{}: {error}", unit.name)),
            }
            Error::Reported
        })?;
        if self.args.wants_object_statistics() {
            write_stderr(format!("{}:\n{}", unit.name, translation.statistics));
        }
        Ok(translation)
    }

    /// Says that `target` is made from what has been read since the last rule.
    pub fn rule_for(&mut self, target: PathBuf) -> Rule {
        Rule { target, inputs: mem::take(&mut self.inputs), headers: mem::take(&mut self.headers) }
    }

    fn read(&mut self, path: &Path) -> Result<(Kind, Vec<u8>), Error> {
        let bytes = self.files.read(path)?;
        self.inputs.push(path.to_owned());
        Ok((input::kind(path, &bytes), bytes))
    }

    fn compile(&mut self, path: &Path, kind: Kind, bytes: Vec<u8>) -> Result<Unit, Error> {
        let name = input_name(path);
        let origin = match kind {
            Kind::Source => self.compile_source(path, bytes)?,
            Kind::Ocode => self.read_ocode(&name, &bytes)?,
            Kind::Object => {
                let advice = "this is compiled already; link it, or look at it with bcode-dump";
                return Err(Error::in_file(path, advice));
            }
        };
        Ok(Unit { name, origin })
    }

    fn compile_source(&mut self, path: &Path, bytes: Vec<u8>) -> Result<Origin, Error> {
        let source = SourceFile { name: input_name(path), bytes: bytes.into() };
        let mut loader = HeaderLoader::new(&mut self.search, &mut self.files, path);
        let mut compilation = bcpl_front::compile(source, &mut loader, &self.args.compilation());
        self.headers.extend(loader.into_headers());
        self.unset_globals.append(&mut compilation.unset_globals);
        self.messages.show_diagnostics(&compilation);
        let program = compilation.program.take().ok_or(Error::Reported)?;
        Ok(Origin::Source(program, compilation))
    }

    fn read_ocode(&self, name: &str, bytes: &[u8]) -> Result<Origin, Error> {
        let reading = ocode::read(bytes, &self.args.ocode_reading()).map_err(|error| {
            self.messages.error(Some((name, error.line)), &error.text);
            Error::Reported
        })?;
        let warnings = reading.warnings.iter();
        self.messages
            .warn(warnings.map(|it| (OCODE_WARNING, Some((name, it.line)), it.text.clone())))?;
        Ok(Origin::Ocode(reading))
    }
}
