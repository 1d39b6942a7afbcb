//! Chooses generator commands that catch the most (mutant, subtask) pairs, whatever the seed.
//!
//! A command that fixes the profile catches the same mutants for every seed, except those that misread
//! the board. So a command is credited with a catch only if it makes it on all of many seeds.

use super::pools::{all_profiles, largest_grid, random_profiles};
use crate::game::generators::{Effort, Options, Place, Request, Shape, generate, grids, rng};
use crate::game::{Conditions, Grid, Profile, Rules, Side, Survey, mutants};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::collections::HashSet;

/// What a pair's first, second and further catches are worth. The first outweighs all else.
const WORTH: [u64; 5] = [1_000_000, 3000, 600, 150, 40];
/// The same among a subtask's larger boards alone, which stops a solution that searches small boards
/// in full and guesses on the others.
const WORTH_AMONG_LARGE: [u64; 5] = [3000, 400, 80, 0, 0];

pub struct Search {
    /// Random profiles to consider for each subtask.
    pub candidates: usize,
    /// On how many seeds a chosen command must make a catch.
    pub seeds: u64,
}

/// A generator's command, but for the seed.
#[derive(Clone)]
pub struct Recipe {
    /// The index of the generator's subtask.
    pub subtask: usize,
    pub options: Options,
}

/// What a test is sure to do.
#[derive(Clone)]
struct Promise {
    /// Subtasks, and after them each subtask's larger boards.
    groups: Vec<usize>,
    catches: Vec<u16>,
}

impl Promise {
    fn of(survey: &Survey, rules: &Rules) -> Promise {
        let catches =
            (0..mutants::all().len() as u16).filter(|&m| mutants::all()[usize::from(m)].fails_on(survey)).collect();
        Promise { groups: groups(survey, rules), catches }
    }

    /// Keeps what also holds for these seeds. `None` if the generator fails on one.
    fn confirm(mut self, recipe: &Recipe, rules: &Rules, seeds: std::ops::Range<u64>) -> Option<Promise> {
        let mut last = None;
        for seed in seeds {
            let survey = recipe.survey(rules, seed)?;
            let groups = groups(&survey, rules);
            self.groups.retain(|group| groups.contains(group));
            let same_profile = last.as_ref() == Some(&survey.profile);
            self.catches.retain(|&m| {
                let mutant = &mutants::all()[usize::from(m)];
                (same_profile && !mutant.needs_board()) || mutant.fails_on(&survey)
            });
            last = Some(survey.profile);
        }
        Some(self)
    }

    fn pairs(&self) -> impl Iterator<Item = usize> {
        self.groups
            .iter()
            .flat_map(|group| self.catches.iter().map(move |&m| group * mutants::all().len() + usize::from(m)))
    }
}

/// A board is one of a subtask's larger ones when it is too large for the subtasks with smaller boards,
/// and has many components if the subtask allows that.
fn groups(survey: &Survey, rules: &Rules) -> Vec<usize> {
    let mut groups = Vec::new();
    for (subtask, _) in rules.membership(survey).enumerate().filter(|(_, inside)| *inside) {
        let conditions = &rules.subtasks[subtask];
        let side = conditions.range("n").1.min(conditions.range("area").1.isqrt());
        let many = conditions.range("components").1.min(side + 1);
        groups.push(subtask);
        if 2 * survey.profile.boxes() > side * side && survey.profile.count() >= many {
            groups.push(rules.subtasks.len() + subtask);
        }
    }
    groups
}

impl Recipe {
    fn survey(&self, rules: &Rules, seed: u64) -> Option<Survey> {
        generate(&Options { seed, ..self.options.clone() }, &rules.subtasks[self.subtask]).ok().map(Survey::new)
    }

    fn request(&self) -> Option<Request> {
        let Options { rows, cols, chains, loops, ends, shape: None, .. } = self.options.clone() else { return None };
        let profile = Profile::new(chains.unwrap_or_default(), loops.unwrap_or_default());
        Some(Request { grid: Grid { rows: rows?, cols: cols? }, profile, ends })
    }

