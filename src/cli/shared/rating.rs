//! The strength of a set of tests, cached, and the views of it that several commands show.

use crate::boards::positions;
use crate::built_in;
use crate::package::test::Test;
use crate::pipeline::workspace::Workspace;
use crate::planner::entries;
use crate::strength::coverage::Coverage;
use crate::strength::{Behaviours, Depth, Status, Strength};
use crate::support::console;
use crate::support::digest::Digest;
use crate::support::text::count;
use anyhow::Result;
use dots_and_boxes::game::{Position, Rules};
use include_dir::{Dir, include_dir};
use maud::{Markup, html};
use serde::Serialize;

/// A rating is cached under the code that made it.
fn code() -> Digest {
    static STRENGTH: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/strength");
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

/// For a command that rates tests by the way, and should not take long over it.
pub fn rate(workspace: &Workspace, rules: &Rules, tests: &[Position]) -> Result<Strength> {
    rate_to(Depth::Quick, workspace, rules, tests)
}

pub fn rate_to(
    depth: Depth,
    workspace: &Workspace,
    rules: &Rules,
    tests: &[Position],
) -> Result<Strength> {
    let package = &workspace.package;
    let seed = package.manifest.seed;
    let boards: Vec<String> = tests.iter().map(|test| test.board.to_string()).collect();
    let key = (
        "strength",
        code(),
        format!("{rules:?} {depth:?}"),
        seed,
        boards,
    );
    workspace.cache.memo(&key, || {
        let _bar = console::progress("strength", 1).with_position(0);
        let known = entries::planned(package, rules, seed);
        Ok(Strength::rate(rules, tests, &known, depth))
    })
}

pub fn headline(strength: &Strength) -> String {
    let (tally, mutants) = (strength.tally(None), strength.mutants.len());
    let (percent, caught, catchable) = (tally.percent(), tally.caught, tally.catchable);
    format!(
        "{percent}%, {caught} of {catchable} catchable (mutant, subtask) pairs caught, from {mutants} mutants"
    )
}

pub fn behaviours(strength: &Strength) -> String {
    let Behaviours {
        distinct,
        caught,
        catchable,
    } = strength.behaviours;
    format!("{distinct} distinct behaviours, with {caught} of their {catchable} pairs caught")
}

/// Of the misreadings at all extreme sizes, how many show and how many there are.
pub fn covered_parts(strength: &Strength) -> (usize, usize) {
    let sum = |figure: fn(&Coverage) -> usize| strength.coverage.iter().map(figure).sum();
    (sum(|size| size.covered), sum(|size| size.parts))
}

pub fn coverage(strength: &Strength) -> String {
    let (covered, parts) = covered_parts(strength);
    format!("{covered} of {parts} misread rows, columns, sides and corners change an answer")
}

pub const COVERAGE_HEADINGS: [&str; 2] = ["subtask", "misreadings that show, at each extreme size"];

pub fn coverage_rows(strength: &Strength) -> impl Iterator<Item = Vec<String>> {
    let cell = |size: &Coverage| format!("{}x{} {}/{}", size.n, size.m, size.covered, size.parts);
    let row = move |sizes: &[Coverage]| {
        let cells: Vec<String> = sizes.iter().map(cell).collect();
        vec![sizes[0].subtask.to_string(), cells.join(", ")]
    };
    strength
        .coverage
        .chunk_by(|a, b| a.subtask == b.subtask)
        .map(row)
}

/// One line for each size with a gap.
pub fn uncovered(strength: &Strength) -> impl Iterator<Item = String> {
    let line = |size: &Coverage| {
        let what = match size.tests {
            0 => "no test has this size".into(),
            _ => size.uncovered.join("; "),
        };
        format!(
            "subtask {} at {} x {}: {what}",
            size.subtask, size.n, size.m
        )
    };
    let sizes = strength.coverage.iter();
    sizes.filter(|size| size.covered < size.parts).map(line)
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
        let tally = strength.tally(Some(index));
        let counted = [index + 1, tally.caught, tally.catchable, tally.caught_twice];
        let numbers = counted
            .into_iter()
            .chain([tally.uncatchable, tally.no_witness]);
        let cells = numbers.map(|number| number.to_string());
        cells.chain([method.clone()]).collect()
    })
}

/// A pair that no test catches, with a board that would.
#[derive(Serialize)]
pub struct Survivor {
    mutant: String,
    subtask: usize,
    witness: String,
    expected: i32,
    found: Option<i32>,
}

impl Survivor {
    pub fn all(strength: &Strength) -> Vec<Survivor> {
        let survivor = |(name, subtask, status): (&str, usize, &Status)| {
            let Status::Survives {
                witness,
                expected,
                found,
            } = status
            else {
                return None;
            };
            Some(Survivor {
                mutant: name.into(),
                subtask,
                witness: witness.clone(),
                expected: *expected,
                found: *found,
            })
        };
        strength.pairs().filter_map(survivor).collect()
    }

    /// The pair, and its witness on one line.
    fn in_words(self) -> (String, String) {
        let found = self.found.map_or("a crash".into(), |it| it.to_string());
        let board = self.witness.trim_end().replace('\n', " ");
        let witness = format!("{board} (expected {}, found {found})", self.expected);
        let pair = format!("subtask {}: {}", self.subtask, self.mutant);
        (pair, witness)
    }
}

/// One line for each survivor, with the words of its witness.
pub fn survivors(strength: &Strength) -> impl Iterator<Item = (String, String)> {
    Survivor::all(strength).into_iter().map(Survivor::in_words)
}

fn table(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Markup {
    html! {
        div.scroll { table {
            thead { tr { @for heading in headings { th { (heading) } } } }
            tbody { @for row in rows { tr { @for cell in row { td { (cell) } } } } }
        } }
    }
}

pub fn section(strength: &Strength) -> Markup {
    let survivors: Vec<_> = survivors(strength).collect();
    html! {
        h2 { "Strength" }
        p { (headline(strength)) ". They show " (behaviours(strength)) "." }
        (table(&HEADINGS, rows(strength)))
        @if !survivors.is_empty() {
            details {
                summary { (count(survivors.len(), "survivor")) ", each with a witness" }
                ul { @for (pair, witness) in survivors {
                    li { "Survives in " (pair) br; small { code { (witness) } } }
                } }
            }
        }
        p { "Coverage: " (coverage(strength)) "." }
        (table(&COVERAGE_HEADINGS, coverage_rows(strength)))
        ul { @for gap in uncovered(strength) { li { "Not covered in " (gap) } } }
    }
}
