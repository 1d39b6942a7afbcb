//! Chooses generator commands that catch the most (mutant, subtask) pairs, whatever the seed.
//!
//! A command that fixes the profile catches the same mutants for every seed, except those that misread
//! the board. So a command is credited with a catch only if it makes it on all of many seeds.
//! Where a catch depends on the layout, `--defeats` makes the generator insist on it.

mod promise;
mod recipe;

pub use self::recipe::Recipe;

use self::promise::{Cover, Promise, name_of};
use dots_and_boxes::game::{Position, Rules, mutants};
use dots_and_boxes::generators::{Effort, Request, rng};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// `--defeats` is used only if enough of this many layouts meet it, so that no seed runs out of tries.
const LAYOUTS: u64 = 64;

pub struct Search {
    /// Random profiles to consider for each subtask.
    pub candidates: usize,
    /// On how many seeds a chosen command must make a catch.
    pub seeds: u64,
}

/// A test of the plan that the search does not choose.
pub enum Given {
    Board(Box<Position>),
    Recipe(Recipe),
}

pub struct Chosen {
    pub recipe: Recipe,
    /// The name of the mutant that is hardest to catch without it.
    pub target: &'static str,
}

pub struct Plan {
    pub tests: Vec<Chosen>,
    /// How many pairs the plan is sure to catch.
    pub sure: usize,
    /// The others that some candidate caught, each as the subtask's id and the mutant's name.
    pub missed: Vec<(usize, &'static str)>,
}

struct Candidate {
    recipe: Recipe,
    promise: Promise,
    /// On how many seeds the promise has held.
    confirmed: u64,
    /// What single layouts catch: one at first, and `LAYOUTS` once it is of interest.
    layouts: Vec<Promise>,
}

impl Candidate {
    fn first_look(recipe: Recipe, rules: &Rules) -> Option<Candidate> {
        // Most requests that fail would take the generator's whole effort to do so.
        let position = match recipe.request() {
            Some(request) => Position::new(request.attempt(Effort::QUICK, &mut rng(0))?),
            None => recipe.position(rules, 0)?,
        };
        let promise = Promise::of(&position, rules);
        Some(Candidate {
            recipe,
            layouts: vec![promise.clone()],
            promise,
            confirmed: 0,
        })
    }

    /// The same command, insisting on the most useful catches that many of its layouts make.
    fn aimed(&mut self, cover: &Cover, rules: &Rules) -> Option<Candidate> {
        let grid = self.recipe.request()?.grid;
        if self.layouts.len() == 1 {
            let layout = |seed| Some(Promise::of(&self.recipe.position(rules, seed)?, rules));
            self.layouts = (0..LAYOUTS).into_par_iter().filter_map(layout).collect();
        }
        // A generator has fewer tries on a large board.
        let enough = 3 + grid.boxes() / 20;
        let aims = self.layouts.iter().flat_map(|layout| {
            let lucky = |m: &u16| {
                self.promise.catches.binary_search(m).is_err() && cover.lacks(*m, &layout.groups)
            };
            let lucky: Vec<u16> = layout
                .catches
                .iter()
                .copied()
                .filter(lucky)
                .take(3)
                .collect();
            (1..=lucky.len()).map(move |count| lucky[..count].to_vec())
        });
        let promises = aims.filter_map(|aim| {
            let meeting = || {
                self.layouts
                    .iter()
                    .filter(|layout| aim.iter().all(|m| layout.catches.contains(m)))
            };
            Some((
                meeting().fold(meeting().nth(enough)?.clone(), Promise::and),
                aim,
            ))
        });
        let (promise, aim) =
            promises.max_by_key(|(promise, aim)| (cover.gain(promise), Reverse(aim.len())))?;
        let mut recipe = self.recipe.clone();
        recipe.options.defeats = aim.into_iter().map(usize::from).collect();
        Some(Candidate {
            recipe,
            promise,
            confirmed: 0,
            layouts: Vec::new(),
        })
    }
}

impl Search {
    /// Chooses up to `budget` tests to go with the `given` ones. `step` is called as the work goes on.
    pub fn run(
        &self,
        rules: &Rules,
        given: &[Given],
        budget: usize,
        step: &(dyn Fn() + Sync),
    ) -> Plan {
        let real_pairs = rules.subtasks.len() * mutants::all().len();
        let mut cover = Cover {
            times: vec![0; 2 * real_pairs],
            real_pairs,
        };
        let promise = |test: &Given| match test {
            Given::Board(position) => Some(Promise::of(position, rules)),
            Given::Recipe(recipe) => Promise::of(&recipe.position(rules, 0)?, rules).confirm(
                recipe,
                rules,
                1..self.seeds + 1,
            ),
        };
        given
            .iter()
            .filter_map(promise)
            .for_each(|promise| cover.change(&promise, 1));
        let request = |test: &Given| match test {
            Given::Board(position) => Some(Request {
                grid: position.board.grid(),
                profile: position.profile.clone(),
                ends: None,
            }),
            Given::Recipe(recipe) => recipe.request(),
        };

        let recipes = recipe::all(rules, self.candidates).into_par_iter();
        let mut pool: Vec<Candidate> = recipes
            .filter_map(|recipe| Candidate::first_look(recipe, rules))
            .collect();
        let seen: HashSet<usize> = pool
            .iter()
            .flat_map(|candidate| candidate.promise.pairs())
            .collect();

        // Greedy, and then each choice is made again in the light of all the others.
        let mut chosen: Vec<usize> = Vec::new();
        for round in 0..Search::steps(budget) {
            if round >= budget && !chosen.is_empty() {
                cover.change(&pool[chosen.remove(0)].promise, -1);
            }
            let taken = chosen
                .iter()
                .filter_map(|&index| pool[index].recipe.request());
            let taken: Vec<Request> = taken.chain(given.iter().filter_map(request)).collect();
            let mut best = self.best(&mut pool, &chosen, &taken, &cover, rules);
            if round >= budget && aim(&mut pool, &cover, rules) {
                best = self.best(&mut pool, &chosen, &taken, &cover, rules);
            }
            if let Some(best) = best {
                cover.change(&pool[best].promise, 1);
                chosen.push(best);
            }
            step();
        }

        chosen.sort_by_cached_key(|&index| {
            let recipe = &pool[index].recipe;
            (
                recipe.subtask,
                recipe
                    .request()
                    .map(|request| (request.grid, request.profile, request.ends)),
            )
        });
        let describe = |&index: &usize| {
            let hardest = pool[index]
                .promise
                .pairs()
                .min_by_key(|&pair| (cover.times[pair] + usize::from(pair >= real_pairs), pair));
            Chosen {
                recipe: pool[index].recipe.clone(),
                target: name_of(hardest.unwrap_or(0)).1,
            }
        };
        let (sure, unsure): (Vec<usize>, Vec<usize>) =
            (0..real_pairs).partition(|&pair| cover.times[pair] > 0);
        let missed = unsure
            .into_iter()
            .filter(|pair| seen.contains(pair))
            .map(name_of)
            .collect();
        Plan {
            tests: chosen.iter().map(describe).collect(),
            sure: sure.len(),
            missed,
        }
    }

