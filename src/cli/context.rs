//! The options that all commands share, and the package that they point to.

use super::{boards, checker};
use crate::pipeline::manifest::{self, parse_toml};
use crate::pipeline::package::Package;
use crate::pipeline::programs::{Languages, cargo};
use crate::pipeline::runner::scratch;
use crate::pipeline::workshop::Workshop;
use crate::pipeline::{archive, console, files};
use anyhow::{Context as _, Result};
use std::fs;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// The folder with subtasks.toml [default: this one or one above it, else the built-in package]
    #[arg(long, global = true, value_name = "DIR")]
    package: Option<PathBuf>,
    /// Where results go
    #[arg(long, global = true, value_name = "DIR", default_value = "dist")]
    pub out: PathBuf,
    /// Print one JSON document
    #[arg(long, global = true)]
    pub json: bool,
    /// Neither read nor write the cache
    #[arg(long, global = true)]
    no_cache: bool,
    /// How many programs run at once [default: the number of cores]
    #[arg(short, long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
    /// A TOML file of [languages.NAME] tables that change or add compile commands
    #[arg(long, global = true, value_name = "FILE")]
    languages: Option<PathBuf>,
}

/// The package as it was when this executable was compiled.
pub struct BuiltIn {
    pub files: Vec<(PathBuf, &'static [u8])>,
    pub cargo_toml: &'static str,
}

pub struct Context {
    pub common: Common,
    pub built_in: BuiltIn,
}

impl Context {
    /// `None` when the built-in package serves.
    pub fn package_folder(&self) -> Option<PathBuf> {
        let nearest = || {
            std::env::current_dir()
                .ok()?
                .ancestors()
                .find(|folder| folder.join(manifest::FILE).exists())
                .map(Path::to_owned)
        };
        self.common.package.clone().or_else(nearest)
    }

    pub fn package(&self) -> Result<Package> {
        let mut package = Package::open(&self.package_folder().map_or_else(|| self.built_in.unpack(), Ok)?)?;
        if let Some(path) = &self.common.languages {
            #[derive(serde::Deserialize)]
            #[serde(deny_unknown_fields)]
            struct File {
                languages: Languages,
            }
            let File { languages } = parse_toml(&path.display().to_string(), &files::read_text(path)?)?;
            package.manifest.languages.extend(languages);
        }
        if boards::is_about_boards(&package.manifest)? {
            self.built_in.lend_programs(&mut package)?;
        }
        Ok(package)
    }

    /// For commands that write to the output folder.
    pub fn workshop(&self) -> Result<Workshop> {
        Workshop::in_folder(self.package()?, &self.common.out, !self.common.no_cache)
    }

    /// For commands that leave nothing behind.
    pub fn passing_workshop(&self) -> Result<Workshop> {
        Workshop::passing(self.package()?, &self.common.out)
    }

    /// The seed of the last build, so that no command quietly swaps secret tests for the public ones.
    pub fn current_seed(&self, package: &Package) -> u64 {
        let seed = archive::stored_seed(&self.common.out, &package.manifest).unwrap_or(package.manifest.seed);
        if seed != package.manifest.seed {
            console::notice(format_args!("using the seed of {}", self.common.out.join(archive::FILE).display()));
        }
        seed
    }
}

impl BuiltIn {
    fn unpack(&self) -> Result<PathBuf> {
        let root = scratch()?.join("package");
        for (path, bytes) in &self.files {
            let path = root.join(path);
            files::create_folder(path.parent().unwrap_or(&root))?;
            fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(root)
    }

    /// Where a source is still what was compiled, the binary installed beside this one can stand for it,
    /// and the checker can be called in process. A package's own Cargo project still comes first.
    fn lend_programs(&self, package: &mut Package) -> Result<()> {
        let changed =
            |(path, bytes): &&(PathBuf, &[u8])| fs::read(package.root.join(path)).ok().as_deref() != Some(*bytes);
        let changed: Vec<&Path> = self.files.iter().filter(changed).map(|(path, _)| path.as_path()).collect();
        let binaries = cargo::binaries(self.cargo_toml)?;
        // A program is made of its own source and the modules in its top folder.
        let is_module = |path: &Path| {
            path.extension().is_some_and(|end| end == "rs") && !binaries.keys().any(|source| path == source)
        };
        let unchanged = |source: &str| {
            let folder = source.split('/').next().unwrap_or(source);
            !changed.iter().any(|&path| path == source || (path.starts_with(folder) && is_module(path)))
        };
        let beside = std::env::current_exe()?.canonicalize()?.with_file_name("");
        for (source, name) in binaries.iter().filter(|(source, _)| !source.starts_with("src/") && unchanged(source)) {
            // Solutions and the checker can do without, as plain rustc compiles them.
            if beside.join(name).exists() || source.starts_with("generators/") || source.starts_with("validator/") {
                package.prebuilt.insert(source.clone(), beside.join(name));
            }
        }
        let checker = package.manifest.checker.as_ref().map(|checker| checker.source.get_ref().as_str());
        if checker == Some("checker/main.rs") && unchanged("checker/main.rs") {
            package.linked_checker = Some(checker::compare);
        }
        Ok(())
    }
}
