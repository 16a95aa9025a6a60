//! The ways out of compiled code other than by returning. See [`site`](crate::engine::jit::site).
//!
//! Each is a block of its own, made when something branches to it and filled in later.

use super::Emitter;
use crate::{
    engine::{
        analysis::ir::{BlockId, Call, Cell, CodeAddress},
        jit::{
            counted::Counted,
            facts::CellSet,
            native::Context,
            plan::{Held, InstanceId, Scope},
            site::{Event, Site, SiteId},
        },
    },
    machine::{Link, coroutine::Transfer},
};
use cranelift_codegen::ir::{Block, InstBuilder, SourceLoc, Value, condcodes::IntCC, types::I32};
use std::{mem::offset_of, rc::Rc};

/// A block that has yet to be filled, and the emitter's place when it was made.
pub(super) struct Detour {
    block: Block,
    place: (InstanceId, BlockId),
    held: Rc<[Held]>,
    work: Work,
}

pub(super) enum Work {
    /// Go to the label whose number is the block's parameter.
    Dispatch,
    /// Fetch what this block expects in registers, and go there.
    Jump(BlockId),
    /// The same, by way of the fast form of the loop that it heads.
    Enter(BlockId),
    /// Run the fast form of the loop with this header, and then the ordinary one.
    FastLoop(BlockId, Box<Counted>),
    /// Fetch all the cells that were saved for the call, and go to the block.
    Fetch(Block),
    /// Take over a `longjump` to this frame, or else go to the block.
    Catch(Block),
    /// Store these cells, and those of the inlined callers, and unwind.
    Suspend(SiteId, Vec<Cell>),
    /// Store values at these distances from P, and unwind.
    Store(SiteId, Vec<(u64, Value)>),
    /// Unwind for good, reporting any operand.
    Fault(SiteId, Option<Value>),
}

