//! Lists the files of the package that `dab` carries, and gives the program's code an identifier.
//!
//! Cargo compiles the library again whenever this script has run. So the script watches only the
//! code and the folders that can gain a file. `include_bytes!` notices edits to the other files.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const PACKAGE_FILES: [&str; 3] = ["subtasks.toml", "src/lib.rs", "tests/hashes.txt"];
const PLAN_FILE: &str = "tests/plan.toml";
const PACKAGE_FOLDERS: [&str; 8] = [
    "checker",
    "generators",
    "solutions",
    "src/game",
    "src/mutants",
    "statement",
    "tests/cases",
    "validator",
];
/// These tests use the driver's code, so they would not compile in a user's copy of the package.
const NOT_SHIPPED: [&str; 2] = ["checker/tests.rs", "validator/tests.rs"];
/// These files and folders decide how `dab` behaves on a given package.
const CODE: [&str; 7] = [
    "Cargo.lock",
    "Cargo.toml",
    "checker",
    "generators",
    "solutions",
    "src",
    "validator",
];

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("package.rs"), as_rust_array(&package_files()?))?;
    println!("cargo::rustc-env=DAB_BUILD_ID={:016x}", hash_of_code()?);
    Ok(())
}

fn package_files() -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::from(PACKAGE_FILES.map(PathBuf::from));
    for folder in PACKAGE_FOLDERS {
        files.extend(watched_files(folder)?);
    }
    files.retain(|path| !NOT_SHIPPED.iter().any(|test| path == Path::new(test)));
    if Path::new(PLAN_FILE).exists() {
        files.extend(watched_files(PLAN_FILE)?);
    } else {
        // Cargo takes a missing path as always changed. A new plan file is named in the manifest.
        watch("subtasks.toml");
    }
    Ok(files)
}

/// Writes an array that pairs each path with the file's bytes.
fn as_rust_array(files: &[PathBuf]) -> String {
    let root = r#"env!("CARGO_MANIFEST_DIR")"#;
    let mut array = String::from("[\n");
    for path in files {
        array += &format!("({path:?}, include_bytes!(concat!({root}, \"/\", {path:?}))),\n");
    }
    array + "]\n"
}

fn hash_of_code() -> io::Result<u64> {
    let mut hasher = DefaultHasher::new();
    for place in CODE {
        for path in watched_files(place)? {
            (&path, fs::read(&path)?).hash(&mut hasher);
        }
    }
    Ok(hasher.finish())
}

fn watch(path: &str) {
    println!("cargo::rerun-if-changed={path}");
}

/// Lists the files at or below a path, and has Cargo run this script again when they change.
fn watched_files(path: &str) -> io::Result<Vec<PathBuf>> {
    watch(path);
    files_below(Path::new(path))
}

fn files_below(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        if !is_stray(&entry.file_name().to_string_lossy()) {
            files.extend(files_below(&entry.path())?);
        }
    }
    files.sort();
    Ok(files)
}

/// Recognises what editors, merge tools, file managers and compilers leave beside a source.
fn is_stray(name: &str) -> bool {
    const NAMES: [&str; 4] = ["__pycache__", "a.out", "desktop.ini", "Thumbs.db"];
    const ENDINGS: [&str; 12] = [
        "~", ".bak", ".bk", ".class", ".o", ".old", ".orig", ".rej", ".save", ".swo", ".swp",
        ".tmp",
    ];
    name.starts_with(['.', '#'])
        || NAMES.contains(&name)
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}
