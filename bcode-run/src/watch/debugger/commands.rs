//! The table of commands, from which both their dispatch and `help` are made.
//!
//! A command may be given by any of its names, or by any prefix that fits no other command.

use super::{
    Debugger, Fallible, Request,
    motion::{Stride, Unit},
};
use crate::engine::Machine;

/// `None` leaves the user at the prompt.
pub(super) type Outcome = Fallible<Option<Request>>;

/// The string is the rest of the line, trimmed.
#[derive(Clone, Copy)]
enum Action {
    Ask(fn(&mut Debugger, &mut Machine, &str) -> Outcome),
    Step(Unit, Calls),
    Do(fn(&mut Debugger, &mut Machine, &str) -> Fallible),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Calls {
    Entered,
    Passed,
}

/// What an empty line does after a command.
#[derive(Clone, Copy)]
enum Repeat {
    Nothing,
    Same,
    /// The command without its arguments, which goes on from where it left off.
    Onward,
}

struct Command {
    /// The name and the abbreviations, separated by commas, then any arguments.
    usage: &'static str,
    help: &'static str,
    repeat: Repeat,
    action: Action,
}

impl Command {
    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.usage.split(", ").map(|form| split_word(form).0)
    }

    fn name(&self) -> &'static str {
        split_word(self.usage).0
    }
}

#[rustfmt::skip]
const COMMANDS: &[Command] = {
    use {Action::*, Repeat::*};
    const fn row(usage: &'static str, help: &'static str, repeat: Repeat, action: Action) -> Command {
        Command { usage, help, repeat, action }
    }
    &[
        row("run, r [ARGS] [< FILE]", "run the program from its beginning",
            Nothing, Ask(Debugger::run_from_start)),
        row("start [ARGS] [< FILE]", "the same, and pause in `start`",
            Nothing, Ask(Debugger::start)),
        row("continue, c", "go on running",
            Same, Ask(Debugger::resume)),
        row("step, s [N]", "run to another line, entering calls but not the library",
            Same, Step(Unit::Line, Calls::Entered)),
        row("next, n [N]", "run to another line, passing over calls",
            Same, Step(Unit::Line, Calls::Passed)),
        row("stepi, si [N]", "execute one instruction",
            Same, Step(Unit::Instruction, Calls::Entered)),
        row("nexti, ni [N]", "the same, passing over a call",
            Same, Step(Unit::Instruction, Calls::Passed)),
        row("until [PLACE]", "run to PLACE in this frame; or as next, but on through a loop",
            Same, Ask(Debugger::until)),
        row("finish, fin", "run until the selected frame returns",
            Same, Ask(Debugger::finish)),
        row("break, b [PLACE] [if EXPR]", "pause at a procedure, LINE, FILE:LINE or *ADDRESS",
            Nothing, Do(Debugger::set_breakpoint)),
        row("tbreak [PLACE] [if EXPR]", "the same, once",
            Nothing, Do(Debugger::set_temporary_breakpoint)),
        row("watch EXPR", "pause when a value changes",
            Nothing, Do(Debugger::set_watchpoint)),
        row("delete, d [N...]", "delete these breakpoints and watchpoints, or all",
            Nothing, Do(Debugger::delete)),
        row("clear [PLACE]", "delete the breakpoints at a place",
            Nothing, Do(Debugger::clear)),
        row("condition N [EXPR]", "give breakpoint N a new condition, or none",
            Nothing, Do(Debugger::set_condition)),
        row("disable, dis [N...]", "turn them off",
            Nothing, Do(Debugger::disable)),
        row("enable [N...]", "turn them on again",
            Nothing, Do(Debugger::enable)),
        row("ignore N COUNT", "pass breakpoint N the next COUNT times",
            Nothing, Do(Debugger::ignore)),
        row("backtrace, bt, where [N]", "show the frames: the innermost N, or the outermost -N",
            Same, Do(Debugger::backtrace)),
        row("frame, f [N]", "select a frame, or show the selected one",
            Same, Do(Debugger::select_frame)),
        row("up [N]", "select the caller",
            Same, Do(Debugger::up)),
        row("down [N]", "select the frame that this one called",
            Same, Do(Debugger::down)),
        row("list, l [PLACE[,LAST]]", "show source text",
            Onward, Do(Debugger::list)),
        row("directory DIR", "also look for source files here",
            Nothing, Do(Debugger::add_directory)),
        row("disassemble [PLACE]", "show a procedure's instructions",
            Nothing, Do(Debugger::disassemble)),
        row("print, p [/FORMAT] EXPR", "show a value; FORMAT is one of d u x o t c s f a",
            Same, Do(Debugger::print)),
        row("display [/FORMAT] [EXPR]", "show a value at every pause",
            Nothing, Do(Debugger::display)),
        row("undisplay [N...]", "stop showing these values, or all",
            Nothing, Do(Debugger::undisplay)),
        row("x [/COUNT FORMAT] EXPR", "show memory; FORMAT may also be i, for instructions",
            Onward, Do(Debugger::examine)),
        row("set [var] TARGET = EXPR", "assign to a variable, v!i or s%i",
            Nothing, Do(Debugger::assign)),
        row("info, i TOPIC", "show args, breakpoints, display, globals, locals, manifests, registers or statics",
            Same, Do(Debugger::info)),
        row("help, h [COMMAND]", "show this list, or one line of it",
            Nothing, Do(|_, _, name| help(name))),
        row("quit, q, exit", "leave the debugger",
            Nothing, Ask(|_, _, _| Ok(Some(Request::Quit)))),
    ]
};

