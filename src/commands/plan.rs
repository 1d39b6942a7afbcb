//! `dab plan`: the search that chooses the `planned` entries of the test plan.

use super::common::context::Context;
use super::common::output::Output;
use super::common::{plan_entries, rules};
use crate::boards::strength::plan::Search;
use crate::built_in;
use crate::pipeline::manifest::{Entry, FILE, edit};
use crate::pipeline::package::Package;
use crate::pipeline::text::count;
use crate::pipeline::{console, workspace};
use anyhow::{Context as _, Result, ensure};
use serde::Serialize;
use std::fmt;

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

#[derive(Serialize)]
pub struct ChosenPlan {
    tests: Vec<ChosenTest>,
    /// The pairs that these tests catch on every seed, and those that any candidate caught.
    sure: usize,
    seen: usize,
    /// Each as a subtask and a mutant.
    #[serde(skip)]
    missed: Vec<(usize, String)>,
    #[serde(skip)]
    written: bool,
}

#[derive(Serialize)]
struct ChosenTest {
    why: String,
    generate: String,
}

pub fn run(args: Args, context: &Context) -> Result<ChosenPlan> {
    ensure!(
        !args.write || context.package_folder().is_some(),
        "--write needs a package folder: run it in a checkout, or give --package"
    );
    let workspace = context.temporary_workspace()?;
    let package = &workspace.package;
    let rules = rules::required(&package.manifest)?;
    check_generators(package)?;
    let kept = package.manifest.tests.iter().filter(|entry| !entry.planned);
    let kept: Vec<&Entry> = kept.flat_map(|entry| vec![entry; entry.count()]).collect();
    let too_few = || {
        format!(
            "--tests is below the {} that are not `planned`",
            count(kept.len(), "test")
        )
    };
    let budget = usize::from(args.tests)
        .checked_sub(kept.len())
        .with_context(too_few)?;
    let given: Vec<_> = kept
        .iter()
        .filter_map(|entry| plan_entries::given(entry, package, &rules))
        .collect();

    let bar = console::progress("search", Search::steps(budget));
    bar.tick();
    let search = Search {
        candidates: args.candidates.into(),
        seeds: args.seeds.into(),
    };
    let plan = search.run(&rules, &given, budget, &|| bar.inc(1));
    drop(bar);

    let mut entries = Vec::new();
    for test in &plan.tests {
        let generator = plan_entries::generator_name(test.recipe.subtask);
        entries.push((
            format!("catches: {}", test.target),
            format!("{generator} {}", test.recipe.flags()),
        ));
    }
    if args.write {
        let _one_editor_at_a_time = workspace::lock(&package.root)?;
        edit::replace_planned_tests(&package.root, &entries)?;
    }
    Ok(ChosenPlan {
        tests: entries
            .into_iter()
            .map(|(why, generate)| ChosenTest { why, generate })
            .collect(),
        sure: plan.sure,
        seen: plan.sure + plan.missed.len(),
        missed: plan
            .missed
            .iter()
            .map(|(id, name)| (*id, name.to_string()))
            .collect(),
        written: args.write,
    })
}

/// The search runs `dab`'s own generators in process, so it can promise nothing about others.
fn check_generators(package: &Package) -> Result<()> {
    let unedited = built_in::unedited(&package.root);
    for (name, source) in &package.manifest.generators {
        let usual = format!("generators/{name}.rs");
        let is_searched = (0..5).any(|index| *name == plan_entries::generator_name(index));
        ensure!(
            !is_searched || *source.get_ref() == usual && unedited.contains(&&*usual),
            "{source} is not the generator that this dab has inside, so the search cannot tell what it makes; \
             in a checkout, `cargo run --release -- plan` takes your edits in"
        );
    }
    Ok(())
}

impl Output for ChosenPlan {
    fn is_good(&self) -> bool {
        self.missed.is_empty()
    }
}

impl fmt::Display for ChosenPlan {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for ChosenTest { why, generate } in &self.tests {
            writeln!(out, "{generate}\n    {why}")?;
        }
        for (id, mutant) in &self.missed {
            writeln!(out, "not sure to catch in subtask {id}: {mutant}")?;
        }
        let (tests, sure, seen) = (count(self.tests.len(), "test"), self.sure, self.seen);
        writeln!(
            out,
            "\n{tests} chosen; sure to catch {sure} of the {seen} pairs that any candidate caught"
        )?;
        if self.written {
            writeln!(out, "wrote {FILE}; now run `dab build --pin`")?;
        }
        Ok(())
    }
}
