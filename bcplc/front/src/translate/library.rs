//! The two things about a use of the library that only the compiler can see.

use super::{Translator, scope::Meaning};
use crate::{
    handle::Name,
    tree::{Call, ExprKind},
};

impl Translator<'_, '_> {
    /// Whether this is the 370's `DATE()` or `TIMEOFDAY()`. The standard's take a vector, and no
    /// procedure can tell that an argument is missing, so these are given 0.
    pub(super) fn lacks_date_vector(&mut self, call: &Call<'_>) -> bool {
        let (ExprKind::Name(name), []) = (call.procedure.kind, call.arguments) else {
            return false;
        };
        let text = self.reading.lexicon.text(name);
        ["date", "timeofday"].iter().any(|routine| routine.eq_ignore_ascii_case(text))
            && match self.find(name).map(|binding| binding.meaning) {
                Some(Meaning::Global(number)) => {
                    !self.section.initialised_globals.contains_key(&number)
                }
                meaning => matches!(meaning, Some(Meaning::External(_))),
            }
    }

    /// Notes a use of the fields with which a program makes a stream of its own. Only such a
    /// program pays for a library that looks for them.
    #[inline]
    pub(super) fn note_constant(&mut self, name: Name) {
        if let Some((prefix, field)) = self.reading.lexicon.text(name).split_at_checked(4)
            && prefix[..3].eq_ignore_ascii_case("scb")
        {
            let is_routine = |routine: &&str| routine.eq_ignore_ascii_case(field);
            self.section.makes_streams |= ["rdfn", "wrfn", "endfn"].iter().any(is_routine);
        }
    }
}
