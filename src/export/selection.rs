//! Chooses the tests to export when a judge takes only so many, and reports what is lost.
//!
//! Every reason to keep a test becomes a goal of a weighted set cover. The samples, a test of each
//! subtask and a test for each solution's declared failure are required. The weights below rank
//! the other goals.

use super::case_count::CaseCounting;
use super::formats::Format;
use super::set_cover::{Goals, REQUIRED, SetCover};
use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::pipeline::build::Build;
use crate::support::console;
use anyhow::{Result, bail};
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// The test on which a slow method costs most is kept before anything else that is optional.
const COSTLIEST_TEST: u64 = 1 << 40;
/// Next, no mutant may earn the full score.
const MUTANT_FAILS_SOMEWHERE: u64 = 1 << 28;
/// Next, a mutant should fail in each subtask where it failed before.
const PAIR: u64 = 1 << 12;
/// Every test that stops a slow method is worth a few pairs. Such tests also catch searches that
/// go wrong only on hard inputs, which no mutant may foresee.
const COSTLY_TEST: u64 = 3 * PAIR;
const BOUND: u64 = 1;

/// The name of a goal, and the indices of the tests that meet it.
type NamedGoal = (String, Vec<usize>);

/// What the problem's own code knows about the tests. Tests are known by their indices.
pub struct TestRatings {
    /// Each (mutant, subtask) pair that is caught: the mutant's name, the subtask's id, and the
    /// tests of that subtask on which the mutant fails.
    pub caught_pairs: Vec<(String, u32, Vec<usize>)>,
    /// The name of each slow method, with the tests that take it over the limit, costliest first.
    pub costly_tests: Vec<NamedGoal>,
    /// The number of (mutant, subtask) pairs that any valid test could catch.
    pub catchable_pairs: usize,
}

impl TestRatings {
    fn by_pair(&self) -> Vec<NamedGoal> {
        let pairs = self.caught_pairs.iter();
        let goal = |(mutant, id, tests): &(_, _, Vec<_>)| {
            (format!("subtask {id}: {mutant}"), tests.clone())
        };
        pairs.map(goal).collect()
    }

    /// Lists each mutant with the tests of any subtask on which it fails.
    fn by_mutant(&self) -> Vec<NamedGoal> {
        let mut failing: BTreeMap<&str, BTreeSet<usize>> = BTreeMap::new();
        for (mutant, _, tests) in &self.caught_pairs {
            failing.entry(mutant).or_default().extend(tests);
        }
        let goal = |(mutant, tests): (&str, _)| (mutant.into(), Vec::from_iter(tests));
        failing.into_iter().map(goal).collect()
    }
}

#[derive(Serialize)]
pub struct SelectionReport {
    pub kept: Vec<String>,
    pub dropped: Vec<String>,
    /// The judge's own limit on cases, if that and not the user asked for the choice.
    pub judge_limit: Option<usize>,
    /// The bounds under `reach` that no kept test reaches.
    pub bounds_lost: Vec<String>,
    /// This is `None` for a problem whose tests cannot be rated.
    pub strength: Option<StrengthLoss>,
}

/// The numbers count (mutant, subtask) pairs.
#[derive(Serialize)]
pub struct StrengthLoss {
    pub catchable: usize,
    pub caught_before: usize,
    pub caught: usize,
    /// The names of the pairs that only dropped tests catch.
    pub lost: Vec<String>,
    /// The mutants and slow methods that only dropped tests keep from the full score.
    pub no_longer_stopped: Vec<String>,
}

