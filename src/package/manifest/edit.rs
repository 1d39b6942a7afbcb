//! Edits the manifest, and leaves the rest of the file as it was, with its comments and encoding.

use super::{Declarations, FILE, Manifest, Solution, plan_file, verdict_list};
use crate::package::expected::Expected;
use crate::support::toml_file::parse_toml;
use crate::support::{files, text};
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, Value, value};

/// Appends a `[[test]]` whose input is this file of the package.
pub fn add_fixed_test(root: &Path, why: &str, file: &str) -> Result<()> {
    edit_tests(root, |tests| {
        tests.push(Table::from_iter([("why", why), ("file", file)]))
    })
}

/// Replaces the planned tests by these pairs of purpose and command. They go into the plan file
/// where the manifest names one, and otherwise into the manifest itself.
pub fn replace_planned_tests(
    root: &Path,
    manifest: &Manifest,
    plan: &[(String, String)],
) -> Result<()> {
    let table =
        |(why, command): &(String, String)| Table::from_iter([("why", why), ("generate", command)]);
    let mut inline: Vec<Table> = plan.iter().map(table).collect();
    if let Some(name) = &manifest.plan {
        write_plan_file(&root.join(name.get_ref()), inline.drain(..).collect())?;
    }
    edit_tests(root, |tests| {
        tests.retain(|test| test.get("planned").and_then(Item::as_bool) != Some(true));
        for mut test in inline {
            test["planned"] = value(true);
            tests.push(test);
        }
    })
}

fn write_plan_file(path: &Path, tests: ArrayOfTables) -> Result<()> {
    const HEADER: &str =
        "# `dab plan --write` wrote this file, and will replace it. Add your own tests to";
    let mut document = DocumentMut::new();
    document["format"] = value(plan_file::FORMAT);
    document["test"] = tests.into();
    files::write(path, format!("{HEADER} {FILE}.\n{document}").as_bytes())
}

/// Gives some solutions a new `expect`, and adds a table for each that the file does not list.
/// They must be in the manifest's order.
pub fn declare(root: &Path, manifest: &Manifest, new: &[(&Solution, &[Expected])]) -> Result<()> {
    edit(root, |mut text| {
        ensure!(
            text == manifest.text,
            "{FILE} was changed while the build ran, so nothing was recorded"
        );
        // Going backwards keeps the spans of the earlier solutions right.
        let listed = new.iter().filter(|(solution, _)| solution.is_listed());
        for (solution, verdicts) in listed.rev() {
            let place = solution.expect.span();
            if place.is_empty() {
                add_expect(&mut text, solution, &verdict_list::changed("[]", verdicts)?);
            } else {
                let list = verdict_list::changed(&text[place.clone()], verdicts)?;
                text.replace_range(place, &list);
            }
        }
        for (solution, verdicts) in new.iter().filter(|(solution, _)| !solution.is_listed()) {
            text = with_document(&text, |document| add_solution(document, solution, verdicts))?;
        }
        Ok(text)
    })
}

/// Adds a solution after the last one, in the form in which the others are written.
fn add_solution(
    document: &mut DocumentMut,
    solution: &Solution,
    verdicts: &[Expected],
) -> Result<()> {
    let mut table = Table::from_iter([("source", solution.source.get_ref())]);
    table["expect"] = value(Value::from_iter(verdicts.iter().map(Expected::to_string)));
    match document.get_mut("solution") {
        Some(Item::ArrayOfTables(solutions)) => solutions.push(table),
        Some(Item::Value(Value::Array(solutions))) => solutions.push(table.into_inline_table()),
        _ => bail!("{FILE} has no list of solutions"),
    }
    Ok(())
}

/// Inserts an `expect` after `source`. It gets its own line unless the solution is an inline table.
fn add_expect(text: &mut String, solution: &Solution, list: &str) {
    let source = solution.source.span();
    let line_start = text[..source.start].rfind('\n').map_or(0, |end| end + 1);
    let rest = text[source.end..].lines().next().unwrap_or_default();
    if rest.trim_start().starts_with([',', '}']) {
        return text.insert_str(source.end, &format!(", expect = {list}"));
    }
    let line = &text[line_start..];
    let indent = &line[..line.len() - line.trim_start().len()];
    let (line_end, new_line) = (
        source.end + rest.len(),
        format!("\n{indent}expect = {list}"),
    );
    text.insert_str(line_end, &new_line);
}

fn edit_tests(root: &Path, change: impl FnOnce(&mut ArrayOfTables)) -> Result<()> {
    let change_tests = |document: &mut DocumentMut| {
        let Some(Item::ArrayOfTables(tests)) = document.get_mut("test") else {
            bail!("{FILE} can only be changed when its tests are [[test]] tables");
        };
        change(tests);
        Ok(())
    };
    edit(root, |text| with_document(&text, change_tests))
}

/// Changes the text through `toml_edit`. The text up to the seed is kept from it, because a seed
/// may have 64 bits, which is more than it reads. The seed stands before every table.
fn with_document(
    text: &str,
    change: impl FnOnce(&mut DocumentMut) -> Result<()>,
) -> Result<String> {
    let (head, rest) = text.split_at(end_of_seed(text)?);
    let mut document: DocumentMut = rest.parse().context(FILE)?;
    change(&mut document)?;
    Ok(format!("{head}{document}"))
}

/// Returns the offset just after the value of `seed`, or 0 if the manifest has none.
fn end_of_seed(text: &str) -> Result<usize> {
    #[derive(serde::Deserialize)]
    struct Top {
        seed: Option<toml::Spanned<u64>>,
    }
    let Top { seed } = parse_toml(FILE, text)?;
    Ok(seed.map_or(0, |seed| seed.span().end))
}

/// Passes the decoded text through `change`, and writes it back in the same encoding and with the
/// same line endings. A change that would break the manifest is refused.
fn edit(root: &Path, change: impl FnOnce(String) -> Result<String>) -> Result<()> {
    let path = root.join(FILE);
    let old = files::read(&path, files::MAX_TEXT)?;
    let mut new = change(text::normalise(&old)?)?;
    if text::decode(&old)?.0.contains("\r\n") {
        new = new.replace('\n', "\r\n");
    }
    let new = encoded_like(&old, &new);
    Manifest::parse_with(&new, Declarations::ToBeMeasured)
        .context("the change would break the manifest")?;
    files::write(&path, &new)
}

fn encoded_like(old: &[u8], text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    match old {
        [0xEF, 0xBB, 0xBF, ..] => marked.into(),
        [0xFF, 0xFE, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into(),
    }
}
