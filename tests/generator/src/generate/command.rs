//! Random blocks, declarations and assignments.

use super::{
    Generator,
    scope::{Binding, Extent, Kind, VECTOR_WORDS},
};
use crate::tree::{
    COROUTINE_STACK, Command, Declaration, Dyadic, Expr, Monadic, Place, SHARED_POINTER,
    SHARED_WORDS, Variable, ZERO,
};

const DEEPEST_NESTING: u32 = 4;

impl Generator {
    pub(super) fn block(&mut self, commands: usize) -> Command {
        self.block_ending(commands, |_| None)
    }

    pub(super) fn short_block(&mut self) -> Command {
        let commands = self.random.usize(1..=2);
        self.block(commands)
    }

    /// A block whose variables reach the checksum, where that may be changed, before `last`.
    pub(super) fn block_ending(
        &mut self,
        count: usize,
        last: impl FnOnce(&mut Self) -> Option<Command>,
    ) -> Command {
        self.scoped(|this| {
            this.context.nesting += 1;
            let outer = this.scope.len();
            let groups = if this.room > 0 { this.random.usize(..=count.min(2)) } else { 0 };
            let (mut declarations, mut commands) = this.declarations(groups);
            if count > 0 && this.context.pure_from == Some(this.scope.len()) {
                // Otherwise there would be nothing that it could assign to.
                declarations.push(this.variables());
            }
            commands.extend(this.several(count, Self::command));
            if !this.is_pure() {
                commands.extend(this.mix_variables(outer));
            }
            commands.extend(last(this));
            Command::Block(declarations, commands)
        })
    }

    /// Declarations, and the commands that must follow them to fill the vectors.
    pub(super) fn declarations(&mut self, groups: usize) -> (Vec<Declaration>, Vec<Command>) {
        let vectors = (0..groups).filter(|_| self.one_in(6)).count();
        let mut declarations = self.several(groups - vectors, Self::variables);
        let mut fillings = Vec::new();
        for _ in 0..vectors {
            let words = self.pick(&VECTOR_WORDS[1..]);
            let (declaration, filling) = self.vector(words, words);
            declarations.push(declaration);
            fillings.push(filling);
        }
        (declarations, fillings)
    }

    /// A `VEC`, and the command that fills as much of it as is used.
    fn vector(&mut self, words: usize, used: usize) -> (Declaration, Command) {
        let local = self.new_locals(1);
        let filling = self.fill_vector(local, used);
        self.bind_fixed(local, Kind::Pointer(Extent::from_zero(used)));
        self.skip_cells(words);
        (Declaration::Vector { local, words }, filling)
    }

    /// A `VEC` that is too big for some stack, on a path that is not taken on that stack.
    fn cold_vector(&mut self) -> Command {
        let (words, condition) = match self.random.u8(..4) {
            0 => (self.features.stack, Expr::variable(ZERO)),
            1 => (COROUTINE_STACK + 500, Expr::variable(ZERO)),
            _ => (COROUTINE_STACK + 500, Expr::InCoroutine.monadic(Monadic::Not)),
        };
        self.scoped(|this| {
            let (declaration, filling) = this.vector(words, 2);
            let mut commands = vec![filling, this.short_block()];
            if !this.is_pure() {
                commands.extend(this.mix_variables(this.scope.len() - 1));
            }
            Command::Block(vec![declaration], commands).only_if(condition)
        })
    }

    fn variables(&mut self) -> Declaration {
        let first_pair = match self.random.u8(..8) {
            0 => Some(self.new_pointer()),
            1 | 2 => self.new_anchor(),
            3 if self.has_handlers() => Some((Kind::Handler, self.handler())),
            _ => None,
        };
        let integers = self.random.usize(if first_pair.is_some() { 0..=2 } else { 1..=4 });
        let integers = self.several(integers, |this| (Kind::Integer, this.integer(1)));
        let (kinds, values): (Vec<_>, _) = first_pair.into_iter().chain(integers).unzip();
        let first = self.new_locals(kinds.len());
        self.bind(first, &kinds);
        Declaration::Let { first, values }
    }

    fn fill_vector(&mut self, local: usize, words: usize) -> Command {
        if words > 4 || self.one_in(3) {
            let start = self.pure_integer(1);
            return self.fill(Expr::local(local), Expr::Number(0), words, start);
        }
        let place = |at| Place::Word { vector: Expr::local(local), index: Expr::Number(at as i64) };
        Command::Assign(None, (0..words).map(|at| (place(at), self.pure_integer(0))).collect())
    }

    /// Sets the elements of `vector` from `from` up to `words`, each to a different value.
    pub(super) fn fill(&mut self, vector: Expr, from: Expr, words: usize, start: Expr) -> Command {
        let local = self.new_locals(1);
        self.cost += self.context.repeats * words as u64;
        let place = Place::Word { vector, index: Expr::local(local) };
        let value = start.dyadic(Dyadic::Xor, Expr::local(local));
        let body = Box::new(Command::Assign(None, vec![(place, value)]));
        Command::For { local, from, to: Some(Expr::Number(words as i64 - 1)), by: 1, body }
    }

