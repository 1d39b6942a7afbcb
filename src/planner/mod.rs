//! Chooses generator commands that meet every goal, whatever the seed.
//!
//! The search works on single boards, the models. Each chosen one becomes a command that varies it
//! with the seed, under flags that keep whatever only this test does.

mod bits;
mod candidates;
mod choice;
mod climb;
mod cover;
pub mod entries;
mod given;
mod goals;
mod insistence;
mod recipe;
mod selection;
mod steps;
mod variety;
mod wishes;

pub use self::given::Given;
pub use self::goals::Bound;
pub use self::recipe::Recipe;

use self::candidates::Model;
use self::choice::Choice;
use self::cover::{Cover, Feats, Goal};
use self::goals::{Duty, Goals};
use self::insistence::Insistence;
use self::selection::Selection;
use self::variety::Variety;
use crate::strength::{Depth, Status, Strength};
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::generators::Request;
use dots_and_boxes::mutants;
use std::collections::BTreeSet;

pub struct Search<'a> {
    pub rules: &'a Rules,
    /// The indices of the subtasks that have a generator.
    pub generators: Vec<usize>,
    /// Random profiles to consider for each subtask.
    pub candidates: usize,
    /// In each, every chosen board is improved once.
    pub rounds: usize,
    /// On how many seeds each chosen command is tried.
    pub seeds: u64,
}

/// Is told each step as it begins.
type Progress<'a> = &'a mut dyn FnMut(&str);

pub struct Chosen {
    pub recipe: Recipe,
    pub why: String,
}

pub struct Plan {
    pub tests: Vec<Chosen>,
    /// How many pairs of counted mutants the plan is sure to catch, and how many it must.
    pub sure: usize,
    pub seen: usize,
    /// The goals that some candidate met and the plan does not, in words.
    pub missed: Vec<String>,
    /// The indices of the subtasks in which too few tests surely change with the seed.
    pub too_alike: Vec<usize>,
}

/// A chosen model on its way to a command.
struct Test {
    model: Model,
    recipe: Recipe,
    /// What all its boards do.
    feats: Feats,
}

impl Search<'_> {
    /// How often `run` tells its progress.
    pub fn steps(&self) -> usize {
        self.rules.subtasks.len() + self.rounds + 3
    }

    /// Chooses up to `budget` tests to go with the `given` ones.
    pub fn run(
        &self,
        bounds: Vec<Bound>,
        given: &[Given],
        budget: usize,
        progress: Progress,
    ) -> Plan {
        let goals = &Goals::new(self.rules, &self.generators, bounds);
        let mut cover = Cover::new(goals.duties.len());
        let merits = given.iter().filter_map(|it| it.merit(goals, self.seeds));
        let settled: Vec<Feats> = merits.map(|merit| cover.feats(merit)).collect();
        settled.iter().for_each(|feats| cover.add(feats));
        let given: Vec<Request> = given.iter().flat_map(Given::requests).collect();

        let mut choice = Choice::new(cover, &given);
        self.offer(goals, &mut choice, progress);
        let mut selection = Selection::new(goals, choice, budget);
        for round in 1..=self.rounds {
            let (rounds, open) = (self.rounds, selection.missed());
            progress(&format!("round {round} of {rounds}, {open} goals open"));
            selection.improve(round == rounds);
        }
        let (mut cover, chosen) = selection.finish();
        let mut tests: Vec<Test> = chosen.into_iter().map(|it| Test::of(goals, it)).collect();
        tests.sort_by_key(Test::place_in_the_plan);

        progress("varying sizes and profiles");
        cover.require_what_is_met();
        let too_alike = Variety::new(goals, &mut cover, &mut tests, &given).add();
        progress(&format!("trying the plan on {} seeds", self.seeds));
        let is_settled = |goal| settled.iter().any(|feats| cover.meets(feats, goal));
        let insistence = Insistence::new(goals, &cover, is_settled);
        insistence.apply(&cover, &mut tests, self.seeds);
        conclude(goals, &cover, tests, too_alike)
    }

    fn offer(&self, goals: &Goals, choice: &mut Choice, progress: Progress) {
        for subtask in 0..self.rules.subtasks.len() {
            progress(&format!("boards for subtask {}", subtask + 1));
            choice.offer(candidates::of_subtask(goals, subtask, self.candidates));
        }
        progress("a witness for each mutant");
        let (pairs, witnesses) = self.witnesses();
        choice.offer(candidates::of_boards(goals, witnesses));
        choice.cover.require(pairs);
    }

    /// What `dab strength` would hold against a plan: each subtask with a mutant, and the boards
    /// that show them.
    fn witnesses(&self) -> (Vec<(usize, usize)>, Vec<Position>) {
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

impl Test {
    fn of(goals: &Goals, (model, feats): (Model, Feats)) -> Test {
        let generator = goals.generator(&model.request);
        let recipe = Recipe::of_model(generator.expect("only such are offered"), &model.board);
        Test {
            model,
            recipe,
            feats,
        }
    }

    fn place_in_the_plan(&self) -> impl Ord + use<> {
        let Request {
            grid,
            profile,
            ends,
        } = self.model.request.clone();
        (self.recipe.subtask, grid.boxes(), grid, profile, ends)
    }
}

fn conclude(goals: &Goals, cover: &Cover, tests: Vec<Test>, too_alike: Vec<usize>) -> Plan {
    let describe = |goal: Goal| {
        let (subtask, verb, what) = match (cover.pair(goal), goals.duties.get(goal)) {
            (Some((subtask, mutant)), _) => (
                subtask,
                "catch",
                mutants::with_extras()[mutant].name.clone(),
            ),
            (_, Some(Duty::Reach(bound))) => (bound.subtask, "reach", bound.words.clone()),
            (_, Some(Duty::Part(subtask, _, part))) => (*subtask, "cover", part.to_string()),
            (None, None) => unreachable!("a main goal is a pair or a duty"),
        };
        format!("to {verb} in subtask {}: {what}", subtask + 1)
    };
    let chosen = |test: Test| {
        let rank = |&goal: &Goal| {
            let is_duty = cover.pair(goal).is_none();
            (cover.times(goal), !cover.is_required(goal), is_duty, goal)
        };
        let rarest = cover.main_goals(&test.feats).into_iter().min_by_key(rank);
        let purpose = rarest.map_or("to fill the plan".into(), describe);
        let Request { grid, profile, .. } = &test.model.request;
        Chosen {
            why: format!("like {profile} on {} x {}, {purpose}", grid.rows, grid.cols),
            recipe: test.recipe,
        }
    };
    let is_counted = |&goal: &Goal| cover.pair(goal).is_some() && cover.is_required(goal);
    let sure = cover.met().filter(is_counted).count();
    let missed = cover.missed();
    Plan {
        sure,
        too_alike,
        seen: sure + missed.iter().copied().filter(is_counted).count(),
        missed: missed.into_iter().map(describe).collect(),
        tests: tests.into_iter().map(chosen).collect(),
    }
}
