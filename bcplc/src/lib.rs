//! A BCPL compiler that also links and runs.