    /// Stirs most of the variables from binding `first` on into the checksum.
    pub(super) fn mix_variables(&mut self, first: usize) -> Option<Command> {
        let kinds: Vec<_> = self.scope[first..].iter().map(|binding| binding.kind).collect();
        let values = (first..).zip(kinds).filter_map(|(at, kind)| match kind {
            _ if self.one_in(5) => None,
            Kind::Integer => Some(self.place(at).read()),
            Kind::Pointer(Extent { first, words }) => {
                let index = self.of_kind(Kind::Index(words), 0).offset(first);
                Some(self.place(at).read().word(index).read())
            }
            Kind::Index(_) | Kind::Handler | Kind::Anchor(_) => None,
        });
        values.reduce(|all, value| all.dyadic(Dyadic::Xor, value)).map(Command::mix)
    }

    pub(super) fn command(&mut self) -> Command {
        let may_nest = self.room > 0 && self.context.nesting < DEEPEST_NESTING;
        let command = match self.random.u8(..24) {
            0..=6 if may_nest => Some(self.compound()),
            7..=10 => self.guarded_exit(),
            11..=13 => self.call_command(),
            14 | 15 if !self.is_pure() => Some(Command::mix(self.pure_integer(2))),
            16 if !self.is_pure() => Some(Command::mix(self.purely(|this| this.comparison(1)))),
            17 if !self.is_pure() => self.features.fault.map(Command::Fuse),
            18 if !self.is_pure() => self.order_probe(),
            19 | 20 if may_nest && self.features.has_cold_vectors => Some(self.cold_vector()),
            _ => None,
        };
        command.unwrap_or_else(|| self.assignment())
    }

    /// A command whose result shows the order in which its parts were evaluated, because one of
    /// them changes a variable that the others read.
    fn order_probe(&mut self) -> Option<Command> {
        let at = self.pick_binding(|_, each| each.is_integer_variable() && each.is_named)?;
        let variable = self.scope[at].variable;
        let (choice, is_byte) = (self.random.u8(..3), self.one_in(3));
        let read = || Expr::variable(variable);
        let change = vec![Command::set(variable, read().plus(1)), Command::ResultIs(read())];
        let change = Expr::Valof(Box::new(Command::sequence(change)));
        let vector = || Expr::variable(SHARED_POINTER).offset(self.features.shared.first);
        let word = |index| Place::Word { vector: vector(), index };
        let (op, index, value) = match choice {
            0 => (None, read(), change),
            1 => (None, change, read()),
            _ => (Some(Dyadic::Xor), change, read()),
        };
        let index = index.masked(SHARED_WORDS - 1);
        let place = if is_byte { Place::Byte { vector: vector(), index } } else { word(index) };
        let result = Expr::Read(Box::new(word(Expr::Number(0))));
        let store = Command::Assign(op, vec![(place, value)]);
        Some(Command::sequence(vec![store, Command::mix(result)]))
    }

    pub(super) fn assignment(&mut self) -> Command {
        let op = self.one_in(3).then(|| self.operator());
        let count = if self.one_in(6) { 2 } else { 1 };
        let pairs = self.several(count, |this| this.store(op));
        let pairs: Vec<_> = pairs.into_iter().flatten().collect();
        if pairs.is_empty() { Command::sequence(Vec::new()) } else { Command::Assign(op, pairs) }
    }

    /// An `op:=`, after which T may hold an address.
    pub(super) fn update(&mut self) -> Option<Command> {
        let op = Some(self.operator());
        Some(Command::Assign(op, vec![self.store(op)?]))
    }

    /// A place, and a value to give it or to combine with it by `op`.
    fn store(&mut self, op: Option<Dyadic>) -> Option<(Place, Expr)> {
        let (place, kind, lasting) = self.target(op.is_some())?;
        let value = match (op, kind) {
            // BCPL does not say whether the place is read before or after its operand.
            (Some(op), _) => {
                let operand = self.pure_integer(2);
                self.right_operand(op, operand)
            }
            (None, Kind::Pointer(extent)) => self.pointer(extent, lasting),
            (None, _) => self.of_kind(kind, 3),
        };
        Some((place, value))
    }

    /// Something to assign to, its kind, and how many bindings last as long as it does.
    fn target(&mut self, must_be_integer: bool) -> Option<(Place, Kind, usize)> {
        if !self.is_pure() && self.one_in(3) {
            return Some((self.element(1), Kind::Integer, 0));
        }
        let (first, has_handlers) = (self.context.pure_from.unwrap_or(0), self.has_handlers());
        let at = self.pick_binding(|at, binding| {
            let suits = match binding.kind {
                Kind::Integer => true,
                Kind::Handler => has_handlers && !must_be_integer,
                _ => !must_be_integer,
            };
            suits && binding.is_assignable && at >= first
        })?;
        let Binding { variable, kind, .. } = self.scope[at];
        let lasting = if matches!(variable, Variable::Local(_)) { at } else { self.lasting };
        Some((self.place(at), kind, lasting))
    }
}
