//! Exports for the Universal Online Judge and its built-in judger. Both the original
//! (vfleaking/uoj) and the community version (UOJ-System) can read it. A subtask there is a run of
//! consecutive tests.

use crate::export::built_package::BuiltPackage;
use crate::export::checker::{
    self, CheckerForm, CheckerProtocol, CheckerRequirements, ShippedChecker,
};
use crate::export::groups::{self, Sharing};
use crate::export::upload::Upload;
use crate::package::manifest::FILE;
use crate::statement::MarkdownDialect;
use anyhow::{Result, ensure};
use std::fmt::Display;

const CHECKER: CheckerRequirements = CheckerRequirements {
    judge: "UOJ",
    protocol: CheckerProtocol::Messages,
    standards: &["c++17", "c++14"],
    form: CheckerForm::Cpp,
};

/// The text of `problem.conf`, which has one key and its value on each line.
#[derive(Default)]
struct ProblemConf(String);

impl ProblemConf {
    fn set(&mut self, key: impl Display, value: impl Display) {
        self.0 += &format!("{key} {value}\n");
    }
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    upload.flat_zip = true;
    let (manifest, name) = (built.manifest(), built.short_name());
    let time_ms = manifest.limits.time_ms();
    ensure!(
        time_ms.is_multiple_of(1000),
        "{FILE}: UOJ's judger takes whole seconds, and would cut `time_ms = {time_ms}` to {} s",
        time_ms / 1000
    );
    upload.step(
        "On the problem's data page, upload the zip. If hacks are on, turn them off (禁止使用hack): \
         they need programs that are not exported. Then synchronise (与svn仓库同步 or \
         检验配置并同步数据).",
    );
    upload.step(
        "To replace an earlier upload, first clear the data (重置题目数据 or 清空题目数据). The new \
         tests count only after you synchronise again. Then rejudge (重测).",
    );

    let mut settings = ProblemConf::default();
    settings.set("use_builtin_judger", "on");
    settings.set("time_limit", time_ms / 1000);
    settings.set("memory_limit", manifest.limits.memory_mib());
    settings.set(
        "output_limit",
        manifest.limits.output_bytes().div_ceil(1 << 20),
    );
    for (kind, extension) in [("input", "in"), ("output", "ans")] {
        settings.set(format!("{kind}_pre"), name);
        settings.set(format!("{kind}_suf"), extension);
    }
    add_subtasks(upload, built, &mut settings)?;
    // Contestants download the extra tests, and a contest's pretest runs on them.
    for (sample, number) in built.samples().zip(1..) {
        upload.test(&format!("ex_{name}{number}"), "ans", sample);
        upload.case("extra", number, sample);
    }
    settings.set("n_ex_tests", built.samples().count());
    settings.set("n_sample_tests", built.samples().count());
    upload.file("problem.conf", settings.0);
    upload.statements_to_paste(built.statements, MarkdownDialect::Uoj)?;
    add_checker(upload, built)
}

/// The community version needs the name `chk.cpp`. The original compiles a file of that name as
/// C++03, but it prefers a name with a standard in it, such as `chk17.cpp`.
fn add_checker(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let checker = checker::ship(upload, built, &CHECKER)?;
    if let ShippedChecker::Cpp { text, standard, .. } = &checker {
        upload.file(standard.replace("c++", "chk") + ".cpp", text.clone());
    }
    upload.file("chk.cpp", checker.into_file());
    Ok(())
}

fn add_subtasks(
    upload: &mut Upload,
    built: &BuiltPackage,
    settings: &mut ProblemConf,
) -> Result<()> {
    let manifest = built.manifest();
    let groups = groups::arrange(manifest.subtasks.len(), &built.tests, Sharing::Helpers);
    upload.steps.extend(groups::renumbering(&groups));
    settings.set("n_subtasks", groups.len());
    let mut number = 0;
    for (group, id) in groups.iter().zip(1..) {
        for test in &group.tests {
            number += 1;
            upload.test(&format!("{}{number}", built.short_name()), "ans", test);
            upload.case(id, number, test);
        }
        settings.set(format!("subtask_end_{id}"), number);
        settings.set(format!("subtask_score_{id}"), group.points(manifest)?);
        if !group.dependencies.is_empty() {
            settings.set(format!("subtask_dependence_{id}"), "many");
        }
        for (index, place) in group.dependencies.iter().zip(1..) {
            settings.set(format!("subtask_dependence_{id}_{place}"), index + 1);
        }
    }
    settings.set("n_tests", number);
    Ok(())
}
