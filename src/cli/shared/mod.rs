//! The options, arguments and views that several commands share.

pub mod built;
pub mod context;
pub mod output;
pub mod rating;
pub mod submitted;
