//! What the tests catch, on any seed.