/// Returns the tests to export, and a report if there was a limit to apply.
///
/// The limit is `max_cases`, or else the judge's own. `rate` is called only if there is a limit.
pub fn select_tests<'a>(
    format: Format,
    manifest: &Manifest,
    build: &'a Build,
    max_cases: Option<usize>,
    rate: impl FnOnce() -> Result<Option<TestRatings>>,
) -> Result<(Vec<&'a Test>, Option<SelectionReport>)> {
    let all: Vec<&Test> = build.tests.iter().collect();
    let counting = format.case_counting(manifest);
    let all_cases = counting.map_or(0, |counting| counting.count(manifest.subtasks.len(), &all));
    let is_exceeded = |&limit: &usize| max_cases.is_none() && all_cases > limit;
    let judge_limit = format.case_limit().filter(is_exceeded);
    let Some(limit) = max_cases.or(judge_limit) else {
        return Ok((all, None));
    };

    let ratings = rate()?;
    let selector = Selector {
        manifest,
        build,
        ratings: ratings.as_ref(),
    };
    let chosen = match counting {
        Some(counting) if all_cases > limit => selector.choose(counting, limit),
        _ => Ok((0..all.len()).collect()),
    };
    match chosen {
        Ok(kept) => {
            let report = selector.report(&kept, judge_limit);
            Ok((selector.tests(&kept), Some(report)))
        }
        // The organiser can raise the judge's limit, and the format's steps say how.
        Err(reason) if judge_limit.is_some() => {
            console::notice(format_args!("all tests are exported, because {reason}"));
            Ok((all, None))
        }
        Err(reason) => Err(reason),
    }
}

struct Selector<'a, 'b> {
    manifest: &'b Manifest,
    build: &'a Build,
    ratings: Option<&'b TestRatings>,
}

