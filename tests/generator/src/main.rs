//! The `bcpl-generator` command: checks a range of seeds, and prints each program that fails.

use bcpl_generator::{Case, Toolchain, Variant, Watchdog};
use clap::Parser;
use std::{
    panic,
    process::ExitCode,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

const REPORT_EVERY: u64 = 1000;

static SEED: AtomicU64 = AtomicU64::new(0);

/// Checks the BCPL toolchain on random programs whose output is known
#[derive(Parser)]
struct Args {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    first: u64,

    /// How many seeds to take
    #[arg(long, default_value_t = 1000)]
    count: u64,

    /// Take each seed at every word size and set of options, not at one of them in rotation
    #[arg(long)]
    all_variants: bool,

    /// Print the programs instead of checking them
    #[arg(long)]
    show: bool,
}

/// A panic ends a release build at once, so only its message can say which program it was.
fn name_seed_in_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        usual(panic);
        eprintln!("FAILED, seed {}", SEED.load(Ordering::Relaxed));
    }));
}

fn main() -> ExitCode {
    let args = Args::parse();
    name_seed_in_panics();
    let (toolchain, watchdog) = (Toolchain::default(), Watchdog::start());
    let (mut programs, mut faulting, mut failures) = (0, 0, 0);
    let end = args.first + args.count;
    for seed in args.first..end {
        SEED.store(seed, Ordering::Relaxed);
        for number in if args.all_variants { 0..Variant::COUNT } else { seed..seed + 1 } {
            let case = Arc::new(Case::new(seed, Variant::numbered(number)));
            if args.show {
                println!("{case}");
                continue;
            }
            watchdog.watch(case.clone());
            programs += 1;
            faulting += u64::from(case.ends_in_fault());
            if let Err(complaint) = case.check(&toolchain) {
                failures += 1;
                println!("{case}\n/* FAILED, seed {seed}\n{complaint}\n*/");
            }
        }
        if !args.show && (seed + 1 == end || (seed + 1).is_multiple_of(REPORT_EVERY)) {
            eprintln!("{programs} programs, {faulting} of them meant to fault: {failures} failed");
        }
    }
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
