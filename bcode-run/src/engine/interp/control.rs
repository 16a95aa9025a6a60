//! The handlers that jump, call, return and talk to the host.

use super::{
    operand::{Get, Slot},
    thread::{Context, Op, Reason, Regs, Reply, handlers},
    word::Word,
};
use crate::{
    engine::Machine,
    machine::{coroutine::Transfer, fault::Stop},
};
use bcode::HostCall;

/// A way of changing coroutine, as a type.
pub(super) trait How {
    const HOW: Transfer;
}

pub(super) mod how {
    macro_rules! transfers {
        ($($name:ident)*) => {$(
            pub(in crate::engine::interp) enum $name {}
            impl super::How for $name {
                const HOW: super::Transfer = super::Transfer::$name;
            }
        )*};
    }
    transfers!(Call Wait Resume Change);
}

/// A service that has a quick way, as a type.
pub(super) trait Quick {
    const CALL: HostCall;
}

pub(super) mod quick {
    macro_rules! services {
        ($($name:ident)*) => {$(
            pub(in crate::engine::interp) enum $name {}
            impl super::Quick for $name {
                const CALL: super::HostCall = super::HostCall::$name;
            }
        )*};
    }
    services!(WriteByte ReadByte GetVec FreeVec);
}

impl<W: Word> Regs<W> {
    /// The case `index` places into the table that follows a switch.
    #[inline(always)]
    unsafe fn case(&self, index: usize) -> &Op<W> {
        // SAFETY: the caller keeps within the table.
        unsafe { &*self.ip.add(1 + index) }
    }
}

impl<W: Word> Context<W> {
    /// Runs `work` on the machine as if at the instruction `at` in the frame `frame`. These calls
    /// are kept out of line so that the handlers have no locals, and can end in a jump.
    #[inline(always)]
    fn on_machine<T>(
        &mut self,
        at: i32,
        frame: u64,
        work: impl FnOnce(&mut Machine) -> Result<T, Stop>,
    ) -> Option<T> {
        // SAFETY: the dispatcher lent the machine for this run.
        let machine = unsafe { &mut *self.machine };
        (machine.registers.c, machine.registers.p) = (at as u64, frame);
        work(machine).map_err(|stop| self.stop = Some(stop)).ok()
    }

    #[inline(never)]
    unsafe fn serve(&mut self, op: &Op<W>, frame: u64, first: *const W::Cell) -> Option<i64> {
        let call = HostCall::from_code(op.b.into())?;
        let mut all = [0; HostCall::MOST_ARGUMENTS];
        let arguments = &mut all[..call.arguments()];
        for (index, argument) in arguments.iter_mut().enumerate() {
            // SAFETY: the translator put the arguments in consecutive scratch cells.
            *argument = unsafe { *first.add(index) }.into();
        }
        self.on_machine(op.c, frame, |machine| machine.serve(call, arguments))
    }

    #[inline(never)]
    fn serve_slowly(&mut self, call: HostCall, at: i32, frame: u64, a: i64, b: i64) -> Option<i64> {
        self.on_machine(at, frame, |machine| machine.serve(call, &[a, b][..call.arguments()]))
    }

    #[inline(never)]
    fn transfer<H: How>(&mut self, at: i32, frame: u64, coroutine: i64, value: i64) -> Option<()> {
        let w = W::FIXED.unwrap_or(self.word_size);
        self.on_machine(at, frame, |machine| machine.transfer(w, H::HOW, coroutine, value))
    }
}

