//! Turns a [`Plan`] into a Cranelift function.
//!
//! Every unit has the signature `(P, arguments..) -> result`. Frame cells are Cranelift
//! variables, unless a pointer can reach them. This file walks the blocks; the others beside it
//! emit branches, expressions, memory accesses, counted loops, calls and the ways out.

mod access;
mod address;
mod branch;
mod call;
mod counted;
mod expression;
mod held;
mod leave;
mod long_jump;
mod pointer;
mod resume;
mod saving;
mod service;
pub(super) mod stub;
mod switch;

use super::{
    facts::FIRST_ARGUMENT,
    knowledge::Knowledge,
    native::Context,
    plan::{Held, Instance, InstanceId, Plan, ROOT, Scope},
    site::{Event, Records},
    target::Target,
};
use crate::engine::{
    Machine,
    analysis::ir::{Action, BlockId, Body, Cell, Exit, Expr},
};
use access::Regions;
use cranelift_codegen::ir::{
    Block, InstBuilder, MemFlagsData, Opcode, SourceLoc, StackSlot, Type, Value, condcodes::IntCC,
    types::I64,
};
use cranelift_frontend::{FunctionBuilder, Variable};
use leave::Detour;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{mem::offset_of, rc::Rc};

pub(super) use access::TRAP_CODES;

/// A frame larger than this is checked against the stack apart from the bound on native depth.
pub(super) const LARGE_FRAME: u64 = 4096;

/// Cranelift's time and memory grow as the product of a function's branches and its registers, so a
/// unit that passes any of these is not compiled as it stands.
const MOST_INSTRUCTIONS: usize = 150_000;
const MOST_BRANCHES: usize = 40_000;
const MOST_REGISTERS_TIMES_BRANCHES: usize = 1 << 22;

/// A cell or a held global. A unit with floats keeps each value in both kinds of register, and the
/// optimiser drops whichever is not used.
#[derive(Clone, Copy)]
struct Register {
    word: Variable,
    float: Option<Variable>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    /// By its distance from P, so that inlined frames share registers as they would the stack.
    Cell(u64),
    Held(Held),
}

pub(super) struct Emitter<'e, 'a, 'image> {
    b: FunctionBuilder<'e>,
    machine: &'e Machine<'image>,
    knowledge: &'e mut Knowledge<'a>,
    target: &'e Target,
    plan: &'e Plan<'a>,
    records: &'e mut Records,
    /// The sites of the accesses that may trap, in the order of their trap codes.
    traps: Vec<u32>,
    regions: Regions,
    has_floats: bool,
    p: Value,
    /// By the distance from P of the cell that each is for.
    slots: FxHashMap<u64, StackSlot>,
    /// How often each variable has been given a computed value.
    updates: FxHashMap<Name, u32>,
    held_memory_start: Variable,
    /// Whether the block in hand is a way out.
    is_leaving: bool,
    registers: FxHashMap<Name, Register>,
    /// The registers that are kept wide, and the words that were narrowed from wide values.
    pointers: FxHashSet<Name>,
    wide_forms: FxHashMap<Value, Value>,
    blocks: FxHashMap<(usize, BlockId), Block>,
    /// For each loop that has been entered, the block that starts its fast form if it has one.
    fast_loops: FxHashMap<(usize, BlockId), Option<Block>>,
    unfilled: Vec<(InstanceId, BlockId, Block)>,
    detours: Vec<Detour>,
    /// How many branches have been made to the blocks of instances.
    edges: usize,
    /// The shared end of every way out, once there is one.
    unwind: Option<Block>,
    /// The numbering of the labels, and the block that goes to the one with a given number.
    labels: Option<(switch::Numbering, Block)>,
    /// Where emission has got to.
    instance: InstanceId,
    block: BlockId,
    held: Rc<[Held]>,
}

