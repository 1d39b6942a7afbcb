//! The files of one export, before they are on the disk, and what the organiser is told about them.

use crate::package::test::Test;
use crate::pipeline::zip_file::Node;
use crate::statement::{Dialect, Document};
use crate::support::blob::Blob;
use crate::support::text;
use anyhow::Result;
use serde::Serialize;
use std::collections::BTreeMap;

/// Beside the problem's folder.
pub const NUMBERING: &str = "tests.csv";

#[derive(Default)]
pub struct Tree {
    short_name: String,
    /// By path below `out/FORMAT`.
    pub on_disk: BTreeMap<String, Node>,
    /// By path in the problem's folder.
    pub in_zip: BTreeMap<String, Node>,
    /// Whether the zip holds the problem's files at its top, and not in a folder.
    pub flat_zip: bool,
    /// What the organiser must do by hand.
    pub steps: Vec<String>,
    /// The shipped sources that could not be run here, each with the reason.
    pub untried: Vec<String>,
    pub cases: Vec<Case>,
}

/// One test as the judge lists it.
#[derive(Serialize)]
pub struct Case {
    judge_group: String,
    judge_test: String,
    test: String,
    subtasks: String,
}

impl Tree {
    pub fn new(short_name: &str) -> Tree {
        Tree {
            short_name: short_name.into(),
            ..Tree::default()
        }
    }

    /// `path` starts in the problem's folder.
    pub fn add(&mut self, path: impl Into<String>, node: Node) {
        let path = path.into();
        let in_folder = format!("{}/{path}", self.short_name);
        self.on_disk.insert(in_folder, node.clone());
        self.in_zip.insert(path, node);
    }

    pub fn file(&mut self, path: impl Into<String>, bytes: impl Into<Blob>) {
        self.add(path, Node::File(bytes.into()));
    }

    /// Next to the problem's folder, and not in the zip.
    pub fn beside(&mut self, path: impl Into<String>, bytes: impl Into<Blob>) {
        self.on_disk.insert(path.into(), Node::File(bytes.into()));
    }

    pub fn only_in_zip(&mut self, path: impl Into<String>, node: Node) {
        self.in_zip.insert(path.into(), node);
    }

    pub fn step(&mut self, step: impl Into<String>) {
        self.steps.push(step.into());
    }

    pub fn yaml(&mut self, path: impl Into<String>, value: &impl Serialize) -> Result<()> {
        self.file(path, serde_saphyr::to_string(value)?);
        Ok(())
    }

    /// `STEM.in`, and the answer with its own extension.
    pub fn test(&mut self, stem: &str, answer_extension: &str, test: &Test) {
        self.file(format!("{stem}.in"), test.input.clone());
        self.file(format!("{stem}.{answer_extension}"), test.answer.clone());
    }

    /// Notes what the judge calls a test.
    pub fn case(&mut self, judge_group: impl ToString, judge_test: impl ToString, test: &Test) {
        self.cases.push(Case {
            judge_group: judge_group.to_string(),
            judge_test: judge_test.to_string(),
            test: test.name.clone(),
            subtasks: text::join(&test.subtasks, " "),
        });
    }

    pub fn lists(&self, test: &Test) -> bool {
        self.cases.iter().any(|case| case.test == test.name)
    }

    pub fn add_numbering(&mut self) -> Result<()> {
        let mut table = csv::Writer::from_writer(Vec::new());
        for case in &self.cases {
            table.serialize(case)?;
        }
        self.beside(NUMBERING, table.into_inner()?);
        Ok(())
    }

    /// `statement/LANG.md` and its figures beside the upload, for judges where they are pasted in.
    pub fn statements_to_paste(&mut self, statements: &[Document], dialect: Dialect) -> Result<()> {
        let mut has_figures = false;
        for statement in statements {
            let path = format!("statement/{}.md", statement.language);
            self.beside(path, statement.markdown(dialect));
            for (name, picture) in statement.figures() {
                let path = format!("statement/{name}.png");
                if !self.on_disk.contains_key(&path) {
                    self.beside(path, picture.png()?);
                }
                has_figures = true;
            }
        }
        let mut step =
            "Paste the statement from statement/, beside the problem's folder.".to_string();
        if has_figures {
            step += " Upload its PNG figures, and put their addresses in its image links.";
        }
        self.steps.push(step);
        Ok(())
    }

    /// With their paths in the zip.
    pub fn zip_entries(&self) -> Vec<(String, &Node)> {
        let entry = |(path, node): (&String, _)| match self.flat_zip {
            true => (path.clone(), node),
            false => (format!("{}/{path}", self.short_name), node),
        };
        self.in_zip.iter().map(entry).collect()
    }
}
