//! End-to-end tests of the BCPL toolchain.
