//! The result of `dab build`. Its serialised form is the JSON that the command prints.

use crate::cli::shared::built::{Built, shortened};
use crate::cli::shared::context::Context;
use crate::cli::shared::output::Output;
use crate::cli::shared::rating;
use crate::package::Package;
use crate::package::expected::Expected;
use crate::package::manifest::PLAN_AGAIN;
use crate::package::pins::Difference;
use crate::package::seed::Secrecy;
use crate::package::verdict::Verdict;
use crate::pipeline::build::{Bound, SolutionResult, UnreachedLimit};
use crate::pipeline::pinning::PinPolicy;
use crate::pipeline::record_verdicts::VerdictChange;
use crate::pipeline::{archive, report};
use crate::strength::Tally;
use crate::support::finding::finding;
use anyhow::Error;
use serde::Serialize;
use std::path::PathBuf;

const FAULTS_ON_A_SCREEN: usize = 8;
/// When the whole plan must be made again, a few faults are enough to show why.
const FAULTS_BEFORE_PLANNING: usize = 4;
const LINES_OF_A_FAULT: usize = 12;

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
    notes: Vec<String>,
    pin_differences: Vec<Difference>,
    /// The path of the old archive's backup, if this build made one.
    kept: Option<String>,
    /// The changes that `--record` made. This is `None` without that flag.
    pub recorded: Option<Vec<VerdictChange>>,
    #[serde(skip)]
    pub details: TextDetails,
}

/// The parts of the result that only the text view shows.
pub struct TextDetails {
    /// True if the text is to fit on one screen.
    pub is_short: bool,
    pub depends_on_seed: bool,
    pub strength_headline: Option<String>,
    pub subtask_sizes: Vec<usize>,
    pub written: Vec<PathBuf>,
    pub has_pinned: bool,
    /// The lines that say what became of the last archive and its seed.
    pub replaced: Vec<String>,
    faults: Vec<Error>,
}

#[derive(Serialize)]
pub struct SolutionRow {
    pub name: String,
    pub score: u32,
    pub declared: u32,
    /// The number of its results that were not in the cache.
    pub runs: usize,
    pub subtasks: Vec<SubtaskCell>,
}

#[derive(Serialize)]
pub struct SubtaskCell {
    id: u32,
    pub verdict: Verdict,
    pub declared: Expected,
    pub time_ms: u128,
}

impl BuildSummary {
    pub fn of(
        package: &Package,
        built: Built,
        pin_policy: PinPolicy,
        context: &Context,
    ) -> BuildSummary {
        let (build, strength) = (built.build, built.strength.as_ref());
        let manifest = &package.manifest;
        let mut written = vec![context.out.join(report::FILE)];
        if build.faults.is_empty() {
            written.insert(0, context.out.join(archive::FILE));
        }
        let ids = manifest.subtasks.iter().map(|subtask| subtask.id());
        let details = TextDetails {
            is_short: false,
            depends_on_seed: build.depends_on_seed,
            strength_headline: strength.map(rating::headline),
            subtask_sizes: ids.map(|id| build.tests_of(id).count()).collect(),
            written,
            has_pinned: pin_policy == PinPolicy::Write && build.faults.is_empty(),
            replaced: context.describe(&built.replaced),
            faults: build.findings(),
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
            notes: build.notes,
            pin_differences: build.pin_differences,
            kept: built.replaced.backup.map(|path| path.display().to_string()),
            recorded: None,
            details,
        }
    }

    /// Cuts the text view down to what fits on a screen. The advice to plan again stays last.
    pub fn shortened(mut self) -> BuildSummary {
        self.details.is_short = true;
        let mut faults = Vec::from_iter(self.details.faults.iter().map(Error::to_string));
        let advice = faults.pop_if(|last| last == PLAN_AGAIN);
        let most = match advice {
            Some(_) => FAULTS_BEFORE_PLANNING,
            None => FAULTS_ON_A_SCREEN,
        };
        if faults.len() > most {
            let more = faults.drain(most - 1..).count();
            faults.push(format!(
                "and {more} more faults, which the report and --verbose show"
            ));
        }
        let shorten = |fault: &String| finding!("{}", shortened(fault, LINES_OF_A_FAULT));
        self.details.faults = faults.iter().chain(&advice).map(shorten).collect();
        self
    }
}

impl SolutionRow {
    fn of(result: &SolutionResult) -> SolutionRow {
        let cells = result.cells().map(|(subtask, declared)| SubtaskCell {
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
