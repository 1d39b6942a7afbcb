//! The tests to keep when a judge caps the number of cases.
//!
//! Each test meets some goals, and the choice is a weighted cover of those: greedy, then improved
//! by exchanges. The goals that keep the declared scores outweigh all others.

use super::listing::Listing;
use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::pipeline::build::Build;
use anyhow::{Result, bail};
use std::cmp::Reverse;

const REQUIRED: u64 = 1 << 48;
const MISTAKE: u64 = 1 << 16;
const BOUND: u64 = 1;

struct Goals {
    weights: Vec<u64>,
    /// For each test, the goals that it meets.
    met_by: Vec<Vec<usize>>,
}

/// A choice on its way.
struct Cover<'a> {
    goals: &'a Goals,
    /// For each test, the cases that it takes on the judge.
    costs: &'a [usize],
    kept: Vec<bool>,
    /// For each goal, how many kept tests meet it.
    counts: Vec<usize>,
    spent: usize,
}

/// At most `most` cases' worth. `mistakes` has, for each mistake that is known of the problem, the
/// indices of the tests that catch it.
pub fn choose<'a>(
    manifest: &Manifest,
    build: &'a Build,
    listing: Listing,
    most: usize,
    mistakes: &[Vec<usize>],
) -> Result<Vec<&'a Test>> {
    let all: Vec<&Test> = build.tests.iter().collect();
    let cases = |tests: &[&Test]| listing.cases(manifest.subtasks.len(), tests);
    if cases(&all) <= most {
        return Ok(all);
    }
    let goals = Goals::of(manifest, build, listing, mistakes)?;
    let costs: Vec<usize> = all.iter().map(|test| listing.cases_of(test)).collect();
    let within = |most: usize| {
        let mut budget = most;
        loop {
            let tests = Cover::search(&goals, &costs, &all, budget)?;
            // A test that must be listed twice costs more than the search knows.
            match cases(&tests) > most {
                true => budget = budget.checked_sub(1)?,
                false => return Some(tests),
            }
        }
    };
    if let Some(tests) = within(most) {
        return Ok(tests);
    }
    let fewest = (most + 1..cases(&all)).find(|&more| within(more).is_some());
    bail!(
        "--max-tests {most} is too few: the smallest choice that was found to keep the samples, \
         every subtask and every solution's declared score lists {} cases on this judge",
        fewest.unwrap_or(cases(&all))
    )
}

impl Goals {
    fn of(
        manifest: &Manifest,
        build: &Build,
        listing: Listing,
        mistakes: &[Vec<usize>],
    ) -> Result<Goals> {
        let tests: Vec<&Test> = build.tests.iter().collect();
        let mut goals = Goals {
            weights: Vec::new(),
            met_by: vec![Vec::new(); tests.len()],
        };
        let all = || 0..tests.len();
        for own in listing.own_tests(manifest.subtasks.len(), &tests) {
            let index = |test: &&Test| tests.binary_search_by_key(&&test.name, |other| &other.name);
            goals.add(REQUIRED, own.iter().flat_map(index));
        }
        let rows = build.solutions(manifest);
        let solutions = manifest.solutions.iter();
        for solution in solutions.filter(|solution| !solution.is_accepted()) {
            let Some(row) = rows.iter().find(|row| std::ptr::eq(row.solution, solution)) else {
                bail!(
                    "{} was skipped, so it is not known which tests keep its declared score",
                    solution.source
                );
            };
            // Only results that were seen count: a build does not run on after a timeout.
            for (result, declared) in row.cells().filter(|cell| !cell.1.is_accepted()) {
                let fails = |&index: &usize| {
                    let seen = row.results.0[index].as_ref();
                    tests[index].subtasks.contains(&result.id)
                        && seen.is_some_and(|seen| declared.allows(seen.verdict))
                };
                goals.add(REQUIRED, all().filter(fails));
            }
        }
        for catchers in mistakes {
            goals.add(MISTAKE, catchers.iter().copied());
        }
        for subtask in &manifest.subtasks {
            for bound in &subtask.reach {
                let reaches =
                    |test: &Test| test.subtasks.contains(&subtask.id()) && bound.holds(&test.facts);
                goals.add(BOUND, all().filter(|&index| reaches(tests[index])));
            }
        }
        Ok(goals)
    }

