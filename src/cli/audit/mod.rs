//! `dab audit` checks someone else's tests, and rates them if they are boards.

mod view;

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::rating;
use crate::boards::rules;
use crate::package::manifest::Subtask;
use crate::pipeline::workspace::Workspace;
use crate::scoring::{Defect, DefectKind, ForeignTest, TestData, TestFiles, TestSet};
use crate::strength::targets::Figures;
use crate::strength::{Depth, Strength, audited_positions};
use crate::support::console;
use anyhow::Result;
use dots_and_boxes::game::Rules;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::PathBuf;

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
    /// This names the judge, if the tests came as a judge's package.
    format: Option<&'static str>,
    tests: Vec<TestRow>,
    copies: usize,
    findings: Vec<Defect>,
    subtasks: Vec<SubtaskRow>,
    forms: BTreeMap<&'static str, usize>,
    /// These say which files were cleaned before they were read, and which were not read.
    notes: Vec<String>,
    strength: Option<AuditRating>,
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
    /// This counts the subtask's different valid inputs.
    tests: usize,
    #[serde(skip)]
    paths: Vec<String>,
}

#[derive(Serialize)]
struct AuditRating {
    percent: f64,
    caught: usize,
    catchable: usize,
    #[serde(flatten)]
    figures: Figures,
    #[serde(skip)]
    full: Strength,
}

pub fn run(args: Args, context: &Context) -> Result<Audit> {
    let mut workspace = context.temporary_workspace()?;
    workspace.runner.hide(&args.tests);
    let manifest = &workspace.package.manifest;
    let rules = rules::if_any(manifest)?;
    let files = TestFiles::of(&args.tests)?;
    let programs = workspace.compiler().programs(manifest.jury())?;
    let data = match rules {
        Some(_) => TestData::Keep,
        None => TestData::Drop,
    };
    let set = TestSet::examine(&workspace.jury(&programs), &files, data)?;
    let strength = match &rules {
        Some(rules) => rate(&workspace, rules, &set)?,
        None => None,
    };
    let distinct = set.distinct();
    let subtask_row = |subtask| SubtaskRow::new(subtask, &distinct);
    Ok(Audit {
        format: files.format,
        tests: set.tests.iter().map(TestRow::new).collect(),
        copies: set.copies,
        findings: set.defects(),
        subtasks: manifest.subtasks.iter().map(subtask_row).collect(),
        notes: set.notes(&files),
        strength,
        forms: set.forms,
        list_all: args.all,
    })
}

/// A set that cannot be rated gives only a notice, because the rest of the audit still holds.
fn rate(workspace: &Workspace, rules: &Rules, set: &TestSet) -> Result<Option<AuditRating>> {
    let positions = match audited_positions(set) {
        Ok(positions) => positions,
        Err(error) => {
            console::notice(format_args!("strength is not rated: {error:#}"));
            return Ok(None);
        }
    };
    let strength = rating::rate(workspace, rules, &positions, &[], Depth::Quick)?;
    let tally = strength.tally(None);
    Ok(Some(AuditRating {
        percent: tally.percent(),
        caught: tally.caught,
        catchable: tally.catchable,
        figures: strength.figures.clone(),
        full: strength,
    }))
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
        kinds.all(|kind| kind == DefectKind::Duplicate)
    }
}
