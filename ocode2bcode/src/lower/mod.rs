//! Checks a section of OCODE and turns it into symbolic BCODE, as in the report's appendix.
//!
//! Procedures nest in OCODE and data may stand anywhere, so each is gathered into a list of its
//! own. This file follows that structure; `instruction` translates what runs.

mod instruction;
mod labels;

use crate::Error;
use crate::code::{
    Cell, Constant, Context, Datum, Item, Kind, Local, Origin, Procedure, Target, Unit,
};
use crate::limits::{LONGEST_STRING, MOST_CELLS};
use bcpl_word::WordSize;
use labels::{Labels, Need};
use ocode::{LINK_WORDS, Note, Op, Position, Program};
use rustc_hash::FxHashMap;

/// What is wrong with the current operation.
type Problem = String;

/// A procedure whose `ENDPROC` has not been reached.
struct Open {
    index: u32,
    items: Vec<Item>,
    /// The state of the enclosing procedure, which resumes afterwards.
    outer_depth: u32,
    outer_scope: Option<u32>,
}

struct Lowering<'a> {
    w: WordSize,
    files: usize,
    unit: Unit<'a>,
    labels: Labels,
    externals: FxHashMap<&'a str, u32>,
    open: Vec<Open>,
    /// The datum that an `ITEMN` or `ITEML` extends.
    run: Option<usize>,
    /// S.
    depth: u32,
    origin: Origin,
    previous: Option<&'a Op>,
    context: Context,
}

pub fn lower(program: &Program, section: usize) -> Result<Unit<'_>, Error> {
    let ops = &program.sections[section].ops;
    let lowering = Lowering {
        w: program.word_size,
        files: program.files.len(),
        unit: Unit::default(),
        labels: Labels::new(ops),
        externals: FxHashMap::default(),
        open: Vec::new(),
        run: None,
        depth: LINK_WORDS,
        origin: 0,
        previous: None,
        context: Context::default(),
    };
    lowering.section(ops).map_err(|(origin, message)| Error {
        position: Some(Position { section, op: origin as usize }),
        message,
    })
}

/// A name that the linker matches, which the object format limits.
fn symbol(name: &str) -> Result<&str, Problem> {
    match name.len() {
        0..=LONGEST_STRING => Ok(name),
        length => Err(format!("this name has {length} bytes; the limit is {LONGEST_STRING}")),
    }
}

