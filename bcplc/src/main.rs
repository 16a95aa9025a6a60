//! `bcplc`, the driver: it takes each input through the stages that it still needs, and then links,
//! runs or prints the result. Only here do the stages meet each other and the file system.

mod args;
mod depfile;
mod emit;
mod exe;
mod headers;
mod input;
mod listing;
mod lsp;
mod messages;
mod script;
mod stages;

use args::Args;
use bcpl_cli::{Error, escape_path};
use depfile::Rule;
use stages::Build;
use std::{
    env::{self, consts::EXE_EXTENSION},
    path::{Path, PathBuf},
    process::ExitCode,
};

/// A file to write, and the files that it was made from.
struct Output {
    rule: Rule,
    contents: Vec<u8>,
}

#[global_allocator]
static ALLOCATOR: bcpl_cli::Allocator = bcpl_cli::Allocator;

fn main() -> ExitCode {
    if exe::is_program() {
        return exe::run();
    }
    bcpl_cli::main_with(script::separate_arguments(env::args_os().collect()), |mut args: Args| {
        args.inputs = bcpl_cli::expand_wildcards(args.inputs);
        args.check_usage()?;
        if args.lsp {
            return lsp::serve(&args);
        }
        let mut build = Build::new(&args);
        run(&args, &mut build).map_err(|error| build.messages.report(error))
    })
}

fn run(args: &Args, build: &mut Build) -> Result<ExitCode, Error> {
    if args.run {
        let image = build.image()?;
        let program = args.inputs[0].as_os_str();
        let (options, files) = (&args.run_options, &mut build.files);
        return Ok(bcode_run::run_command(&image, options, program, &args.arguments, files));
    }
    let outputs = if args.check {
        build.each_input(Build::object)?;
        Vec::new()
    } else if args.compile_only {
        build.each_input(|build, path| object_file(args, build, path))?
    } else if let Some(form) = args.emit {
        let text = emit::text(form, build, &args.inputs[0])?;
        let target = args.output.clone().unwrap_or_else(|| "-".into());
        vec![Output { rule: build.rule_for(target), contents: text.into_bytes() }]
    } else if args.exe {
        vec![program_file(args, build)?]
    } else {
        let contents = build.image()?.write().map_err(Error::input)?;
        let target = output_path(args, &args.inputs[0], "bimg");
        vec![Output { rule: build.rule_for(target), contents }]
    };
    write(args, build, &outputs)?;
    Ok(ExitCode::SUCCESS)
}

fn object_file(args: &Args, build: &mut Build, path: &Path) -> Result<Output, Error> {
    let unit = build.unit(path)?;
    let object = build.translate(&unit, args.translation())?.object;
    let contents = object.write().map_err(|error| Error::in_file(path, error))?;
    Ok(Output { rule: build.rule_for(output_path(args, path, "bo")), contents })
}

fn program_file(args: &Args, build: &mut Build) -> Result<Output, Error> {
    let image = build.image()?.write().map_err(Error::input)?;
    let contents = exe::make(&image, &args::kept_options(), &mut build.files)?;
    let mut target = output_path(args, &args.inputs[0], EXE_EXTENSION);
    if target.extension().is_none() && !bcpl_cli::is_standard_stream(&target) {
        // Windows runs nothing that has no extension.
        target.add_extension(EXE_EXTENSION);
    }
    build.files.expect_program(&target);
    Ok(Output { rule: build.rule_for(target), contents })
}

/// `-o`, or else the input's name with a new extension, in the current folder.
fn output_path(args: &Args, input: &Path, extension: &str) -> PathBuf {
    args.output.clone().unwrap_or_else(|| {
        let name = input.file_name().filter(|_| !bcpl_cli::is_standard_stream(input));
        Path::new(name.unwrap_or("a".as_ref())).with_extension(extension)
    })
}

fn write(args: &Args, build: &Build, outputs: &[Output]) -> Result<(), Error> {
    let mut files: Vec<(&Path, &[u8])> = Vec::new();
    files.extend(outputs.iter().map(|output| (&*output.rule.target, &*output.contents)));
    let rules;
    if let Some(path) = &args.depfile {
        rules = depfile::text(outputs.iter().map(|output| &output.rule))?;
        files.push((path, &rules));
    }
    // `bcplc -o *.b` is an easy slip, and would cost the first source.
    if let Some((path, _)) = files.iter().find(|(path, _)| input::is_existing_source(path)) {
        let name = escape_path(path);
        return Err(Error::input(format!("the output {name} would overwrite a source file")));
    }
    build.files.write_all(&files)
}
