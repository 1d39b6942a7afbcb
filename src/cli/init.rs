//! `dab init`: an editable copy of the built-in package, with a secret seed of its own.

use super::shared::context::{Context, for_shell};
use super::shared::output::Output;
use crate::built_in::{self, editable};
use crate::package::manifest::FILE;
use crate::support::files;
use anyhow::{Context as _, Result, anyhow, ensure};
use serde::Serialize;
use std::ffi::OsString;
use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// A new or empty folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

#[derive(Serialize)]
pub struct NewPackage {
    folder: String,
    seed: String,
    /// The commands to run next.
    next: Vec<String>,
}

pub fn run(Args { folder }: Args, context: &Context) -> Result<NewPackage> {
    ensure!(
        !context.names_a_package(),
        "init copies the package that is built into dab, and takes no --package"
    );
    let seed = fresh_seed()?;
    write(&folder, &editable::with_seed(seed)?)?;
    let enter = (folder != Path::new(".")).then(|| format!("cd {}", for_shell(&folder)));
    let then = ["dab build", "dab export kattis"].map(String::from);
    Ok(NewPackage {
        folder: folder.display().to_string(),
        seed: seed.to_string(),
        next: enter.into_iter().chain(then).collect(),
    })
}

/// TOML's integers are signed. The highest bit left is set, so that it is never a public seed.
fn fresh_seed() -> Result<i64> {
    let random = getrandom::u64().map_err(|error| anyhow!("cannot get a random seed: {error}"))?;
    Ok((random >> 1 | 1 << 62) as i64)
}

/// Through a hidden folder, so that a full disk leaves no half of a package.
fn write(folder: &Path, package: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    files::create_folder(folder)?;
    let _one_writer_at_a_time = files::lock(folder)?;
    // Hidden files may stay, so that a new git repository serves.
    let is_in_the_way = |name: &OsString| {
        let is_ours = package.iter().any(|(path, _)| path.starts_with(name));
        is_ours || !name.as_encoded_bytes().starts_with(b".")
    };
    if let Some(name) = names_in(folder)?.into_iter().find(is_in_the_way) {
        let (folder, name) = (folder.display(), name.display());
        return Err(anyhow!(
            "{folder} is not empty: it already has {name}. Nothing was written; name a new folder"
        ));
    }
    let cannot_write = || format!("cannot write to {}", folder.display());
    let staging = tempfile::Builder::new().prefix(".dab-").tempdir_in(folder);
    let staging = staging.with_context(cannot_write)?;
    built_in::files::write_below(staging.path(), package)?;
    for name in names_in(staging.path())? {
        fs::rename(staging.path().join(&name), folder.join(&name)).with_context(cannot_write)?;
    }
    Ok(())
}

fn names_in(folder: &Path) -> Result<Vec<OsString>> {
    let list = || -> std::io::Result<Vec<OsString>> {
        let entries = fs::read_dir(folder)?;
        entries.map(|entry| Ok(entry?.file_name())).collect()
    };
    let mut names = list().with_context(|| format!("cannot list {}", folder.display()))?;
    names.sort();
    Ok(names)
}

impl Output for NewPackage {}

impl fmt::Display for NewPackage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let manifest = Path::new(&self.folder).join(FILE);
        writeln!(out, "wrote a package of your own to {}", self.folder)?;
        writeln!(out, "Its secret seed is in {}.", manifest.display())?;
        writeln!(out, "Back that file up, and keep it from contestants.")?;
        writeln!(out, "\nNext:\n  {}", self.next.join("\n  "))
    }
}
