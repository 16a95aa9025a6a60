//! The operations that the run-time library is built on.
//!
//! Each pops its arguments, of which the first was pushed first, and pushes one result. Images
//! hold these numbers, so the table is only ever added to.

macro_rules! host_calls {
    ($($(#[$doc:meta])* $code:literal $variant:ident $name:literal ($($argument:ident),*),)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum HostCall {
            $($(#[$doc])* $variant = $code,)*
        }

        impl HostCall {
            #[inline]
            pub fn from_code(code: i64) -> Option<HostCall> {
                match code {
                    $($code => Some(HostCall::$variant),)*
                    _ => None,
                }
            }

            pub fn from_name(name: &str) -> Option<HostCall> {
                match name {
                    $($name => Some(HostCall::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(HostCall::$variant => $name,)*
                }
            }

            /// How many arguments it pops: at most [`HostCall::MOST_ARGUMENTS`].
            #[inline]
            pub fn arguments(self) -> usize {
                match self {
                    $(HostCall::$variant => <[&str]>::len(&[$(stringify!($argument)),*]),)*
                }
            }
        }
    };
}

impl HostCall {
    pub const MOST_ARGUMENTS: usize = 4;

    pub fn code(self) -> i64 {
        self as i64
    }
}

host_calls! {
    // The machine's own registers: 80 to 95.
    /// The frame pointer of the procedure that called this one.
    80 Level "level" (),
    /// Continues at `label` in the frame `level`.
    81 LongJump "longjump" (level, label),
    /// Calls `procedure(v, upb)` with a new vector on the stack, and returns its result from the
    /// current procedure.
    82 ApToVec "aptovec" (procedure, upb),
    /// Makes the main program a coroutine with the six-word control block `root`, and keeps the
    /// current coroutine in the global numbered `global` from now on.
    83 RootCo "rootco" (root, global),
    /// Like `callco`, but calls `body(coroutine)` at the bottom of the coroutine's stack.
    84 StartCo "startco" (coroutine, body),
    /// Suspends the current coroutine and resumes another as its child. To resume a coroutine is
    /// to return `value` from the procedure in which it was suspended.
    85 CallCo "callco" (coroutine, value),
    /// Suspends the current coroutine and resumes its parent.
    86 CoWait "cowait" (value),
    /// Suspends the current coroutine and resumes another, which takes over its parent.
    87 ResumeCo "resumeco" (coroutine, value),
    /// Suspends the current coroutine and resumes another, leaving every parent as it is.
    88 ChangeCo "changeco" (coroutine, value),
    /// How many instructions have run while counting was on. `change` is 1 to turn it on and -1 to
    /// undo that.
    89 InstrCount "instrcount" (change),
    /// 0: the current stack's first address; 1: the address past its end; 2: the frame pointer.
    90 StackInfo "stackinfo" (which),

    // Services: from 96.
    /// Ends the program with this status.
    96 Stop "stop" (status),
    /// A vector with cells 0 to `upb`, or 0 if there is no room.
    97 GetVec "getvec" (upb),
    98 FreeVec "freevec" (vector),
    99 WriteByte "writebyte" (stream, byte),
}
