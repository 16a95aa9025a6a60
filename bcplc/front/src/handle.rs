//! The small numbers by which tokens and the tree refer to names and literals.
//!
//! All but [`Entity`] index a table of the [lexicon](crate::vocabulary::Lexicon), which alone makes
//! them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(pub u32);

impl Name {
    /// The tag of a bracket that has none.
    pub const UNTAGGED: Name = Name(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringId(pub u32);

/// A variable, constant or procedure, however many times it is declared. The translator counts
/// them from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Entity(pub u32);
