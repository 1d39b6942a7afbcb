//! `dab audit`: how good someone else's tests are.

mod view;

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::rating;
use crate::boards::{positions, rules};
use crate::package::manifest::Subtask;
use crate::pipeline::workspace::Workspace;
use crate::scoring::foreign_test::{ForeignTest, Kind, Remark};
use crate::scoring::inputs::Layout;
use crate::scoring::test_set::{Data, TestSet};
use crate::support::console;
use anyhow::{Result, ensure};
use dots_and_boxes::game::{Position, Rules};
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// Every mutant plays every board.
const MOST_RATED_BOARDS: usize = 2000;

#[derive(clap::Args)]
pub struct Args {
    /// Inputs with their answers, or a judge's package
    #[arg(value_name = "ZIP or DIR")]
    tests: PathBuf,
    /// List every test and every finding
    #[arg(long)]
    all: bool,
}

#[derive(Serialize)]
pub struct Audit {
    /// The judge whose package this is.
    format: Option<&'static str>,
    tests: Vec<TestRow>,
    copies: usize,
    findings: Vec<Remark>,
    subtasks: Vec<SubtaskRow>,
    forms: BTreeMap<&'static str, usize>,
    /// What was read in another form than it has, and what was not read.
    notes: Vec<String>,
    strength: Option<Rating>,
    #[serde(skip)]
    list_all: bool,
}

#[derive(Serialize)]
struct TestRow {
    file: String,
    answer_file: Option<String>,
    valid: bool,
    subtasks: Vec<u32>,
    forms: Vec<&'static str>,
    #[serde(skip)]
    path: String,
}

#[derive(Serialize)]
struct SubtaskRow {
    id: u32,
    points: u32,
    /// How many different valid inputs it has.
    tests: usize,
    #[serde(skip)]
    paths: Vec<String>,
}

#[derive(Serialize)]
struct Rating {
    percent: f64,
    caught: usize,
    catchable: usize,
    #[serde(skip)]
    headline: String,
}

pub fn run(args: Args, context: &Context) -> Result<Audit> {
    let mut workspace = context.temporary_workspace()?;
    workspace.runner.hide(&args.tests);
    let manifest = &workspace.package.manifest;
    let rules = rules::if_any(manifest)?;
    let layout = Layout::of(&args.tests)?;
    let programs = workspace.compiler().programs(manifest.jury())?;
    let data = if rules.is_some() {
        Data::Keep
    } else {
        Data::Drop
    };
    let set = TestSet::examine(&workspace.jury(&programs), &layout, data)?;

    let counts = |foreign: &&ForeignTest| foreign.is_valid() && foreign.duplicate_of.is_none();
    let distinct: Vec<&ForeignTest> = set.tests.iter().filter(counts).collect();
    let subtasks = manifest.subtasks.iter();
    let subtasks = subtasks.map(|subtask| SubtaskRow::new(subtask, &distinct));
    let strength = rules.map(|rules| rate(&workspace, &rules, &distinct));
    let notes = set.forms_in_words(&layout).into_iter();
    Ok(Audit {
        format: layout.format,
        tests: set.tests.iter().map(TestRow::new).collect(),
        copies: set.copies,
        findings: set.tests.iter().flat_map(findings).collect(),
        subtasks: subtasks.collect(),
        notes: notes.chain(layout.leftovers()).collect(),
        strength: strength.transpose()?.flatten(),
        forms: set.forms,
        list_all: args.all,
    })
}

fn findings(foreign: &ForeignTest) -> impl Iterator<Item = Remark> {
    let duplicate = foreign.duplicate_of.as_ref().map(|first| {
        let detail = format!("the same input as {first}");
        Remark::new(Kind::Duplicate, &foreign.test.name, detail)
    });
    foreign.fault.clone().into_iter().chain(duplicate)
}

/// `None`, with a notice, where the rest of the audit stands without it.
fn rate(workspace: &Workspace, rules: &Rules, tests: &[&ForeignTest]) -> Result<Option<Rating>> {
    let boards = match boards(tests) {
        Ok(boards) => boards,
        Err(error) => {
            console::notice(format_args!("strength is not rated: {error:#}"));
            return Ok(None);
        }
    };
    let strength = rating::rate(workspace, rules, &boards)?;
    let tally = strength.tally(None);
    Ok(Some(Rating {
        percent: tally.percent(),
        caught: tally.caught,
        catchable: tally.catchable,
        headline: rating::headline(&strength),
    }))
}

fn boards(tests: &[&ForeignTest]) -> Result<Vec<Position>> {
    ensure!(!tests.is_empty(), "no input is valid");
    let most = MOST_RATED_BOARDS;
    ensure!(tests.len() <= most, "there are more than {most} boards");
    let tests = tests.iter().map(|foreign| &foreign.test);
    let boards = tests.map(|test| positions::of(&test.name, &test.input, &test.answer));
    boards.collect()
}

impl TestRow {
    fn new(foreign: &ForeignTest) -> TestRow {
        TestRow {
            file: foreign.test.name.clone(),
            answer_file: foreign.answer_file.clone(),
            valid: foreign.is_valid(),
            subtasks: foreign.test.subtasks.clone(),
            forms: foreign.forms.clone(),
            path: foreign.path.clone(),
        }
    }
}

impl SubtaskRow {
    fn new(subtask: &Subtask, tests: &[&ForeignTest]) -> SubtaskRow {
        let id = subtask.id();
        let is_member = |foreign: &&&ForeignTest| foreign.test.subtasks.contains(&id);
        let members = tests.iter().filter(is_member);
        let paths: Vec<String> = members.map(|foreign| foreign.path.clone()).collect();
        SubtaskRow {
            id,
            points: subtask.points(),
            tests: paths.len(),
            paths,
        }
    }
}

impl Output for Audit {
    fn is_good(&self) -> bool {
        let mut kinds = self.findings.iter().map(|finding| finding.kind);
        kinds.all(|kind| kind == Kind::Duplicate)
    }
}
