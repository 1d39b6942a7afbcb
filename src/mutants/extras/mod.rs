//! Whole families of slips, more than a plan of 120 tests can catch. The search for the plan goes
//! after as many as it can, and strength does not count them.

mod counts;
mod decisions;
mod guesses;
mod keys;
mod theorems;
mod twins;

use super::family::Family;

pub fn add(family: &mut Family) {
    theorems::add(family);
    decisions::add(family);
    guesses::add(family);
    family.weighing(3, keys::add);
    counts::add(family);
    super::reading::add_extras(family);
    twins::add(family);
}
