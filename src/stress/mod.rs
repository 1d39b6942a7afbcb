//! The search for an input on which a program fails.
