//! Real submissions and package programs through their compilers.
