//! Checks the host calls for pictures, whose arguments lie in memory, and marks what they write.

use super::{
    Sanitizer,
    access::{Target, require_set},
    arithmetic::Operand,
    mistake::{Action, Checked, Purpose},
    shadow::Shadow,
};
use crate::{
    engine::Machine,
    host::graphics::{Operation, Parameter, words_read},
};
use bcode::HostCall;

impl Sanitizer<'_> {
    /// Gives the operation's arguments that are to be written through.
    pub(super) fn before_sdl(
        &self,
        machine: &Machine,
        request: Operand,
    ) -> Checked<Vec<(Parameter, Operand)>> {
        let operands = HostCall::Sdl.arguments();
        let field = |vector, offset| self.set_word(machine, vector, offset, operands);
        let operation = Operation::from_code(field(request, 0)?.value);
        let mut written = Vec::new();
        for (&parameter, offset) in operation.map_or(&[][..], Operation::parameters).iter().zip(1..)
        {
            let argument = || field(request, offset);
            match parameter {
                Parameter::Unused => {}
                Parameter::Number => _ = argument()?,
                Parameter::String => self.check_string(machine, argument()?, operands)?,
                Parameter::Reads(words) => {
                    (0..words).try_for_each(|word| field(argument()?, word).map(drop))?
                }
                Parameter::Writes(words) => {
                    self.check_words(machine, Action::Write, argument()?, words, operands)?;
                    written.push((parameter, argument()?));
                }
                Parameter::WritesString => {
                    let length = machine.host.sdl_string_length(operation);
                    let words = length / u64::from(machine.word_size().bytes_per_word()) + 1;
                    self.check_words(machine, Action::Write, argument()?, words, operands)?;
                    written.push((parameter, argument()?));
                }
            }
        }
        Ok(written)
    }

    /// Gives the shadow of the result, which is the string if one was written.
    pub(super) fn after_sdl(
        &mut self,
        machine: &Machine,
        written: &[(Parameter, Operand)],
    ) -> Shadow {
        let (w, mut result) = (machine.word_size(), Shadow::NUMBER);
        for &(parameter, vector) in written {
            let words = match parameter {
                Parameter::Writes(words) => words,
                _ => {
                    result = vector.shadow;
                    let length = machine.memory.read_byte(vector.value, 0).unwrap_or(0);
                    u64::from(length) / u64::from(w.bytes_per_word()) + 1
                }
            };
            let start = w.unsigned(vector.value);
            self.shadows.fill(start..start + words, Shadow::NUMBER);
        }
        result
    }

    /// The library fills a canvas and a vector of depths as it makes them, so those need only be
    /// alive and large enough.
    pub(super) fn before_draw(
        &self,
        machine: &Machine,
        shape: i64,
        target: Operand,
        arguments: Operand,
    ) -> Checked {
        let operands = HostCall::Draw.arguments();
        let record = |vector, words| -> Checked<Vec<Operand>> {
            (0..words).map(|offset| self.set_word(machine, vector, offset, operands)).collect()
        };
        let Some([target_words, argument_words]) = words_read(shape) else { return Ok(()) };
        record(arguments, argument_words)?;
        let [pixel_bytes, canvas, width, height, ref depths @ ..] =
            record(target, target_words)?[..]
        else {
            return Ok(());
        };
        let pixels = width.value.max(0).saturating_mul(height.value.max(0)) as u64;
        let bytes = pixels.saturating_mul(pixel_bytes.value.max(0) as u64);
        let canvas = (canvas, bytes.div_ceil(machine.word_size().bytes_per_word().into()));
        let vectors = depths.first().map(|&depths| (depths, pixels)).into_iter().chain([canvas]);
        vectors.filter(|&(_, words)| words > 0).try_for_each(|(vector, words)| {
            self.check_words(machine, Action::Write, vector, words, operands)
        })
    }

    /// `vector!offset`, which the host is about to read and act on.
    fn set_word(
        &self,
        machine: &Machine,
        vector: Operand,
        offset: u64,
        operands: usize,
    ) -> Checked<Operand> {
        let target = Target::of(machine, vector)?.plus(machine, offset);
        self.check(machine, Action::Read, target, operands as u64)?;
        let shadow = self.shadow_at(machine, target);
        require_set(shadow, Purpose::Service)?;
        Ok(Operand { value: machine.memory.read(target.address as i64).unwrap_or(0), shadow })
    }
}
