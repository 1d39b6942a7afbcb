//! The files of one export while they are still in memory, and the notes for the organiser.

use crate::package::test::Test;
use crate::pipeline::zip_file::Node;
use crate::statement::{Document, Figure, ImageFormats, MarkdownDialect};
use crate::support::blob::Blob;
use crate::support::text;
use anyhow::Result;
use serde::Serialize;
use std::collections::BTreeMap;

/// This table maps the judge's case numbers to our test names. It is not part of the upload.
pub const NUMBERING_FILE: &str = "tests.csv";

#[derive(Default)]
pub struct Upload {
    short_name: String,
    /// The files to write, by their paths in `out/FORMAT`.
    pub on_disk: BTreeMap<String, Node>,
    /// The files to pack, by their paths in the problem's folder.
    pub in_zip: BTreeMap<String, Node>,
    /// A flat zip has the problem's files at its top, and not in a folder.
    pub flat_zip: bool,
    /// The path in the zip of one entry that gets a later date than all the others.
    pub newest_zip_entry: Option<String>,
    /// The steps that the organiser must take by hand.
    pub steps: Vec<String>,
    /// The shipped sources that could not be run here, each with the reason.
    pub untried: Vec<String>,
    pub cases: Vec<ListedCase>,
}

/// One row of the numbering table: a test as the judge lists it.
#[derive(Serialize)]
pub struct ListedCase {
    judge_group: String,
    judge_test: String,
    test: String,
    subtasks: String,
}

impl Upload {
    pub fn new(short_name: &str) -> Upload {
        Upload {
            short_name: short_name.into(),
            ..Upload::default()
        }
    }

    /// Adds a file to both the folder and the zip. `path` starts in the problem's folder.
    pub fn add(&mut self, path: impl Into<String>, node: Node) {
        let path = path.into();
        let in_folder = format!("{}/{path}", self.short_name);
        self.on_disk.insert(in_folder, node.clone());
        self.in_zip.insert(path, node);
    }

    pub fn file(&mut self, path: impl Into<String>, bytes: impl Into<Blob>) {
        self.add(path, Node::File(bytes.into()));
    }

    /// Adds a file next to the problem's folder. It does not go into the zip.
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

    /// Adds a test's input as `STEM.in`, and its answer with the given extension.
    pub fn test(&mut self, stem: &str, answer_extension: &str, test: &Test) {
        self.file(format!("{stem}.in"), test.input.clone());
        self.file(format!("{stem}.{answer_extension}"), test.answer.clone());
    }

    /// Records the judge's group and number for a test.
    pub fn case(&mut self, judge_group: impl ToString, judge_test: impl ToString, test: &Test) {
        self.cases.push(ListedCase {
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
        self.beside(NUMBERING_FILE, table.into_inner()?);
        Ok(())
    }

    /// Adds the files of the statement's figures to a folder of the problem.
    pub fn figures(
        &mut self,
        folder: &str,
        statement: &Document,
        formats: ImageFormats,
    ) -> Result<()> {
        for figure in statement.figures() {
            let path = format!("{folder}/{}", figure.file_name(formats));
            self.file(path, self.image(figure, formats)?);
        }
        Ok(())
    }

    /// Renders a figure once, however many translations show it.
    fn image(&self, figure: &Figure, formats: ImageFormats) -> Result<Blob> {
        let ending = format!("/{}", figure.file_name(formats));
        match self
            .on_disk
            .iter()
            .find(|(path, _)| path.ends_with(&ending))
        {
            Some((_, Node::File(bytes))) => Ok(bytes.clone()),
            _ => Ok(figure.file_bytes(formats)?.into()),
        }
    }

    /// Puts `statement/LANG.md` and its figures beside the upload, for a judge on whose site the
    /// organiser pastes the statement.
    pub fn statements_to_paste(
        &mut self,
        statements: &[Document],
        dialect: MarkdownDialect,
    ) -> Result<()> {
        let (formats, mut has_figures) = (dialect.image_formats(), false);
        for statement in statements {
            let path = format!("statement/{}.md", statement.language);
            self.beside(path, statement.markdown(dialect));
            for figure in statement.figures() {
                let path = format!("statement/{}", figure.file_name(formats));
                self.beside(path, self.image(figure, formats)?);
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

    /// Returns the files to pack, with their full paths in the zip.
    pub fn zip_entries(&self) -> Vec<(String, &Node)> {
        let entry = |(path, node): (&String, _)| match self.flat_zip {
            true => (path.clone(), node),
            false => (format!("{}/{path}", self.short_name), node),
        };
        self.in_zip.iter().map(entry).collect()
    }
}
