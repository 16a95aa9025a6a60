//! A whole section: its declarations, the fixed procedures that it needs, and the generated ones.

use super::{Printer, block, join, locals};
use crate::tree::{Body, DEFINED_HANDLER, Dialect, GLOBALS, Linkage, Procedure, Variable};

const FIRST_GLOBAL: usize = 200;
/// The globals that the printer uses for itself, which follow the tree's.
const OWN_GLOBALS: [&str; 6] = ["jumplevel", "jumplabel", "nesting", "waiting", "fuse", "peeks"];

/// Procedures that are left out of a section that has none of these calls, to save time.
const SUPPORT: [(&[&str], &str); 4] = [
    (&["show("], include_str!("show.b")),
    (&["wait(", "resume("], include_str!("coroutines.b")),
    (&["descend("], "LET descend(depth) = descend(depth + 1) + depth\n"),
    (&["spin("], "LET spin(depth) = spin(depth + 1)\n"),
];

impl Printer<'_> {
    pub(super) fn section(&self, section: usize) -> String {
        let procedures = self.program.procedures.iter().enumerate();
        let procedures = procedures.filter(|(_, each)| each.section == section);
        let procedures = join(procedures, "\n\n", |(number, each)| self.procedure(number, each));
        let support =
            SUPPORT.iter().filter(|(calls, _)| calls.iter().any(|call| procedures.contains(call)));
        let support = join(support, "\n", |(_, text)| text.to_string());
        let (shared, statics) = (self.shared_names(), self.statics(section));
        let text = format!("GET \"libhdr\"\n\n{shared}{statics}\n{support}\n{procedures}\n");
        let older = || text.replace('{', "$(").replace('}', "$)");
        match self.program.dialect {
            Dialect::Modern => text,
            Dialect::Classic => older().to_uppercase(),
            Dialect::LowerCase => older().to_lowercase(),
        }
    }

    /// The declarations that every section starts with.
    fn shared_names(&self) -> String {
        let linked = |linkage| {
            let procedures = self.program.procedures.iter().enumerate();
            let linked = procedures.filter(move |(_, each)| each.linkage == linkage);
            linked.map(|(number, _)| Variable::Procedure(number).to_string())
        };
        let globals = (0..GLOBALS).map(|number| Variable::Global(number).to_string());
        let globals = globals.chain(OWN_GLOBALS.map(String::from)).chain(linked(Linkage::Global));
        let globals = join(globals.zip(FIRST_GLOBAL..), "; ", |(name, at)| format!("{name}: {at}"));
        let statics = self.program.statics.iter().enumerate().filter(|(_, each)| each.is_external);
        let statics = statics.map(|(number, _)| Variable::Static(number).to_string());
        let externals = join(statics.chain(linked(Linkage::External)), "; ", |name| name);
        let mut text = format!("GLOBAL {{ {globals} }}\n");
        text += &format!("MANIFEST {{ wordbits = {} }}\n", self.program.bits);
        if !externals.is_empty() {
            text += &format!("EXTERNAL {{ {externals} }}\n");
        }
        text
    }

    /// Some of the lists have a procedure between them.
    fn statics(&self, section: usize) -> String {
        let statics = self.program.statics.iter().enumerate();
        let statics: Vec<_> = statics.filter(|(_, each)| each.section == section).collect();
        join(statics.chunk_by(|_, (_, next)| !next.opens_list), "", |list| {
            let items = join(list, "; ", |&(number, each)| {
                format!("{} = {}", Variable::Static(number), self.number(each.value))
            });
            let gap = format!("LET gap{}(x) = x + 1\n", list[0].0);
            format!("STATIC {{ {items} }}\n{}", if list.len() % 2 == 0 { &gap } else { "" })
        })
    }

    fn procedure(&self, number: usize, procedure: &Procedure) -> String {
        let body = self.body(&procedure.body, "=");
        if number + 1 == self.program.procedures.len() {
            let state = "jumplevel, nesting, waiting, peeks, fuse";
            let set_up = format!("{state} := 0, 0, FALSE, 0, {}", self.program.fuse);
            let start = block([set_up, "main()".into(), "RESULTIS 0".into()]);
            return format!("LET main(){body}\n\nLET start() = VALOF\n{start}");
        }
        let word = if procedure.is_joined { "AND" } else { "LET" };
        let name = match procedure.linkage {
            Linkage::Handler => DEFINED_HANDLER,
            _ => Variable::Procedure(number),
        };
        match procedure.body {
            Body::Patterns(_) => format!("{word} {name}{body}"),
            _ => format!("{word} {name}({}){body}", locals(0..procedure.parameters)),
        }
    }
}
