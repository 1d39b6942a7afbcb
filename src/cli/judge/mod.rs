//! `dab judge`: scores one program or a whole class, or shows one test. The work is done in
//! `scoring`. This module picks the mode, and its submodules show the result.

mod args;
mod class;
mod next_commands;
mod one_test;
mod scorecard;
mod spreadsheet;

pub use self::args::Args;

use self::next_commands::NextCommands;
use super::shared::context::Context;
use super::shared::output::Output;
use crate::boards::rules;
use crate::feedback::{self, Explainer, Feedback, FeedbackFolder};
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::compile::{Compiled, Programs};
use crate::pipeline::workspace::Workspace;
use crate::scoring::{self, ClassOptions, ClassScores, Roster, Scorecard, Scorer, TestRun};
use crate::support::text::count;
use crate::toolchain::FileKind;
use anyhow::{Error, Result, anyhow, ensure};
use serde::Serialize;
use std::fmt;
use std::path::Path;

#[derive(Serialize)]
pub struct Judged {
    #[serde(flatten)]
    result: JudgeResult,
    #[serde(skip_serializing_if = "Option::is_none")]
    feedback: Option<Feedback>,
    #[serde(skip)]
    next_commands: Vec<String>,
    /// Errors that came after there were scores, which are still shown.
    #[serde(skip)]
    errors: Vec<Error>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JudgeResult {
    Program(Scorecard),
    Class(ClassScores),
    Test(TestRun),
}

pub fn run(args: Args, context: &Context) -> Result<Judged> {
    let mut workspace = context.workspace()?;
    if let Some(tests) = &args.tests {
        workspace.runner.hide(tests);
    }
    let languages = &workspace.package.manifest.languages;
    let is_program = FileKind::of(languages, &args.program) != FileKind::Unknown;
    let is_class = args.program.is_dir() || (!is_program && scoring::is_collection(&args.program));
    if let Some(csv) = &args.csv {
        spreadsheet::check_target(csv, languages)?;
    }
    ensure!(
        is_class || args.feedback.is_none(),
        "--feedback takes a class; put the program in a folder, and name that"
    );
    match &args.test {
        Some(name) => {
            ensure!(!is_class, "--test takes one program, and not a class");
            judge_one_test(&args, name, workspace, context)
        }
        None if is_class => judge_class(&args, workspace, context),
        None => judge_program(&args, workspace, context),
    }
}

fn judge_program(args: &Args, mut workspace: Workspace, context: &Context) -> Result<Judged> {
    let card = match workspace.compiler().submission(&args.program)? {
        Compiled::Error(message) => Scorecard::not_compiled(&workspace.package.manifest, message),
        Compiled::Program(program) => {
            let load = || tests_in_use(args, &workspace, context);
            let (tests, programs) = workspace.runner.prestart_supervisors_during(load)?;
            workspace.unlock();
            let scorer = Scorer {
                jury: &workspace.jury(&programs),
                tests: &tests,
                each_test: args.each_test,
            };
            scorer.score(&program)?
        }
    };
    let name = args.program.to_string_lossy();
    let write = |path: &Path| spreadsheet::write_program(path, &name, &card).err();
    let next = NextCommands::new(args, context, &workspace.package.manifest);
    Ok(Judged {
        errors: Vec::from_iter(args.csv.as_deref().and_then(write)),
        next_commands: next.for_program(&args.program, &card),
        result: JudgeResult::Program(card),
        feedback: None,
    })
}

fn judge_class(args: &Args, mut workspace: Workspace, context: &Context) -> Result<Judged> {
    workspace.runner.hide(&args.program);
    let folder = args.feedback.as_deref().map(FeedbackFolder::open);
    let folder = folder.transpose()?;
    let roster = read_roster(args, &workspace, context, folder.as_ref())?;
    workspace.compiler().announce(&roster.submissions());
    let (tests, programs) = tests_in_use(args, &workspace, context)?;
    // Feedback shows the package's samples and hides its other tests, whichever tests are judged.
    let own_tests = match (&folder, &args.tests) {
        (Some(_), Some(_)) => Some(package_tests(&workspace, context)?.0),
        _ => None,
    };
    let rules = rules::if_any(&workspace.package.manifest)?;
    workspace.unlock();

    let jury = workspace.jury(&programs);
    let scorer = Scorer {
        jury: &jury,
        tests: &tests,
        each_test: args.each_test,
    };
    let class = ClassScores::judge(roster, workspace.compiler(), &scorer, folder.is_some());
    let mut errors = class.errors();
    if let Some(path) = &args.csv {
        errors.extend(spreadsheet::write_class(path, &class).err());
    }
    let explainer = Explainer {
        jury: &jury,
        package: &workspace.package,
        rules: rules.as_ref(),
        judged_tests: &tests,
        package_tests: own_tests.as_ref().unwrap_or(&tests),
    };
    let feedback = folder.and_then(|folder| {
        let written = feedback::write(&folder, &class, &explainer, &mut errors);
        written.map_err(|error| errors.push(error)).ok()
    });
    let next = NextCommands::new(args, context, &workspace.package.manifest);
    Ok(Judged {
        errors,
        feedback,
        next_commands: next.for_class(&class),
        result: JudgeResult::Class(class),
    })
}

/// Reads the class, without the files that this command reads as tests or has written itself.
fn read_roster(
    args: &Args,
    workspace: &Workspace,
    context: &Context,
    feedback: Option<&FeedbackFolder>,
) -> Result<Roster> {
    let ours = [Some(&context.out), args.csv.as_ref(), args.tests.as_ref()];
    let old_pages = feedback.into_iter().flat_map(FeedbackFolder::old_pages);
    let options = ClassOptions {
        main: args.main.clone(),
        several: args.several,
        names: args.names,
        ignored: ours
            .into_iter()
            .flatten()
            .cloned()
            .chain(old_pages)
            .collect(),
    };
    let languages = &workspace.package.manifest.languages;
    Roster::read(&args.program, &options, languages)
}

fn judge_one_test(
    args: &Args,
    name: &Path,
    mut workspace: Workspace,
    context: &Context,
) -> Result<Judged> {
    let (test, programs) = if args.tests.is_some() {
        let (mut tests, programs) = tests_in_use(args, &workspace, context)?;
        (tests.remove(0), programs)
    } else if let Some(number) = scoring::test_number(name) {
        let (mut tests, programs) = package_tests(&workspace, context)?;
        let index = scoring::find_test(&tests, name, number)?;
        (tests.swap_remove(index), programs)
    } else {
        let programs = jury_programs(&workspace).map_err(|error| anyhow!("{error:#}"))?;
        let test = scoring::test_of_file(&workspace.jury(&programs), name)?;
        (test, programs)
    };
    let program = scoring::compile_program(workspace.compiler(), &args.program)?;
    workspace.unlock();
    let run = TestRun::of(&workspace.jury(&programs).judge, &program, &test)?;
    Ok(Judged {
        result: JudgeResult::Test(run),
        feedback: None,
        next_commands: Vec::new(),
        errors: Vec::new(),
    })
}

/// Returns the tests that `--tests` names, or else the package's, with the compiled jury.
fn tests_in_use(
    args: &Args,
    workspace: &Workspace,
    context: &Context,
) -> Result<(Vec<Test>, Programs)> {
    let Some(path) = &args.tests else {
        return package_tests(workspace, context);
    };
    let programs = jury_programs(workspace)?;
    let jury = workspace.jury(&programs);
    let tests = scoring::foreign_tests(&jury, path, args.test.as_deref(), args.skip_bad_tests)?;
    Ok((tests, programs))
}

/// A broken package is not the fault of the program to be judged, so the error is no `Finding`.
fn package_tests(workspace: &Workspace, context: &Context) -> Result<(Vec<Test>, Programs)> {
    let current = context.current_tests(workspace);
    let current = current.map_err(|error| anyhow!("cannot build the tests: {error:#}"))?;
    Ok((current.tests, current.programs))
}

fn jury_programs(workspace: &Workspace) -> Result<Programs> {
    let jury = workspace.package.manifest.jury();
    workspace.compiler().programs(jury)
}

impl Output for Judged {
    fn is_good(&self) -> bool {
        match &self.result {
            JudgeResult::Program(card) => card.is_full(),
            JudgeResult::Class(class) => class.all_are_full(),
            JudgeResult::Test(run) => run.verdict == Verdict::Ac,
        }
    }

    fn errors(&self) -> &[Error] {
        &self.errors
    }
}

impl fmt::Display for Judged {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.result {
            JudgeResult::Program(card) => scorecard::write(out, card)?,
            JudgeResult::Class(scores) => class::write(out, scores)?,
            JudgeResult::Test(run) => one_test::write(out, run)?,
        }
        if let Some(Feedback { index, pages }) = &self.feedback {
            let (pages, index) = (count(pages.len(), "page"), index.display());
            writeln!(
                out,
                "wrote {pages} of feedback, and {index} for the teacher"
            )?;
        }
        write!(out, "\n{}", self.next_commands.join("\n"))
    }
}
