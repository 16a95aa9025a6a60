//! Division of a 32-bit number by a constant, as a multiplication and a shift.

/// The multiplier for `divisor`, which is at least 2:
/// `2^(31+l) / divisor`, rounded up, where `2^l` is the first power of two not below the divisor
/// (Granlund and Montgomery, 1994). It is below 2^32.
pub(super) fn reciprocal(divisor: i32) -> u32 {
    ((1u64 << reciprocal_shift(divisor)) / divisor as u64 + 1) as u32
}

#[inline(always)]
pub(super) fn reciprocal_shift(divisor: i32) -> u32 {
    63 - (divisor as u32 - 1).leading_zeros()
}
