//! The operations of `sys(Sys_sdl, ...)`: their numbers, which are Cintcode's, and what each does
//! with its arguments.

/// What an argument is for.
#[derive(Clone, Copy)]
pub(crate) enum Parameter {
    Number,
    Unused,
    String,
    /// The address of this many words that are read.
    Reads(u64),
    /// The address of this many words that are written.
    Writes(u64),
    /// The address of room for a string.
    WritesString,
}

pub(super) const MOST_PARAMETERS: usize = 6;

macro_rules! operations {
    ($($($code:literal)|+ $name:ident [$($parameter:expr),*],)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Operation {
            $($name,)*
        }

        impl Operation {
            pub(crate) fn from_code(code: i64) -> Option<Operation> {
                match code {
                    $($($code)|+ => Some(Operation::$name),)*
                    _ => None,
                }
            }

            pub(crate) fn parameters(self) -> &'static [Parameter] {
                use Parameter::*;
                /// A surface is held in two words, of which only the first matters here.
                const SURFACE: Parameter = Reads(1);
                const NEW_SURFACE: Parameter = Writes(2);
                match self {
                    $(Operation::$name => &[$($parameter),*],)*
                }
            }
        }
    };
}

operations! {
    0 IsAvailable [],
    1 Start [],
    2 OpenScreen [Number, Number, Unused, Unused, NEW_SURFACE],
    3 CloseScreen [],
    4 | 5 Lock [SURFACE],
    6 DescribeSurface [SURFACE, Writes(13)],
    7 DescribeFormat [Unused, Writes(18)],
    8 LastError [WritesString],
    9 | 17 Present [SURFACE],
    10 LoadBitmap [String, NEW_SURFACE],
    11 Copy [SURFACE, Unused, SURFACE, Reads(2)],
    12 | 54 SetTransparent [SURFACE, Number],
    13 FreeSurface [SURFACE],
    14 | 15 | 18 | 22 | 23 Unsupported [],
    16 Delay [Number],
    19 WaitForEvent [Writes(4)],
    20 PollForEvent [Writes(4)],
    21 MouseState [Writes(2)],
    24 SetTitle [String],
    25 DescribeVideo [Writes(1)],
    26 Colour [Unused, Number, Number, Number],
    27 Line [SURFACE, Number, Number, Number, Number, Number],
    39 FillRectangle [SURFACE, Number, Number, Number, Number, Number],
    40 FillSurface [SURFACE, Number],
    41 | 43 | 45 | 46 | 47 | 48 | 49 | 55 | 56 | 57 | 58 AskOfJoystick [],
    42 OpenJoystick [Unused, Writes(2)],
    44 NameJoystick [Unused, WritesString],
    50 Milliseconds [],
    51 ShowPointer [],
    52 HidePointer [],
    53 NewSurface [Unused, Number, Number, NEW_SURFACE],
}
