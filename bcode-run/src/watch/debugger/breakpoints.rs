//! Breakpoints and watchpoints, which share one series of numbers.
//!
//! Nothing is planted in the code. Each is tested after every instruction, so a program that is
//! resumed always leaves the breakpoint at which it paused.

use super::{
    Debugger, Fallible,
    data::show_number,
    expression::{Expression, Value},
    location::{Site, describe_place},
    motion::{Move, Standing, standing},
    parser::Parser,
    parser::number,
    symbols::{self, Scope},
};
use crate::{
    engine::Machine,
    machine::{fault::Cause, program::Program},
};
use bcode::{Extent, Opcode, Operation};
use bcpl_cli::escape;

#[derive(Default)]
pub(super) struct Breakpoints {
    all: Vec<Point>,
    last_number: u32,
}

struct Point {
    number: u32,
    /// Where it is, or what it watches.
    description: String,
    /// As it was typed.
    condition: Option<String>,
    trigger: Trigger,
    is_enabled: bool,
    hits: u64,
    /// How many more hits to pass over.
    ignored: u64,
}

enum Trigger {
    /// Each site has its own reading of the condition, since locals differ between procedures.
    Arrival {
        sites: Vec<(Site, Option<Expression>)>,
        is_temporary: bool,
    },
    Change(Watch),
}

struct Watch {
    expression: Expression,
    value: Result<i64, Cause>,
    condition: Option<Expression>,
    /// The place by which its names were understood.
    address: u64,
    /// The frame that holds the expression's locals.
    p: u64,
    /// The code in which they are all in scope, if there are any.
    scope: Option<Vec<Extent>>,
}

impl Breakpoints {
    /// A message for each point that the last instruction has set off. `last` is `None` where the
    /// loader has just entered a procedure.
    pub(super) fn check(&mut self, machine: &Machine, last: Option<Move>) -> Vec<String> {
        let mut messages = Vec::new();
        self.all.retain_mut(|point| {
            let message = point.check(machine, last);
            let is_hit = message.is_some();
            messages.extend(message);
            match &point.trigger {
                Trigger::Arrival { is_temporary, .. } => !(*is_temporary && is_hit),
                Trigger::Change(watch) if watch.has_lapsed(machine) => {
                    let (name, description) = (point.name(), &point.description);
                    messages.push(format!("{name} deleted: {description} is out of scope"));
                    false
                }
                Trigger::Change(_) => true,
            }
        });
        messages
    }

    /// Drops what belonged to the last run, now that the program has been loaded again.
    pub(super) fn forget_run(&mut self, machine: &Machine) {
        self.all.retain_mut(|point| {
            point.hits = 0;
            !matches!(point.trigger, Trigger::Change(Watch { scope: Some(_), .. }))
        });
        self.refresh(machine);
    }

    /// Takes the watched values afresh, so that the user's own assignment sets nothing off.
    pub(super) fn refresh(&mut self, machine: &Machine) {
        for point in &mut self.all {
            if let Trigger::Change(watch) = &mut point.trigger {
                watch.value = watch.expression.value(machine, watch.p);
            }
        }
    }

    fn add(&mut self, description: String, condition: Option<&str>, trigger: Trigger) {
        self.last_number += 1;
        let number = self.last_number;
        let condition = condition.map(Into::into);
        let point = Point {
            number,
            description,
            condition,
            trigger,
            is_enabled: true,
            hits: 0,
            ignored: 0,
        };
        say!("{}", point.title());
        self.all.push(point);
    }

    /// The numbers in `text`, which must all be in use; or every number, if it is empty.
    fn numbers(&self, text: &str) -> Fallible<Vec<u32>> {
        let known = Vec::from_iter(self.all.iter().map(|point| point.number));
        let given: Vec<u32> = text.split_whitespace().map(number).collect::<Fallible<_>>()?;
        match given.iter().find(|number| !known.contains(number)) {
            Some(unknown) => Err(format!("there is no breakpoint {unknown}")),
            None => Ok(if given.is_empty() { known } else { given }),
        }
    }

    fn change_each(&mut self, text: &str, change: impl FnMut(&mut Point)) -> Fallible {
        let numbers = self.numbers(text)?;
        self.all.iter_mut().filter(|point| numbers.contains(&point.number)).for_each(change);
        Ok(())
    }
}

