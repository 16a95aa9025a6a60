//! Commands and declarations.

use super::{Printer, block, join, locals};
use crate::tree::{
    COROUTINE_STACK, Command, Consumer, Declaration, Fault, Tested, Variable, WILD_DISTANCE,
};

impl Printer<'_> {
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

    pub(super) fn braced(&self, command: &Command) -> String {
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
                format!("{places} {}:= {values}", op.map_or(String::new(), |op| op.to_string()))
            }
            Command::Call(callee, arguments) => self.call(callee, arguments),
            Command::Peek(callee, arguments) => block([
                format!("LET peeked = {}", self.call(callee, arguments)),
                "peeks := peeks * 29 + peeked".into(),
            ]),
            Command::ShowPeeks => "show(peeks)".into(),
            Command::Match(parts) => block([self.match_construct(parts)]),
            Command::Next => "NEXT".into(),
            Command::Exit => "EXIT".into(),
            Command::Yield(local) => {
                let value = Variable::Local(*local);
                block(["waiting := TRUE".into(), format!("{value} := cowait({value})")])
            }
            Command::If { sense, condition, body } => {
                let word = if *sense { "IF" } else { "UNLESS" };
                format!("{word} {} DO\n{}", self.operand(condition, 1), self.braced(body))
            }
            Command::Test(condition, arms) => {
                let [yes, no] = arms.each_ref().map(|arm| self.braced(arm));
                let otherwise = if self.is_modern() { "ELSE" } else { "OR" };
                format!("TEST {} THEN\n{yes}\n{otherwise}\n{no}", self.operand(condition, 1))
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
                block(["fuse -:= 1".into(), format!("IF fuse = 0 DO {}", self.faulty(*fault))])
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

    /// A command that faults when `fuse` is 0.
    fn faulty(&self, fault: Fault) -> String {
        match fault {
            Fault::ZeroDivisor => "g0 := g0 / fuse".into(),
            Fault::WildRead => format!("g0 := fuse!(-{WILD_DISTANCE})"),
            Fault::WildWrite => format!("!(fuse - {WILD_DISTANCE}) := g0"),
            Fault::WildByte => format!("g0 := (fuse - {WILD_DISTANCE})%1"),
            Fault::EndlessRecursion => "g0 := descend(0)".into(),
            Fault::EndlessTailCalls => "g0 := spin(0)".into(),
            Fault::HugeVector => {
                let last = self.program.stack;
                block([
                    format!("LET huge = VEC {last}"),
                    format!("huge!{last} := 1"),
                    "show(huge!(g0 & 1))".into(),
                ])
            }
        }
    }
}
