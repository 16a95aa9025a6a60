//! Supplies the symbols that BCPL lets a programmer leave out.
//!
//! BCPL's rule is that a construct takes every symbol that could belong to it, and the first that
//! cannot begins the next. An LALR(1) grammar cannot say that, so this pass makes the boundaries
//! explicit. It keeps a stack of the constructs that are open, and adds:
//!
//! - `;` or `DO` between a token that ends something and one that begins something else;
//! - `End` after a `VALOF`, `TABLE`, `SLCT` or list of match items, which have no closing symbol;
//! - a closing bracket for each section that a tagged one closes implicitly.
//!
//! It judges only section brackets. Any other error passes through for the parser to find.

use super::scanner::Scanner;
use crate::{
    diagnostic::Diagnostic,
    handle::Name,
    limits::{MAX_COMMAND_TOKENS, MAX_NESTING},
    reading::Reading,
    source::Span,
    tree::Dyadic,
    vocabulary::{Kind, Token},
};

/// What ended an outer declaration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Declaration,
    Section,
    Text,
}

/// A construct that has begun and not ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    /// A section bracket, with its tag and its index among the tokens.
    Block(Name, u32),
    Bracket,
    /// An `IF`, `UNLESS`, `WHILE`, `UNTIL` or `FOR` that awaits its `DO`.
    Head,
    TestHead,
    /// A `TEST` that awaits its `ELSE`.
    Then,
    /// A `SWITCHON` that awaits its `INTO`.
    Switch,
    /// A `CASE` or `DEFAULT` that awaits its colon.
    Case,
    /// A `->` that awaits its comma.
    Choice,
    Pattern,
    PatternBracket,

    // The rest have no closing symbol.
    Valof(Tail),
    Items(Tail),
    Table,
    Selector {
        colons: u8,
    },
}

/// What a `VALOF` or a match item ends with so far, which decides what more it can take.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tail {
    /// A command that may be an assignment, and so takes commas.
    List,
    Command,
    Expression,
}

impl Open {
    fn is_open_ended(self) -> bool {
        matches!(self, Open::Valof(_) | Open::Items(_) | Open::Table | Open::Selector { .. })
    }
}

/// What the previous token was.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    /// One after which a command begins.
    Boundary,
    /// A name that began a command, and so may be a label.
    FirstName,
    Operand,
    /// The end of a command that is not an expression.
    Command,
    /// `LET` or `AND`.
    Let,
    DefinedName,
    Relation,
    Other,
}

pub struct Layout<'a> {
    pub scanner: Scanner<'a>,
    /// The declaration last read, with the token that ended it.
    pub tokens: Vec<Token>,
    open: Vec<Open>,
    blocks: usize,
    after: After,
    /// The token that showed the last declaration to be over. It begins the next.
    held: Option<Token>,
    /// Where in `tokens` the last semicolon is.
    command_start: usize,
}

impl<'a> Layout<'a> {
    pub fn new(scanner: Scanner<'a>) -> Self {
        let (tokens, open) = Default::default();
        Layout {
            scanner,
            tokens,
            open,
            blocks: 0,
            after: After::Boundary,
            held: None,
            command_start: 0,
        }
    }

    /// Reads one outer declaration into `tokens`. Its last token is a semicolon.
    pub fn read_declaration(&mut self, reading: &mut Reading<'a>) -> Ending {
        self.tokens.clear();
        self.open.clear();
        (self.blocks, self.after, self.command_start) = (0, After::Boundary, 0);
        loop {
            let (token, starts_line) = match self.held.take() {
                Some(token) => (token, true),
                None => self.scanner.next(reading),
            };
            if starts_line && reading.hindsight.unclosed.is_some() {
                self.close_at_margin(token, reading);
            }
            // A declaration with a mistake in it must stay in one piece, to be reported once.
            let may_be_next = starts_line && !matches!(token.kind, Kind::Open(_));
            let is_choice =
                token.kind == Kind::Query && !starts_line && self.is_choice(token, reading);
            if !is_choice
                && self.begins_anew(token, starts_line)
                && self.separate(token.span)
                && may_be_next
            {
                self.held = Some(token);
                return Ending::Declaration;
            }
            if let Some(ending) = self.take(token, reading) {
                return ending;
            }
            if self.open.len() > MAX_NESTING {
                reading.diagnostics.over_limit(
                    token.span,
                    "the program is nested too deeply",
                    MAX_NESTING,
                );
            } else if self.tokens.len() - self.command_start > MAX_COMMAND_TOKENS {
                let problem = "this command has too many symbols";
                reading.diagnostics.over_limit(token.span, problem, MAX_COMMAND_TOKENS);
            }
        }
    }

