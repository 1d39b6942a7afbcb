//! Chooses the boards that a search tries, and their order.
//!
//! Laying out a new board costs more than running a fast program on it. So a round makes a few
//! hundred boards with the generators, and then varies them cheaply, as a mutation fuzzer does.

use crate::package::Package;
use crate::pipeline::generate::test_seed;
use crate::planner::entries;
use dots_and_boxes::game::{Board, Conditions, Rules, Symmetry, dots, without};
use dots_and_boxes::generators::{Options, Rng, generate, grids, rng};
use dots_and_boxes::mutants::cost::{SLOW_SEARCHES, SlowSearch, most_sizes_board};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::collections::{HashSet, VecDeque};

/// How many random boards each subtask gets in a round.
const RANDOM_BOARDS: usize = 30;
/// How many variations a round makes of its other boards.
const VARIATIONS: usize = 2500;
/// A variation tries to toggle at most this many dots.
const MOST_TOGGLES: usize = 8;

/// A board to try, with the id of a subtask that it belongs to.
#[derive(Clone)]
pub struct Candidate {
    pub subtask: u32,
    pub board: Board,
}

/// Where the boards of one batch come from.
#[derive(Clone, Copy)]
enum Source {
    /// Random boards of the subtask with this id.
    Random(u32),
    /// The boards of the subtask with this id on which exponential solutions cost the most.
    Costliest(u32),
    /// One board for each entry of the plan, with the round's seed. An entry's `count` is ignored,
    /// because the plan repeats the boards that are slowest to lay out.
    Plan,
    /// Small changes to the boards of the earlier batches.
    Variations,
}

/// One round of a search, as an iterator over batches of distinct boards. A batch is only made when
/// it is needed, since most wrong programs fail in the first.
pub struct Round<'a> {
    package: &'a Package,
    rules: &'a Rules,
    seed: u64,
    /// The ids of the wanted subtasks, with those of the smallest boards first.
    subtasks: Vec<u32>,
    /// The sources of the batches that are still to come.
    sources: VecDeque<Source>,
    /// The boards of the earlier batches, in order and as a set.
    earlier: Vec<Candidate>,
    seen: HashSet<Board>,
}

impl<'a> Round<'a> {
    pub fn new(package: &'a Package, rules: &'a Rules, wanted: Option<u32>, seed: u64) -> Self {
        let ids = 1..=rules.subtasks.len() as u32;
        let is_wanted = |&id: &u32| wanted.is_none_or(|wanted| id == wanted);
        let mut subtasks: Vec<u32> = ids.filter(is_wanted).collect();
        // Small boards come first, because they are quick and leave little to shrink.
        let sizes_of = |&id: &u32| grids(&rules.subtasks[id as usize - 1]).len();
        subtasks.sort_by_key(sizes_of);
        let mut sources: Vec<Source> = subtasks.iter().copied().map(Source::Random).collect();
        if let Some(widest) = subtasks.last() {
            // These lead the large boards, so that a program that starts slowly gets to them too.
            let smaller = subtasks.partition_point(|id| sizes_of(id) < sizes_of(widest));
            sources.insert(smaller.max(1), Source::Costliest(*widest));
        }
        sources.extend([Source::Plan, Source::Variations]);
        Round {
            package,
            rules,
            seed,
            subtasks,
            sources: sources.into(),
            earlier: Vec::new(),
            seen: HashSet::new(),
        }
    }

    /// Keeps only the random boards and their variations. These say nothing about the tests.
    pub fn only_random(mut self) -> Self {
        let is_random = |source: &Source| matches!(source, Source::Random(_) | Source::Variations);
        self.sources.retain(is_random);
        self
    }

    fn conditions(&self, subtask: u32) -> &Conditions {
        &self.rules.subtasks[subtask as usize - 1]
    }

    fn random_boards(&self, subtask: u32) -> Vec<Candidate> {
        let random = |copy| {
            let seed = test_seed(self.seed, &[(subtask - 1).to_string()], copy);
            let board = generate(&Options::seeded(seed), self.conditions(subtask)).ok()?;
            Some(Candidate { subtask, board })
        };
        let copies = (0..RANDOM_BOARDS).into_par_iter();
        copies.filter_map(random).collect()
    }

    fn costliest_boards(&self, subtask: u32) -> Vec<Candidate> {
        let conditions = self.conditions(subtask);
        let Some(grid) = grids(conditions)
            .into_iter()
            .max_by_key(|grid| grid.boxes())
        else {
            return Vec::new();
        };
        let costliest = |search: &SlowSearch| search.costliest_board(grid, conditions);
        let mut positions: Vec<_> = SLOW_SEARCHES.par_iter().filter_map(costliest).collect();
        positions.extend(most_sizes_board(grid, conditions));
        let boards = positions.into_iter().map(|position| position.board);
        boards.map(|board| Candidate { subtask, board }).collect()
    }