impl Emitter<'_, '_, '_> {
    /// Records a site in the current instance, where `call` may be in progress.
    pub(super) fn new_site(&mut self, event: Event, call: Option<&Call>) -> SiteId {
        let inlined =
            self.callers().map(|(id, block)| self.plan.instances[id.0].call(block).link());
        let mut links: Vec<Link> = call.map(Call::link).into_iter().chain(inlined).collect();
        links.reverse();
        let id = SiteId(self.records.sites.len() as u32);
        self.records.sites.push(Site { links: links.into(), event });
        self.b.set_srcloc(SourceLoc::new(id.0));
        id
    }

    /// The calls that the current instance is inlined in, innermost first.
    pub(super) fn callers(&self) -> impl Iterator<Item = (InstanceId, BlockId)> + use<> {
        let outwards = |&(id, _): &(InstanceId, BlockId)| self.plan.instances[id.0].caller;
        std::iter::successors(self.current().caller, outwards).collect::<Vec<_>>().into_iter()
    }

    /// Branches to `way_out` if `condition` is nonzero, and goes on in a new block.
    pub(super) fn leave_if(&mut self, condition: Value, way_out: Block) {
        let next = self.b.create_block();
        if self.b.current_block().is_some_and(|block| self.b.func.layout.is_cold(block)) {
            self.b.set_cold_block(next);
        }
        self.b.ins().brif(condition, way_out, [], next, []);
        self.enter_new_block(next);
    }

    /// Goes on in a block to which all the branches have been made.
    pub(super) fn enter_new_block(&mut self, block: Block) {
        self.b.seal_block(block);
        self.b.switch_to_block(block);
        self.mark_if_cold(block);
    }

    pub(super) fn detour(&mut self, work: Work) -> Block {
        let block = self.b.create_block();
        if !matches!(work, Work::Jump(_) | Work::Enter(_) | Work::Dispatch | Work::FastLoop(..)) {
            self.b.set_cold_block(block);
        }
        self.detours.push(Detour {
            block,
            place: (self.instance, self.block),
            held: self.held.clone(),
            work,
        });
        block
    }

    pub(super) fn detour_to(&mut self, id: BlockId) -> Block {
        self.detour(Work::Jump(id))
    }

    pub(super) fn fault(&mut self, event: Event, operand: Option<Value>) -> Block {
        let site = self.new_site(event, None);
        self.detour(Work::Fault(site, operand))
    }

    /// Gives way before a statement of the current block, or before its exit.
    pub(super) fn give_way_before(&mut self, statement: usize, event: Event) -> Block {
        let site = self.new_site(event, None);
        let live = self.current().facts.live_at_statement(self.block, statement);
        self.detour(Work::Suspend(site, live))
    }

    /// Leaves the current block's exit to `step`.
    pub(super) fn needs_step(&mut self) -> Block {
        let block = self.current().body().block(self.block);
        self.give_way_before(block.statements.len(), Event::NeedsStep(block.exit_point))
    }

    pub(super) fn give_way_at_boundary(&mut self, id: BlockId) -> Block {
        let (point, unit) = (self.current().body().block(id).start(), self.unit_address());
        let event = match self.current().is_unexplored[id.index()] {
            true => Event::Unexplored { point, is_switch: false, unit },
            false => Event::Boundary(point),
        };
        let site = self.new_site(event, None);
        self.detour(Work::Suspend(site, self.current().facts.live_at_start(id)))
    }

    /// One way out for all the cases of the current block's switch that have never run.
    pub(super) fn unexplored_cases(&mut self) -> Block {
        let (block, unit) = (self.current().body().block(self.block), self.unit_address());
        let event = Event::Unexplored { point: block.exit_point, is_switch: true, unit };
        self.give_way_before(block.statements.len(), event)
    }

    pub(super) fn unit_address(&self) -> CodeAddress {
        self.plan.instances[0].body().block(self.plan.start).address
    }

    pub(super) fn give_way_storing(&mut self, event: Event, values: Vec<(u64, Value)>) -> Block {
        let site = self.new_site(event, None);
        self.detour(Work::Store(site, values))
    }

    /// Makes the site of the call instruction that comes next. A trap finds it by that address.
    pub(super) fn mark_call(&mut self, call: &Call) {
        self.new_site(Event::Calling, Some(call));
    }

    /// The way out for when the callee of the call just marked gives way.
    pub(super) fn give_way_to_callee(&mut self) -> Block {
        let site = SiteId(self.records.sites.len() as u32 - 1);
        let suspend =
            self.detour(Work::Suspend(site, self.current().facts.live_during_call(self.block)));
        let next = self.catching(suspend);
        self.detour(Work::Fetch(next))
    }

    /// Ends the block by changing coroutine. This frame is only ever returned from.
    pub(super) fn transfer(&mut self, how: Transfer, at: CodeAddress, operands: [Value; 2]) {
        let site = self.new_site(Event::Transfer(how, at), None);
        self.store_frames(Vec::new());
        let mirror = self.machine.coroutines.current_cell();
        let is_set_up = (1..self.machine.program.code.end).contains(&mirror);
        if self.plan.scope != Scope::Procedure && is_set_up {
            let unusual = self.b.create_block();
            self.b.set_cold_block(unusual);
            self.change_coroutine((how, site), operands, unusual);
            self.enter_new_block(unusual);
        }
        for (index, operand) in operands.into_iter().enumerate() {
            let operand = self.widen(operand);
            self.store_context(offset_of!(Context, operands) + index * size_of::<i64>(), operand);
        }
        self.unwind_from(site);
    }

    pub(super) fn spend_budget(&mut self, at: CodeAddress) {
        let budget = self.load_context(offset_of!(Context, budget));
        let budget = self.b.ins().iadd_imm_s(budget, -1);
        self.store_context(offset_of!(Context, budget), budget);
        let is_spent = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, budget, 0);
        let fault = self.fault(Event::OverBudget(at), None);
        self.leave_if(is_spent, fault);
    }

    pub(super) fn fill_detour(&mut self, Detour { block, place, held, work }: Detour) {
        ((self.instance, self.block), self.held) = (place, held);
        self.is_leaving = matches!(work, Work::Suspend(..));
        // Branches to these two may still be made.
        match work {
            Work::Dispatch | Work::FastLoop(..) => self.b.switch_to_block(block),
            _ => self.enter_new_block(block),
        }
        match work {
            Work::Dispatch => self.dispatch(block),
            Work::FastLoop(id, counted) => {
                (self.block, self.held) = (id, self.current().held[id.index()].clone());
                self.fast_turns(&counted);
                self.jump_to_ordinary(id);
            }
            Work::Fetch(next) => {
                self.fetch_cells(|_, _| CellSet::ALL);
                self.b.ins().jump(next, []);
            }
            Work::Enter(id) => self.enter(id),
            Work::Catch(otherwise) => self.catch(otherwise),
            Work::Jump(id) => self.plain_jump(id),
            Work::Suspend(site, cells) => {
                self.store_frames(cells);
                self.unwind_from(site);
            }
            Work::Store(site, values) => {
                values.into_iter().for_each(|(offset, value)| self.store_frame(offset, value));
                self.unwind_from(site);
            }
            Work::Fault(site, operand) => {
                if let Some(operand) = operand {
                    self.store_context(offset_of!(Context, operands), operand);
                }
                self.unwind_from(site);
            }
        }
    }

    /// Stores these cells of the current instance, and the live cells of its inlined callers.
    fn store_frames(&mut self, cells: Vec<Cell>) {
        self.store_held(&[]);
        self.store_cells(cells);
        for (caller, block) in self.callers() {
            self.instance = caller;
            self.store_cells(self.current().facts.live_during_call(block));
        }
    }

    fn store_cells(&mut self, cells: Vec<Cell>) {
        let instance = self.current();
        // A unit that starts part of the way through finds its cells in the frame already.
        let is_partial = instance.caller.is_none() && self.plan.scope != Scope::Procedure;
        let is_stale = |cell: &Cell| {
            !instance.facts.is_in_memory(*cell) && (!is_partial || instance.assigned.contains(cell))
        };
        for cell in cells.into_iter().filter(is_stale) {
            let value = self.cell(cell);
            self.store_frame(instance.offset + u64::from(cell), value);
        }
    }

    fn unwind_from(&mut self, site: SiteId) {
        let unwind = *self.unwind.get_or_insert_with(|| self.b.create_block());
        let site = self.b.ins().iconst(I32, i64::from(site.0));
        self.b.ins().jump(unwind, &[site.into()]);
    }

    pub(super) fn fill_unwind(&mut self) {
        let Some(unwind) = self.unwind else { return };
        let site = self.b.append_block_param(unwind, I32);
        self.b.set_cold_block(unwind);
        self.b.switch_to_block(unwind);
        self.target.unwind(&mut self.b, site);
    }
}