    /// Whether a `?` is that of C's `c ? a : b`. Were it to begin a command, `a` would be a label.
    fn is_choice(&self, query: Token, reading: &Reading<'a>) -> bool {
        matches!(self.after, After::FirstName | After::Operand)
            && reading.files.line_after(query.span.end).replace(":=", "").contains(':')
    }

    /// For an editor, ends the unclosed blocks of a declaration at the next that is not indented.
    #[cold]
    fn close_at_margin(&mut self, token: Token, reading: &mut Reading<'a>) {
        let is_next = match token.kind {
            Kind::Let | Kind::And | Kind::List(_) => {
                reading.files.line_before(token.span.start).is_empty()
            }
            kind => matches!(kind, Kind::EndOfText | Kind::Dot),
        };
        if let Some((start, error)) = &reading.hindsight.unclosed
            && is_next
            && self.blocks > 0
            && self.tokens[0].span.start >= *start
        {
            reading.diagnostics.fatal(error.clone());
            while self.blocks > 0 {
                self.close_blocks(Name::UNTAGGED, Span::at(token.span.start), reading);
            }
        }
    }

    /// Whether a `;` or `DO` has been left out before `token`.
    fn begins_anew(&mut self, token: Token, starts_line: bool) -> bool {
        let complete = matches!(self.after, After::FirstName | After::Operand | After::Command);
        if !complete || self.in_pattern() {
            return false;
        }
        let may_begin = matches!(token.kind, Kind::LeftParen | Kind::Pling);
        if token.kind.only_begins() || may_begin && starts_line {
            return true;
        }
        let continues_operand = || {
            may_begin
                || token.kind.dyadic().is_some()
                || matches!(token.kind, Kind::LeftSquare | Kind::MethodParen | Kind::Arrow { .. })
        };
        // After a command, an operator can only apply to the VALOF that the command completes.
        self.after == After::Command
            && continues_operand()
            && !self.end_through(token.span, |open| matches!(open, Open::Valof(_)))
            && may_begin
    }

    /// Supplies a `DO` or a `;`, and says whether an outer declaration may end there.
    fn separate(&mut self, before: Span) -> bool {
        self.end_all(before);
        let at = Span::at(before.start);
        if let Some(Open::Head | Open::TestHead) = self.open.last() {
            self.begin_body();
            self.push(Kind::Do, at);
            return false;
        }
        self.semicolon(at)
    }

    fn semicolon(&mut self, span: Span) -> bool {
        self.abandon_command(span);
        self.command_start = self.tokens.len();
        self.push(Kind::Semicolon, span);
        // Commands outside any procedure, which begin with a label, belong together.
        self.blocks == 0 && !matches!(self.tokens[0].kind, Kind::Name(_))
    }

    fn take(
        &mut self,
        Token { mut kind, span }: Token,
        reading: &mut Reading<'a>,
    ) -> Option<Ending> {
        match kind {
            Kind::Semicolon => return self.semicolon(span).then_some(Ending::Declaration),
            Kind::Dot if self.end_through(span, |open| matches!(open, Open::Items(_))) => {
                self.after = After::Operand;
                return None;
            }
            Kind::Dot | Kind::EndOfText => {
                return Some(self.end_section(Token { kind, span }, reading));
            }
            Kind::Open(tag) => {
                self.open.push(Open::Block(tag, self.tokens.len() as u32));
                self.blocks += 1;
            }
            Kind::Close(tag) => {
                self.close_blocks(tag, span, reading);
                return None;
            }
            Kind::LeftParen | Kind::LeftSquare | Kind::MethodParen => {
                let is_pattern = self.in_pattern() && self.after != After::Relation;
                self.open.push(if is_pattern { Open::PatternBracket } else { Open::Bracket });
            }
            Kind::RightParen | Kind::RightSquare => {
                self.abandon_command(span);
                self.open.pop_if(|open| matches!(open, Open::Bracket | Open::PatternBracket));
            }
            Kind::Comma => self.comma(span),
            Kind::Colon => kind = self.colon(span),
            Kind::Name(_) | Kind::Number(_) => {}
            _ => self.keyword_or_operator(kind, span, reading.modern),
        }
        self.push(kind, span);
        None
    }

