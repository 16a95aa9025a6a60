//! Translates declarations and procedures.
//!
//! A declaration only binds names and pushes cells. The block around it undoes both when it ends.
//! All the names of one `LET ... AND ...` are in scope in all of its definitions.

use std::mem::{replace, take};

use bcpl_word::{BinaryOp, UnaryOp};
use ocode::{Label, Note, Op};

use super::{
    Context, LINK_WORDS, Translator,
    mistakes::Signs,
    pattern::{Matching, Outcome},
    scope::{Binding, Location, Mark, Meaning, annotation, symbol},
};
use crate::{
    diagnostic::Diagnostic,
    handle::{Entity, StringId},
    index::Sort,
    limits::{MAX_FRAME_WORDS, MAX_GLOBAL, MAX_STRING_BYTES},
    source::Span,
    tree::*,
};

/// An `EXTERNAL` whose symbol starts like this names a host call.
const HOST_PREFIX: &str = "$host.";

impl<'a> Translator<'_, 'a> {
    pub(super) fn outer_level(&mut self, commands: &[&Command<'_>]) {
        for run in runs(commands) {
            match run[0].kind {
                CommandKind::Declaration(_) => {
                    for declaration in run {
                        self.command(declaration);
                        self.code.flush();
                    }
                }
                // The oldest programs are one block, and start at a label.
                CommandKind::Block(inner) if !self.reading.modern && run.len() == 1 => {
                    let scope = self.scopes.mark();
                    self.nested(run[0].span, |this| this.outer_level(inner));
                    self.scopes.leave(scope);
                }
                CommandKind::Labelled(labelled) if !self.reading.modern => {
                    self.outer_commands(labelled.name, run)
                }
                _ => {
                    let error =
                        Diagnostic::error(run[0].span, "expected a declaration, found a command")
                            .help(
                                "commands belong in a procedure, such as `LET start() BE { ... }`",
                            );
                    self.report(error);
                }
            }
        }
    }

    /// Translates commands outside any procedure as a routine named by their first label.
    fn outer_commands(&mut self, name: Declared, commands: &[&Command<'_>]) {
        let body = Body::Command(&Command { kind: CommandKind::Block(commands), span: name.span });
        let entry = self.declare_entry(name, Meaning::Procedure, self.scopes.mark());
        // Hide the global, so that within the routine the name is an ordinary label.
        self.bind(name, Meaning::Procedure(entry));
        self.procedure(name, Procedure::Plain(&[], body), entry);
    }

    pub(super) fn declaration(&mut self, declaration: Declaration<'_>, span: Span) {
        match declaration {
            Declaration::Let(definitions) => self.definitions(definitions, span),
            Declaration::List(ListKind::External, items) => {
                items.iter().for_each(|item| self.external(item))
            }
            Declaration::List(kind, items) => self.list(kind, items),
            Declaration::Section(name) if self.context.level == 0 => {
                let name = self.symbol_text(name, span);
                self.code.aside(Op::Section(name.into()));
            }
            Declaration::Section(_) => {
                self.report(Diagnostic::error(span, "SECTION cannot stand inside a procedure"));
            }
            Declaration::Needs(name) => {
                self.evidence.needs_others = true;
                let name = self.symbol_text(name, span);
                self.code.aside(Op::Needs(name.into()));
            }
        }
    }

    fn symbol_text(&mut self, string: StringId, span: Span) -> &'a str {
        std::str::from_utf8(self.reading.lexicon.string(string)).unwrap_or_else(|_| {
            self.report(Diagnostic::error(span, "this name is not valid UTF-8"));
            ""
        })
    }

    /// Translates the items of a `MANIFEST`, `STATIC` or `GLOBAL`.
    fn list(&mut self, kind: ListKind, items: &[&ListItem<'_>]) {
        let word = self.word;
        // The value of the item before, and whether it is a float.
        let mut previous = (-1, false);
        for &&ListItem { mut name, value } in items {
            let initial = value.filter(|_| kind == ListKind::Static);
            let float = kind != ListKind::Global
                && (name.float || value.is_some_and(|value| self.facts(value).float));
            name.float |= float;
            let value = match (value, previous) {
                (Some(value), _) => self.constant(value, float).unwrap_or(0),
                (None, _) if kind == ListKind::Static => 0,
                (None, (last, true)) if float => {
                    BinaryOp::FAdd.fold(word, last, word.float_word(1.0)).unwrap_or(0)
                }
                (None, (last, false)) if float => self.float_word(last as f64 + 1.0, name.span),
                (None, (last, true)) => word.wrap(UnaryOp::Fix.apply(word, last).wrapping_add(1)),
                (None, (last, false)) => word.wrap(last.wrapping_add(1)),
            };
            previous = (value, float);
            let meaning = match kind {
                ListKind::Static => self.static_cell(name, Op::ItemN(value)),
                ListKind::Global => self.global(name, value),
                _ => self.manifest(name, value),
            };
            self.bind(name, meaning);
            initial.into_iter().for_each(|value| self.observe_initial(name, value));
        }
    }

    /// The debugger is told of a header's constants only if they are used.
    fn manifest(&mut self, name: Declared, value: i64) -> Meaning<'a> {
        if self.reading.files.is_in_main_file(name.span.start) {
            let op = Note::Manifest { value, name: self.reading.files.text(name.span) }.into();
            annotation(op, name.float).for_each(|op| self.emit(op));
        }
        Meaning::Manifest(value)
    }

    fn global(&mut self, name: Declared, value: i64) -> Meaning<'a> {
        let number =
            u32::try_from(value).ok().filter(|number| *number <= MAX_GLOBAL).unwrap_or_else(|| {
                let message =
                    format!("a global's number must be from 0 to {MAX_GLOBAL}, not {value}");
                self.report(Diagnostic::error(name.span, message));
                0
            });
        self.translation.globals.push((self.reading.files.text(name.span), number));
        Meaning::Global(number)
    }

    fn external(&mut self, item: &ListItem<'_>) {
        let symbol = match item.value {
            None => self.reading.lexicon.text(item.name.name),
            Some(&Expr { kind: ExprKind::String(string), span, .. }) => {
                self.symbol_text(string, span)
            }
            Some(other) => {
                let help = "write `EXTERNAL { name }` or `EXTERNAL { name : \"symbol\" }`";
                self.report(
                    Diagnostic::error(other.span, "expected a symbol in quotes").help(help),
                );
                self.reading.lexicon.text(item.name.name)
            }
        };
        if !(1..=MAX_STRING_BYTES).contains(&symbol.len()) {
            let message =
                format!("an external symbol must have from 1 to {MAX_STRING_BYTES} characters");
            self.report(Diagnostic::error(item.name.span, message));
        }
        self.bind(
            item.name,
            symbol.strip_prefix(HOST_PREFIX).map_or(Meaning::External(symbol), Meaning::Host),
        );
    }

    /// The symbol under which a definition of `name` is exported, if it is.
    pub(super) fn exported_as(&self, name: Declared) -> Option<&'a str> {
        match self.scopes.find(name.name)? {
            binding @ Binding { meaning: Meaning::External(symbol), .. }
                if !self.is_built_in(binding) =>
            {
                Some(symbol)
            }
            _ => None,
        }
    }

    /// Makes a static cell for `name`, and exports it if the name is `EXTERNAL`.
    fn static_cell(&mut self, name: Declared, initial: Op) -> Meaning<'a> {
        let cell = self.code.data([initial]);
        let op = Op::StaticName { label: cell, name: symbol(self.reading.files.text(name.span)) };
        annotation(op, name.float).for_each(|op| self.code.aside(op));
        if let Some(symbol) = self.exported_as(name)
            && let Some((_, first)) = self.section.exports.insert(symbol, (cell, name.span))
        {
            let error = Diagnostic::error(
                name.span,
                format!("the external symbol `{symbol}` is defined twice"),
            );
            self.report(error.related(first, "first defined here"));
        }
        Meaning::Static(cell)
    }

    /// Declares a procedure or a label, and gives its address. In the scope of a global of the
    /// same name, it is that global's initial value.
    pub(super) fn declare_entry(
        &mut self,
        name: Declared,
        plain: fn(Label) -> Meaning<'a>,
        group: Mark,
    ) -> Label {
        let label = self.code.new_label();
        let is_procedure = matches!(plain(label), Meaning::Procedure(_));
        let meaning = match self.global_for(name) {
            Some((number, binding)) => {
                if binding.float != name.float {
                    let message = "a procedure and its global must both be FLT, or neither";
                    self.report(
                        self.with_declaration(Diagnostic::error(name.span, message), &binding),
                    );
                }
                self.name_global(number, &binding);
                self.section.initialised_globals.insert(number, label);
                Meaning::Global(number)
            }
            None if self.reading.hindsight.variable_entries.contains(&name.span)
                || is_procedure && self.exported_as(name).is_some() =>
            {
                self.static_cell(name, Op::ItemL(label))
            }
            None => {
                if is_procedure && self.context.level == 0 {
                    self.note_outer_procedure(name, label);
                }
                plain(label)
            }
        };
        self.bind_distinct(name, meaning, group);
        if !is_procedure && let Some(entity) = self.entity(name) {
            self.evidence[entity].signs.add(Signs::DEFINED);
        }
        label
    }

    fn entity(&self, name: Declared) -> Option<Entity> {
        self.scopes.find(name.name).map(|binding| binding.entity)
    }

    /// The global that a definition of `name` initialises. Case matters here even for the library's
    /// names, lest a private `Input` replace `input`.
    fn global_for(&self, name: Declared) -> Option<(u32, Binding<'a>)> {
        let binding = *self.scopes.find(name.name)?;
        match binding.meaning {
            Meaning::Global(number) => Some((number, binding)),
            _ => None,
        }
    }

    /// Notes the definition of an outer procedure that is not a global, before it is bound.
    fn note_outer_procedure(&mut self, name: Declared, label: Label) {
        if let Some(first_use) = self.section.undeclared.remove(&name.name) {
            let help =
                "move the definition up, join the two definitions with `AND`, or make it a GLOBAL";
            let explain = |error: Diagnostic| {
                error.related(name.span, "it is defined here, after this use").help(help)
            };
            self.reading.diagnostics.amend(first_use, explain);
        }
        // A modern program starts at `START`, unless it also defines `start`.
        if self.reading.lexicon.text(name.name) == "START"
            && let Some(binding @ Binding { meaning: Meaning::Global(number), .. }) =
                self.find(name.name)
        {
            self.name_global(number, &binding);
            self.section.initialised_globals.entry(number).or_insert(label);
        }
    }

    fn definitions(&mut self, definitions: &[&Definition<'_>], span: Span) {
        let (group, first_cell) = (self.scopes.mark(), self.depth);
        let mut next_cell = first_cell;
        let mut procedures = Vec::new();
        for definition in definitions {
            let variables = match definition {
                Definition::Variables(names, _) => names,
                Definition::Vector(name, _) => std::slice::from_ref(name),
                Definition::Procedure(name, body) => {
                    procedures.push((
                        *name,
                        *body,
                        self.declare_entry(*name, Meaning::Procedure, group),
                    ));
                    continue;
                }
            };
            for &name in variables {
                if self.context.level == 0 {
                    self.outer_variable(name);
                } else {
                    self.bind_distinct(name, Meaning::Unset(next_cell), group);
                    next_cell += 1;
                }
            }
        }
        if next_cell > first_cell {
            self.mark_line(span);
            self.initialise(definitions, next_cell);
        }
        for (name, body, label) in procedures {
            self.procedure(name, body, label);
        }
    }

    fn outer_variable(&mut self, name: Declared) {
        let error = Diagnostic::error(name.span, "a LET variable must be inside a procedure")
            .help("outside one, use STATIC or GLOBAL for a variable, and MANIFEST for a constant");
        self.report(error);
        self.reading.unsure_names.insert(name.name);
    }

    /// Pushes the values of a `LET`'s variables. Its vectors follow them, from `free` up.
    fn initialise(&mut self, definitions: &[&Definition<'_>], mut free: u32) {
        for definition in definitions {
            match **definition {
                Definition::Variables(names, values) => {
                    if names.len() != values.len() {
                        let span = names[0].span.to(values[values.len() - 1].span);
                        self.report_mismatch(span, names.len(), "name", values.len());
                    }
                    for (index, &name) in names.iter().enumerate() {
                        let cell = Location::Cell(self.depth);
                        match values.get(index) {
                            Some(value) => {
                                self.load(value, name.float);
                                self.observe_initial(name, value);
                            }
                            None => self.push(Op::Query),
                        }
                        self.settle(name, cell);
                    }
                }
                Definition::Vector(name, bound) => {
                    let words = self.vector_size(name, bound, free);
                    self.push(Op::Llv { cell: free, words });
                    self.settle(name, Location::Cell(self.depth - 1));
                    self.observe_vector(name, words);
                    self.index(|index| {
                        index.refine(name.span, Sort::Vector(words.saturating_sub(1)))
                    });
                    free += words;
                }
                Definition::Procedure(..) => {}
            }
        }
        self.set_depth(free);
        self.emit(Op::Store);
    }

    fn vector_size(&mut self, name: Declared, bound: &Expr<'_>, first_cell: u32) -> u32 {
        if name.float {
            self.report(Diagnostic::error(
                name.span,
                "a vector's name cannot be FLT: it holds an address",
            ));
        }
        let Some(last) = self.constant(bound, false) else { return 0 };
        let words = u32::try_from(last.saturating_add(1)).ok();
        words.filter(|words| *words <= MAX_FRAME_WORDS.saturating_sub(first_cell)).unwrap_or_else(|| {
            let message = match last < 0 {
                true => format!("a vector's upper bound cannot be {last}"),
                false => format!("this vector makes the frame too large: the limit is {MAX_FRAME_WORDS} words"),
            };
            self.report(Diagnostic::error(bound.span, message));
            0
        })
    }

    /// Records that a variable now has its value.
    pub(super) fn settle(&mut self, name: Declared, location: Location<'a>) {
        if let Some(binding) = self.scopes.find_mut(name.name) {
            binding.meaning = Meaning::Local(location);
        }
        if let Location::Cell(cell) = location {
            let op = Op::Local { cell, name: symbol(self.reading.files.text(name.span)) };
            annotation(op, name.float).for_each(|op| self.emit(op));
        }
    }

    fn procedure(&mut self, name: Declared, procedure: Procedure<'_>, label: Label) {
        let first_body = match procedure {
            Procedure::Plain(_, body) => body,
            Procedure::Patterns(items) => items[0].body,
        };
        let is_function = matches!(first_body, Body::Expression(_));
        let level = self.context.level + 1;
        let inner =
            Context { level, is_function, procedure: self.entity(name), ..Context::default() };
        let context = replace(&mut self.context, inner);
        let suspended = (context.level > 0).then(|| self.code.suspend());
        let (depth, line) = (replace(&mut self.depth, LINK_WORDS), take(&mut self.line));
        let scope = self.scopes.mark();

        self.mark_line(name.span);
        self.emit(Op::Entry { label, name: symbol(self.reading.files.text(name.span)) });
        match procedure {
            Procedure::Plain(parameters, body) => {
                self.depth += parameters.len() as u32;
                self.emit(Op::Save(self.depth));
                for (&parameter, cell) in parameters.iter().zip(LINK_WORDS..) {
                    self.bind_distinct(parameter, Meaning::Unset(cell), scope);
                    self.settle(parameter, Location::Cell(cell));
                }
                self.observe_procedure(name, procedure);
                match body {
                    Body::Expression(value) => self.return_value(value, name.float),
                    Body::Command(command) => self.label_scope(command),
                }
            }
            Procedure::Patterns(items) => {
                self.depth += self.arity(items);
                self.emit(Op::Save(self.depth));
                self.observe_procedure(name, procedure);
                let outcome = if is_function { Outcome::Returned } else { Outcome::Nothing };
                self.match_items(
                    items,
                    Matching {
                        first_argument: LINK_WORDS,
                        outcome,
                        every: false,
                        float: name.float,
                    },
                );
            }
        }
        if self.code.is_reachable() {
            self.return_nothing();
        }
        self.emit(Op::EndProc);
        self.index_procedure(name.span, procedure);

        self.scopes.leave(scope);
        (self.context, self.depth, self.line) = (context, depth, line);
        if let Some(suspended) = suspended {
            self.code.resume(suspended);
        }
    }
}
