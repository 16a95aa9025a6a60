//! A temporary folder in which to run the tools.

use crate::{Outcome, TOOLS, tool_folder};
use std::{
    env,
    ffi::OsStr,
    fs::{self, File},
    io::{Read, Seek, Write},
    path::PathBuf,
    process::{Child, Command, ExitStatus},
    thread,
    time::{Duration, Instant},
};
use tempfile::TempDir;

/// A command that takes longer than this is taken to have hung.
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// The folder is deleted when this is dropped.
pub struct Scratch {
    folder: TempDir,
}

impl Default for Scratch {
    fn default() -> Self {
        Scratch::new()
    }
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch { folder: TempDir::new().expect("a temporary folder can be made") }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, making the folders that it needs.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Scratch {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("cannot read {name}: {error}"))
    }

    /// The names in the folder, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs a command line such as `bcplc --run x.b`, which is split at spaces.
    pub fn run(&self, command_line: &str) -> Outcome {
        self.run_with_input(command_line, "")
    }

    pub fn run_with_input(&self, command_line: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut words = command_line.split_whitespace();
        let mut command = self.command(words.next().expect("a command line is not empty"));
        Scratch::finish(command.args(words), input)
    }

    /// Runs a script in `sh`, which finds the tools on its `PATH`.
    pub fn shell(&self, script: &str) -> Outcome {
        Scratch::finish(self.command("sh").args(["-c", script]), "")
    }

    /// A command for one of the tools or any other program, to be run in this folder.
    pub fn command(&self, program: &str) -> Command {
        let mut command;
        if TOOLS.contains(&program) {
            command = Command::new(tool_folder().join(program));
        } else {
            let inherited = env::var_os("PATH").unwrap_or_default();
            let path = [tool_folder().to_owned()].into_iter().chain(env::split_paths(&inherited));
            command = Command::new(program);
            command.env("PATH", env::join_paths(path).unwrap());
        }
        command.current_dir(&self.folder).env_remove("BCPLHDRS").env_remove("NO_COLOR");
        command
    }

    /// Runs a command to its end, with `input` as its standard input.
    pub fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
        // Files, unlike pipes, need nobody to drain them.
        let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
        stdin.write_all(input.as_ref()).and_then(|()| stdin.rewind()).unwrap();
        command
            .stdin(stdin)
            .stdout(stdout.try_clone().unwrap())
            .stderr(stderr.try_clone().unwrap());

        let words = [command.get_program()].into_iter().chain(command.get_args());
        let command_line = Vec::from_iter(words.map(OsStr::to_string_lossy)).join(" ");
        let child = command.spawn().unwrap_or_else(|error| panic!("{command_line}: {error}"));
        let status = wait(child).code();
        let stderr = String::from_utf8_lossy(&contents(stderr)).into_owned();
        Outcome { command_line, status, stdout: contents(stdout), stderr }
    }
}

fn wait(mut child: Child) -> ExitStatus {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait().unwrap() {
            return status;
        }
        if start.elapsed() > TIME_LIMIT {
            child.kill().unwrap();
        }
        thread::sleep(Duration::from_micros(300) + start.elapsed() / 16);
    }
}

fn contents(mut file: File) -> Vec<u8> {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    bytes
}