    fn keyword_or_operator(&mut self, kind: Kind, span: Span, modern: bool) {
        match kind {
            Kind::If(_) | Kind::While(_) | Kind::For => self.open.push(Open::Head),
            Kind::Test => self.open.push(Open::TestHead),
            Kind::Switchon => self.open.push(Open::Switch),
            Kind::Case | Kind::Default => self.open.push(Open::Case),
            Kind::Valof => self.open.push(Open::Valof(Tail::List)),
            Kind::Table => self.open.push(Open::Table),
            Kind::Slct => self.open.push(Open::Selector { colons: 0 }),
            Kind::Match { .. } => self.open.push(Open::Items(Tail::Expression)),
            Kind::Arrow { .. } => {
                self.end_selectors(span);
                self.open.push(Open::Choice);
            }
            Kind::Do => {
                self.end_all(span);
                self.begin_body();
            }
            Kind::Else => {
                self.end_all(span);
                self.open.pop_if(|open| *open == Open::Then);
                self.set_tail(Tail::List);
            }
            Kind::Into => {
                self.end_all(span);
                self.open.pop_if(|open| *open == Open::Switch);
            }
            Kind::To | Kind::By | Kind::And => self.end_all(span),
            Kind::Be | Kind::Yields
                if self.open.pop_if(|open| *open == Open::Pattern).is_some() =>
            {
                self.set_tail(if kind == Kind::Be { Tail::List } else { Tail::Expression });
            }
            Kind::Repeat | Kind::RepeatWhile(_) | Kind::Sequence => {
                self.end_while(span, |open| {
                    matches!(
                        open,
                        Open::Table | Open::Selector { .. } | Open::Items(Tail::Expression)
                    )
                });
                self.set_tail(if kind == Kind::Sequence { Tail::List } else { Tail::Command });
            }
            Kind::Goto | Kind::Resultis | Kind::Finish | Kind::Skip => self.set_tail(Tail::Command),
            Kind::Jump(_) if self.after == After::Boundary => self.set_tail(Tail::Command),
            // The operands of SLCT are single terms in modern BCPL, and expressions in the standard.
            _ if self.after == After::Operand => match kind.dyadic() {
                Some(op) if modern || op == Dyadic::Field => self.end_selectors(span),
                _ => {}
            },
            _ => {}
        }
    }

    fn comma(&mut self, span: Span) {
        self.end_while(span, |open| match open {
            Open::Valof(tail) | Open::Items(tail) => tail != Tail::List,
            other => matches!(other, Open::Selector { .. }),
        });
        self.open.pop_if(|open| *open == Open::Choice);
    }

    /// Tells the colon that opens a match item from the others.
    fn colon(&mut self, span: Span) -> Kind {
        match (self.open.last_mut(), self.after) {
            (_, After::FirstName) => return Kind::Colon,
            (_, After::DefinedName) => self.open.push(Open::Items(Tail::Expression)),
            (Some(Open::Selector { colons: colons @ ..2 }), _) => {
                *colons += 1;
                return Kind::Colon;
            }
            _ => {
                self.end_while(span, |open| open.is_open_ended() && !matches!(open, Open::Items(_)))
            }
        }
        if let Some(Open::Items(_)) = self.open.last() {
            self.open.push(Open::Pattern);
            return Kind::Item;
        }
        self.open.pop_if(|open| *open == Open::Case);
        Kind::Colon
    }

    fn begin_body(&mut self) {
        match self.open.last_mut() {
            Some(open @ Open::TestHead) => *open = Open::Then,
            Some(Open::Head) => {
                self.open.pop();
                self.set_tail(Tail::List);
            }
            _ => {}
        }
    }

    fn set_tail(&mut self, new: Tail) {
        if let Some(Open::Valof(tail) | Open::Items(tail)) = self.open.last_mut() {
            *tail = new;
        }
    }

    fn in_pattern(&self) -> bool {
        matches!(self.open.last(), Some(Open::Pattern | Open::PatternBracket))
    }

    #[inline]
    fn push(&mut self, kind: Kind, span: Span) {
        self.tokens.push(Token { kind, span });
        self.after = match (kind, self.after) {
            (Kind::Name(_), After::Boundary) => After::FirstName,
            (Kind::Name(_), After::Let) => After::DefinedName,
            (Kind::Flt, before @ (After::Let | After::Boundary)) => before,
            (Kind::Let | Kind::And, _) => After::Let,
            (Kind::Colon, _) if matches!(self.open.last(), Some(Open::Selector { .. })) => {
                After::Other
            }
            (Kind::Semicolon | Kind::Open(_) | Kind::Colon | Kind::Sequence, _) => After::Boundary,
            (Kind::Do | Kind::Else | Kind::Be | Kind::Valof, _) => After::Boundary,
            (Kind::Close(_) | Kind::Repeat | Kind::Finish | Kind::Skip, _) => After::Command,
            (Kind::Relation(_) | Kind::Equals, _) => After::Relation,
            (Kind::End, _) => After::Operand,
            _ if kind.ends_operand() => After::Operand,
            _ => After::Other,
        };
    }

