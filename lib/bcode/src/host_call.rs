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
    /// current coroutine in the word at `cell` from now on.
    83 RootCo "rootco" (root, cell),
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

    // Services: from 96. An argument named `second` is the address of a cell for a second result.
    /// Ends the program with this status.
    96 Stop "stop" (status),
    /// A vector with cells 0 to `upb`, or 0 if there is no room.
    97 GetVec "getvec" (upb),
    98 FreeVec "freevec" (vector),
    99 WriteByte "writebyte" (stream, byte),
    /// The next byte, or -1 at the end of the stream.
    100 ReadByte "readbyte" (stream),
    /// Steps back over the last `readbyte`, and says whether it could.
    101 UnreadByte "unreadbyte" (stream),
    /// 0: standard input; 1: standard output; 2: standard error; 3: the command line as text.
    102 Standard "standard" (which),
    /// A new stream, or 0. `mode` is 1 to read, 2 to write, 3 to do both and 4 to append. `path`
    /// is 0, or the name of an environment variable that lists more folders to read from.
    103 Open "open" (name, mode, path),
    104 Close "close" (stream),
    105 Flush "flush" (stream),
    /// Moves to byte `4096*block + offset`, and says whether the stream has such a place.
    106 Seek "seek" (stream, block, offset),
    /// The position in blocks of 4096 bytes, or -1, with the bytes left over in `second`.
    107 Tell "tell" (stream, second),
    /// Like `tell`, for the end of the stream.
    108 Length "length" (stream, second),
    /// Whether `readbyte` would return without waiting.
    109 Ready "ready" (stream),
    110 Delete "delete" (name),
    111 Rename "rename" (from, to),
    /// Fills `vector` with the days since 1970, the minute of the day, the second and the
    /// millisecond, in UTC: of now if `name` is 0, or else of that file's last change.
    112 Clock "clock" (vector, name),
    /// The processor time used, in milliseconds.
    113 CpuTime "cputime" (),
    114 Delay "delay" (milliseconds),
    /// `a*b/c` with a product of two words, and the remainder in `second`.
    115 MulDiv "muldiv" (a, b, c, second),
    /// The floating-point function that the headers' `fl_` constants number.
    116 Maths "maths" (function, a, b, second),
    /// A fault with this message, in which `%n` or `%s` stands for `value`.
    117 Fail "fail" (message, value),
    /// Command-line argument `index` as a new string, which is empty past the last.
    118 Argument "argument" (index),
    /// 0: the largest `upb` that `getvec` would grant; 1: the heap's free words; 2: all of its
    /// words; 3: the words of memory; 4: the count of command-line arguments, with the program.
    119 Enquire "enquire" (which),
    /// Copies `count` words between areas that may overlap, and says whether it did. If either
    /// area is not all in memory it does nothing, and leaves the caller to find the fault.
    120 MoveWords "movewords" (to, from, count),
    /// Like `movewords`, with addresses that count bytes. It may decline for any reason.
    121 MoveBytes "movebytes" (to, from, count),
    /// Turns a stream that has been written into one that reads from its start, and says whether
    /// it could.
    122 Reread "reread" (stream),
    /// An operation of `sys(Sys_sdl, ...)`. `request` is the address of its number and arguments.
    123 Sdl "sdl" (request),
    /// Draws a shape on the surface or canvas that the record at `target` describes.
    124 Draw "draw" (shape, target, arguments, colour),
    /// Colours one pixel of a surface, if it has that. Row 0 is at the top.
    125 Plot "plot" (surface, column, row, colour),
}
