//! The BCPL front end: source text to OCODE.
