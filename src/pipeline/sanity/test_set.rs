//! Looks through the finished tests for things that are legal, but are rarely meant: untidy white
//! space, subtasks that cannot be told apart, and files of test cases that no test uses.

use crate::package::Package;
use crate::package::manifest::{FILE, Manifest};
use crate::package::test::Test;
use crate::pipeline::compile::used_files;
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::{files, text};
use anyhow::Result;
use std::collections::{BTreeMap, BTreeSet};
use std::io::BufRead;

const CASES_FOLDER: &str = "tests/cases";
const NAMES_IN_A_NOTE: usize = 5;

pub fn notes_on_tests(package: &Package, tests: &[Test], cache: &Cache) -> Result<Vec<String>> {
    let mut notes = untidy_inputs(&package.manifest, tests, cache)?;
    notes.extend(equal_subtasks(&package.manifest, tests));
    notes.extend(forgotten_cases(package)?);
    Ok(notes)
}

/// Gives one note for each sort of untidiness that the validator has let through.
fn untidy_inputs(manifest: &Manifest, tests: &[Test], cache: &Cache) -> Result<Vec<String>> {
    let mut names_by_flaw: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for test in tests {
        let find = || Ok(first_flaw(&test.input)?.map(String::from));
        if let Some(flaw) = cache.memo(&("white space", test.input.digest()), find)? {
            names_by_flaw.entry(flaw).or_default().push(&test.name);
        }
    }
    let note = |(flaw, names): (String, Vec<&str>)| {
        let (source, tests) = (&manifest.validator.source, text::count(names.len(), "test"));
        let names = text::some_of(&names, NAMES_IN_A_NOTE);
        format!(
            "the validator {source} accepts {flaw} in {tests} ({names}); \
             a solution that reads lines or characters may fail there"
        )
    };
    Ok(names_by_flaw.into_iter().map(note).collect())
}

fn first_flaw(input: &Blob) -> std::io::Result<Option<&'static str>> {
    let (mut reader, mut line) = (input.open()?, Vec::new());
    while reader.read_until(b'\n', &mut line)? > 0 {
        let flaw = match &line[..] {
            [0xEF, 0xBB, 0xBF, ..] => "a byte-order mark (BOM)",
            _ if line.contains(&b'\r') => "Windows line endings (CRLF)",
            [.., b' ', b'\n'] => "a trailing space",
            [b' ', ..] => "a leading space",
            _ if line.contains(&b'\t') => "a tab",
            _ if line.windows(2).any(|pair| pair == b"  ") => "two spaces in a row",
            [.., b'\n'] => {
                line.clear();
                continue;
            }
            _ => "a last line without a newline",
        };
        return Ok(Some(flaw));
    }
    Ok(None)
}

fn equal_subtasks(manifest: &Manifest, tests: &[Test]) -> Vec<String> {
    let mut ids_by_tests: BTreeMap<Vec<bool>, Vec<u32>> = BTreeMap::new();
    for id in manifest.subtasks.iter().map(|subtask| subtask.id()) {
        let members = tests.iter().map(|test| test.subtasks.contains(&id));
        ids_by_tests.entry(members.collect()).or_default().push(id);
    }
    let note = |ids: &Vec<u32>| {
        format!(
            "subtasks {} have exactly the same tests, so a solution passes all of them or none",
            text::join(ids, " and ")
        )
    };
    let groups = ids_by_tests.values().filter(|ids| ids.len() > 1);
    groups.map(note).collect()
}

/// A file counts as used if it is a fixed test, or if a generator's command or source names it.
fn forgotten_cases(Package { root, manifest, .. }: &Package) -> Result<Option<String>> {
    let folder = root.join(CASES_FOLDER);
    if !folder.is_dir() {
        return Ok(None);
    }
    let mut used = BTreeSet::new();
    for entry in &manifest.tests {
        let file = entry.file.iter().map(|file| file.get_ref());
        let paths = entry
            .words()
            .iter()
            .filter(|word| word.contains(CASES_FOLDER));
        let paths = paths.map(|word| word.rsplit('=').next().unwrap_or(word));
        let names = file.map(String::as_str).chain(paths);
        used.extend(names.filter_map(|name| root.join(name).canonicalize().ok()));
    }
    let mut forgotten = files::list(&folder)?;
    let is_in = |used: &BTreeSet<_>, path: &std::path::Path| {
        let real = path.canonicalize().unwrap_or_default();
        real.ancestors().any(|place| used.contains(place))
    };
    forgotten.retain(|path| !is_in(&used, path));
    if forgotten.is_empty() {
        return Ok(None);
    }
    for source in manifest.generators.values() {
        used.extend(used_files(&root.join(source.get_ref()))?);
    }
    forgotten.retain(|path| !is_in(&used, path));
    let names = forgotten
        .iter()
        .filter_map(|path| path.strip_prefix(root).ok());
    let names = Vec::from_iter(names.map(|path| path.display()));
    let list = text::some_of(&names, NAMES_IN_A_NOTE);
    let note = format!("no test uses {list}; a fixed input needs a [[test]] with `file` in {FILE}");
    Ok((!names.is_empty()).then_some(note))
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_sort_of_untidiness_is_named_and_a_tidy_input_has_none() {
        for (input, flaw) in [
            ("", None),
            ("2\n\n1 2\n", None),
            ("\u{feff}1\n", Some("a byte-order mark (BOM)")),
            ("1\n2\r\n", Some("Windows line endings (CRLF)")),
            ("1\n2 \n", Some("a trailing space")),
            ("1\n 2\n", Some("a leading space")),
            ("1\t2\n", Some("a tab")),
            ("1  2\n", Some("two spaces in a row")),
            ("1\n2", Some("a last line without a newline")),
        ] {
            assert_eq!(super::first_flaw(&input.into()).unwrap(), flaw, "{input:?}");
        }
    }
}
