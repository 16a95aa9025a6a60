//! What each OCODE operation and each word of BCODE does, in a sentence for a newcomer.

use bcode::{Base, Content, Instruction, Opcode, Operation, TableField};
use bcpl_word::{BinaryOp, Selector, UnaryOp};
use ocode::{Label, Op};

pub fn ocode(op: &Op) -> String {
    let label = |label: &Label| format!("L{}", label.0);
    match op {
        Op::Ln(value) => format!("Load number: push {value}."),
        Op::True => operation(Operation::True),
        Op::False => operation(Operation::False),
        Op::Query => "Push a cell with no set value.".into(),
        Op::Lstr(_) => "Load string: push the address of these characters.".into(),
        Op::Lf(to) => format!("Load function: push the address of the code at {}.", label(to)),
        Op::Lp(cell) => format!("Load local: push cell {cell} of this call's frame."),
        Op::Lg(number) => format!("Load global: push global {number}."),
        Op::Ll(at) => format!("Load static: push the cell at {}.", label(at)),
        Op::Lx(name) => format!("Load external: push the cell that the linker knows as {name}."),
        Op::Llp(cell) => format!("Push the address of cell {cell} of this call's frame."),
        Op::Llv { cell, words } => {
            format!("Push the address of a VEC of {words} words, at cell {cell} of the frame.")
        }
        Op::Llg(number) => format!("Push the address of global {number}."),
        Op::Lll(at) => format!("Push the address of the static cell at {}.", label(at)),
        Op::Llx(name) => format!("Push the address of the cell that the linker knows as {name}."),
        Op::Sp(cell) => format!("Store local: pop a value into cell {cell} of this call's frame."),
        Op::Sg(number) => format!("Store global: pop a value into global {number}."),
        Op::Sl(at) => format!("Store static: pop a value into the cell at {}.", label(at)),
        Op::Sx(name) => format!("Pop a value into the cell that the linker knows as {name}."),
        Op::Unary(op) => operation(Operation::Unary(*op)),
        Op::Binary(op) => operation(Operation::Binary(*op)),
        Op::Rv => operation(Operation::Rv),
        Op::GetByte => operation(Operation::GetByte),
        Op::Stind => operation(Operation::Stind),
        Op::PutByte => "Pop an index, a vector and a value, and do vector%index := value.".into(),
        Op::SlctAp(it) => format!("Pop a vector, and push {}.", field(*it)),
        Op::SlctSt(it) => format!("Pop a vector and a value, and store that in {}.", field(*it)),
        Op::Mod(op) => format!("Pop y and the address of x, and replace x by {}.", binary(*op)),
        Op::Host { name, arguments } => host_call(name, *arguments as usize),
        Op::Lab(it) => format!("Label: jumps to {} go on from here.", label(it)),
        Op::Jump(to) => format!("Go to {}.", label(to)),
        Op::Jt(to) => format!("Jump if true: pop a value, and go to {} unless it is 0.", label(to)),
        Op::Jf(to) => format!("Jump if false: pop a value, and go to {} if it is 0.", label(to)),
        Op::Goto => operation(Operation::Goto),
        Op::Res(to) => format!("Result: pop the value of a VALOF, and take it to {}.", label(to)),
        Op::Rstack(cell) => format!("The value of a VALOF arrives in cell {cell}, now the top."),
        Op::Switchon { default, .. } => {
            format!("Pop a value, and go to the label of its case, or else to {}.", label(default))
        }
        Op::Finish => operation(Operation::Finish),
        Op::Entry { label: at, name } => {
            format!("The procedure {name} starts here, at {}.", label(at))
        }
        Op::Save(cells) => {
            format!("The frame starts with {cells} cells: two link words, and the parameters.")
        }
        Op::EndProc => "The procedure's code ends here.".into(),
        Op::Fnap(cell) => format!(
            "Function apply: pop a procedure, and call it with a frame that starts at cell {cell}. \
             Its result is left there."
        ),
        Op::Rtap(cell) => {
            format!(
                "Routine apply: pop a procedure, and call it with a frame that starts at cell {cell}."
            )
        }
        Op::Fnrn => "Function return: pop the result, and go back to the caller with it.".into(),
        Op::Rtrn => operation(Operation::Rtrn),
        Op::Stack(cells) => format!(
            "The frame now has {cells} cells. This makes room for a call or a vector, or drops a \
             block's variables."
        ),
        Op::Store => {
            "A declaration ends: the values on the stack are variables from now on.".into()
        }
        Op::DataLab(at) => format!("A run of static cells starts here, at {}.", label(at)),
        Op::ItemN(value) => format!("A static cell that starts as {value}."),
        Op::ItemL(at) => format!("A static cell that starts as the address of {}.", label(at)),
        Op::Section(name) => format!("This section is called {name}."),
        Op::Needs(name) => format!("This section must be linked with {name}."),
        Op::Global(_) => {
            "Before the program starts, set each of these globals to its label.".into()
        }
        Op::EntLabs(_) => "Let other sections use these cells by name.".into(),
        Op::Line(_)
        | Op::Local { .. }
        | Op::EndLocals(_)
        | Op::GlobalName { .. }
        | Op::StaticName { .. } => "A note for the debugger, which makes no code.".into(),
    }
}

pub fn bcode(content: Content) -> String {
    let word = match content {
        Content::Instruction(it) => return it.operation().map_or_else(|| addressed(it), operation),
        Content::Data(_) => "A word of data: part of a string or a table, or a static.",
        Content::Table(TableField::Count, _) => "How many cases the switch has.",
        Content::Table(TableField::Min, _) => "The lowest value that has a case.",
        Content::Table(TableField::Max, _) => "The highest value that has a case.",
        Content::Table(TableField::Default, _) => "Where the switch goes if no case fits.",
        Content::Table(TableField::Case, _) => "The value of a case. Its label is the next word.",
        Content::Table(TableField::Label, _) => "Where the switch goes for one value.",
    };
    word.into()
}