handlers! {
    fn redo<W>(r) {
        r.redo()
    }

    fn jump<W>(r) {
        let distance = r.op().d;
        r.jump(distance)
    }

    /// Stands in for the handler of an operation that has not run yet.
    fn first_run<W>(r) {
        if let Some(first_runs) = &mut (*r.context).first_runs {
            first_runs.restore(r.ip.cast_mut().cast());
        }
        r.jump(0)
    }

    /// The end of the stack, or its start if `a` is 0.
    fn stack_bound<W>(r) {
        let stack = &(*r.context().machine).stack;
        let bound = r.word_size().wrap(if r.op().a == 0 { stack.start } else { stack.end } as i64);
        r.finish::<Slot>(bound)
    }

    /// Counts `a` down, to find code that is worth compiling.
    fn count<W>(r) {
        if r.op().a <= 0 {
            return r.give_back(Reason::Hot);
        }
        (*r.ip.cast_mut()).a -= 1;
        r.next()
    }

    /// Followed by a jump for each of the `c` values from `b`, and one for any other.
    fn indexed_switch<W, S: Get>(r) {
        let index = S::get(&r, r.op().a).wrapping_sub(r.op().b.into()) as u64;
        let case = r.case(index.min(r.op().c as u32 as u64) as usize);
        let target = std::ptr::from_ref(case).wrapping_byte_offset(case.d as isize);
        r.go_to(target)
    }

    /// Followed by `c` jumps with their values in ascending order, and one for any other.
    fn searched_switch<W, S: Get>(r) {
        let value = S::get(&r, r.op().a);
        let (mut low, mut high) = (0, r.op().c as usize);
        while low < high {
            let middle = low.midpoint(high);
            let case = r.case(middle);
            match (i64::from(case.b) << 32 | i64::from(case.a as u32)).cmp(&value) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => {
                    let target = std::ptr::from_ref(case).wrapping_byte_offset(case.d as isize);
                    return r.go_to(target);
                }
            }
        }
        let default = std::ptr::from_ref(r.case(r.op().c as usize));
        r.go_to(default)
    }

    /// Goes to the label `a`, if that is among the `c` words from word `b` of the code: those of
    /// this procedure.
    fn goto<W, S: Get>(r) {
        let address = r.word_size().unsigned(S::get(&r, r.op().a));
        let index = address.wrapping_sub(r.context().code_start);
        if index.wrapping_sub(r.op().b as u64) >= r.op().c as u64 {
            return r.redo();
        }
        let label = *r.context().labels.add(index as usize);
        if label.is_null() {
            return r.redo();
        }
        r.go_to(label)
    }

    /// Calls `a` with a frame at slot `d` and the return address `c`. The result goes in that slot.
    fn call<W, S: Get>(r) {
        let w = r.word_size();
        let index = w.unsigned(S::get(&r, r.op().a)).wrapping_sub(r.context().code_start);
        if index >= r.context().code_words {
            return r.redo();
        }
        let entry = *r.context().callable.add(index as usize);
        if entry.is_null() {
            return r.redo();
        }
        let fp = r.fp.wrapping_add(r.op().d as u32 as usize);
        // On a 32-bit host, a pointer past a large frame would wrap.
        let frame_bytes = u64::from((*entry.sub(1)).a as u32) * size_of::<W::Cell>() as u64;
        if fp.addr() as u64 + frame_bytes > r.context().frame_limit.addr() as u64 {
            return r.redo();
        }
        *fp = W::cell(w.wrap(r.frame() as i64));
        *fp.add(1) = W::cell(w.wrap(r.op().c.into()));
        let result = Regs { ip: entry, fp, ..r }.run();
        if !matches!(r.context().reason, Reason::Fnrn | Reason::Rtrn) {
            return result;
        }
        // Fetching this again is cheaper than saving it across the call.
        let memory = r.context().memory;
        Regs { memory, ..r }.finish::<Slot>(result.into())
    }

    fn fnrn<W, S: Get>(r) {
        let acc = W::cell(S::get(&r, r.op().a));
        (*r.context).t = acc;
        Regs { acc, ..r }.end(Reason::Fnrn)
    }

    fn rtrn<W>(r) {
        Regs { acc: r.context().t, ..r }.end(Reason::Rtrn)
    }

    fn set_t<W, S: Get>(r) {
        (*r.context).t = W::cell(S::get(&r, r.op().a));
        r.next()
    }

    /// Checks that the stack has room for a frame of `a` cells.
    fn reserve<W>(r) {
        if !(*r.context().machine).has_room(r.frame(), r.op().a as u64) {
            return r.redo();
        }
        r.next()
    }

    /// The host call numbered `b`, with arguments from slot `a`, for the instruction at `c`.
    fn serve<W>(r) {
        match (*r.context).serve(r.op(), r.frame(), r.fp.add(r.op().a as usize)) {
            Some(result) => r.finish::<Slot>(result),
            None => r.redo(),
        }
    }

    /// A service that has a quick way, with the arguments `a` and `b`.
    fn serve_quickly<W, Q: Quick, A: Get, B: Get>(r) {
        let (a, b) = (A::get(&r, r.op().a), B::get(&r, r.op().b));
        let quickly = (*r.context().machine).try_serve(r.word_size(), Q::CALL, [a, b]);
        let result = match quickly {
            None => (*r.context).serve_slowly(Q::CALL, r.op().c, r.frame(), a, b),
            done => done,
        };
        match result {
            Some(result) => r.finish::<Slot>(result),
            None => r.redo(),
        }
    }

    /// Passes `b` to the coroutine `a`, for the instruction at `c`.
    fn transfer<W, H: How>(r) {
        let (coroutine, value) = (Slot::get(&r, r.op().a), Slot::get(&r, r.op().b));
        match (*r.context).transfer::<H>(r.op().c, r.frame(), coroutine, value) {
            Some(()) => r.end(Reason::Transferred),
            None => r.end(Reason::Stopped),
        }
    }
}
