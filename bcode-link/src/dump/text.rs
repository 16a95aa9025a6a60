//! The dump as text: a table of the records, what each kind holds, and then the code.
//!
//! Addresses are decimal and words are hexadecimal. A word is marked `r` if it is relocatable, `x`
//! if it is external, and `p` if a PATCH fills it.

use super::{declared_value, kind_name, record_name, ways_used};
use bcode::{
    Address, Content, DebugInfo, Disassembler, Extent, Item, Object, Procedure, Record, Reference,
    Relocation, Symbol,
};
use bcpl_cli::escape;
use std::{
    collections::HashSet,
    io::{Result, Write},
};

pub fn write(out: &mut dyn Write, object: &Object, records: &[Record]) -> Result<()> {
    let mut dump = Dump {
        out,
        object,
        disassembler: Disassembler::new(object),
        patched: object.patches.iter().map(|patch| patch.address).collect(),
    };
    dump.summary()?;
    dump.table("Records", "     byte  operator      list size    words", records, |record| {
        let Record { offset, operator, list_size, words, .. } = record;
        format!("{offset:9}  {operator:3} {:10} {list_size:8} {words:8}", record_name(record))
    })?;
    dump.linkage()?;
    dump.layout()?;
    dump.names(&object.debug)?;
    dump.code()
}

struct Dump<'a> {
    out: &'a mut dyn Write,
    object: &'a Object,
    disassembler: Disassembler<'a>,
    patched: HashSet<Address>,
}

