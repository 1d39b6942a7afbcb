//! Every submission of a class, scored into one table.

mod folder;
mod roster;
mod source;
mod unpack;
mod view;

use self::roster::{Roster, Skipped, Student};
use super::Args;
use super::scorecard::Scorecard;
use super::spreadsheet::Spreadsheet;
use super::tests_in_use::TestsInUse;
use crate::cli::shared::context::Context;
use crate::package::test::Test;
use crate::pipeline::compile::{Compiled, Compiler, Member, missing_tool};
use crate::pipeline::judge::{Judge, Results};
use crate::pipeline::workspace::Workspace;
use crate::support::console::{self, Steps};
use crate::support::text::{join, some_of};
use crate::toolchain::Program;
use anyhow::{Context as _, Error, Result, anyhow, bail, ensure};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Serialize)]
pub struct Class {
    submissions: Vec<Row>,
    skipped: Vec<Skipped>,
    /// The points of the subtasks that have a test.
    possible: u32,
    #[serde(skip)]
    subtasks: Vec<u32>,
    #[serde(skip)]
    untested: Vec<u32>,
}

#[derive(Serialize)]
struct Row {
    name: String,
    /// The program that was judged, by its path in the class.
    file: Option<String>,
    #[serde(flatten)]
    outcome: Outcome,
    note: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outcome {
    Scored(Box<Scorecard>),
    /// Its score is `null`, as 0 would be a verdict.
    NotJudged {
        score: (),
    },
}

struct Scorer<'a> {
    compiler: Compiler<'a>,
    judge: Judge<'a>,
    tests: &'a [Test],
    each_test: bool,
}

/// Adds to `errors` what kept a program from being judged. The others are judged all the same.
pub fn run(
    args: &Args,
    workspace: &mut Workspace,
    context: &Context,
    errors: &mut Vec<Error>,
) -> Result<Class> {
    workspace.runner.hide(&args.program);
    let Roster { students, skipped } = roster(args, workspace, context)?;
    let programs = students.iter().flat_map(|student| &student.program);
    let members: Vec<Member> = programs.map(|(_, member)| member.clone()).collect();
    workspace.compiler().announce(&members);
    let TestsInUse { tests, programs } = TestsInUse::of(args, workspace, context)?;
    workspace.unlock();

    let scorer = Scorer {
        compiler: workspace.compiler(),
        judge: workspace.jury(&programs).judge,
        tests: &tests,
        each_test: args.each_test,
    };
    let (submissions, failures) = scorer.rows(students);
    errors.extend(by_cause(failures));

    let subtasks = &workspace.package.manifest.subtasks;
    let has_test = |id: u32| tests.iter().any(|test| test.subtasks.contains(&id));
    let tested = subtasks.iter().filter(|subtask| has_test(subtask.id()));
    let ids = subtasks.iter().map(|subtask| subtask.id());
    Ok(Class {
        submissions,
        skipped,
        possible: tested.map(|subtask| subtask.points()).sum(),
        untested: ids.clone().filter(|&id| !has_test(id)).collect(),
        subtasks: ids.collect(),
    })
}

fn roster(args: &Args, workspace: &Workspace, context: &Context) -> Result<Roster> {
    let ours = [Some(&context.out), args.csv.as_ref(), args.tests.as_ref()];
    let ours: Vec<&Path> = ours.into_iter().flatten().map(AsRef::as_ref).collect();
    let languages = &workspace.package.manifest.languages;
    let class = unpack::unpack(&args.program, args.names, &ours, languages)?;
    let roster = Roster::of(&class, args.main.as_deref());

    if roster.students.is_empty() {
        let (name, skipped) = (args.program.display(), some_of(&roster.skipped, 4));
        ensure!(skipped.is_empty(), "{name} holds no submissions; {skipped}");
        bail!("{name} holds no submissions");
    }
    let is_main = |student: &Student| student.name.to_lowercase().starts_with("main.");
    if roster.students.len() > 1 && roster.students.iter().any(is_main) {
        console::notice("each loose file is judged alone; name the main file of a larger program");
    }
    Ok(roster)
}

