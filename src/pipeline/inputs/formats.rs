//! Judges' packages: where each keeps its tests, and which of them it must copy.
//!
//! A judge that allows a test only one group gets a copy for each group. So only a repeat within a
//! group is a duplicate.

use super::entry::Entry;
use crate::pipeline::files::MAX_TEXT;
use crate::pipeline::text;
use anyhow::{Result, bail};

struct Format {
    name: &'static str,
    /// The file at the package's top that gives it away.
    settings: &'static str,
    /// Inputs lie directly in the package's top folder where this is empty.
    test_folders: &'static [&'static str],
    /// From the settings' text and an input's path in the package.
    group: fn(&str, &str) -> Option<String>,
}

const FORMATS: [Format; 6] = [
    Format {
        name: "Kattis or ICPC",
        settings: "problem.yaml",
        test_folders: &["data/sample/", "data/secret/"],
        group: |_, path| Some(path.rsplit_once('/')?.0.into()),
    },
    Format {
        name: "Hydro",
        settings: "problem.yaml",
        test_folders: &["testdata/"],
        group: |_, _| None,
    },
    Format {
        name: "CMS",
        settings: "task.yaml",
        test_folders: &["input/", "output/"],
        group: |_, _| None,
    },
    Format {
        name: "Polygon",
        settings: "problem.xml",
        test_folders: &["tests/"],
        group: polygon_group,
    },
    Format {
        name: "UOJ",
        settings: "problem.conf",
        test_folders: &[],
        group: uoj_group,
    },
    Format {
        name: "Luogu",
        settings: "config.yml",
        test_folders: &[],
        group: luogu_group,
    },
];

impl Format {
    fn keeps_tests_at(&self, path: &str) -> bool {
        match self.test_folders {
            [] => !path.contains('/'),
            folders => folders.iter().any(|folder| path.starts_with(folder)),
        }
    }
}

pub struct JudgePackage {
    format: &'static Format,
    /// Its top folder with a final `/`, or nothing.
    root: String,
    settings: String,
}

impl JudgePackage {
    /// The one among `entries`, if any. `inputs` are the paths that may be inputs.
    pub fn find(entries: &[Entry], inputs: &[&str]) -> Result<Option<JudgePackage>> {
        let mut found = Vec::new();
        for (format, entry) in FORMATS.iter().flat_map(|format| {
            let settings = entries
                .iter()
                .filter(|entry| entry.file_name() == format.settings);
            settings.map(move |entry| (format, entry))
        }) {
            let root = entry.path.trim_end_matches(format.settings);
            let mut inside = inputs.iter().filter_map(|path| path.strip_prefix(root));
            if inside.any(|path| format.keeps_tests_at(path)) {
                found.push((format, root, entry));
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

    /// Whether a file is the package's, but not of its tests: a statement's example, say.
    pub fn sets_aside(&self, path: &str) -> bool {
        let inside = path.strip_prefix(&self.root);
        inside.is_some_and(|path| !self.format.keeps_tests_at(path))
    }

    pub fn group(&self, input: &str) -> Option<String> {
        (self.format.group)(&self.settings, input.strip_prefix(&self.root)?)
    }
}

/// The last number in a name, before its extension.
fn number_in(path: &str) -> Option<usize> {
    let stem = path.split('.').next()?;
    stem.rsplit(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

/// The `group` of the test's own `<test>` element.
fn polygon_group(settings: &str, path: &str) -> Option<String> {
    let element = settings
        .split("<test ")
        .skip(1)
        .nth(number_in(path)?.checked_sub(1)?)?;
    let (_, value) = element.split('>').next()?.split_once("group=\"")?;
    Some(value.split('"').next()?.into())
}

/// A subtask runs up to its `subtask_end_K`. The samples are extra tests.
fn uoj_group(settings: &str, path: &str) -> Option<String> {
    if path.starts_with("ex_") {
        return Some("extra".into());
    }
    let value = |key: &str| {
        let lines = settings
            .lines()
            .filter_map(|line| line.split_once(char::is_whitespace));
        lines
            .into_iter()
            .find(|(name, _)| *name == key)
            .map(|(_, value)| value.trim())
    };
    // The prefix may itself end in a digit.
    let number = number_in(path.strip_prefix(value("input_pre")?)?)?;
    let ends = (1..).map_while(|id| value(&format!("subtask_end_{id}"))?.parse::<usize>().ok());
    Some(ends.filter(|&end| end < number).count().to_string())
}

/// The `subtaskId` in the indented lines after the input's name.
fn luogu_group(settings: &str, path: &str) -> Option<String> {
    let is_heading = |line: &str| line.trim_end().trim_matches([':', '"', '\'']) == path;
    let below = settings
        .lines()
        .skip_while(|line| !is_heading(line))
        .skip(1);
    let mut block = below.take_while(|line| line.starts_with(' '));
    let id = block.find_map(|line| line.trim().strip_prefix("subtaskId:"))?;
    Some(id.trim().into())
}
