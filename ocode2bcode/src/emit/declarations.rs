//! Records a section's constants, and which of its statics and globals are floats.
//!
//! A constant is known from the first instruction that comes from a later operation.

use super::Writer;
use crate::code::{Origin, Target};
use bcode::{Address, Declaration, DeclarationKind, Extent};

impl Writer<'_, '_> {
    /// Notes that the next instruction comes from `origin`.
    #[inline]
    pub(super) fn pass_constants(&mut self, origin: Origin) {
        let constants = &self.unit.names.constants;
        while constants.get(self.constant_starts.len()).is_some_and(|next| next.origin < origin) {
            self.constant_starts.push(self.here());
        }
    }

    pub(super) fn declarations(&mut self) {
        self.pass_constants(Origin::MAX);
        let (unit, section) = (self.unit, self.since(self.start));
        let float = |name, kind, scope| Declaration { name, kind, value: 0, is_float: true, scope };
        let mut all = Vec::new();
        for (constant, &start) in unit.names.constants.iter().zip(&self.constant_starts) {
            let procedures = &self.out.object.procedures;
            let around = procedures.get(procedures.partition_point(|it| it.extent.end <= start));
            let around = around.filter(|_| constant.is_in_procedure);
            let end = around.map_or(section.end, |procedure| procedure.extent.end);
            all.push(Declaration {
                name: constant.name,
                kind: DeclarationKind::Manifest,
                value: self.out.object.word_size.unsigned(constant.value),
                is_float: constant.is_float,
                scope: Extent { start, end },
            });
        }
        for &(name, label) in &unit.names.float_statics {
            if matches!(unit.targets[label], Target::Data(index) if unit.data[index as usize].is_used)
            {
                let start = self.address(label);
                let word = Extent { start, end: Address(start.0 + 1) };
                all.push(float(name, DeclarationKind::Static, word));
            }
        }
        let globals = unit.names.float_globals.iter();
        all.extend(globals.map(|name| float(name, DeclarationKind::Global, section)));
        self.out.object.debug.locals.extend(all.into_iter().map(Into::into));
    }
}