const EXPRESSION_HELP: &str = "
EXPR is BCPL, such as v!3, s%1, @x, !p or n REM 2 = 0. It may use the registers $c $p $s $t $g,
the image's load address $base, and printed values: $1, $2 and the last, $.
A command may be cut short, Tab completes a word, and an empty line repeats a command.";

type Topic = fn(&Debugger, &Machine) -> Fallible;

const TOPICS: &[(&str, Topic)] = &[
    ("args", Debugger::show_arguments),
    ("breakpoints", Debugger::show_breakpoints),
    ("display", Debugger::list_displays),
    ("globals", Debugger::show_globals),
    ("locals", Debugger::show_locals),
    ("manifests", Debugger::show_manifests),
    ("registers", Debugger::show_registers),
    ("statics", Debugger::show_statics),
    ("watchpoints", Debugger::show_breakpoints),
];

impl Debugger {
    pub(super) fn obey(&mut self, machine: &mut Machine, line: &str) -> Outcome {
        let repeated = std::mem::take(&mut self.repeated);
        let line = if line.trim().is_empty() { &repeated } else { line.trim() };
        if line.is_empty() || line.starts_with('#') {
            return Ok(None);
        }
        let (word, arguments) = split_word(line);
        let command = find(if word.is_empty() { line } else { word })?;
        self.repeated = match command.repeat {
            Repeat::Nothing => String::new(),
            Repeat::Same => line.into(),
            Repeat::Onward => word.into(),
        };
        match command.action {
            Action::Ask(action) => action(self, machine, arguments),
            Action::Step(unit, calls) => {
                let stride = Stride { unit, enters_calls: calls == Calls::Entered };
                self.stride(machine, arguments, stride)
            }
            Action::Do(action) => action(self, machine, arguments).map(|()| None),
        }
    }

    fn info(&mut self, machine: &mut Machine, topic: &str) -> Fallible {
        match TOPICS.iter().find(|(name, _)| !topic.is_empty() && name.starts_with(topic)) {
            Some((_, show)) => show(self, machine),
            None => {
                let names = Vec::from_iter(topic_names());
                Err(format!("info takes one of: {}", names.join(", ")))
            }
        }
    }
}

/// Prefixes that fit more than one command, and the command that each means.
const PREFERRED: [(&str, &str); 3] = [("co", "continue"), ("con", "continue"), ("u", "up")];

pub(super) fn command_names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(Command::name)
}

pub(super) fn topic_names() -> impl Iterator<Item = &'static str> {
    TOPICS.iter().map(|&(name, _)| name)
}

pub(super) fn full_name(word: &str) -> Option<&'static str> {
    find(word).ok().map(Command::name)
}

fn find(word: &str) -> Fallible<&'static Command> {
    let word = PREFERRED.iter().find(|(prefix, _)| *prefix == word).map_or(word, |it| it.1);
    if let Some(command) = COMMANDS.iter().find(|it| it.names().any(|name| name == word)) {
        return Ok(command);
    }
    let fitting = Vec::from_iter(COMMANDS.iter().filter(|it| it.name().starts_with(word)));
    match fitting[..] {
        [command] => Ok(command),
        [] => Err(format!("there is no command `{word}`; try `help`")),
        _ => {
            let names = Vec::from_iter(fitting.iter().map(|command| command.name()));
            Err(format!("`{word}` could be any of: {}", names.join(", ")))
        }
    }
}

fn help(name: &str) -> Fallible {
    let show = |command: &Command| say!("{:<28}{}", command.usage, command.help);
    if name.is_empty() {
        COMMANDS.iter().for_each(show);
        say!("{EXPRESSION_HELP}");
    } else {
        show(find(name)?);
    }
    Ok(())
}

/// The letters that start `text`, and the rest.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    (&text[..end], text[end..].trim())
}
