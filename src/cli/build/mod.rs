//! `dab build`: the tests, every solution judged on them, the archive and the report.

mod record;
mod summary;
mod text;

use self::summary::BuildSummary;
use super::shared::built::Attempt;
use super::shared::context::Context;
use crate::package::manifest::Declarations;
use crate::package::pins;
use crate::package::seed::Record;
use crate::pipeline::build::Build;
use crate::pipeline::suite;
use crate::pipeline::workspace::Workspace;
use anyhow::{Result, ensure};

#[derive(clap::Args)]
pub struct Args {
    /// Gives other tests from the same plan [default: the seed in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Record the tests' hashes in tests/hashes.txt instead of checking them; keeps the last seed
    #[arg(long, conflicts_with = "seed")]
    pin: bool,
    /// Write the measured verdicts into each `expect` of subtasks.toml; keeps the last seed
    #[arg(long)]
    record: bool,
    /// Show every bound, every solution and every fault
    #[arg(short, long)]
    verbose: bool,
}

pub fn run(args: Args, context: &Context) -> Result<BuildSummary> {
    for (flag, is_given) in [("--pin", args.pin), ("--record", args.record)] {
        ensure!(
            !is_given || context.package_folder().is_some(),
            "{flag} needs a package folder; the built-in package cannot change, \
             but `dab init DIR` writes a copy that can"
        );
    }
    let mut workspace = open(&args, context)?;
    let seed = match args.seed {
        Some(seed) => seed,
        None if args.pin || args.record => context.seed(&workspace.package)?,
        None => workspace.package.manifest.seed,
    };
    let mut recorded = None;
    if args.record {
        recorded = Some(record::measure_and_write(&workspace, &context.out, seed)?);
        drop(workspace);
        workspace = context.workspace()?;
    }
    let built = Attempt::start(&workspace, &context.out, seed)?.finish(!args.pin)?;
    if args.pin && built.build.faults.is_empty() {
        pin(&workspace, &built.build)?;
    }
    let mut summary = BuildSummary::of(&workspace.package, built, context);
    summary.recorded = recorded;
    if !args.verbose && !context.json {
        summary.shorten();
    }
    Ok(summary)
}

/// A seed is put on record even when the manifest has a mistake: an export after the repair must
/// not fall back on the public tests.
fn open(args: &Args, context: &Context) -> Result<Workspace> {
    let declarations = match args.record {
        true => Declarations::ToBeMeasured,
        false => Declarations::Complete,
    };
    let workspace = context.workspace_with(declarations);
    if let (Err(_), Some(seed)) = (&workspace, args.seed) {
        let mut record = Record::read(&context.out)
            .ok()
            .flatten()
            .unwrap_or_default();
        // The first error matters more.
        let _ = record.start_build(&context.out, None, seed);
    }
    workspace
}

/// The hashes are always those of the manifest's seed: another is not meant to be in the package.
fn pin(workspace: &Workspace, build: &Build) -> Result<()> {
    let package = &workspace.package;
    if build.seed == package.manifest.seed {
        return pins::write(package, &build.tests);
    }
    let tests = suite::prepare(workspace, &build.programs, package.manifest.seed)?;
    pins::write(package, &tests)
}
