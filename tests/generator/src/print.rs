//! Writes a generated tree as BCPL.
//!
//! Each part is rendered as text that starts at the margin, and is indented by whatever encloses
//! it. Brackets are left out where the common operators' precedence makes them needless.

use crate::{
    arithmetic::Word,
    tree::{
        Arithmetic, Body, Command, Consumer, DEFINED_HANDLER, Declaration, Dyadic, Expr, Fault,
        Label, Monadic, Place, Procedure, Program, Relation, Tested, Variable, WILD_DISTANCE,
    },
};
use std::fmt;

const PRELUDE: &str = include_str!("prelude.b");
const COROUTINES: &str = include_str!("coroutines.b");
const COROUTINE_STACK: usize = 2000;

pub fn print(program: &Program) -> String {
    let printer = Printer { program };
    let statics = program.statics.iter().enumerate();
    let statics = join(statics, "; ", |(n, &value)| format!("s{n} = {}", printer.number(value)));
    let procedures = program.procedures.iter().enumerate();
    let procedures = join(procedures, "\n\n", |(number, each)| printer.procedure(number, each));
    // Most programs are spared the time that it takes to link and start the coroutine library.
    let has_coroutines = procedures.contains("wait(") || procedures.contains("resume(");
    let coroutines = if has_coroutines { COROUTINES } else { "" };
    format!("{PRELUDE}{coroutines}\nSTATIC {{ {statics} }}\n\n{procedures}\n")
}

struct Printer<'a> {
    program: &'a Program,
}

