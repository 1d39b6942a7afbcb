//! `dab build` makes the tests, judges every solution on them, and writes the archive and the
//! report.
//!
//! This file turns the flags into calls of the pipeline. `summary` is the result as data and as
//! JSON, and `text` is its view for a terminal.

mod summary;
mod text;

use self::summary::BuildSummary;
use super::shared::built::{print_notes, shortened};
use super::shared::context::Context;
use crate::package::Package;
use crate::package::manifest::Declarations;
use crate::package::pins::Pins;
use crate::pipeline::pinning::PinPolicy;
use crate::pipeline::record_verdicts;
use crate::pipeline::seed::SeedRecord;
use crate::pipeline::workspace::Workspace;
use crate::support::finding::{Finding, finding};
use anyhow::{Error, Result, ensure};

/// An error with more lines than this is shortened, unless `--verbose` or `--json` is given.
const LINES_OF_AN_ERROR: usize = 24;

#[derive(clap::Args)]
pub struct Args {
    /// Gives other tests from the same plan [default: the seed in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Pin the tests of the seed in subtasks.toml in tests/hashes.txt; keeps the last seed
    #[arg(long, conflicts_with = "seed")]
    pin: bool,
    /// Exit 1 unless the tests are exactly those pinned in tests/hashes.txt
    #[arg(long, conflicts_with = "pin")]
    locked: bool,
    /// Write the measured verdicts and any new solutions into subtasks.toml; keeps the last seed
    #[arg(long)]
    record: bool,
    /// Show every bound, every solution and every fault
    #[arg(short, long)]
    verbose: bool,
}

pub fn run(args: Args, context: &Context) -> Result<BuildSummary> {
    let in_full = args.verbose || context.json;
    let result = build(&args, context, in_full);
    match in_full {
        true => result,
        false => result.map(BuildSummary::shortened).map_err(shorten_finding),
    }
}

fn build(args: &Args, context: &Context, in_full: bool) -> Result<BuildSummary> {
    for (flag, is_given) in [("--pin", args.pin), ("--record", args.record)] {
        ensure!(
            !is_given || context.package_folder().is_some(),
            "{flag} needs a package folder; the built-in package cannot change, \
             but `dab init DIR` writes a copy that can"
        );
    }
    let mut workspace = open(args, context)?;
    let seed = match args.seed {
        Some(seed) => seed,
        None if args.pin || args.record => context.seed(&workspace.package)?,
        None => workspace.package.manifest.seed,
    };
    let mut recorded = None;
    if args.record {
        recorded = Some(record_verdicts::record(workspace, &context.out, seed)?);
        workspace = context.workspace()?;
    }
    let pin_policy = pin_policy(args, &workspace.package);
    let built = context.build(&workspace, seed, pin_policy)?;
    print_notes(&built.build, in_full);
    let mut summary = BuildSummary::of(&workspace.package, built, pin_policy, context);
    summary.recorded = recorded;
    Ok(summary)
}

/// Opens the package. A `--seed` is put on record even if the manifest has a mistake, so that an
/// export after the repair does not fall back on the public tests.
fn open(args: &Args, context: &Context) -> Result<Workspace> {
    let declarations = match args.record {
        true => Declarations::ToBeMeasured,
        false => Declarations::Complete,
    };
    let (workspace, out) = (context.workspace_with(declarations), &context.out);
    if let (Err(_), Some(seed)) = (&workspace, args.seed) {
        // The error in the manifest matters more than a failure to record the seed.
        let record = SeedRecord::for_build(out);
        let _ = record.and_then(|mut record| record.start_build(out, None, seed));
    }
    workspace
}

/// After a change of limits every generated test is new, so `--record` then renews the pins too.
fn pin_policy(args: &Args, package: &Package) -> PinPolicy {
    let are_outdated = || match Pins::read(package) {
        Ok(Some(pins)) => pins.are_for_other_limits(&package.manifest),
        _ => false,
    };
    if args.locked {
        PinPolicy::Locked
    } else if args.pin || (args.record && are_outdated()) {
        PinPolicy::Write
    } else {
        PinPolicy::Check
    }
}

fn shorten_finding(error: Error) -> Error {
    match error.is::<Finding>() {
        true => finding!("{}", shortened(&format!("{error:#}"), LINES_OF_AN_ERROR)),
        false => error,
    }
}
