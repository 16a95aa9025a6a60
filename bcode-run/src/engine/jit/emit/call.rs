//! Calls and returns.

use super::Emitter;
use crate::{
    engine::{
        analysis::ir::{BlockId, Body, Call},
        jit::{
            facts::{FIRST_ARGUMENT, REGISTER_ARGUMENTS},
            native::Context,
            plan::{InstanceId, Shortcut, Target},
            site::Event,
        },
    },
    machine::program::ProcedureId,
};
use cranelift_codegen::ir::{
    ExtFuncData, ExternalName, Inst, InstBuilder, UserExternalName, Value, condcodes::IntCC,
    types::I64,
};
use std::{mem::offset_of, rc::Rc};

impl<'a> Emitter<'_, 'a, '_> {
    pub(super) fn call(&mut self, call: &'a Call) {
        let callee = self.current().callees[&self.block];
        if let Some((variable, expected)) = callee.guard {
            let (found, expected) = (self.fixed(variable), self.constant(expected));
            let has_changed = self.b.ins().icmp(IntCC::NotEqual, found, expected);
            let block = self.current().body().block(self.block);
            let unit = self.unit_address();
            let event = Event::NewCallee { point: block.exit_point, variable, unit };
            let changed = self.give_way_before(block.statements.len(), event);
            self.leave_if(has_changed, changed);
        }
        if let Some(shortcut) = self.current().shortcuts.get(&self.block) {
            self.try_shortcut(shortcut);
        }
        let made = match callee.target {
            Target::Inline(instance) => return self.enter_inlined(call, instance),
            Target::Direct(procedure, arity) => self.call_direct(call, procedure, arity),
            Target::Indirect => self.call_indirect(call),
        };
        let result = self.b.inst_results(made)[0];
        self.held = Rc::from([]);
        self.check_for_unwinding(result);
        self.fetch_wanted_cells();
        self.continue_after(self.instance, self.block, Some(result));
    }

    /// Goes on in a new block if the call has to be made.
    fn try_shortcut(&mut self, shortcut: &Shortcut) {
        let (instance, block, held) = (self.instance, self.block, self.held.clone());
        let [returns, calls] = [(); 2].map(|()| self.b.create_block());
        let condition = self.condition(&shortcut.condition);
        let [yes, no] = if shortcut.returns_if { [returns, calls] } else { [calls, returns] };
        self.b.ins().brif(condition, yes, [], no, []);
        self.enter_new_block(returns);
        let result = shortcut.result.as_ref().map(|result| self.word(result));
        self.continue_after(instance, block, result);
        (self.instance, self.block, self.held) = (instance, block, held);
        self.enter_new_block(calls);
    }

    fn check_for_unwinding(&mut self, result: Value) {
        let unwinding = self.give_way_to_callee();
        let [doubtful, returned] = [(); 2].map(|()| self.b.create_block());
        let unusual = self.target.unusual(&mut self.b);
        let is_unusual = self.b.ins().icmp(IntCC::Equal, result, unusual);
        self.b.ins().brif(is_unusual, doubtful, [], returned, []);
        self.b.set_cold_block(doubtful);
        self.enter_new_block(doubtful);
        let status = self.load_context(offset_of!(Context, status));
        self.b.ins().brif(status, unwinding, [], returned, []);
        self.enter_new_block(returned);
    }

    fn call_direct(&mut self, call: &Call, procedure: ProcedureId, arity: u32) -> Inst {
        let arguments = self.pass_arguments(call, arity);
        let name = UserExternalName::new(0, procedure.0 as u32);
        let name = ExternalName::user(self.b.func.declare_imported_user_function(name));
        let signature = self.b.import_signature(self.target.unit_signature(arity));
        let callee = ExtFuncData { name, signature, colocated: true, patchable: false };
        let callee = self.b.import_function(callee);
        self.mark_call(call);
        self.b.ins().call(callee, &arguments)
    }

