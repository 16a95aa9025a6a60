//! Where each name is declared and used, which is gathered only for an editor.
//!
//! The translator says what each name that it reaches means. It never reaches the names in a
//! faulty command, so these are matched afterwards with the declarations whose scope they lie in.

use rustc_hash::FxHashMap;

use crate::{
    handle::{Entity, Name},
    source::Span,
    tree::Declared,
    vocabulary::{Kind, Token},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Parameter,
    Local,
    /// With its upper bound.
    Vector(u32),
    Static,
    Global(u32),
    Manifest(i64),
    Procedure,
    Label,
    External,
}

/// A name at one place where it is declared.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub span: Span,
    pub sort: Sort,
    pub float: bool,
    /// Where it is visible, unless it is declared outside any procedure.
    pub scope: Option<Span>,
    /// The index of the first symbol for the same thing: a global's, for its procedure.
    pub first: usize,
    pub definition: Option<Definition>,
    name: Name,
}

/// What a procedure has besides its name.
#[derive(Clone, Debug)]
pub struct Definition {
    pub parameters: Vec<Span>,
    pub is_function: bool,
    pub end: u32,
}

#[derive(Debug, Default)]
pub struct Index {
    pub symbols: Vec<Symbol>,
    /// Every name that means something, in order, with the index of its symbol.
    pub mentions: Vec<(Span, usize)>,
    names: Vec<(Name, Span)>,
    /// The symbol for the name that starts at a position.
    meanings: FxHashMap<u32, usize>,
    first_symbols: FxHashMap<Entity, usize>,
    /// The symbols whose scopes have not ended.
    open: Vec<usize>,
}

impl Index {
    pub(crate) fn read(&mut self, tokens: &[Token]) {
        self.names.extend(names(tokens).map(|declared| (declared.name, declared.span)));
    }

    pub(crate) fn declare(
        &mut self,
        declared: Declared,
        sort: Sort,
        entity: Option<Entity>,
        is_local: bool,
    ) {
        let (Declared { name, span, float }, new) = (declared, self.symbols.len());
        // A header is read again for each section.
        let index = *self.meanings.entry(span.start).or_insert(new);
        let first = entity.map_or(index, |it| *self.first_symbols.entry(it).or_insert(index));
        if index == new {
            let scope = is_local.then_some(Span::new(span.start, u32::MAX));
            self.open.extend(is_local.then_some(new));
            self.symbols.push(Symbol { span, sort, float, scope, first, definition: None, name });
        }
    }

    pub(crate) fn refer(&mut self, mention: Span, declaration: Span) {
        if !declaration.is_empty()
            && let Some(&symbol) = self.meanings.get(&declaration.start)
        {
            self.meanings.insert(mention.start, symbol);
        }
    }

    pub(crate) fn refine(&mut self, declaration: Span, sort: Sort) {
        if let Some(&symbol) = self.meanings.get(&declaration.start) {
            self.symbols[symbol].sort = sort;
        }
    }

    pub(crate) fn define(&mut self, name: Span, definition: Definition) {
        definition.parameters.iter().for_each(|&span| self.refine(span, Sort::Parameter));
        self.close(Span::new(name.end, definition.end));
        if let Some(&symbol) = self.meanings.get(&name.start) {
            self.symbols[symbol].definition = Some(definition);
        }
    }

    /// Ends the scope of what was declared within `construct`.
    pub(crate) fn close(&mut self, construct: Span) {
        while let Some(last) =
            self.open.pop_if(|it| self.symbols[*it].span.start >= construct.start)
        {
            let symbol = &mut self.symbols[last];
            let start =
                if symbol.sort == Sort::Label { construct.start } else { symbol.span.start };
            symbol.scope = Some(Span::new(start, construct.end));
        }
    }

    /// Keeps the names of a definition that has a syntax error. `rest` is what follows it.
    pub(crate) fn salvage(&mut self, command: &[Token], rest: &[Token], is_outer: bool) {
        let ([Token { kind: Kind::Let | Kind::And, .. }, .., last], Some(end)) =
            (command, rest.last())
        else {
            return;
        };
        let head = command.split(|token| matches!(token.kind, Kind::Equals | Kind::Be)).next();
        let head: Vec<_> = names(head.unwrap_or_default()).collect();
        let is_procedure = command.get(2).is_some_and(|token| token.kind == Kind::LeftParen);
        let end = if is_procedure { rest[0].span.end.max(last.span.end) } else { end.span.end };
        let (open, is_function) = (self.open.len(), !command.iter().any(|it| it.kind == Kind::Be));
        for (place, &declared) in head.iter().enumerate() {
            let is_name = is_procedure && place == 0;
            let sort = if is_name { Sort::Procedure } else { Sort::Local };
            self.declare(declared, sort, None, !(is_name && is_outer));
        }
        for symbol in self.open.split_off(open) {
            self.symbols[symbol].scope = Some(Span::new(command[0].span.start, end));
        }
        if let (true, [name, parameters @ ..]) = (is_procedure, &head[..]) {
            let parameters = parameters.iter().map(|it| it.span).collect();
            self.define(name.span, Definition { parameters, is_function, end });
        }
    }

    pub(crate) fn finish(&mut self) {
        let mut by_name = FxHashMap::<Name, Vec<usize>>::default();
        for (index, symbol) in self.symbols.iter().enumerate() {
            by_name.entry(symbol.name).or_default().push(index);
        }
        self.names.sort_by_key(|(_, span)| span.start);
        self.names.dedup();
        for &(name, span) in &self.names {
            let by_scope = || {
                let candidates = by_name.get(&name)?.iter().copied();
                let visible = candidates.filter(|&it| self.symbols[it].is_visible_at(span.start));
                visible.max_by_key(|&it| self.symbols[it].nearness(span.start))
            };
            let symbol = self.meanings.get(&span.start).copied().or_else(by_scope);
            self.mentions.extend(symbol.map(|it| (span, it)));
        }
    }
}

impl Symbol {
    pub fn is_visible_at(&self, position: u32) -> bool {
        self.scope.is_none_or(|scope| (scope.start..=scope.end).contains(&position))
    }

    /// Of the visible symbols that have one name, the one with most of this hides the others.
    pub fn nearness(&self, position: u32) -> impl Ord + use<> {
        (
            self.scope.map(|scope| scope.start),
            (self.span.start <= position).then_some(self.span.start),
        )
    }
}

fn names(tokens: &[Token]) -> impl Iterator<Item = Declared> {
    tokens.iter().filter_map(|token| match token.kind {
        Kind::Name(name) => Some(Declared { name, span: token.span, float: false }),
        _ => None,
    })
}
