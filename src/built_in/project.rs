//! The Cargo project of a package's generators. It is cut from `dab`'s own, so it has the same
//! versions and flags, and a generator gives the same bytes whichever of the two compiles it.

use super::files::{CARGO_LOCK, CARGO_TOML};
use super::programs::{self, is_generator};
use crate::support::files::read_text;
use std::collections::BTreeSet;
use std::path::Path;
use toml::{Table, Value};

const NAME: &str = env!("CARGO_PKG_NAME");
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// What the library uses.
const CRATES: [&str; 3] = ["clap", "rand", "rand_chacha"];

/// Parsed, since `cargo package` rewrites these files.
fn ours(text: &str) -> Table {
    text.parse().expect("Cargo has read this file")
}

pub fn cargo_toml() -> String {
    let ours = ours(CARGO_TOML);
    let (edition, rust) = (
        &ours["package"]["edition"],
        &ours["package"]["rust-version"],
    );
    let mut text = format!(
        "# Only the generators need this project, and only after an edit to them or to src/.\n\
         [package]\nname = \"{NAME}\"\nversion = \"{VERSION}\"\nedition = {edition}\n\
         rust-version = {rust}\npublish = false\n\n\
         # Keeps it apart from any project in a folder above.\n[workspace]\n\n[dependencies]\n"
    );
    for name in CRATES {
        text += &format!("{name} = {}\n", as_table(&ours["dependencies"][name]));
    }
    text += "\n[profile.release]\n";
    for (key, value) in ours["profile"]["release"].as_table().into_iter().flatten() {
        if !value.is_table() {
            text += &format!("{key} = {value}\n");
        }
    }
    let sources = programs::ALL
        .iter()
        .map(|program| Path::new(program.source()));
    for source in sources.filter(|source| is_generator(source)) {
        let (name, path) = (
            source.file_stem().unwrap_or_default().display(),
            source.display(),
        );
        text += &format!("\n[[bin]]\nname = \"dab-{name}\"\npath = \"{path}\"\n");
    }
    text
}

/// The form that `cargo package` gives it, so that every installation writes the same project.
fn as_table(dependency: &Value) -> Value {
    match dependency.as_str() {
        Some(version) => Table::from_iter([("version".into(), version.into())]).into(),
        None => dependency.clone(),
    }
}

/// The part of `dab`'s own that `CRATES` lead to. Cargo drops the few that only a feature of `dab`
/// had brought in.
pub fn cargo_lock() -> String {
    let mut lock = ours(CARGO_LOCK);
    let mut packages = packages(&lock).to_vec();
    for own in packages
        .iter_mut()
        .filter(|package| is_named(package, NAME))
    {
        own["dependencies"] = Vec::from(CRATES).into();
    }
    let (mut needed, mut waiting) = (BTreeSet::new(), vec![NAME]);
    while let Some(name) = waiting.pop() {
        for (index, package) in packages.iter().enumerate() {
            if is_named(package, name) && needed.insert(index) {
                let dependencies = package.get("dependencies").and_then(Value::as_array);
                waiting.extend(dependencies.into_iter().flatten().filter_map(Value::as_str));
            }
        }
    }
    let needed = needed.into_iter().map(|index| packages[index].clone());
    lock["package"] = Value::Array(needed.collect());
    lock.to_string()
}

fn packages(lock: &Table) -> &[Value] {
    let packages = lock.get("package").and_then(Value::as_array);
    packages.map_or(&[], Vec::as_slice)
}

/// A lock file refers to a crate as `NAME`, or as `NAME VERSION` where it has several.
fn is_named(package: &Value, reference: &str) -> bool {
    let mut words = ["name", "version"].into_iter().zip(reference.split(' '));
    words.all(|(key, word)| package[key].as_str() == Some(word))
}

/// The folder's `Cargo.toml`, unless it has none, or one that compiles as `dab` was compiled.
pub fn other_than_ours(root: &Path) -> Option<String> {
    let path = root.join("Cargo.toml");
    let theirs = path
        .exists()
        .then(|| read_text(&path).unwrap_or_default())?;
    let is_ours = is_same(&theirs, CARGO_TOML) || is_same(&theirs, &cargo_toml());
    (!is_ours || !locks_our_versions(&root.join("Cargo.lock"))).then_some(theirs)
}

fn is_same(theirs: &str, our_text: &str) -> bool {
    theirs == our_text || theirs.parse::<Table>().ok() == Some(ours(our_text))
}

/// Cargo may drop crates from the file and reorder it; only another version matters.
fn locks_our_versions(path: &Path) -> bool {
    let theirs = match read_text(path) {
        Ok(theirs) if theirs == CARGO_LOCK => return true,
        Ok(theirs) => theirs.parse::<Table>(),
        Err(_) => return !path.exists(),
    };
    let ours = ours(CARGO_LOCK);
    let is_ours = |theirs: &Value| {
        let keys = ["name", "version", "checksum"];
        let matches = |ours: &Value| keys.iter().all(|key| ours.get(key) == theirs.get(key));
        packages(&ours).iter().any(matches)
    };
    theirs.is_ok_and(|theirs| packages(&theirs).iter().all(is_ours))
}
