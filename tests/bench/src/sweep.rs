//! Looks for cliffs: sizes at which an operation costs twice what it did at half the size.
//!
//! A program is kept running, and is told through a pipe to do one batch of work after another. The
//! best batch gives the cost of an operation, free of starting, compiling and most of the noise.

use crate::{Result, shapes::Dimension};
use clap::ValueEnum;
use std::{
    fs,
    io::{BufRead, BufReader, Write},
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

/// Long enough to hide the pipe's delay.
const BATCH: Duration = Duration::from_millis(4);
const FEWEST_BATCHES: u32 = 10;
/// Each engine, and the least time for which it runs. The default has to have time to compile.
const ENGINES: [(&str, Duration); 2] =
    [("auto", Duration::from_millis(400)), ("interp", Duration::from_millis(80))];
const CLIFF: f64 = 2.0;

struct Timing {
    /// Seconds for a round, in the best batch and over them all.
    best: f64,
    mean: f64,
    /// The answer to the first batch, which is always one round.
    checksum: String,
}

pub fn sweep(bcplc: &Path, dimensions: &[Dimension]) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let source = scratch.path().join("sweep.b");
    println!("Nanoseconds for an operation.\n");
    println!("| dimension | size | default | with warming up | interp | doubled |");
    println!("|---|--:|--:|--:|--:|---|");
    let mut cliffs = 0;
    for &dimension in if dimensions.is_empty() { Dimension::value_variants() } else { dimensions } {
        let value = dimension.to_possible_value().expect("none is hidden");
        let (name, mut before) = (value.get_name(), [f64::INFINITY; 2]);
        for size in dimension.sizes() {
            fs::write(&source, dimension.program(size))?;
            let [default, interp] =
                ENGINES.map(|(engine, least)| time(bcplc, &source, engine, least));
            let (default, interp) = (default?, interp?);
            if default.checksum != interp.checksum {
                return Err(format!("the engines disagree on {name} at size {size}").into());
            }
            let scale = 1e9 / dimension.operations_in_a_round(size) as f64;
            let now @ [compiled, interpreted] = [default.best * scale, interp.best * scale];
            let doubled: Vec<_> = (["default", "interp"].iter().zip(now).zip(before))
                .filter(|((_, now), before)| *now >= CLIFF * before)
                .map(|((title, now), before)| format!("**{title}, {:.1} times**", now / before))
                .collect();
            let (mean, flags) = (default.mean * scale, doubled.join("; "));
            println!(
                "| {name} | {size} | {compiled:.2} | {mean:.2} | {interpreted:.2} | {flags} |"
            );
            cliffs += doubled.len();
            before = now;
        }
    }
    println!("\nDoublings: {cliffs}.");
    Ok(())
}

fn time(bcplc: &Path, source: &Path, engine: &str, least: Duration) -> Result<Timing> {
    let mut command = Command::new(bcplc);
    command.args(["--engine", engine, "--run"]).arg(source);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut requests = child.stdin.take().expect("it is piped");
    let mut answers = BufReader::new(child.stdout.take().expect("it is piped"));
    let mut batch = |rounds: u32| -> Result<String> {
        let mut answer = String::new();
        requests.write_all(format!("{rounds}\n").as_bytes())?;
        if answers.read_line(&mut answer)? == 0 {
            return Err(format!("a program stopped early on {engine}").into());
        }
        Ok(answer)
    };

    let checksum = batch(1)?;
    let (started, mut best) = (Instant::now(), f64::INFINITY);
    let (mut rounds, mut all_rounds, mut full_batches) = (1, 0.0, 0);
    while full_batches < FEWEST_BATCHES || started.elapsed() < least {
        let batch_started = Instant::now();
        batch(rounds)?;
        let taken = batch_started.elapsed();
        all_rounds += f64::from(rounds);
        best = best.min(taken.as_secs_f64() / f64::from(rounds));
        // By the best so far, so that a pause does not pass for a full batch.
        if best * f64::from(rounds) < BATCH.as_secs_f64() && rounds < 1 << 30 {
            rounds *= 2;
        } else {
            full_batches += 1;
        }
    }
    let mean = started.elapsed().as_secs_f64() / all_rounds;
    drop(requests);
    child.wait()?;
    Ok(Timing { best, mean, checksum })
}
