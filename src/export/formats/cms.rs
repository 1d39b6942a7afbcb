//! Exports for CMS, the Contest Management System, in the format of its `italy_yaml` loader.

use super::languages::english_name;
use crate::export::built_package::BuiltPackage;
use crate::export::checker::{
    self, CheckerForm, CheckerProtocol, CheckerRequirements, ShippedChecker,
};
use crate::export::upload::Upload;
use crate::package::manifest::Subtask;
use crate::pipeline::zip_file::Node;
use crate::statement::Typesetter;
use crate::support::text;
use anyhow::{Context, Result};
use serde::Serialize;

const CHECKER: CheckerRequirements = CheckerRequirements {
    judge: "CMS",
    protocol: CheckerProtocol::Cms,
    standards: &["gnu++17", "gnu++20"],
    form: CheckerForm::Executable,
};

/// This script stands in for a checker that could not be compiled here, and fails loudly. Without
/// any checker, CMS would compare tokens and say nothing.
const NOT_COMPILED: &str = "#!/bin/sh\necho 'compile check/checker.cpp first' >&2\nexit 1\n";

/// The file `task.yaml`.
#[derive(Serialize)]
struct TaskYaml<'a> {
    name: &'a str,
    title: &'a str,
    time_limit: f64,
    memory_limit: u64,
    n_input: usize,
    /// Empty names select stdin and stdout.
    infile: &'a str,
    outfile: &'a str,
    primary_language: &'a str,
    token_mode: &'a str,
    public_testcases: &'a str,
    score_mode: &'a str,
    score_type: &'a str,
    /// Each subtask has its points and a regular expression for its tests, so subtasks can overlap.
    score_type_parameters: Vec<(u32, String)>,
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let (manifest, name) = (built.manifest(), built.short_name());
    upload.step(format!(
        "Unpack the zip on the server with a tool that keeps symbolic links, such as unzip, and \
         run `cmsImportTask -L italy_yaml -c CONTEST_ID {name}`. Without -c it joins no contest."
    ));
    upload.step(
        "To replace an earlier upload, delete its folder on the server, unpack again, and add -u. \
         CMS must answer \"data has changed\". Then re-evaluate the old submissions.",
    );
    mark_as_changed(upload, name);
    add_statements(upload, built)?;
    add_checker(upload, built)?;
    for sample in built.samples() {
        upload.test(&format!("att/{}", sample.name), "ans", sample);
    }
    for (index, test) in built.tests.iter().enumerate() {
        upload.file(format!("input/input{index}.txt"), test.input.clone());
        upload.file(format!("output/output{index}.txt"), test.answer.clone());
        upload.case("", format!("{index:03}"), test);
    }
    let group = |subtask: &Subtask| {
        let is_member = |&index: &usize| built.tests[index].subtasks.contains(&subtask.id());
        let members = (0..built.tests.len()).filter(is_member);
        let codes = text::join(members.map(|index| format!("{index:03}")), "|");
        (subtask.points(), format!("^({codes})$"))
    };
    let task = TaskYaml {
        name,
        title: &manifest.problem.title,
        time_limit: manifest.limits.seconds(),
        memory_limit: manifest.limits.memory_mib(),
        n_input: built.tests.len(),
        infile: "",
        outfile: "",
        primary_language: &built.statements[0].language.code,
        token_mode: "disabled",
        public_testcases: "all",
        score_mode: "max_subtask",
        score_type: "GroupMin",
        score_type_parameters: manifest.subtasks.iter().map(group).collect(),
    };
    upload.yaml("task.yaml", &task)
}

/// Makes `cmsImportTask -u` import the data even if the zip is unpacked over an earlier upload.
///
/// CMS updates a task only if one of its files is newer than the file `.itime`, which it touches
/// at each import. Our zip entries have a fixed date in 1980, so they would never be newer. The zip
/// therefore brings its own `.itime`, and a `task.yaml` that is dated later.
fn mark_as_changed(upload: &mut Upload, name: &str) {
    upload.only_in_zip(".itime", Node::File("".into()));
    upload.newest_zip_entry = Some(format!("{name}/task.yaml"));
}

fn add_statements(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let typesetter = Typesetter::find()
        .with_context(|| format!("CMS takes statements as PDF only. {}", Typesetter::ABSENT))?;
    let mut taken_names = Vec::new();
    for statement in built.statements {
        let (name, pdf) = (
            english_name(&statement.language)?,
            typesetter.pdf(statement)?,
        );
        if taken_names.contains(&name) {
            let path = format!("att/statement-{}.pdf", statement.language);
            upload.step(format!(
                "Point contestants to {path}: CMS takes only one statement in {name}."
            ));
            upload.file(path, pdf);
        } else {
            upload.file(format!("statement/{name}.pdf"), pdf);
            taken_names.push(name);
        }
    }
    // CMS 1.4 knows only this name, and later loaders allow it beside the others as a link.
    let main = taken_names[0];
    upload.add("statement/statement.pdf", Node::Link(format!("{main}.pdf")));
    Ok(())
}

fn add_checker(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let executable = match checker::ship(upload, built, &CHECKER)? {
        ShippedChecker::Executable(file) => Some(file),
        ShippedChecker::Cpp { text, binary, .. } => {
            upload.file("check/checker.cpp", text);
            binary
        }
    };
    if executable.is_none() {
        let otherwise = match built.needs_its_checker() {
            true => "no submission can be judged",
            false => "CMS uses its own comparison",
        };
        upload.step(format!(
            "Before the import, run `g++ -O2 -static -o checker checker.cpp` in check/ on the \
             server, or {otherwise}. No static Linux program could be made here."
        ));
    }
    if let Some(file) = executable.or(built.needs_its_checker().then(|| NOT_COMPILED.into())) {
        upload.add("check/checker", Node::Script(file));
    }
    Ok(())
}