    /// Looks the callee up by its address. `step` makes the call if it has no code.
    fn call_indirect(&mut self, call: &Call) -> Inst {
        let code = &self.machine.program.code;
        let address = self.word(&call.callee);
        let address = self.unsigned(address);
        let index = self.b.ins().iadd_imm_s(address, -(code.start as i64));
        let length = (code.end - code.start) as i64;
        let is_outside = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, index, length);
        let step = self.needs_step();
        self.leave_if(is_outside, step);

        let table = self.b.ins().iconst(I64, self.target.callable.addr() as i64);
        let offset = self.b.ins().ishl_imm_u(index, 3);
        let element = self.b.ins().iadd(table, offset);
        let callee = self.b.ins().load(I64, self.regions.context, element, 0);
        let is_missing = self.b.ins().icmp_imm_u(IntCC::Equal, callee, 0);
        self.leave_if(is_missing, step);

        // All the arguments travel in registers, so a callee that takes fewer is not disturbed.
        let arguments = self.pass_arguments(call, REGISTER_ARGUMENTS);
        let signature = self.b.import_signature(self.target.unit_signature(REGISTER_ARGUMENTS));
        self.mark_call(call);
        self.b.ins().call_indirect(signature, callee, &arguments)
    }

    /// Stores the arguments for which there are no registers, and gives P and `arity` others.
    fn pass_arguments(&mut self, call: &Call, arity: u32) -> Vec<Value> {
        self.save_cells();
        let offset = self.current().offset;
        for cell in call.argument_cells().skip(REGISTER_ARGUMENTS as usize) {
            let value = self.cell(cell);
            self.store_frame(offset + u64::from(cell), value);
        }
        let p = self.saved_p();
        let frame = self.b.ins().iadd_imm_u(p, (offset + u64::from(call.frame)) as i64);
        [frame].into_iter().chain((0..arity).map(|index| self.argument(call, index))).collect()
    }

    fn argument(&mut self, call: &Call, index: u32) -> Value {
        match call.argument_cells().nth(index as usize) {
            Some(cell) => self.cell(cell),
            None => self.constant(0),
        }
    }

    fn enter_inlined(&mut self, call: &Call, callee: InstanceId) {
        let facts = &self.plan.instances[callee.0].facts;
        let mut cells = facts.live_at_start(Body::ENTRY);
        let passed = FIRST_ARGUMENT..FIRST_ARGUMENT + call.arguments;
        cells.extend(facts.exposed.iter().flatten().filter(|cell| passed.contains(cell)));
        let values: Vec<Value> =
            cells.iter().map(|cell| self.argument(call, cell - FIRST_ARGUMENT)).collect();
        (self.instance, self.block) = (callee, Body::ENTRY);
        cells.into_iter().zip(values).for_each(|(cell, value)| self.set_cell(cell, value));
        self.enter(Body::ENTRY);
    }

    /// Goes on after the call that ends `block` of `caller`. With no `result`, T is as it was.
    fn continue_after(&mut self, caller: InstanceId, block: BlockId, result: Option<Value>) {
        (self.instance, self.block) = (caller, block);
        let call = self.current().call(block);
        if let Some(result) = result.filter(|_| call.keeps_t) {
            self.set_t(result);
        }
        if call.has_result {
            let result = result.unwrap_or_else(|| self.t());
            self.set_cell(call.frame, result);
        }
        self.jump(caller, call.next);
    }

    /// Ends the block with FNRN, or with RTRN if there is no `result`.
    pub(super) fn return_value(&mut self, result: Option<Value>) {
        if let Some((caller, block)) = self.current().caller {
            return self.continue_after(caller, block, result);
        }
        self.store_held(&[]);
        let facts = &self.current().facts;
        let t = match result {
            Some(result) => result,
            None if facts.body.shows_t => self.t(),
            None => self.constant(0),
        };
        if self.plan.is_resumed() {
            return self.return_through_links(self.p, t, result.is_some());
        }
        if result.is_none() && facts.is_function && facts.body.shows_t {
            self.store_context(offset_of!(Context, left_by_rtrn), self.p);
        }
        self.b.ins().return_(&[t]);
    }
}