    fn laying_out(subtask: usize, Request { grid, profile, ends }: Request) -> Recipe {
        let (chains, loops) = (Some(profile.chains().into()), Some(profile.loops().into()));
        Recipe {
            subtask,
            options: Options {
                rows: Some(grid.rows),
                cols: Some(grid.cols),
                chains,
                loops,
                ends,
                ..Options::default()
            },
        }
    }

    /// The flags, for a recipe that the search made.
    pub fn flags(&self) -> String {
        let size = format!("-n {} -m {}", self.options.rows.unwrap_or_default(), self.options.cols.unwrap_or_default());
        let Some(Request { profile, ends, .. }) = self.request() else { return format!("{size} --shape nested") };
        let ends = ends.map(|[a, b]| format!(" --ends {}{}", &a.name()[..1], &b.name()[..1]));
        let place = self.options.longest_loop.map(|place| format!(" --longest-loop {place:?}").to_lowercase());
        format!("{size} {}{}{}", profile.flags(), ends.unwrap_or_default(), place.unwrap_or_default())
    }

    /// Two tests that share it might turn out to be the same board.
    fn identity(&self) -> Option<(Grid, Profile, Option<[Side; 2]>)> {
        self.request().map(|request| (request.grid, request.profile, request.ends))
    }
}

/// A test of the plan that the search does not choose.
pub enum Given {
    Board(Box<Survey>),
    Recipe(Recipe),
}

pub struct Chosen {
    pub recipe: Recipe,
    /// The name of the mutant that is hardest to catch without it.
    pub target: &'static str,
}

pub struct Plan {
    pub tests: Vec<Chosen>,
    /// Pairs that the plan is sure to catch, and those that some candidate caught at least once.
    pub sure: usize,
    pub seen: usize,
}

struct Candidate {
    recipe: Recipe,
    promise: Promise,
    /// On how many seeds the promise has held.
    confirmed: u64,
}

struct Cover {
    times: Vec<usize>,
    /// Pairs below this index belong to subtasks, and the others to their larger boards.
    real_pairs: usize,
}

impl Cover {
    fn worth(&self, pair: usize) -> u64 {
        *(if pair < self.real_pairs { &WORTH } else { &WORTH_AMONG_LARGE }).get(self.times[pair]).unwrap_or(&0)
    }

    fn gain(&self, promise: &Promise) -> u64 {
        promise.pairs().map(|pair| self.worth(pair)).sum()
    }

    fn change(&mut self, promise: &Promise, by: isize) {
        promise.pairs().for_each(|pair| self.times[pair] = self.times[pair].saturating_add_signed(by));
    }
}

/// `Promise::confirm` on two threads.
fn confirm(recipe: &Recipe, promise: &Promise, rules: &Rules, seeds: std::ops::Range<u64>) -> Option<Promise> {
    let middle = seeds.start.midpoint(seeds.end);
    let part = |seeds| promise.clone().confirm(recipe, rules, seeds);
    let (low, high) = rayon::join(|| part(seeds.start..middle), || part(middle..seeds.end));
    let (mut low, high) = low.zip(high)?;
    low.groups.retain(|group| high.groups.contains(group));
    low.catches.retain(|m| high.catches.contains(m));
    Some(low)
}

