//! What `dab build` has found.

use super::record::Change;
use crate::cli::shared::built::{self, Built};
use crate::cli::shared::context::Context;
use crate::cli::shared::output::Output;
use crate::cli::shared::rating;
use crate::package::Package;
use crate::package::expected::Expected;
use crate::package::seed::Secrecy;
use crate::package::verdict::Verdict;
use crate::pipeline::build::{Bound, SolutionResult, UnreachedLimit};
use crate::pipeline::{archive, report};
use crate::strength::Tally;
use crate::support::finding::finding;
use anyhow::Error;
use serde::Serialize;
use std::path::PathBuf;

const FAULTS_ON_A_SCREEN: usize = 8;

#[derive(Serialize)]
pub struct BuildSummary {
    pub seed: String,
    #[serde(flatten)]
    pub secrecy: Secrecy,
    pub tests: usize,
    pub solutions: Vec<SolutionRow>,
    pub bounds: Vec<Bound>,
    pub unreached_limits: Vec<UnreachedLimit>,
    strength: Option<Tally>,
    judging_seconds: f64,
    /// Where the archive that this build replaced is now.
    kept: Option<String>,
    /// `None` without `--record`.
    pub recorded: Option<Vec<Change>>,
    #[serde(skip)]
    pub details: Details,
}

/// What only the text needs.
pub struct Details {
    pub is_short: bool,
    pub strength_headline: Option<String>,
    pub subtask_sizes: Vec<usize>,
    pub written: Vec<PathBuf>,
    /// What became of the last archive and its seed.
    pub replaced: Vec<String>,
    faults: Vec<Error>,
}

#[derive(Serialize)]
pub struct SolutionRow {
    pub name: String,
    pub score: u32,
    pub declared: u32,
    /// Results that were not in the cache.
    pub runs: usize,
    pub subtasks: Vec<Cell>,
}

#[derive(Serialize)]
pub struct Cell {
    id: u32,
    pub verdict: Verdict,
    pub declared: Expected,
    pub time_ms: u128,
}

impl BuildSummary {
    pub fn of(package: &Package, built: Built, context: &Context) -> BuildSummary {
        let (build, strength) = (built.build, built.strength.as_ref());
        let manifest = &package.manifest;
        let archive = build.faults.is_empty().then_some(archive::FILE);
        let written = archive.into_iter().chain([report::FILE]);
        let ids = manifest.subtasks.iter().map(|subtask| subtask.id());
        let details = Details {
            is_short: false,
            strength_headline: strength.map(rating::headline),
            subtask_sizes: ids.map(|id| build.tests_of(id).count()).collect(),
            written: written.map(|file| context.out.join(file)).collect(),
            replaced: built.replaced.in_words(|seed| context.build_command(seed)),
            faults: built::findings(&build),
        };
        let solutions = build.solutions(manifest);
        let solutions = solutions.iter().map(SolutionRow::of).collect();
        BuildSummary {
            seed: build.seed.to_string(),
            secrecy: Secrecy::of(package, build.seed),
            tests: build.tests.len(),
            solutions,
            bounds: build.bounds,
            unreached_limits: build.unreached_limits,
            strength: strength.map(|strength| strength.tally(None)),
            judging_seconds: build.judging.as_secs_f64(),
            kept: built.replaced.kept.map(|path| path.display().to_string()),
            recorded: None,
            details,
        }
    }

    /// To what fits on a screen.
    pub fn shorten(&mut self) {
        self.details.is_short = true;
        let faults = &mut self.details.faults;
        if faults.len() > FAULTS_ON_A_SCREEN {
            let more = faults.drain(FAULTS_ON_A_SCREEN - 1..).count();
            faults.push(finding!(
                "and {more} more faults, which the report and --verbose show"
            ));
        }
    }
}

impl SolutionRow {
    fn of(result: &SolutionResult) -> SolutionRow {
        let cells = result.cells().map(|(subtask, declared)| Cell {
            id: subtask.id,
            verdict: subtask.verdict,
            declared: declared.clone(),
            time_ms: subtask.cpu.as_millis(),
        });
        SolutionRow {
            name: result.solution.name(),
            score: result.score,
            declared: result.declared,
            runs: result.runs,
            subtasks: cells.collect(),
        }
    }

    pub fn is_as_declared(&self) -> bool {
        let mut cells = self.subtasks.iter();
        cells.all(|cell| cell.declared.allows(cell.verdict))
    }
}

impl Output for BuildSummary {
    fn errors(&self) -> &[Error] {
        &self.details.faults
    }
}
