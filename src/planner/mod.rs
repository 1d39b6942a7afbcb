//! Chooses the planned tests. This is a weighted set cover with a fixed number of sets, solved by
//! local search and simulated annealing.
//!
//! The elements to cover are the **goals** (`goals`), and each board is the set of goals that it
//! meets. Three kinds of goal are required: to catch each counted mutant in each subtask, to show
//! each misreading at each extreme size, and to reach each bound (`bounds`). The optional goals
//! have weights (`classes`). They are to catch the extra mutants, to catch a mutant again, and to
//! catch it on each class of board, such as tall ones or crowded ones.
//!
//! The search has five stages.
//!
//! 1. `candidates` builds a pool of boards: layouts of promising profiles, random walks, the
//!    generators' random cases, and a witness for each required goal.
//! 2. `local_search` picks boards greedily, and then improves the selection in rounds. A round
//!    leaves a few boards out, lets simulated annealing (`annealing`) improve every other one dot
//!    by dot, and then swaps boards with the pool under a tabu list. A required goal that stays
//!    unmet gets a growing penalty, which moves the search out of a local optimum.
//! 3. Each chosen board becomes the **template** of a generator command, whose seed reshapes it.
//! 4. `lengths` lets the seed shorten a long component too, where no required goal is lost.
//! 5. A new shape keeps every goal that follows from the profile. `guarantees` protects the others
//!    with the flags `--defeats` and `--keep-coverage`, unless trials on sample seeds show that
//!    some test nearly always meets them.
//!
//! All randomness is seeded and all effort is counted in steps, so the same package and flags give
//! the same plan on any machine.

mod annealing;
mod bounds;
mod candidates;
mod classes;
mod command;
mod cover;
pub mod entries;
mod goals;
mod guarantees;
mod lengths;
mod listed;
mod local_search;
mod moves;
mod mutant_set;
mod objective;
mod selection;
mod wording;

#[cfg(test)]
mod tests;

pub use self::bounds::{Bound, declared_bounds};

use self::candidates::Template;
use self::command::GeneratorCommand;
use self::cover::{Cover, Goal, GoalSet};
use self::goals::Goals;
use self::listed::ListedTest;
use self::local_search::LocalSearch;
use self::selection::Selection;
use crate::strength::{Depth, Status, Strength};
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::generators::Request;
use std::collections::BTreeSet;

/// The settings of one search.
pub struct Planner<'a> {
    pub rules: &'a Rules,
    /// These are the indices of the subtasks that have a generator.
    pub generators: Vec<usize>,
    /// This many random profiles are considered for each subtask.
    pub candidates: usize,
    /// Every chosen board is improved once in each of this many rounds.
    pub rounds: usize,
    /// Each chosen command is tried on this many seeds.
    pub seeds: u64,
}

/// How many tests the search may choose.
#[derive(Clone, Copy)]
pub struct Budget {
    pub tests: usize,
    /// A flexible budget grows by the tests that it takes to meet the last required goals.
    pub is_flexible: bool,
}

/// A function that is told each step of the search as it begins.
type Progress<'a> = &'a mut dyn FnMut(&str);

pub struct PlannedTest {
    pub command: GeneratorCommand,
    pub why: String,
}

pub struct Plan {
    pub tests: Vec<PlannedTest>,
    /// The plan catches this many pairs of a counted mutant and a subtask on every seed.
    pub pairs_caught: usize,
    /// Some board is known to catch this many such pairs.
    pub pairs_catchable: usize,
    /// These sentences name the required goals that the plan does not meet.
    pub missed: Vec<String>,
}

/// A chosen board while its command is being worked out.
struct Draft {
    template: Template,
    command: GeneratorCommand,
    /// Every board that the command can give meets these goals.
    goals: GoalSet,
}