/// Gives the sites of the accesses that may trap, or `None` if the unit is too large.
pub(super) fn emit<'a>(
    mut b: FunctionBuilder,
    machine: &Machine,
    knowledge: &mut Knowledge<'a>,
    target: &Target,
    plan: &Plan<'a>,
    records: &mut Records,
) -> Option<Vec<u32>> {
    let arity = if plan.scope == Scope::Procedure { plan.instances[0].facts.arity } else { 0 };
    b.func.signature = target.unit_signature(arity);
    let entry = b.create_block();
    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    let parameters = b.block_params(entry).to_vec();

    let mut emitter = Emitter {
        regions: Regions::new(b.func),
        held_memory_start: b.declare_var(I64),
        slots: FxHashMap::default(),
        updates: FxHashMap::default(),
        is_leaving: false,
        b,
        machine,
        knowledge,
        target,
        plan,
        records,
        traps: Vec::new(),
        has_floats: plan.instances.iter().any(|instance| instance.facts.has_floats),
        p: parameters[0],
        registers: FxHashMap::default(),
        pointers: pointer::find(plan, machine.word_size()),
        wide_forms: FxHashMap::default(),
        blocks: FxHashMap::default(),
        fast_loops: FxHashMap::default(),
        unfilled: Vec::new(),
        detours: Vec::new(),
        edges: 0,
        unwind: None,
        labels: None,
        instance: ROOT,
        block: plan.start,
        held: Rc::from([]),
    };
    emitter.prologue(&parameters[1..]);
    emitter.fill_blocks()?;
    emitter.b.seal_all_blocks();
    emitter.b.finalize(target.isa.frontend_config());
    Some(emitter.traps)
}

