//! `dab judge`: scores one program or a whole class, or shows one test.

mod class;
mod one_test;
mod scorecard;
mod spreadsheet;
mod tests_in_use;

use self::class::Class;
use self::one_test::OneTest;
use self::scorecard::Scorecard;
use self::spreadsheet::Spreadsheet;
use self::tests_in_use::TestsInUse;
use super::shared::context::Context;
use super::shared::output::Output;
use crate::pipeline::compile::Compiled;
use crate::pipeline::judge::Submission;
use crate::pipeline::workspace::Workspace;
use crate::scoring::inputs::{CodePage, is_collection};
use crate::toolchain::FileKind;
use anyhow::{Error, Result, ensure};
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A source or an executable; or a class's submissions, in a folder or a zip
    program: PathBuf,
    /// Run one test, such as 037, and show its input, output, answer and stderr
    #[arg(long, value_name = "NAME", conflicts_with_all = ["each_test", "csv"])]
    test: Option<PathBuf>,
    /// Run every test, also after a failure, and give each one's verdict
    #[arg(long)]
    each_test: bool,
    /// Judge on someone else's tests
    #[arg(long, value_name = "ZIP or DIR")]
    tests: Option<PathBuf>,
    /// With --tests, leave out those with an invalid input or a wrong or missing answer
    #[arg(long, requires = "tests")]
    skip_bad_tests: bool,
    /// Also write the scores for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Where a student's folder holds several programs, judge the one called STEM.cpp or the like
    #[arg(long, value_name = "STEM")]
    main: Option<String>,
    /// The code page of a class's file names that are not UTF-8, such as gbk or cp857
    #[arg(long, value_name = "CODE PAGE")]
    names: Option<CodePage>,
}

#[derive(Serialize)]
pub struct Judged {
    #[serde(flatten)]
    result: Kind,
    /// They came when there were results already, which must not be lost.
    #[serde(skip)]
    errors: Vec<Error>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Kind {
    Program(Scorecard),
    Class(Class),
    Test(OneTest),
}

pub fn run(args: Args, context: &Context) -> Result<Judged> {
    let mut workspace = context.workspace()?;
    if let Some(tests) = &args.tests {
        workspace.runner.hide(tests);
    }
    let languages = &workspace.package.manifest.languages;
    let is_program = FileKind::of(languages, &args.program) != FileKind::Unknown;
    let is_class = args.program.is_dir() || (!is_program && is_collection(&args.program));
    if let Some(csv) = &args.csv {
        spreadsheet::check_target(csv, languages)?;
    }

    let mut errors = Vec::new();
    let result = match &args.test {
        Some(name) => {
            ensure!(!is_class, "--test takes one program, and not a class");
            Kind::Test(one_test::run(&args, name, &mut workspace, context)?)
        }
        None if is_class => Kind::Class(class::run(&args, &mut workspace, context, &mut errors)?),
        None => Kind::Program(score(&args, &mut workspace, context)?),
    };
    if let Some(path) = &args.csv {
        let mut sheet = Spreadsheet::new(&workspace.package.manifest);
        match &result {
            Kind::Program(card) => {
                sheet.add(&args.program.to_string_lossy(), Some(card), &card.cause())
            }
            Kind::Class(class) => class.add_to(&mut sheet),
            Kind::Test(_) => unreachable!("--test and --csv exclude each other"),
        }
        errors.extend(sheet.write(path).err());
    }
    Ok(Judged { result, errors })
}

fn score(args: &Args, workspace: &mut Workspace, context: &Context) -> Result<Scorecard> {
    let program = match workspace.compiler().submission(&args.program)? {
        Compiled::Program(program) => program,
        Compiled::Error(message) => {
            return Ok(Scorecard::not_compiled(
                &workspace.package.manifest,
                message,
            ));
        }
    };
    let in_use = || TestsInUse::of(args, workspace, context);
    let TestsInUse { tests, programs } = workspace.runner.warming_up(in_use)?;
    workspace.unlock();

    let submission = match args.each_test {
        true => Submission::on_every_test(&program),
        false => Submission::new(&program, None),
    };
    let results = workspace.jury(&programs).judge.all(&[submission], &tests)?;
    let manifest = &workspace.package.manifest;
    Ok(Scorecard::new(
        manifest,
        &tests,
        &results[0],
        args.each_test,
    ))
}

impl Output for Judged {
    fn is_good(&self) -> bool {
        match &self.result {
            Kind::Program(card) => card.is_full(),
            Kind::Class(class) => class.all_are_full(),
            Kind::Test(test) => test.passes(),
        }
    }

    fn errors(&self) -> &[Error] {
        &self.errors
    }
}

impl fmt::Display for Judged {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.result {
            Kind::Program(card) => card.fmt(out),
            Kind::Class(class) => class.fmt(out),
            Kind::Test(test) => test.fmt(out),
        }
    }
}
