//! What all the modules of a program must agree on.

use crate::{LinkError, module::Module};
use bcpl_word::{Numbering, WordSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    pub word_size: WordSize,
    /// `None` if every module suits either numbering.
    pub numbering: Option<Numbering>,
}

impl Target {
    pub(crate) fn agreed_by(modules: &[Module]) -> Result<Target, LinkError> {
        let word_sizes = modules.iter().map(|module| (module.name(), module.object.word_size));
        let numberings =
            modules.iter().filter_map(|module| Some((module.name(), module.object.numbering?)));
        Ok(Target {
            word_size: unanimous(word_sizes).map_err(LinkError::WordSizes)?.unwrap_or_default(),
            numbering: unanimous(numberings).map_err(LinkError::Numberings)?,
        })
    }

    /// The numbering of the library to link with.
    pub fn library_numbering(self) -> Numbering {
        self.numbering.unwrap_or(Numbering::Cintcode)
    }
}

/// The value that all the files have, or else the first two files that differ.
fn unanimous<'a, T: Copy + PartialEq>(
    mut votes: impl Iterator<Item = (&'a str, T)>,
) -> Result<Option<T>, [(String, T); 2]> {
    let Some((first, value)) = votes.next() else { return Ok(None) };
    match votes.find(|(_, other)| *other != value) {
        None => Ok(Some(value)),
        Some((second, other)) => Err([(first.to_owned(), value), (second.to_owned(), other)]),
    }
}
