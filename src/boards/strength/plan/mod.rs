//! Chooses generator commands that meet every goal, whatever the seed.
//!
//! The search works on single boards, the models. Each chosen one becomes a command that varies it
//! with the seed, under flags that keep whatever only this test does.

mod bits;
mod candidates;
mod cover;
mod goals;
mod insistence;
mod neighbours;
mod recipe;
mod selection;
mod variety;

pub use self::goals::Bound;
pub use self::recipe::Recipe;

use self::bits::Bits;
use self::candidates::{Candidate, Model, Proposal, lay_out_all};
use self::cover::{Cover, Feats, Goal};
use self::goals::{Duty, Goals, Merit, caught_by};
use self::insistence::Insistence;
use self::selection::Selection;
use self::variety::Variety;
use super::pools::largest_grid;
use super::{Depth, Status, Strength};
use dots_and_boxes::game::{Conditions, Position, Rules, mutants};
use dots_and_boxes::generators::{Request, rng, variants};
use std::collections::BTreeSet;

/// In each round the candidates grow by boards near to the chosen ones, and the choice is improved.
const ROUNDS: usize = 20;
const STEPS_FOR_A_TEST: usize = 7;
/// Where a subtask has only the smallest boards, few of its tests can vary without losing a catch.
/// So one test in this many is spared from all duties, and takes its profile from the seed.
const TESTS_FOR_A_SPARE: usize = 28;

pub struct Search<'a> {
    pub rules: &'a Rules,
    /// The indices of the subtasks that have a generator.
    pub generators: Vec<usize>,
    /// Random profiles to consider for each subtask.
    pub candidates: usize,
    /// On how many seeds each chosen command is tried.
    pub seeds: u64,
}

/// Is told each step as it begins.
type Progress<'a> = &'a mut dyn FnMut(&str);

/// A test of the plan that the search does not choose.
pub enum Given {
    Board(Box<Position>),
    Recipe(Box<Recipe>),
}

pub struct Chosen {
    pub recipe: Recipe,
    pub why: String,
}

pub struct Plan {
    pub tests: Vec<Chosen>,
    /// How many pairs the plan is sure to catch, and how many any candidate caught.
    pub sure: usize,
    pub seen: usize,
    /// The goals that some candidate met and the plan does not, in words.
    pub missed: Vec<String>,
}

/// A chosen model on its way to a command.
struct Test {
    model: Model,
    recipe: Recipe,
    /// Every size and profile that the command may give.
    variants: Vec<Request>,
    feats: Feats,
}

