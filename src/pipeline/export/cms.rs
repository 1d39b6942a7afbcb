//! CMS, in the format of its `italy_yaml` loader.

use super::{BuiltPackage, Tree};
use crate::pipeline::document::Typesetter;
use crate::pipeline::text;
use anyhow::{Context, Result};
use serde_json::json;

/// The loader finds a statement by the English name of its language.
const LANGUAGES: &str = "ar:arabic bg:bulgarian de:german en:english es:spanish fr:french it:italian ja:japanese \
                         ko:korean pl:polish pt:portuguese ro:romanian ru:russian tr:turkish uk:ukrainian zh:chinese";

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let (manifest, tests) = (built.manifest(), &built.build.tests);
    let typesetter = Typesetter::find()
        .with_context(|| format!("CMS takes statements as PDF only. {}", Typesetter::ABSENT))?;
    for statement in built.statements {
        let name = LANGUAGES
            .split(' ')
            .find_map(|pair| pair.strip_prefix(&statement.language)?.strip_prefix(':'));
        let name = name.with_context(|| {
            format!(
                "CMS's name for the language `{}` is not known here",
                statement.language
            )
        })?;
        tree.file(format!("statement/{name}.pdf"), typesetter.pdf(statement)?);
    }
    for (index, test) in tests.iter().enumerate() {
        tree.file(format!("input/input{index}.txt"), test.input.clone());
        tree.file(format!("output/output{index}.txt"), test.answer.clone());
    }
    // Patterns, unlike counts, let subtasks overlap. CMS numbers tests from 000.
    let groups = manifest.subtasks.iter().map(|subtask| {
        let members =
            (0..tests.len()).filter(|&index| tests[index].subtasks.contains(&subtask.id()));
        json!([
            subtask.points(),
            format!(
                "^({})$",
                text::join(members.map(|index| format!("{index:03}")), "|")
            )
        ])
    });
    let task = json!({
        "name": manifest.problem.short_name.get_ref(),
        "title": manifest.problem.title,
        "time_limit": manifest.limits.seconds(),
        "memory_limit": manifest.limits.memory_mib(),
        "n_input": tests.len(),
        // Empty names select stdin and stdout.
        "infile": "",
        "outfile": "",
        "primary_language": built.statements[0].language,
        "token_mode": "disabled",
        "public_testcases": "all",
        "score_mode": "max_subtask",
        "score_type": "GroupMin",
        "score_type_parameters": groups.collect::<Vec<_>>(),
    });
    tree.steps.push(format!(
        "Unpack the zip on the server and run `cmsImportTask -L italy_yaml {}`.",
        manifest.problem.short_name
    ));
    tree.yaml("task.yaml", task)
}
