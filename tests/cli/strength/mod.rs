//! What the tests catch, on any seed.

mod plan;
mod rating;
