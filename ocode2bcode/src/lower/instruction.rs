//! Translates the operations that run, one at a time, checking the stack as it goes.

use super::labels::{Landing, Need};
use super::{Lowering, Problem, symbol};
use crate::code::{Cell, Datum, Item, Kind, Label, Place, Target};
use crate::limits::LONGEST_STRING;
use crate::{expression, switch::Switch};
use bcode::{HostCall, Operation};
use bcpl_word::Selector;
use ocode::{LINK_WORDS, Op};

impl<'a> Lowering<'a> {
    pub(super) fn instruction(&mut self, op: &'a Op) -> Result<(), Problem> {
        let (held, needed) = (self.depth - LINK_WORDS, op.pops());
        if held < needed {
            let text = op.to_string();
            let (mnemonic, needed) =
                (text.split(' ').next().unwrap_or(&text), count(needed, "cell"));
            return Err(format!(
                "the stack underflows: {mnemonic} takes {needed} and finds {held}"
            ));
        }
        let after = op.depth_after(self.depth);
        if after < LINK_WORDS {
            return Err(format!("{op} leaves no room for the frame's {LINK_WORDS} link words"));
        }
        self.frame_size(after.into())?;
        self.translate(op, after)?;
        self.depth = after;
        Ok(())
    }

    fn translate(&mut self, op: &'a Op, after: u32) -> Result<(), Problem> {
        let kind = match op {
            Op::Ln(value) => Kind::Constant(self.w.wrap(*value)),
            Op::True => Kind::Execute(Operation::True),
            Op::False => Kind::Execute(Operation::False),
            Op::Lstr(text) => Kind::Address(Place::Label(self.string(text)?)),
            Op::Lp(cell) => Kind::Load(self.frame(*cell)?),
            Op::Lg(number) => Kind::Load(Place::Global(self.global(*number)?)),
            Op::Ll(name) => Kind::Load(self.labelled(*name, Need::Cell)),
            Op::Lx(name) => Kind::Load(self.external(name)?),
            Op::Llp(cell) => Kind::Address(self.frame(*cell)?),
            Op::Llg(number) => Kind::Address(Place::Global(self.global(*number)?)),
            Op::Lll(name) | Op::Lf(name) => Kind::Address(self.labelled(*name, Need::Address)),
            Op::Llx(name) => Kind::Address(self.external(name)?),
            &Op::Llv { cell, words } => {
                self.frame_size(u64::from(cell) + u64::from(words))?;
                Kind::Vector { cell, words }
            }
            Op::Sp(cell) => Kind::Store(self.frame(*cell)?),
            Op::Sg(number) => Kind::Store(Place::Global(self.global(*number)?)),
            Op::Sl(name) => Kind::Store(self.labelled(*name, Need::Cell)),
            Op::Sx(name) => Kind::Store(self.external(name)?),
            Op::Unary(op) => {
                self.arithmetic(op.is_float(), Kind::Execute(Operation::Unary(*op)))?
            }
            Op::Binary(op) => self.arithmetic(op.is_float(), Kind::binary(*op))?,
            Op::Mod(op) => self.arithmetic(op.is_float(), Kind::Modify(*op))?,
            Op::Rv => Kind::RV,
            Op::GetByte => Kind::Execute(Operation::GetByte),
            Op::Stind => Kind::STIND,
            Op::Host { name, arguments } => Kind::Execute(host_call(name, *arguments)?),
            Op::Lab(name) => Kind::Label(self.labels.define(*name, self.here())?),
            Op::Jump(name) => Kind::Jump(self.destination(*name)),
            Op::Jt(name) => Kind::Branch { when: true, to: self.destination(*name) },
            Op::Jf(name) => Kind::Branch { when: false, to: self.destination(*name) },
            Op::Goto => Kind::Execute(Operation::Goto),
            Op::Switchon { default, cases } => self.switch(*default, cases)?,
            Op::Finish => Kind::Execute(Operation::Finish),
            Op::Fnap(frame) => self.call(*frame, true)?,
            Op::Rtap(frame) => self.call(*frame, false)?,
            Op::Fnrn => Kind::FNRN,
            Op::Rtrn => Kind::RTRN,
            Op::SlctAp(selector) => {
                self.push_selector(*selector)?;
                Kind::Execute(Operation::SlctAp)
            }
            Op::SlctSt(selector) => {
                self.push_selector(*selector)?;
                self.bring_value_to_top()?;
                Kind::Execute(Operation::SlctSt)
            }
            Op::PutByte => {
                self.bring_value_to_top()?;
                Kind::Execute(Operation::PutByte)
            }
            Op::Res(name) => self.result(*name)?,
            Op::Rstack(_) => {
                let landing = self.labels.define_landing(self.origin, self.here());
                self.depth = after;
                self.push(Kind::Label(landing));
                Kind::Sets
            }
            Op::Query | Op::Save(_) | Op::Stack(_) => {
                self.depth = after;
                Kind::Sets
            }
            _ => unreachable!("{op} does not run"),
        };
        self.push(kind);
        Ok(())
    }

    fn items(&mut self) -> &mut Vec<Item> {
        &mut self.open.last_mut().expect("a procedure is open").items
    }

    fn push(&mut self, kind: Kind) {
        let item = Item { kind, depth: self.depth, origin: self.origin };
        self.depth = item.depth_after();
        self.items().push(item);
    }

    /// Pushes an operand that the OCODE does not count.
    fn push_extra(&mut self, kind: Kind) -> Result<(), Problem> {
        self.push(kind);
        self.frame_size(self.depth.into())
    }

