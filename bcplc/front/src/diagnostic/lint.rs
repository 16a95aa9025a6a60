//! The kinds of warning, and the names by which a user silences them.

macro_rules! lints {
    ($($kind:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Lint { $($kind,)* }

        /// The name of every warning that the front end gives.
        pub const WARNING_NAMES: &[&str] = &[$($name,)*];
    };
}

lints! {
    Backslash "backslash",
    BarComment "bar-comment",
    ByteForMod "byte-for-mod",
    DivideByZero "divide-by-zero",
    ExtraArgument "extra-argument",
    Format "format",
    GlobalClash "global-clash",
    Increment "increment",
    IndirectForNot "indirect-for-not",
    LocalReturned "local-returned",
    MissingArgument "missing-argument",
    NoResult "no-result",
    NoSwap "no-swap",
    OuterLabel "outer-label",
    OutOfBounds "out-of-bounds",
    ReturnValue "return-value",
    RoutineValue "routine-value",
    TooBig "too-big",
    UnclosedCondition "unclosed-condition",
    UnsetGlobal "unset-global",
    UnsetLocal "unset-local",
}

impl Lint {
    pub fn name(self) -> &'static str {
        WARNING_NAMES[self as usize]
    }
}