impl<'a> Lowering<'a> {
    fn section(mut self, ops: &'a [Op]) -> Result<Unit<'a>, (Origin, Problem)> {
        self.unit.names.contexts.reserve_exact(ops.len());
        for (origin, op) in (0..).zip(ops) {
            self.origin = origin;
            self.operation(op).map_err(|problem| (origin, problem))?;
            self.unit.names.contexts.push(self.context);
            self.previous = Some(op);
        }
        if let Some(open) = self.open.last() {
            let origin = self.unit.procedures[open.index as usize].origin;
            return Err((origin, "this ENTRY has no ENDPROC".into()));
        }
        if let Some(datum) = self.unit.data.iter().find(|datum| datum.cells.is_empty()) {
            return Err((datum.origin, "this DATALAB has no item after it".into()));
        }
        self.labels.check()?;
        self.tell_statics_from_tables();
        Ok(Unit { targets: self.labels.targets, ..self.unit })
    }

    /// Our OCODE names its statics. In any other, each `DATALAB` with one item may be one.
    fn tell_statics_from_tables(&mut self) {
        let statics = &self.unit.names.statics;
        let mut is_named = self.labels.targets.table(statics.is_empty());
        statics.iter().for_each(|&(_, label)| is_named[label] = true);
        for datum in &mut self.unit.data {
            datum.is_static &= datum.cells.len() == 1 && is_named[datum.label];
        }
    }

    fn operation(&mut self, op: &'a Op) -> Result<(), Problem> {
        match op {
            Op::Entry { label, name } => self.entry(*label, name)?,
            Op::EndProc => self.end_procedure()?,
            Op::DataLab(name) => self.data_label(*name)?,
            Op::ItemN(value) => self.item(Cell::Number(self.w.wrap(*value)))?,
            Op::ItemL(name) => {
                let label = self.labels.refer(*name, Need::Address, self.origin);
                self.item(Cell::Address(label))?;
            }
            Op::Section(name) => self.unit.name = symbol(name)?,
            Op::Needs(name) => self.unit.needs.push(symbol(name)?),
            Op::Global(globals) => {
                for &(number, name) in globals {
                    let label = self.labels.refer(name, Need::Address, self.origin);
                    self.unit.global_inits.push((self.global(number)?, label));
                }
            }
            Op::EntLabs(entries) => {
                for (export, name) in entries {
                    let label = self.labels.refer(*name, Need::Address, self.origin);
                    self.unit.exports.push((symbol(export)?, label));
                }
            }
            Op::Line(line) if line.file.0 as usize >= self.files => {
                return Err(format!("there is no file {}", line.file.0));
            }
            Op::Line(line) => self.context.line = Some(*line),
            _ if let Some(note) = op.note() => self.note(note)?,
            Op::Local { cell, name } => self.local(*cell, name),
            Op::EndLocals(cell) => self.end_locals(*cell),
            Op::GlobalName { number, name } => self.unit.names.globals.push((*number, name)),
            Op::StaticName { label, name } => {
                self.unit.names.statics.push((name, self.labels.named(*label)));
            }
            Op::Store => {}
            _ if self.open.is_empty() => self.outside_procedures(op)?,
            _ => self.instruction(op)?,
        }
        Ok(())
    }

    /// Older compilers jump round their procedures, though nothing ever runs there.
    fn outside_procedures(&mut self, op: &Op) -> Result<(), Problem> {
        match *op {
            Op::Lab(name) => _ = self.labels.define(name, Target::Outside)?,
            Op::Jump(name) => _ = self.labels.refer(name, Need::Jump(Target::Outside), self.origin),
            Op::Stack(_) | Op::Finish | Op::Rtrn => {}
            _ => return Err(format!("{op} is outside every procedure, so it could never run")),
        }
        Ok(())
    }

    fn entry(&mut self, name: ocode::Label, procedure: &'a str) -> Result<(), Problem> {
        let index = self.unit.procedures.len() as u32;
        let entry = self.labels.define(name, Target::Entry(index))?;
        self.unit.procedures.push(Procedure {
            name: procedure,
            entry,
            origin: self.origin,
            items: vec![],
        });
        self.open.push(Open {
            index,
            items: Vec::new(),
            outer_depth: std::mem::replace(&mut self.depth, LINK_WORDS),
            outer_scope: self.context.scope.take(),
        });
        Ok(())
    }

    fn end_procedure(&mut self) -> Result<(), Problem> {
        let Open { index, mut items, outer_depth, outer_scope } =
            self.open.pop().ok_or("this ENDPROC has no ENTRY")?;
        if !items
            .iter()
            .rfind(|item| item.kind != Kind::Sets)
            .is_some_and(|item| item.kind.is_exit())
        {
            items.push(Item { kind: Kind::RTRN, depth: self.depth, origin: self.origin });
        }
        // A `STACK` between the last exit and `ENDPROC` sets nothing.
        while items.pop_if(|item| item.kind == Kind::Sets).is_some() {}
        self.unit.procedures[index as usize].items = items;
        self.depth = outer_depth;
        self.context.scope = outer_scope;
        Ok(())
    }

    fn data_label(&mut self, name: ocode::Label) -> Result<(), Problem> {
        let index = self.unit.data.len();
        let label = self.labels.define(name, Target::Data(index as u32))?;
        self.run = Some(index);
        self.unit.data.push(Datum {
            label,
            origin: self.origin,
            cells: vec![],
            is_static: true,
            is_used: true,
        });
        Ok(())
    }

    fn item(&mut self, cell: Cell) -> Result<(), Problem> {
        let run = self.run.ok_or("this item has no DATALAB before it")?;
        self.unit.data[run].cells.push(cell);
        Ok(())
    }

    fn local(&mut self, cell: u32, name: &'a str) {
        let Some(open) = self.open.last() else { return };
        let names = &mut self.unit.names;
        let outer = self.context.scope.replace(names.locals.len() as u32);
        let is_unset = self.previous == Some(&Op::Query) && cell == self.depth - 1;
        names.locals.push(Local { name, cell, outer, is_float: false, is_unset });
        // Parameters are named after `SAVE`, but are in scope from the entry point.
        if let [Item { kind: Kind::Sets, origin: save, .. }] = open.items[..] {
            let entry = self.unit.procedures[open.index as usize].origin;
            names.contexts[entry as usize].scope = self.context.scope;
            names.contexts[save as usize].scope = self.context.scope;
        }
    }

    fn note(&mut self, note: Note<'a>) -> Result<(), Problem> {
        let Note::Manifest { value, name } = note else { return self.mark_float() };
        let (is_in_procedure, origin) = (!self.open.is_empty(), self.origin);
        self.unit.names.constants.push(Constant {
            name,
            value,
            is_float: false,
            is_in_procedure,
            origin,
        });
        Ok(())
    }

    fn mark_float(&mut self) -> Result<(), Problem> {
        let names = &mut self.unit.names;
        match self.previous {
            Some(op) if matches!(op.note(), Some(Note::Manifest { .. })) => {
                names.constants.last_mut().into_iter().for_each(|it| it.is_float = true)
            }
            Some(Op::Local { .. }) => {
                self.context.scope.iter().for_each(|&it| names.locals[it as usize].is_float = true)
            }
            Some(Op::StaticName { .. }) => names.float_statics.extend(names.statics.last()),
            Some(Op::GlobalName { name, .. }) => names.float_globals.push(name),
            _ => return Err("FLT must follow an operation that names something".into()),
        }
        Ok(())
    }

    fn end_locals(&mut self, cell: u32) {
        while let Some(local) =
            self.context.scope.map(|index| &self.unit.names.locals[index as usize])
            && local.cell >= cell
        {
            self.context.scope = local.outer;
        }
    }

    fn global(&self, number: u32) -> Result<u32, Problem> {
        if u64::from(number) > self.w.mask() {
            return Err(format!("global {number} is beyond the reach of {}-bit words", self.w));
        }
        Ok(number)
    }

    /// Checks that a frame can have this many cells.
    fn frame_size(&self, cells: u64) -> Result<(), Problem> {
        let most = self.w.mask().min(MOST_CELLS);
        if cells > most {
            let (over, w) = (cells - most, self.w);
            return Err(format!(
                "this frame needs {cells} words, {over} more than the {most} allowed with {w}-bit words"
            ));
        }
        Ok(())
    }
}