impl<'e, 'a> Emitter<'e, 'a, '_> {
    fn current(&self) -> &'e Instance<'a> {
        &self.plan.instances[self.instance.0]
    }

    fn prologue(&mut self, arguments: &[Value]) {
        if self.plan.scope == Scope::Procedure {
            self.check_stack(arguments);
        }
        self.save_p();
        if self.target.has_budget && self.plan.is_resumed() {
            self.spend_budget(self.current().body().block(self.plan.start).address);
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
        self.enter(self.plan.start);
    }

    /// The dispatcher does this itself before it enters the other kinds of unit.
    fn check_stack(&mut self, arguments: &[Value]) {
        let body = self.current().body();
        let event = Event::Entry(body.block(Body::ENTRY).start());
        let stores = (u64::from(FIRST_ARGUMENT)..).zip(arguments.iter().copied()).collect();
        let no_room = self.give_way_storing(event, stores);

        let needed = self.plan.cells;
        self.check_room(needed.min(LARGE_FRAME), offset_of!(Context, frame_limit), no_room);
        if needed > LARGE_FRAME {
            self.check_room(needed, offset_of!(Context, stack_end), no_room);
        }
    }

    /// Leaves unless this many cells from P end within the context's `limit`.
    fn check_room(&mut self, cells: u64, limit: usize, no_room: Block) {
        let limit = self.load_context(limit);
        let end = self.b.ins().iadd_imm_u(self.p, cells as i64);
        let is_full = self.b.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        self.leave_if(is_full, no_room);
    }

    /// `None` if the function has grown too large.
    fn check_size(&self) -> Option<()> {
        let dfg = &self.b.func.dfg;
        let branches = dfg.num_blocks() + self.edges;
        (dfg.num_insts() <= MOST_INSTRUCTIONS
            && branches <= MOST_BRANCHES
            && self.registers.len() * branches <= MOST_REGISTERS_TIMES_BRANCHES)
            .then_some(())
    }

    fn fill_blocks(&mut self) -> Option<()> {
        loop {
            self.check_size()?;
            if let Some(detour) = self.detours.pop() {
                self.fill_detour(detour);
            } else if let Some((instance, id, block)) = self.unfilled.pop() {
                (self.instance, self.block) = (instance, id);
                self.is_leaving = false;
                self.held = self.current().held[id.index()].clone();
                self.b.switch_to_block(block);
                self.mark_if_cold(block);
                self.fill_block()?;
            } else {
                self.fill_unwind();
                return Some(());
            }
        }
    }

    fn mark_if_cold(&mut self, block: Block) {
        if self.current().is_cold.get(self.block.index()) == Some(&true) {
            self.b.set_cold_block(block);
        }
    }

    fn fill_block(&mut self) -> Option<()> {
        let body = self.current().body();
        let block = body.block(self.block);
        self.b.set_srcloc(SourceLoc::new(self.records.sites.len() as u32));
        if self.target.has_budget && body.is_counted(self.block) {
            self.spend_budget(block.address);
        }
        for (index, statement) in block.statements.iter().enumerate() {
            self.check_size()?;
            match &statement.action {
                Action::SetCell(cell, expr) => {
                    let name = Name::Cell(self.current().offset + u64::from(*cell));
                    let value = match expr {
                        Expr::Load(address, at) if self.pointers.contains(&name) => {
                            self.load_pointer(address, *at)
                        }
                        _ => self.word(expr),
                    };
                    if !matches!(expr, Expr::Const(_) | Expr::Cell(_) | Expr::Fixed(_)) {
                        self.anchor(name, value);
                    }
                    self.set_cell(*cell, value);
                }
                Action::SetFixed(address, value) => {
                    let value = self.word(value);
                    if self.held.contains(&Held::Unstored(*address)) {
                        self.anchor(Name::Held(Held::Fixed(*address)), value);
                    }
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
                Action::SetT(value) => {
                    let value = self.word(value);
                    self.set_t(value);
                }
                Action::StackBound(bound, cell) => {
                    let bound = self.stack_bound(*bound);
                    self.set_cell(*cell, bound);
                }
                Action::Reserve => {
                    let no_room = self.give_way_before(index, Event::NeedsStep(statement.point));
                    let cells = u64::from(block.room) + self.plan.overhang;
                    self.check_room(cells, offset_of!(Context, stack_end), no_room);
                }
                Action::Level(cell) => {
                    // The caller's P is known only if the caller is in this unit.
                    let Some((caller, _)) = self.current().caller else {
                        let step = self.give_way_before(index, Event::NeedsStep(statement.point));
                        self.b.ins().jump(step, []);
                        return Some(());
                    };
                    let level = self.frame_address(self.plan.instances[caller.0].offset);
                    self.set_cell(*cell, level);
                }
            }
        }
        self.exit(&block.exit);
        Some(())
    }

    fn exit(&mut self, exit: &'a Exit) {
        let instance = self.instance;
        match exit {
            Exit::Jump(next) => self.jump(instance, *next),
            Exit::Branch { condition, if_true, if_false } => {
                self.branch(condition, [*if_true, *if_false])
            }
            Exit::Switch { value, cases, default } => {
                let otherwise = self.edge(*default);
                self.switch(value, cases, otherwise);
            }
            Exit::Goto(value) => self.goto(value),
            Exit::Call(call) => self.call(call),
            Exit::Return(value) => {
                let result = value.as_ref().map(|value| self.word(value));
                self.return_value(result);
            }
            Exit::Transfer { how, coroutine, value, at } => {
                let operands = [self.word(coroutine), self.word(value)];
                self.transfer(*how, *at, operands);
            }
            Exit::Step { is_long_jump: true, .. } => self.long_jump(),
            Exit::Step { .. } => {
                let step = self.needs_step();
                self.b.ins().jump(step, []);
            }
        }
    }

    fn register(&mut self, name: Name) -> Register {
        let word = if self.pointers.contains(&name) { I64 } else { self.target.word };
        *self.registers.entry(name).or_insert_with(|| Register {
            word: self.b.declare_var(word),
            float: self.has_floats.then(|| self.b.declare_var(self.target.float)),
        })
    }

    fn set_register(&mut self, name: Name, value: Value) {
        let register = self.register(name);
        let word = if self.pointers.contains(&name) { self.unsigned(value) } else { value };
        self.b.def_var(register.word, word);
        if let Some(variable) = register.float {
            let float = self.as_type(self.target.float, value);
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

    fn set_context(&mut self, field: usize, constant: u64) {
        let value = self.b.ins().iconst(I64, constant as i64);
        self.store_context(field, value);
    }

    fn t(&mut self) -> Value {
        let t = self.load_context(offset_of!(Context, t));
        self.narrow(t)
    }

    fn set_t(&mut self, value: Value) {
        let value = self.widen(value);
        self.store_context(offset_of!(Context, t), value);
    }

    /// The same bits as another type, without a round trip if they came from that type.
    fn as_type(&mut self, to: Type, value: Value) -> Value {
        let dfg = &self.b.func.dfg;
        if dfg.value_type(value) == to {
            return value;
        }
        if let Some(inst) = dfg.value_def(value).inst()
            && dfg.insts[inst].opcode() == Opcode::Bitcast
            && dfg.value_type(dfg.inst_args(inst)[0]) == to
        {
            return dfg.inst_args(inst)[0];
        }
        self.b.ins().bitcast(to, MemFlagsData::new(), value)
    }
}
