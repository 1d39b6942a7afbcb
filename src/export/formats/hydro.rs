//! Exports for Hydro, in the format that its own import reads.

use crate::export::built_package::BuiltPackage;
use crate::export::checker::{
    self, CheckerForm, CheckerProtocol, CheckerRequirements, ShippedChecker,
};
use crate::export::groups::{self, Sharing};
use crate::export::upload::Upload;
use crate::pipeline::zip_file::Node;
use crate::statement::MarkdownDialect;
use anyhow::Result;
use serde::Serialize;

const CHECKER: CheckerRequirements = CheckerRequirements {
    judge: "Hydro",
    protocol: CheckerProtocol::Messages,
    standards: &["c++14", "c++17", "c++20"],
    form: CheckerForm::CppOrExecutable,
};

/// Hydro's settings `testcases_max` and `total_time_limit`.
pub struct JudgeLimits {
    pub cases: u64,
    seconds: u64,
}

/// Hydro's installer sets these limits.
pub const INSTALLED: JudgeLimits = JudgeLimits {
    cases: 120,
    seconds: 600,
};
/// A judge that was set up by hand has these limits.
const UNCONFIGURED: JudgeLimits = JudgeLimits {
    cases: 100,
    seconds: 60,
};
/// Java and Kotlin get this many times the time limit, and it counts towards the total.
const SLOW_LANGUAGE_FACTOR: u64 = 2;
const MAX_FILES_OF_ORDINARY_USERS: usize = 100;

#[derive(Serialize)]
struct ProblemYaml<'a> {
    pid: &'a str,
    title: &'a str,
}

#[derive(Serialize)]
struct ConfigYaml {
    r#type: &'static str,
    time: String,
    memory: String,
    checker_type: &'static str,
    checker: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    judge_extra_files: Vec<&'static str>,
    subtasks: Vec<SubtaskSettings>,
}

#[derive(Serialize)]
struct SubtaskSettings {
    id: usize,
    /// A helper group has no score, because Hydro refuses a score of 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<u32>,
    /// A helper group has the type `sum`. As `min` it would count as failed, and be skipped.
    r#type: &'static str,
    r#if: Vec<usize>,
    cases: Vec<CaseFiles>,
}

#[derive(Serialize)]
struct CaseFiles {
    input: String,
    output: String,
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let manifest = built.manifest();
    upload.step("Upload the zip under Problems, Import From Hydro.");
    upload.step(
        "A second import makes a second problem, and the first keeps its old tests. To replace \
         them, upload all files of testdata/ on the first problem's Files page, and rejudge.",
    );
    let problem = ProblemYaml {
        pid: built.short_name(),
        title: &manifest.problem.title,
    };
    upload.yaml("problem.yaml", &problem)?;
    for statement in built.statements {
        // Hydro passes over a file whose language has a hyphen, and writes `zh_TW` itself.
        let language = statement.language.to_string().replace('-', "_");
        upload.file(
            format!("problem_{language}.md"),
            statement.markdown(MarkdownDialect::Hydro),
        );
        upload.figures(
            "additional_file",
            statement,
            MarkdownDialect::Hydro.image_formats(),
        )?;
    }
    let time_ms = manifest.limits.time_ms();
    let (checker, judge_extra_files) = add_checker(upload, built)?;
    let config = ConfigYaml {
        r#type: "default",
        time: match time_ms % 1000 {
            0 => format!("{}s", time_ms / 1000),
            _ => format!("{time_ms}ms"),
        },
        memory: format!("{}m", manifest.limits.memory_mib()),
        checker_type: "testlib",
        checker,
        judge_extra_files,
        subtasks: add_tests(upload, built)?,
    };
    upload.yaml("testdata/config.yaml", &config)?;
    advise_on_limits(upload, time_ms);
    Ok(())
}

fn add_tests(upload: &mut Upload, built: &BuiltPackage) -> Result<Vec<SubtaskSettings>> {
    let manifest = built.manifest();
    let groups = groups::arrange(manifest.subtasks.len(), &built.tests, Sharing::Helpers);
    upload.steps.extend(groups::renumbering(&groups));
    let mut subtasks = Vec::new();
    for (group, id) in groups.iter().zip(1..) {
        let mut cases = Vec::new();
        for (test, number) in group.tests.iter().zip(1..) {
            upload.test(&format!("testdata/{}", test.name), "ans", test);
            upload.case(id, number, test);
            cases.push(CaseFiles {
                input: format!("{}.in", test.name),
                output: format!("{}.ans", test.name),
            });
        }
        let score = Some(group.points(manifest)?).filter(|&points| points > 0);
        subtasks.push(SubtaskSettings {
            id,
            score,
            r#type: if score.is_some() { "min" } else { "sum" },
            r#if: group.dependencies.iter().map(|index| index + 1).collect(),
            cases,
        });
    }
    Ok(subtasks)
}

/// Returns the checker's file name, whose extension tells Hydro the language, and the names of the
/// other files that the checker needs.
fn add_checker(upload: &mut Upload, built: &BuiltPackage) -> Result<(String, Vec<&'static str>)> {
    let (name, text, extra) = match checker::ship(upload, built, &CHECKER)? {
        ShippedChecker::Cpp { text, standard, .. } => match standard {
            "c++14" => ("checker.cc".into(), text, Vec::new()),
            _ => (standard.replace("c++", "checker.cc.cc"), text, Vec::new()),
        },
        ShippedChecker::Executable(file) => {
            upload.add("testdata/checker.bin", Node::Script(file));
            let launcher = "chmod +x checker.bin\nexec ./checker.bin \"$@\"\n";
            ("checker.bash".into(), launcher.into(), vec!["checker.bin"])
        }
    };
    upload.file(format!("testdata/{name}"), text);
    Ok((name, extra))
}

fn advise_on_limits(upload: &mut Upload, time_ms: u64) {
    let cases = upload.cases.len() as u64;
    let seconds = (cases * time_ms * SLOW_LANGUAGE_FACTOR).div_ceil(1000);
    let fitting = |allowed: &JudgeLimits| {
        let by_time = allowed.seconds * 1000 / (time_ms * SLOW_LANGUAGE_FACTOR);
        allowed.cases.min(by_time)
    };
    if cases > fitting(&INSTALLED) {
        upload.step(format!(
            "Raise the judge's `testcases_max` to {cases} and `total_time_limit` to {seconds} \
             where they are lower; its installer sets {} and {}. Or export with --max-tests {}.",
            INSTALLED.cases,
            INSTALLED.seconds,
            fitting(&INSTALLED)
        ));
    } else if cases > fitting(&UNCONFIGURED) {
        let without_java = UNCONFIGURED
            .cases
            .min(UNCONFIGURED.seconds * 1000 / time_ms);
        upload.step(format!(
            "This fits a judge as Hydro's installer sets it up. One that was set up by hand takes \
             {without_java} such cases, or {} with Java or Kotlin; --max-tests lists fewer.",
            fitting(&UNCONFIGURED)
        ));
    }
    if upload.in_zip.len() >= MAX_FILES_OF_ORDINARY_USERS {
        upload.step(format!(
            "Only an administrator can add files later: others may have \
             {MAX_FILES_OF_ORDINARY_USERS}."
        ));
    }
}