    fn here(&self) -> Target {
        Target::Code(self.open.last().expect("a procedure is open").index)
    }

    fn destination(&mut self, name: ocode::Label) -> Label {
        self.labels.refer(name, Need::Jump(self.here()), self.origin)
    }

    fn labelled(&mut self, name: ocode::Label, need: Need) -> Place {
        Place::Label(self.labels.refer(name, need, self.origin))
    }

    fn frame(&self, cell: u32) -> Result<Place, Problem> {
        self.frame_size(u64::from(cell) + 1)?;
        Ok(Place::Frame(cell))
    }

    fn external(&mut self, name: &'a str) -> Result<Place, Problem> {
        let index = self.externals.entry(symbol(name)?).or_insert_with(|| {
            self.unit.externals.push(name);
            self.unit.externals.len() as u32 - 1
        });
        Ok(Place::External(*index))
    }

    fn arithmetic(&self, is_float: bool, kind: Kind) -> Result<Kind, Problem> {
        if is_float && !self.w.has_floats() {
            return Err(format!("floating point needs 32-bit or 64-bit words, not {}", self.w));
        }
        Ok(kind)
    }

    /// Packs a string, with its length in byte 0, the least significant.
    fn string(&mut self, text: &[u8]) -> Result<Label, Problem> {
        let length = u8::try_from(text.len()).map_err(|_| {
            format!("this string has {} bytes; the limit is {LONGEST_STRING}", text.len())
        })?;
        let bytes = [&[length], text].concat();
        let pack = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | i64::from(byte));
        let words = bytes.chunks(self.w.bytes_per_word() as usize);
        let cells = words.map(|bytes| Cell::Number(self.w.wrap(pack(bytes)))).collect();
        let label = self.labels.targets.push(Target::Data(self.unit.data.len() as u32));
        self.unit.data.push(Datum {
            label,
            origin: self.origin,
            cells,
            is_static: false,
            is_used: true,
        });
        Ok(label)
    }

    fn push_selector(&mut self, selector: Selector) -> Result<(), Problem> {
        let Selector { size, shift, offset } = selector;
        let packed = selector.pack(self.w).ok_or_else(|| {
            format!("the selector {size}:{shift}:{offset} does not fit {}-bit words", self.w)
        })?;
        self.push_extra(Kind::Constant(packed))
    }

    /// OCODE has the value under the two operands that say where it goes, and BCODE has it on top.
    /// Where all three are pure their order cannot be seen; otherwise the value is copied.
    fn bring_value_to_top(&mut self) -> Result<(), Problem> {
        let value = self.depth - 3;
        let items = self.items();
        let mut starts = [0; 3];
        let mut end = items.len();
        for (operand, start) in starts.iter_mut().enumerate().rev() {
            match expression::start(&items[..end], value + operand as u32, value) {
                Some(found) => (*start, end) = (found, found),
                None => return self.push_extra(Kind::Load(Place::Frame(value))),
            }
        }
        let [first, second, _] = starts;
        expression::exchange(&mut items[first..], second - first, 2);
        Ok(())
    }

    /// Puts the value of a `RES` in the cell where its `RSTACK` expects it, and gives the jump.
    fn result(&mut self, name: ocode::Label) -> Result<Kind, Problem> {
        let named = self.destination(name);
        let Some(Landing { label, cell }) = self.labels.landing(name) else {
            self.labels.refer(name, Need::Rstack, self.origin);
            return Ok(Kind::Jump(named));
        };
        let value = self.depth - 1;
        if cell < value {
            self.push(Kind::Store(Place::Frame(cell)));
        } else if cell > value {
            self.frame(cell)?;
            self.depth = cell;
            self.push(Kind::Load(Place::Frame(value)));
        }
        Ok(Kind::Jump(label))
    }

    fn switch(
        &mut self,
        default: ocode::Label,
        cases: &[(i64, ocode::Label)],
    ) -> Result<Kind, Problem> {
        let default = self.destination(default);
        let mut cases: Vec<_> = cases
            .iter()
            .map(|&(value, name)| (self.w.wrap(value), self.destination(name)))
            .collect();
        cases.sort_by_key(|&(value, _)| value);
        if let Some(pair) = cases.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("this SWITCHON has two cases for {}", pair[0].0));
        }
        self.unit.switches.push(Switch { default, cases });
        Ok(Kind::Switch(self.unit.switches.len() as u32 - 1))
    }

    fn call(&self, frame: u32, result: bool) -> Result<Kind, Problem> {
        if frame < LINK_WORDS {
            return Err(format!(
                "a call with its frame at cell {frame} would overwrite the link words"
            ));
        }
        let arguments = u64::from(frame) + u64::from(LINK_WORDS);
        if arguments >= self.depth.into() {
            return Err(format!(
                "a call with its frame at cell {frame} needs a STACK {arguments} first, for the link words"
            ));
        }
        Ok(Kind::Call { frame, result })
    }
}

fn host_call(name: &str, arguments: u32) -> Result<Operation, Problem> {
    let call = HostCall::from_name(name)
        .ok_or_else(|| format!("there is no host call named `{}`", name.escape_debug()))?;
    let wanted = call.arguments() as u32;
    if arguments != wanted {
        let wanted = count(wanted, "argument");
        return Err(format!("the host call `{name}` takes {wanted}, not {arguments}"));
    }
    Ok(Operation::Host(call))
}

fn count(number: u32, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
