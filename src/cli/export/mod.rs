//! `dab export` builds the package, and writes it in a judge's format if the build passes.

mod checker;
mod view;

use self::view::{ExportOutput, Exported};
use super::shared::built::Built;
use super::shared::context::Context;
use super::shared::rating;
use crate::export::{BuiltPackage, Format, TestRatings, export, select_tests};
use crate::package::seed::Secrecy;
use crate::statement::DocumentSources;
use crate::support::finding::finding;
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
    let rate = || ratings(&built);
    let (tests, subset) = select_tests(args.format, &package.manifest, build, max_cases, rate)?;
    let contents = BuiltPackage {
        package,
        compiler: workspace.compiler(),
        jury: workspace.jury(&build.programs),
        build,
        tests,
        statements: &statements,
        checker_in_cpp: checker::in_cpp(package),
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
fn ratings(built: &Built) -> Result<Option<TestRatings>> {
    let Some(strength) = &built.strength else {
        return Ok(None);
    };
    let positions = rating::positions_of(&built.build.tests)?;
    let (tests, mut caught_pairs) = (&built.build.tests, Vec::new());
    for mutant in dots_and_boxes::mutants::all().iter() {
        let mut by_subtask = std::collections::BTreeMap::<u32, Vec<usize>>::new();
        for index in (0..tests.len()).filter(|&index| mutant.fails_on(&positions[index])) {
            for &id in &tests[index].subtasks {
                by_subtask.entry(id).or_default().push(index);
            }
        }
        for (id, failing) in by_subtask {
            caught_pairs.push((mutant.name.clone(), id, failing));
        }
    }
    Ok(Some(TestRatings {
        caught_pairs,
        costly_tests: Vec::new(),
        catchable_pairs: strength.tally(None).catchable,
    }))
}