impl Printer<'_> {
    fn procedure(&self, number: usize, procedure: &Procedure) -> String {
        let body = match &procedure.body {
            Body::Function(result) => format!("= {}", self.expr(result)),
            Body::Routine(body) => format!("BE\n{}", self.braced(body)),
        };
        if number + 1 == self.program.procedures.len() {
            let state = "jumplevel, nesting, waiting, fuse";
            let set_up = format!("{state} := 0, 0, FALSE, {}", self.program.fuse);
            let start = block([set_up, "main()".into()]);
            return format!("LET main() {body}\n\nLET start() BE\n{start}");
        }
        let name = if number == 0 { DEFINED_HANDLER.to_string() } else { format!("p{number}") };
        format!("LET {name}({}) {body}", locals(0..procedure.parameters))
    }

    fn number(&self, number: i64) -> String {
        match number {
            0.. => number.to_string(),
            -999..0 => format!("({number})"),
            _ => format!("#x{:X}", Word { bits: self.program.bits }.unsigned(number)),
        }
    }

    fn list(&self, list: &[Expr]) -> String {
        join(list, ", ", |each| self.operand(each, 1))
    }

    /// `expr`, in brackets unless it binds at least as tightly as `needed`.
    fn operand(&self, expr: &Expr, needed: u8) -> String {
        let text = self.expr(expr);
        if binding(expr) >= needed { text } else { format!("({text})") }
    }

    fn primary(&self, expr: &Expr) -> String {
        self.operand(expr, PRIMARY)
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(number) => self.number(*number),
            Expr::Read(place) => self.place(place),
            Expr::Address(variable) => format!("@{variable}"),
            Expr::Table(table) => {
                let items = &self.program.tables[*table];
                format!("TABLE {}", join(items, ", ", |&item| self.number(item)))
            }
            Expr::Procedure(number) => format!("p{number}"),
            Expr::Label(label) => label.to_string(),
            Expr::Monadic(op, operand) => format!("{op}{}", self.primary(operand)),
            Expr::Dyadic(op, pair) => {
                let (left, right) = precedence(*op).map_or((PRIMARY, PRIMARY), |p| (p, p + 1));
                format!("{} {op} {}", self.operand(&pair[0], left), self.operand(&pair[1], right))
            }
            Expr::Chain([first, second], operands) => {
                let [x, y, z] = operands.each_ref().map(|operand| self.primary(operand));
                format!("{x} {first} {y} {second} {z}")
            }
            Expr::Conditional(parts) => {
                format!("{} -> {}", self.operand(&parts[0], 1), self.list(&parts[1..]))
            }
            Expr::Valof(body) => format!("VALOF\n{}", self.braced(body)),
            Expr::Call(callee, arguments) => self.call(callee, arguments),
            Expr::Wait(value) => format!("wait({})", self.expr(value)),
        }
    }

    fn call(&self, callee: &Expr, arguments: &[Expr]) -> String {
        format!("{}({})", self.primary(callee), self.list(arguments))
    }

    fn place(&self, place: &Place) -> String {
        match place {
            Place::Variable(variable) => variable.to_string(),
            Place::Word { vector, index: Expr::Number(0) } => format!("!{}", self.primary(vector)),
            Place::Word { vector, index } => {
                format!("{}!{}", self.primary(vector), self.primary(index))
            }
            Place::Byte { vector, index } => {
                format!("{}%{}", self.primary(vector), self.primary(index))
            }
            Place::Field { vector, size, shift, offset } => {
                format!("(SLCT {size}:{shift}:{offset}) OF {}", self.primary(vector))
            }
        }
    }

    fn declaration(&self, declaration: &Declaration) -> String {
        match *declaration {
            Declaration::Let { first, ref values } => {
                format!("LET {} = {}", locals(first..first + values.len()), self.list(values))
            }
            Declaration::Vector { local, words } => {
                format!("LET {} = VEC {}", Variable::Local(local), words - 1)
            }
        }
    }

    fn braced(&self, command: &Command) -> String {
        let text = self.command(command);
        if matches!(command, Command::Block(..)) { text } else { block([text]) }
    }

    fn command(&self, command: &Command) -> String {
        match command {
            Command::Block(declarations, commands) => {
                let declarations = declarations.iter().map(|each| self.declaration(each));
                block(declarations.chain(commands.iter().map(|each| self.command(each))))
            }
            Command::Assign(op, pairs) => {
                let places = join(pairs, ", ", |(place, _)| self.place(place));
                let values = join(pairs, ", ", |(_, value)| self.operand(value, 1));
                format!("{places} {}:= {values}", op.map(|op| op.to_string()).unwrap_or_default())
            }
            Command::Call(callee, arguments) => self.call(callee, arguments),
            Command::If { sense, condition, body } => {
                let word = if *sense { "IF" } else { "UNLESS" };
                format!("{word} {} DO\n{}", self.operand(condition, 1), self.braced(body))
            }
            Command::Test(condition, arms) => {
                let [yes, no] = arms.each_ref().map(|arm| self.braced(arm));
                format!("TEST {} THEN\n{yes}\nELSE\n{no}", self.operand(condition, 1))
            }
            Command::While { tested, sense, condition, body } => {
                let word = if *sense { "WHILE" } else { "UNTIL" };
                let (condition, body) = (self.operand(condition, 1), self.braced(body));
                match tested {
                    Tested::Before => format!("{word} {condition} DO\n{body}"),
                    Tested::After => format!("{body} REPEAT{word} {condition}"),
                }
            }
            Command::Repeat(body) => format!("{} REPEAT", self.braced(body)),
            Command::For { local, from, to, by, body } => {
                let mut head =
                    format!("FOR {} = {}", Variable::Local(*local), self.operand(from, 1));
                head.extend(to.as_ref().map(|to| format!(" TO {}", self.operand(to, 1))));
                head.extend((*by != 1).then(|| format!(" BY {by}")));
                format!("{head} DO\n{}", self.braced(body))
            }
            Command::Switch(selector, cases) => {
                let cases = cases.iter().map(|(value, command)| match value {
                    Some(value) => {
                        format!("CASE {}:\n{}", self.number(*value), self.braced(command))
                    }
                    None => format!("DEFAULT:\n{}", self.braced(command)),
                });
                format!("SWITCHON {} INTO\n{}", self.operand(selector, 1), block(cases))
            }
            Command::Labelled(parts) => {
                block(parts.iter().map(|(label, part)| format!("{label}:\n{}", self.braced(part))))
            }
            Command::Goto(label) => format!("GOTO {}", self.expr(label)),
            Command::Break => "BREAK".into(),
            Command::Loop => "LOOP".into(),
            Command::EndCase => "ENDCASE".into(),
            Command::ResultIs(result) => format!("RESULTIS {}", self.expr(result)),
            Command::Return => "RETURN".into(),
            Command::Catch(label, body) => block([
                "LET oldlevel, oldlabel = jumplevel, jumplabel".into(),
                format!("jumplevel, jumplabel := level(), {label}"),
                self.command(body),
                format!("{label}: jumplevel, jumplabel := oldlevel, oldlabel"),
            ]),
            Command::Throw => "IF jumplevel DO longjump(jumplevel, jumplabel)".into(),
            Command::Consume(consumer) => self.consumer(consumer),
            Command::Show(value) => format!("show({})", self.expr(value)),
            Command::Fuse(fault) => {
                block(["fuse -:= 1".into(), format!("IF fuse = 0 DO {}", faulty_command(*fault))])
            }
        }
    }

    fn consumer(&self, Consumer { producer, local, body }: &Consumer) -> String {
        let value = Variable::Local(*local);
        let turn = block([
            format!("{value} := resume(coroutine, {value})"),
            "UNLESS waiting BREAK".into(),
            "waiting := FALSE".into(),
            self.command(body),
        ]);
        block([
            format!("LET coroutine = createco(p{producer}, {COROUTINE_STACK})"),
            format!("{turn} REPEAT"),
            "deleteco(coroutine)".into(),
        ])
    }
}

