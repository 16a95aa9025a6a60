//! The link map: where each module, symbol and procedure went, and what each global is.

use crate::{Linked, dump::ways_used, module::Origin};
use bcode::{Disassembler, Extent, Object, Reference};
use bcpl_cli::escape;
use std::{collections::BTreeMap, fmt};

impl Linked {
    pub fn map(&self) -> impl fmt::Display {
        fmt::from_fn(|f| {
            let object = &self.object;
            writeln!(f, "{} words of {} bits", object.code.len(), object.word_size)?;
            self.write_modules(f)?;
            write_symbols(f, object)?;
            write_initial_values(f, object)?;
            write_globals(f, object)
        })
    }

    fn write_modules(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size =
            |extent: Extent| format!("{:9} {:7}", extent.start.0, extent.end.0 - extent.start.0);
        writeln!(f, "\nModules\n  address   words  from")?;
        let mut sections = self.object.sections.iter().peekable();
        for placement in &self.placements {
            let origin = match &placement.origin {
                Origin::File(name) => escape(name).into_owned(),
                Origin::Library(need) => format!("the library, for {}", escape(need)),
            };
            writeln!(f, "{}  {origin}", size(placement.extent))?;
            while let Some(section) = sections.next_if(|s| s.extent.end <= placement.extent.end) {
                if !section.name.is_empty() {
                    writeln!(f, "{}    section {}", size(section.extent), escape(&section.name))?;
                }
            }
        }
        Ok(())
    }
}

fn write_symbols(f: &mut fmt::Formatter<'_>, object: &Object) -> fmt::Result {
    let lists = [
        ("Entries", &object.entries),
        ("Still undefined, by first use", &object.externals),
        ("Procedures", &object.debug.procedures),
    ];
    for (title, symbols) in lists.into_iter().filter(|(_, symbols)| !symbols.is_empty()) {
        let mut symbols: Vec<_> = symbols.iter().collect();
        symbols.sort_by_key(|symbol| symbol.address);
        writeln!(f, "\n{title}\n  address  name")?;
        for symbol in symbols {
            writeln!(f, "{:9}  {}", symbol.address.0, escape(&symbol.name))?;
        }
    }
    Ok(())
}

fn write_initial_values(f: &mut fmt::Formatter<'_>, object: &Object) -> fmt::Result {
    let names = Disassembler::new(object);
    let mut inits = object.global_inits.clone();
    inits.sort_by_key(|init| init.number);
    writeln!(f, "\nGlobals initialised\n  address  global  name")?;
    for init in inits {
        let references = [Reference::Address(init.address), Reference::Global(init.number)];
        let name = references.into_iter().find_map(|to| names.name(to)).unwrap_or("-");
        writeln!(f, "{:9} {:7}  {}", init.address.0, init.number, escape(name))?;
    }
    Ok(())
}

/// Every global that the code uses or initialises, under all its names.
fn write_globals(f: &mut fmt::Formatter<'_>, object: &Object) -> fmt::Result {
    let mut globals: BTreeMap<u32, (Vec<_>, Vec<_>)> = BTreeMap::new();
    for init in &object.global_inits {
        globals.entry(init.number).or_default().1 = vec!["initialised"];
    }
    for used in &object.global_uses {
        globals.entry(used.number).or_default().1.extend(ways_used(used));
    }
    for (number, name) in &object.debug.globals {
        globals.entry(*number).and_modify(|(names, _)| names.push(escape(name)));
    }
    writeln!(f, "\nGlobals\n   global  name                  use")?;
    for (number, (names, uses)) in globals {
        let names = if names.is_empty() { "-".into() } else { names.join(", ") };
        writeln!(f, "{number:9}  {names:20}  {}", uses.join(", "))?;
    }
    Ok(())
}
