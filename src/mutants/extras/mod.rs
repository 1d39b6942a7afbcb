//! The extra mutants: systematic variations of the counted ones, more than one plan can catch.
//!
//! The search for a plan catches as many as it can, by weight. Strength does not count them.

mod counts;
mod decisions;
mod guesses;
mod keys;
mod theorems;
mod twins;

use super::registry::Registry;

pub fn add(registry: &mut Registry) {
    theorems::add(registry);
    decisions::add(registry);
    guesses::add(registry);
    registry.with_weight(3, keys::add);
    counts::add(registry);
    super::reading::add_extras(registry);
    registry.with_weight(20, super::searches::add_extras);
    twins::add(registry);
}
