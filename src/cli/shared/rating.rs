//! The views of a rating that `strength`, `audit`, `build` and the report share.

use crate::package::test::Test;
use crate::pipeline::workspace::Workspace;
use crate::planner::entries;
use crate::strength::coverage::Coverage;
use crate::strength::targets::{CostFigure, ExtremeFigure};
use crate::strength::{Behaviours, Depth, Strength, Survivor};
use crate::support::table::Table;
use crate::support::text::{count, join, some_of};
use anyhow::Result;
use dots_and_boxes::game::{Position, Rules};
use maud::{Markup, html};

/// Rates a set of boards, and makes the plan's boards to search among them for witnesses. If
/// `boards` were read from a build, `own_tests` holds its tests, which are then not made again.
pub fn rate(
    workspace: &Workspace,
    rules: &Rules,
    boards: &[Position],
    own_tests: &[Test],
    depth: Depth,
) -> Result<Strength> {
    let package = &workspace.package;
    let planned = || entries::planned(package, rules, package.manifest.seed, own_tests);
    Strength::cached(&workspace.cache, package, rules, boards, depth, planned)
}

pub fn headline(strength: &Strength) -> String {
    let (tally, mutants) = (strength.tally(None), strength.mutant_count());
    let (percent, caught, catchable) = (tally.percent(), tally.caught, tally.catchable);
    format!(
        "{percent}%, {caught} of {catchable} catchable (mutant, subtask) pairs caught, from {mutants} mutants"
    )
}

pub fn behaviours_summary(strength: &Strength) -> String {
    let Behaviours {
        distinct,
        caught,
        catchable,
    } = strength.behaviours;
    format!("{distinct} distinct behaviours, with {caught} of their {catchable} pairs caught")
}

pub fn coverage_summary(strength: &Strength) -> String {
    let sum = |figure: fn(&Coverage) -> usize| strength.coverage.iter().map(figure).sum::<usize>();
    let (covered, parts) = (sum(|size| size.covered), sum(|size| size.parts));
    format!("{covered} of {parts} misread rows, columns, sides and corners change an answer")
}

/// Counts the extreme values that the tests reach, and names up to `most` of the others. Those of
/// the last subtask come first, because it is usually the one with the full limits.
pub fn extremes_summary(strength: &Strength, most: usize) -> String {
    let mut missed: Vec<&ExtremeFigure> = strength.figures.extremes.iter().collect();
    let all = missed.len();
    missed.retain(|figure| !figure.reached);
    missed.sort_by_key(|figure| std::cmp::Reverse(figure.subtask));
    let words =
        |figure: &&ExtremeFigure| format!("{} in subtask {}", figure.extreme, figure.subtask);
    let missed: Vec<String> = missed.iter().map(words).collect();
    match missed.len() {
        0 => format!("all {all} reached"),
        count => format!(
            "{} of {all} reached; no test has {}",
            all - count,
            some_of(&missed, most)
        ),
    }
}

/// Writes a number of states, with two digits and an exponent if it is large.
fn rounded(states: f64) -> String {
    match states < 1e4 {
        true => format!("{states:.0}"),
        false => format!("{states:.1e}"),
    }
}

/// Gives one line for each subtask in which some search can be too slow.
pub fn cost_lines(strength: &Strength) -> impl Iterator<Item = String> {
    let words = |figure: &CostFigure| {
        let mark = if figure.reached { "" } else { " (too few)" };
        format!("{} {}{mark}", figure.search, rounded(figure.states))
    };
    let subtasks = strength
        .figures
        .cost
        .chunk_by(|a, b| a.subtask == b.subtask);
    subtasks.map(move |figures| {
        let states = join(figures.iter().map(words), ", ");
        format!(
            "cost in subtask {}, in states: {states}",
            figures[0].subtask
        )
    })
}