    /// Lists the plan's boards under each wanted subtask that they belong to.
    fn planned_boards(&self) -> Vec<Candidate> {
        let positions = entries::one_of_each(self.package, self.rules, self.seed);
        let mut candidates = Vec::new();
        for &subtask in &self.subtasks {
            let boards = positions.iter().map(|position| &position.board);
            let members = boards.filter(|board| self.conditions(subtask).check(board).is_ok());
            candidates.extend(members.cloned().map(|board| Candidate { subtask, board }));
        }
        candidates
    }

    fn variations(&self) -> Vec<Candidate> {
        let variation = |copy| {
            let rng = &mut rng(test_seed(self.seed, &[], copy));
            let Candidate { subtask, board } = self.earlier.choose(rng)?;
            Some(Candidate {
                subtask: *subtask,
                board: varied(board, self.conditions(*subtask), rng),
            })
        };
        let copies = (0..VARIATIONS).into_par_iter();
        copies.filter_map(variation).collect()
    }
}

impl Iterator for Round<'_> {
    type Item = Vec<Candidate>;

    fn next(&mut self) -> Option<Vec<Candidate>> {
        let mut batch = match self.sources.pop_front()? {
            Source::Random(subtask) => self.random_boards(subtask),
            Source::Costliest(subtask) => self.costliest_boards(subtask),
            Source::Plan => self.planned_boards(),
            Source::Variations => self.variations(),
        };
        batch.retain(|candidate| self.seen.insert(candidate.board.clone()));
        self.earlier.extend_from_slice(&batch);
        Some(batch)
    }
}

/// Turns or reflects the board, finishes some of its components, and toggles a few dots. A change
/// that would leave `conditions` is left out.
fn varied(board: &Board, conditions: &Conditions, rng: &mut Rng) -> Board {
    let allowed = |changed: Board| conditions.check(&changed).is_ok().then_some(changed);
    let turned = Symmetry::numbered(rng.random_range(0..8)).apply(board);
    let mut board = allowed(turned).unwrap_or_else(|| board.clone());

    let share_in_eighths = rng.random_range(0..4);
    let mut finished = board.components();
    finished.retain(|_| rng.random_ratio(share_in_eighths, 8));
    board = allowed(without(&board, &finished)).unwrap_or(board);

    let dots = dots(board.grid());
    let toggles = rng.random_range(0..=MOST_TOGGLES);
    for dot in dots.sample(rng, toggles) {
        board = dot.toggled(&board).and_then(allowed).unwrap_or(board);
    }
    board
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boards::testing::{conditions, random_boards, rules};
    use dots_and_boxes::game::Profile;

    fn our_package() -> Package {
        Package::open(env!("CARGO_MANIFEST_DIR").as_ref()).unwrap()
    }

    #[test]
    fn every_slow_search_meets_a_hopeless_board_within_the_first_seventy() {
        let (package, rules) = (our_package(), rules());
        let first = Round::new(&package, &rules, None, 0).take(3).flatten();
        let profiles: Vec<Profile> = first.map(|first| Profile::of(&first.board)).collect();
        assert!(profiles.len() <= 70, "{}", profiles.len());
        for search in &SLOW_SEARCHES {
            let is_hopeless = |profile| search.states(profile) >= 1e7;
            assert!(profiles.iter().any(is_hopeless), "{}", search.name);
        }
    }

    #[test]
    fn random_boards_do_not_depend_on_the_plan() {
        let (mut package, rules) = (our_package(), rules());
        let boards = |package: &Package| -> Vec<Board> {
            let round = Round::new(package, &rules, Some(4), 0).only_random();
            round.flatten().map(|candidate| candidate.board).collect()
        };
        let with_plan = boards(&package);
        package.manifest.tests.clear();
        assert!(with_plan.len() > 1000, "{}", with_plan.len());
        assert!(with_plan == boards(&package));
    }

    #[test]
    fn variations_stay_in_the_subtask_and_most_of_them_differ() {
        for words in ["n=3..7 m=8..20 components=1", "n=5..20 m=5..20"] {
            let (conditions, rng) = (conditions(words), &mut rng(0));
            let mut distinct = HashSet::new();
            for position in random_boards(words, 10) {
                for _ in 0..10 {
                    let board = varied(&position.board, &conditions, rng);
                    assert_eq!(conditions.check(&board), Ok(()), "\n{board}");
                    distinct.insert(board);
                }
            }
            assert!(distinct.len() > 60, "{words}: {}", distinct.len());
        }
    }
}
