//! The shrinker, on a player who never keeps control.

use crate::boards::shrink::{shrink, steps};
use crate::boards::testing::{conditions, random_boards};
use dots_and_boxes::game::{Board, Position, Profile};

fn take_all(profile: &Profile) -> i32 {
    let mut sizes = [profile.chains(), profile.loops()].concat();
    sizes.sort_unstable();
    sizes.iter().rev().fold(0, |rest, size| -(size + rest))
}

#[test]
fn shrinking_stays_in_the_subtask_and_ends_where_no_step_fails() {
    let fails = |board: &Board| {
        let position = Position::new(board.clone());
        take_all(&position.profile) != position.answer
    };
    for words in ["n=3..20 m=3..20", "n=3..20 m=3..20 components=2"] {
        let conditions = conditions(words);
        let failing: Vec<Position> = random_boards(words, 12)
            .into_iter()
            .filter(|position| fails(&position.board))
            .collect();
        assert!(failing.len() >= 4);
        for position in failing {
            let small =
                shrink(position.board, &conditions, |step| anyhow::Ok(fails(step))).unwrap();
            assert!(
                fails(&small) && conditions.check(&small).is_ok(),
                "\n{small}"
            );
            assert!(!steps(&small, &conditions).iter().any(fails), "\n{small}");
            assert!(Profile::of(&small).boxes() <= 12, "\n{small}");
        }
    }
}
