//! Recognises a package for an online judge, and knows where it keeps its tests.
//!
//! A judge that allows a test only one group gets a copy for each group. So only a repeat within a
//! group is a duplicate.

use crate::scoring::inputs::ListedFile;
use crate::support::files::MAX_TEXT;
use crate::support::text;
use anyhow::{Result, bail};

struct PackageFormat {
    name: &'static str,
    /// The file at the top of the package by which the format is recognised.
    settings: &'static str,
    /// The folders with the tests. The list is empty if they lie in the top folder.
    test_folders: &'static [&'static str],
    /// Finds a test's group, given the text of the settings and the path of the input.
    group: fn(&str, &str) -> Option<String>,
}

/// UOJ keeps the contestants' downloads and the graders in these folders, beside its tests.
const BESIDE_FLAT_TESTS: [&str; 2] = ["download/", "require/"];

const FORMATS: [PackageFormat; 7] = [
    PackageFormat {
        name: "DMOJ",
        settings: "init.yml",
        test_folders: &["data.zip/"],
        group: |_, _| None,
    },
    PackageFormat {
        name: "Kattis or ICPC",
        settings: "problem.yaml",
        test_folders: &["data/sample/", "data/secret/"],
        group: |_, path| Some(path.rsplit_once('/')?.0.into()),
    },
    PackageFormat {
        name: "Hydro",
        settings: "problem.yaml",
        test_folders: &["testdata/"],
        group: |_, _| None,
    },
    PackageFormat {
        name: "CMS",
        settings: "task.yaml",
        test_folders: &["input/", "output/"],
        group: |_, _| None,
    },
    PackageFormat {
        name: "Polygon",
        settings: "problem.xml",
        test_folders: &["tests/"],
        group: polygon_group,
    },
    PackageFormat {
        name: "UOJ",
        settings: "problem.conf",
        test_folders: &[],
        group: uoj_group,
    },
    PackageFormat {
        name: "Luogu",
        settings: "config.yml",
        test_folders: &[],
        group: luogu_group,
    },
];

impl PackageFormat {
    fn keeps_tests_at(&self, path: &str) -> bool {
        let is_in_any = |folders: &[&str]| folders.iter().any(|folder| path.starts_with(folder));
        match self.test_folders {
            [] => !is_in_any(&BESIDE_FLAT_TESTS),
            folders => is_in_any(folders),
        }
    }
}

pub struct JudgePackage {
    format: &'static PackageFormat,
    /// The package's top folder with a final `/`, or the empty string.
    root: String,
    settings: String,
}

impl JudgePackage {
    /// Finds the package among `entries`, if any. `inputs` are the paths that may be inputs.
    pub fn find(entries: &[ListedFile], inputs: &[&str]) -> Result<Option<JudgePackage>> {
        let mut found = Vec::new();
        for entry in entries {
            let name = entry.file_name();
            let root = &entry.path[..entry.path.len() - name.len()];
            for format in FORMATS.iter().filter(|format| format.settings == name) {
                let mut inside = inputs.iter().filter_map(|path| path.strip_prefix(root));
                if inside.any(|path| format.keeps_tests_at(path)) {
                    found.push((format, root, entry));
                }
            }
        }
        let (format, root, entry) = match found[..] {
            [] => return Ok(None),
            [only] => only,
            _ => {
                let names = text::join(found.iter().map(|(.., entry)| &entry.name), ", ");
                bail!("the layout is ambiguous: there are several judges' packages ({names})")
            }
        };
        let mut settings = Vec::new();
        entry.copy_to(&mut settings, MAX_TEXT as u64)?;
        Ok(Some(JudgePackage {
            format,
            root: root.into(),
            settings: text::normalise(&settings).unwrap_or_default(),
        }))
    }

    pub fn name(&self) -> &'static str {
        self.format.name
    }

    /// Tells whether a file belongs to the package but not to its tests, like a statement's example.
    pub fn sets_aside(&self, path: &str) -> bool {
        let inside = path.strip_prefix(&self.root);
        inside.is_some_and(|path| !self.format.keeps_tests_at(path))
    }

    pub fn group(&self, input: &str) -> Option<String> {
        (self.format.group)(&self.settings, input.strip_prefix(&self.root)?)
    }
}

/// Returns the last number in a name, before its extension.
fn number_in(path: &str) -> Option<usize> {
    let stem = path.split('.').next()?;
    let digits = stem.rsplit(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok()
}

/// Reads the `group` of the test's own `<test>` element.
fn polygon_group(settings: &str, path: &str) -> Option<String> {
    let from_element = settings.split("<test ").nth(number_in(path)?)?;
    let (_, value) = from_element.split('>').next()?.split_once("group=\"")?;
    Some(value.split('"').next()?.into())
}

/// In UOJ, subtask K ends at the test `subtask_end_K`, and the samples are extra tests.
fn uoj_group(settings: &str, path: &str) -> Option<String> {
    if path.starts_with("ex_") {
        return Some("extra".into());
    }
    let value = |key: &str| {
        let mut from_key = settings.split_whitespace().skip_while(|&word| word != key);
        from_key.nth(1)
    };
    // The prefix may itself end in a digit.
    let number = number_in(path.strip_prefix(value("input_pre")?)?)?;
    let ends = (1..).map_while(|id| value(&format!("subtask_end_{id}"))?.parse::<usize>().ok());
    Some(ends.filter(|&end| end < number).count().to_string())
}

/// Reads the `subtaskId` in the indented lines after the input's name.
fn luogu_group(settings: &str, path: &str) -> Option<String> {
    let is_heading = |line: &str| line.trim_end().trim_matches([':', '"', '\'']) == path;
    let from_heading = settings.lines().skip_while(|line| !is_heading(line));
    let mut block = from_heading
        .skip(1)
        .take_while(|line| line.starts_with(' '));
    let id = block.find_map(|line| line.trim().strip_prefix("subtaskId:"))?;
    Some(id.trim().into())
}
