//! Finds the inputs among the files of a test set, and pairs each with its answer.

use super::judge_package::JudgePackage;
use crate::scoring::inputs::file_role::{self, FileRole, ParsedPath};
use crate::scoring::inputs::{Links, ListedFile, Listing};
use crate::support::text::{count, some_of};
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::path::Path;

const KNOWN_LAYOUTS: &str = "1.in with 1.out or 1.ans, input/input1.txt with output/output1.txt, \
                     game.in.1 with game.out.1, and 01 with 01.a";

/// `dab export` writes these files beside the tests, so they need no mention.
const COMPANIONS: [&str; 3] = ["checker", "checker.bin", "tests.csv"];

pub struct TestFiles {
    /// The tests, in the natural order of their names.
    pub pairs: Vec<FilePair>,
    /// The judge whose package this is.
    pub format: Option<&'static str>,
    pub answers_without_input: Vec<String>,
    /// Files that may be test data, but belong to no test.
    pub unread: Vec<String>,
    pub has_mac_folder: bool,
}

pub struct FilePair {
    pub input: ListedFile,
    pub answer: Option<ListedFile>,
    /// The test's group in a judge's package. Each group may hold its own copy of a test.
    group: Option<String>,
}

struct DataFile {
    entry: ListedFile,
    parsed: ParsedPath,
}

impl TestFiles {
    pub fn of(path: &Path) -> Result<TestFiles> {
        let listing = Listing::of(path, Links::Follow, None)?.with_data_zip()?;
        let name = path.display();
        let layout = TestFiles::among(listing).with_context(|| format!("cannot read {name}"))?;
        let others = [&layout.answers_without_input[..], &layout.unread].concat();
        let others = match others.len() {
            0 => String::new(),
            _ => format!(", only {}", some_of(&others, 4)),
        };
        ensure!(
            !layout.pairs.is_empty(),
            "{name} holds no inputs in a known layout{others}. Known are {KNOWN_LAYOUTS}"
        );
        Ok(layout)
    }

    fn among(listing: Listing) -> Result<TestFiles> {
        let mut entries = listing.entries;
        entries.sort_by(|a, b| natord::compare(&a.path, &b.path));
        let paths = entries.iter().map(|entry| entry.path.as_str());
        let inputs: Vec<&str> = paths.filter(|path| is_surely_input(path)).collect();
        let package = JudgePackage::find(&entries, &inputs)?;
        if let Some(package) = &package {
            entries.retain(|entry| !package.sets_aside(&entry.path));
        }

        let (mut files, mut unread) = (Vec::new(), Vec::new());
        for entry in entries {
            match file_role::parse(&entry.path) {
                Some(parsed) => files.push(DataFile { entry, parsed }),
                None if entry.path.to_lowercase().ends_with(".zip") => unread.push(entry.name),
                None => {}
            }
        }
        let has_marked_inputs = files.iter().any(DataFile::is_marked_input);
        let mut pairs = pair_up(&mut files, |parsed| &parsed.key)?;
        pairs.extend(pair_up(&mut files, |parsed| &parsed.loose_key)?);

        let mut answers_without_input = Vec::new();
        for file in files {
            let stands_alone = !has_marked_inputs && is_number(&file.entry.path);
            match file.parsed.role {
                FileRole::Answer => answers_without_input.push(file.entry.name),
                _ if file.is_marked_input() || stands_alone => pairs.push((file.entry, None)),
                _ if COMPANIONS.contains(&file.entry.file_name()) => {}
                _ => unread.push(file.entry.name),
            }
        }
        pairs.sort_by(|(a, _), (b, _)| natord::compare(&a.path, &b.path));
        let group = |input: &ListedFile| package.as_ref()?.group(&input.path);
        let pairs = pairs.into_iter().map(|(input, answer)| FilePair {
            group: group(&input),
            input,
            answer,
        });
        Ok(TestFiles {
            pairs: pairs.collect(),
            format: package.as_ref().map(JudgePackage::name),
            answers_without_input,
            unread,
            has_mac_folder: listing.has_mac_folder,
        })
    }

