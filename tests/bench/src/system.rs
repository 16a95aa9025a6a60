//! The systems that are timed, and how each builds and runs a program.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

/// The part of the classic library that the benchmarks use, for obcpl to find beside them.
const CLASSIC_HEADER: &str = "\
GLOBAL $( START: 1; WRITES: 60; WRITEF: 76; GETVEC: 87; FREEVEC: 88 $)
MANIFEST $( BYTESPERWORD = 4 $)
";

pub enum System {
    /// Our `bcplc --run` with these options, so the time includes compiling and linking.
    Ours {
        bcplc: PathBuf,
        title: &'static str,
        options: &'static [&'static str],
    },
    C {
        gcc: PathBuf,
        /// The command, with its options.
        title: &'static str,
    },
    Obcpl(PathBuf),
    Cintcode(PathBuf),
}

/// Ours first, then each peer that is on PATH.
pub fn find_all(bcplc: &Path) -> Vec<System> {
    let ours = |title, options| System::Ours { bcplc: bcplc.into(), title, options };
    // obcpl's driver, a shell script, is installed under the same name as ours.
    let is_script = |path: &PathBuf| fs::read(path).is_ok_and(|text| text.starts_with(b"#!"));
    let c = |title| on_path("gcc").next().map(|gcc| System::C { gcc, title });
    let peers = [
        c("gcc -O2"),
        c("gcc -O3 -march=native"),
        on_path("obcpl").chain(on_path("bcplc").filter(is_script)).next().map(System::Obcpl),
        on_path("cintsys").next().map(System::Cintcode),
    ];
    let ours = [
        ours("default", &[]),
        ours("W = 64", &["-w", "64"]),
        ours("interp", &["--engine", "interp"]),
    ];
    ours.into_iter().chain(peers.into_iter().flatten()).collect()
}

fn on_path(name: &str) -> impl Iterator<Item = PathBuf> {
    let folders: Vec<PathBuf> =
        env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    folders.into_iter().map(move |folder| folder.join(name)).filter(|path| path.is_file())
}

fn command(program: &Path, folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder).stdin(Stdio::null());
    command
}

impl System {
    pub fn title(&self) -> &'static str {
        match self {
            System::Ours { title, .. } | System::C { title, .. } => title,
            System::Obcpl(_) => "obcpl",
            System::Cintcode(_) => "Cintcode",
        }
    }

    /// Builds `source` in the empty `folder`, and gives the command that runs it. `None` if this
    /// system cannot compile it.
    pub fn prepare(&self, source: &Path, folder: &Path) -> Option<Command> {
        let built = folder.join("program");
        let build = |compiler: &Path, arguments: &[&str]| {
            command(compiler, folder, arguments).output().ok().filter(|_| built.exists())
        };
        fs::copy(source, folder.join("program.b")).ok()?;
        match self {
            System::Ours { bcplc, options, .. } => {
                let mut run = command(bcplc, folder, options);
                run.arg("--run").arg(source);
                Some(run)
            }
            System::C { gcc, title } => {
                let twin = source.with_extension("c");
                // A fused multiply and add would round differently.
                let rest = ["-ffp-contract=off", twin.to_str()?, "-o", "program", "-lm"];
                build(gcc, &title.split(' ').skip(1).chain(rest).collect::<Vec<_>>())?;
                Some(command(&built, folder, &[]))
            }
            System::Obcpl(obcpl) => {
                fs::write(folder.join("libhdr"), CLASSIC_HEADER).ok()?;
                build(obcpl, &["-O", "program.b"])?;
                Some(command(&built, folder, &[]))
            }
            System::Cintcode(cintsys) => {
                build(cintsys, &["-q", "-c", "bcpl", "program.b", "to", "program"])?;
                Some(command(cintsys, folder, &["-q", "-c", "program"]))
            }
        }
    }
}
