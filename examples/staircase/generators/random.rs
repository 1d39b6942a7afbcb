//! Prints a grid in which every earning is uniform between 0 and MOST.

mod common;

fn main() {
    common::print(|random, most, _| [random.up_to(most), random.up_to(most)]);
}
