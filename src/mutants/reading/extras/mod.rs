//! The extra mutants that misread the board. They steer the search for a plan, and strength does
//! not count them.

mod doors;
mod edges;
mod scans;
mod unions;

use crate::mutants::registry::Registry;

pub fn add(registry: &mut Registry) {
    doors::add(registry);
    edges::add(registry);
    scans::add(registry);
    unions::add(registry);
}
