//! `dab plan`: runs the planner, and prints or writes the tests that it chooses.

use super::shared::context::Context;
use super::shared::output::Output;
use crate::boards::rules;
use crate::built_in;
use crate::package::Package;
use crate::package::manifest::Declarations;
use crate::package::manifest::{FILE, TestEntry, edit};
use crate::planner::{Budget, PlannedTest, Planner, declared_bounds, entries};
use crate::support::text::count;
use crate::support::{console, files};
use anyhow::{Result, ensure};
use dots_and_boxes::game::Rules;
use serde::Serialize;
use std::fmt;

const USUAL_TESTS: u16 = 140;

#[derive(clap::Args)]
pub struct Args {
    /// Replace the planned tests in the package; without it the plan is only printed
    #[arg(long)]
    write: bool,
    /// The number of tests in all, with those that subtasks.toml lists itself
    /// [default: 140, or a few more if the required goals need them]
    #[arg(long, value_name = "N")]
    tests: Option<u16>,
    /// How many random profiles to consider for each subtask; fewer on large boards
    #[arg(long, value_name = "N", default_value_t = 12_000)]
    candidates: u16,
    /// How often every chosen board is improved
    #[arg(long, value_name = "N", default_value_t = 20)]
    rounds: u16,
    /// On how many seeds each test is tried, to find the catches that depend on its layout
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u16).range(1..))]
    seeds: u16,
}

#[derive(Serialize)]
pub struct ChosenPlan {
    tests: Vec<ChosenTest>,
    /// The tests catch this many pairs on every seed.
    sure: usize,
    /// Some board is known to catch this many pairs.
    seen: usize,
    /// These sentences name the required goals that the tests do not meet.
    missed: Vec<String>,
    /// This is the file that `--write` changed.
    #[serde(skip)]
    written: Option<String>,
}

#[derive(Serialize)]
struct ChosenTest {
    why: String,
    generate: String,
    /// This is the same command, broken into lines.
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
    let tests = package.manifest.copies().map(|(entry, _)| entry);
    let kept: Vec<&TestEntry> = tests.filter(|entry| !entry.planned).collect();
    let total = usize::from(args.tests.unwrap_or(USUAL_TESTS));
    ensure!(
        args.tests.is_none() || total >= kept.len(),
        "--tests is below the {} that are not `planned`",
        count(kept.len(), "test")
    );
    let budget = Budget {
        tests: total.saturating_sub(kept.len()),
        is_flexible: args.tests.is_none(),
    };
    let listed: Vec<_> = kept
        .iter()
        .filter_map(|entry| entries::listed(entry, package, &rules))
        .collect();

    let planner = Planner {
        rules: &rules,
        generators,
        candidates: args.candidates.into(),
        rounds: args.rounds.into(),
        seeds: args.seeds.into(),
    };
    let (steps, mut step) = (planner.steps(), 0);
    let bounds = declared_bounds(&package.manifest);
    let plan = planner.run(bounds, &listed, budget, &mut |what| {
        step += 1;
        console::say(format_args!("[{step:2}/{steps}] {what}"));
    });

    let tests: Vec<ChosenTest> = plan.tests.into_iter().map(ChosenTest::from).collect();
    if args.write {
        let entry = |test: &ChosenTest| (test.why.clone(), test.lines.join("\n    "));
        let entries: Vec<_> = tests.iter().map(entry).collect();
        let _one_editor_at_a_time = files::lock(&package.root)?;
        edit::replace_planned_tests(&package.root, &package.manifest, &entries)?;
    }
    let file = package.manifest.plan.as_ref();
    Ok(ChosenPlan {
        tests,
        sure: plan.pairs_caught,
        seen: plan.pairs_catchable,
        missed: plan.missed,
        written: (args.write).then(|| file.map_or(FILE.into(), ToString::to_string)),
    })
}

impl From<PlannedTest> for ChosenTest {
    fn from(PlannedTest { command, why }: PlannedTest) -> ChosenTest {
        let lines = command.lines();
        ChosenTest {
            why,
            generate: lines.join(" "),
            lines,
        }
    }
}

/// Lists the indices of the subtasks whose generators the package names. The search runs `dab`'s own
/// generators in process, so it refuses a package that has edited one.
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
        if !self.missed.is_empty() {
            let goals = count(self.missed.len(), "goal");
            writeln!(
                out,
                "{goals} not met; try more --rounds or --tests, change a `reach` that no board meets, \
                 or allow larger boards"
            )?;
        }
        if let Some(file) = &self.written {
            writeln!(out, "wrote {file}; now run `dab build --record`")?;
        }
        Ok(())
    }
}
