//! Recovers from the instructions how the source spelt an access, such as `v!(i + 1)`, and which
//! variable a new vector was given to.

use crate::machine::program::Program;
use bcode::{Address, Content, Disassembler, Instruction, Item, Opcode, Operation, Reference};
use bcpl_word::BinaryOp;

/// A longer expression is not worth showing.
const MOST_INSTRUCTIONS: usize = 24;

/// The expression by which the instruction at `address` reaches memory.
pub(super) fn access(program: &Program, names: &Disassembler, address: u64) -> Option<String> {
    let at = program.relative(address)?;
    let extent = program.procedure(program.procedure_around(address)?).extent;
    let items = Vec::from_iter(names.items(extent));
    let end = items.iter().position(|item| item.extent.start == at)?;
    // Where paths meet, what comes before in memory need not be what ran.
    let is_label = |item: &Item| {
        items.iter().any(|it| it.reference == Some(Reference::Address(item.extent.start)))
    };
    let first = end.saturating_sub(MOST_INSTRUCTIONS);
    let start = (first..=end).rfind(|&index| is_label(&items[index])).unwrap_or(first);
    let mut reader = Reader { names, items: &items[start..end] };
    let last = instruction(items[end])?;
    if last.opcode == Opcode::Store && last.indirect {
        return Some(format!("!{}", names.operand_name(items[end])?));
    }
    let operation = last.operation()?;
    if matches!(operation, Operation::Mod | Operation::PutByte | Operation::SlctSt) {
        reader.expression()?;
    }
    match operation {
        Operation::Rv | Operation::Stind | Operation::Mod => reader.word()?.text,
        Operation::GetByte | Operation::PutByte => reader.pair("%")?.text,
        _ => None,
    }
}

/// The variable that receives the value that has just been pushed when control reaches `at`.
pub(super) fn receiver(names: &Disassembler, at: Address) -> Option<String> {
    let item = names.item_at(at)?;
    match instruction(item)? {
        Instruction { opcode: Opcode::Store, indirect: false, .. } => names.operand_name(item),
        _ => Some(names.local_from(at)?.name.clone()),
    }
}

fn instruction(item: Item) -> Option<Instruction> {
    match item.content {
        Content::Instruction(instruction) => Some(instruction),
        _ => None,
    }
}

struct Spelt {
    /// `None` if some part has no name.
    text: Option<String>,
    is_compound: bool,
}

impl Spelt {
    fn operand(self) -> Option<String> {
        self.text.map(|text| if self.is_compound { format!("({text})") } else { text })
    }
}

/// Reads expressions backwards from the end of `items`.
struct Reader<'a> {
    names: &'a Disassembler<'a>,
    items: &'a [Item],
}

impl Reader<'_> {
    fn expression(&mut self) -> Option<Spelt> {
        let &item = self.items.split_off_last()?;
        let last = instruction(item)?;
        if last.opcode == Opcode::Load {
            let is_number = item.reference.is_none() && last.base == bcode::Base::Absolute;
            let text = match self.names.operand_name(item) {
                _ if is_number => Some(last.d.to_string()),
                Some(name) if !last.indirect && !name.starts_with('"') => {
                    return Some(Spelt { text: Some(format!("@{name}")), is_compound: true });
                }
                name => name,
            };
            let is_compound = text.as_ref().is_some_and(|it| it.contains(['!', '-']));
            return Some(Spelt { text, is_compound });
        }
        match last.operation()? {
            Operation::Rv => self.word(),
            Operation::GetByte => self.pair("%"),
            Operation::Binary(BinaryOp::Plus) => self.pair(" + "),
            Operation::Binary(BinaryOp::Minus) => self.pair(" - "),
            Operation::Binary(BinaryOp::Mult) => self.pair(" * "),
            Operation::Binary(BinaryOp::Div) => self.pair(" / "),
            Operation::Binary(BinaryOp::Rem) => self.pair(" MOD "),
            Operation::Unary(bcpl_word::UnaryOp::Neg) => self.prefixed('-'),
            _ => None,
        }
    }

    /// The word whose address is the last expression.
    fn word(&mut self) -> Option<Spelt> {
        let last = instruction(*self.items.last()?)?.operation();
        if last != Some(Operation::Binary(BinaryOp::Plus)) {
            return self.prefixed('!');
        }
        self.items.split_off_last();
        self.pair("!")
    }

    fn prefixed(&mut self, operator: char) -> Option<Spelt> {
        let text = self.expression()?.operand().map(|operand| format!("{operator}{operand}"));
        Some(Spelt { text, is_compound: true })
    }

    fn pair(&mut self, operator: &str) -> Option<Spelt> {
        let (right, left) = (self.expression()?.operand(), self.expression()?.operand());
        let text = left.zip(right).map(|(left, right)| format!("{left}{operator}{right}"));
        Some(Spelt { text, is_compound: true })
    }
}
