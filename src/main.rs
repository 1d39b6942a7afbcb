//! `dab`, the driver. It carries the package inside, so that it also works installed, with no checkout.

use include_dir::{Dir, include_dir};
use std::path::{Path, PathBuf};

// Here and not in the library: editing a solution then recompiles this file, and no generator.
static FOLDERS: [(&str, Dir); 6] = [
    ("checker", include_dir!("$CARGO_MANIFEST_DIR/checker")),
    ("generators", include_dir!("$CARGO_MANIFEST_DIR/generators")),
    ("solutions", include_dir!("$CARGO_MANIFEST_DIR/solutions")),
    ("statement", include_dir!("$CARGO_MANIFEST_DIR/statement")),
    ("tests/cases", include_dir!("$CARGO_MANIFEST_DIR/tests/cases")),
    ("validator", include_dir!("$CARGO_MANIFEST_DIR/validator")),
];

fn collect(base: &Path, folder: &'static Dir, files: &mut Vec<(PathBuf, &'static [u8])>) {
    files.extend(folder.files().map(|file| (base.join(file.path()), file.contents())));
    folder.dirs().for_each(|inner| collect(base, inner, files));
}

fn main() -> std::process::ExitCode {
    let mut files: Vec<(PathBuf, &[u8])> = vec![
        ("subtasks.toml".into(), include_bytes!("../subtasks.toml")),
        ("tests/hashes.txt".into(), include_bytes!("../tests/hashes.txt")),
    ];
    FOLDERS.iter().for_each(|(name, folder)| collect(Path::new(name), folder, &mut files));
    dots_and_boxes::driver_main(files, include_str!("../Cargo.toml"))
}