/// A command that faults when `fuse` is 0.
fn faulty_command(fault: Fault) -> String {
    match fault {
        Fault::ZeroDivisor => "g0 := g0 / fuse".into(),
        Fault::WildRead => format!("g0 := fuse!(-{WILD_DISTANCE})"),
        Fault::WildWrite => format!("!(fuse - {WILD_DISTANCE}) := g0"),
        Fault::WildByte => format!("g0 := (fuse - {WILD_DISTANCE})%1"),
        Fault::EndlessRecursion => "g0 := descend(0)".into(),
    }
}

const PRIMARY: u8 = 9;

fn binding(expr: &Expr) -> u8 {
    match expr {
        Expr::Read(place) if !matches!(**place, Place::Variable(_)) => PRIMARY - 1,
        Expr::Dyadic(op, _) => precedence(*op).unwrap_or(1),
        Expr::Monadic(..) | Expr::Chain(..) | Expr::Address(_) => 1,
        Expr::Conditional(_) | Expr::Valof(_) | Expr::Table(_) => 0,
        _ => PRIMARY,
    }
}

/// The precedence of the operators that simply associate to the left.
fn precedence(op: Dyadic) -> Option<u8> {
    match op {
        Dyadic::Integer(Arithmetic::Multiply | Arithmetic::Divide) | Dyadic::Remainder => Some(6),
        Dyadic::Integer(Arithmetic::Add | Arithmetic::Subtract) => Some(5),
        Dyadic::And => Some(4),
        Dyadic::Or => Some(3),
        Dyadic::Xor | Dyadic::Eqv => Some(2),
        _ => None,
    }
}

fn join<T>(items: impl IntoIterator<Item = T>, gap: &str, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(gap)
}

fn locals(numbers: std::ops::Range<usize>) -> String {
    join(numbers, ", ", |local| Variable::Local(local).to_string())
}

fn block(parts: impl IntoIterator<Item = String>) -> String {
    format!("{{ {}\n}}", join(parts, "\n  ", |part| part.replace('\n', "\n  ")))
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Variable::Global(number) => write!(f, "g{number}"),
            Variable::Static(number) => write!(f, "s{number}"),
            Variable::Local(number) => write!(f, "v{number}"),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "l{}", self.0)
    }
}

impl fmt::Display for Monadic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Monadic::Negate => "-",
            Monadic::Abs => "ABS ",
            Monadic::Not => "~",
            Monadic::Float => "FLOAT ",
            Monadic::Fix => "FIX ",
            Monadic::FloatNegate => "#-",
            Monadic::FloatAbs => "#ABS ",
        })
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Relation::Equal => "=",
            Relation::Unequal => "~=",
            Relation::Less => "<",
            Relation::Greater => ">",
            Relation::AtMost => "<=",
            Relation::AtLeast => ">=",
        })
    }
}

impl fmt::Display for Dyadic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Dyadic::Float(op) => return write!(f, "#{}", Dyadic::Integer(op)),
            Dyadic::Compare(relation) => return write!(f, "{relation}"),
            Dyadic::CompareFloats(relation) => return write!(f, "#{relation}"),
            Dyadic::Integer(Arithmetic::Add) => "+",
            Dyadic::Integer(Arithmetic::Subtract) => "-",
            Dyadic::Integer(Arithmetic::Multiply) => "*",
            Dyadic::Integer(Arithmetic::Divide) => "/",
            Dyadic::Remainder => "MOD",
            Dyadic::ShiftLeft => "<<",
            Dyadic::ShiftRight => ">>",
            Dyadic::And => "&",
            Dyadic::Or => "|",
            Dyadic::Xor => "XOR",
            Dyadic::Eqv => "EQV",
        })
    }
}
