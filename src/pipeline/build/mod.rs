//! Makes the tests, judges every solution on them, and checks everything that the manifest
//! declares.
//!
//! The result is a `Build`, and nothing is written. A declaration that does not hold becomes one of
//! its `faults`, so that the user sees them all at once. A mistake that leaves the tests or the
//! verdicts meaningless, such as an invalid input or a checker that accepts junk, is an error.

mod bounds;
mod solutions;
mod unused;

pub use self::bounds::{Bound, UnreachedLimit, by_condition};
pub use self::solutions::SolutionResult;
pub(super) use self::unused::unlisted_solutions;

use self::solutions::JudgedSolution;
use super::compile::Programs;
use super::workspace::Workspace;
use super::{sanity, suite};
use crate::package::manifest::{Manifest, PLAN_AGAIN};
use crate::package::pins::Difference;
use crate::package::test::Test;
use crate::support::finding::finding;
use anyhow::{Error, Result};
use std::time::{Duration, Instant, SystemTime};

pub struct Build {
    pub seed: u64,
    pub tests: Vec<Test>,
    /// The solutions in the order of the manifest, without those that were skipped.
    judged: Vec<JudgedSolution>,
    pub bounds: Vec<Bound>,
    /// The limits that no test reaches. They do not fail the build.
    pub unreached_limits: Vec<UnreachedLimit>,
    /// The declarations that do not hold. The build has passed if there are none.
    pub faults: Vec<String>,
    /// The remarks that are worth a look, but do not fail the build.
    pub notes: Vec<String>,
    /// The differences from the pinned tests, which `pinning` fills in.
    pub pin_differences: Vec<Difference>,
    /// This is false if accepted solutions disagree, so that the answers themselves are in doubt.
    pub answers_agree: bool,
    /// This is false if every seed seems to give these same tests.
    pub depends_on_seed: bool,
    /// The time that judging the solutions took.
    pub judging: Duration,
    pub programs: Programs,
}

pub fn build(workspace: &Workspace, seed: u64) -> Result<Build> {
    let (package, manifest) = (&workspace.package, &workspace.package.manifest);
    let programs = workspace.compiler().programs(manifest.programs())?;
    let (jury, generators) = (workspace.jury(&programs), workspace.generators(&programs));
    let tests = suite::prepare(workspace, &programs, seed)?;
    let generated_at = SystemTime::now();
    workspace.cache.remove_unused_blobs();
    let bounds = bounds::bounds(manifest, &tests)?;
    let mut notes = sanity::require_sound_checker(&jury, &tests)?;

    let started = Instant::now();
    let judged = solutions::judge(&jury, &programs, &tests)?;
    let judging = started.elapsed();

    // This check needs the clock to have moved on, so it comes after the judging.
    let repeatability =
        sanity::require_repeatable_generators(&generators, seed, &tests, generated_at);
    notes.extend(repeatability?);
    let seed_effect = sanity::seed_effect(&generators, seed, &tests)?;
    notes.extend(seed_effect.note);
    notes.extend(sanity::notes_on_tests(package, &tests, &workspace.cache)?);

    let results = solutions::results(&judged, manifest, &tests);
    let mut faults = solutions::disagreements(&results, manifest, &tests);
    let answers_agree = faults.is_empty();
    if answers_agree {
        faults = solutions::unmet_declarations(&results, manifest);
    }
    notes.extend(solutions::narrow_passes(&results, manifest));
    faults.extend(bounds.iter().filter_map(Bound::fault));
    faults.extend(unused::unused_sources(package)?);

    let unreached_limits = bounds::unreached_limits(manifest, &tests);
    if manifest.has_planned_tests() {
        if bounds.iter().any(|bound| bound.test.is_none()) {
            faults.push(PLAN_AGAIN.into());
        } else if !unreached_limits.is_empty() {
            notes.push(format!("the tests do not reach every limit; {PLAN_AGAIN}"));
        }
    }
    Ok(Build {
        seed,
        tests,
        judged,
        bounds,
        unreached_limits,
        faults,
        notes,
        pin_differences: Vec::new(),
        answers_agree,
        depends_on_seed: seed_effect.changes_a_test,
        judging,
        programs,
    })
}

impl Build {
    /// Returns the result of each solution that was judged, in the order of the manifest.
    pub fn solutions<'a>(&'a self, manifest: &'a Manifest) -> Vec<SolutionResult<'a>> {
        solutions::results(&self.judged, manifest, &self.tests)
    }

    pub fn tests_of(&self, subtask: u32) -> impl Iterator<Item = &Test> {
        let belongs = move |test: &&Test| test.subtasks.contains(&subtask);
        self.tests.iter().filter(belongs)
    }

    /// Returns the faults as errors that make a command exit with 1.
    pub fn findings(&self) -> Vec<Error> {
        let finding = |fault: &String| finding!("{fault}");
        self.faults.iter().map(finding).collect()
    }
}

/// Returns the column headings `S1`, `S2` and so on.
pub fn subtask_headings(subtasks: usize) -> impl Iterator<Item = String> {
    (1..=subtasks).map(|id| format!("S{id}"))
}
