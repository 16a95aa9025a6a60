//! Turns the words of any form of OCODE into operations, divided into sections.
//!
//! No count in the text is trusted with an allocation: a list grows as its items are read.

use super::scanner::{Scanner, parse_number, shown};
use super::{Lined, Message, foreign};
use crate::limits::MOST_OPERATIONS;
use crate::mnemonic::{self, VERSION};
use crate::{FileId, Label, Op, SourceLine, Symbol};
use bcpl_word::{BinaryOp, Numbering, Selector, WordSize};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Opens with our header.
    Own,
    /// obcpl's.
    Numeric,
    /// The report's, whose `ENTRY` gives the length of the name before the label.
    Report,
    /// The chapter's and procode's, whose `ENTRY` gives the label first.
    Chapter,
}

pub struct Parsed {
    pub form: Form,
    pub word_size: Option<WordSize>,
    pub numbering: Option<Numbering>,
    pub files: Vec<String>,
    pub sections: Vec<Lined>,
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    parsed: Parsed,
    section: Lined,
    /// The line on which the current operation starts.
    line: u32,
    /// S, which `SELST` needs in order to name its operands.
    depth: u32,
    operations: usize,
}

pub fn parse(text: &[u8]) -> Result<Parsed, Message> {
    let scanner = Scanner::new(text);
    if scanner.at_end() {
        return Err(scanner.error("the file holds no OCODE"));
    }
    let form = if parse_number(scanner.peek()).is_some() { Form::Numeric } else { Form::Report };
    let parsed = Parsed { form, word_size: None, numbering: None, files: vec![], sections: vec![] };
    Parser { scanner, parsed, section: Lined::default(), line: 1, depth: 0, operations: 0 }.file()
}

fn upper_case(word: &[u8]) -> Cow<'_, str> {
    let text = str::from_utf8(word).unwrap_or_default();
    if word.iter().any(u8::is_ascii_lowercase) {
        text.to_ascii_uppercase().into()
    } else {
        text.into()
    }
}

/// A name's bytes as UTF-8, or failing that as Latin-1.
fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
}

