//! Proofs by exhaustion that the shipped solutions give the right answers.
//!
//! The minimax solution plays edge by edge, straight from the rules. The faster solutions must agree
//! with it on every small board, and with each other on large ones.

#![allow(dead_code, reason = "the solutions' `main` functions are not called")]
#![allow(
    clippy::duplicate_mod,
    reason = "each solution brings its own copy of board.rs"
)]

#[path = "../solutions/accepted/closed_form.rs"]
mod closed_form;
#[path = "../solutions/accepted/dp.rs"]
mod dp;
#[path = "../solutions/partial/minimax.rs"]
mod minimax;
#[path = "../solutions/partial/subsets.rs"]
mod subsets;
#[path = "../src/boards/testing.rs"]
mod testing;

use self::testing::{conditions, random_boards, small_profiles};
use dots_and_boxes::game::{Board, Grid, Position, Profile, Symmetry, for_each_board};
use dots_and_boxes::generators::{Options, generate, grids};
use rayon::prelude::*;
use std::collections::HashSet;

/// Gives the answer of a shipped solution, which reads the board's text with its own code.
macro_rules! solve {
    ($name:ident, $board:expr) => {{
        use crate::$name::{board::Board, solve};
        solve(&Board::parse(&$board.to_string()))
    }};
}

fn all_boards(rows: usize, cols: usize) -> Vec<Board> {
    let mut boards = Vec::new();
    for_each_board(Grid { rows, cols }, &mut |board| boards.push(board));
    boards
}

fn assert_equals_minimax(board: &Board) {
    let truth = solve!(minimax, board);
    let others = [
        solve!(dp, board),
        solve!(closed_form, board),
        Position::new(board.clone()).answer,
    ];
    assert_eq!(others, [truth; 3], "\n{board}");
}

#[test]
fn the_dp_equals_the_edge_minimax_on_every_3_by_3_board() {
    let boards = all_boards(3, 3);
    assert_eq!(boards.len(), 11_929);
    boards.par_iter().for_each(assert_equals_minimax);
}

#[test]
fn the_dp_equals_the_edge_minimax_on_every_profile_of_subtask_2() {
    assert_eq!(small_profiles().len(), 326);
    small_profiles()
        .par_iter()
        .for_each(|position| assert_equals_minimax(&position.board));
}

#[test]
fn the_enumeration_gives_the_reference_counts() {
    let expected = [
        (3, 3, [11_929, 97, 627, 4_072]),
        (3, 4, [137_845, 326, 2_471, 26_172]),
        (4, 3, [137_845, 326, 2_471, 26_172]),
        (4, 4, [2_867_739, 1_222, 16_213, 257_187]),
    ];
    expected.par_iter().for_each(|&(rows, cols, expected)| {
        let (mut by_count, mut profiles) = ([0; 17], HashSet::new());
        for_each_board(Grid { rows, cols }, &mut |board| {
            let profile = Profile::of(&board);
            by_count[profile.count()] += 1;
            assert_eq!(profile.obstacle(board.grid()), None, "\n{board}");
            profiles.insert(profile);
        });
        assert_eq!(
            [
                by_count.iter().sum(),
                profiles.len(),
                by_count[1],
                by_count[2]
            ],
            expected,
            "{rows} x {cols}"
        );
    });
}

/// The editorial states this bound, and the size of the minimax's table relies on it.
#[test]
fn subtask_2_has_at_most_19_missing_edges() {
    let edges = |position: &Position| {
        position
            .board
            .missing()
            .iter()
            .filter(|&&missing| missing)
            .count()
    };
    assert_eq!(small_profiles().iter().map(edges).max(), Some(19));
}

#[test]
fn opening_only_the_smallest_loses_nothing_against_trying_every_opening() {
    let boards = random_boards("n=7..10 m=7..10 components=..14", 400);
    let crowded = boards
        .iter()
        .filter(|position| position.profile.count() >= 8);
    assert_eq!(crowded.count(), 140);
    boards.par_iter().for_each(|Position { board, .. }| {
        assert_eq!(solve!(dp, board), solve!(subsets, board), "\n{board}");
    });
}

#[test]
fn all_accepted_methods_agree_and_survive_rotation_and_reflection() {
    random_boards("n=3..20 m=3..20", 200)
        .par_iter()
        .for_each(|position| {
            for symmetry in (0..8).map(Symmetry::numbered) {
                let moved = symmetry.apply(&position.board);
                assert_eq!(
                    Profile::of(&moved),
                    position.profile,
                    "{symmetry:?}\n{moved}"
                );
                assert_eq!(
                    [solve!(dp, &moved), solve!(closed_form, &moved)],
                    [position.answer; 2],
                    "\n{moved}"
                );
            }
        });
}

#[test]
fn the_eight_symmetries_differ() {
    let options = Options {
        rows: Some(9),
        cols: Some(9),
        ..Options::default()
    };
    let board = generate(&options, &conditions("components=3..")).unwrap();
    assert_eq!(
        (0..8)
            .map(|bits| Symmetry::numbered(bits).apply(&board))
            .collect::<HashSet<_>>()
            .len(),
        8
    );
}

#[test]
fn subtask_2_has_three_sizes_of_board() {
    let sizes: Vec<_> = grids(&conditions("n=3..20 m=3..20 area=..12"))
        .iter()
        .map(|grid| (grid.rows, grid.cols))
        .collect();
    assert_eq!(sizes, [(3, 3), (3, 4), (4, 3)]);
}
