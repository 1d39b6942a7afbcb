//! The entry points through which commands build the package. They add to the pipeline what it
//! cannot know: the command line's options, and the strength of tests that are boards.

use super::context::Context;
use super::rating;
use crate::boards::rules;
use crate::package::test::Test;
use crate::pipeline::build::Build;
use crate::pipeline::build_run::{BuildRun, Replaced};
use crate::pipeline::current::CurrentTests;
use crate::pipeline::pinning::PinPolicy;
use crate::pipeline::workspace::Workspace;
use crate::strength::{Depth, Strength, positions_of};
use crate::support::console;
use anyhow::Result;

/// A note with more lines than this is shortened on the terminal.
const LINES_OF_A_NOTE: usize = 12;

/// A build whose report, and archive if it passed, have been written.
pub struct Built {
    pub build: Build,
    /// The rating of the tests, if they are boards.
    pub strength: Option<Strength>,
    pub replaced: Replaced,
}

impl Context {
    /// Builds the package into the output folder.
    pub fn build(&self, workspace: &Workspace, seed: u64, pin_policy: PinPolicy) -> Result<Built> {
        let run = BuildRun::start(workspace, &self.out, seed)?;
        let build = run.build(pin_policy)?;
        let strength = run.reporting(rate(workspace, &build.tests))?;
        let replaced = run.finish(&build, strength.as_ref().map(rating::section))?;
        Ok(Built {
            build,
            strength,
            replaced,
        })
    }

    /// Builds the package for `dab export`, given its `--seed` and `--locked`, and prints the
    /// notes.
    pub fn build_for_export(
        &self,
        workspace: &Workspace,
        seed: Option<u64>,
        is_locked: bool,
    ) -> Result<Built> {
        let seed = match seed {
            Some(seed) => seed,
            None => self.seed_choice(&workspace.package).for_export()?,
        };
        let pin_policy = if is_locked {
            PinPolicy::Locked
        } else {
            PinPolicy::Check
        };
        let built = self.build(workspace, seed, pin_policy)?;
        print_notes(&built.build, false);
        self.describe(&built.replaced)
            .into_iter()
            .for_each(console::notice);
        Ok(built)
    }

    /// Returns the package's tests, and builds them first if they are missing or out of date.
    pub fn current_tests(&self, workspace: &Workspace) -> Result<CurrentTests> {
        let seed = self.seed(&workspace.package)?;
        CurrentTests::of(workspace, &self.out, seed, || {
            let built = self.build(workspace, seed, PinPolicy::Check)?;
            self.describe(&built.replaced)
                .into_iter()
                .for_each(console::notice);
            Ok(built.build)
        })
    }

    /// Says what became of the last archive, and how to get back to its seed.
    pub fn describe(&self, replaced: &Replaced) -> Vec<String> {
        let backup = replaced.backup.as_ref().map(|path| path.display());
        let backup = backup.map(|path| format!("kept the old archive as {path}"));
        let way_back = replaced.seed.map(|seed| {
            let command = format!("dab build --seed {seed}{}", self.shared_options());
            format!("the seed has changed, so export again; to go back, run `{command}`")
        });
        backup.into_iter().chain(way_back).collect()
    }
}

fn rate(workspace: &Workspace, tests: &[Test]) -> Result<Option<Strength>> {
    let Some(rules) = rules::if_any(&workspace.package.manifest)? else {
        return Ok(None);
    };
    match positions_of(tests) {
        Ok(positions) => rating::rate(workspace, &rules, &positions, tests, Depth::Quick).map(Some),
        Err(error) => {
            console::notice(format_args!("strength is not rated: {error:#}"));
            Ok(None)
        }
    }
}

pub fn print_notes(build: &Build, in_full: bool) {
    let most = if in_full { usize::MAX } else { LINES_OF_A_NOTE };
    for note in &build.notes {
        console::notice(shortened(note, most));
    }
}

/// Cuts a message down to `most` lines. Its last two lines stay, since they have the cause of a
/// crash or the advice.
pub fn shortened(message: &str, most: usize) -> String {
    let mut lines: Vec<&str> = message.lines().collect();
    if lines.len() <= most {
        return message.into();
    }
    let middle = most - 3..lines.len() - 2;
    let gap = format!(
        "  ... {} more lines, which the report and `dab build --verbose` show",
        middle.len()
    );
    lines.splice(middle, [&*gap]);
    lines.join("\n")
}
