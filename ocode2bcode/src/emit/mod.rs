//! Packs laid-out sections into words, and writes the records that describe them.

mod debug;
mod declarations;
mod words;

use crate::code::{ByLabel, Item, Kind, Label, Place, Target, Unit};
use crate::layout::{Layout, Piece};
use crate::{Options, Span, SpanKind, Statistics, Translation};
use bcode::{Address, Extent, GlobalInit, GlobalUse, Object, Section, Size, Symbol, VectorUse};
use ocode::{LINK_WORDS, Position, Program};
use rustc_hash::FxHashMap;

/// The object so far.
pub struct Emitter<'a> {
    object: Object,
    statistics: Statistics,
    spans: Option<Vec<Span>>,
    externals: FxHashMap<&'a str, usize>,
    global_uses: FxHashMap<u32, GlobalUse>,
    tracker: debug::Tracker,
}

/// One section on its way into the object.
struct Writer<'a, 's> {
    out: &'s mut Emitter<'a>,
    unit: &'s Unit<'a>,
    layout: &'s Layout<'s>,
    taken: &'s ByLabel<bool>,
    section: usize,
    start: Address,
    /// Those of the references yet to be written.
    sizes: std::slice::Iter<'s, Size>,
    procedure: bcode::Procedure,
    /// Where each of the constants that have been passed became known.
    constant_starts: Vec<Address>,
}

impl<'a> Emitter<'a> {
    pub fn new(program: &Program, options: &Options) -> Self {
        let mut object = Object {
            word_size: program.word_size,
            numbering: program.numbering,
            ..Object::default()
        };
        object.debug.files = program.files.clone();
        Emitter {
            object,
            statistics: Statistics::default(),
            spans: options.spans.then(Vec::new),
            externals: FxHashMap::default(),
            global_uses: FxHashMap::default(),
            tracker: debug::Tracker::default(),
        }
    }

    pub fn section(
        &mut self,
        section: usize,
        unit: &Unit<'a>,
        layout: &Layout,
        taken: &ByLabel<bool>,
    ) {
        self.object.code.reserve(layout.words as usize);
        let start = Address(self.object.code.len() as u32);
        let sizes = layout.sizes.iter();
        let procedure = bcode::Procedure::default();
        let mut writer = Writer {
            out: self,
            unit,
            layout,
            taken,
            section,
            start,
            sizes,
            procedure,
            constant_starts: Vec::new(),
        };
        layout.pieces.iter().for_each(|&piece| writer.piece(piece));
        writer.directory();
        writer.declarations();
    }

    pub fn finish(mut self) -> Translation {
        self.object.global_uses = self.global_uses.into_values().collect();
        self.object.global_uses.sort_unstable_by_key(|global| global.number);
        let debug = &mut self.object.debug;
        debug.statics.sort_by_key(|symbol| symbol.address);
        debug.globals.sort_unstable();
        debug.globals.dedup();
        Translation {
            object: self.object,
            statistics: self.statistics,
            spans: self.spans.unwrap_or_default(),
        }
    }
}

impl Writer<'_, '_> {
    fn here(&self) -> Address {
        Address(self.out.object.code.len() as u32)
    }

    fn since(&self, start: Address) -> Extent {
        Extent { start, end: self.here() }
    }

    fn address(&self, label: Label) -> Address {
        Address(self.start.0 + self.layout.addresses[label] as u32)
    }

    fn symbol(&self, name: &str, label: Label) -> Symbol {
        Symbol { name: name.into(), address: self.address(label) }
    }

    fn piece(&mut self, piece: Piece) {
        let start = self.here();
        match piece {
            Piece::Open(procedure) => {
                self.procedure.extent.start = start;
                self.procedure.frame = LINK_WORDS.into();
                let symbol = self.symbol(procedure.name, procedure.entry);
                self.out.object.debug.procedures.push(symbol);
            }
            Piece::Code(items) => {
                for (index, &item) in items.iter().enumerate() {
                    self.item(item, items.get(index + 1).map(|next| next.kind));
                }
            }
            Piece::Close => {
                self.procedure.extent.end = start;
                self.out.object.procedures.push(std::mem::take(&mut self.procedure));
                self.out.tracker.leave_scopes(start, &self.unit.names, &mut self.out.object.debug);
            }
            Piece::Data(datum) => {
                datum.cells.iter().for_each(|&cell| self.cell(cell));
                let extent = self.since(start);
                self.out.object.data.push(extent);
                self.out.statistics.data_words += datum.cells.len() as u64;
                self.span(start, datum.origin, SpanKind::Data);
            }
        }
    }

    fn item(&mut self, item: Item, next: Option<Kind>) {
        let here = self.here();
        if let Kind::Label(label) = item.kind {
            if self.taken[label] && self.procedure.labels.last() != Some(&here) {
                self.procedure.labels.push(here);
            }
            return;
        }
        self.pass_constants(item.origin);
        let names = &self.unit.names;
        self.out.tracker.move_to(
            names.contexts[item.origin as usize],
            here,
            names,
            &mut self.out.object.debug,
        );
        let mut cells = 0;
        if item.kind.uses_stack() || item.kind == Kind::Sets {
            cells = item.depth.max(item.depth_after());
        }
        match (item.kind, item.kind.place()) {
            (Kind::Vector { cell, words }, _) => {
                self.procedure.vectors.push(VectorUse { at: here, words: words.into() });
                cells = cells.max(cell + words);
            }
            (_, Some(Place::Frame(cell))) => cells = cells.max(cell + 1),
            (kind, Some(Place::Global(number))) => self.use_global(number, kind, next),
            _ => {}
        }
        self.procedure.frame = self.procedure.frame.max(cells.into());
        self.instructions(item);
    }

    fn use_global(&mut self, number: u32, kind: Kind, next: Option<Kind>) {
        let global = self
            .out
            .global_uses
            .entry(number)
            .or_insert(GlobalUse { number, ..GlobalUse::default() });
        match kind {
            Kind::Address(_) => global.address_taken = true,
            Kind::Store(_) => global.assigned = true,
            _ => global.read = true,
        }
        global.called |= matches!((kind, next), (Kind::Load(_), Some(Kind::Call { .. })));
    }

    fn span(&mut self, start: Address, origin: u32, kind: SpanKind) {
        let (extent, origin) =
            (self.since(start), Position { section: self.section, op: origin as usize });
        if let Some(spans) = &mut self.out.spans {
            spans.push(Span { extent, origin, kind });
        }
    }

    /// The records by which the linker, the loader and the debugger find things in the section.
    fn directory(&mut self) {
        let unit = self.unit;
        let section = Section {
            name: unit.name.into(),
            needs: unit.needs.iter().map(|&name| name.into()).collect(),
            extent: self.since(self.start),
            from_library: false,
        };
        self.out.object.sections.push(section);
        for &(number, label) in &unit.global_inits {
            let address = self.address(label);
            self.out.object.global_inits.push(GlobalInit { number, address });
        }
        for &(name, label) in &unit.exports {
            let symbol = self.symbol(name, label);
            self.out.object.entries.push(symbol);
        }
        for &(name, label) in &unit.names.statics {
            if matches!(unit.targets[label], Target::Data(index) if unit.data[index as usize].is_used)
            {
                let symbol = self.symbol(name, label);
                self.out.object.debug.statics.push(symbol);
            }
        }
        let globals = unit.names.globals.iter().map(|&(number, name)| (number, name.into()));
        self.out.object.debug.globals.extend(globals);
    }
}
