//! Programs that run by themselves.
//!
//! Such a program is a copy of `bcplc` with a [`Cargo`] added, and with one byte of its data
//! changed. That byte is all that `bcplc` looks at when it starts, and a program that has lost its
//! cargo still knows that it is not a compiler.

mod cargo;
mod elf;

use bcode::Object;
use bcode_run::RunArgs;
use bcpl_cli::{Error, Files};
use cargo::Cargo;
use clap::Parser;
use memchr::memmem;
use std::{
    env,
    ffi::OsString,
    fs::File,
    io,
    path::{Path, PathBuf},
    process::ExitCode,
    ptr,
};

/// Text that is found once in the executable file. In a program, its last byte is [`YES`].
static MARK: [u8; 32] = *b"this bcplc carries an image: \x01\x02N";
const YES: u8 = b'Y';

/// macOS refuses to run a file whose signed pages have changed, so there the cargo is the only sign.
const CAN_MARK: bool = !cfg!(target_os = "macos");

/// The options that were given with `--exe`.
#[derive(Parser)]
struct Kept {
    #[command(flatten)]
    options: RunArgs,
}

fn mark() -> [u8; 32] {
    // SAFETY: a static is always readable. The read is volatile since the file, and not the
    // compiler, knows the value; that also keeps a second copy of the text out of the code.
    unsafe { ptr::read_volatile(&raw const MARK) }
}

/// Whether this process is a program made by [`make`], and not the compiler.
pub fn is_program() -> bool {
    if CAN_MARK { mark().ends_with(&[YES]) } else { matches!(own_cargo(), Ok(Some(_))) }
}

/// The executable file of a program that runs `image` with these options of `bcode-run`.
pub fn make(image: &[u8], options: &[String], files: &mut Files) -> Result<Vec<u8>, Error> {
    let cannot = |why: &str| Error::input(format!("cannot make a program of bcplc's file: {why}"));
    let own_path = env::current_exe().map_err(|error| cannot(&error.to_string()))?;
    let mut program = files.read(&own_path)?;
    let mark = mark();
    let &[place] = &Vec::from_iter(memmem::find_iter(&program, &mark))[..] else {
        return Err(cannot("it has been compressed or altered"));
    };
    if CAN_MARK {
        program[place + mark.len() - 1] = YES;
    }
    let cargo = Cargo { options: options.into(), image: image.into() }.pack();
    elf::announce_section(&mut program, ".bcpl", cargo.len());
    program.extend(cargo);
    Ok(program)
}

/// Runs the image that this process's file carries. The whole command line is the image's.
pub fn run() -> ExitCode {
    let mut command_line = env::args_os();
    let name = PathBuf::from(command_line.next().unwrap_or_default());
    let arguments = Vec::from_iter(command_line);
    let Cargo { options, image } = match own_cargo() {
        Ok(Some(cargo)) => cargo,
        Ok(None) => return damaged(&name).report(),
        Err(error) => {
            let message = format!("the program cannot read its own file: {error}");
            return Error::in_file(&name, message).report();
        }
    };
    let kept = [OsString::from(&name)].into_iter().chain(options.into_iter().map(OsString::from));
    bcpl_cli::main_with(kept, |Kept { options }| {
        let image = Object::read(&image).map_err(|_| damaged(&name))?;
        let mut files = Files::new();
        Ok(bcode_run::run_command(&image, &options, name.as_os_str(), &arguments, &mut files))
    })
}

fn own_cargo() -> io::Result<Option<Cargo>> {
    Cargo::find(File::open(env::current_exe()?)?)
}

fn damaged(name: &Path) -> Error {
    Error::in_file(name, "this program is damaged or cut short; make it again with `bcplc --exe`")
}
