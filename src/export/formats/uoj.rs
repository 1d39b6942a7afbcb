//! Universal Online Judge, for its built-in judger. A subtask is a run of consecutive tests there.

use crate::export::built::BuiltPackage;
use crate::export::checker::{self, Form, Needs, Protocol};
use crate::export::groups::{self, Sharing};
use crate::export::tree::Tree;
use crate::package::manifest::FILE;
use crate::statement::Dialect;
use anyhow::{Result, ensure};
use std::fmt::Display;

/// UOJ names no standard, so its compiler's default holds.
const NEEDS: Needs = Needs {
    judge: "UOJ",
    protocol: Protocol::Words,
    standards: &["gnu++14", "gnu++17"],
    form: Form::Cpp,
};

/// `problem.conf`: a key and its value on each line.
#[derive(Default)]
struct Settings(String);

impl Settings {
    fn set(&mut self, key: impl Display, value: impl Display) {
        self.0 += &format!("{key} {value}\n");
    }
}

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    tree.flat_zip = true;
    let (manifest, name) = (built.manifest(), built.short_name());
    let time_ms = manifest.limits.time_ms();
    ensure!(
        time_ms.is_multiple_of(1000),
        "{FILE}: UOJ's judger takes whole seconds, and would cut `time_ms = {time_ms}` to {} s",
        time_ms / 1000
    );
    let step = "On the problem's data page, upload the zip and then synchronise (检验配置并同步数据). \
        Leave hacks off: they need a C++ solution and validator.";
    tree.step(step);

    let mut settings = Settings::default();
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
    add_subtasks(tree, built, &mut settings)?;
    // Contestants download these, and a contest's pretest runs on them.
    for (sample, number) in built.samples().zip(1..) {
        tree.test(&format!("ex_{name}{number}"), "ans", sample);
        tree.case("extra", number, sample);
    }
    settings.set("n_ex_tests", built.samples().count());
    settings.set("n_sample_tests", built.samples().count());
    tree.file("problem.conf", settings.0);
    tree.statements_to_paste(built.statements, Dialect::Uoj)?;
    let checker = checker::ship(tree, built, &NEEDS)?;
    tree.file("chk.cpp", checker.into_file());
    Ok(())
}

fn add_subtasks(tree: &mut Tree, built: &BuiltPackage, settings: &mut Settings) -> Result<()> {
    let manifest = built.manifest();
    let groups = groups::arrange(manifest.subtasks.len(), &built.tests, Sharing::Helpers);
    tree.steps.extend(groups::renumbering(&groups));
    settings.set("n_subtasks", groups.len());
    let mut number = 0;
    for (group, id) in groups.iter().zip(1..) {
        for test in &group.tests {
            number += 1;
            tree.test(&format!("{}{number}", built.short_name()), "ans", test);
            tree.case(id, number, test);
        }
        settings.set(format!("subtask_end_{id}"), number);
        settings.set(format!("subtask_score_{id}"), group.points(manifest)?);
        if !group.needs.is_empty() {
            settings.set(format!("subtask_dependence_{id}"), "many");
        }
        for (index, place) in group.needs.iter().zip(1..) {
            settings.set(format!("subtask_dependence_{id}_{place}"), index + 1);
        }
    }
    settings.set("n_tests", number);
    Ok(())
}
