//! Two names on one global number, and a global that nothing sets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{evidence::Signs, routines};
use crate::{
    diagnostic::{Diagnostic, Lint},
    source::Span,
    translate::{
        Translator,
        names::Access,
        scope::{Binding, Meaning},
    },
};

impl<'a> Translator<'_, 'a> {
    #[inline]
    pub(in crate::translate) fn observe_access(
        &mut self,
        binding: &Binding<'a>,
        span: Span,
        access: Access,
    ) {
        let sign = match (access, binding.meaning) {
            (_, Meaning::Manifest(_)) => return,
            (Access::Read, _) => Signs::READ,
            (Access::Write, _) => Signs::ASSIGNED,
            (Access::Address, _) => Signs::LOCATED,
        };
        let signs = &mut self.evidence[binding.entity].signs;
        let is_known = signs.any(sign);
        signs.add(sign | Signs::IN_SECTION);
        if is_known {
            return;
        }
        match (access, binding.meaning) {
            (Access::Read, Meaning::Global(_)) => {
                self.evidence.first_reads.push((binding.entity, span))
            }
            (Access::Address, Meaning::Local(_) | Meaning::Unset(_)) => {
                self.observe_frame_address(binding.entity)
            }
            (_, Meaning::External(_)) => self.evidence.needs_others |= !self.is_built_in(binding),
            _ => {}
        }
    }

    fn signs(&self, binding: &Binding<'a>) -> Signs {
        self.evidence[binding.entity].signs
    }

    fn is_set(&self, binding: &Binding<'a>) -> bool {
        self.signs(binding).any(Signs::CHANGED | Signs::DEFINED)
    }

    pub(super) fn judge_clashes(&mut self, globals: Vec<Binding<'a>>) {
        let mut owners = FxHashMap::<u32, Binding<'a>>::default();
        for global in globals {
            let name = self.reading.lexicon.text(global.name);
            // The library's routines call each other, whatever the program calls.
            let is_vital = || routines::is_vital(name) && self.is_built_in(&global);
            if !self.signs(&global).any(Signs::IN_SECTION) && !is_vital() {
                continue;
            }
            self.evidence[global.entity].signs.remove(Signs::IN_SECTION);
            let owner = *owners.entry(number(&global)).or_insert(global);
            let other = self.reading.lexicon.text(owner.name);
            let (is_library, owner_is_library) =
                (self.is_built_in(&global), self.is_built_in(&owner));
            // A second name that is only read is an abbreviation.
            let both_set =
                (is_library || self.is_set(&global)) && (owner_is_library || self.is_set(&owner));
            if !both_set || is_library && owner_is_library || name.eq_ignore_ascii_case(other) {
                continue;
            }
            let (own, owner) = if is_library { (owner, global) } else { (global, owner) };
            let whose = if self.is_built_in(&owner) { "the library's " } else { "" };
            let (name, other) = (self.text(own.span), self.text(owner.span));
            let message = format!("`{name}` and {whose}`{other}` are both global {}", number(&own));
            let warning = Diagnostic::warning(Lint::GlobalClash, own.span, message)
                .label(format!("setting this sets `{other}`"))
                .help("give each its own number; a program's start at `ug`, as in `GLOBAL { a: ug; b; c }`");
            self.report(self.with_declaration(warning, &owner));
        }
    }

    /// The linker finds these in any program. They are found here, with their exact places, in a
    /// lone section that calls nothing outside itself and the library.
    pub(super) fn judge_unset_globals(&mut self) {
        let globals = &self.evidence.globals;
        let last_of_library = globals.iter().filter(|it| self.is_built_in(it)).map(number).max();
        let Some(last_of_library) = last_of_library else { return };
        let own = || globals.iter().filter(|it| number(it) > last_of_library);
        let is_set = |it: &&Binding<'a>| {
            self.signs(it).any(Signs::SET_ANEW | Signs::LOCATED | Signs::DEFINED)
        };
        let set: FxHashSet<_> = globals.iter().filter(is_set).map(number).collect();
        let unset = || own().filter(|it| !set.contains(&number(it)));
        if !self.reading.options.stands_alone
            || self.evidence.needs_others
            || self.translation.sections.len() > 1
            || !set.contains(&1)
            || unset().any(|it| self.signs(it).any(Signs::CALLED))
            || own().any(|it| self.signs(it).any(Signs::LOCATED))
        {
            return;
        }
        let first_reads: FxHashMap<_, _> = self.evidence.first_reads.iter().copied().collect();
        let reads: Vec<_> =
            unset().filter_map(|it| Some((*it, *first_reads.get(&it.entity)?))).collect();
        for (global, read) in reads {
            let verb = if self.is_set(&global) { "gives it a first value" } else { "sets it" };
            let message = format!("`{}` is read, but nothing {verb}", self.text(global.span));
            let warning = Diagnostic::warning(Lint::UnsetGlobal, read, message)
                .help("a global does not start at 0: assign it first, or make it a STATIC");
            self.report(self.with_declaration(warning, &global));
            self.translation.unset_globals.push(number(&global));
        }
    }
}

fn number(global: &Binding<'_>) -> u32 {
    match global.meaning {
        Meaning::Global(number) => number,
        _ => 0,
    }
}