    fn add(&mut self, weight: u64, tests: impl Iterator<Item = usize>) {
        for index in tests {
            self.met_by[index].push(self.weights.len());
        }
        self.weights.push(weight);
    }
}

impl Cover<'_> {
    /// `None` when a required goal stays unmet.
    fn search<'t>(
        goals: &Goals,
        costs: &[usize],
        tests: &[&'t Test],
        budget: usize,
    ) -> Option<Vec<&'t Test>> {
        let mut cover = Cover {
            goals,
            costs,
            kept: vec![false; tests.len()],
            counts: vec![0; goals.weights.len()],
            spent: 0,
        };
        let (samples, mut others): (Vec<usize>, Vec<usize>) =
            (0..tests.len()).partition(|&index| tests[index].sample);
        samples.into_iter().for_each(|index| cover.set(index, true));
        // Among equals the largest is the likeliest to catch what no goal foresees.
        others.sort_by_key(|&index| Reverse(tests[index].input.size()));
        loop {
            while let Some(best) = cover.best_addition(&others, budget) {
                cover.set(best, true);
            }
            let improves = |&index: &usize| cover.exchange(index, &others, budget);
            if !others.iter().any(improves) {
                break;
            }
        }
        for &index in &others {
            if !cover.kept[index] && cover.spent + costs[index] <= budget {
                cover.set(index, true);
            }
        }
        let mut goals = goals.weights.iter().zip(&cover.counts);
        let holds = goals.all(|(&weight, &count)| weight < REQUIRED || count > 0);
        let kept = tests.iter().zip(&cover.kept).filter(|(_, kept)| **kept);
        (holds && cover.spent <= budget).then(|| kept.map(|(test, _)| *test).collect())
    }

    fn set(&mut self, index: usize, keep: bool) {
        let change = |number: &mut usize, by: usize| match keep {
            true => *number += by,
            false => *number -= by,
        };
        self.kept[index] = keep;
        change(&mut self.spent, self.costs[index]);
        for &goal in &self.goals.met_by[index] {
            change(&mut self.counts[goal], 1);
        }
    }

    /// Of a test that is not kept.
    fn gain(&self, index: usize) -> u64 {
        let goals = self.goals.met_by[index].iter();
        let unmet = goals.filter(|&&goal| self.counts[goal] == 0);
        unmet.map(|&goal| self.goals.weights[goal]).sum()
    }

    fn useful(&self, candidates: &[usize], budget: usize) -> impl Iterator<Item = (usize, u64)> {
        let fits =
            move |&index: &usize| !self.kept[index] && self.spent + self.costs[index] <= budget;
        let fitting = candidates.iter().copied().filter(fits);
        let gains = fitting.map(|index| (index, self.gain(index)));
        gains.filter(|&(_, gain)| gain > 0)
    }

    fn best_addition(&self, candidates: &[usize], budget: usize) -> Option<usize> {
        let for_each_case =
            |&(index, gain): &(usize, u64)| Reverse(gain / self.costs[index].max(1) as u64);
        Some(self.useful(candidates, budget).min_by_key(for_each_case)?.0)
    }

    /// Drops a kept test if it adds nothing, or replaces it if another adds more. Says whether it
    /// did.
    fn exchange(&mut self, index: usize, candidates: &[usize], budget: usize) -> bool {
        if !self.kept[index] {
            return false;
        }
        self.set(index, false);
        let lost = self.gain(index);
        if lost == 0 {
            return true;
        }
        let others = self.useful(candidates, budget);
        let best = others.min_by_key(|&(_, gain)| Reverse(gain));
        let better = best.filter(|&(_, gain)| gain > lost);
        self.set(better.map_or(index, |(other, _)| other), true);
        better.is_some()
    }
}
