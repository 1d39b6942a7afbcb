//! What several commands need.

pub mod built;
pub mod context;
pub mod current_tests;
pub mod output;
pub mod plan_entries;
pub mod positions;
pub mod rating;
pub mod rules;
pub mod seed;
pub mod submitted;
