//! The shipped solutions as functions of the same names, each reading the board from its text.

#![allow(clippy::duplicate_mod, reason = "each solution brings its own copy of the module that they share")]

use crate::game::Board;

pub type Solve = fn(&Board) -> i32;

macro_rules! solutions {
    ($($name:ident $path:literal)*) => {
        $(
            #[allow(dead_code)]
            #[path = $path]
            mod $name;

            pub fn $name(board: &Board) -> i32 {
                $name::solve(&$name::board::Board::parse(&board.to_string()))
            }
        )*
        /// Each with the text of its source.
        pub const ALL: &[(&str, Solve)] = &[$((include_str!($path), $name)),*];
    };
}

solutions! {
    dp "../../../solutions/accepted/dp.rs"
    closed_form "../../../solutions/accepted/closed_form.rs"
    minimax "../../../solutions/partial/minimax.rs"
    subsets "../../../solutions/partial/subsets.rs"
    always_keep "../../../solutions/wrong/always_keep.rs"
    border_loop "../../../solutions/wrong/border_loop.rs"
    chains_first "../../../solutions/wrong/chains_first.rs"
    cheap_loop "../../../solutions/wrong/cheap_loop.rs"
    controlled_value "../../../solutions/wrong/controlled_value.rs"
    decline_two "../../../solutions/wrong/decline_two.rs"
    distinct_sizes "../../../solutions/wrong/distinct_sizes.rs"
    finished_box "../../../solutions/wrong/finished_box.rs"
    keep_if_more "../../../solutions/wrong/keep_if_more.rs"
    loops_first "../../../solutions/wrong/loops_first.rs"
    merged "../../../solutions/wrong/merged.rs"
    take_all "../../../solutions/wrong/take_all.rs"
}
