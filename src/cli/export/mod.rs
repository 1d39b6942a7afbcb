//! `dab export` builds the package, and writes it in a judge's format if the build passes.

mod view;

use self::view::{ExportOutput, Exported};
use super::shared::built::Built;
use super::shared::context::Context;
use crate::boards::rules;
use crate::export::{BuiltPackage, Format, TestRatings, export, select_tests};
use crate::package::manifest::Manifest;
use crate::package::seed::Secrecy;
use crate::statement::DocumentSources;
use crate::support::finding::finding;
use crate::{built_in, strength};
use anyhow::Result;
use std::num::NonZeroUsize;

#[derive(clap::Args)]
pub struct Args {
    format: Format,
    /// [default: the seed of the last build in --out, else the one in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// List at most this many cases on the judge: the samples and the strongest other tests
    /// [default: 120 for hydro, else all]
    #[arg(long, value_name = "N")]
    max_tests: Option<NonZeroUsize>,
    /// Exit 1 unless the tests are exactly those pinned in tests/hashes.txt
    #[arg(long)]
    locked: bool,
}

pub fn run(args: Args, context: &Context) -> Result<ExportOutput> {
    let (workspace, out) = (context.workspace()?, &context.out);
    let package = &workspace.package;
    let built = context.build_for_export(&workspace, args.seed, args.locked)?;
    let build = &built.build;
    let mut faults = build.findings();
    if !faults.is_empty() {
        faults.push(finding!("nothing was exported, because the build fails"));
        let exported = None;
        return Ok(ExportOutput { exported, faults });
    }
    let sources = DocumentSources {
        package,
        tests: &build.tests,
        problem: &*workspace.problem,
    };
    let statements = sources.statements()?;
    let max_cases = args.max_tests.map(NonZeroUsize::get);
    let rate = || ratings(&package.manifest, &built);
    let (tests, subset) = select_tests(args.format, &package.manifest, build, max_cases, rate)?;
    let is_already_tested = |source: &str| {
        package.built_in.contains_key(source) && built_in::is_verbatim(&package.root, source)
    };
    let contents = BuiltPackage {
        package,
        compiler: workspace.compiler(),
        jury: workspace.jury(&build.programs),
        build,
        tests,
        statements: &statements,
        checker_in_cpp: built_in::checker_in_cpp(package),
        is_already_tested: &is_already_tested,
    };
    let unreached_limits = build.unreached_limits.iter().map(ToString::to_string);
    let exported = Some(Exported {
        summary: export(args.format, &contents, out)?,
        subset,
        unreached_limits: unreached_limits.collect(),
        can_plan: built.strength.is_some(),
        seed: build.seed.to_string(),
        secrecy: Secrecy::of(package, build.seed),
    });
    Ok(ExportOutput { exported, faults })
}

/// Returns `None` for a problem whose tests `dab` cannot rate.
fn ratings(manifest: &Manifest, built: &Built) -> Result<Option<TestRatings>> {
    let Some(rating) = &built.strength else {
        return Ok(None);
    };
    let positions = strength::positions_of(&built.build.tests)?;
    Ok(Some(TestRatings {
        caught_pairs: strength::catching_tests(&rules::required(manifest)?, &positions),
        costly_tests: strength::costly_tests(&positions),
        catchable_pairs: rating.tally(None).catchable,
    }))
}
