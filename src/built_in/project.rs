//! The Cargo project that compiles the generators in a folder from `dab init`.
//!
//! It is derived from `dab`'s own project, so it has the same versions of crates and the same
//! flags. A generator therefore gives the same bytes whichever of the two compiles it.

use super::programs;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use toml::{Table, Value};

const OUR_MANIFEST: &str = include_str!("../../Cargo.toml");
const OUR_LOCK: &str = include_str!("../../Cargo.lock");
const OUR_BUILD_SCRIPT: &str = include_str!("../../build.rs");
const NAME: &str = env!("CARGO_PKG_NAME");
const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARY_DEPENDENCIES: [&str; 3] = ["clap", "rand", "rand_chacha"];
/// These files change how Cargo compiles a project, and `dab`'s own project has none of them.
const CARGO_SETTINGS: [&str; 4] = [
    ".cargo/config",
    ".cargo/config.toml",
    "rust-toolchain",
    "rust-toolchain.toml",
];

/// Our files are parsed and not copied, because `cargo package` rewrites their layout.
fn parse_ours(text: &str) -> Table {
    text.parse().expect("Cargo has read this file")
}

pub fn cargo_toml() -> String {
    let ours = parse_ours(OUR_MANIFEST);
    let edition = &ours["package"]["edition"];
    let rust = &ours["package"]["rust-version"];
    let mut text = format!(
        "# Only the generators need this project, and only after an edit to them or to src/.\n\
         [package]\nname = \"{NAME}\"\nversion = \"{VERSION}\"\nedition = {edition}\n\
         rust-version = {rust}\npublish = false\n\n\
         # This keeps the project apart from any workspace in a folder above.\n\
         [workspace]\n\n[dependencies]\n"
    );
    for name in LIBRARY_DEPENDENCIES {
        text += &format!("{name} = {}\n", as_table(&ours["dependencies"][name]));
    }
    text += "\n[profile.release]\n";
    for (key, value) in ours["profile"]["release"].as_table().into_iter().flatten() {
        if !value.is_table() {
            text += &format!("{key} = {value}\n");
        }
    }
    for source in programs::sources().filter(|source| programs::is_generator(source)) {
        let name = Path::new(source).file_stem().unwrap_or_default().display();
        text += &format!("\n[[bin]]\nname = \"dab-{name}\"\npath = \"{source}\"\n");
    }
    text
}

/// Writes a dependency as `cargo package` does, so that every installation gives the same project.
fn as_table(dependency: &Value) -> Value {
    match dependency.as_str() {
        Some(version) => Table::from_iter([("version".into(), version.into())]).into(),
        None => dependency.clone(),
    }
}

/// Cuts our lock file down to the crates that the library's dependencies lead to. Cargo later drops
/// the few of them that only the driver's features had brought in.
pub fn cargo_lock() -> String {
    let mut lock = parse_ours(OUR_LOCK);
    let mut crates = locked_crates(&lock).to_vec();
    for own in crates.iter_mut().filter(|locked| is_named(locked, NAME)) {
        own["dependencies"] = Vec::from(LIBRARY_DEPENDENCIES).into();
    }
    let (mut needed, mut waiting) = (BTreeSet::new(), vec![NAME]);
    while let Some(name) = waiting.pop() {
        for (index, locked) in crates.iter().enumerate() {
            if is_named(locked, name) && needed.insert(index) {
                let dependencies = locked.get("dependencies").and_then(Value::as_array);
                waiting.extend(dependencies.into_iter().flatten().filter_map(Value::as_str));
            }
        }
    }
    let needed = needed.into_iter().map(|index| crates[index].clone());
    lock["package"] = Value::Array(needed.collect());
    lock.to_string()
}

fn locked_crates(lock: &Table) -> &[Value] {
    let crates = lock.get("package").and_then(Value::as_array);
    crates.map_or(&[], Vec::as_slice)
}

/// A lock file refers to a crate as `NAME`, or as `NAME VERSION` where it has several versions.
fn is_named(locked: &Value, reference: &str) -> bool {
    let mut words = ["name", "version"].into_iter().zip(reference.split(' '));
    words.all(|(key, word)| locked[key].as_str() == Some(word))
}

/// Returns the text of a folder's `Cargo.toml` if Cargo might compile there in a way that `dab`
/// does not know. The text is empty if it cannot be read.
pub fn foreign_manifest(root: &Path, is_known_project: fn(&Path) -> bool) -> Option<String> {
    let manifest = root.join("Cargo.toml");
    let has_settings = || CARGO_SETTINGS.iter().any(|file| root.join(file).exists());
    let is_foreign = manifest.exists() && (has_settings() || !is_known_project(root));
    is_foreign.then(|| fs::read_to_string(&manifest).unwrap_or_default())
}

/// Tells whether a folder's Cargo project is `dab`'s own, or the one that `dab init` writes.
pub fn is_current(root: &Path) -> bool {
    let passes = |file: &str, test: fn(&str) -> bool| {
        let path = root.join(file);
        !path.exists() || fs::read_to_string(path).is_ok_and(|text| test(&text))
    };
    passes("Cargo.toml", is_our_manifest)
        && passes("Cargo.lock", locks_our_versions)
        && passes("build.rs", |text| text.lines().eq(OUR_BUILD_SCRIPT.lines()))
}

fn is_our_manifest(text: &str) -> bool {
    let is_same = |ours: &str| text == ours || text.parse::<Table>().ok() == Some(parse_ours(ours));
    is_same(OUR_MANIFEST) || is_same(&cargo_toml())
}

/// Cargo may drop crates from a lock file and reorder it. Only another version of a crate matters.
fn locks_our_versions(text: &str) -> bool {
    if text == OUR_LOCK {
        return true;
    }
    let ours = parse_ours(OUR_LOCK);
    let is_ours = |theirs: &Value| {
        let keys = ["name", "version", "checksum"];
        let is_same = |ours: &Value| keys.iter().all(|key| ours.get(key) == theirs.get(key));
        locked_crates(&ours).iter().any(is_same)
    };
    let theirs = text.parse::<Table>();
    theirs.is_ok_and(|theirs| locked_crates(&theirs).iter().all(is_ours))
}
