//! The files of one export, and how they get onto the disk.
//!
//! A list beside the export records what was written. Only files on that list are ever replaced or
//! removed.

use crate::pipeline::blob::Blob;
use crate::pipeline::digest::Digest;
use crate::pipeline::document::Document;
use crate::pipeline::test::Test;
use crate::pipeline::zip_file::{self, Node};
use crate::pipeline::{console, files};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Component, Path};

pub struct Tree {
    short_name: String,
    /// By path below `out/FORMAT`.
    nodes: BTreeMap<String, Node>,
    /// Whether the zip holds the problem's files at its top, and not in a folder.
    pub flat_zip: bool,
    /// What the organiser must do by hand.
    pub steps: Vec<String>,
}

impl Tree {
    pub fn new(short_name: &str) -> Tree {
        Tree {
            short_name: short_name.into(),
            nodes: BTreeMap::new(),
            flat_zip: false,
            steps: Vec::new(),
        }
    }

    /// `path` starts in the problem's folder; with `../` it lies beside that, and stays out of the zip.
    pub fn add(&mut self, path: impl AsRef<str>, node: Node) {
        let path = path.as_ref();
        self.nodes.insert(
            path.strip_prefix("../")
                .map_or(format!("{}/{path}", self.short_name), String::from),
            node,
        );
    }

    pub fn file(&mut self, path: impl AsRef<str>, bytes: impl Into<Blob>) {
        self.add(path, Node::File(bytes.into()));
    }

    pub fn yaml(&mut self, path: impl AsRef<str>, value: serde_json::Value) -> Result<()> {
        self.file(path, serde_saphyr::to_string(&value)?);
        Ok(())
    }

    /// `STEM.in`, and the answer with its own extension.
    pub fn test(&mut self, stem: &str, answer_extension: &str, test: &Test) {
        self.file(format!("{stem}.in"), test.input.clone());
        self.file(format!("{stem}.{answer_extension}"), test.answer.clone());
    }

    /// `FOLDER/LANG.md` with the figures beside it, for judges where the statement is pasted in.
    pub fn markdown_statements(&mut self, folder: &str, statements: &[Document]) {
        for statement in statements {
            self.file(
                format!("{folder}/{}.md", statement.language),
                statement.markdown(|figure| format!("{figure}.svg")),
            );
            self.svg_figures(folder, statement);
        }
    }

    pub fn svg_figures(&mut self, folder: &str, statement: &Document) {
        for (name, picture) in statement.figures() {
            self.file(format!("{folder}/{name}.svg"), picture.svg().into_string());
        }
    }

    pub fn write(&self, out: &Path, format: &str) -> Result<()> {
        let (folder, list) = (out.join(format), out.join(format!(".{format}.written")));
        let before: BTreeMap<String, Digest> = fs::read(&list)
            .ok()
            .and_then(|bytes| postcard::from_bytes(&bytes).ok())
            .unwrap_or_default();
        let now: BTreeMap<String, Digest> = self
            .nodes
            .iter()
            .map(|(path, node)| (path.clone(), digest(node)))
            .collect();
        for (path, node) in self
            .nodes
            .iter()
            .filter(|(path, _)| !before.contains_key(*path))
        {
            let path = folder.join(path);
            let free = path.symlink_metadata().is_err() || on_disk(&path).as_ref() == Some(node);
            ensure!(
                free,
                "{} is in the way, and no export wrote it: move it, or choose another --out",
                path.display()
            );
        }
        // Listed before they are written, so that an interrupted export is still known as ours.
        files::write(
            &list,
            &postcard::to_stdvec(&now.iter().chain(&before).collect::<BTreeMap<_, _>>())?,
        )?;

        let stays_inside = |path: &str| {
            Path::new(path)
                .components()
                .all(|part| matches!(part, Component::Normal(_)))
        };
        for (name, written) in before
            .iter()
            .filter(|(path, _)| !now.contains_key(*path) && stays_inside(path))
        {
            let path = folder.join(name);
            match on_disk(&path) {
                Some(node) if digest(&node) == *written => {
                    fs::remove_file(&path)
                        .with_context(|| format!("cannot remove {}", path.display()))?;
                    // This fails, rightly, at the first folder that still holds something.
                    let _ = path
                        .ancestors()
                        .skip(1)
                        .take_while(|&parent| parent != folder)
                        .try_for_each(fs::remove_dir);
                }
                Some(_) => console::notice(format_args!(
                    "{} is no longer exported, but was edited, so it stays",
                    path.display()
                )),
                None => {}
            }
        }
        for (path, node) in &self.nodes {
            let path = folder.join(path);
            put(&path, node).with_context(|| format!("cannot write {}", path.display()))?;
        }
        files::write(&list, &postcard::to_stdvec(&now)?)?;

        let zipped = self.nodes.iter().filter_map(|(path, node)| {
            let inner = path.strip_prefix(&self.short_name)?.strip_prefix('/')?;
            Some((if self.flat_zip { inner } else { path.as_str() }, node))
        });
        zip_file::write(&out.join(format!("{format}.zip")), zipped)
    }
}

fn digest(node: &Node) -> Digest {
    match node {
        Node::File(blob) => Digest::of(&(0u8, blob.digest())),
        Node::Script(blob) => Digest::of(&(1u8, blob.digest())),
        Node::Link(target) => Digest::of(&(2u8, target)),
    }
}

fn on_disk(path: &Path) -> Option<Node> {
    if let Ok(target) = fs::read_link(path) {
        return Some(Node::Link(target.to_str()?.into()));
    }
    let bytes = Blob::from(fs::read(path).ok()?);
    Some(if files::is_executable(path) {
        Node::Script(bytes)
    } else {
        Node::File(bytes)
    })
}

fn put(path: &Path, node: &Node) -> Result<()> {
    match on_disk(path) {
        Some(old) if old == *node => return Ok(()),
        // Removed and not overwritten: it may be a link to another test.
        Some(_) => fs::remove_file(path)?,
        None => files::create_folder(path.parent().expect("inside the export's folder"))?,
    }
    match node {
        Node::Link(target) => symlink(target, path)?,
        Node::File(bytes) => bytes.copy_to(&mut fs::File::create(path)?)?,
        Node::Script(bytes) => fs::write(path, bytes.read()?)
            .and_then(|()| fs::set_permissions(path, fs::Permissions::from_mode(0o755)))?,
    }
    Ok(())
}