    /// Keeps only the test whose input has this whole name, or else this file name or stem.
    pub fn keep_only(&mut self, name: &str) -> Result<()> {
        let all = self.input_names();
        let is_exact = |pair: &FilePair| pair.input.name == name || pair.input.path == name;
        let is_close = |pair: &FilePair| {
            let file = Path::new(pair.input.file_name());
            let has_stem = file.file_stem().is_some_and(|stem| stem == name);
            !pair.input.is_link && (file == name || has_stem)
        };
        if self.pairs.iter().any(is_exact) {
            self.pairs.retain(is_exact);
        } else {
            self.pairs.retain(is_close);
        }
        match self.pairs.len() {
            0 => bail!("there is no test {name}; there are {all}"),
            1 => Ok(()),
            _ => bail!("{name} may mean any of {}", self.input_names()),
        }
    }

    fn input_names(&self) -> String {
        let names: Vec<&String> = self.pairs.iter().map(|pair| &pair.input.name).collect();
        some_of(&names, 4)
    }

    /// Returns one line for each kind of file that was left out.
    pub(super) fn leftovers(&self) -> Vec<String> {
        let line = |names: &[String], noun, what| {
            let (how_many, listed) = (count(names.len(), noun), some_of(names, 4));
            (!names.is_empty()).then(|| format!("{how_many} {what}: {listed}"))
        };
        let lines = [
            line(&self.answers_without_input, "answer", "without an input"),
            line(&self.unread, "other file", "not read"),
        ];
        lines.into_iter().flatten().collect()
    }
}

impl FilePair {
    /// Tells whether the two tests serve different groups, which is a reason for them to be equal.
    pub fn may_copy(&self, other: &FilePair) -> bool {
        let folder = |pair: &FilePair| Path::new(&pair.input.path).with_file_name("");
        let is_linked = self.input.is_link || other.input.is_link;
        self.group != other.group || (is_linked && folder(self) != folder(other))
    }
}

impl DataFile {
    fn is_marked_input(&self) -> bool {
        self.parsed.role == FileRole::Input && !self.parsed.doubtful
    }
}

fn is_surely_input(path: &str) -> bool {
    file_role::parse(path).is_some_and(|parsed| match parsed.role {
        FileRole::Input => !parsed.doubtful,
        FileRole::Unmarked => is_number(path),
        FileRole::Answer => false,
    })
}

/// Tells whether the file is named by a number alone, such as `01` or `7.txt`.
fn is_number(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default().to_lowercase();
    name.trim_end_matches(".txt").parse::<u64>().is_ok()
}

/// Takes the inputs and answers that share a key out of `files`.
fn pair_up(
    files: &mut Vec<DataFile>,
    key: fn(&ParsedPath) -> &String,
) -> Result<Vec<(ListedFile, Option<ListedFile>)>> {
    let mut by_key: BTreeMap<String, Vec<DataFile>> = BTreeMap::new();
    for file in files.drain(..) {
        let alike = by_key.entry(key(&file.parsed).clone());
        alike.or_default().push(file);
    }
    let mut pairs = Vec::new();
    for mut alike in by_key.into_values() {
        let mut take = |role| {
            let has_role = |file: &mut DataFile| file.parsed.role == role;
            alike.extract_if(.., has_role).collect::<Vec<_>>()
        };
        let (mut inputs, mut answers) = (take(FileRole::Input), take(FileRole::Answer));
        if inputs.is_empty() {
            inputs = take(FileRole::Unmarked);
        }
        match (&inputs[..], &answers[..], &alike[..]) {
            ([_], [_], _) => pairs.push((inputs.remove(0).entry, Some(answers.remove(0).entry))),
            ([input], [_, _, ..], _) => {
                return ambiguous(&answers, format!("be the answer to {}", input.entry.name));
            }
            ([_, _, ..], [answer, ..], _) => {
                return ambiguous(&inputs, format!("be the input of {}", answer.entry.name));
            }
            ([input], [], [other, ..]) => bail!(
                "the layout is ambiguous: {} may be the answer to {}, or another input; rename it",
                other.entry.name,
                input.entry.name
            ),
            _ => {}
        }
        files.extend(inputs.into_iter().chain(answers).chain(alike));
    }
    files.sort_by(|a, b| natord::compare(&a.entry.path, &b.entry.path));
    Ok(pairs)
}