impl Search<'_> {
    /// How often `run` tells its progress.
    pub fn steps(&self) -> usize {
        self.rules.subtasks.len() + ROUNDS + 2
    }

    /// Chooses up to `budget` tests to go with the `given` ones.
    pub fn run(
        &self,
        bounds: Vec<Bound>,
        given: &[Given],
        budget: usize,
        progress: Progress,
    ) -> Plan {
        let goals = &Goals::new(self.rules, bounds);
        let mut cover = Cover::new(goals.duties.len());
        let merits = given.iter().filter_map(|test| self.sure_merit(goals, test));
        let settled: Vec<Feats> = merits.map(|merit| cover.feats(merit)).collect();
        for feats in &settled {
            cover.require(feats);
            cover.add(feats);
        }
        let given = given.iter().flat_map(Given::requests).collect();
        let (pool, chosen, rng) = (Vec::new(), Vec::new(), rng(3));
        let mut selection = Selection {
            cover,
            pool,
            chosen,
            given,
            rng,
        };
        let is_tiny = |it: &Conditions| largest_grid(it).is_some_and(|grid| grid.boxes() <= 12);
        let has_tiny = self.rules.subtasks.iter().any(is_tiny);
        let spares = usize::from(has_tiny) * budget / TESTS_FOR_A_SPARE;
        self.select(goals, &mut selection, budget - spares, progress);

        let mut tests: Vec<Test> = selection
            .chosen
            .iter()
            .map(|&index| self.test(goals, &selection.pool[index]))
            .collect();
        for _ in 0..spares {
            let is_new = |it: &Request| {
                tests
                    .iter()
                    .all(|test| test.model.request.profile != it.profile)
            };
            let is_wanted =
                |it: &Request| it.grid.boxes() == 12 && it.profile.count() > 2 && is_new(it);
            if let Some(index) = selection.spare(is_wanted) {
                let mut test = self.test(goals, &selection.pool[index]);
                (test.feats.catches, test.feats.duties) = (Bits::of(|_, _| false), Vec::new());
                tests.push(test);
            }
        }
        tests.sort_by_key(|test| {
            let Request {
                grid,
                profile,
                ends,
            } = test.model.request.clone();
            (test.recipe.subtask, grid.boxes(), grid, profile, ends)
        });
        let Selection {
            mut cover, given, ..
        } = selection;
        let is_settled = |goal| settled.iter().any(|feats| cover.meets(feats, goal));
        let mut insistence = Insistence::new(goals, &cover, is_settled);
        insistence.on_single_catches(&cover, &mut tests);
        progress("varying sizes and profiles");
        Variety {
            goals,
            cover: &mut cover,
            tests: &mut tests,
            given: &given,
        }
        .add();
        progress(&format!("trying the plan on {} seeds", self.seeds));
        insistence.on_risks(&mut cover, &mut tests, self.seeds);
        conclude(goals, &cover, tests)
    }

    fn select(&self, goals: &Goals, selection: &mut Selection, budget: usize, progress: Progress) {
        let usable = |candidates: Vec<Candidate>| {
            let has_generator = |it: &Candidate| self.generator(goals, &it.0).is_some();
            candidates.into_iter().filter(has_generator)
        };
        for subtask in 0..self.rules.subtasks.len() {
            progress(&format!("boards for subtask {}", subtask + 1));
            selection.offer(usable(candidates::of_subtask(
                goals,
                subtask,
                self.candidates,
            )));
        }
        selection.fill(budget);
        let witnesses = self.witnesses(selection);
        selection.offer(usable(lay_out_all(&witnesses, goals, 100)));
        for round in 1..=ROUNDS {
            let open = selection.cover.missed().len();
            progress(&format!("round {round} of {ROUNDS}, {open} goals open"));
            let proposals = selection.proposals(goals);
            selection.offer(usable(lay_out_all(&proposals, goals, 100 + round as u64)));
            selection.fill(budget);
            selection.improve(STEPS_FOR_A_TEST * budget);
        }
    }

    /// What `dab strength` would hold against the plan, and no candidate catches.
    fn witnesses(&self, selection: &Selection) -> Vec<Proposal> {
        let cover = &selection.cover;
        let known = cover
            .met()
            .chain(cover.missed())
            .filter_map(|goal| cover.pair(goal));
        let known: BTreeSet<(usize, usize)> = known.collect();
        let mut proposals = Vec::new();
        for (mutant, (_, statuses)) in Strength::rate(self.rules, &[], &[], Depth::Quick)
            .mutants
            .iter()
            .enumerate()
        {
            for (subtask, status) in statuses.iter().enumerate() {
                if let Status::Survives { witness, .. } = status
                    && !known.contains(&(subtask, mutant))
                {
                    let Position { board, profile, .. } =
                        Position::new(witness.parse().expect("a board"));
                    let layouts = if mutants::all()[mutant].needs_layout() {
                        60
                    } else {
                        3
                    };
                    proposals.push(Proposal(profile, vec![board.grid(); layouts]));
                }
            }
        }
        proposals
    }

    fn generator(&self, goals: &Goals, model: &Model) -> Option<usize> {
        let subtasks = goals.subtasks(model.request.grid, &model.request.profile);
        // A nested model comes from the first subtask's own generator.
        let able = subtasks
            .into_iter()
            .take(if model.is_nested { 1 } else { usize::MAX });
        able.into_iter()
            .find(|subtask| self.generators.contains(subtask))
    }

    fn test(&self, goals: &Goals, (model, feats): &(Model, Feats)) -> Test {
        let generator = self.generator(goals, model).expect("only such are offered");
        Test {
            model: model.clone(),
            recipe: model.recipe(generator),
            variants: vec![model.request.clone()],
            feats: feats.clone(),
        }
    }

    /// A command that is not planned cannot be made to insist on anything, so it is credited only
    /// with what follows from its sizes and profiles.
    fn sure_merit(&self, goals: &Goals, test: &Given) -> Option<Merit> {
        let recipe = match test {
            Given::Board(position) => {
                return Some(goals.merit(position, &caught_by(&position.profile)));
            }
            Given::Recipe(recipe) => recipe,
        };
        let mut outcomes: BTreeSet<_> = test
            .requests()
            .into_iter()
            .map(|it| (it.grid, it.profile))
            .collect();
        for seed in 0..if outcomes.is_empty() { self.seeds } else { 1 } {
            let position = recipe.position(self.rules, seed)?;
            outcomes.insert((position.board.grid(), position.profile));
        }
        let merits = outcomes
            .iter()
            .map(|(grid, profile)| goals.sure_merit(*grid, profile, &caught_by(profile)));
        merits.reduce(|mut sure, other| {
            sure.groups.retain(|group| other.groups.contains(group));
            sure.duties.retain(|duty| other.duties.contains(duty));
            sure.catches = Bits::of(|index, _| sure.catches.has(index) && other.catches.has(index));
            sure
        })
    }
}

