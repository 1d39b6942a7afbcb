//! The strength of a set of tests, cached, and the views of it that several commands show.

use super::{plan_entries, positions};
use crate::boards::strength::{Status, Strength, Tally};
use crate::built_in;
use crate::pipeline::console;
use crate::pipeline::digest::Digest;
use crate::pipeline::test::Test;
use crate::pipeline::workspace::Workspace;
use anyhow::Result;
use dots_and_boxes::game::{Position, Rules};
use include_dir::{Dir, include_dir};
use maud::{Markup, html};

/// A rating is cached under the code that made it.
fn code() -> Digest {
    static STRENGTH: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/boards/strength");
    let mut files = built_in::files::all().to_vec();
    files.retain(|(path, _)| path.starts_with("src") || path.starts_with("generators"));
    built_in::files::collect("".as_ref(), &STRENGTH, &mut files);
    let digests = files.iter().map(|(_, bytes)| Digest::of_bytes(bytes));
    Digest::of(&digests.collect::<Vec<_>>())
}

pub fn positions_of(tests: &[Test]) -> Result<Vec<Position>> {
    let position =
        |test: &Test| positions::of(&format!("test {}", test.name), &test.input, &test.answer);
    tests.iter().map(position).collect()
}

pub fn rate(workspace: &Workspace, rules: &Rules, tests: &[Position]) -> Result<Strength> {
    let package = &workspace.package;
    let seed = package.manifest.seed;
    let boards: Vec<String> = tests.iter().map(|test| test.board.to_string()).collect();
    let key = ("strength", code(), format!("{rules:?}"), seed, boards);
    workspace.cache.memo(&key, || {
        let _bar = console::progress("strength", 1).with_position(0);
        Ok(Strength::rate(
            rules,
            tests,
            &plan_entries::planned(package, rules, seed),
        ))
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

pub const HEADINGS: [&str; 7] = [
    "subtask",
    "caught",
    "catchable",
    "caught twice",
    "cannot be caught",
    "no witness found",
    "searched",
];

pub fn rows(strength: &Strength) -> impl Iterator<Item = Vec<String>> {
    strength.methods.iter().enumerate().map(|(index, method)| {
        let Tally {
            caught,
            catchable,
            caught_twice,
            uncatchable,
            no_witness,
        } = strength.tally(Some(index));
        let numbers = [
            index + 1,
            caught,
            catchable,
            caught_twice,
            uncatchable,
            no_witness,
        ];
        numbers
            .iter()
            .map(usize::to_string)
            .chain([method.clone()])
            .collect()
    })
}

/// One line for each survivor, with the words of its witness.
pub fn survivors(strength: &Strength) -> impl Iterator<Item = (String, String)> {
    strength.pairs().filter_map(|(name, id, status)| {
        let Status::Survives {
            witness,
            expected,
            found,
        } = status
        else {
            return None;
        };
        let found = found.map_or("a crash".into(), |found| found.to_string());
        Some((
            format!("subtask {id}: {name}"),
            format!(
                "{} (expected {expected}, found {found})",
                witness.trim_end().replace('\n', " ")
            ),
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
