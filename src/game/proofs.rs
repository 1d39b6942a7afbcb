//! The answers, proved against the rules of the game. The solutions here are the shipped sources.

use super::generators::{Options, generate, grids};
use super::play::{Player, best_line};
use super::shrink::{shrink, steps};
use super::testing::{conditions, random_boards, small_profiles, solutions};
use super::{Board, Grid, Profile, Side, Survey, Symmetry, for_each_board};
use rayon::prelude::*;
use std::collections::HashSet;

fn all_boards(rows: usize, cols: usize) -> Vec<Board> {
    let mut boards = Vec::new();
    for_each_board(Grid { rows, cols }, &mut |board| boards.push(board));
    boards
}

fn assert_equals_minimax(board: &Board) {
    let truth = solutions::minimax(board);
    let others = [solutions::dp(board), solutions::closed_form(board), Survey::new(board.clone()).answer];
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
    small_profiles().par_iter().for_each(|survey| assert_equals_minimax(&survey.board));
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
        assert_eq!([by_count.iter().sum(), profiles.len(), by_count[1], by_count[2]], expected, "{rows} x {cols}");
    });
}

/// The editorial's bound, on which the minimax's table relies.
#[test]
fn subtask_2_has_at_most_19_missing_edges() {
    let edges = |survey: &Survey| survey.board.missing().iter().filter(|&&missing| missing).count();
    assert_eq!(small_profiles().iter().map(edges).max(), Some(19));
}

#[test]
fn opening_only_the_smallest_loses_nothing_against_trying_every_opening() {
    let boards = random_boards("n=7..10 m=7..10 components=..14", 400);
    assert!(boards.iter().filter(|survey| survey.profile.count() >= 8).count() > 40);
    boards.par_iter().for_each(|Survey { board, .. }| {
        assert_eq!(solutions::dp(board), solutions::subsets(board), "\n{board}");
    });
}

#[test]
fn all_accepted_methods_agree_and_survive_rotation_and_reflection() {
    random_boards("n=3..20 m=3..20", 200).par_iter().for_each(|survey| {
        for symmetry in (0..8).map(Symmetry::numbered) {
            let moved = symmetry.apply(&survey.board);
            assert_eq!(Profile::of(&moved), survey.profile, "{symmetry:?}\n{moved}");
            assert_eq!([solutions::dp(&moved), solutions::closed_form(&moved)], [survey.answer; 2], "\n{moved}");
        }
    });
}

#[test]
fn the_eight_symmetries_differ() {
    let options = Options { rows: Some(9), cols: Some(9), ..Options::default() };
    let board = generate(&options, &conditions("components=3..")).unwrap();
    assert_eq!((0..8).map(|bits| Symmetry::numbered(bits).apply(&board)).collect::<HashSet<_>>().len(), 8);
}

/// Knows only the rules: it takes the edges from the line, and works out who moves and who scores.
fn replay(survey: &Survey) -> i32 {
    let (grid, mut missing) = (survey.board.grid(), survey.board.missing().to_vec());
    let finished = |missing: &[bool]| {
        (0..grid.boxes()).filter(|&at| Side::ALL.iter().all(|&side| !missing[grid.edge(at, side)])).count()
    };
    let (mut player, mut score) = (Player::Anna, [0, 0]);
    for round in best_line(survey) {
        assert_eq!(round.opener, player);
        for step in &round.moves {
            assert_eq!(step.player, player);
            let before = finished(&missing);
            assert!(std::mem::take(&mut missing[step.edge]), "an edge is drawn twice");
            match finished(&missing) - before {
                0 => player = player.other(),
                boxes => score[player as usize] += boxes,
            }
        }
        assert_eq!(round.score, score);
    }
    assert!(!missing.contains(&true), "the game is not over");
    score[0] as i32 - score[1] as i32
}

#[test]
fn the_best_line_is_legal_and_reaches_the_answer() {
    for survey in small_profiles().iter().chain(&random_boards("n=3..20 m=3..20", 60)) {
        assert_eq!(replay(survey), survey.answer, "\n{}", survey.board);
    }
}

#[test]
fn shrinking_stays_in_the_subtask_and_ends_where_no_step_fails() {
    let fails = |board: &Board| solutions::take_all(board) != solutions::dp(board);
    for words in ["n=3..20 m=3..20", "n=3..20 m=3..20 components=2"] {
        let conditions = conditions(words);
        let failing: Vec<Survey> = random_boards(words, 12).into_iter().filter(|survey| fails(&survey.board)).collect();
        assert!(failing.len() >= 4);
        for survey in failing {
            let small = shrink(survey.board, &conditions, |step| anyhow::Ok(fails(step))).unwrap();
            assert!(fails(&small) && conditions.check(&small).is_ok(), "\n{small}");
            assert!(!steps(&small, &conditions).iter().any(fails), "\n{small}");
            assert!(Profile::of(&small).boxes() <= 12, "\n{small}");
        }
    }
}

#[test]
fn subtask_2_has_three_sizes_of_board() {
    let sizes: Vec<_> = grids(&conditions("n=3..20 m=3..20 area=..12")).iter().map(|g| (g.rows, g.cols)).collect();
    assert_eq!(sizes, [(3, 3), (3, 4), (4, 3)]);
}