impl Search {
    /// Chooses up to `budget` tests to go with the `given` ones. `step` is called as the work goes on.
    pub fn run(&self, rules: &Rules, given: &[Given], budget: usize, step: &(dyn Fn() + Sync)) -> Plan {
        let real_pairs = rules.subtasks.len() * mutants::all().len();
        let mut cover = Cover { times: vec![0; 2 * real_pairs], real_pairs };
        let promise = |test: &Given| match test {
            Given::Board(survey) => Some(Promise::of(survey, rules)),
            Given::Recipe(recipe) => {
                confirm(recipe, &Promise::of(&recipe.survey(rules, 0)?, rules), rules, 1..self.seeds + 1)
            }
        };
        given.iter().filter_map(promise).for_each(|promise| cover.change(&promise, 1));
        let taken: Vec<(Grid, Profile, Option<[Side; 2]>)> = given
            .iter()
            .filter_map(|test| match test {
                Given::Board(survey) => Some((survey.board.grid(), survey.profile.clone(), None)),
                Given::Recipe(recipe) => recipe.identity(),
            })
            .collect();

        let first_look = |recipe: Recipe| {
            // Most requests that fail would take the generator's whole effort to do so.
            let quick = recipe
                .request()
                .map(|request| request.attempt(Effort::QUICK, &mut rng(0)).ok_or(()))
                .transpose()
                .ok()?;
            let survey = quick
                .filter(|_| recipe.options.longest_loop.is_none())
                .map(Survey::new)
                .or_else(|| recipe.survey(rules, 0))?;
            Some(Candidate { promise: Promise::of(&survey, rules), recipe, confirmed: 0 })
        };
        let mut pool: Vec<Candidate> = self.recipes(rules).into_par_iter().filter_map(first_look).collect();
        let mut seen: HashSet<usize> = pool.iter().flat_map(|candidate| candidate.promise.pairs()).collect();
        seen.extend((0..real_pairs).filter(|&pair| cover.times[pair] > 0));

        // Greedy, and then each choice is made again in the light of all the others.
        let mut chosen: Vec<usize> = Vec::new();
        for round in 0..Search::steps(budget) {
            if round >= budget && !chosen.is_empty() {
                cover.change(&pool[chosen.remove(0)].promise, -1);
            }
            let others: Vec<_> =
                chosen.iter().filter_map(|&index| pool[index].recipe.identity()).chain(taken.iter().cloned()).collect();
            if let Some(best) = self.best(&mut pool, &chosen, &others, &cover, rules) {
                cover.change(&pool[best].promise, 1);
                chosen.push(best);
            }
            step();
        }

        chosen.sort_by_cached_key(|&index| (pool[index].recipe.subtask, pool[index].recipe.identity()));
        let describe = |&index: &usize| {
            let hardest = pool[index]
                .promise
                .pairs()
                .min_by_key(|&pair| (cover.times[pair] + usize::from(pair >= real_pairs), pair));
            Chosen {
                recipe: pool[index].recipe.clone(),
                target: &mutants::all()[hardest.unwrap_or(0) % mutants::all().len()].name,
            }
        };
        let sure = cover.times[..real_pairs].iter().filter(|&&times| times > 0).count();
        Plan {
            tests: chosen.iter().map(describe).collect(),
            sure,
            seen: seen.iter().filter(|&&pair| pair < real_pairs).count(),
        }
    }

    /// How often `run` calls its `step`.
    pub fn steps(budget: usize) -> usize {
        4 * budget
    }

    /// Candidates are taken on trust from one seed, and put to the test only when they lead.
    fn best(
        &self,
        pool: &mut [Candidate],
        chosen: &[usize],
        taken: &[(Grid, Profile, Option<[Side; 2]>)],
        cover: &Cover,
        rules: &Rules,
    ) -> Option<usize> {
        let gains = pool
            .par_iter()
            .enumerate()
            .map(|(index, candidate)| (cover.gain(&candidate.promise), std::cmp::Reverse(index)));
        let mut ranking = std::collections::BinaryHeap::from(gains.collect::<Vec<_>>());
        while let Some((1.., std::cmp::Reverse(index))) = ranking.pop() {
            let Candidate { recipe, promise, confirmed } = &mut pool[index];
            let clash = |(grid, profile, ends): (Grid, Profile, Option<[Side; 2]>)| {
                let apart =
                    |other: &Option<[Side; 2]>| ends.zip(*other).is_some_and(|(a, b)| a != b && a != [b[1], b[0]]);
                taken.iter().any(|other| {
                    other.0 == grid && other.1 == profile && !(profile.chains().len() == 1 && apart(&other.2))
                })
            };
            if chosen.contains(&index) || recipe.identity().is_some_and(clash) {
                continue;
            }
            if *confirmed == self.seeds {
                return Some(index);
            }
            // A few seeds expose most lucky catches, at a small part of the cost.
            let seeds = *confirmed + 1..(8 * *confirmed).max(6).min(self.seeds) + 1;
            *confirmed = seeds.end - 1;
            let reliable =
                *confirmed < self.seeds || recipe.request().is_none_or(|request| request.always_succeeds(Effort::FULL));
            let tested = confirm(recipe, promise, rules, seeds).filter(|_| reliable);
            *promise = tested.unwrap_or(Promise { groups: Vec::new(), catches: Vec::new() });
            ranking.push((cover.gain(promise), std::cmp::Reverse(index)));
        }
        None
    }

