//! The files of the built-in package.

use crate::pipeline::files;
use anyhow::{Context, Result};
use include_dir::{Dir, include_dir};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

pub const CARGO_TOML: &str = include_str!("../../Cargo.toml");
pub const CARGO_LOCK: &str = include_str!("../../Cargo.lock");

static FOLDERS: [(&str, Dir); 7] = [
    ("checker", include_dir!("$CARGO_MANIFEST_DIR/checker")),
    ("generators", include_dir!("$CARGO_MANIFEST_DIR/generators")),
    ("solutions", include_dir!("$CARGO_MANIFEST_DIR/solutions")),
    ("src/game", include_dir!("$CARGO_MANIFEST_DIR/src/game")),
    ("statement", include_dir!("$CARGO_MANIFEST_DIR/statement")),
    (
        "tests/cases",
        include_dir!("$CARGO_MANIFEST_DIR/tests/cases"),
    ),
    ("validator", include_dir!("$CARGO_MANIFEST_DIR/validator")),
];

pub type File = (PathBuf, &'static [u8]);

/// Each with its path in the package.
pub fn all() -> &'static [File] {
    static ALL: LazyLock<Vec<File>> = LazyLock::new(|| {
        let mut all: Vec<File> = vec![
            (
                "subtasks.toml".into(),
                include_bytes!("../../subtasks.toml"),
            ),
            ("src/lib.rs".into(), include_bytes!("../lib.rs")),
            (
                "tests/hashes.txt".into(),
                include_bytes!("../../tests/hashes.txt"),
            ),
        ];
        for (name, folder) in &FOLDERS {
            collect(Path::new(name), folder, &mut all);
        }
        all
    });
    &ALL
}

/// `base` is the folder's path in the package.
pub fn collect(base: &Path, folder: &'static Dir, all: &mut Vec<File>) {
    all.extend(
        folder
            .files()
            .map(|file| (base.join(file.path()), file.contents())),
    );
    for inner in folder.dirs() {
        collect(base, inner, all);
    }
}

pub fn unpack(root: &Path) -> Result<()> {
    for (path, bytes) in all() {
        let path = root.join(path);
        files::create_folder(path.parent().unwrap_or(root))?;
        std::fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
