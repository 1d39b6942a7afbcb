//! DMOJ: one batch for each subtask. The samples form no batch of their own, since a failed batch
//! of 0 points would skip all others.

use crate::export::built::BuiltPackage;
use crate::export::checker::{self, Form, Needs, Protocol, Shipped};
use crate::export::tree::Tree;
use crate::pipeline::zip_file::{self, Node};
use crate::statement::Dialect;
use anyhow::Result;
use serde::Serialize;

const NEEDS: Needs = Needs {
    judge: "DMOJ",
    protocol: Protocol::ExitCodes,
    standards: &["c++17", "c++20"],
    form: Form::CppOrExecutable,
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
struct Init {
    archive: &'static str,
    checker: Checker,
    test_cases: Vec<Batch>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Checker {
    Bridged { name: &'static str, args: Bridge },
    Module(&'static str),
}

#[derive(Serialize)]
struct Bridge {
    files: &'static str,
    lang: String,
    r#type: &'static str,
    /// The checker's words may give the answer away.
    feedback: bool,
}

#[derive(Serialize)]
struct Batch {
    points: u32,
    batched: Vec<Case>,
}

#[derive(Serialize)]
struct Case {
    r#in: String,
    out: String,
}

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let manifest = built.manifest();
    let step = "Unpack the zip into a folder that the judge's `problem_storage_globs` covers.";
    tree.step(step);
    tree.step(format!(
        "On the site, add the problem `{}` with {} s, {} KB and partial points allowed, and tick \
         \"manually managed\", or the site takes the data for its own.",
        built.short_name(),
        manifest.limits.seconds(),
        manifest.limits.memory_mib() << 10
    ));
    tree.statements_to_paste(built.statements, Dialect::Dmoj)?;

    let mut test_cases = Vec::new();
    for subtask in &manifest.subtasks {
        let mut batched = Vec::new();
        for (test, number) in built.tests_of(subtask.id()).zip(1..) {
            tree.case(subtask.id(), number, test);
            batched.push(Case {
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
    let init = Init {
        archive: "data.zip",
        checker: add_checker(tree, built)?,
        test_cases,
    };
    tree.file(init.archive, zip_file::blob(&data)?);
    tree.yaml("init.yml", &init)
}

fn add_checker(tree: &mut Tree, built: &BuiltPackage) -> Result<Checker> {
    Ok(match checker::ship(tree, built, &NEEDS)? {
        Shipped::Cpp { text, standard, .. } => {
            let args = Bridge {
                files: "checker.cpp",
                lang: standard.replace("c++", "CPP"),
                r#type: "testlib",
                feedback: false,
            };
            tree.file(args.files, text);
            let name = "bridged";
            Checker::Bridged { name, args }
        }
        Shipped::Executable(file) => {
            tree.add("checker", Node::Script(file));
            tree.file("checker.py", LAUNCHER);
            Checker::Module("checker.py")
        }
    })
}
