//! Boards for the unit tests.

use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Rules, for_each_board};
use dots_and_boxes::generators::{Options, generate};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::LazyLock;

pub fn conditions(words: &str) -> Conditions {
    Conditions::parse(&words.split_whitespace().collect::<Vec<_>>()).unwrap()
}

/// Returns the subtasks as the problem states them, whatever the manifest says.
pub fn rules() -> Rules {
    rules_up_to(20, 20)
}

/// Returns the same subtasks under other limits.
pub fn rules_up_to(rows: usize, cols: usize) -> Rules {
    let subtasks = [
        "components=1",
        "area=..12",
        "components=2",
        "n=..7 m=..7",
        "",
    ];
    let within_limits = |words| conditions(&format!("n=3..{rows} m=3..{cols} {words}"));
    Rules {
        limits: within_limits(""),
        subtasks: subtasks.map(within_limits).into(),
    }
}

pub fn random_boards(words: &str, count: u64) -> Vec<Position> {
    let conditions = conditions(words);
    let board = |seed| Position::new(generate(&Options::seeded(seed), &conditions).unwrap());
    (0..count).into_par_iter().map(board).collect()
}

/// Returns one board for each profile of subtask 2, with the fewest unfinished boxes first.
pub fn small_profiles() -> &'static [Position] {
    static ALL: LazyLock<Vec<Position>> = LazyLock::new(|| {
        let mut boards = BTreeMap::new();
        for (rows, cols) in [(3, 3), (3, 4), (4, 3)] {
            for_each_board(Grid { rows, cols }, &mut |board| {
                let profile = Profile::of(&board);
                boards.entry((profile.boxes(), profile)).or_insert(board);
            });
        }
        boards.into_values().map(Position::new).collect()
    });
    &ALL
}
