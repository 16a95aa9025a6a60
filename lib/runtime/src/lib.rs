//! The BCPL run-time library and its headers.
