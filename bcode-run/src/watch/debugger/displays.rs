//! `display`: values that are shown whenever the program pauses.
//!
//! Each is kept as text and read afresh, so it follows a local from call to call. One that uses
//! locals is shown only in their procedure, and while they are in scope.

use super::{Debugger, Fallible, data::Query, parser::number};
use crate::{engine::Machine, machine::program::ProcedureId};
use bcpl_cli::escape;

#[derive(Default)]
pub(super) struct Displays {
    all: Vec<Display>,
    last_number: u32,
}

struct Display {
    number: u32,
    /// `/FORMAT EXPR`.
    text: String,
    /// The procedure whose locals it uses.
    home: Option<ProcedureId>,
}

impl Debugger {
    pub(super) fn display(&mut self, machine: &mut Machine, text: &str) -> Fallible {
        if text.is_empty() {
            self.show_displays(machine);
            return Ok(());
        }
        let home = self.home_of(machine, text)?;
        self.displays.last_number += 1;
        let display = Display { number: self.displays.last_number, text: text.into(), home };
        self.show_display(machine, &display);
        self.displays.all.push(display);
        Ok(())
    }

    pub(super) fn undisplay(&mut self, _: &mut Machine, text: &str) -> Fallible {
        let all = &mut self.displays.all;
        let given: Vec<u32> = text.split_whitespace().map(number).collect::<Fallible<_>>()?;
        if let Some(unknown) = given.iter().find(|&&it| all.iter().all(|known| known.number != it))
        {
            return Err(format!("there is no display {unknown}"));
        }
        all.retain(|display| !given.is_empty() && !given.contains(&display.number));
        Ok(())
    }

    pub(super) fn list_displays(&self, _: &Machine) -> Fallible {
        if self.displays.all.is_empty() {
            say!("No displays.");
        }
        self.displays.all.iter().for_each(|it| say!("{}: {}", it.number, escape(&it.text)));
        Ok(())
    }

    pub(super) fn show_displays(&self, machine: &Machine) {
        let is_in_scope = |it: &&Display| self.home_of(machine, &it.text) == Ok(it.home);
        self.displays.all.iter().filter(is_in_scope).for_each(|it| self.show_display(machine, it));
    }

    fn show_display(&self, machine: &Machine, Display { number, text, .. }: &Display) {
        let shown = self.show_value(machine, text).map_or_else(|why| format!("<{why}>"), |it| it.1);
        say!("{number}: {} = {shown}", escape(text));
    }

    fn home_of(&self, machine: &Machine, text: &str) -> Fallible<Option<ProcedureId>> {
        let expression =
            self.parser(machine, Query::parse(text)?.expression)?.whole_expression()?;
        let procedure = machine.program.procedure_around(self.focus(machine));
        Ok(expression.innermost_local().and(procedure))
    }
}
