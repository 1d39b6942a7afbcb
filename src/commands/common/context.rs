//! The options that all commands share, and the package that they point to.

use super::rules;
use crate::boards::DotsAndBoxes;
use crate::built_in;
use crate::pipeline::files;
use crate::pipeline::manifest::{self, Languages};
use crate::pipeline::package::Package;
use crate::pipeline::problem::{Check, Problem, Unknown};
use crate::pipeline::runner::scratch;
use crate::pipeline::toml_file::parse_toml;
use crate::pipeline::workspace::Workspace;
use anyhow::Result;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Context {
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
    jobs: Option<u16>,
    /// A TOML file of [languages.NAME] tables that change or add compile commands
    #[arg(long, global = true, value_name = "FILE")]
    languages: Option<PathBuf>,
}

/// What `--languages` names.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct LanguagesFile {
    languages: Languages,
}

impl Context {
    pub fn start_threads(&self) -> Result<()> {
        if let Some(jobs) = self.jobs {
            rayon::ThreadPoolBuilder::new()
                .num_threads(jobs.into())
                .build_global()?;
        }
        Ok(())
    }

    /// `None` when the built-in package serves.
    pub fn package_folder(&self) -> Option<PathBuf> {
        let nearest = || {
            let here = std::env::current_dir().ok()?;
            let is_package = |folder: &&Path| folder.join(manifest::FILE).exists();
            here.ancestors().find(is_package).map(Path::to_owned)
        };
        self.package.clone().or_else(nearest)
    }

    fn package(&self) -> Result<Package> {
        let root = match self.package_folder() {
            Some(folder) => folder,
            None => {
                let root = scratch()?.join("package");
                built_in::files::unpack(&root)?;
                root
            }
        };
        let mut package = Package::open(&root)?;
        if let Some(path) = &self.languages {
            let file: LanguagesFile =
                parse_toml(&path.display().to_string(), &files::read_text(path)?)?;
            package.manifest.languages.extend(file.languages);
        }
        package.built_in = built_in::stand_ins(&package);
        Ok(package)
    }

    /// For commands that write to the output folder.
    pub fn workspace(&self) -> Result<Workspace> {
        let package = self.package()?;
        let problem = problem_of(&package)?;
        Workspace::in_folder(package, problem, &self.out, !self.no_cache)
    }

    /// For commands that leave nothing behind.
    pub fn temporary_workspace(&self) -> Result<Workspace> {
        let package = self.package()?;
        let problem = problem_of(&package)?;
        Workspace::temporary(package, problem, &self.out)
    }
}

fn problem_of(package: &Package) -> Result<Box<dyn Problem>> {
    let Some(rules) = rules::if_any(&package.manifest)? else {
        return Ok(Box::new(Unknown));
    };
    let source = package
        .manifest
        .checker
        .as_ref()
        .map(|checker| checker.source.get_ref());
    let is_built_in = source
        .is_some_and(|source| source == "checker/main.rs" && package.built_in.contains_key(source));
    let checker = is_built_in.then_some(built_in::check as Check);
    Ok(Box::new(DotsAndBoxes {
        limits: rules.limits,
        checker,
    }))
}
