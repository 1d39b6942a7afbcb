//! Tests of an organiser's path from `dab init` to an export on a secret seed, and of the mistakes
//! that can be made on the way.

mod changes;
mod init;
mod own_files;
mod own_programs;
mod pins;
mod plan_file;
mod record;
mod seeds;

use crate::support::{DAB, Folder, Run, unzip};
use serde_json::Value;

const SECRET: &str = "731904265";

/// Returns the tiny package with a statement, after a build on the secret seed.
fn built_in_secret() -> Folder {
    let package = Folder::with_statement("Double it.");
    package.dab(&["build", "--seed", SECRET]).exits(0);
    package
}

/// Runs `dab` in a subfolder.
fn dab_in(folder: &Folder, place: &str, arguments: &[&str]) -> Run {
    Run::of(folder.command(DAB, arguments).current_dir(folder.at(place)))
}

#[track_caller]
fn seed_of(folder: &Folder, archive: &str) -> Value {
    let index = &unzip(&folder.read(archive))["manifest.json"];
    serde_json::from_slice::<Value>(index).unwrap()["seed"].clone()
}

#[track_caller]
fn exported_seed(package: &Folder) -> Value {
    package.dab(&["export", "dmoj", "--json"]).exits(0).json()["seed"].clone()
}

fn last_line(run: &Run) -> &str {
    run.stdout.lines().last().unwrap_or_default()
}
