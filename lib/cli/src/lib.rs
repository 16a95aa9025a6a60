//! What the BCPL tools' command lines have in common.
