//! Many submissions at once, single tests, and other people's test sets.