impl Point {
    fn name(&self) -> String {
        let kind = match self.trigger {
            Trigger::Arrival { is_temporary: true, .. } => "Temporary breakpoint",
            Trigger::Arrival { .. } => "Breakpoint",
            Trigger::Change(_) => "Watchpoint",
        };
        format!("{kind} {}", self.number)
    }

    fn title(&self) -> String {
        let condition = self.condition.as_ref().map(|text| format!(" if {}", escape(text)));
        format!("{}: {}{}", self.name(), self.description, condition.unwrap_or_default())
    }

    fn check(&mut self, machine: &Machine, last: Option<Move>) -> Option<String> {
        if !self.is_enabled {
            return None;
        }
        let detail = match &mut self.trigger {
            Trigger::Arrival { sites, .. } => {
                let (_, condition) = sites.iter().find(|(site, _)| {
                    site.is_hit(machine, last.is_some_and(|last| last.was_first))
                })?;
                test(condition.as_ref(), machine, machine.registers.p)?
            }
            Trigger::Change(watch) => {
                let (old, new) = watch.change(machine, last?)?;
                let remark = test(watch.condition.as_ref(), machine, watch.p)?;
                format!(": {}{remark}\nOld value = {old}\nNew value = {new}", self.description)
            }
        };
        self.hits += 1;
        if self.ignored > 0 {
            self.ignored -= 1;
            return None;
        }
        Some(self.name() + &detail)
    }
}

/// `None` if the condition is false, or else what there is to say of it.
fn test(condition: Option<&Expression>, machine: &Machine, p: u64) -> Option<String> {
    match condition.map(|it| it.holds(machine, p)) {
        None | Some(Ok(true)) => Some(String::new()),
        Some(Ok(false)) => None,
        Some(Err(cause)) => Some(format!(", whose condition failed: {cause}")),
    }
}

impl Watch {
    fn has_lapsed(&self, machine: &Machine) -> bool {
        let Some(scope) = &self.scope else { return false };
        match standing(machine, self.p) {
            Standing::Gone => true,
            Standing::Waiting => false,
            Standing::Running => (machine.program.relative(machine.registers.c))
                .is_none_or(|c| !scope.iter().any(|extent| extent.contains(c))),
        }
    }

    /// The old value and the new, if they differ.
    fn change(&mut self, machine: &Machine, last: Move) -> Option<(String, String)> {
        let value = self.expression.value(machine, self.p);
        if value == self.value || is_mid_calculation(machine, last) {
            return None;
        }
        let show = |value: &Result<i64, Cause>| match value {
            Ok(word) => show_number(machine, *word, self.expression.is_float()),
            Err(cause) => format!("<{cause}>"),
        };
        let change = (show(&self.value), show(&value));
        self.value = value;
        Some(change)
    }
}

/// Optimised code works out `x := x*2 + 1` in the cell of `x` if that is the top of the stack.
/// What the cell holds along the way is no value of `x`.
fn is_mid_calculation(machine: &Machine, last: Move) -> bool {
    let calculates = machine.fetch(last.from).is_some_and(|it| {
        it.opcode == Opcode::Load
            || matches!(it.operation(), Some(Operation::Unary(_) | Operation::Binary(_)))
    });
    let program = &machine.program;
    calculates && program.source_line(last.from) == program.source_line(machine.registers.c)
}

/// Every stretch of its procedure in which the local in `cell` at `address` is in scope.
fn scope_of(program: &Program, address: u64, cell: u64) -> Vec<Extent> {
    let locals = symbols::locals_at(program, address);
    let local = locals.iter().find(|local| local.cell == cell);
    let records = program.image.debug.variables();
    let alike =
        records.filter(|it| local.is_some_and(|local| it.cell == cell && it.name == local.name));
    alike.map(|record| record.scope).collect()
}

fn parse_condition(
    text: Option<&str>,
    program: &Program,
    address: u64,
    history: &[Value],
) -> Fallible<Option<Expression>> {
    let scope = Scope { program, address, has_frame: true };
    text.map(|text| Parser::new(text, scope, history)?.whole_expression()).transpose()
}

impl Debugger {
    pub(super) fn set_breakpoint(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        self.add_breakpoint(machine, text, false)
    }

    pub(super) fn set_temporary_breakpoint(
        &mut self,
        machine: &mut Machine,
        text: &str,
    ) -> Fallible {
        self.add_breakpoint(machine, text, true)
    }

