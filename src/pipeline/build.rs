//! The main job: tests from the plan, every solution judged, every declaration checked.

use super::console::{self, BAD, GOOD, PLAIN, Table};
use super::judge::{Entrant, Judge, Results, SubtaskResult, Verdict};
use super::manifest::{FILE, Manifest, Solution};
use super::programs::Programs;
use super::suite::{self, Test};
use super::workshop::Workshop;
use anyhow::Result;
use serde::Serialize;
use std::time::{Duration, Instant};

pub struct Build {
    pub seed: u64,
    pub tests: Vec<Test>,
    /// In the order of the manifest, without those that were skipped.
    rows: Vec<Row>,
    pub bounds: Vec<Bound>,
    /// Declarations that do not hold. The build has passed when there are none.
    pub faults: Vec<String>,
    /// False when accepted solutions disagree, so that the answers themselves are in doubt.
    pub answers_agree: bool,
    pub judging: Duration,
    pub programs: Programs,
}

struct Row {
    solution: usize,
    results: Results,
    runs: usize,
}

/// How one of the package's solutions did.
pub struct Standing<'a> {
    pub solution: &'a Solution,
    pub results: &'a Results,
    pub subtasks: Vec<SubtaskResult<'a>>,
    pub score: u32,
    pub declared: u32,
    /// Results that were not in the cache.
    pub runs: usize,
}

impl Standing<'_> {
    /// Each subtask's result with the declared verdict.
    pub fn cells(&self) -> impl Iterator<Item = (&SubtaskResult<'_>, Verdict)> {
        self.subtasks.iter().zip(self.solution.expect.get_ref().iter().copied())
    }

    /// Over the subtasks that it passes.
    pub fn slowest(&self) -> Option<Duration> {
        self.subtasks.iter().filter(|result| result.verdict == Verdict::Ac).map(|result| result.cpu).max()
    }
}

#[derive(Serialize)]
pub struct Bound {
    pub subtask: u32,
    pub condition: String,
    /// The first test that reaches it.
    pub test: Option<String>,
}

pub fn build(workshop: &Workshop, seed: u64) -> Result<Build> {
    let manifest = &workshop.package.manifest;
    let programs = Programs::compile(workshop, manifest.programs())?;
    let tests = suite::prepare(workshop, &programs, seed)?;
    let bounds = bounds(workshop, &tests)?;

    let started = Instant::now();
    let entrants = manifest.solutions.iter().enumerate().filter_map(|(index, solution)| {
        Some((index, Entrant::new(programs.get(&solution.source)?, Some(solution.expect.get_ref()))))
    });
    let (indices, entrants): (Vec<_>, Vec<_>) = entrants.unzip();
    let results = Judge::new(workshop, &programs)?.all(&entrants, &tests)?;
    let rows = indices.into_iter().zip(results).zip(&entrants);
    let rows = rows.map(|((solution, results), entrant)| Row { solution, results, runs: entrant.runs() }).collect();

    let judging = started.elapsed();
    let mut build = Build { seed, tests, rows, bounds, faults: Vec::new(), answers_agree: true, judging, programs };
    let disagreements = build.disagreements(manifest);
    build.answers_agree = disagreements.is_empty();
    let unreached = build.bounds.iter().filter(|bound| bound.test.is_none());
    let unreached = unreached
        .map(|bound| format!("a bound is not reached: no test of subtask {} has {}", bound.subtask, bound.condition));
    let surprises = if build.answers_agree { build.surprises(manifest) } else { Vec::new() };
    build.faults = [disagreements, surprises, unreached.collect(), workshop.package.unused_sources()?].concat();
    Ok(build)
}

fn bounds(workshop: &Workshop, tests: &[Test]) -> Result<Vec<Bound>> {
    let mut bounds = Vec::new();
    let known_facts = tests.iter().flat_map(|test| test.facts.clone()).collect();
    for subtask in &workshop.package.manifest.subtasks {
        suite::check_facts(workshop, &subtask.reach, &known_facts)?;
        for condition in &subtask.reach {
            let test = tests.iter().find(|test| test.subtasks.contains(&subtask.id()) && condition.holds(&test.facts));
            bounds.push(Bound {
                subtask: subtask.id(),
                condition: condition.to_string(),
                test: test.map(|test| test.name.clone()),
            });
        }
    }
    Ok(bounds)
}

