//! `dab strength`, and the same figures for the build and its report.

use super::{Answer, Context, boards, build};
use crate::game::strength::{Status, Strength, Tally};
use crate::game::{Rules, Survey};
use crate::pipeline::console::{self, Table};
use crate::pipeline::workshop::Workshop;
use crate::pipeline::{finding, inputs};
use anyhow::{Result, ensure};
use include_dir::{Dir, include_dir};
use maud::{Markup, html};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A zip or a folder of inputs [default: the package's own tests]
    #[arg(value_name = "ZIP or DIR")]
    tests: Option<PathBuf>,
    /// Also list the pairs that cannot be caught, and those with no witness
    #[arg(long)]
    all: bool,
}

/// A rating is cached under the code that made it.
static CODE: [Dir; 3] = [
    include_dir!("$CARGO_MANIFEST_DIR/src/game"),
    include_dir!("$CARGO_MANIFEST_DIR/generators"),
    include_dir!("$CARGO_MANIFEST_DIR/validator"),
];

fn sources(folder: &Dir<'static>) -> Vec<&'static [u8]> {
    folder.files().map(|file| file.contents()).chain(folder.dirs().flat_map(sources)).collect()
}

pub fn rate(workshop: &Workshop, rules: &Rules, tests: &[Survey]) -> Result<Strength> {
    let package = &workshop.package;
    let boards: Vec<String> = tests.iter().map(|test| test.board.to_string()).collect();
    let key = ("strength", CODE.each_ref().map(sources), format!("{rules:?}"), package.manifest.seed, boards);
    workshop.cache.memo(&key, || {
        let _bar = console::progress("strength", 1).with_position(0);
        Ok(Strength::rate(rules, tests, &boards::planned(package, rules, package.manifest.seed)))
    })
}

pub fn headline(strength: &Strength) -> String {
    let tally = strength.tally(None);
    let mutants = strength.mutants.len();
    format!(
        "{}%, {} of {} catchable (mutant, subtask) pairs caught, from {mutants} mutants",
        tally.percent(),
        tally.caught,
        tally.catchable
    )
}

const HEADINGS: [&str; 7] =
    ["subtask", "caught", "catchable", "caught twice", "cannot be caught", "no witness found", "searched"];

fn rows(strength: &Strength) -> impl Iterator<Item = Vec<String>> {
    strength.methods.iter().enumerate().map(|(index, method)| {
        let Tally { caught, catchable, caught_twice, uncatchable, no_witness } = strength.tally(Some(index));
        let numbers = [index + 1, caught, catchable, caught_twice, uncatchable, no_witness];
        numbers.iter().map(usize::to_string).chain([method.clone()]).collect()
    })
}

/// One line for each survivor, with the words of its witness.
fn survivors(strength: &Strength) -> impl Iterator<Item = (String, String)> {
    strength.pairs().filter_map(|(name, id, status)| {
        let Status::Survives { witness, expected, found } = status else { return None };
        let found = found.map_or("a crash".into(), |found| found.to_string());
        Some((
            format!("subtask {id}: {name}"),
            format!("{} (expected {expected}, found {found})", witness.trim_end().replace('\n', " ")),
        ))
    })
}

pub fn section(strength: &Strength) -> Markup {
    html! {
        h2 { "Strength" }
        p { (headline(strength)) "." }
        div.scroll { table {
            thead { tr { @for heading in HEADINGS { th { (heading) } } } }
            tbody { @for row in rows(strength) { tr { @for cell in row { td { (cell) } } } } }
        } }
        ul { @for (pair, witness) in survivors(strength) { li { "Survives in " (pair) br; small { code { (witness) } } } } }
    }
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    let mut errors = Vec::new();
    let workshop = if args.tests.is_some() { context.passing_workshop() } else { context.workshop() }?;
    let rules = boards::rules(&workshop.package.manifest)?;
    let (strength, count) = if let Some(path) = &args.tests {
        let (most, mut tests, mut seen) =
            (workshop.package.manifest.limits.input_bytes(), Vec::new(), std::collections::HashSet::new());
        inputs::for_each(path, most, &mut |input| {
            match input.bytes(most).and_then(|bytes| boards::parse(bytes, &rules)) {
                Ok(board) => tests.extend(seen.insert(board.clone()).then(|| Survey::new(board))),
                Err(reason) => errors.push(finding!("{} is invalid, and does not count: {reason}", input.name)),
            }
            ensure!(tests.len() <= 2000, "{} holds more than the limit of 2000 boards", path.display());
            Ok(())
        })?;
        (rate(&workshop, &rules, &tests)?, tests.len())
    } else {
        let (build, rating) = build::for_tests(&workshop, context)?;
        (rating.expect("the package is about boards"), build.tests.len())
    };

    let mut table = Table::new(HEADINGS);
    for row in rows(&strength) {
        row[1..].iter().fold(table.row(&row[0]), Table::cell);
    }
    let named = |wanted: Status| {
        strength.pairs().filter(move |(.., status)| **status == wanted).map(|(name, id, _)| (name, id))
    };
    let mut lines: Vec<String> =
        survivors(&strength).map(|(pair, witness)| format!("survives in {pair}\n    witness: {witness}")).collect();
    for (words, status) in [("cannot be caught", Status::Uncatchable), ("no witness found", Status::NoWitness)]
        .into_iter()
        .filter(|_| args.all)
    {
        lines.extend(named(status).map(|(name, id)| format!("{words} in subtask {id}: {name}")));
    }
    lines.push(format!(
        "{}{table}\n\n{}: {}",
        if lines.is_empty() { "" } else { "\n" },
        console::count(count, "test"),
        headline(&strength)
    ));

    let tally = strength.tally(None);
    let mut json = json!(tally);
    json["percent"] = json!(tally.percent());
    json["tests"] = json!(count);
    json["mutants"] = json!(strength.mutants.len());
    let subtask = |(index, method): (usize, &String)| {
        let mut subtask = json!(strength.tally(Some(index)));
        subtask["id"] = json!(index + 1);
        subtask["searched"] = json!(method);
        subtask
    };
    json["subtasks"] = strength.methods.iter().enumerate().map(subtask).collect();
    let survivor = |(name, id, status): (&str, usize, &Status)| {
        let Status::Survives { witness, expected, found } = status else { return None };
        Some(json!({ "mutant": name, "subtask": id, "witness": witness, "expected": expected, "found": found }))
    };
    json["survivors"] = strength.pairs().filter_map(survivor).collect();
    for (key, status) in [("uncatchable_pairs", Status::Uncatchable), ("no_witness_pairs", Status::NoWitness)]
        .into_iter()
        .filter(|_| args.all)
    {
        json[key] = named(status).map(|(name, id)| json!({ "mutant": name, "subtask": id })).collect();
    }
    Ok(Answer { errors, ..Answer::new(tally.caught == tally.catchable, lines.join("\n"), json) })
}