/// An instruction whose D is a number or an address.
fn addressed(Instruction { opcode, indirect, base, d, .. }: Instruction) -> String {
    let direction = if d < 0 { "before" } else { "after" };
    let cell = match base {
        Base::Absolute => format!("the word at address {d}"),
        Base::Global => format!("global {d}"),
        Base::Frame => format!("cell {d} of this call's frame"),
        Base::Program => format!("the word {} {direction} the next instruction", d.unsigned_abs()),
    };
    let value = match base {
        _ if indirect => cell.clone(),
        Base::Absolute => d.to_string(),
        _ => format!("the address of {cell}"),
    };
    let place = if indirect { format!("the address held in {cell}") } else { cell };
    match opcode {
        Opcode::Load => format!("Load: push {value}."),
        Opcode::Store => format!("Store: pop a value into {place}."),
        Opcode::Sets => format!("Set S: the top of the stack is now cell {value} of the frame."),
        Opcode::Jump => format!("Go to {place}."),
        Opcode::Jf => format!("Jump if false: pop a value, and if it is 0 go to {place}."),
        Opcode::Jt => format!("Jump if true: pop a value, and unless it is 0 go to {place}."),
        Opcode::Call => {
            format!("Pop a procedure, and call it with a frame that starts at cell {value}.")
        }
        Opcode::Execute => format!("Perform the operation whose number is {value}."),
    }
}

fn operation(operation: Operation) -> String {
    let sentence = match operation {
        Operation::Unary(op) => return format!("Pop x, and push {}.", unary(op)),
        Operation::Binary(op) => return format!("Pop y and then x, and push {}.", binary(op)),
        Operation::Host(call) => return host_call(call.name(), call.arguments()),
        Operation::Rv => "Right-hand value: pop an address, and push the word that is there.",
        Operation::True => "Push TRUE, which is -1.",
        Operation::False => "Push FALSE, which is 0.",
        Operation::Finish => "End the program.",
        Operation::Rtrn => "Routine return: go back to the caller.",
        Operation::Fnrn => "Function return: pop the result into T, and go back to the caller.",
        Operation::Goto => "Pop an address, and go there.",
        Operation::SwitchB => "Pop a value, and find its case by binary search of the table below.",
        Operation::SwitchX => "Pop a value, and find its case by indexing the table below.",
        Operation::Stind => "Store indirect: pop an address and a value, and do !address := value.",
        Operation::PushT => "Push the register T, which holds the result of the last call.",
        Operation::GetByte => "Pop an index and a vector, and push vector%index.",
        Operation::PutByte => "Pop a value, an index and a vector, and do vector%index := value.",
        Operation::SlctAp => "Pop a selector and a vector, and push the field that it selects.",
        Operation::SlctSt => "Pop a value, a selector and a vector, and store in that field.",
        Operation::Mod => {
            "Start an update: save the address under the top value in T, and put the word at that \
             address in its place."
        }
        Operation::ModSt => "Finish an update: pop a value into the word whose address is in T.",
    };
    sentence.into()
}

fn host_call(name: &str, arguments: usize) -> String {
    let plural = if arguments == 1 { "" } else { "s" };
    format!("Pop {arguments} argument{plural} for the host's service {name}, and push its result.")
}

fn field(Selector { size, shift, offset }: Selector) -> String {
    let bits = if size == 0 { "the bits".into() } else { format!("the {size}-bit field") };
    format!("{bits} from bit {shift} up in the vector's word {offset}")
}

fn unary(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Abs => "x without its sign",
        UnaryOp::Neg => "-x",
        UnaryOp::Not => "x with every bit flipped",
        UnaryOp::Float => "x as a float",
        UnaryOp::Fix => "the integer nearest to the float x",
        UnaryOp::FAbs => "the float x without its sign",
        UnaryOp::FNeg => "the float -x",
    }
}

fn binary(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Mult => "x * y",
        BinaryOp::Div => "x / y, rounded toward zero",
        BinaryOp::Rem => "the remainder of x / y",
        BinaryOp::Plus => "x + y",
        BinaryOp::Minus => "x - y",
        BinaryOp::Eq => "whether x = y",
        BinaryOp::Ne => "whether x differs from y",
        BinaryOp::Ls => "whether x < y",
        BinaryOp::Gr => "whether x > y",
        BinaryOp::Ge => "whether x >= y",
        BinaryOp::Le => "whether x <= y",
        BinaryOp::LShift => "x shifted left by y places",
        BinaryOp::RShift => "x shifted right by y places",
        BinaryOp::LogAnd => "the bits that are set in both x and y",
        BinaryOp::LogOr => "the bits that are set in x or y",
        BinaryOp::Eqv => "the bits in which x and y agree",
        BinaryOp::Neqv => "the bits in which x and y differ",
        BinaryOp::FMul => "the float x * y",
        BinaryOp::FDiv => "the float x / y",
        BinaryOp::FMod => "the float remainder of x / y",
        BinaryOp::FAdd => "the float x + y",
        BinaryOp::FSub => "the float x - y",
        BinaryOp::FEq => "whether x = y, as floats",
        BinaryOp::FNe => "whether x differs from y, as floats",
        BinaryOp::FLs => "whether x < y, as floats",
        BinaryOp::FGr => "whether x > y, as floats",
        BinaryOp::FGe => "whether x >= y, as floats",
        BinaryOp::FLe => "whether x <= y, as floats",
    }
}
