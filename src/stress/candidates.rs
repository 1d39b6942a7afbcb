//! Chooses the boards that a search tries, and their order.

use crate::package::Package;
use crate::pipeline::generate::test_seed;
use crate::planner::entries;
use dots_and_boxes::game::{Board, Rules};
use dots_and_boxes::generators::{Options, generate, grids};
use rayon::prelude::*;

/// How many random boards each subtask gets in a round.
const RANDOM_BOARDS: usize = 30;

/// A board to try, with the id of a subtask that it belongs to.
pub struct Candidate {
    pub subtask: u32,
    pub board: Board,
}

/// Makes random boards and the plan's boards for each wanted subtask. Subtasks with small boards
/// come first, because those are quick and leave little to shrink.
pub fn round(package: &Package, rules: &Rules, wanted: Option<u32>, seed: u64) -> Vec<Candidate> {
    let mut subtasks: Vec<_> = (1..).zip(&rules.subtasks).collect();
    subtasks.retain(|&(id, _)| wanted.is_none_or(|wanted| id == wanted));
    subtasks.sort_by_key(|(_, conditions)| grids(conditions).len());
    let planned = entries::planned(package, rules, seed);
    let mut candidates: Vec<Candidate> = Vec::new();
    for (subtask, conditions) in subtasks {
        let random = |copy| {
            let seed = test_seed(seed, &[(subtask - 1).to_string()], copy);
            generate(&Options::seeded(seed), conditions).ok()
        };
        let copies = (0..RANDOM_BOARDS).into_par_iter();
        let mut boards: Vec<Board> = copies.filter_map(random).collect();
        boards.extend(planned.iter().map(|position| position.board.clone()));
        for board in boards {
            let is_new = candidates.iter().all(|other| other.board != board);
            if is_new && conditions.check(&board).is_ok() {
                candidates.push(Candidate { subtask, board });
            }
        }
    }
    candidates
}
