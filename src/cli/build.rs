//! `dab build`, and the same build on behalf of commands that need tests.

use super::{Answer, Context, boards, strength};
use crate::game::draw::{self, Label};
use crate::game::strength::Strength;
use crate::pipeline::build::{self, Build, Standing};
use crate::pipeline::report::{self, Extras};
use crate::pipeline::workshop::Workshop;
use crate::pipeline::{Finding, archive, console, pins};
use anyhow::{Result, ensure};
use serde_json::json;
use std::path::Path;

#[derive(clap::Args)]
pub struct Args {
    /// Gives other boards from the same plan [default: the seed in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Record the tests' hashes in tests/hashes.txt instead of checking them
    #[arg(long, conflicts_with = "seed")]
    pin: bool,
}

/// Builds, writes the report, and writes the archive if the build passed.
pub fn build(workshop: &Workshop, out: &Path, seed: u64, check_pins: bool) -> Result<(Build, Option<Strength>)> {
    let (package, manifest) = (&workshop.package, &workshop.package.manifest);
    let rules = boards::rules_if_any(manifest)?;
    let mut build = build::build(workshop, seed).inspect_err(|error| {
        // An old report that says "passed" would mislead; but the build's own error matters more.
        let _ = report::write_failure(out, manifest, format!("{error:#}"));
    })?;
    if check_pins && build.faults.is_empty() {
        build.faults.extend(pins::check(package, &build)?);
    }

    let (mut extras, mut rating) = (Extras::default(), None);
    if let Some(rules) = rules {
        let surveys = boards::of_tests(&build.tests, &rules)?;
        extras.section = Some(strength::section(rating.insert(strength::rate(workshop, &rules, &surveys)?)));
        extras.legend = draw::LEGEND;
        extras.portrait = Some(Box::new(move |index| {
            let survey = &surveys[index];
            let grid = survey.board.grid();
            let picture = draw::components(survey, draw::unit_for(grid, 300), Label::Size);
            (picture, format!("{} x {}: {}", grid.rows, grid.cols, survey.profile))
        }));
    }
    if build.faults.is_empty() {
        archive::write(out, manifest, &build)?;
    }
    report::write(out, manifest, &build, &extras)?;
    Ok((build, rating))
}

/// For commands that only need right tests: other faults of the package are told, and stop nothing.
pub fn for_tests(workshop: &Workshop, context: &Context) -> Result<(Build, Option<Strength>)> {
    let (build, rating) = build(workshop, &context.common.out, context.current_seed(&workshop.package), true)?;
    ensure!(build.answers_agree, "the answers cannot be trusted: {}", build.faults[0]);
    if let Some(fault) = build.faults.first() {
        console::notice(format_args!("`dab build` fails, though its tests can be used: {fault}"));
    }
    Ok((build, rating))
}

pub fn findings(build: &Build) -> Vec<anyhow::Error> {
    build.faults.iter().map(|fault| Finding(fault.clone()).into()).collect()
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    ensure!(
        !args.pin || context.package_folder().is_some(),
        "--pin needs a package folder; the built-in package cannot change"
    );
    let (workshop, out) = (context.workshop()?, &context.common.out);
    let manifest = &workshop.package.manifest;
    let (build, rating) = build(&workshop, out, args.seed.unwrap_or(manifest.seed), !args.pin)?;
    let passed = build.faults.is_empty();
    if args.pin && passed {
        pins::write(&workshop.package, &build)?;
    }

    let standings = build.standings(manifest);
    let sizes = manifest.subtasks.iter().map(|subtask| build.tests_of(subtask.id()).count());
    let mut summary = format!(
        "{} from seed {}; the subtasks have {}",
        console::count(build.tests.len(), "test"),
        build.seed,
        console::join(sizes, ", ")
    );
    if let Some(rating) = &rating {
        summary += &format!("\nstrength: {}", strength::headline(rating));
    }
    let rerun: Vec<String> =
        standings.iter().filter(|standing| standing.runs > 0).map(|standing| standing.solution.name()).collect();
    if rerun.len() < standings.len() {
        summary +=
            &format!("\njudged again: {}", if rerun.is_empty() { "none, all cached".into() } else { rerun.join(", ") });
    }
    let written = [archive::FILE, report::FILE]
        .into_iter()
        .skip(usize::from(!passed))
        .map(|file| out.join(file).display().to_string());
    summary += &format!("\nwrote {}", console::join(written, " and "));
    let bounds = (!build.bounds.is_empty()).then(|| build.bounds_table(manifest).to_string());
    let text = console::join(bounds.into_iter().chain([summary, build.solutions_table(manifest).to_string()]), "\n\n");

    let solution = |standing: &Standing| {
        let cells = standing.cells().map(|(result, declared)| {
            json!({ "id": result.id, "verdict": result.verdict, "declared": declared, "time_ms": result.cpu.as_millis() })
        });
        let (name, subtasks) = (standing.solution.name(), cells.collect::<Vec<_>>());
        json!({ "name": name, "score": standing.score, "declared": standing.declared, "runs": standing.runs, "subtasks": subtasks })
    };
    let json = json!({
        "seed": build.seed.to_string(),
        "tests": build.tests.len(),
        "solutions": standings.iter().map(solution).collect::<Vec<_>>(),
        "bounds": build.bounds,
        "strength": rating.map(|rating| rating.tally(None)),
        "judging_seconds": build.judging.as_secs_f64(),
    });
    Ok(Answer { errors: findings(&build), ..Answer::new(passed, text, json) })
}
