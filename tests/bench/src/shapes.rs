//! The programs of the sweep. Each repeats one kind of operation, whose cost should not depend on
//! the size of the program.

use clap::ValueEnum;
use std::ops::RangeInclusive;

/// Only the innermost loops of a nest go round twice.
const TURNING_LOOPS: usize = 8;

/// The program reads numbers of rounds, and answers each with a checksum.
const DRIVER: &str = "
LET start() = VALOF
{ sum, one, sp, stack := 1, 1, 0, getvec(255)
  FOR i = 0 TO 255 DO stack!i := i
  prepare()
  { LET rounds = readn()
    IF rounds = 0 RESULTIS 0
    work(rounds)
    writef(\"%n*n\", sum)
    deplete(cos)
  } REPEAT
}
";

const HEADER: &str = "\
GET \"libhdr\"
GLOBAL { sum: 200; one; sp; stack; state }
LET push(x) BE { sp := sp + 1 & 255; stack!sp := x }
LET pop() = VALOF { LET x = stack!sp; sp := sp - 1 & 255; RESULTIS x }
";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Dimension {
    /// Cases of a SWITCHON, each calling small helpers; an operation is one case
    Cases,
    /// Labels of threaded code; an operation is one computed GOTO
    Labels,
    /// Procedures, each called from its own place in one loop; an operation is one call
    Calls,
    /// Arguments of a procedure that is called through a vector; an operation passes one
    Arguments,
    /// Locals that are live in one loop; an operation updates one
    Locals,
    /// Globals that are used in one loop; an operation updates one
    Globals,
    /// Loops within loops; an operation is one turn of the innermost
    Depth,
    /// Coroutines that take turns; an operation is a callco and a cowait
    Coroutines,
    /// Places at which one coroutine waits; an operation is a callco and a cowait
    Waits,
    /// Words in a vector; an operation is a getvec and a freevec
    Getvec,
}

impl Dimension {
    pub fn sizes(self) -> impl Iterator<Item = usize> {
        let powers: RangeInclusive<u32> = match self {
            Dimension::Cases | Dimension::Labels | Dimension::Calls | Dimension::Globals => 2..=10,
            Dimension::Arguments => 0..=6,
            Dimension::Locals => 2..=9,
            Dimension::Depth => 0..=5,
            Dimension::Coroutines => 1..=11,
            Dimension::Waits => 1..=9,
            Dimension::Getvec => 2..=20,
        };
        powers.map(|power| 1 << power)
    }

    pub fn operations_in_a_round(self, size: usize) -> usize {
        match self {
            Dimension::Depth => 1 << size.min(TURNING_LOOPS),
            Dimension::Getvec => 1,
            _ => size,
        }
    }

    pub fn program(self, size: usize) -> String {
        let Parts { declarations, prepare, work } = self.parts(size);
        format!(
            "{HEADER}{declarations}\nLET prepare() BE {{ {prepare}\n}}\n\
             LET work(rounds) BE {{ {work}\n}}\n{DRIVER}"
        )
    }

    fn parts(self, size: usize) -> Parts {
        let each = |gap: &str, part: &dyn Fn(usize) -> String| {
            (0..size).map(part).collect::<Vec<_>>().join(gap)
        };
        let in_rounds = |body: &str| format!("FOR round = 1 TO rounds DO {{ {body}\n}}");
        // Each variable takes from the next, whose value is a round old and so is not waited for.
        let updates = each("\n", &|n| format!("x{n} := x{n} + (x{} XOR round)", (n + 1) % size));
        let total = format!("sum := {}", each(" + ", &|n| format!("x{n}")));
        let last = size - 1;
        let mut parts = Parts::default();
        match self {
            Dimension::Cases => {
                let case = |n| format!("CASE {n}: push(sum + {n}); sum := pop() XOR op; ENDCASE");
                let cases = each("\n", &case);
                parts.declarations = format!("LET step(op) BE SWITCHON op INTO {{ {cases}\n}}");
                parts.work = in_rounds(&format!("FOR op = 0 TO {last} DO step(op)"));
            }
            Dimension::Labels => {
                let table = each("\n", &|n| format!("next!{n} := l{n}"));
                let part = |n| format!("l{n}: sum := sum + {n} XOR at; at := at + 1; GOTO next!at");
                parts.prepare = format!("state := getvec({size})");
                parts.work = format!(
                    "LET next, at = state, 0\n{table}\nnext!{size} := again\n{}\n\
                     again: at, rounds := 0, rounds - 1\nIF rounds > 0 GOTO next!at",
                    each("\n", &part)
                );
            }
            Dimension::Calls => {
                let callee =
                    |n| format!("LET f{n}(x) = VALOF {{ push(x + {n}); RESULTIS pop() XOR sp }}");
                parts.declarations = each("\n", &callee);
                parts.work = in_rounds(&each("\n", &|n| format!("sum := f{n}(sum)")));
            }
            Dimension::Arguments => {
                let (list, sum) =
                    (each(", ", &|n| format!("a{n}")), each(" + ", &|n| format!("a{n}")));
                parts.declarations = format!("LET f({list}) = {sum}");
                parts.prepare = "state := getvec(0); state!0 := f".into();
                let arguments = each(", ", &|n| format!("round XOR {n}"));
                parts.work = in_rounds(&format!("sum := (state!0)({arguments}) + sum"));
            }
            Dimension::Locals => {
                let locals = each("\n", &|n| format!("LET x{n} = sum + {n}"));
                parts.work = format!("{locals}\n{}\n{total}", in_rounds(&updates));
            }
            Dimension::Globals => {
                let globals = each("; ", &|n| format!("x{n}: {}", 300 + n));
                parts.declarations = format!("GLOBAL {{ {globals} }}");
                parts.prepare = each("\n", &|n| format!("x{n} := {n}"));
                parts.work = format!("{}\n{total}", in_rounds(&updates));
            }
            Dimension::Depth => {
                let head =
                    |n| format!("FOR i{n} = {} TO one DO", u8::from(n + TURNING_LOOPS < size));
                let nest = each("\n", &head);
                parts.work = in_rounds(&format!("{nest} sum := sum * 3 + i{last} XOR i0"));
            }
            Dimension::Coroutines => {
                parts.declarations = "LET body(x) BE x := cowait(x + 1) REPEAT".into();
                parts.prepare = format!(
                    "state := getvec({last})\nFOR i = 0 TO {last} DO state!i := createco(body, 100)"
                );
                parts.work =
                    in_rounds(&format!("FOR i = 0 TO {last} DO sum := callco(state!i, sum)"));
            }
            Dimension::Waits => {
                let waits = each("\n", &|n| format!("x := cowait(x + {n})"));
                parts.declarations = format!("LET body(x) BE {{ {waits}\n}} REPEAT");
                parts.prepare = "state := createco(body, 100)".into();
                parts.work =
                    in_rounds(&format!("FOR i = 0 TO {last} DO sum := callco(state, sum)"));
            }
            Dimension::Getvec => {
                let touch = format!("v!0, v!{last} := round, sum; sum := v!0 + v!{last}");
                parts.work = in_rounds(&format!("LET v = getvec({last})\n{touch}\nfreevec(v)"));
            }
        }
        parts
    }
}

#[derive(Default)]
struct Parts {
    declarations: String,
    /// What is done once.
    prepare: String,
    /// The body of `work(rounds)`.
    work: String,
}
