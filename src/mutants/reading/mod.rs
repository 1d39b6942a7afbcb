//! Mutants that find the wrong components on the board, and then play those rightly.
//!
//! Most do not really read the board. They start from the true components, and change those that
//! their mistake would affect.

mod arrays;
mod effect;
mod extras;
mod finished_boxes;
mod flood_fill;
mod geometry;
mod kinds;
mod order;
mod parts;
mod sides;
mod union_find;
mod walks;

pub use self::extras::add as add_extras;
pub use self::parts::{Misreading, misreadings};

use super::registry::Registry;

pub fn add(registry: &mut Registry) {
    sides::add(registry);
    kinds::add(registry);
    walks::add(registry);
    flood_fill::add(registry);
    union_find::add(registry);
    arrays::add(registry);
    finished_boxes::add(registry);
    order::add(registry);
}
