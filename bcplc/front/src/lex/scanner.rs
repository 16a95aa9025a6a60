//! Turns lexemes into tokens, and obeys `GET` and conditional compilation.
//!
//! The open files form a stack, and what comes out is one stream of tokens with no trace of either
//! directive. A built-in header is always modern text, whatever the dialect of the program.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::{
    conditional::Tags,
    lexeme::{Lexeme, Lexer, Rules, has_bar_comments, older_comment},
    literal::Literal,
    stray,
};
use crate::{
    diagnostic::{Diagnostic, Lint},
    handle::Name,
    limits::{MAX_GET_DEPTH, MAX_TOKENS, MAX_TOTAL_TEXT},
    loader::LoadError,
    reading::Reading,
    source::Span,
    tree::AssignOp,
    vocabulary::{Kind, Number, Role, Token, reserved},
};

struct OpenFile<'a> {
    lexer: Lexer<'a>,
    index: usize,
    start: u32,
    built_in: bool,
    has_bar_comments: OnceCell<bool>,
}

impl<'a> OpenFile<'a> {
    fn new(index: usize, reading: &Reading<'a>) -> Self {
        let file = &reading.files.list()[index];
        let rules = Rules { modern: file.built_in || reading.modern };
        let lexer = Lexer::with_extras(file.text, rules);
        OpenFile {
            lexer,
            index,
            start: file.start,
            built_in: file.built_in,
            has_bar_comments: OnceCell::new(),
        }
    }

    fn span(&self) -> Span {
        let range = self.lexer.span();
        Span::new(self.start + range.start as u32, self.start + range.end as u32)
    }
}

