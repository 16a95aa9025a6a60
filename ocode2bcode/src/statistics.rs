//! The counts that `--stats` prints.

use std::fmt;

/// What the object's words are, and what was chosen for them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    pub single_instructions: u64,
    pub double_instructions: u64,
    /// The words that follow SWITCHB and SWITCHX.
    pub table_words: u64,
    pub data_words: u64,
    /// The instructions whose operand is a label.
    pub references: u64,
    pub compacted_references: u64,
    pub searched_switches: u64,
    pub indexed_switches: u64,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instruction_words = self.single_instructions + 2 * self.double_instructions;
        let rows = [
            ("words", instruction_words + self.table_words + self.data_words),
            ("single-word instructions", self.single_instructions),
            ("double-word instructions", self.double_instructions),
            ("words of switch tables", self.table_words),
            ("words of strings and statics", self.data_words),
            ("references to labels", self.references),
            ("references compacted", self.compacted_references),
            ("SWITCHB", self.searched_switches),
            ("SWITCHX", self.indexed_switches),
        ];
        rows.iter().try_for_each(|(name, count)| writeln!(f, "{name:<32}{count:>9}"))
    }
}