fn ambiguous<T>(rivals: &[DataFile], claim: String) -> Result<T> {
    let names: Vec<&str> = rivals.iter().map(|file| file.entry.name.as_str()).collect();
    let names = some_of(&names, 4);
    bail!("the layout is ambiguous: each of {names} may {claim}; keep one")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layout(paths: &str) -> Result<TestFiles> {
        let entries = paths.split(' ').map(|path| ListedFile::at(path.as_ref()));
        TestFiles::among(Listing {
            entries: entries.collect(),
            guessed: None,
            has_mac_folder: false,
        })
    }

    fn pairs(paths: &str) -> String {
        let both = |pair: FilePair| {
            let answer = pair.answer.map_or("-".into(), |answer| answer.path);
            format!("{} {answer}", pair.input.path)
        };
        let pairs: Vec<String> = layout(paths).unwrap().pairs.into_iter().map(both).collect();
        pairs.join(" ")
    }

    #[test]
    fn each_input_finds_its_answer() {
        for paths in [
            "1.in 1.out 2.in 2.ans 10.IN 10.OUT",
            "input/input0.txt output/output0.txt input/input1.txt output/output1.txt",
            "game.dummy.in.1 game.dummy.out.1 game.in.1a game.out.1a game.in.1b game.out.1b",
            "game.in1 game.out1",
            "tests/01 tests/01.a tests/02 tests/02.a",
            "in/1.txt out/1.txt in/2 out/2",
            "1/input.txt 1/output.txt 2/input.txt 2/output.txt",
            "1.in.txt 1.out.txt",
            "1.dat 1.ans",
            "input1.in output1.out",
            "1.in answers/1.out",
            "GAME1.IN game1.out",
            "all_in.in all_in.out all_out.in all_out.out",
            "a/1.in a/1.out b/1.in b/1.out",
            "a.in a.out 测试1.in 测试1.out",
            "small_input.txt small_output.txt",
            "input/1.in input/1.out",
        ] {
            assert_eq!(pairs(paths), paths);
        }
    }

    #[test]
    fn an_input_without_an_answer_is_still_a_test() {
        assert_eq!(pairs("1.in 2.in 2.out"), "1.in - 2.in 2.out");
        assert_eq!(pairs("01 01.a 02"), "01 01.a 02 -");
        assert_eq!(pairs("input01.txt output1.txt"), "input01.txt -");
    }

    #[test]
    fn other_files_are_named_and_not_taken_for_tests() {
        let found = layout("1.in 1.out 1.in.bak 2.out 2020.txt gen.cpp input_format.txt").unwrap();
        assert_eq!(found.pairs.len(), 1);
        assert_eq!(found.answers_without_input, ["2.out"]);
        assert_eq!(found.unread, ["1.in.bak", "2020.txt", "input_format.txt"]);
    }

    #[test]
    fn an_ambiguous_layout_is_refused_with_the_files_in_doubt() {
        for (paths, doubt) in [
            (
                "1.in 1.out 1.ans",
                "each of 1.ans, 1.out may be the answer to 1.in",
            ),
            ("1.in 1.IN 1.out", "may be the input of 1.out"),
            ("1.in 1.txt", "1.txt may be the answer to 1.in"),
            ("1.in ans/1.txt out/1.txt", "may be the answer to 1.in"),
        ] {
            let error = layout(paths).err().unwrap().to_string();
            assert!(error.contains(doubt), "{error}");
        }
    }
}
