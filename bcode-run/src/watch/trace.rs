//! `--trace`: a line for each instruction, showing the machine just before it is executed.
//!
//! The trace and the program's output are both buffered, and often share a destination. Each is
//! flushed when the other is about to write, so that they appear in order and in whole lines.

use crate::{
    engine::Machine,
    machine::{
        LINK_WORDS, Registers,
        backtrace::describe,
        fault::{Cause, Stop},
    },
};
use bcode::{Disassembler, HostCall, Instruction, Object, Operation};
use bcpl_cli::escape;
use bcpl_system::{
    file::{File, Standard},
    signal,
};
use std::io::{self, BufWriter, Write};

/// How many cells from the top of the stack are shown.
const CELLS_SHOWN: u64 = 3;

/// Which instructions are traced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Coverage {
    /// Every instruction
    All,
    /// Those outside the run-time library
    Program,
}

pub(super) struct Trace<'image> {
    coverage: Coverage,
    disassembler: Disassembler<'image>,
    out: BufWriter<File>,
    /// The last instruction ended a line of the program's output.
    output_is_due: bool,
}

impl<'image> Trace<'image> {
    pub(super) fn new(image: &'image Object, coverage: Coverage) -> Self {
        let out = BufWriter::new(File::standard(Standard::Error));
        Trace { coverage, disassembler: Disassembler::new(image), out, output_is_due: false }
    }

    /// Shows the instruction at C.
    pub(super) fn show_next(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        if std::mem::take(&mut self.output_is_due) {
            machine.flush()?;
        }
        let Registers { c, s, .. } = machine.registers;
        let Some(instruction) = machine.fetch(c) else { return Ok(()) };
        if self.coverage == Coverage::All || !machine.program.is_library(c) {
            let line = self.line(machine, instruction);
            self.out.write_all(line.as_bytes()).map_err(failure)?;
        }
        if let Some(Operation::Host(call)) = instruction.operation() {
            self.flush()?;
            let is_newline = machine.memory.read(s as i64) == Ok(b'\n'.into());
            self.output_is_due = call == HostCall::WriteByte && is_newline;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<(), Stop> {
        self.out.flush().map_err(failure)
    }

    fn line(&self, machine: &Machine, instruction: Instruction) -> String {
        let Registers { c, p, s, t } = machine.registers;
        let text = match self.operand_name(machine) {
            Some(name) => format!("{instruction} <{}>", escape(name)),
            None => instruction.to_string(),
        };
        let (stack, place) = (top_of_stack(machine), describe(&machine.program, c));
        format!("C={c:<5} P={p:<5} S={s:<5} T={t:<4} {text:<18} {stack:<20} {place}\n")
    }

    fn operand_name(&self, machine: &Machine) -> Option<&'image str> {
        let item = self.disassembler.item_at(machine.program.relative(machine.registers.c)?)?;
        self.disassembler.name(item.reference?)
    }
}

/// The frame's last few cells, with the top on the right. The link words are left out.
fn top_of_stack(machine: &Machine) -> String {
    let Registers { p, s, .. } = machine.registers;
    let bottom = p.saturating_add(LINK_WORDS);
    let first = bottom.max(s.saturating_sub(CELLS_SHOWN - 1));
    let values = (first..=s).filter_map(|cell| machine.memory.read(cell as i64).ok());
    let values: Vec<String> = values.map(|value| value.to_string()).collect();
    format!("[{}{}]", if first > bottom { ".. " } else { "" }, values.join(" "))
}

fn failure(error: io::Error) -> Stop {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::OutputClosed,
        io::ErrorKind::TimedOut if signal::is_pending() => Stop::Interrupted,
        _ => Cause::Host(format!("cannot write the trace: {error}")).into(),
    }
}