    /// Ends the innermost constructs, for as long as `ends` says so.
    #[inline]
    fn end_while(&mut self, before: Span, ends: impl Fn(Open) -> bool) {
        while let Some(open) = self.open.pop_if(|open| ends(*open)) {
            if open.is_open_ended() {
                self.push(Kind::End, Span::at(before.start));
            }
        }
    }

    fn end_all(&mut self, before: Span) {
        self.end_while(before, Open::is_open_ended);
    }

    fn end_selectors(&mut self, before: Span) {
        self.end_while(before, |open| matches!(open, Open::Selector { .. }));
    }

    /// Ends open-ended constructs up to and including a `wanted` one, and says if there was one.
    fn end_through(&mut self, before: Span, wanted: impl Fn(Open) -> bool) -> bool {
        self.end_while(before, |open| open.is_open_ended() && !wanted(open));
        let found = self.open.pop_if(|open| wanted(*open)).is_some();
        if found {
            self.push(Kind::End, Span::at(before.start));
        }
        found
    }

    /// Ends everything inside the innermost bracket, complete or not.
    fn abandon_command(&mut self, before: Span) {
        self.end_while(before, |open| {
            !matches!(open, Open::Block(..) | Open::Bracket | Open::PatternBracket)
        });
    }

    fn close_blocks(&mut self, tag: Name, span: Span, reading: &mut Reading<'a>) {
        let mut blocks = self.open.iter().rev().filter_map(|open| match *open {
            Open::Block(tag, index) => Some((tag, self.tokens[index as usize].span)),
            _ => None,
        });
        let Some((innermost, opener)) = blocks.next() else {
            let error = Diagnostic::error(
                span,
                format!("this `{}` closes nothing", reading.files.text(span)),
            );
            reading.diagnostics.report(error);
            reading.incomplete = true;
            return;
        };
        let outer = (innermost != tag && tag != Name::UNTAGGED)
            .then(|| blocks.position(|(open, _)| open == tag));
        let count = outer.flatten().map_or(1, |position| position + 2);
        if innermost != tag && count == 1 {
            let (closer_text, opener_text) = (reading.files.text(span), reading.files.text(opener));
            let error =
                Diagnostic::error(span, format!("`{closer_text}` does not match `{opener_text}`"))
                    .related(opener, "the innermost open bracket")
                    .help("a closing bracket carries the same tag as the one that it closes");
            reading.diagnostics.report(error);
        }
        for _ in 0..count {
            self.end_while(span, |open| !matches!(open, Open::Block(..)));
            self.open.pop();
            self.blocks -= 1;
            self.push(Kind::Close(tag), span);
        }
        self.set_tail(Tail::Command);
    }

    fn end_section(&mut self, token: Token, reading: &mut Reading<'a>) -> Ending {
        if self.blocks > 0 {
            if reading.options.for_editor && reading.hindsight.unclosed.is_none() {
                let error = unclosed_block(&self.tokens, token, reading);
                reading.hindsight.unclosed = Some((self.tokens[0].span.start, error));
            }
            // A broken string may have swallowed the bracket, and has been reported.
            if !self.tokens.iter().any(|token| token.kind == Kind::Invalid) {
                reading.diagnostics.report(unclosed_block(&self.tokens, token, reading));
            }
            reading.diagnostics.stop();
        }
        self.semicolon(token.span);
        if token.kind == Kind::Dot { Ending::Section } else { Ending::Text }
    }
}

/// Reports the innermost section bracket left open, and what the indentation suggests.
fn unclosed_block(tokens: &[Token], end: Token, reading: &Reading<'_>) -> Diagnostic {
    let indentation = |span: Span| {
        let before = reading.files.line_before(span.start);
        before.len() - before.trim_start().len()
    };
    let mut openers = Vec::new();
    let mut suspect = None;
    for token in tokens {
        match token.kind {
            Kind::Open(_) => openers.push(token.span),
            Kind::Close(_) => {
                let opener = openers.pop().unwrap_or_default();
                let depth = indentation(token.span);
                let begins_line = reading.files.line_before(token.span.start).len() == depth;
                if suspect.is_none() && begins_line && depth < indentation(opener) {
                    suspect = Some((opener, token.span));
                }
            }
            _ => {}
        }
    }
    let opener = openers.pop().unwrap_or_default();
    let mut error =
        Diagnostic::error(opener, format!("this `{}` is never closed", reading.files.text(opener)));
    if let Some((inner, closer)) = suspect.filter(|(inner, _)| inner.start > opener.start) {
        error = error
            .related(inner, "this may be the one that lacks its closing bracket,")
            .related(closer, "because it is closed here, further left");
    }
    match end.kind {
        Kind::Dot => error.related(end.span, "this dot ends the section"),
        _ => error.label("still open at the end of the file"),
    }
}
