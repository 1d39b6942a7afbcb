//! Programs that are binaries of the package's own Cargo project, and so may use crates.

use crate::pipeline::cache::Cache;
use crate::pipeline::digest::Digest;
use crate::pipeline::toml_file::parse_toml;
use crate::pipeline::{files, text};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The name of the binary for each source that a `Cargo.toml` lists.
fn binaries(cargo_toml: &str) -> Result<BTreeMap<String, String>> {
    #[derive(Deserialize)]
    struct Project {
        #[serde(default)]
        bin: Vec<Binary>,
    }
    #[derive(Deserialize)]
    struct Binary {
        name: String,
        path: Option<String>,
    }
    let project: Project = parse_toml("Cargo.toml", cargo_toml)?;
    Ok(project
        .bin
        .into_iter()
        .filter_map(|binary| Some((binary.path?, binary.name)))
        .collect())
}

/// The executables for those of `sources` that Cargo knows.
pub fn build(root: &Path, sources: &[&str], cache: &Cache) -> Result<BTreeMap<String, PathBuf>> {
    let project = root.join("Cargo.toml");
    let mut wanted = if project.is_file() {
        binaries(&files::read_text(&project)?)?
    } else {
        BTreeMap::new()
    };
    wanted.retain(|source, _| sources.contains(&source.as_str()));
    if wanted.is_empty() {
        return Ok(BTreeMap::new());
    }
    // Even a Cargo run with nothing to do would be most of an unchanged rebuild. So it is skipped
    // while every file that it read or wrote last time is the same.
    let key = ("cargo", root.as_os_str(), &wanted);
    let stamp = |watched: &BTreeSet<PathBuf>| {
        Digest::of(
            &watched
                .iter()
                .map(|path| Digest::of_file(path).ok())
                .collect::<Vec<_>>(),
        )
    };
    if let Some((built, watched, known)) = cache.get::<(_, _, Digest)>(&key)
        && stamp(&watched) == known
    {
        return Ok(built);
    }

    let started = std::time::SystemTime::now();
    let built = run_cargo(root, &wanted)?;
    let sources = built
        .values()
        .map(|binary| dependencies(root, binary))
        .collect::<Option<Vec<_>>>();
    if let Some(sources) = sources {
        let mut watched: BTreeSet<PathBuf> =
            sources.into_iter().flatten().chain([project]).collect();
        let edited_meanwhile = watched.iter().any(|path| {
            path.metadata()
                .and_then(|meta| meta.modified())
                .is_ok_and(|time| time > started)
        });
        watched.extend(built.values().cloned().chain([root.join("Cargo.lock")]));
        if !edited_meanwhile && watched.iter().all(|path| path.to_str().is_some()) {
            cache.put(&key, &(&built, &watched, stamp(&watched)));
        }
    }
    Ok(built)
}

/// The sources of a binary, from the Makefile-style list that Cargo writes beside it.
fn dependencies(root: &Path, binary: &Path) -> Option<Vec<PathBuf>> {
    let list = std::fs::read_to_string(binary.with_extension("d"))
        .ok()?
        .replace("\\ ", "\0");
    let paths = list.split_once(": ")?.1.split_whitespace();
    paths
        .map(|path| Some(root.join(path.replace('\0', " "))).filter(|path| path.exists()))
        .collect()
}

fn run_cargo(root: &Path, wanted: &BTreeMap<String, String>) -> Result<BTreeMap<String, PathBuf>> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root).args([
        "build",
        "--release",
        "--message-format=json-render-diagnostics",
    ]);
    if !std::io::IsTerminal::is_terminal(&std::io::stderr()) {
        cargo.arg("--quiet");
    }
    cargo
        .args(wanted.values().map(|name| format!("--bin={name}")))
        .stdin(Stdio::null())
        .stderr(Stdio::inherit());
    let output = cargo
        .output()
        .context("cannot run `cargo`, which compiles this package's programs")?;
    ensure!(
        output.status.success(),
        "cargo could not compile the package's programs"
    );

    let mut built = BTreeMap::new();
    for message in serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter::<serde_json::Value>()
        .flatten()
    {
        let source = wanted
            .iter()
            .find(|(_, name)| message["target"]["name"] == name.as_str());
        if let (Some((source, _)), Some(path)) = (source, message["executable"].as_str()) {
            built.insert(source.clone(), path.into());
        }
    }
    let lacking = wanted.keys().filter(|source| !built.contains_key(*source));
    ensure!(
        built.len() == wanted.len(),
        "cargo built nothing for {}",
        text::join(lacking, ", ")
    );
    Ok(built)
}
