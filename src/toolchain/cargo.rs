//! Builds the programs that are binaries of the package's own Cargo project, and so may use crates.

use super::dependencies::prerequisites;
use super::dialect::Dialect;
use super::tools::{Tool, on_path};
use crate::support::digest::Digest;
use crate::support::stamp::Stamp;
use crate::support::toml_file::parse_toml;
use crate::support::{files, text};
use crate::toolchain::Toolchain;
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

/// Returns the name of the binary for each source that a `Cargo.toml` lists.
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
    let by_source = |binary: Binary| Some((binary.path?, binary.name));
    Ok(project.bin.into_iter().filter_map(by_source).collect())
}

impl Toolchain<'_> {
    /// Builds those of `sources` that the Cargo project lists, and returns their executables.
    pub fn build_with_cargo(self, sources: &[&str]) -> Result<BTreeMap<String, PathBuf>> {
        let (root, cache) = (self.root, self.cache);
        let project = root.join("Cargo.toml");
        if sources.is_empty() || !project.is_file() {
            return Ok(BTreeMap::new());
        }
        let mut wanted = binaries(&files::read_text(&project)?)?;
        wanted.retain(|source, _| sources.contains(&source.as_str()));
        if wanted.is_empty() {
            return Ok(BTreeMap::new());
        }
        // Even a Cargo run with nothing to do would be most of an unchanged rebuild. So it is
        // skipped while every file that it read or wrote last time is the same.
        let key = ("cargo", root.as_os_str(), &wanted, settings(self)?);
        let digest = |watched: &BTreeSet<PathBuf>| {
            let digests = watched.iter().map(|path| Digest::of_file(path).ok());
            Digest::of(&Vec::from_iter(digests))
        };
        if let Some((built, watched, known)) = cache.get::<(_, _, Digest)>(&key)
            && digest(&watched) == known
        {
            return Ok(built);
        }

        let started = SystemTime::now();
        let built = run_cargo(root, &wanted)?;
        let sources = built.values().map(|binary| dependencies(root, binary));
        if let Some(sources) = sources.collect::<Option<Vec<_>>>() {
            let mut watched: BTreeSet<_> = sources.into_iter().flatten().chain([project]).collect();
            let mut stamps = watched.iter().filter_map(|path| Stamp::of(path));
            let edited_meanwhile = stamps.any(|stamp| stamp.changed_since(started));
            watched.extend(built.values().cloned().chain([root.join("Cargo.lock")]));
            if !edited_meanwhile && watched.iter().all(|path| path.to_str().is_some()) {
                cache.put(&key, &(&built, &watched, digest(&watched)));
            }
        }
        Ok(built)
    }
}

/// Hashes what affects Cargo from outside the project: the compiler, variables and settings files.
fn settings(toolchain: Toolchain) -> Result<Digest> {
    let rustc = on_path(&env::var("RUSTC").unwrap_or("rustc".into())).ok();
    let rustc = rustc.map(|path| Tool::at(toolchain, &path, Dialect::Rust));
    let affects_cargo = |name: &str| {
        let starts = [
            "CARGO_BUILD_",
            "CARGO_PROFILE_",
            "CARGO_ENCODED_",
            "RUSTFLAGS",
        ];
        starts.iter().any(|start| name.starts_with(start))
    };
    let variables = env::vars_os().filter(|(name, _)| name.to_str().is_some_and(affects_cargo));
    let folders = toolchain.root.ancestors().map(PathBuf::from);
    let folders = folders.chain(env::home_dir());
    let files = folders.map(|folder| folder.join(".cargo/config.toml"));
    Ok(Digest::of(&(
        rustc.transpose()?.map(|tool| tool.identity),
        BTreeMap::from_iter(variables),
        Vec::from_iter(files.map(|path| Stamp::of(&path))),
    )))
}

/// Reads the sources of a binary from the Makefile-style list that Cargo writes beside it.
fn dependencies(root: &Path, binary: &Path) -> Option<Vec<PathBuf>> {
    let list = std::fs::read_to_string(binary.with_extension("d")).ok()?;
    let paths = prerequisites(&list).into_iter().map(|path| root.join(path));
    let paths: Vec<PathBuf> = paths.collect();
    (!paths.is_empty() && paths.iter().all(|path| path.exists())).then_some(paths)
}

fn run_cargo(root: &Path, wanted: &BTreeMap<String, String>) -> Result<BTreeMap<String, PathBuf>> {
    #[derive(Deserialize)]
    struct Artifact {
        target: Target,
        executable: PathBuf,
    }
    #[derive(Deserialize)]
    struct Target {
        name: String,
    }

    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root).args(["build", "--release"]);
    cargo.arg("--message-format=json-render-diagnostics");
    if !std::io::stderr().is_terminal() {
        cargo.arg("--quiet");
    }
    cargo.args(wanted.values().map(|name| format!("--bin={name}")));
    let output = cargo.stdin(Stdio::null()).stderr(Stdio::inherit()).output();
    let output = output.context("cannot run `cargo`, which compiles this package's programs")?;
    ensure!(
        output.status.success(),
        "cargo could not compile the package's programs"
    );

    let messages = output.stdout.split(|&byte| byte == b'\n');
    let mut built = BTreeMap::new();
    for artifact in messages.filter_map(|line| serde_json::from_slice::<Artifact>(line).ok()) {
        let target = &artifact.target.name;
        let source = wanted.iter().find(|(_, name)| *name == target);
        built.extend(source.map(|(source, _)| (source.clone(), artifact.executable)));
    }
    let lacking = wanted.keys().filter(|source| !built.contains_key(*source));
    ensure!(
        built.len() == wanted.len(),
        "cargo built nothing for {}",
        text::join(lacking, ", ")
    );
    Ok(built)
}
