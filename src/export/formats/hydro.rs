//! Hydro's import format.

use crate::export::built::BuiltPackage;
use crate::export::checker::{self, Form, Needs, Protocol, Shipped};
use crate::export::groups::{self, Sharing};
use crate::export::tree::Tree;
use crate::pipeline::zip_file::Node;
use crate::statement::Dialect;
use anyhow::Result;
use serde::Serialize;

const NEEDS: Needs = Needs {
    judge: "Hydro",
    protocol: Protocol::Words,
    standards: &["c++14", "c++17", "c++20"],
    form: Form::CppOrExecutable,
};

/// `testcases_max` and `total_time_limit`.
struct Allowance {
    cases: u64,
    seconds: u64,
}

/// What Hydro's installer sets.
const INSTALLED: Allowance = Allowance {
    cases: 120,
    seconds: 600,
};
const BUILT_IN: Allowance = Allowance {
    cases: 100,
    seconds: 60,
};
/// Java and Kotlin get this many times the time limit, and it counts towards the total.
const SLOW_LANGUAGES: u64 = 2;
const FILES_WITHOUT_RIGHTS: usize = 100;

#[derive(Serialize)]
struct Problem<'a> {
    pid: &'a str,
    title: &'a str,
}

#[derive(Serialize)]
struct Config {
    r#type: &'static str,
    time: String,
    memory: String,
    checker_type: &'static str,
    checker: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    judge_extra_files: Vec<&'static str>,
    subtasks: Vec<Subtask>,
}

#[derive(Serialize)]
struct Subtask {
    id: usize,
    /// Hydro refuses 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<u32>,
    /// A `min` without points would count as failed already, and be skipped.
    r#type: &'static str,
    r#if: Vec<usize>,
    cases: Vec<Case>,
}

#[derive(Serialize)]
struct Case {
    input: String,
    output: String,
}

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let manifest = built.manifest();
    tree.step("Upload the zip under Problems, Import From Hydro.");
    let problem = Problem {
        pid: built.short_name(),
        title: &manifest.problem.title,
    };
    tree.yaml("problem.yaml", &problem)?;
    for statement in built.statements {
        let path = format!("problem_{}.md", statement.language);
        tree.file(path, statement.markdown(Dialect::Hydro));
        for (name, picture) in statement.figures() {
            tree.file(
                format!("additional_file/{name}.svg"),
                picture.svg().into_string(),
            );
        }
    }
    let time_ms = manifest.limits.time_ms();
    let (checker, judge_extra_files) = add_checker(tree, built)?;
    let config = Config {
        r#type: "default",
        time: match time_ms % 1000 {
            0 => format!("{}s", time_ms / 1000),
            _ => format!("{time_ms}ms"),
        },
        memory: format!("{}m", manifest.limits.memory_mib()),
        checker_type: "testlib",
        checker,
        judge_extra_files,
        subtasks: add_tests(tree, built)?,
    };
    tree.yaml("testdata/config.yaml", &config)?;
    advise_on_limits(tree, time_ms);
    Ok(())
}

fn add_tests(tree: &mut Tree, built: &BuiltPackage) -> Result<Vec<Subtask>> {
    let manifest = built.manifest();
    let groups = groups::arrange(manifest.subtasks.len(), &built.tests, Sharing::Helpers);
    tree.steps.extend(groups::renumbering(&groups));
    let mut subtasks = Vec::new();
    for (group, id) in groups.iter().zip(1..) {
        let mut cases = Vec::new();
        for (test, number) in group.tests.iter().zip(1..) {
            tree.test(&format!("testdata/{}", test.name), "ans", test);
            tree.case(id, number, test);
            cases.push(Case {
                input: format!("{}.in", test.name),
                output: format!("{}.ans", test.name),
            });
        }
        let score = Some(group.points(manifest)?).filter(|&points| points > 0);
        subtasks.push(Subtask {
            id,
            score,
            r#type: if score.is_some() { "min" } else { "sum" },
            r#if: group.needs.iter().map(|index| index + 1).collect(),
            cases,
        });
    }
    Ok(subtasks)
}

/// Gives the checker's file, whose extension tells Hydro the language, and the files that it needs.
fn add_checker(tree: &mut Tree, built: &BuiltPackage) -> Result<(String, Vec<&'static str>)> {
    let (name, text, extra) = match checker::ship(tree, built, &NEEDS)? {
        Shipped::Cpp { text, standard, .. } => match standard {
            "c++14" => ("checker.cc".into(), text, Vec::new()),
            _ => (standard.replace("c++", "checker.cc.cc"), text, Vec::new()),
        },
        Shipped::Executable(file) => {
            tree.add("testdata/checker.bin", Node::Script(file));
            let launcher = "chmod +x checker.bin\nexec ./checker.bin \"$@\"\n";
            ("checker.bash".into(), launcher.into(), vec!["checker.bin"])
        }
    };
    tree.file(format!("testdata/{name}"), text);
    Ok((name, extra))
}

fn advise_on_limits(tree: &mut Tree, time_ms: u64) {
    let cases = tree.cases.len() as u64;
    let seconds = (cases * time_ms * SLOW_LANGUAGES).div_ceil(1000);
    let fitting = |allowed: &Allowance| {
        let by_time = allowed.seconds * 1000 / (time_ms * SLOW_LANGUAGES);
        allowed.cases.min(by_time)
    };
    if cases > fitting(&INSTALLED) {
        tree.step(format!(
            "Raise the judge's `testcases_max` to {cases} and `total_time_limit` to {seconds} \
             where they are lower; its installer sets {} and {}. Or export with --max-tests {}.",
            INSTALLED.cases,
            INSTALLED.seconds,
            fitting(&INSTALLED)
        ));
    } else if cases > fitting(&BUILT_IN) {
        let without_java = BUILT_IN.cases.min(BUILT_IN.seconds * 1000 / time_ms);
        tree.step(format!(
            "This fits a judge as Hydro's installer sets it up. One that was set up by hand takes \
             {without_java} such cases, or {} with Java or Kotlin; --max-tests lists fewer.",
            fitting(&BUILT_IN)
        ));
    }
    if tree.in_zip.len() >= FILES_WITHOUT_RIGHTS {
        tree.step(format!(
            "Only an administrator can add files later: others may have {FILES_WITHOUT_RIGHTS}."
        ));
    }
}
