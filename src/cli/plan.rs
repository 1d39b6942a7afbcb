//! `dab plan`: the search that chooses the `planned` entries of the test plan.

use super::shared::context::Context;
use super::shared::output::Output;
use crate::boards::rules;
use crate::built_in;
use crate::package::Package;
use crate::package::manifest::Declarations;
use crate::package::manifest::{Entry, FILE, Manifest, edit};
use crate::planner::{Bound, Chosen, Search, entries};
use crate::support::text::count;
use crate::support::{console, files};
use anyhow::{Context as _, Result, ensure};
use dots_and_boxes::game::{Conditions, Rules};
use rayon::prelude::*;
use serde::Serialize;
use std::fmt;

#[derive(clap::Args)]
pub struct Args {
    /// Replace the `planned` entries of subtasks.toml; without it the plan is only printed
    #[arg(long)]
    write: bool,
    /// The number of tests in all, with those that are not `planned`
    #[arg(long, value_name = "N", default_value_t = 120)]
    tests: u16,
    /// How many random profiles to consider for each subtask; fewer on large boards
    #[arg(long, value_name = "N", default_value_t = 12_000)]
    candidates: u16,
    /// How often every chosen board is improved
    #[arg(long, value_name = "N", default_value_t = 20)]
    rounds: u16,
    /// On how many seeds each test is tried, to see which catches it must insist on
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u16).range(1..))]
    seeds: u16,
}

#[derive(Serialize)]
pub struct ChosenPlan {
    tests: Vec<ChosenTest>,
    /// The pairs that these tests catch on every seed, and those that a board is known to catch.
    sure: usize,
    seen: usize,
    /// The goals that a candidate met and these tests do not, in words.
    missed: Vec<String>,
    #[serde(skip)]
    written: bool,
}

#[derive(Serialize)]
struct ChosenTest {
    why: String,
    generate: String,
    /// The same command, in lines that people can read.
    #[serde(skip)]
    lines: Vec<String>,
}

pub fn run(args: Args, context: &Context) -> Result<ChosenPlan> {
    ensure!(
        !args.write || context.package_folder().is_some(),
        "--write needs a package folder: run it in a checkout, or give --package"
    );
    let workspace = context.temporary_workspace_with(Declarations::ToBePlanned)?;
    let package = &workspace.package;
    let rules = rules::required(&package.manifest)?;
    let generators = usable_generators(package, &rules)?;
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
        .filter_map(|entry| entries::given(entry, package, &rules))
        .collect();

    let search = Search {
        rules: &rules,
        generators,
        candidates: args.candidates.into(),
        rounds: args.rounds.into(),
        seeds: args.seeds.into(),
    };
    let (steps, mut step) = (search.steps(), 0);
    let plan = search.run(bounds(&package.manifest), &given, budget, &mut |what| {
        step += 1;
        console::say(format_args!("[{step:2}/{steps}] {what}"));
    });

    for id in plan.too_alike.iter().map(|index| index + 1) {
        console::notice(format_args!(
            "subtask {id} has too few tests that can change, so a table of the public answers may pass it"
        ));
    }
    let tests: Vec<ChosenTest> = plan.tests.into_par_iter().map(ChosenTest::from).collect();
    if args.write {
        let entry = |test: &ChosenTest| (test.why.clone(), test.lines.join("\n    "));
        let entries: Vec<_> = tests.iter().map(entry).collect();
        let _one_editor_at_a_time = files::lock(&package.root)?;
        edit::replace_planned_tests(&package.root, &package.manifest, &entries)?;
    }
    Ok(ChosenPlan {
        tests,
        sure: plan.sure,
        seen: plan.seen,
        missed: plan.missed,
        written: args.write,
    })
}

impl From<Chosen> for ChosenTest {
    fn from(Chosen { recipe, why }: Chosen) -> ChosenTest {
        let mut lines = recipe.flags();
        lines[0].insert_str(0, &(entries::generator_name(recipe.subtask) + " "));
        lines.push(entries::first_on_flag(&lines.join(" ")));
        let generate = lines.join(" ");
        ChosenTest {
            why,
            generate,
            lines,
        }
    }
}

/// Each `reach` that speaks only of what the game knows.
fn bounds(manifest: &Manifest) -> Vec<Bound> {
    let mut bounds = Vec::new();
    for (subtask, declared) in manifest.subtasks.iter().enumerate() {
        for reach in &declared.reach {
            let (mut words, mut answer) = (Vec::new(), i64::MIN..=i64::MAX);
            for ((fact, range), word) in reach.ranges().into_iter().zip(reach.words()) {
                match fact.get_ref().as_str() {
                    "answer" => {
                        answer = range.min.unwrap_or(i64::MIN)..=range.max.unwrap_or(i64::MAX)
                    }
                    _ => words.push(word),
                }
            }
            if let Ok(conditions) = Conditions::parse(&words) {
                let words = reach.to_string();
                bounds.push(Bound {
                    subtask,
                    conditions,
                    answer,
                    words,
                });
            }
        }
    }
    bounds
}

/// The indices of the subtasks whose generators the package names. The search runs `dab`'s own in
/// process, so it can promise nothing about others.
fn usable_generators(package: &Package, rules: &Rules) -> Result<Vec<usize>> {
    let (unedited, mut usable) = (built_in::unedited(&package.root), Vec::new());
    for index in entries::generators(rules) {
        let name = entries::generator_name(index);
        let Some(source) = package.manifest.generators.get(&name) else {
            continue;
        };
        let usual = format!("generators/{name}.rs");
        ensure!(
            *source.get_ref() == usual && unedited.contains(&&*usual),
            "{source} is not the generator that this dab has inside, so the search cannot tell \
             what it makes; in a checkout, `cargo run --release -- plan` takes your edits in"
        );
        usable.push(index);
    }
    ensure!(
        !usable.is_empty(),
        "{FILE} names none of the generators gen1 to gen5"
    );
    Ok(usable)
}

impl Output for ChosenPlan {
    fn is_good(&self) -> bool {
        self.missed.is_empty()
    }
}

impl fmt::Display for ChosenPlan {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for ChosenTest { why, generate, .. } in &self.tests {
            writeln!(out, "{generate}\n    {why}")?;
        }
        for goal in &self.missed {
            writeln!(out, "not sure {goal}")?;
        }
        let (tests, sure, seen) = (count(self.tests.len(), "test"), self.sure, self.seen);
        writeln!(
            out,
            "\n{tests} chosen; sure to catch {sure} of the {seen} pairs that a board is known to catch"
        )?;
        if self.written {
            writeln!(out, "wrote {FILE}; now run `dab build --pin`")?;
        }
        Ok(())
    }
}