impl Scorer<'_> {
    /// Each thread compiles and then judges one program at a time, so one is judged while the next
    /// compiles, and only a few exist at once. Also gives each error, with its student.
    fn rows(&self, students: Vec<Student>) -> (Vec<Row>, Vec<(String, Error)>) {
        let steps = Steps::new("judge", students.len());
        let row = |student: Student| {
            let (row, error) = self.row(student);
            let score = row.card().map(|card| card.score.to_string());
            let score = score.unwrap_or("not judged".into());
            steps.done(format_args!("{}: {score}", row.name));
            let failure = error.map(|error| (row.name.clone(), error));
            (row, failure)
        };
        let all = students.into_par_iter().with_max_len(1).map(row);
        let (rows, failures): (Vec<_>, Vec<_>) = all.unzip();
        (rows, failures.into_iter().flatten().collect())
    }

    fn row(&self, student: Student) -> (Row, Option<Error>) {
        let (file, member) = student.program.unzip();
        let mut row = Row {
            name: student.name,
            file,
            outcome: Outcome::NotJudged { score: () },
            note: student.note,
        };
        match member.map(|member| self.score(&member)) {
            None => {}
            Some(Ok(card)) => row.outcome = Outcome::Scored(card.into()),
            Some(Err(error)) => {
                row.note = Some(cause(&error));
                return (row, Some(error));
            }
        }
        (row, None)
    }

    fn score(&self, member: &Member) -> Result<Scorecard> {
        let manifest = &self.compiler.package.manifest;
        Ok(match self.compiler.member(member)? {
            Compiled::Error(message) => Scorecard::not_compiled(manifest, message),
            Compiled::Program(program) => {
                let results = self.results(&program)?;
                Scorecard::new(manifest, self.tests, &results, self.each_test)
            }
        })
    }

    fn results(&self, program: &Program) -> Result<Results> {
        if !self.each_test {
            return self.judge.among_others(program, self.tests);
        }
        let judge = |test: &Test| {
            let result = self.judge.one(program, &test.input, &test.answer);
            let result = result.with_context(|| format!("test {}", test.name))?;
            Ok(Some(result))
        };
        let results: Result<_> = self.tests.iter().map(judge).collect();
        results.map(Results)
    }
}

fn cause(error: &Error) -> String {
    match missing_tool(error) {
        Some(tool) => {
            format!("`{tool}` was not found: install it, or name another under [languages]")
        }
        None => format!("{error:#}"),
    }
}

/// One error for each cause, since a missing compiler hits many.
fn by_cause(failures: Vec<(String, Error)>) -> impl Iterator<Item = Error> {
    let mut names: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (name, error) in failures {
        names.entry(cause(&error)).or_default().push(name);
    }
    let error = |(cause, names): (String, Vec<String>)| {
        anyhow!("cannot judge {}: {cause}", some_of(&names, 4))
    };
    names.into_iter().map(error)
}

impl Row {
    fn card(&self) -> Option<&Scorecard> {
        match &self.outcome {
            Outcome::Scored(card) => Some(card),
            Outcome::NotJudged { .. } => None,
        }
    }

    fn remarks(&self) -> String {
        let remarks = match self.card() {
            Some(card) => [self.note.clone().unwrap_or_default(), card.cause()],
            None => ["not judged".into(), self.note.clone().unwrap_or_default()],
        };
        join(remarks.iter().filter(|remark| !remark.is_empty()), "; ")
    }
}

impl Class {
    pub fn all_are_full(&self) -> bool {
        let is_full = |row: &Row| row.card().is_some_and(Scorecard::is_full);
        self.submissions.iter().all(is_full)
    }

    pub fn add_to(&self, sheet: &mut Spreadsheet) {
        for row in &self.submissions {
            sheet.add(&row.name, row.card(), &row.remarks());
        }
        for file in &self.skipped {
            sheet.add(&file.name, None, &format!("skipped: {}", file.reason));
        }
    }
}
