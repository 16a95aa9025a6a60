//! Turns a [`Plan`] into a Cranelift function.
//!
//! Every unit has the signature `(P, arguments..) -> (result, status)`. Frame cells are Cranelift
//! variables, unless a pointer can reach them. This file walks the blocks; the others beside it
//! emit expressions, memory accesses, calls and the ways out.

mod access;
mod call;
mod expression;
mod leave;
pub(super) mod stub;

use super::{
    facts::FIRST_ARGUMENT,
    knowledge::Knowledge,
    native::Context,
    plan::{Instance, InstanceId, Plan, ROOT, Scope},
    site::{Event, Site},
    target::Target,
};
use crate::{
    analysis::ir::{Action, BlockId, Body, Cell, Exit, Expr},
    machine::Machine,
};
use access::Regions;
use cranelift_codegen::ir::{
    Block, BlockCall, InstBuilder, JumpTableData, MemFlagsData, SourceLoc, Value,
    condcodes::IntCC,
    types::{I32, I64},
};
use cranelift_frontend::{FunctionBuilder, Switch, Variable};
use leave::Detour;
use rustc_hash::FxHashMap;
use std::{mem::offset_of, rc::Rc};

pub(super) use access::TRAP_CODES;

/// A frame larger than this is checked against the stack apart from the bound on native depth.
pub(super) const LARGE_FRAME: u64 = 4096;

/// A switch uses a table if at most this many values of its range fall to each case.
const SPARSEST_TABLE: u64 = 10;

/// A cell or a held global. A unit with floats keeps each value in both kinds of register, and the
/// optimiser drops whichever is not used.
#[derive(Clone, Copy)]
struct Register {
    word: Variable,
    float: Option<Variable>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    /// A cell of an instance.
    Cell(usize, Cell),
    Fixed(u32),
}

pub(super) struct Emitter<'e, 'a, 'image> {
    b: FunctionBuilder<'e>,
    machine: &'e Machine<'image>,
    knowledge: &'e mut Knowledge<'a>,
    target: &'e Target,
    plan: &'e Plan<'a>,
    sites: &'e mut Vec<Site>,
    /// The sites of the accesses that may trap, in the order of their trap codes.
    traps: Vec<u32>,
    regions: Regions,
    has_floats: bool,
    p: Value,
    registers: FxHashMap<Name, Register>,
    blocks: FxHashMap<(usize, BlockId), Block>,
    unfilled: Vec<(InstanceId, BlockId, Block)>,
    detours: Vec<Detour>,
    /// The shared end of every way out, once there is one.
    unwind: Option<Block>,
    /// Where emission has got to.
    instance: InstanceId,
    block: BlockId,
    held: Rc<[u32]>,
}

/// Gives the sites of the accesses that may trap.
pub(super) fn emit<'a>(
    mut b: FunctionBuilder,
    machine: &Machine,
    knowledge: &mut Knowledge<'a>,
    target: &Target,
    plan: &Plan<'a>,
    sites: &mut Vec<Site>,
) -> Vec<u32> {
    let arity = if plan.scope == Scope::Procedure { plan.instances[0].facts.arity } else { 0 };
    b.func.signature = target.unit_signature(arity);
    let entry = b.create_block();
    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    let parameters = b.block_params(entry).to_vec();

    let mut emitter = Emitter {
        regions: Regions::new(b.func),
        b,
        machine,
        knowledge,
        target,
        plan,
        sites,
        traps: Vec::new(),
        has_floats: plan.instances.iter().any(|instance| instance.facts.has_floats),
        p: parameters[0],
        registers: FxHashMap::default(),
        blocks: FxHashMap::default(),
        unfilled: Vec::new(),
        detours: Vec::new(),
        unwind: None,
        instance: ROOT,
        block: plan.start,
        held: Rc::from([]),
    };
    emitter.prologue(&parameters[1..]);
    emitter.fill_blocks();
    emitter.b.seal_all_blocks();
    emitter.b.finalize(target.isa.frontend_config());
    emitter.traps
}