/// Gives one line for each size of board at which some part is not covered.
pub fn coverage_gaps(strength: &Strength) -> impl Iterator<Item = String> {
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

pub fn pair_in_words(survivor: &Survivor) -> String {
    format!("subtask {}: {}", survivor.subtask, survivor.mutant)
}

/// Writes the witness on one line.
pub fn witness_in_words(survivor: &Survivor) -> String {
    let found = survivor
        .found
        .map_or("no answer".into(), |found| found.to_string());
    let board = survivor.witness.trim_end().replace('\n', " ");
    format!("{board} (expected {}, found {found})", survivor.expected)
}

/// A table that can be shown both in a terminal and in the report.
pub struct FigureTable {
    headings: Vec<&'static str>,
    rows: Vec<Vec<String>>,
}

impl FigureTable {
    pub fn of_pairs(strength: &Strength) -> FigureTable {
        let row = |(index, method): (usize, &String)| {
            let tally = strength.tally(Some(index));
            let numbers = [
                index + 1,
                tally.caught,
                tally.catchable,
                tally.caught_twice,
                tally.uncatchable,
                tally.no_witness,
            ];
            let cells = numbers.iter().map(usize::to_string);
            cells.chain([method.clone()]).collect()
        };
        FigureTable {
            headings: vec![
                "subtask",
                "caught",
                "catchable",
                "caught twice",
                "cannot be caught",
                "no witness found",
                "searched",
            ],
            rows: strength.methods.iter().enumerate().map(row).collect(),
        }
    }

    pub fn of_coverage(strength: &Strength) -> FigureTable {
        let cell =
            |size: &Coverage| format!("{}x{} {}/{}", size.n, size.m, size.covered, size.parts);
        let row = |sizes: &[Coverage]| {
            vec![
                sizes[0].subtask.to_string(),
                join(sizes.iter().map(cell), ", "),
            ]
        };
        let subtasks = strength.coverage.chunk_by(|a, b| a.subtask == b.subtask);
        FigureTable {
            headings: vec!["subtask", "misreadings that show, at each extreme size"],
            rows: subtasks.map(row).collect(),
        }
    }

    /// Gives no table if every search is affordable in every subtask.
    pub fn of_cost(strength: &Strength) -> Option<FigureTable> {
        let row = |figure: &CostFigure| {
            let mark = if figure.reached { "" } else { " (too few)" };
            vec![
                figure.subtask.to_string(),
                format!("{}{mark}", rounded(figure.states)),
                rounded(figure.required),
                rounded(figure.most_known),
                format!("{}: {}", figure.search, figure.description),
            ]
        };
        let figures = &strength.figures.cost;
        (!figures.is_empty()).then(|| FigureTable {
            headings: vec!["subtask", "states", "required", "most known", "slow search"],
            rows: figures.iter().map(row).collect(),
        })
    }

    pub fn without_last_column(mut self) -> FigureTable {
        self.headings.pop();
        for row in &mut self.rows {
            row.pop();
        }
        self
    }

    pub fn text(&self) -> Table {
        let mut table = Table::new(&self.headings);
        for row in &self.rows {
            row[1..].iter().fold(table.row(&row[0]), Table::cell);
        }
        table
    }

    fn html(&self) -> Markup {
        html! {
            div.scroll { table {
                thead { tr { @for heading in &self.headings { th { (heading) } } } }
                tbody { @for row in &self.rows { tr { @for cell in row { td { (cell) } } } } }
            } }
        }
    }
}

/// Writes the report's section on strength.
pub fn section(strength: &Strength) -> Markup {
    let survivors = strength.survivors();
    html! {
        h2 { "Strength" }
        p { (headline(strength)) ". They show " (behaviours_summary(strength)) "." }
        (FigureTable::of_pairs(strength).html())
        @if !survivors.is_empty() {
            details {
                summary { (count(survivors.len(), "survivor")) ", each with a witness" }
                ul { @for survivor in &survivors {
                    li {
                        "Survives in " (pair_in_words(survivor)) br;
                        small { code { (witness_in_words(survivor)) } }
                    }
                } }
            }
        }
        p { "Extreme values: " (extremes_summary(strength, usize::MAX)) "." }
        @if let Some(cost) = FigureTable::of_cost(strength) {
            p { "Cost: the states that a right but slow search visits on a subtask's costliest test." }
            (cost.html())
        }
        p { "Coverage: " (coverage_summary(strength)) "." }
        (FigureTable::of_coverage(strength).html())
        ul { @for gap in coverage_gaps(strength) { li { "Not covered in " (gap) } } }
    }
}
