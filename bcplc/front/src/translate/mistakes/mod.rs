//! Warns of programs that are valid BCPL, but are unlikely to mean what they say.
//!
//! BCPL has no types, so the translator gathers [evidence] about each name as it goes: that it is
//! multiplied, say, or subscripted. Most verdicts wait for the end of the file, when all the
//! evidence is in. Real programs break every rule on purpose, so each warning asks for more
//! evidence than its rule alone would, and a doubt counts in the program's favour.

mod calls;
mod evidence;
mod format;
mod globals;
mod needs;
mod operators;
mod results;
mod routines;
mod vectors;

pub use evidence::{Evidence, Signs};

use super::Translator;

impl Translator<'_, '_> {
    /// The commands that an error cut out might have cleared the program.
    fn has_all_evidence(&self) -> bool {
        let reading = &self.reading;
        reading.refused_tokens == 0 && !reading.incomplete && !reading.diagnostics.stopped()
    }

    /// Sections that are never in memory together often share their globals' numbers.
    pub(super) fn report_section_mistakes(&mut self) {
        let globals = std::mem::take(&mut self.evidence.section_globals);
        if self.has_all_evidence() {
            self.judge_clashes(globals);
        }
    }

    pub(super) fn report_mistakes(&mut self) {
        if self.has_all_evidence() {
            self.evidence.spread_uses();
            self.judge_calls();
            self.judge_results();
            self.judge_operators();
            self.judge_vectors();
            self.judge_unset_globals();
        }
    }
}
