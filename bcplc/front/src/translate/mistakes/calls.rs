//! Calls that do not fit the procedure: too few arguments, too many, or the value of a routine.

use super::{
    evidence::{CallSite, Signature, Signs},
    routines,
};
use crate::{
    diagnostic::{Diagnostic, Lint, counted},
    handle::Entity,
    source::Span,
    translate::{
        Translator,
        scope::{Binding, Meaning},
    },
    tree::{Body, Call, Declared, Expr, ExprKind, Procedure},
};

impl<'a> Translator<'_, 'a> {
    /// Records a procedure whose parameters have just been bound.
    pub(in crate::translate) fn observe_procedure(
        &mut self,
        name: Declared,
        procedure: Procedure<'_>,
    ) {
        let Some(entity) = self.context.procedure else { return };
        let mut signature = Signature {
            definition: Some(name.span),
            parameters: &[],
            first_parameter: None,
            needed: 0,
            open_ended: true,
            gives: Some(Signs::UNKNOWN),
            formats: false,
        };
        // A global that has two definitions could be either.
        if let Procedure::Plain(parameters, body) = procedure
            && !self.evidence[entity].signs.any(Signs::DEFINED)
        {
            let names = parameters.iter().map(|parameter| self.text(parameter.span));
            signature.parameters = self.reading.arena.alloc_slice_fill_iter(names);
            signature.first_parameter = Some(self.evidence.first_of_latest(parameters.len()));
            signature.needed = self.arguments_needed(parameters, body);
            // The system calls `start` with an argument, which few programs declare.
            signature.open_ended = self.text(name.span).eq_ignore_ascii_case("start");
            signature.gives = match body {
                Body::Expression(_) => Some(Signs::NONE),
                Body::Command(body) => self.ends_in_value(body).then_some(Signs::UNKNOWN),
            };
        }
        self.evidence[entity].signs.add(Signs::DEFINED | Signs::IN_SECTION);
        self.evidence.sign(entity, signature);
    }

    /// Notes that the address of a local is taken, through which any argument can be reached.
    pub(in crate::translate) fn observe_frame_address(&mut self, local: Entity) {
        if let Some(procedure) = self.context.procedure
            && let Some(signature) = self.evidence.signature_mut(procedure)
            && let Some(first) = signature.first_parameter
        {
            signature.open_ended |= local.0 < first.0 + signature.parameters.len() as u32;
        }
    }

    /// What `expr` names. A routine of the library's gets its signature at its first call.
    pub(super) fn callee(&mut self, expr: &Expr<'_>) -> Option<Entity> {
        let ExprKind::Name(name) = expr.kind else { return None };
        let binding = self.find(name).filter(|it| !matches!(it.meaning, Meaning::Manifest(_)))?;
        let entity = binding.entity;
        if !self.evidence[entity].signs.any(Signs::CALLED | Signs::DEFINED)
            && self.is_from_library(&binding)
        {
            let name = self.reading.lexicon.text(binding.name);
            if let Some(signature) = routines::signature(name) {
                self.evidence.sign(entity, signature);
            } else if routines::stops(name) {
                self.evidence[entity].signs.add(Signs::STOPS);
            }
            self.evidence.needs_others |= routines::loads_code(name);
        }
        self.evidence[entity].signs.add(Signs::CALLED);
        Some(entity)
    }

    fn is_from_library(&self, binding: &Binding<'a>) -> bool {
        // A header of the program's own has the common routines below this number.
        const FIRST_FREE: u32 = 100;
        self.is_built_in(binding) || matches!(binding.meaning, Meaning::Global(..FIRST_FREE))
    }

    pub(in crate::translate) fn observe_call(
        &mut self,
        call: &Call<'_>,
        span: Span,
        uses_value: bool,
    ) {
        let Some(callee) = self.callee(call.procedure) else { return };
        // A function that hands on another's result may itself be used only as a routine.
        let handed_on_by = self.context.procedure.filter(|_| self.context.returning == span);
        match handed_on_by {
            Some(caller) => self.evidence.handed_on.push((caller, callee)),
            None if uses_value => self.evidence[callee].signs.add(Signs::VALUE_USED),
            None => {}
        }
        if self.evidence[callee].signs.any(Signs::STOPS) {
            self.observe_stop();
        }
        let count = call.arguments.len();
        if let Some(signature) = self.evidence.signature(callee) {
            let fits = (signature.needed..=signature.parameters.len()).contains(&count)
                && (signature.gives.is_some() || !uses_value);
            // A recursive call only passes round what the other calls bring.
            if let Some(first) =
                signature.first_parameter.filter(|_| self.context.procedure != Some(callee))
            {
                let parameters = (first.0..).take(signature.parameters.len());
                for (parameter, argument) in parameters.zip(call.arguments) {
                    self.observe_value(Entity(parameter), argument);
                }
            } else if signature.formats {
                self.check_format(call.arguments);
            }
            if fits {
                return;
            }
        }
        let (name, arguments) = (call.procedure.span, count as u32);
        self.evidence.calls.push(CallSite {
            callee,
            name,
            span,
            arguments,
            uses_value,
            handed_on_by,
        });
    }

    pub(in crate::translate) fn observe_stop(&mut self) {
        if let Some(procedure) = self.context.procedure {
            self.evidence[procedure].signs.add(Signs::STOPS);
        }
    }

    pub(super) fn judge_calls(&mut self) {
        for call in std::mem::take(&mut self.evidence.calls) {
            if let Some(signature) = self.evidence.signature(call.callee)
                && !self.evidence[call.callee].signs.any(Signs::CHANGED)
                && let Some(mut warning) = self.misfit(&call, signature)
            {
                warning.related.extend(signature.definition.map(|at| (at, "defined here".into())));
                self.report(warning);
            }
        }
    }

    fn misfit(&self, call: &CallSite, signature: &Signature<'_>) -> Option<Diagnostic> {
        let given = call.arguments as usize;
        let (name, parameters) = (self.text(call.name), signature.parameters);
        let form = || format!("`{name}({})`", parameters.join(", "));
        Some(if given < signature.needed {
            let needed = counted(signature.needed, "argument");
            let message = format!("`{name}` needs {needed}, but is given {given}");
            let missing = parameters[signature.needed - 1];
            Diagnostic::warning(Lint::MissingArgument, call.span, message)
                .label(format!("`{missing}` will be whatever was left on the stack"))
                .help(format!("call it as {}", form()))
        } else if given > parameters.len() && !signature.open_ended {
            let taken = counted(parameters.len(), "argument");
            let message = format!("`{name}` takes {taken}, but is given {given}");
            let is_writes = signature.definition.is_none() && name.eq_ignore_ascii_case("writes");
            let warning =
                Diagnostic::warning(Lint::ExtraArgument, call.span, message).label(format!(
                    "the last {} ignored",
                    match given - parameters.len() {
                        1 => "is".to_owned(),
                        extra => format!("{extra} are"),
                    }
                ));
            if is_writes {
                let writef = if name == "WRITES" { "WRITEF" } else { "writef" };
                warning.help("`writef` is the one that fills in a format").fix(call.name, writef)
            } else {
                warning.help(format!("call it as {}", form()))
            }
        } else if call.uses_value
            && call.handed_on_by.is_none_or(|it| self.evidence[it].signs.any(Signs::VALUE_USED))
            && signature.gives.is_none()
            && !self.evidence[call.callee].signs.any(Signs::STOPS)
        {
            let help = match signature.definition {
                Some(_) => "for a result, define it with `= VALOF` for `BE`, and use `RESULTIS`",
                None => "call it as a command by itself",
            };
            let message = format!("`{name}` is a routine, and has no result");
            Diagnostic::warning(Lint::RoutineValue, call.span, message)
                .label("this value is an accident")
                .help(help)
        } else {
            return None;
        })
    }
}
