//! Builds the line table and the scopes of the locals as the instructions go by.
//!
//! The optimiser moves code, so a local's scope may come in several stretches; each gets a record.

use crate::code::{self, Context, Names};
use bcode::{Address, DebugInfo, Declaration, DeclarationKind, Extent, Line, Local};

#[derive(Default)]
pub struct Tracker {
    current: Context,
    /// The locals in scope, outermost first: the index of each, and of its record.
    open: Vec<(u32, usize)>,
}

impl Tracker {
    /// Notes that the code from `address` on belongs to `context`.
    #[inline]
    pub fn move_to(
        &mut self,
        context: Context,
        address: Address,
        names: &Names,
        debug: &mut DebugInfo,
    ) {
        if context.line != self.current.line {
            let (file, line) = context.line.map_or((0, 0), |source| (source.file.0, source.line));
            debug.lines.pop_if(|last| last.address == address);
            if debug.lines.last().is_none_or(|last| (last.file, last.line) != (file, line)) {
                debug.lines.push(Line { address, file, line });
            }
        }
        if context.scope != self.current.scope {
            self.change_scope(context.scope, address, names, debug);
        }
        self.current = context;
    }

    pub fn leave_scopes(&mut self, address: Address, names: &Names, debug: &mut DebugInfo) {
        self.move_to(Context { scope: None, ..self.current }, address, names, debug);
    }

    fn change_scope(
        &mut self,
        mut scope: Option<u32>,
        address: Address,
        names: &Names,
        debug: &mut DebugInfo,
    ) {
        // An outer local has a lower index, so the two chains meet by stepping out of the higher.
        let mut entered = Vec::new();
        loop {
            let innermost = self.open.last().map(|&(index, _)| index);
            if innermost == scope {
                break;
            }
            if let Some(index) = scope.filter(|_| scope > innermost) {
                entered.push(index);
                scope = names.locals[index as usize].outer;
            } else if let Some((index, record)) = self.open.pop() {
                debug.locals[record].scope.end = address;
                let local = &names.locals[index as usize];
                debug
                    .locals
                    .extend(declaration(local, debug.locals[record].scope).map(Local::from));
            }
        }
        for index in entered.into_iter().rev() {
            let local = &names.locals[index as usize];
            self.open.push((index, debug.locals.len()));
            let scope = Extent { start: address, end: address };
            debug.locals.push(Local { name: local.name.into(), cell: local.cell.into(), scope });
        }
    }
}

/// What there is to say of a local besides its name.
fn declaration<'a>(local: &code::Local<'a>, scope: Extent) -> Option<Declaration<'a>> {
    let &code::Local { name, cell, is_float, is_unset, .. } = local;
    let kind = if is_unset { DeclarationKind::UnsetLocal } else { DeclarationKind::Local };
    let value = cell.into();
    (is_float || is_unset).then_some(Declaration { name, kind, value, is_float, scope })
}