impl Build {
    pub fn standings<'a>(&'a self, manifest: &'a Manifest) -> Vec<Standing<'a>> {
        let standing = |row: &'a Row| {
            let solution = &manifest.solutions[row.solution];
            let subtasks: Vec<_> =
                manifest.subtasks.iter().map(|subtask| row.results.subtask(&self.tests, subtask.id())).collect();
            let score = manifest.score(&subtasks.iter().map(|result| result.verdict).collect::<Vec<_>>());
            let declared = manifest.score(solution.expect.get_ref());
            Standing { solution, results: &row.results, subtasks, score, declared, runs: row.runs }
        };
        self.rows.iter().map(standing).collect()
    }

    pub fn tests_of(&self, subtask: u32) -> impl Iterator<Item = &Test> {
        self.tests.iter().filter(move |test| test.subtasks.contains(&subtask))
    }

    fn disagreements(&self, manifest: &Manifest) -> Vec<String> {
        let reference = manifest.reference().map(Solution::name).unwrap_or_default();
        let disagreement = |standing: &Standing| {
            let (test, judged) =
                standing.results.failures(&self.tests).find(|(_, judged)| judged.verdict == Verdict::Wa)?;
            Some(format!(
                "accepted solutions disagree on test {}: {reference} prints `{}`, and {} prints `{}` (WA where {FILE}:{} expects AC)",
                test.name,
                test.answer_text(),
                standing.solution.name(),
                judged.found,
                manifest.line(&standing.solution.expect)
            ))
        };
        self.standings(manifest)
            .iter()
            .filter(|standing| standing.solution.is_accepted())
            .filter_map(disagreement)
            .collect()
    }

    fn surprises(&self, manifest: &Manifest) -> Vec<String> {
        let mut surprises = Vec::new();
        for standing in self.standings(manifest) {
            let (name, line) = (standing.solution.name(), manifest.line(&standing.solution.expect));
            for (result, declared) in standing.cells().filter(|(result, declared)| result.verdict != *declared) {
                let place = result
                    .failure
                    .map(|(test, judged)| format!(" on test {}: {}", test.name, judged.against(&test.answer_text())));
                surprises.push(format!(
                    "{name} is declared {declared} on subtask {} ({FILE}:{line}), but gets {}{}",
                    result.id,
                    result.verdict,
                    place.unwrap_or_default()
                ));
            }
            if let Some(slowest) =
                standing.slowest().filter(|slowest| slowest.as_secs_f64() > manifest.limits.seconds() / 2.0)
            {
                let ms = slowest.as_millis();
                console::notice(format_args!(
                    "{name} takes {ms} ms, over half the limit: its verdict may depend on the machine"
                ));
            }
        }
        surprises
    }

    /// Each distinct bound, with what stands for it in each subtask.
    pub fn bounds_by_condition(&self, manifest: &Manifest) -> Vec<(&str, Vec<Option<&Bound>>)> {
        let mut rows: Vec<(&str, Vec<Option<&Bound>>)> = Vec::new();
        for bound in &self.bounds {
            let index = rows.iter().position(|row| row.0 == bound.condition).unwrap_or_else(|| {
                rows.push((&bound.condition, vec![None; manifest.subtasks.len()]));
                rows.len() - 1
            });
            rows[index].1[bound.subtask as usize - 1] = Some(bound);
        }
        rows
    }

    pub fn bounds_table(&self, manifest: &Manifest) -> Table {
        let mut table = Table::new(["bound reached, by test".into()].into_iter().chain(subtask_headings(manifest)));
        for (condition, cells) in self.bounds_by_condition(manifest) {
            table.row(condition);
            for cell in cells {
                match cell.map(|bound| &bound.test) {
                    None => table.cell("."),
                    Some(Some(test)) => table.styled(test, GOOD),
                    Some(None) => table.styled("NOT REACHED", BAD),
                };
            }
        }
        table
    }

    pub fn solutions_table(&self, manifest: &Manifest) -> Table {
        let last = ["score", "declared", "slowest AC"].map(String::from);
        let mut table = Table::new(["solution".into()].into_iter().chain(subtask_headings(manifest)).chain(last));
        for standing in self.standings(manifest) {
            table.row(standing.solution.name());
            for (result, declared) in standing.cells() {
                match result.verdict {
                    verdict if verdict != declared => table.styled(format_args!("{verdict}, not {declared}"), BAD),
                    Verdict::Ac => table.styled(declared, GOOD),
                    _ => table.cell(declared),
                };
            }
            table
                .styled(standing.score, if standing.score == standing.declared { PLAIN } else { BAD })
                .cell(standing.declared);
            table.cell(standing.slowest().map_or("-".into(), |time| format!("{} ms", time.as_millis())));
        }
        table
    }
}

pub fn subtask_headings(manifest: &Manifest) -> impl Iterator<Item = String> {
    manifest.subtasks.iter().map(|subtask| format!("S{}", subtask.id()))
}