impl Parser<'_> {
    fn file(mut self) -> Result<Parsed, Message> {
        if self.scanner.peek().eq_ignore_ascii_case(b"OCODE") {
            self.header()?;
        }
        while !self.scanner.at_end() {
            self.operation()?;
            if self.operations > MOST_OPERATIONS {
                let text =
                    format!("the file has more than the limit of {MOST_OPERATIONS} operations");
                return Err(self.scanner.error(text));
            }
        }
        let is_own = self.parsed.form == Form::Own;
        let has_end = !self.parsed.sections.is_empty();
        if is_own && !(has_end && self.section.ops.is_empty()) {
            return Err(self.scanner.error("the file stops before the END of its section"));
        }
        if !self.section.ops.is_empty() {
            self.parsed.sections.push(self.section);
        }
        if self.parsed.form == Form::Numeric || !has_end {
            self.parsed.sections = foreign::split_after_globals(self.parsed.sections);
        }
        Ok(self.parsed)
    }

    fn header(&mut self) -> Result<(), Message> {
        self.keyword("OCODE")?;
        let version = self.scanner.number()?;
        if version != VERSION {
            let text =
                format!("this is version {version} of OCODE; only version {VERSION} is known");
            return Err(self.scanner.error(text));
        }
        self.keyword("WORD")?;
        let word_size = |word: &[u8]| str::from_utf8(word).ok()?.parse().ok();
        self.parsed.word_size = Some(self.scanner.take("a word size from 16 to 64", word_size)?);
        self.keyword("LIBRARY")?;
        self.parsed.numbering = self.scanner.take("`cintcode`, `classic` or `any`", |word| {
            match str::from_utf8(word).ok()?.to_ascii_lowercase().as_str() {
                "any" => Some(None),
                name => name.parse().ok().map(Some),
            }
        })?;
        self.parsed.form = Form::Own;
        Ok(())
    }

    fn keyword(&mut self, keyword: &str) -> Result<(), Message> {
        self.scanner
            .take(keyword, |word| word.eq_ignore_ascii_case(keyword.as_bytes()).then_some(()))
    }

    fn operation(&mut self) -> Result<(), Message> {
        let word = self.scanner.mnemonic();
        self.line = self.scanner.line;
        let name = match self.parsed.form {
            Form::Numeric => parse_number(word).and_then(mnemonic::from_number).unwrap_or_default(),
            _ => &upper_case(word),
        };
        if let Some(op) = self.single(name)? {
            self.push(op);
        } else if !self.compound(name)? {
            return Err(self.scanner.error(format!("{} is not an OCODE operation", shown(word))));
        }
        Ok(())
    }

    fn push(&mut self, op: Op) {
        self.depth = op.depth_after(self.depth);
        self.operations += 1;
        self.section.push(op, self.line);
    }

    /// Reads the operands of a mnemonic that stands for one operation.
    fn single(&mut self, name: &str) -> Result<Option<Op>, Message> {
        Ok(Some(match name {
            "LN" => Op::Ln(self.constant()?),
            "LC" => Op::Ln(self.scanner.character()?.into()),
            "LFLT" => Op::Ln(self.widened_float()?),
            "TRUE" => Op::True,
            "FALSE" => Op::False,
            "QUERY" => Op::Query,
            "LSTR" => Op::Lstr(self.scanner.string()?.into()),
            "LF" => Op::Lf(self.scanner.label()?),
            "LP" => Op::Lp(self.scanner.natural()?),
            "LG" => Op::Lg(self.scanner.natural()?),
            // The chapter's table writes `LLP n` as `LL Pn`, and `LLG n` as `LL Gn`.
            "LL" if self.scanner.register(b'P') => Op::Llp(self.scanner.natural()?),
            "LL" if self.scanner.register(b'G') => Op::Llg(self.scanner.natural()?),
            "LL" => Op::Ll(self.scanner.label()?),
            "LX" => Op::Lx(self.symbol()?),
            "LLP" => Op::Llp(self.scanner.natural()?),
            "LLV" => Op::Llv { cell: self.scanner.natural()?, words: self.scanner.natural()? },
            "LLG" => Op::Llg(self.scanner.natural()?),
            "LLL" => Op::Lll(self.scanner.label()?),
            "LLX" => Op::Llx(self.symbol()?),
            "SP" => Op::Sp(self.scanner.natural()?),
            "SG" => Op::Sg(self.scanner.natural()?),
            "SL" => Op::Sl(self.scanner.label()?),
            "SX" => Op::Sx(self.symbol()?),
            "RV" => Op::Rv,
            "GETBYTE" | "GBYTE" => Op::GetByte,
            "PUTBYTE" => Op::PutByte,
            "BYTEADDR" => self.keyword("PBYTE").map(|()| Op::PutByte)?,
            "STIND" => Op::Stind,
            "SLCTAP" => Op::SlctAp(self.selector()?),
            "SLCTST" => Op::SlctSt(self.selector()?),
            "SELLD" => Op::SlctAp(self.field()?),
            "MOD" => self.modify_or_remainder(),
            "HOST" => Op::Host { name: self.symbol()?, arguments: self.scanner.natural()? },
            "LAB" => Op::Lab(self.scanner.label()?),
            "JUMP" => Op::Jump(self.scanner.label()?),
            "JT" => Op::Jt(self.scanner.label()?),
            "JF" => Op::Jf(self.scanner.label()?),
            "GOTO" => Op::Goto,
            "RES" => Op::Res(self.scanner.label()?),
            "RSTACK" => Op::Rstack(self.scanner.natural()?),
            "SWITCHON" => {
                let (count, default) = (self.scanner.natural()?, self.scanner.label()?);
                Op::Switchon { default, cases: self.pairs(count, Self::constant)?.into() }
            }
            "FINISH" => Op::Finish,
            "ENTRY" => self.entry()?,
            "SAVE" => Op::Save(self.scanner.natural()?),
            "ENDPROC" => self.end_of_procedure()?,
            "FNAP" => Op::Fnap(self.scanner.natural()?),
            "RTAP" | "RNAP" => Op::Rtap(self.scanner.natural()?),
            "FNRN" => Op::Fnrn,
            "RTRN" => Op::Rtrn,
            "STACK" => Op::Stack(self.scanner.natural()?),
            "STORE" => Op::Store,
            "DATALAB" => Op::DataLab(self.scanner.label()?),
            "ITEMN" => Op::ItemN(self.constant()?),
            "ITEMC" => Op::ItemN(self.scanner.character()?.into()),
            "ITEMFLT" => Op::ItemN(self.widened_float()?),
            "ITEML" => Op::ItemL(self.scanner.label()?),
            "SECTION" => Op::Section(self.symbol()?),
            "NEEDS" => Op::Needs(self.symbol()?),
            "GLOBAL" => {
                let count = self.scanner.natural()?;
                Op::Global(self.pairs(count, |parser| parser.scanner.natural())?.into())
            }
            "ENTLABS" => self.entry_labels()?,
            "LINE" => Op::Line(self.source_line()?),
            "LOCAL" => Op::Local { cell: self.scanner.natural()?, name: self.symbol()? },
            "ENDLOCALS" => Op::EndLocals(self.scanner.natural()?),
            "GLOBALNAME" => {
                Op::GlobalName { number: self.scanner.natural()?, name: self.symbol()? }
            }
            "STATICNAME" => Op::StaticName { label: self.scanner.label()?, name: self.symbol()? },
            _ => {
                let binary = mnemonic::binary(name).map(Op::Binary);
                return Ok(binary.or_else(|| mnemonic::unary(name).map(Op::Unary)));
            }
        }))
    }

    /// Reads a mnemonic that stands for no operation or for several. False if it is unknown.
    fn compound(&mut self, name: &str) -> Result<bool, Message> {
        match name {
            "END" => self.parsed.sections.push(std::mem::take(&mut self.section)),
            "FILE" => self.source_file()?,
            "ENDFOR" => {
                let body = self.scanner.label()?;
                self.push(Op::Binary(BinaryOp::Le));
                self.push(Op::Jt(body));
            }
            "SELST" => self.store_field()?,
            "STARTBLOCK" | "DEBUG" => {}
            "COM" => {
                if self.at_number_on_line() {
                    self.scanner.word();
                }
            }
            "ENDBLOCK" => {
                for _ in 0..self.scanner.natural()? {
                    self.scanner.string()?;
                }
            }
            "INCLUDE" | "ITEMF" | "MODSLCT" | "PARAMETER" | "STRING" => {
                let text = format!("the BCODE report names {name} but gives it no meaning");
                return Err(self.scanner.error(text));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn at_number_on_line(&self) -> bool {
        self.scanner.peek_on_line().and_then(parse_number).is_some()
    }

    fn constant(&mut self) -> Result<i64, Message> {
        if matches!(self.scanner.peek(), [b'#', digits @ ..] if digits.len() == 16) {
            self.parsed.word_size.get_or_insert(WordSize::W64);
        }
        self.scanner.number()
    }

    /// A 32-bit float, which a 32-bit compiler writes for a 64-bit target.
    fn widened_float(&mut self) -> Result<i64, Message> {
        self.parsed.word_size.get_or_insert(WordSize::W64);
        Ok(WordSize::W64.float_word(WordSize::W32.to_float(self.scanner.number()?)))
    }

    fn symbol(&mut self) -> Result<Symbol, Message> {
        Ok(text(self.scanner.string()?).into())
    }

    fn pairs<T>(
        &mut self,
        count: u32,
        key: impl Fn(&mut Self) -> Result<T, Message>,
    ) -> Result<Vec<(T, Label)>, Message> {
        (0..count).map(|_| Ok((key(self)?, self.scanner.label()?))).collect()
    }

    fn field(&mut self) -> Result<Selector, Message> {
        Ok(Selector { size: self.scanner.natural()?, shift: self.scanner.natural()?, offset: 0 })
    }

    fn selector(&mut self) -> Result<Selector, Message> {
        let field = self.field()?;
        Ok(Selector { offset: self.scanner.natural()?, ..field })
    }

    /// The report's `MOD op` has its operator on the same line; procode's `MOD` stands alone.
    fn modify_or_remainder(&mut self) -> Op {
        match self.scanner.peek_on_line().and_then(|word| mnemonic::binary(&upper_case(word))) {
            Some(op) => {
                self.scanner.word();
                Op::Mod(op)
            }
            None => Op::Binary(BinaryOp::Rem),
        }
    }

    fn entry(&mut self) -> Result<Op, Message> {
        if !self.scanner.at_label() {
            let (length, label) = (self.scanner.natural()?, self.scanner.label()?);
            let name = text(self.scanner.characters(length as usize)?).into();
            return Ok(Op::Entry { label, name });
        }
        if self.parsed.form == Form::Report {
            self.parsed.form = Form::Chapter;
        }
        Ok(Op::Entry { label: self.scanner.label()?, name: self.symbol()? })
    }

    /// obcpl follows `ENDPROC` with a number, and the report with the procedure's name.
    fn end_of_procedure(&mut self) -> Result<Op, Message> {
        if self.parsed.form == Form::Numeric {
            self.scanner.number()?;
        } else if self.at_number_on_line() {
            let length = self.scanner.natural()?;
            if self.scanner.peek_on_line().is_some() {
                self.scanner.characters(length as usize)?;
            }
        }
        Ok(Op::EndProc)
    }

    fn entry_labels(&mut self) -> Result<Op, Message> {
        let count = self.scanner.natural()?;
        let mut entries = self.pairs(count, Self::symbol)?;
        if self.parsed.form != Form::Own {
            // The report declares an external with L0. Here its use is its declaration.
            entries.retain(|(_, label)| *label != Label(0));
        }
        Ok(Op::EntLabs(entries.into()))
    }

    fn source_file(&mut self) -> Result<(), Message> {
        let next = self.parsed.files.len();
        if self.scanner.natural()? as usize != next {
            return Err(self
                .scanner
                .error(format!("files are numbered in order; this is file {next}")));
        }
        self.parsed.files.push(text(self.scanner.string()?));
        Ok(())
    }

    fn source_line(&mut self) -> Result<SourceLine, Message> {
        let file = self.scanner.natural()?;
        if file as usize >= self.parsed.files.len() {
            return Err(self.scanner.error(format!("no FILE {file} comes before this LINE")));
        }
        Ok(SourceLine { file: FileId(file), line: self.scanner.natural()? })
    }

    /// Cintcode's `SELST op size shift` takes a value and an address, and does `field op:= value`.
    fn store_field(&mut self) -> Result<(), Message> {
        let combine = self.scanner.take("NULL or an operator", |word| {
            Some(match &*upper_case(word) {
                "NULL" => vec![],
                "VECAP" => vec![Op::Binary(BinaryOp::Plus), Op::Rv],
                name => vec![Op::Binary(mnemonic::binary(name)?)],
            })
        })?;
        let (load, store) = match self.field()? {
            Selector { size: 0, shift: 0, .. } => (Op::Rv, Op::Stind),
            field => (Op::SlctAp(field), Op::SlctSt(field)),
        };
        if combine.is_empty() {
            self.push(store);
            return Ok(());
        }
        let value = self.depth.saturating_sub(2);
        let address = value + 1;
        let fetch = [Op::Lp(address), load, Op::Lp(value)];
        let deposit = [Op::Lp(address), store, Op::Stack(value)];
        fetch.into_iter().chain(combine).chain(deposit).for_each(|op| self.push(op));
        Ok(())
    }
}
