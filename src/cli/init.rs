//! `dab init` writes an editable copy of the built-in package, with a secret seed of its own.

use super::shared::context::{Context, for_shell};
use super::shared::output::Output;
use crate::built_in;
use crate::package::manifest::FILE;
use anyhow::{Result, ensure};
use serde::Serialize;
use std::fmt;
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
    let seed = built_in::create_package(&folder)?;
    let enter = (folder != Path::new(".")).then(|| format!("cd {}", for_shell(&folder)));
    let then = ["dab build", "dab export kattis"].map(String::from);
    Ok(NewPackage {
        folder: folder.display().to_string(),
        seed: seed.to_string(),
        next: enter.into_iter().chain(then).collect(),
    })
}

impl Output for NewPackage {}

impl fmt::Display for NewPackage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let manifest = Path::new(&self.folder).join(FILE);
        writeln!(out, "wrote a package of your own to {}", self.folder)?;
        writeln!(out, "Its secret seed is in {}.", manifest.display())?;
        writeln!(out, "Back that file up, and keep it from contestants.")?;
        writeln!(out, "README.md tells a co-author what is there.")?;
        writeln!(out, "\nNext:\n  {}", self.next.join("\n  "))
    }
}
