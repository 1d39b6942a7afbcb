//! Exports for DMOJ, with one batch for each subtask. The samples form no batch of their own,
//! because a failed batch of 0 points would skip all the others.

use crate::export::built_package::BuiltPackage;
use crate::export::checker::{
    self, CheckerForm, CheckerProtocol, CheckerRequirements, ShippedChecker,
};
use crate::export::upload::Upload;
use crate::pipeline::zip_file::{self, Node};
use crate::statement::MarkdownDialect;
use anyhow::Result;
use serde::Serialize;

const CHECKER: CheckerRequirements = CheckerRequirements {
    judge: "DMOJ",
    protocol: CheckerProtocol::ExitCodes,
    standards: &["c++17", "c++20"],
    form: CheckerForm::CppOrExecutable,
};

/// DMOJ runs a finished program only through a checker module of the problem's own.
const LAUNCHER: &str = r#"import os
import subprocess

from dmoj.judgeenv import get_problem_root
from dmoj.utils.helper_files import mktemp


def check(process_output, judge_output, judge_input, problem_id, **kwargs):
    checker = os.path.join(get_problem_root(problem_id), "checker")
    with mktemp(judge_input) as a, mktemp(process_output) as b, mktemp(judge_output) as c:
        run = subprocess.run([checker, a.name, b.name, c.name], capture_output=True, timeout=60)
    if run.returncode not in (0, 1, 2):
        raise RuntimeError(run.stderr)
    return run.returncode == 0
"#;

#[derive(Serialize)]
struct InitYaml {
    archive: &'static str,
    checker: CheckerSetting,
    test_cases: Vec<Batch>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum CheckerSetting {
    Bridged {
        name: &'static str,
        args: BridgeArguments,
    },
    Module(&'static str),
}

#[derive(Serialize)]
struct BridgeArguments {
    files: &'static str,
    lang: String,
    r#type: &'static str,
    /// This is off, because the checker's message may give the answer away.
    feedback: bool,
}

#[derive(Serialize)]
struct Batch {
    points: u32,
    batched: Vec<CaseFiles>,
}

#[derive(Serialize)]
struct CaseFiles {
    r#in: String,
    out: String,
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let manifest = built.manifest();
    let step = "Unpack the zip into a folder that the judge's `problem_storage_globs` covers.";
    upload.step(step);
    upload.step(format!(
        "On the site, add the problem `{}` with {} s, {} KB and partial points allowed, and tick \
         \"manually managed\", or the site takes the data for its own.",
        built.short_name(),
        manifest.limits.seconds(),
        manifest.limits.memory_mib() << 10
    ));
    upload.step(
        "To replace an earlier upload, unpack over it on every judge machine. New submissions use \
         the new tests at once; rejudge the old ones.",
    );
    upload.statements_to_paste(built.statements, MarkdownDialect::Dmoj)?;

    let mut test_cases = Vec::new();
    for subtask in &manifest.subtasks {
        let mut batched = Vec::new();
        for (test, number) in built.tests_of(subtask.id()).zip(1..) {
            upload.case(subtask.id(), number, test);
            batched.push(CaseFiles {
                r#in: format!("{}.in", test.name),
                out: format!("{}.ans", test.name),
            });
        }
        let points = subtask.points();
        test_cases.push(Batch { points, batched });
    }
    let mut data = Vec::new();
    for test in &built.tests {
        data.push((format!("{}.in", test.name), Node::File(test.input.clone())));
        data.push((
            format!("{}.ans", test.name),
            Node::File(test.answer.clone()),
        ));
    }
    let init = InitYaml {
        archive: "data.zip",
        checker: add_checker(upload, built)?,
        test_cases,
    };
    upload.file(init.archive, zip_file::blob(&data)?);
    upload.yaml("init.yml", &init)
}

fn add_checker(upload: &mut Upload, built: &BuiltPackage) -> Result<CheckerSetting> {
    Ok(match checker::ship(upload, built, &CHECKER)? {
        ShippedChecker::Cpp { text, standard, .. } => {
            let args = BridgeArguments {
                files: "checker.cpp",
                lang: standard.replace("c++", "CPP"),
                r#type: "testlib",
                feedback: false,
            };
            upload.file(args.files, text);
            let name = "bridged";
            CheckerSetting::Bridged { name, args }
        }
        ShippedChecker::Executable(file) => {
            upload.add("checker", Node::Script(file));
            upload.file("checker.py", LAUNCHER);
            CheckerSetting::Module("checker.py")
        }
    })
}