    fn add_breakpoint(&mut self, machine: &Machine, text: &str, is_temporary: bool) -> Fallible {
        let program = &machine.program;
        let text = format!(" {text}");
        let (place, condition) = match text.split_once(" if ") {
            Some((place, condition)) => (place, Some(condition.trim())),
            None => (&*text, None),
        };
        let mut sites = Vec::new();
        let mut places = Vec::new();
        for site in self.locate(machine, place.trim())?.sites(machine)? {
            sites.push((site, parse_condition(condition, program, site.address, &self.history)?));
            let name = escape(program.procedure_name(site.address).unwrap_or("?"));
            places.push(format!("{name} at {}", describe_place(program, site.address)));
        }
        let trigger = Trigger::Arrival { sites, is_temporary };
        self.breakpoints.add(places.join(", "), condition, trigger);
        Ok(())
    }

    pub(super) fn set_condition(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        let (which, condition) = text.split_once(' ').unwrap_or((text, ""));
        let condition = Some(condition.trim()).filter(|it| !it.is_empty());
        let number: u32 = number(which)?;
        let point = self.breakpoints.all.iter_mut().find(|point| point.number == number);
        let point = point.ok_or_else(|| format!("there is no breakpoint {number}"))?;
        let parse = |address| parse_condition(condition, &machine.program, address, &self.history);
        match &mut point.trigger {
            Trigger::Arrival { sites, .. } => {
                let parsed = sites.iter().map(|&(site, _)| Ok((site, parse(site.address)?)));
                *sites = parsed.collect::<Fallible<_>>()?;
            }
            Trigger::Change(watch) => watch.condition = parse(watch.address)?,
        }
        point.condition = condition.map(Into::into);
        say!("{}", point.title());
        Ok(())
    }

    pub(super) fn clear(&mut self, machine: &mut Machine, place: &str) -> Fallible {
        let program = &machine.program;
        let wanted = self.locate(machine, place)?.sites(machine)?;
        // Only an address is exact: any other place is its whole line.
        let line =
            |site: &Site| program.source_line(site.address).filter(|_| !place.starts_with('*'));
        let is_wanted = |(site, _): &(Site, _)| {
            wanted.iter().any(|it| {
                it.address == site.address || line(it).is_some() && line(it) == line(site)
            })
        };
        let is_there = |point: &mut Point| matches!(&point.trigger, Trigger::Arrival { sites, .. } if sites.iter().any(is_wanted));
        let deleted = Vec::from_iter(self.breakpoints.all.extract_if(.., is_there));
        deleted.iter().for_each(|point| say!("{} deleted", point.name()));
        match deleted[..] {
            [] => Err(format!(
                "there is no breakpoint at {}",
                describe_place(program, wanted[0].address)
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn set_watchpoint(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        let expression = self.parser(machine, text)?.whole_expression()?;
        let (address, p) = (self.focus(machine), self.frame_pointer(machine));
        let scope = expression.innermost_local().map(|it| scope_of(&machine.program, address, it));
        let watch = Watch {
            value: expression.value(machine, p),
            expression,
            condition: None,
            address,
            p,
            scope,
        };
        self.breakpoints.add(escape(text).into(), None, Trigger::Change(watch));
        Ok(())
    }

    pub(super) fn delete(&mut self, _: &mut Machine, text: &str) -> Fallible {
        let numbers = self.breakpoints.numbers(text)?;
        self.breakpoints.all.retain(|point| !numbers.contains(&point.number));
        Ok(())
    }

    pub(super) fn disable(&mut self, _: &mut Machine, text: &str) -> Fallible {
        self.breakpoints.change_each(text, |point| point.is_enabled = false)
    }

    pub(super) fn enable(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        self.breakpoints.refresh(machine);
        self.breakpoints.change_each(text, |point| point.is_enabled = true)
    }

    pub(super) fn ignore(&mut self, _: &mut Machine, text: &str) -> Fallible {
        let (which, count) = text.split_once(' ').ok_or("ignore takes a breakpoint and a count")?;
        let count = number(count)?;
        self.breakpoints.change_each(which, |point| point.ignored = count)
    }

    pub(super) fn show_breakpoints(&self, _: &Machine) -> Fallible {
        if self.breakpoints.all.is_empty() {
            say!("No breakpoints or watchpoints.");
        }
        for point in &self.breakpoints.all {
            let disabled = if point.is_enabled { "" } else { ", disabled" };
            say!("{} (hits: {}{disabled})", point.title(), point.hits);
        }
        Ok(())
    }
}
