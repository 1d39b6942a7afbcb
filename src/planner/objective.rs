//! The objective function of the annealing: what a board would be worth in the place of one chosen
//! test.
//!
//! Running every mutant on every board would take too long, so the objective has only some terms.
//! They are the most valuable goals that the test meets, and a sample of those that it might meet.

use super::classes::BoardClass;
use super::cover::{Cover, Goal, GoalSet, Margin};
use super::goals::Goals;
use dots_and_boxes::game::{Grid, Position, Profile, value};
use dots_and_boxes::generators::{Request, Rng};
use dots_and_boxes::mutants;
use rand::RngExt;
use std::cmp::Reverse;
use std::collections::HashMap;

/// The objective has this many of the mutants that the test catches.
const CAUGHT_MUTANTS: usize = 110;
/// The objective has this many of the mutants that the test does not catch.
const UNCAUGHT_MUTANTS: usize = 50;

#[derive(Clone, Copy)]
enum Term {
    /// The mutant with this index fails on the board.
    Catch(usize),
    BoardGoal(Goal),
}

pub struct Objective<'a> {
    goals: &'a Goals<'a>,
    cover: &'a Cover,
    replaced: &'a GoalSet,
    /// The most valuable goals of the test come first, so that a poor board is rejected early.
    terms: Vec<Term>,
    /// This caches the value of each term for each list of classes.
    term_values: HashMap<Vec<BoardClass>, Vec<u64>>,
    /// This caches, for each profile, the terms that the profile decides and that have been tried.
    profile_results: HashMap<Profile, Vec<Option<bool>>>,
    /// This counts the work done so far. It stands in for time, and is the same on any machine.
    pub work: usize,
}

impl<'a> Objective<'a> {
    /// Builds the objective for boards like `start`, which are to replace the test `replaced`.
    pub fn new(
        goals: &'a Goals,
        cover: &'a Cover,
        replaced: &'a GoalSet,
        start: &Request,
        rng: &mut Rng,
    ) -> Self {
        let mut terms = terms_to_keep(cover, replaced);
        let classes = goals.classes(start.grid, &start.profile);
        terms.extend(terms_to_gain(cover, replaced, &classes, start.grid, rng));
        Objective {
            goals,
            cover,
            replaced,
            terms,
            term_values: HashMap::new(),
            profile_results: HashMap::new(),
            work: 0,
        }
    }

    /// Returns the value of a board, unless it is below `least`.
    pub fn value(&mut self, position: &Position, least: u64) -> Option<u64> {
        let grid = position.board.grid();
        self.sum(grid, &position.profile, Some(position), least)
    }

    /// Returns the value of the terms that the profile alone decides, unless it is below `least`.
    pub fn profile_value(&mut self, grid: Grid, profile: &Profile, least: u64) -> Option<u64> {
        self.sum(grid, profile, None, least)
    }

    fn sum(
        &mut self,
        grid: Grid,
        profile: &Profile,
        position: Option<&Position>,
        least: u64,
    ) -> Option<u64> {
        let values = self.term_values.entry(self.goals.classes(grid, profile));
        let values = values.or_insert_with_key(|classes| {
            term_values(&self.terms, classes, self.cover, self.replaced)
        });
        let results = self.profile_results.entry(profile.clone());
        let results = results.or_insert_with(|| vec![None; self.terms.len()]);
        let answer = match position {
            Some(position) => position.answer,
            None => value(profile.chains(), profile.loops()),
        };
        let dp_cells = (profile.chains().len() + 1) * (profile.loops().len() + 1);
        self.work += 200 + 4 * grid.boxes() + dp_cells;

        // The sum starts as if every term held, and loses the value of each one that does not.
        let mut sum: u64 = values.iter().sum();
        let mutants = mutants::with_extras();
        for ((&term, &value), result) in self.terms.iter().zip(&*values).zip(results) {
            let holds = match (term, position) {
                _ if value == 0 => false,
                (Term::Catch(index), _) if !mutants[index].needs_board() => *result
                    .get_or_insert_with(|| {
                        self.work += 6 + dp_cells;
                        mutants[index].fails_on_profile(profile, answer)
                    }),
                (_, None) => false,
                (term, Some(position)) => {
                    self.work += 10 + (grid.boxes() + dp_cells) / 2;
                    match term {
                        Term::Catch(index) => mutants[index].fails_on(position),
                        Term::BoardGoal(goal) => self.goals.is_met(goal, position),
                    }
                }
            };
            sum -= if holds { 0 } else { value };
            if sum < least {
                return None;
            }
        }
        Some(sum).filter(|&sum| sum >= least)
    }
}

/// Lists the most valuable goals that the test meets, in descending order of value.
fn terms_to_keep(cover: &Cover, test: &GoalSet) -> Vec<Term> {
    let values = cover.catch_values(test.signature, Margin::Removing);
    let catch = |mutant| (values.by_mutant[mutant], Term::Catch(mutant));
    let mut ranked: Vec<(u32, Term)> = test.catches.ones().map(catch).collect();
    ranked.sort_by_key(|&(value, _)| Reverse(value));
    ranked.truncate(CAUGHT_MUTANTS);
    let board_goal = |&goal: &Goal| (cover.value_instead_of(test, goal), Term::BoardGoal(goal));
    let board_goals = test.board_goals.iter().map(board_goal);
    ranked.extend(board_goals.filter(|&(value, _)| value > 0));
    ranked.sort_by_key(|&(value, _)| Reverse(value));
    ranked.into_iter().map(|(_, term)| term).collect()
}

/// Lists every missed board goal, and a sample of the valuable mutants that the test does not catch.
fn terms_to_gain(
    cover: &Cover,
    test: &GoalSet,
    classes: &[BoardClass],
    grid: Grid,
    rng: &mut Rng,
) -> Vec<Term> {
    // A catch that no candidate has made is most often impossible.
    let prospect = |goal| match cover.is_attainable(goal) {
        true => u64::from(cover.value_instead_of(test, goal)),
        false => 0,
    };
    let (blocks, mut ranked) = (blocks_of(cover, classes), Vec::new());
    for (index, mutant) in mutants::with_extras().iter().enumerate() {
        if !test.catches[index] && mutant.may_fail_on(grid) {
            let value: u64 = blocks.iter().map(|block| prospect(block + index)).sum();
            // The random factor lets the less valuable mutants in now and then.
            ranked.push((Reverse(value * rng.random_range(1..=6u64).pow(2)), index));
        }
    }
    ranked.sort();
    ranked.truncate(UNCAUGHT_MUTANTS);
    let catches = ranked.into_iter().map(|(_, index)| Term::Catch(index));
    let missed = cover.missed().into_iter();
    let board_goals = missed.filter(|&goal| cover.pair(goal).is_none());
    catches.chain(board_goals.map(Term::BoardGoal)).collect()
}

fn blocks_of(cover: &Cover, classes: &[BoardClass]) -> Vec<Goal> {
    let block = |class| cover.block_of(class);
    classes.iter().filter_map(block).collect()
}

/// Returns what each term is worth on a board of these classes.
fn term_values(
    terms: &[Term],
    classes: &[BoardClass],
    cover: &Cover,
    replaced: &GoalSet,
) -> Vec<u64> {
    let blocks = blocks_of(cover, classes);
    let goal_value = |goal| u64::from(cover.value_instead_of(replaced, goal));
    let term_value = |&term: &Term| match term {
        Term::Catch(mutant) => blocks.iter().map(|block| goal_value(block + mutant)).sum(),
        Term::BoardGoal(goal) => goal_value(goal),
    };
    terms.iter().map(term_value).collect()
}
