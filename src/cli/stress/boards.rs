//! The search among boards: random ones and those of the plan, then shrinking step by step.

use super::trial::{Budget, Failure, Miss, Trial};
use crate::boards::draw;
use crate::boards::shrink::shrink;
use crate::package::Package;
use crate::pipeline::generate::test_seed;
use crate::planner::entries;
use crate::support::console;
use anyhow::Result;
use dots_and_boxes::game::{Board, Position, Rules};
use dots_and_boxes::generators::{Options, generate, grids};
use rayon::prelude::*;
use std::time::Instant;

/// Random boards of each subtask in a round; the plan's boards, with their close games, follow.
const RANDOM_BOARDS: usize = 30;

pub fn search(
    trial: &Trial,
    package: &Package,
    rules: &Rules,
    budget: Budget,
    seed: u64,
) -> Result<Option<Failure>> {
    let (started, mut offered) = (Instant::now(), 0);
    let in_time = || started.elapsed() <= budget.time;
    let bar = console::progress("search", budget.inputs);
    for round in (0..).take_while(|_| in_time()) {
        let mut boards = round_of_boards(trial, package, rules, test_seed(seed, &[], round));
        boards.truncate(budget.inputs - offered);
        if boards.is_empty() {
            break;
        }
        offered += boards.len();
        // A few at a time, so that the first failure is the same however the threads run.
        let threads = rayon::current_num_threads();
        for few in boards.chunks(threads).take_while(|_| in_time()) {
            let miss = |(id, board): &(u32, Board)| trial.miss(board.to_string().into(), Some(*id));
            let misses: Vec<_> = few.par_iter().map(miss).collect::<Result<_>>()?;
            bar.inc(few.len() as u64);
            let mut results = few.iter().zip(misses);
            let first = results.find_map(|((_, board), miss)| Some((board, miss?)));
            if let Some((board, miss)) = first {
                drop(bar);
                return shrunk(trial, rules, budget, board, miss).map(Some);
            }
        }
    }
    Ok(None)
}

/// Each with its subtask's id. Small boards come first, since they are quick and leave little to
/// shrink.
fn round_of_boards(
    trial: &Trial,
    package: &Package,
    rules: &Rules,
    seed: u64,
) -> Vec<(u32, Board)> {
    let mut subtasks: Vec<_> = (1..).zip(&rules.subtasks).collect();
    subtasks.retain(|&(id, _)| trial.subtask.is_none_or(|wanted| id == wanted));
    subtasks.sort_by_key(|(_, conditions)| grids(conditions).len());
    let planned = entries::planned(package, rules, seed);
    let mut boards: Vec<(u32, Board)> = Vec::new();
    for (id, conditions) in subtasks {
        let random = |copy| {
            let seed = test_seed(seed, &[(id - 1).to_string()], copy);
            let options = Options {
                seed,
                ..Options::default()
            };
            generate(&options, conditions).ok()
        };
        let copies = (0..RANDOM_BOARDS).into_par_iter();
        let mut candidates: Vec<Board> = copies.filter_map(random).collect();
        candidates.extend(planned.iter().map(|position| position.board.clone()));
        for board in candidates {
            if conditions.check(&board).is_ok() && boards.iter().all(|(_, other)| *other != board) {
                boards.push((id, board));
            }
        }
    }
    boards
}

fn shrunk(
    trial: &Trial,
    rules: &Rules,
    budget: Budget,
    first: &Board,
    mut miss: Miss,
) -> Result<Failure> {
    let (started, after, id) = (Instant::now(), trial.runs(), miss.subtask);
    let mut minimal = true;
    let still_fails = |step: &Board| {
        minimal &= started.elapsed() <= budget.time;
        if minimal && let Some(smaller) = trial.miss(step.to_string().into(), Some(id))? {
            miss = smaller;
            return Ok(true);
        }
        anyhow::Ok(false)
    };
    let last = Position::new(shrink(
        first.clone(),
        &rules.subtasks[id as usize - 1],
        still_fails,
    )?);
    let size = |board: &Board| format!("{} x {}", board.grid().rows, board.grid().cols);
    let cut_short = if minimal {
        ""
    } else {
        ", when --seconds ran out"
    };
    Ok(Failure {
        miss,
        after,
        minimal,
        history: format!(
            "shrunk from {} to {}{cut_short}",
            size(first),
            size(&last.board)
        ),
        drawing: format!("{}\n\n{}\n", draw::text(&last), last.profile),
    })
}
