//! `dab plan`: the search that chooses the `planned` entries of the test plan.

use super::{Answer, Context, boards};
use crate::game::strength::plan::Search;
use crate::pipeline::manifest::{FILE, edit};
use crate::pipeline::{console, workshop};
use anyhow::{Context as _, Result, ensure};
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    /// Replace the `planned` entries of subtasks.toml; without it the plan is only printed
    #[arg(long)]
    write: bool,
    /// The number of tests in all, with those that are not `planned`
    #[arg(long, value_name = "N", default_value_t = 100)]
    tests: u16,
    /// How many random profiles to consider for each subtask
    #[arg(long, value_name = "N", default_value_t = 12_000)]
    candidates: u16,
    /// A catch counts only if it is made on this many seeds
    #[arg(long, value_name = "N", default_value_t = 400, value_parser = clap::value_parser!(u16).range(1..))]
    seeds: u16,
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    ensure!(
        !args.write || context.package_folder().is_some(),
        "--write needs a package folder: run it in a checkout, or give --package"
    );
    let package = context.package()?;
    let rules = boards::rules(&package.manifest)?;
    let kept: Vec<_> = package
        .manifest
        .tests
        .iter()
        .filter(|entry| !entry.planned)
        .flat_map(|entry| vec![entry; entry.count()])
        .collect();
    let budget = usize::from(args.tests).checked_sub(kept.len());
    let budget = budget.with_context(|| {
        format!("--tests is below the {} that are not `planned`", console::count(kept.len(), "test"))
    })?;
    let given: Vec<_> = kept.iter().filter_map(|entry| boards::given(entry, &package, &rules)).collect();

    let bar = console::progress("search", Search::steps(budget));
    bar.tick();
    let plan =
        Search { candidates: args.candidates.into(), seeds: args.seeds.into() }
            .run(&rules, &given, budget, &|| bar.inc(1));
    drop(bar);
    let entries = plan.tests.iter().map(|test| {
        (
            format!("catches: {}", test.target),
            format!("{} {}", boards::generator_name(test.recipe.subtask), test.recipe.flags()),
        )
    });
    let entries: Vec<(String, String)> = entries.collect();

    let mut lines: Vec<String> = entries.iter().map(|(why, command)| format!("{command}\n    {why}")).collect();
    lines.extend(plan.missed.iter().map(|(id, name)| format!("not sure to catch in subtask {id}: {name}")));
    let seen = plan.sure + plan.missed.len();
    lines.push(format!(
        "\n{} chosen; sure to catch {} of the {} pairs that any candidate caught",
        console::count(entries.len(), "test"),
        plan.sure,
        seen
    ));
    if args.write {
        let _one_editor_at_a_time = workshop::lock(&package.root)?;
        edit::replace_planned_tests(&package.root, &entries)?;
        lines.push(format!("wrote {FILE}; now run `dab build --pin`"));
    }
    let tests: Vec<_> = entries.iter().map(|(why, command)| json!({ "why": why, "generate": command })).collect();
    Ok(Answer::new(
        plan.missed.is_empty(),
        lines.join("\n"),
        json!({ "tests": tests, "sure": plan.sure, "seen": seen }),
    ))
}