impl Dump<'_> {
    fn summary(&mut self) -> Result<()> {
        let Object { word_size, numbering, code, externals, .. } = self.object;
        let numbering = numbering.map_or("either".to_owned(), |numbering| numbering.to_string());
        writeln!(self.out, "Word size: {word_size} bits")?;
        writeln!(self.out, "Numbering: {numbering}")?;
        writeln!(self.out, "Words: {}", code.len())?;
        writeln!(self.out, "Unresolved symbols: {}", externals.len())
    }

    fn linkage(&mut self) -> Result<()> {
        let object = self.object;
        self.table("ENTRY", "  address  name", &object.entries, symbol_row)?;
        let externals: Vec<_> = object.externals.iter().enumerate().collect();
        self.table("EXTERNAL", "    index first use  name", &externals, |(index, symbol)| {
            format!("{index:9} {}", symbol_row(symbol))
        })?;
        let names = Disassembler::new(object);
        let name = |reference| escape(names.name(reference).unwrap_or_default());
        self.table("PATCH", "  address     value  name", &object.patches, |patch| {
            let name = name(Reference::Address(patch.value));
            format!("{:9} {:9}  {name}", patch.address.0, patch.value.0)
        })?;
        self.table("GLOBALINIT", "   global   address  name", &object.global_inits, |init| {
            let name = name(Reference::Address(init.address));
            format!("{:9} {:9}  {name}", init.number, init.address.0)
        })?;
        self.table(
            "GLOBALUSE",
            "   global  name                  use",
            &object.global_uses,
            |used| {
                let name = name(Reference::Global(used.number));
                format!("{:9}  {name:20}  {}", used.number, ways_used(used).join(", "))
            },
        )
    }

    fn layout(&mut self) -> Result<()> {
        let object = self.object;
        self.table("SECTION", "     from        to  name", &object.sections, |section| {
            let name = if section.name.is_empty() { "-".into() } else { escape(&section.name) };
            let library = if section.from_library { "  (library)" } else { "" };
            let needs = section.needs.iter().map(|name| format!("  NEEDS {}", escape(name)));
            format!("{}  {name}{library}{}", extent_row(&section.extent), String::from_iter(needs))
        })?;
        self.table("PROCEDURE", "     from        to  frame", &object.procedures, procedure_row)?;
        self.table("DATA", "     from        to", &object.data, extent_row)
    }

    fn names(&mut self, debug: &DebugInfo) -> Result<()> {
        let files: Vec<_> = debug.files.iter().enumerate().collect();
        self.table("FILE", "    index  name", &files, |(index, name)| {
            format!("{index:9}  {}", escape(name))
        })?;
        self.table("PROCNAME", "  address  name", &debug.procedures, symbol_row)?;
        self.table(
            "LOCALNAME",
            "     from        to   cell  name",
            &debug.variables().collect::<Vec<_>>(),
            |local| {
                format!("{} {:6}  {}", extent_row(&local.scope), local.cell, escape(&local.name))
            },
        )?;
        self.table("STATICNAME", "  address  name", &debug.statics, symbol_row)?;
        self.table("GLOBALNAME", "   global  name", &debug.globals, |(number, name)| {
            format!("{number:9}  {}", escape(name))
        })?;
        let (object, heading) =
            (self.object, "     from        to  kind               value  name");
        self.table("DECLARED", heading, &debug.declarations().collect::<Vec<_>>(), |each| {
            let (scope, value) = (extent_row(&each.scope), declared_value(object, each));
            let float = if each.is_float { "FLT " } else { "" };
            format!("{scope}  {:12} {value:11}  {float}{}", kind_name(each), escape(each.name))
        })
    }

    /// Prints nothing if there are no rows.
    fn table<T>(
        &mut self,
        title: &str,
        heading: &str,
        rows: &[T],
        row: impl Fn(&T) -> String,
    ) -> Result<()> {
        if !rows.is_empty() {
            writeln!(self.out, "\n{title}\n{heading}")?;
        }
        rows.iter().try_for_each(|each| writeln!(self.out, "{}", row(each).trim_end()))
    }

    /// The disassembly, with the LINE records among it.
    fn code(&mut self) -> Result<()> {
        let object = self.object;
        writeln!(self.out, "\nCODE")?;
        let mut lines = object.debug.lines.iter().peekable();
        for item in self.disassembler.all_items() {
            let at = item.extent.start;
            let name = self.disassembler.name(Reference::Address(at)).map(escape);
            if object.procedures.binary_search_by_key(&at, |each| each.extent.start).is_ok() {
                writeln!(self.out, "\n{}:", name.unwrap_or("(procedure)".into()))?;
            } else if let Some(name) = name {
                writeln!(self.out, "{name}:")?;
            }
            while let Some(line) = lines.next_if(|line| line.address <= at) {
                if line.line != 0 {
                    let file = escape(&object.debug.files[line.file as usize]);
                    writeln!(self.out, "{:11}; {file}:{}", "", line.line)?;
                }
            }
            let row = self.item_row(item);
            writeln!(self.out, "{}", row.trim_end())?;
        }
        Ok(())
    }

    fn item_row(&self, item: Item) -> String {
        let digits = self.object.word_size.bits().div_ceil(4) as usize;
        let Extent { start, end } = item.extent;
        let mut words = String::new();
        for at in start.0..end.0 {
            let word = self.object.code[at as usize];
            let mark = match word.relocation {
                _ if self.patched.contains(&Address(at)) => 'p',
                Relocation::Absolute => ' ',
                Relocation::Relocatable => 'r',
                Relocation::External => 'x',
            };
            words += &format!("{:0digits$x}{mark} ", word.value);
        }
        let width = 2 * (digits + 2);
        format!("{:9}  {words:width$} {:16} {}", start.0, item.content, self.remark(item))
    }

    fn remark(&self, item: Item) -> String {
        match (self.disassembler.operand_name(item), item.reference, item.content) {
            (Some(name), Some(Reference::Address(to)), _) if name.starts_with('"') => {
                format!("; {} {}", to.0, escape(&name))
            }
            (Some(name), _, _) => format!("; {}", escape(&name)),
            (None, Some(Reference::Address(to)), Content::Instruction(_)) => format!("; {}", to.0),
            (None, None, Content::Data(word)) => self.characters(word),
            _ => String::new(),
        }
    }

    /// A word's bytes in the order of a string's, if any of them can be printed.
    fn characters(&self, word: i64) -> String {
        let bytes = &word.to_le_bytes()[..self.object.word_size.bytes_per_word() as usize];
        let printable = |byte: &u8| byte.is_ascii_graphic() || *byte == b' ';
        if !bytes.iter().any(printable) {
            return String::new();
        }
        let shown = bytes.iter().map(|byte| if printable(byte) { *byte as char } else { '.' });
        format!("; |{}|", String::from_iter(shown))
    }
}

fn symbol_row(symbol: &Symbol) -> String {
    format!("{:9}  {}", symbol.address.0, escape(&symbol.name))
}

fn extent_row(extent: &Extent) -> String {
    format!("{:9} {:9}", extent.start.0, extent.end.0)
}

fn procedure_row(procedure: &Procedure) -> String {
    let vectors = procedure.vectors.iter().map(|v| format!("  VEC of {} at {}", v.words, v.at.0));
    let labels = procedure.labels.iter().map(|label| format!("  label at {}", label.0));
    let notes = String::from_iter(vectors.chain(labels));
    format!("{} {:6}{notes}", extent_row(&procedure.extent), procedure.frame)
}
