//! Changes to the test plan that leave the rest of the file, comments included, as it was.

use super::{FILE, Manifest};
use crate::pipeline::{files, text};
use anyhow::{Context, Result};
use std::path::Path;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, value};

pub fn add_fixed_test(root: &Path, why: &str, file: &str) -> Result<()> {
    edit_tests(root, |tests| {
        tests.push(Table::from_iter([("why", why), ("file", file)]))
    })
}

/// Replaces the entries marked `planned` by these pairs of purpose and command.
pub fn replace_planned_tests(root: &Path, plan: &[(String, String)]) -> Result<()> {
    edit_tests(root, |tests| {
        tests.retain(|test| test.get("planned").and_then(Item::as_bool) != Some(true));
        for (why, command) in plan {
            let mut test = Table::from_iter([("why", why), ("generate", command)]);
            test["planned"] = value(true);
            tests.push(test);
        }
    })
}

fn edit_tests(root: &Path, change: impl FnOnce(&mut ArrayOfTables)) -> Result<()> {
    let path = root.join(FILE);
    let old = files::read(&path, files::MAX_TEXT)?;
    let mut document: DocumentMut = text::normalise(&old)?.parse()?;
    let tests = document
        .get_mut("test")
        .and_then(Item::as_array_of_tables_mut);
    change(tests.with_context(|| {
        format!("{FILE} can only be changed when its tests are [[test]] tables")
    })?);
    let ending = if text::decode(&old)?.0.contains("\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    let new = document.to_string().replace('\n', ending);
    Manifest::parse(new.as_bytes()).context("the change would break the manifest")?;
    files::write(&path, new.as_bytes())
}
