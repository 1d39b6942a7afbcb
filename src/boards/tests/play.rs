//! The best line of play, against the rules of the game.

use crate::boards::play::{Player, best_line};
use crate::boards::testing::{random_boards, small_profiles};
use dots_and_boxes::game::{Position, Side};

/// Knows only the rules: it takes the edges from the line, and works out who moves and who scores.
fn replay(position: &Position) -> i32 {
    let (grid, mut missing) = (position.board.grid(), position.board.missing().to_vec());
    let finished = |missing: &[bool]| {
        (0..grid.boxes())
            .filter(|&at| Side::ALL.iter().all(|&side| !missing[grid.edge(at, side)]))
            .count()
    };
    let (mut player, mut score) = (Player::Anna, [0, 0]);
    for round in best_line(position) {
        assert_eq!(round.opener, player);
        for step in &round.moves {
            assert_eq!(step.player, player);
            let before = finished(&missing);
            assert!(
                std::mem::take(&mut missing[step.edge]),
                "an edge is drawn twice"
            );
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
    for position in small_profiles()
        .iter()
        .chain(&random_boards("n=3..20 m=3..20", 60))
    {
        assert_eq!(replay(position), position.answer, "\n{}", position.board);
    }
}
