//! CMS, in the format of its `italy_yaml` loader.

use super::languages::english_name;
use crate::export::built::BuiltPackage;
use crate::export::checker::{self, Form, Needs, Protocol, Shipped};
use crate::export::tree::Tree;
use crate::package::manifest::Subtask;
use crate::pipeline::zip_file::Node;
use crate::statement::Typesetter;
use crate::support::text;
use anyhow::{Context, Result};
use serde::Serialize;

const NEEDS: Needs = Needs {
    judge: "CMS",
    protocol: Protocol::Cms,
    standards: &["gnu++17", "gnu++20"],
    form: Form::Executable,
};

/// Without any checker, CMS would compare tokens and say nothing.
const NOT_COMPILED: &str = "#!/bin/sh\necho 'compile check/checker.cpp first' >&2\nexit 1\n";

#[derive(Serialize)]
struct Task<'a> {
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
    /// Points and a pattern. Patterns, unlike counts, let subtasks overlap.
    score_type_parameters: Vec<(u32, String)>,
}

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let (manifest, name) = (built.manifest(), built.short_name());
    tree.step(format!(
        "Unpack the zip on the server with a tool that keeps symbolic links, such as unzip, and \
         run `cmsImportTask -L italy_yaml -c CONTEST_ID {name}`. Without -c it joins no contest."
    ));
    statements(tree, built)?;
    add_checker(tree, built)?;
    for sample in built.samples() {
        tree.test(&format!("att/{}", sample.name), "ans", sample);
    }
    for (index, test) in built.tests.iter().enumerate() {
        tree.file(format!("input/input{index}.txt"), test.input.clone());
        tree.file(format!("output/output{index}.txt"), test.answer.clone());
        tree.case("", format!("{index:03}"), test);
    }
    let group = |subtask: &Subtask| {
        let is_member = |&index: &usize| built.tests[index].subtasks.contains(&subtask.id());
        let members = (0..built.tests.len()).filter(is_member);
        let codes = text::join(members.map(|index| format!("{index:03}")), "|");
        (subtask.points(), format!("^({codes})$"))
    };
    let task = Task {
        name,
        title: &manifest.problem.title,
        time_limit: manifest.limits.seconds(),
        memory_limit: manifest.limits.memory_mib(),
        n_input: built.tests.len(),
        infile: "",
        outfile: "",
        primary_language: &built.statements[0].language,
        token_mode: "disabled",
        public_testcases: "all",
        score_mode: "max_subtask",
        score_type: "GroupMin",
        score_type_parameters: manifest.subtasks.iter().map(group).collect(),
    };
    tree.yaml("task.yaml", &task)
}

fn statements(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let typesetter = Typesetter::find()
        .with_context(|| format!("CMS takes statements as PDF only. {}", Typesetter::ABSENT))?;
    for statement in built.statements {
        let name = english_name(&statement.language)?;
        tree.file(format!("statement/{name}.pdf"), typesetter.pdf(statement)?);
    }
    // CMS 1.4 knows only this name, and later loaders allow it beside the others as a link.
    let main = english_name(&built.statements[0].language)?;
    tree.add("statement/statement.pdf", Node::Link(format!("{main}.pdf")));
    Ok(())
}

fn add_checker(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let executable = match checker::ship(tree, built, &NEEDS)? {
        Shipped::Executable(file) => Some(file),
        Shipped::Cpp { text, binary, .. } => {
            tree.file("check/checker.cpp", text);
            binary
        }
    };
    if executable.is_none() {
        let otherwise = match built.needs_its_checker() {
            true => "no submission can be judged",
            false => "CMS uses its own comparison",
        };
        tree.step(format!(
            "Before the import, run `g++ -O2 -static -o checker checker.cpp` in check/ on the \
             server, or {otherwise}. No static Linux program could be made here."
        ));
    }
    if let Some(file) = executable.or(built.needs_its_checker().then(|| NOT_COMPILED.into())) {
        tree.add("check/checker", Node::Script(file));
    }
    Ok(())
}
