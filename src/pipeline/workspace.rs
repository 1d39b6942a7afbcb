//! The workspace holds what one command owns: the package, its problem, the runner and the cache.
//! It lends each stage the parts that the stage uses.

use super::answer::Reference;
use super::compile::{Compiler, Programs};
use super::generate::Generators;
use super::judge::{Checker, Judge};
use super::jury::Jury;
use super::validate::Validator;
use crate::package::Package;
use crate::package::problem::Problem;
use crate::sandbox::{Runner, scratch};
use crate::support::cache::Cache;
use crate::support::files;
use crate::toolchain::Toolchain;
use anyhow::Result;
use std::fs::File;
use std::path::{Path, PathBuf};

pub struct Workspace {
    pub package: Package,
    pub problem: Box<dyn Problem>,
    pub runner: Runner,
    pub cache: Cache,
    /// The folder in which the package's compiled programs are stored.
    programs_folder: PathBuf,
    /// The lock on the output folder, for as long as this command holds it.
    lock: Option<File>,
}

impl Workspace {
    /// Opens a workspace that leaves nothing on disk. `out` is named only so that judged programs
    /// can be stopped from reading it.
    pub fn temporary(package: Package, problem: Box<dyn Problem>, out: &Path) -> Result<Workspace> {
        let mut secrets = vec![package.root.clone(), out.into(), scratch()?.into()];
        secrets.extend(installed_binaries()?);
        let secrets = secrets.iter().filter_map(|path| path.canonicalize().ok());
        Ok(Workspace {
            package,
            problem,
            runner: Runner::new(secrets.collect()),
            cache: Cache::default(),
            programs_folder: scratch()?.join("programs"),
            lock: None,
        })
    }

    /// Opens a workspace whose cache lies in `out`. It locks that folder against other commands
    /// until it is dropped or `unlock` is called.
    pub fn in_folder(
        package: Package,
        problem: Box<dyn Problem>,
        out: &Path,
        use_cache: bool,
    ) -> Result<Workspace> {
        let folder = std::path::absolute(out.join(".cache"))?;
        files::create_folder(&folder)?;
        let lock = files::lock(&folder)?;
        let mut workspace = Workspace::temporary(package, problem, out)?;
        workspace.lock = Some(lock);
        if use_cache {
            workspace.cache = Cache::load(&folder);
            workspace.programs_folder = folder.join("programs");
        }
        Ok(workspace)
    }

    pub fn compiler(&self) -> Compiler<'_> {
        let package = &self.package;
        let toolchain = Toolchain {
            languages: &package.manifest.languages,
            root: &package.root,
            memory_mib: package.manifest.limits.memory_mib(),
            programs_folder: &self.programs_folder,
            runner: &self.runner,
            cache: &self.cache,
        };
        Compiler { package, toolchain }
    }

    /// The caller must have compiled the generators into `programs`.
    pub fn generators<'a>(&'a self, programs: &'a Programs) -> Generators<'a> {
        Generators {
            package: &self.package,
            programs,
            runner: &self.runner,
            cache: &self.cache,
        }
    }

    /// The caller must have compiled the validator into `programs`.
    pub fn validator<'a>(&'a self, programs: &'a Programs) -> Validator<'a> {
        let manifest = &self.package.manifest;
        Validator {
            manifest,
            program: programs.required(&manifest.validator.source),
            problem: &*self.problem,
            runner: &self.runner,
            cache: &self.cache,
        }
    }

    /// The caller must have compiled `Manifest::jury` into `programs`.
    pub fn jury<'a>(&'a self, programs: &'a Programs) -> Jury<'a> {
        let (manifest, runner, cache) = (&self.package.manifest, &self.runner, &self.cache);
        let checker = Checker::new(manifest, programs, self.problem.checker(), runner, cache);
        Jury {
            manifest,
            validator: self.validator(programs),
            reference: Reference::new(manifest, programs, runner, cache),
            judge: Judge::new(manifest, checker, runner, cache),
        }
    }

    /// Saves the cache for the last time, and lets other commands use the folder.
    pub fn unlock(&mut self) {
        if let Some(_held_while_saving) = self.lock.take() {
            self.cache.save();
        }
    }
}

/// Lists `dab` and the `dab-NAME` binaries beside it. Any of them could tell a submission the
/// answer.
fn installed_binaries() -> Result<Vec<PathBuf>> {
    let driver = std::env::current_exe()?;
    let folder = driver.with_file_name("");
    let beside = folder.read_dir().into_iter().flatten().flatten();
    let ours = beside.filter(|file| file.file_name().as_encoded_bytes().starts_with(b"dab-"));
    Ok(ours.map(|file| file.path()).chain([driver]).collect())
}

impl Drop for Workspace {
    fn drop(&mut self) {
        self.unlock();
    }
}