    /// How often `run` calls its `step`.
    pub fn steps(budget: usize) -> usize {
        5 * budget
    }

    /// Candidates are taken on trust from one seed, and put to the test only when they lead.
    fn best(
        &self,
        pool: &mut [Candidate],
        chosen: &[usize],
        taken: &[Request],
        cover: &Cover,
        rules: &Rules,
    ) -> Option<usize> {
        let gains = pool
            .par_iter()
            .enumerate()
            .map(|(index, candidate)| (cover.gain(&candidate.promise), Reverse(index)));
        let mut ranking = BinaryHeap::from(gains.collect::<Vec<_>>());
        while let Some((1.., Reverse(index))) = ranking.pop() {
            let Candidate {
                recipe,
                promise,
                confirmed,
                ..
            } = &mut pool[index];
            let clashes =
                |request: Request| taken.iter().any(|other| recipe::clash(&request, other));
            if chosen.contains(&index) || recipe.request().is_some_and(clashes) {
                continue;
            }
            if *confirmed == self.seeds {
                return Some(index);
            }
            // A few seeds expose most lucky catches, at a small part of the cost.
            let seeds = *confirmed + 1..(8 * *confirmed).max(6).min(self.seeds) + 1;
            *confirmed = seeds.end - 1;
            let reliable = *confirmed < self.seeds
                || recipe
                    .request()
                    .is_none_or(|request| request.always_succeeds(Effort::FULL));
            *promise = promise
                .confirm(recipe, rules, seeds)
                .filter(|_| reliable)
                .unwrap_or_default();
            ranking.push((cover.gain(promise), Reverse(index)));
        }
        None
    }
}

/// Adds aimed forms of the candidates that lead, by their promise or by their luck. False if none is new.
fn aim(pool: &mut Vec<Candidate>, cover: &Cover, rules: &Rules) -> bool {
    let leaders = |gain: &(dyn Fn(&Candidate) -> u64 + Sync)| {
        let plain = pool
            .par_iter()
            .enumerate()
            .filter(|(_, it)| it.confirmed > 0 && !it.layouts.is_empty());
        let mut ranking = BinaryHeap::from(
            plain
                .map(|(index, it)| (gain(it), Reverse(index)))
                .collect::<Vec<_>>(),
        );
        std::iter::from_fn(move || ranking.pop())
            .take(6)
            .map(|(_, Reverse(index))| index)
    };
    let leaders =
        leaders(&|it| cover.gain(&it.promise)).chain(leaders(&|it| cover.gain(&it.layouts[0])));
    let known = pool.len();
    for index in leaders.collect::<Vec<_>>() {
        let Some(aimed) = pool[index].aimed(cover, rules) else {
            continue;
        };
        let mut others = pool
            .iter()
            .rev()
            .take_while(|other| other.layouts.is_empty());
        if !others.any(|other| other.recipe.flags() == aimed.recipe.flags()) {
            pool.push(aimed);
        }
    }
    pool.len() > known
}