impl Planner<'_> {
    /// Counts the steps that `run` reports.
    pub fn steps(&self) -> usize {
        self.rules.subtasks.len() + self.rounds + 3
    }

    /// Chooses tests to go with the `listed` ones. They must reach the `declared`
    /// bounds, and the extremes of every subtask whether or not those are declared.
    pub fn run(
        &self,
        declared: Vec<Bound>,
        listed: &[ListedTest],
        budget: Budget,
        progress: Progress,
    ) -> Plan {
        let (extremes, extreme_boards) = bounds::extreme_bounds(self.rules);
        let bounds = declared.into_iter().chain(extremes).collect();
        let goals = &Goals::new(self.rules, &self.generators, bounds);
        let mut cover = Cover::new(goals);
        let evaluations = listed.iter().filter_map(|test| test.evaluate(goals));
        let met_by_listed = Vec::from_iter(evaluations.map(|result| cover.register(result)));
        met_by_listed.iter().for_each(|set| cover.add(set));
        let taken: Vec<Request> = listed
            .iter()
            .flat_map(|test| test.requests(goals))
            .collect();

        let mut selection = Selection::new(cover, &taken);
        selection.offer(candidates::evaluated(goals, extreme_boards));
        self.fill_pool(goals, &mut selection, progress);
        let mut search = LocalSearch::new(goals, selection, budget.tests);
        for round in 1..=self.rounds {
            let (rounds, open) = (self.rounds, search.missed_goals());
            progress(&format!("round {round} of {rounds}, {open} goals open"));
            search.improve(round == rounds);
        }
        let (mut cover, chosen) = search.finish(budget.is_flexible);
        let mut drafts = Vec::from_iter(chosen.into_iter().map(|one| Draft::new(goals, one)));
        drafts.sort_by_key(Draft::place_in_the_plan);

        progress("varying lengths");
        cover.require_counted_pairs_that_are_met();
        lengths::vary(goals, &mut cover, &mut drafts, &taken);
        progress(&format!("trying the plan on {} seeds", self.seeds));
        guarantees::add(goals, &cover, &met_by_listed, &mut drafts, self.seeds);
        conclude(goals, &cover, drafts)
    }

    fn fill_pool(&self, goals: &Goals, selection: &mut Selection, progress: Progress) {
        for subtask in 0..self.rules.subtasks.len() {
            progress(&format!("boards for subtask {}", subtask + 1));
            selection.offer(candidates::for_subtask(goals, subtask, self.candidates));
        }
        progress("a witness for each mutant");
        let (pairs, witnesses) = self.catchable_pairs();
        selection.offer(candidates::evaluated(goals, witnesses));
        selection.cover.require_pairs(pairs);
    }

    /// Lists the pairs of a subtask and a mutant that `dab strength` would hold against a plan that
    /// misses them, and the boards that it would show as witnesses.
    fn catchable_pairs(&self) -> (Vec<(usize, usize)>, Vec<Position>) {
        let strength = Strength::rate(self.rules, &[], &[], Depth::Full);
        let (mut pairs, mut boards) = (Vec::new(), BTreeSet::new());
        for (mutant, (_, statuses)) in strength.mutants.iter().enumerate() {
            for (subtask, status) in statuses.iter().enumerate() {
                if let Status::Survives { witness, .. } = status {
                    pairs.push((subtask, mutant));
                    boards.insert(witness);
                }
            }
        }
        let position = |text: &String| Position::new(text.parse().expect("a board"));
        (pairs, boards.into_iter().map(position).collect())
    }
}

impl Draft {
    fn new(all: &Goals, (template, goals): (Template, GoalSet)) -> Draft {
        let subtask = all.generator_for(&template.request);
        let subtask = subtask.expect("every candidate has a generator");
        Draft {
            command: GeneratorCommand::for_template(subtask, &template.board),
            template,
            goals,
        }
    }

    fn place_in_the_plan(&self) -> impl Ord + use<> {
        let Request {
            grid,
            profile,
            ends,
        } = self.template.request.clone();
        (self.command.subtask, grid.boxes(), grid, profile, ends)
    }
}

fn conclude(goals: &Goals, cover: &Cover, drafts: Vec<Draft>) -> Plan {
    let is_counted = |&goal: &Goal| cover.pair(goal).is_some() && cover.is_required(goal);
    let pairs_caught = cover.met().filter(is_counted).count();
    let missed = cover.missed();
    let planned = |draft: Draft| PlannedTest {
        why: wording::why(goals, cover, &draft),
        command: draft.command,
    };
    let describe = |goal| wording::missed_goal(goals, cover, goal);
    Plan {
        pairs_caught,
        pairs_catchable: pairs_caught + missed.iter().copied().filter(is_counted).count(),
        missed: missed.into_iter().map(describe).collect(),
        tests: drafts.into_iter().map(planned).collect(),
    }
}