impl<'a> Selector<'a, '_> {
    fn tests(&self, indices: &[usize]) -> Vec<&'a Test> {
        let tests = &self.build.tests;
        indices.iter().map(|&index| &tests[index]).collect()
    }

    fn indices_where(&self, is_wanted: impl Fn(&Test) -> bool) -> Vec<usize> {
        let tests = &self.build.tests;
        let indices = 0..tests.len();
        indices.filter(|&index| is_wanted(&tests[index])).collect()
    }

    fn choose(&self, counting: CaseCounting, limit: usize) -> Result<Vec<usize>> {
        let tests = &self.build.tests;
        let mut candidates = self.indices_where(|test| !test.sample);
        // A large test is the likeliest to catch a mistake that no goal foresees.
        candidates.sort_by_key(|&index| Reverse(tests[index].input.size()));
        let cover = SetCover {
            goals: self.goals(counting)?,
            costs: tests.iter().map(|test| counting.fewest_for(test)).collect(),
            fixed: self.indices_where(|test| test.sample),
            candidates,
        };
        let cases =
            |kept: &[usize]| counting.count(self.manifest.subtasks.len(), &self.tests(kept));
        // A choice can force the judge to list a test twice. The budget then shrinks until it fits.
        let solve = |limit: usize| {
            let mut choices = (0..=limit).rev().map_while(|budget| cover.solve(budget));
            choices.find(|kept| cases(kept) <= limit)
        };
        if let Some(kept) = solve(limit) {
            return Ok(kept);
        }
        let all_cases = cases(&self.indices_where(|_| true));
        let fewest = (limit + 1..all_cases).find(|&larger| solve(larger).is_some());
        bail!(
            "--max-tests {limit} is too few: the smallest choice that was found to keep the \
             samples, every subtask and every solution's declared score lists {} cases on this \
             judge",
            fewest.unwrap_or(all_cases)
        )
    }

    fn goals(&self, counting: CaseCounting) -> Result<Goals> {
        let all: Vec<&Test> = self.build.tests.iter().collect();
        let mut goals = Goals::new(all.len());
        for own in counting.own_tests(self.manifest.subtasks.len(), &all) {
            let is_own = |test: &Test| own.iter().any(|&other| std::ptr::eq(other, test));
            goals.add(REQUIRED, self.indices_where(is_own));
        }
        for tests in self.declared_failures()? {
            goals.add(REQUIRED, tests);
        }
        if let Some(ratings) = self.ratings {
            for (_, tests) in &ratings.costly_tests {
                goals.add(COSTLIEST_TEST, tests.first().copied());
            }
            let is_costly = |test: &usize| {
                let mut methods = ratings.costly_tests.iter();
                methods.any(|(_, tests)| tests.contains(test))
            };
            for test in (0..all.len()).filter(is_costly) {
                goals.add(COSTLY_TEST, [test]);
            }
            for (_, tests) in ratings.by_mutant() {
                goals.add(MUTANT_FAILS_SOMEWHERE, tests);
            }
            for (_, tests) in ratings.by_pair() {
                goals.add(PAIR, tests);
            }
        }
        for (_, tests) in self.bounds() {
            goals.add(BOUND, tests);
        }
        Ok(goals)
    }

    /// Lists, for each failure that a solution declares in a subtask, the tests that show it.
    fn declared_failures(&self) -> Result<Vec<Vec<usize>>> {
        let (tests, mut failures) = (&self.build.tests, Vec::new());
        let rows = self.build.solutions(self.manifest);
        let solutions = self.manifest.solutions.iter();
        for solution in solutions.filter(|solution| !solution.is_accepted()) {
            let Some(row) = rows.iter().find(|row| std::ptr::eq(row.solution, solution)) else {
                bail!(
                    "{} was skipped, so it is not known which tests keep its declared score",
                    solution.source
                );
            };
            for (subtask, declared) in row.cells().filter(|(_, declared)| !declared.is_accepted()) {
                // A build stops a solution at its first timeout, so many tests have no result.
                let shows_failure = |&index: &usize| {
                    let result = row.results.0[index].as_ref();
                    tests[index].subtasks.contains(&subtask.id)
                        && result.is_some_and(|result| declared.allows(result.verdict))
                };
                failures.push((0..tests.len()).filter(shows_failure).collect());
            }
        }
        Ok(failures)
    }

    /// Lists each bound under `reach`, with the tests that reach it.
    fn bounds(&self) -> Vec<NamedGoal> {
        let mut bounds = Vec::new();
        for subtask in &self.manifest.subtasks {
            let id = subtask.id();
            for bound in &subtask.reach {
                let reaches = |test: &Test| test.subtasks.contains(&id) && bound.holds(&test.facts);
                bounds.push((
                    format!("subtask {id}: {bound}"),
                    self.indices_where(reaches),
                ));
            }
        }
        bounds
    }

    fn report(&self, kept: &[usize], judge_limit: Option<usize>) -> SelectionReport {
        let strength = self.ratings.map(|ratings| {
            let pairs = ratings.by_pair();
            let lost = lost_goals(&pairs, kept);
            let stopped = [&ratings.costly_tests, &ratings.by_mutant()];
            StrengthLoss {
                catchable: ratings.catchable_pairs,
                caught_before: pairs.len(),
                caught: pairs.len() - lost.len(),
                lost,
                no_longer_stopped: stopped.map(|goals| lost_goals(goals, kept)).concat(),
            }
        });
        let (mut kept_names, mut dropped) = (Vec::new(), Vec::new());
        for (index, test) in self.build.tests.iter().enumerate() {
            match kept.contains(&index) {
                true => kept_names.push(test.name.clone()),
                false => dropped.push(test.name.clone()),
            }
        }
        SelectionReport {
            kept: kept_names,
            dropped,
            judge_limit,
            bounds_lost: lost_goals(&self.bounds(), kept),
            strength,
        }
    }
}

/// Names the goals that some test meets, but no kept test does.
fn lost_goals(goals: &[NamedGoal], kept: &[usize]) -> Vec<String> {
    let is_lost = |tests: &[usize]| !tests.is_empty() && !tests.iter().any(|at| kept.contains(at));
    let lost = goals.iter().filter(|(_, tests)| is_lost(tests));
    lost.map(|(name, _)| name.clone()).collect()
}