    fn recipes(&self, rules: &Rules) -> Vec<Recipe> {
        let mut recipes = Vec::new();
        for (subtask, conditions) in rules.subtasks.iter().enumerate() {
            let Some(largest) = largest_grid(conditions) else { continue };
            for request in self.requests(largest, conditions) {
                let loops = request.profile.loops();
                let order_matters =
                    loops.len() <= 5 && loops.first() != loops.last() && request.profile.chains().len() <= 2;
                let recipe = Recipe::laying_out(subtask, request);
                let placed = |place| Recipe {
                    subtask,
                    options: Options { longest_loop: Some(place), ..recipe.options.clone() },
                };
                recipes.push(recipe.clone());
                recipes.extend([Place::First, Place::Last].into_iter().filter(|_| order_matters).map(placed));
            }
            let nested = Options {
                rows: Some(largest.rows),
                cols: Some(largest.cols),
                shape: Some(Shape::Nested),
                ..Options::default()
            };
            recipes.push(Recipe { subtask, options: nested });
        }
        recipes
    }

    fn requests(&self, largest: Grid, conditions: &Conditions) -> Vec<Request> {
        let (rng, all_grids) = (&mut rng(2), grids(conditions));
        let most = conditions.range("components").1;
        let (few, tiny) = (most <= 2, all_grids.len() <= 4);
        let mut profiles = all_profiles(largest, most, if few { 24 } else { 22 });
        profiles.extend(random_profiles(largest, conditions, if few { self.candidates / 8 } else { self.candidates }));
        if few {
            // A full board leaves little to chance, and two equal sizes make a close game.
            let nearly_full = |profile: &Profile| {
                let sizes = || profile.chains().iter().chain(profile.loops());
                let lopsided = sizes().any(|&size| size <= 4 || 2 * size as usize == profile.boxes());
                lopsided
                    && all_grids
                        .iter()
                        .any(|grid| grid.rows == grid.cols && grid.boxes().abs_diff(profile.boxes()) <= 1)
            };
            profiles.extend(all_profiles(largest, most, largest.boxes()).into_iter().filter(nearly_full));
        }
        profiles.retain(|profile| profile.count() > 0 && conditions.allows("components", profile.count()));

        let mut requests = Vec::new();
        for profile in profiles {
            let mut fitting: Vec<Grid> =
                all_grids.iter().copied().filter(|&grid| profile.obstacle(grid).is_none()).collect();
            fitting.sort_by_key(|grid| (grid.rows.max(grid.cols), grid.boxes()));
            let snug = &fitting[..fitting.len().min(if few { 5 } else { 40 })];
            let small = profile.boxes() <= 12 && (few || tiny);
            let chosen: Vec<Grid> = if small { snug.into() } else { snug.choose(rng).copied().into_iter().collect() };
            for grid in chosen {
                requests.push(Request { grid, profile: profile.clone(), ends: None });
                for (a, b) in
                    (0..4).flat_map(|a| (a..4).map(move |b| (a, b))).filter(|_| few && !profile.chains().is_empty())
                {
                    if small || rng.random_ratio(1, 8) {
                        requests.push(Request {
                            grid,
                            profile: profile.clone(),
                            ends: Some([Side::ALL[a], Side::ALL[b]]),
                        });
                    }
                }
            }
        }
        let mut seen = HashSet::new();
        requests.retain(|request| seen.insert(request.clone()));
        requests
    }
}
