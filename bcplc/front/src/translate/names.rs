//! Looks names up, and emits the operations that read, write and locate them.
//!
//! The three uses of a name differ only in the operation chosen, so one function serves them all.

use bcpl_word::BinaryOp;
use ocode::Op;

use super::{
    Translator,
    scope::{Binding, Location, Mark, Meaning},
};
use crate::{
    diagnostic::{Diagnostic, Lint},
    handle::{Entity, Name},
    lex::{Lexeme, Lexer},
    slips,
    source::Span,
    tree::Declared,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Address,
}

impl Access {
    fn choose<T>(
        self,
        operand: T,
        read: fn(T) -> Op,
        write: fn(T) -> Op,
        address: fn(T) -> Op,
    ) -> Op {
        match self {
            Access::Read => read(operand),
            Access::Write => write(operand),
            Access::Address => address(operand),
        }
    }
}

impl<'a> Translator<'_, 'a> {
    pub(super) fn bind(&mut self, declared: Declared, meaning: Meaning<'a>) {
        let Declared { name, span, float } = declared;
        let (level, entity) = (self.context.level, Entity::default());
        let mut binding = Binding { name, meaning, span, float, level, entity };
        match (meaning, self.scopes.find(name)) {
            (Meaning::Static(_), Some(external)) if self.exported_as(declared).is_some() => {
                binding.entity = external.entity;
            }
            _ => self.evidence.enter(&mut binding),
        }
        self.index_binding(declared, &binding);
        self.scopes.bind(binding);
    }

    /// Binds a name that must differ from the others bound since `group`.
    pub(super) fn bind_distinct(&mut self, declared: Declared, meaning: Meaning<'a>, group: Mark) {
        if let Some(first) = self.scopes.find_since(declared.name, group) {
            let message = format!("`{}` is declared twice", self.reading.files.text(declared.span));
            let error = Diagnostic::error(declared.span, message)
                .related(first.span, "first declared here");
            self.report(error);
        }
        self.bind(declared, meaning);
    }

    pub(super) fn is_built_in(&self, binding: &Binding<'_>) -> bool {
        self.reading.files.file_at(binding.span.start).built_in
    }

    /// The binding for a use of `name`.
    #[inline]
    pub(super) fn find(&mut self, name: Name) -> Option<Binding<'a>> {
        match self.scopes.find(name) {
            Some(binding) => Some(*binding),
            None => self.find_predeclared(name),
        }
    }

    /// Finds a library name in another spelling. The older dialects also know two constants, and
    /// take `.` and `_` alike in any name, because their headers were retyped for newer machines.
    #[cold]
    fn find_predeclared(&mut self, name: Name) -> Option<Binding<'a>> {
        let text = self.reading.lexicon.text(name);
        if !self.reading.modern {
            let value = match text {
                "nil" => 0,
                "bitsperbcplword" => self.word.bits().into(),
                _ => {
                    let respelt = [text.replace('.', "_"), text.replace('_', ".")];
                    let mut names = respelt.iter().filter_map(|it| self.reading.lexicon.find(it));
                    return names.find_map(|name| self.scopes.find(name)).copied();
                }
            };
            let meaning = Meaning::Manifest(value);
            let (span, entity) = Default::default();
            return Some(Binding { name, meaning, span, float: false, level: 0, entity });
        }
        if let Some(known) = self.section.other_case.get(&name) {
            return *known;
        }
        let text = text.replace('.', "_");
        let is_wanted = |binding: &&Binding<'a>| {
            self.reading.lexicon.text(binding.name).eq_ignore_ascii_case(&text)
                && self.is_built_in(binding)
        };
        let binding = self.scopes.all().find(is_wanted).copied();
        self.section.other_case.insert(name, binding);
        binding
    }

    /// As [`Self::find`], but reporting a name that has no binding.
    #[inline]
    pub(super) fn resolve(&mut self, name: Name, span: Span) -> Option<Binding<'a>> {
        let binding = self.find(name);
        match binding {
            Some(binding) => self.index(|index| index.refer(span, binding.span)),
            None if self.reading.unsure_names.insert(name)
                && !self.reading.diagnostics.stopped() =>
            {
                self.report_undeclared(name, span)
            }
            None => {}
        }
        let files = &self.reading.files;
        if let Some(Binding { meaning: Meaning::Manifest(value), span: at, float, .. }) = binding
            && !(at.is_empty() || files.is_in_main_file(at.start))
            && !files.file_at(span.start).built_in
        {
            let constants = &mut self.section.header_constants;
            constants.entry(at.start).or_insert_with(|| (files.text(at), value, float));
        }
        binding
    }

    #[cold]
    pub(super) fn report_undeclared(&mut self, name: Name, span: Span) {
        let text = self.reading.lexicon.text(name);
        let spelling = self.reading.files.text(span).trim_matches(['(', ')']);
        let mut error = Diagnostic::error(span, format!("`{spelling}` is not declared"));
        let capitals = text.to_ascii_uppercase();
        let exact = Some(span).filter(|_| self.reading.files.text(span) == spelling);
        if let Some(number) = slips::based_number(&self.reading.files, span.start) {
            error = number;
        } else if self.reading.modern && slips::is_reserved_in_capitals(text) {
            error = error.help(format!("reserved words are written in capitals: `{capitals}`"));
            error.fix.extend(exact.map(|span| (span, capitals)));
        } else if let Some((help, word)) = slips::foreign_name(text) {
            error = error.help(help);
            error.fix.extend(exact.zip(word.map(str::to_owned)));
        } else if self.lacks_header_with(text) {
            let header =
                if self.reading.modern || spelling != capitals { "libhdr" } else { "LIBHDR" };
            error = error.help(format!(
                "add GET \"{header}\" at the top of the section: the library declares it"
            ));
            let top = self.reading.files.list()[0].text;
            let top =
                if top.starts_with("#!") { top.find('\n').map_or(0, |end| end + 1) } else { 0 };
            if self.translation.sections.is_empty() {
                error = error.fix(Span::at(top as u32), format!("GET \"{header}\"\n"));
            }
        } else if let Some(similar) = self.similar_name(text) {
            let mut similar = self.reading.files.text(similar.span).to_owned();
            if !self.reading.modern && spelling == capitals {
                similar.make_ascii_uppercase();
            }
            error = error.help(format!("did you mean `{similar}`?"));
            error.fix.extend(exact.map(|span| (span, similar)));
        }
        self.section.undeclared.insert(name, span);
        self.report(error);
    }

    /// Whether the section has no standard header, and that header has this name.
    fn lacks_header_with(&mut self, name: &str) -> bool {
        let is_from_header = |binding: &Binding<'a>| {
            self.is_built_in(binding)
                || self.reading.lexicon.text(binding.name).eq_ignore_ascii_case(name)
        };
        if self.scopes.all().any(is_from_header) {
            return false;
        }
        let mut lexer = Lexer::new(self.reading.files.standard_header().unwrap_or(""));
        while let Some(lexeme) = lexer.next() {
            if lexeme == Ok(Lexeme::Word) && lexer.slice().eq_ignore_ascii_case(name) {
                return true;
            }
        }
        false
    }

    /// The binding in scope whose name is nearest to `text`, if any is near enough to be a slip.
    fn similar_name(&self, text: &str) -> Option<Binding<'a>> {
        const LONGEST: usize = 64;
        let wanted = text.to_ascii_lowercase();
        let allowed = (text.len() + 1) / 4;
        let distance = |binding: &Binding<'a>| {
            let candidate = self.reading.lexicon.text(binding.name);
            let comparable =
                text.len() <= LONGEST && candidate.len().abs_diff(text.len()) <= allowed;
            let distance = comparable
                .then(|| strsim::osa_distance(&wanted, &candidate.to_ascii_lowercase()))?;
            (distance <= allowed).then_some((distance, *binding))
        };
        self.scopes
            .all()
            .rev()
            .filter_map(distance)
            .min_by_key(|(distance, _)| *distance)
            .map(|found| found.1)
    }

    /// Emits the operation for one use of a name, leaving `depth` to the caller.
    pub(super) fn access(&mut self, name: Name, span: Span, access: Access) {
        let Some(binding) = self.resolve(name, span) else { return };
        self.observe_access(&binding, span, access);
        let op = match binding.meaning {
            Meaning::Local(_) | Meaning::Unset(_) if binding.level != self.context.level => {
                return self.report_free_variable(&binding, span);
            }
            Meaning::Local(location) => return self.access_location(location, span, access),
            Meaning::Unset(_) if access == Access::Read => {
                let message =
                    format!("`{}` is read before it has a value", self.spelling(&binding));
                let help = "a new variable is in scope in its own declaration, and hides any older one; give it another name";
                self.report(
                    Diagnostic::warning(Lint::UnsetLocal, span, message)
                        .related(binding.span, "it means this one")
                        .help(help),
                );
                Op::Query
            }
            Meaning::Unset(cell) => access.choose(cell, Op::Lp, Op::Sp, Op::Llp),
            Meaning::Global(number) => {
                self.name_global(number, &binding);
                access.choose(number, Op::Lg, Op::Sg, Op::Llg)
            }
            Meaning::Static(label) => access.choose(label, Op::Ll, Op::Sl, Op::Lll),
            Meaning::External(symbol) => access.choose(symbol.into(), Op::Lx, Op::Sx, Op::Llx),
            Meaning::Manifest(value) if access == Access::Read => Op::Ln(value),
            Meaning::Procedure(label) | Meaning::Label(label) if access == Access::Read => {
                Op::Lf(label)
            }
            Meaning::Procedure(_) | Meaning::Label(_) if !self.reading.modern => {
                self.reading.hindsight.variable_entries.insert(binding.span);
                return;
            }
            _ => return self.report_not_variable(&binding, span, access),
        };
        self.emit(op);
    }

    pub(super) fn access_location(&mut self, location: Location<'a>, span: Span, access: Access) {
        let (vector, offset) = match location {
            Location::Cell(cell) => return self.emit(access.choose(cell, Op::Lp, Op::Sp, Op::Llp)),
            Location::Element(vector, offset) => (*vector, offset),
        };
        self.nested(span, |this| this.access_location(vector, span, Access::Read));
        if offset != 0 {
            self.emit(Op::Ln(self.word.wrap(offset.into())));
            self.emit(Op::Binary(BinaryOp::Plus));
        }
        match access {
            Access::Read => self.emit(Op::Rv),
            Access::Write => self.emit(Op::Stind),
            Access::Address => {}
        }
    }

    pub(super) fn name_global(&mut self, number: u32, binding: &Binding<'a>) {
        let files = &self.reading.files;
        let names = &mut self.section.global_names;
        names.entry(number).or_insert_with(|| (files.text(binding.span), binding.float));
    }

    fn spelling(&self, binding: &Binding<'a>) -> &'a str {
        match self.reading.files.text(binding.span) {
            "" => self.reading.lexicon.text(binding.name),
            text => text,
        }
    }

    /// Points a diagnostic at a declaration, if that is in the user's own text.
    pub(super) fn with_declaration(
        &self,
        diagnostic: Diagnostic,
        binding: &Binding<'a>,
    ) -> Diagnostic {
        match binding.span.is_empty() || self.is_built_in(binding) {
            true => diagnostic,
            false => diagnostic.related(binding.span, "declared here"),
        }
    }

    #[cold]
    fn report_free_variable(&mut self, binding: &Binding<'a>, span: Span) {
        let message =
            format!("`{}` is a local variable of an enclosing procedure", self.spelling(binding));
        let error = Diagnostic::error(span, message)
            .label("an inner procedure cannot reach it")
            .help("pass it as an argument, or make it STATIC or GLOBAL");
        self.report(self.with_declaration(error, binding));
    }

    #[cold]
    fn report_not_variable(&mut self, binding: &Binding<'a>, span: Span, access: Access) {
        let (what, help) = match binding.meaning {
            Meaning::Manifest(_) => {
                ("a MANIFEST constant", "declare it STATIC to make it a variable")
            }
            Meaning::Procedure(_) => {
                ("a procedure", "declare the name GLOBAL to make it a variable")
            }
            Meaning::Label(_) => ("a label", "declare the name GLOBAL to make it a variable"),
            _ => ("a host call", "a host call can only be called"),
        };
        let action = match access {
            Access::Read => "take the value of",
            Access::Write => "assign to",
            Access::Address => "take the address of",
        };
        let message = format!("cannot {action} `{}`, which is {what}", self.spelling(binding));
        self.report(self.with_declaration(Diagnostic::error(span, message).help(help), binding));
    }
}