impl Given {
    /// Empty for a command that leaves the size or the profile to chance.
    fn requests(&self) -> Vec<Request> {
        match self {
            Given::Board(position) => {
                let (grid, profile) = (position.board.grid(), position.profile.clone());
                vec![Request {
                    grid,
                    profile,
                    ends: None,
                }]
            }
            Given::Recipe(recipe) => {
                let all = |it: Request| variants(&recipe.options, it.grid, &it.profile);
                recipe.request().map_or(Vec::new(), all)
            }
        }
    }
}

fn conclude(goals: &Goals, cover: &Cover, tests: Vec<Test>) -> Plan {
    let describe = |goal: Goal| match (cover.pair(goal), goals.duties.get(goal)) {
        (Some((subtask, mutant)), _) => (subtask, "catch", mutants::all()[mutant].name.clone()),
        (_, Some(Duty::Reach(bound))) => (bound.subtask, "reach", bound.words.clone()),
        (_, Some(Duty::Part(subtask, grid, part))) => (
            *subtask,
            "cover",
            format!("{part} of {} x {}", grid.rows, grid.cols),
        ),
        (None, None) => unreachable!("a required goal is a pair or a duty"),
    };
    let chosen = |test: Test| {
        let rank = |&goal: &Goal| (cover.times(goal), cover.pair(goal).is_none(), goal);
        let rarest = cover.required(&test.feats).into_iter().min_by_key(rank);
        let why = match rarest.map(describe) {
            Some((subtask, verb, what)) => format!("to {verb} in subtask {}: {what}", subtask + 1),
            None => "a profile that changes with the seed".into(),
        };
        Chosen {
            recipe: test.recipe,
            why,
        }
    };
    let missed = cover.missed().into_iter().map(describe);
    let missed =
        missed.map(|(subtask, verb, what)| format!("to {verb} in subtask {}: {what}", subtask + 1));
    let sure = cover.met().filter_map(|goal| cover.pair(goal)).count();
    Plan {
        sure,
        seen: sure
            + cover
                .missed()
                .iter()
                .filter_map(|&goal| cover.pair(goal))
                .count(),
        missed: missed.collect(),
        tests: tests.into_iter().map(chosen).collect(),
    }
}
