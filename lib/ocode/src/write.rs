//! Our own text form: a header, then one operation a line, with `END` after each section.
//!
//! The text is plain ASCII whatever the program's strings hold, and reads back as the same program.

use crate::mnemonic::{VERSION, binary_name, unary_name};
use crate::{Label, Op, Program};
use bcpl_word::Selector;
use std::fmt::{self, Display, Formatter};

pub fn write(program: &Program) -> String {
    Text(program).to_string()
}

struct Text<'a>(&'a Program);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Program { word_size, numbering, files, sections } = self.0;
        write!(f, "OCODE {VERSION} WORD {word_size} LIBRARY ")?;
        match numbering {
            Some(numbering) => writeln!(f, "{numbering}")?,
            None => writeln!(f, "any")?,
        }
        for (index, file) in files.iter().enumerate() {
            writeln!(f, "FILE {index} {}", name(file))?;
        }
        for section in sections {
            for op in &section.ops {
                writeln!(f, "{op}")?;
            }
            writeln!(f, "END")?;
        }
        // Text with no END at all would be taken for a file that was cut short.
        if sections.is_empty() {
            writeln!(f, "END")?;
        }
        Ok(())
    }
}

/// A string as its length and its characters in quotes.
struct Quoted<'a>(&'a [u8]);

fn name(text: &str) -> Quoted<'_> {
    Quoted(text.as_bytes())
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} \"", self.0.len())?;
        for &byte in self.0 {
            match byte {
                b'\n' => f.write_str("*n")?,
                b'*' => f.write_str("**")?,
                // A quote inside could be mistaken for the end of the report's unescaped form.
                b' '..=b'~' if byte != b'"' => write!(f, "{}", char::from(byte))?,
                _ => write!(f, "*x{byte:02X}")?,
            }
        }
        f.write_str("\"")
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

fn field(f: &mut Formatter<'_>, mnemonic: &str, selector: Selector) -> fmt::Result {
    write!(f, "{mnemonic} {} {} {}", selector.size, selector.shift, selector.offset)
}

fn pairs<T: Display>(f: &mut Formatter<'_>, pairs: &[(T, Label)]) -> fmt::Result {
    pairs.iter().try_for_each(|(key, label)| write!(f, " {key} {label}"))
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Op::Ln(value) => write!(f, "LN {value}"),
            Op::True => f.write_str("TRUE"),
            Op::False => f.write_str("FALSE"),
            Op::Query => f.write_str("QUERY"),
            Op::Lstr(text) => write!(f, "LSTR {}", Quoted(text)),
            Op::Lf(label) => write!(f, "LF {label}"),
            Op::Lp(cell) => write!(f, "LP {cell}"),
            Op::Lg(number) => write!(f, "LG {number}"),
            Op::Ll(label) => write!(f, "LL {label}"),
            Op::Lx(symbol) => write!(f, "LX {}", name(symbol)),
            Op::Llp(cell) => write!(f, "LLP {cell}"),
            Op::Llv { cell, words } => write!(f, "LLV {cell} {words}"),
            Op::Llg(number) => write!(f, "LLG {number}"),
            Op::Lll(label) => write!(f, "LLL {label}"),
            Op::Llx(symbol) => write!(f, "LLX {}", name(symbol)),
            Op::Sp(cell) => write!(f, "SP {cell}"),
            Op::Sg(number) => write!(f, "SG {number}"),
            Op::Sl(label) => write!(f, "SL {label}"),
            Op::Sx(symbol) => write!(f, "SX {}", name(symbol)),
            Op::Unary(op) => f.write_str(unary_name(*op)),
            Op::Binary(op) => f.write_str(binary_name(*op)),
            Op::Rv => f.write_str("RV"),
            Op::GetByte => f.write_str("GETBYTE"),
            Op::SlctAp(selector) => field(f, "SLCTAP", *selector),
            Op::Stind => f.write_str("STIND"),
            Op::PutByte => f.write_str("PUTBYTE"),
            Op::SlctSt(selector) => field(f, "SLCTST", *selector),
            Op::Mod(op) => write!(f, "MOD {}", binary_name(*op)),
            Op::Host { name: call, arguments } => write!(f, "HOST {} {arguments}", name(call)),
            Op::Lab(label) => write!(f, "LAB {label}"),
            Op::Jump(label) => write!(f, "JUMP {label}"),
            Op::Jt(label) => write!(f, "JT {label}"),
            Op::Jf(label) => write!(f, "JF {label}"),
            Op::Goto => f.write_str("GOTO"),
            Op::Res(label) => write!(f, "RES {label}"),
            Op::Rstack(cell) => write!(f, "RSTACK {cell}"),
            Op::Switchon { default, cases } => {
                write!(f, "SWITCHON {} {default}", cases.len())?;
                pairs(f, cases)
            }
            Op::Finish => f.write_str("FINISH"),
            Op::Entry { label, name: procedure } => write!(f, "ENTRY {label} {}", name(procedure)),
            Op::Save(cells) => write!(f, "SAVE {cells}"),
            Op::EndProc => f.write_str("ENDPROC"),
            Op::Fnap(cell) => write!(f, "FNAP {cell}"),
            Op::Rtap(cell) => write!(f, "RTAP {cell}"),
            Op::Fnrn => f.write_str("FNRN"),
            Op::Rtrn => f.write_str("RTRN"),
            Op::Stack(cells) => write!(f, "STACK {cells}"),
            Op::Store => f.write_str("STORE"),
            Op::DataLab(label) => write!(f, "DATALAB {label}"),
            Op::ItemN(value) => write!(f, "ITEMN {value}"),
            Op::ItemL(label) => write!(f, "ITEML {label}"),
            Op::Section(section) => write!(f, "SECTION {}", name(section)),
            Op::Needs(section) => write!(f, "NEEDS {}", name(section)),
            Op::Global(globals) => {
                write!(f, "GLOBAL {}", globals.len())?;
                pairs(f, globals)
            }
            Op::EntLabs(entries) => {
                write!(f, "ENTLABS {}", entries.len())?;
                entries
                    .iter()
                    .try_for_each(|(symbol, label)| write!(f, " {} {label}", name(symbol)))
            }
            Op::Line(source) => write!(f, "LINE {} {}", source.file.0, source.line),
            Op::Local { cell, name: local } => write!(f, "LOCAL {cell} {}", name(local)),
            Op::EndLocals(cell) => write!(f, "ENDLOCALS {cell}"),
            Op::GlobalName { number, name: global } => {
                write!(f, "GLOBALNAME {number} {}", name(global))
            }
            Op::StaticName { label, name: cell } => write!(f, "STATICNAME {label} {}", name(cell)),
        }
    }
}