pub struct Scanner<'a> {
    file: OpenFile<'a>,
    includers: Vec<OpenFile<'a>>,
    tags: Tags,
    previous: Kind,
    starts_line: bool,
    /// The soft words that have been taken as reserved.
    soft_words_used: FxHashSet<Name>,

    text_read: usize,
    tokens_read: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(reading: &mut Reading<'a>) -> Self {
        Scanner {
            file: OpenFile::new(0, reading),
            includers: Vec::new(),
            tags: Tags::initial(reading),
            previous: Kind::Semicolon,
            starts_line: true,
            soft_words_used: FxHashSet::default(),

            text_read: reading.files.list()[0].text.len(),
            tokens_read: 0,
        }
    }

    /// Leaves only the tags that the options set.
    pub fn reset_tags(&mut self, reading: &mut Reading<'a>) {
        self.tags = Tags::initial(reading);
    }

    /// The next token, and whether it is the first on its line.
    #[inline]
    pub fn next(&mut self, reading: &mut Reading<'a>) -> (Token, bool) {
        self.tokens_read += 1;
        if self.tokens_read > MAX_TOKENS {
            reading.diagnostics.over_limit(
                self.file.span(),
                "the program has too many symbols",
                MAX_TOKENS,
            );
        }
        let token = loop {
            if reading.diagnostics.halted() {
                break Token { kind: Kind::EndOfText, span: self.file.span() };
            }
            let lexeme = self.file.lexer.next().unwrap_or(Ok(Lexeme::EndOfFile));
            let start = self.file.span().start;
            if let Some(kind) = self.interpret(lexeme, reading) {
                break Token { kind, span: Span::new(start, self.file.span().end) };
            }
        };
        self.previous = token.kind;
        (token, std::mem::take(&mut self.starts_line))
    }

    /// The token for the current lexeme, if it makes one.
    #[inline]
    fn interpret(&mut self, lexeme: Result<Lexeme, ()>, reading: &mut Reading<'a>) -> Option<Kind> {
        let modern = self.file.lexer.extras.modern;
        let Ok(lexeme) = lexeme else {
            if !modern && self.file.lexer.slice() == "_" {
                reading.has_older_forms = true;
                return Some(Kind::Assign(AssignOp::Plain));
            }
            return self.stray_character(reading);
        };
        Some(match lexeme {
            Lexeme::Newline => {
                self.starts_line = true;
                return None;
            }
            Lexeme::Word => self.word(reading)?,
            Lexeme::Symbol(kind) if modern => self.with_assignment(kind),
            Lexeme::Symbol(kind) => self.older_symbol(kind, reading)?,
            Lexeme::Decimal | Lexeme::Based => {
                let word_size = reading.options.word_size;
                let number = self.literal(reading).number(word_size);
                Kind::Number(reading.lexicon.add_number(number))
            }
            Lexeme::Character(true) if !modern && self.literal(reading).is_quoted_string() => {
                reading.has_older_forms = true;
                self.string(reading)
            }
            Lexeme::Character(true) => {
                let value = self.literal(reading).character();
                let number = Number::Integer(reading.options.word_size.wrap(value));
                Kind::Number(reading.lexicon.add_number(number))
            }
            Lexeme::String(true) => self.string(reading),
            Lexeme::Comment(true) => return None,
            Lexeme::Comment(false) => self.unclosed_comment(reading),
            Lexeme::String(false) | Lexeme::Character(false) => self.unclosed_quote(reading),
            Lexeme::Open => Kind::Open(self.tag(reading)),
            Lexeme::Close => Kind::Close(self.tag(reading)),
            Lexeme::LeftSquare if modern => Kind::LeftSquare,
            Lexeme::RightSquare if modern => Kind::RightSquare,
            Lexeme::LeftSquare => Kind::LeftParen,
            Lexeme::RightSquare => Kind::RightParen,
            Lexeme::Hash => self.floating_operator(reading),
            Lexeme::Directive => {
                let span = self.file.span();
                self.starts_line |= self.tags.obey(&mut self.file.lexer, span, reading);
                return None;
            }
            Lexeme::EndOfFile => self.end_of_file()?,
        })
    }

    /// The token for a symbol in an older dialect, where it may open a comment or end a file.
    #[inline]
    fn older_symbol(&mut self, kind: Kind, reading: &mut Reading<'a>) -> Option<Kind> {
        if let Some(closed) = older_comment(&mut self.file.lexer) {
            reading.has_older_forms = true;
            self.warn_of_logical_or(reading);
            return (!closed).then(|| self.unclosed_comment(reading));
        }
        // Only a pattern has a `..` of its own, and that follows a bound on its line.
        let is_dot = kind == Kind::Dot
            || matches!(kind, Kind::Range { .. }) && self.starts_line && self.line_ends();
        match (is_dot, self.includers.is_empty()) {
            (false, _) => {
                reading.has_older_forms |= self.file.lexer.remainder().starts_with('_');
                Some(self.with_assignment(kind))
            }
            (true, true) => Some(Kind::Dot),
            (true, false) => self.end_of_file(),
        }
    }

    fn line_ends(&self) -> bool {
        let rest = self.file.lexer.remainder().trim_start_matches([' ', '\t']);
        rest.is_empty() || ["\n", "\x0c", "//", "/*", "||"].iter().any(|end| rest.starts_with(end))
    }

    fn warn_of_logical_or(&mut self, reading: &mut Reading<'a>) {
        let (lexer, start) = (&self.file.lexer, self.file.span().start);
        if lexer.slice().starts_with("||")
            && self.previous.ends_operand()
            && !*self.file.has_bar_comments.get_or_init(|| has_bar_comments(lexer.source()))
        {
            let warning = Diagnostic::warning(
                Lint::BarComment,
                Span::new(start, start + 2),
                "`||` begins a comment",
            )
            .label("the rest of the line is ignored")
            .help("\"or\" is a single `|`; a comment that begins with `//` draws no warning")
            .fix(Span::new(start, start + 2), "|");
            reading.diagnostics.report(warning);
        }
    }

    fn string(&mut self, reading: &mut Reading<'a>) -> Kind {
        let bytes = self.literal(reading).string();
        Kind::String(reading.lexicon.add_string(&bytes))
    }

    #[inline]
    fn word(&mut self, reading: &mut Reading<'a>) -> Option<Kind> {
        let spelling = self.file.lexer.slice();
        let name = reading.lexicon.intern(spelling);
        let role = match self.file.built_in && !reading.modern {
            true => reserved::role(spelling, true),
            false => reading.lexicon.role(name),
        };
        Some(match role {
            Role::Name => Kind::Name(name),
            Role::Reserved(kind) => self.with_assignment(kind),
            Role::Soft(kind) => self.soft_word(name, kind, reading),
            Role::WordSize if self.file.lexer.extras.modern => {
                let bits = Number::Integer(reading.options.word_size.bits().into());
                Kind::Number(reading.lexicon.add_number(bits))
            }
            Role::WordSize => Kind::Name(name),
            Role::Get => {
                self.get(reading);
                return None;
            }
        })
    }

    fn soft_word(&mut self, name: Name, kind: Kind, reading: &mut Reading<'a>) -> Kind {
        if self.file.built_in {
            return kind;
        }
        if reserved::could_be(kind, self.previous, self.starts_line, self.file.lexer.remainder()) {
            self.soft_words_used.insert(name);
            return self.with_assignment(kind);
        }
        reading.lexicon.release(name);
        if self.soft_words_used.contains(&name) {
            reading.hindsight.soft_names.push(reading.lexicon.text(name).to_owned());
        }
        Kind::Name(name)
    }

    /// Joins an operator to a `:=`, or the older `_`, that follows it at once.
    #[inline]
    fn with_assignment(&mut self, kind: Kind) -> Kind {
        let lexer = &mut self.file.lexer;
        let length = match lexer.remainder().as_bytes() {
            [b':', b'=', ..] => 2,
            [b'_', ..] if !lexer.extras.modern => 1,
            _ => return kind,
        };
        kind.assigning().inspect(|_| lexer.bump(length)).unwrap_or(kind)
    }

    fn floating_operator(&mut self, reading: &mut Reading<'a>) -> Kind {
        let hash = self.file.span();
        let mut ahead = self.file.lexer.clone();
        let operator = match ahead.next() {
            Some(Ok(Lexeme::Symbol(kind))) => Some(kind),
            Some(Ok(Lexeme::Word)) => {
                match reserved::role(&ahead.slice().to_ascii_uppercase(), ahead.extras.modern) {
                    Role::Reserved(kind) | Role::Soft(kind) => Some(kind),
                    _ => None,
                }
            }
            _ => None,
        };
        if let Some(operator) = operator {
            self.file.lexer = ahead;
            if let Some(kind) = self.with_assignment(operator).floating() {
                return kind;
            }
        }
        let message = "`#` must begin a number such as `#x1F`, or a floating operator such as `#+`";
        let help = "comments begin with `//`, and headers are read with `GET \"libhdr\"`";
        let help = reading.files.line_before(hash.start).trim().is_empty().then_some(help);
        reading.diagnostics.report(Diagnostic::error(hash, message).help_if(help));
        Kind::Invalid
    }

    fn literal<'r>(&self, reading: &'r mut Reading<'a>) -> Literal<'r> {
        let lexer = &self.file.lexer;
        let diagnostics = &mut reading.diagnostics;
        Literal {
            text: lexer.slice(),
            span: self.file.span(),
            modern: lexer.extras.modern,
            diagnostics,
        }
    }

    /// The tag of the current bracket.
    fn tag(&self, reading: &mut Reading<'a>) -> Name {
        self.file.lexer.slice().get(2..).map_or(Name::UNTAGGED, |tag| reading.lexicon.intern(tag))
    }

    fn get(&mut self, reading: &mut Reading<'a>) {
        let keyword = self.file.span();
        let is_layout = |lexeme: &_| matches!(lexeme, Ok(Lexeme::Newline | Lexeme::Comment(true)));
        let modern = self.file.lexer.extras.modern;
        match self.file.lexer.find(|lexeme| !is_layout(lexeme)) {
            Some(Ok(quoted @ (Lexeme::String(true) | Lexeme::Character(true))))
                if !modern || quoted == Lexeme::String(true) =>
            {
                let name = self.literal(reading).string();
                self.include(&String::from_utf8_lossy(&name), self.file.span(), reading);
            }
            other => {
                if other == Some(Err(())) {
                    self.stray_character(reading);
                } else {
                    let error =
                        Diagnostic::error(keyword, "expected a file's name in quotes after `GET`");
                    reading.diagnostics.report(error.help("for example, `GET \"libhdr\"`"));
                }
                reading.incomplete = true;
            }
        }
    }

    fn include(&mut self, name: &str, at: Span, reading: &mut Reading<'a>) {
        let index = match reading.files.include(name, at) {
            Ok(index) => index,
            Err(problem) => {
                reading.diagnostics.report(load_error(problem, name, at));
                reading.incomplete = true;
                return;
            }
        };
        let files = reading.files.list();
        self.text_read += files[index].text.len();
        // One file can go by ever longer paths, so its text is what identifies it. It may be open
        // twice, because conditional compilation can stop it from going any deeper.
        let open = || self.includers.iter().chain([&self.file]).map(|open| &files[open.index]);
        let same_text = open().filter(|file| file.text == files[index].text).count();
        if same_text > 1 {
            let first = open().position(|file| file.text == files[index].text).unwrap_or(0);
            let after_first =
                open().skip(first + 1).take_while(|file| file.text != files[index].text);
            let ring = open().nth(first).into_iter().chain(after_first).chain(open().nth(first));
            let names: Vec<_> = ring.map(|file| file.name.as_str()).collect();
            let error = Diagnostic::error(at, format!("GET cycle: {}", names.join(" -> ")));
            reading.diagnostics.fatal(error.label("this file is already being read"));
            reading.diagnostics.halt();
        } else if self.includers.len() == MAX_GET_DEPTH {
            reading.diagnostics.over_limit(at, "GET files are nested too deeply", MAX_GET_DEPTH);
        } else if self.text_read > MAX_TOTAL_TEXT {
            let limit = format!("{} MiB", MAX_TOTAL_TEXT >> 20);
            reading.diagnostics.over_limit(at, "the program includes too much text", limit);
        } else {
            self.includers.push(std::mem::replace(&mut self.file, OpenFile::new(index, reading)));
            self.starts_line = true;
        }
    }

    fn end_of_file(&mut self) -> Option<Kind> {
        self.starts_line = true;
        match self.includers.pop() {
            Some(includer) => self.file = includer,
            None => return Some(Kind::EndOfText),
        }
        None
    }

    #[cold]
    fn stray_character(&mut self, reading: &mut Reading<'a>) -> Option<Kind> {
        let (lexer, position) = (&mut self.file.lexer, self.file.start);
        let (source, start) = (lexer.source(), lexer.span().start);
        let stray = stray::explain(&source[start..], position + start as u32);
        lexer.bump((start + stray.length).saturating_sub(lexer.span().end));
        reading.diagnostics.report(stray.diagnostic);
        if source[start..].starts_with('\0') {
            reading.diagnostics.halt();
        }
        (!stray.is_blank).then_some(Kind::Invalid)
    }

    #[cold]
    fn unclosed_comment(&self, reading: &mut Reading<'a>) -> Kind {
        let start = self.file.span().start;
        let nests = self.file.lexer.extras.modern && self.file.lexer.slice().contains("*/");
        let error = Diagnostic::error(Span::new(start, start + 2), "this comment is never closed")
            .help_if(
                nests.then_some("comments nest in modern BCPL, so each `/*` needs its own `*/`"),
            );
        reading.diagnostics.fatal(error);
        Kind::Invalid
    }

    #[cold]
    fn unclosed_quote(&self, reading: &mut Reading<'a>) -> Kind {
        let text = self.file.lexer.slice();
        let (what, quote) =
            if text.starts_with('"') { ("string", '"') } else { ("character constant", '\'') };
        let help = if text.contains(&format!("*{quote}")) {
            format!("`*{quote}` stands for a quote; an asterisk is written `**`")
        } else if reading.files.line_before(self.file.span().start + 1).contains("\\\"") {
            "`\\\"` ends a string; a quote inside one is written `*\"`".to_owned()
        } else if text.contains(['”', '’']) {
            format!("a curly quote does not close it: use `{quote}`")
        } else if quote == '"' {
            "to continue a string, end the line with `*` and begin the next with `*`".to_owned()
        } else {
            "a character constant looks like 'a'".to_owned()
        };
        let error =
            Diagnostic::error(self.file.span(), format!("this {what} is not closed on its line"));
        reading.diagnostics.report(error.help(help));
        Kind::Invalid
    }
}

fn load_error(problem: LoadError, wanted: &str, at: Span) -> Diagnostic {
    match problem {
        LoadError::NotFound { searched } => {
            let places =
                (!searched.is_empty()).then(|| format!("looked in {}", searched.join(", ")));
            Diagnostic::error(at, format!("cannot find the file \"{wanted}\""))
                .label(places.unwrap_or_default())
                .help("`-I FOLDER` adds a folder to search")
        }
        LoadError::Unreadable { name, reason } => {
            Diagnostic::error(at, format!("cannot read {name}: {reason}"))
        }
    }
}
