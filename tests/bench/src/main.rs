//! Times samples/bench beside C and the other BCPL systems, and prints the table that
//! docs/performance.md holds. Or sweeps the sizes of programs, in search of cliffs.

mod shapes;
mod sweep;
mod system;

use clap::Parser;
use shapes::Dimension;
use std::{
    env,
    error::Error,
    fs::{self, File},
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};
use system::System;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Times whole processes, side by side, and checks that their outputs agree
#[derive(Parser)]
struct Args {
    /// The programs to time [default: all of samples/bench]
    programs: Vec<PathBuf>,

    /// How often to run each; the shortest time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,

    /// Instead, time generated programs of doubling sizes, in these dimensions [default: all]
    #[arg(long, value_name = "DIMENSION", num_args = 0.., conflicts_with_all = ["programs", "runs"])]
    sweep: Option<Vec<Dimension>>,
}

/// The seconds that each system took over one program, if it could compile it.
type Times = Vec<Option<f64>>;

fn main() -> Result<()> {
    let Args { mut programs, runs, sweep } = Args::parse();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    if let Some(dimensions) = sweep {
        return sweep::sweep(&build_bcplc(&root)?, &dimensions);
    }
    if programs.is_empty() {
        for entry in fs::read_dir(root.join("samples/bench"))? {
            programs.push(entry?.path());
        }
        programs.retain(|path| path.extension().is_some_and(|extension| extension == "b"));
        programs.sort();
    }
    let systems = system::find_all(&build_bcplc(&root)?);
    let reference =
        systems.iter().position(|system| matches!(system, System::C { .. })).unwrap_or(0);

    let titles: Vec<&str> = systems.iter().map(System::title).collect();
    println!("Milliseconds, and in brackets times {}.\n", titles[reference]);
    println!("| program | {} |\n|---|{}", titles.join(" | "), "--:|".repeat(titles.len()));
    let mut table = Vec::new();
    for program in &programs {
        let times = time_program(&fs::canonicalize(program)?, &systems, runs)?;
        let cells = times.iter().map(|&time| describe(time, times[reference]));
        let name = program.file_stem().unwrap_or_default().display();
        println!("| {name} | {} |", cells.collect::<Vec<_>>().join(" | "));
        table.push(times);
    }

    let cintcode = systems.iter().position(|system| matches!(system, System::Cintcode(_)));
    let print_means = |title: &str, ratio: &dyn Fn(usize) -> Option<f64>| {
        let cell = |system| ratio(system).map_or("-".into(), |mean| format!("**{mean:.2}**"));
        println!("| {title} | {} |", (0..systems.len()).map(cell).collect::<Vec<_>>().join(" | "));
    };
    print_means("geometric mean", &|system| mean_ratio(&table, system, reference));
    if let Some(cintcode) = cintcode {
        print_means("times as fast as Cintcode", &|system| mean_ratio(&table, cintcode, system));
    }
    Ok(())
}

fn build_bcplc(root: &Path) -> Result<PathBuf> {
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let build = ["build", "--quiet", "--release", "--bin", "bcplc"];
    if !Command::new(cargo).args(build).current_dir(root).status()?.success() {
        return Err("bcplc does not build".into());
    }
    Ok(env::current_exe()?.with_file_name("../release/bcplc"))
}

/// The systems take turns, so that a busy spell on the machine falls on all alike.
fn time_program(source: &Path, systems: &[System], runs: u32) -> Result<Times> {
    let scratch = tempfile::tempdir()?;
    let mut commands = Vec::new();
    for (index, system) in systems.iter().enumerate() {
        let folder = scratch.path().join(index.to_string());
        fs::create_dir(&folder)?;
        commands.push(system.prepare(source, &folder));
    }

    let output_path = scratch.path().join("output");
    let mut times: Times = vec![None; systems.len()];
    let mut first_output = None;
    for _ in 0..runs {
        for ((system, command), best) in systems.iter().zip(&mut commands).zip(&mut times) {
            let Some(command) = command else { continue };
            command.stdout(File::create(&output_path)?);
            let started = Instant::now();
            command.status()?;
            let seconds = started.elapsed().as_secs_f64();
            *best = Some(best.map_or(seconds, |best| best.min(seconds)));

            // Cintcode adds a carriage return to each line.
            let mut output = fs::read(&output_path)?;
            output.retain(|&byte| byte != b'\r');
            if output.is_empty() || *first_output.get_or_insert_with(|| output.clone()) != output {
                let (title, name) = (system.title(), source.display());
                return Err(format!("{title} prints nothing, or disagrees, on {name}").into());
            }
        }
    }
    Ok(times)
}

fn describe(time: Option<f64>, reference: Option<f64>) -> String {
    match (time, reference) {
        (None, _) => "-".into(),
        (Some(time), None) => format!("{:.1}", time * 1000.0),
        (Some(time), Some(reference)) => format!("{:.0} ({:.2})", time * 1000.0, time / reference),
    }
}

/// The geometric mean of one system's time over another's, where both have one.
fn mean_ratio(table: &[Times], over: usize, under: usize) -> Option<f64> {
    let logs: Vec<f64> =
        table.iter().filter_map(|row| Some((row[over]? / row[under]?).ln())).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}