impl<'e, 'a> Emitter<'e, 'a, '_> {
    fn current(&self) -> &'e Instance<'a> {
        &self.plan.instances[self.instance.0]
    }

    fn prologue(&mut self, arguments: &[Value]) {
        if self.plan.scope == Scope::Procedure {
            self.check_stack(arguments);
        }
        let facts = &self.current().facts;
        for (cell, &argument) in (FIRST_ARGUMENT..).zip(arguments) {
            self.set_cell(cell, argument);
        }
        for cell in facts.live_at_start(self.plan.start) {
            if cell >= FIRST_ARGUMENT + arguments.len() as Cell && !facts.is_in_memory(cell) {
                let value = self.load_frame(cell.into());
                self.set_cell(cell, value);
            }
        }
        self.jump(ROOT, self.plan.start);
    }

    /// The dispatcher does this itself before it enters the other kinds of unit.
    fn check_stack(&mut self, arguments: &[Value]) {
        let body = self.current().body();
        let event = Event::Entry(body.block(Body::ENTRY).start(), body.frame);
        let stores = (u64::from(FIRST_ARGUMENT)..).zip(arguments.iter().copied()).collect();
        let no_room = self.give_way_storing(event, stores);

        let needed = self.plan.cells;
        let mut check = |cells: u64, field: usize| {
            let limit = self.load_context(field);
            let end = self.b.ins().iadd_imm_u(self.p, cells as i64);
            let is_full = self.b.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
            self.leave_if(is_full, no_room);
        };
        check(needed.min(LARGE_FRAME), offset_of!(Context, frame_limit));
        if needed > LARGE_FRAME {
            check(needed, offset_of!(Context, stack_end));
        }
    }

    fn fill_blocks(&mut self) {
        loop {
            if let Some(detour) = self.detours.pop() {
                self.fill_detour(detour);
            } else if let Some((instance, id, block)) = self.unfilled.pop() {
                (self.instance, self.block) = (instance, id);
                self.held = self.current().held[id.index()].clone();
                self.b.switch_to_block(block);
                self.fill_block();
            } else {
                return self.fill_unwind();
            }
        }
    }

    fn fill_block(&mut self) {
        let body = self.current().body();
        let block = body.block(self.block);
        self.b.set_srcloc(SourceLoc::new(self.sites.len() as u32));
        if self.target.has_budget && body.is_counted(self.block) {
            self.spend_budget(block.address);
        }
        for (index, statement) in block.statements.iter().enumerate() {
            match &statement.action {
                Action::SetCell(cell, value) => {
                    let value = self.word(value);
                    self.set_cell(*cell, value);
                }
                Action::SetFixed(address, value) => {
                    let value = self.word(value);
                    self.set_fixed(*address, value);
                }
                Action::Store { value, address, at } => self.store(value, address, *at),
                Action::StoreByte { vector, index, value, at } => {
                    self.store_byte([vector, index, value], *at);
                }
                Action::Service { call, arguments, result, at } => {
                    let value = self.service(*call, arguments, *at);
                    self.set_cell(*result, value);
                }
                Action::Level(cell) => {
                    // The caller's P is known only if the caller is in this unit.
                    let Some((caller, _)) = self.current().caller else {
                        let step = self.give_way_before(index, Event::NeedsStep(statement.point));
                        self.b.ins().jump(step, []);
                        return;
                    };
                    let level = self.frame_address(self.plan.instances[caller.0].offset);
                    self.set_cell(*cell, level);
                }
            }
        }
        self.exit(&block.exit);
    }

    fn exit(&mut self, exit: &'a Exit) {
        let instance = self.instance;
        match exit {
            Exit::Jump(next) => self.jump(instance, *next),
            Exit::Branch { condition, if_true, if_false } => {
                let condition = self.condition(condition);
                let (yes, no) = (self.edge(*if_true), self.edge(*if_false));
                self.b.ins().brif(condition, yes, [], no, []);
            }
            Exit::Switch { value, cases, default } => {
                let otherwise = self.edge(*default);
                self.switch(value, cases, otherwise);
            }
            Exit::Goto(value) => {
                let cases = self.current().body().label_values(self.machine.word_size());
                let elsewhere = self.needs_step();
                self.switch(value, &cases, elsewhere);
            }
            Exit::Call(call) => self.call(call),
            Exit::Return(value) => self.return_from(value.as_ref()),
            Exit::Transfer { how, coroutine, value, at } => {
                let operands = [self.word(coroutine), self.word(value)];
                self.transfer(Event::Transfer(*how, *at), operands);
            }
            Exit::Step { .. } => {
                let step = self.needs_step();
                self.b.ins().jump(step, []);
            }
        }
    }

    fn switch(&mut self, value: &Expr, cases: &[(i64, BlockId)], otherwise: Block) {
        let value = self.word(value);
        let mut edges = FxHashMap::default();
        let cases: Vec<(i64, Block)> = (cases.iter())
            .map(|&(value, id)| (value, *edges.entry(id).or_insert_with(|| self.edge(id))))
            .collect();
        let span = cases.first().zip(cases.last()).map_or(0, |(a, z)| z.0.abs_diff(a.0));
        if cases.len() < 4 || span >= cases.len() as u64 * SPARSEST_TABLE {
            let mut search = Switch::new();
            let mask = u64::MAX >> (64 - self.target.word.bits());
            cases.iter().for_each(|case| search.set_entry((case.0 as u64 & mask).into(), case.1));
            return search.emit(&mut self.b, value, otherwise);
        }

        let first = self.constant(cases[0].0);
        let mut index = self.b.ins().isub(value, first);
        if self.target.word == I64 {
            let past_end = self.b.ins().iconst(I64, span as i64 + 1);
            index = self.b.ins().umin(index, past_end);
            index = self.b.ins().ireduce(I32, index);
        }
        let mut targets = vec![otherwise; span as usize + 1];
        cases.iter().for_each(|case| targets[case.0.abs_diff(cases[0].0) as usize] = case.1);
        let dfg = &mut self.b.func.dfg;
        let targets: Vec<BlockCall> = targets.iter().map(|&to| dfg.block_call(to, [])).collect();
        let table = JumpTableData::new(dfg.block_call(otherwise, []), &targets);
        let table = self.b.create_jump_table(table);
        self.b.ins().br_table(index, table);
    }

    /// Ends the current Cranelift block by going to a block of an instance.
    fn jump(&mut self, instance: InstanceId, id: BlockId) {
        self.instance = instance;
        let next = if self.current().is_included[id.index()] {
            self.hold(&self.current().held[id.index()]);
            self.block_for(instance, id)
        } else {
            self.give_way_at_boundary(id)
        };
        self.b.ins().jump(next, []);
    }

    /// The Cranelift block to branch to in order to reach `id`.
    fn edge(&mut self, id: BlockId) -> Block {
        let instance = self.current();
        if !instance.is_included[id.index()] {
            self.give_way_at_boundary(id)
        } else if instance.held[id.index()].iter().all(|address| self.held.contains(address)) {
            self.block_for(self.instance, id)
        } else {
            self.detour_to(id)
        }
    }

    fn block_for(&mut self, instance: InstanceId, id: BlockId) -> Block {
        *self.blocks.entry((instance.0, id)).or_insert_with(|| {
            let block = self.b.create_block();
            self.unfilled.push((instance, id, block));
            block
        })
    }

    fn register(&mut self, name: Name) -> Register {
        *self.registers.entry(name).or_insert_with(|| Register {
            word: self.b.declare_var(self.target.word),
            float: self.has_floats.then(|| self.b.declare_var(self.target.float)),
        })
    }

    fn set_register(&mut self, name: Name, value: Value) {
        let register = self.register(name);
        self.b.def_var(register.word, value);
        if let Some(variable) = register.float {
            let float = self.reinterpret(self.target.float, value);
            self.b.def_var(variable, float);
        }
    }

    fn context_address(&mut self) -> Value {
        self.b.ins().iconst(I64, self.target.context.addr() as i64)
    }

    fn load_context(&mut self, field: usize) -> Value {
        let context = self.context_address();
        self.b.ins().load(I64, self.regions.context, context, field as i32)
    }

    fn store_context(&mut self, field: usize, value: Value) {
        let context = self.context_address();
        self.b.ins().store(self.regions.context, value, context, field as i32);
    }

    /// The same bits as another type, without a round trip if they came from that type.
    fn reinterpret(&mut self, to: cranelift_codegen::ir::Type, value: Value) -> Value {
        let dfg = &self.b.func.dfg;
        if let Some(inst) = dfg.value_def(value).inst()
            && dfg.insts[inst].opcode() == cranelift_codegen::ir::Opcode::Bitcast
        {
            return dfg.inst_args(inst)[0];
        }
        self.b.ins().bitcast(to, MemFlagsData::new(), value)
    }
}
