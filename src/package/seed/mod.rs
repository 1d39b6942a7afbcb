//! Which seed a command means. The worst outcome is a contest held on the public tests, so a secret
//! seed gives way only to what the user has asked for since; when that is unclear, a command stops.

mod record;
mod secrecy;

pub use self::record::Record;
pub use self::secrecy::{BUILT_IN_SEED, Secrecy, is_public};

use super::Package;
use super::manifest::{self, Manifest};
use crate::cli::shared::context::Context;
use crate::pipeline::archive::{self, Found};
use crate::support::console;
use anyhow::{Error, Result, anyhow, bail};
use std::path::Path;

/// What is known of the last build in an output folder.
struct LastBuild {
    seed: u64,
    is_this_problem: bool,
    /// What the manifest said then.
    manifest_seed: Option<u64>,
    /// Where `seed` was found, for messages.
    source: String,
}

/// The seed for a command that was given none and is no plain `dab build`.
pub fn current(context: &Context, package: &Package) -> Result<u64> {
    let manifest = &package.manifest;
    let Some(last) = last_build(context, package)? else {
        check_other_folders(context, manifest)?;
        return Ok(manifest.seed);
    };
    let seed = choose(context, manifest, &last)?;
    if seed != manifest.seed {
        console::notice(format_args!("using the seed of {}", last.source));
    } else if seed != last.seed && last.is_this_problem {
        let (file, source) = (manifest::FILE, &last.source);
        console::notice(format_args!(
            "using the new seed in {file}, and not that of {source}"
        ));
    }
    Ok(seed)
}

fn choose(context: &Context, manifest: &Manifest, last: &LastBuild) -> Result<u64> {
    let (file, source) = (manifest::FILE, &last.source);
    let stop = |reason: String| {
        let choices = [(last.seed, &**source), (manifest.seed, file)];
        Err(unclear(context, manifest, &reason, choices))
    };
    let was_public = is_public(manifest, last.seed);
    let would_be_public = is_public(manifest, manifest.seed);
    if last.seed == manifest.seed {
        return Ok(last.seed);
    }
    if !last.is_this_problem {
        let is_in_its_own_manifest = last.manifest_seed == Some(last.seed);
        if was_public || is_in_its_own_manifest {
            return Ok(manifest.seed);
        }
        return stop(format!("{source} was made under another `short_name`"));
    }
    match last.manifest_seed {
        Some(then) if then == manifest.seed => Ok(last.seed),
        Some(_) if would_be_public && !was_public => stop(format!(
            "{source} is secret, but this package now has a public seed"
        )),
        Some(_) => Ok(manifest.seed),
        None if would_be_public => Ok(last.seed),
        None if was_public => Ok(manifest.seed),
        None => stop(format!("{source} and {file} have different seeds")),
    }
}

fn last_build(context: &Context, package: &Package) -> Result<Option<LastBuild>> {
    let (out, manifest) = (&context.out, &package.manifest);
    let path = out.join(archive::FILE);
    let record = match Record::read(out) {
        Ok(Some(record)) => record,
        Ok(None) => return from_archive_alone(context, package),
        Err(damage) => {
            let (file, command) = (path.display(), context.build_command("N"));
            let advice =
                format!("the seed is unclear, as {file} is missing too; name it with `{command}`");
            let last = from_archive_alone(context, package)?;
            return last.map(Some).ok_or(damage.context(advice));
        }
    };

    if let Some(seed) = record.displaced_seed(manifest) {
        return Ok(Some(LastBuild {
            seed,
            is_this_problem: true,
            manifest_seed: None,
            source: format!("this problem's last build in {}", out.display()),
        }));
    }

    let (mut seed, archive_seed) = (record.seed, record.seed_of_archive(out));
    let was_swapped = archive_seed != record.archive_seed;
    if let Some(stored) = archive_seed.filter(|&stored| stored != seed) {
        // The last build failed, or the user has put another archive in its place.
        let only_stored_is_secret = is_public(manifest, seed) && !is_public(manifest, stored);
        if only_stored_is_secret {
            seed = stored;
        } else if was_swapped {
            let file = path.display().to_string();
            let reason = format!("{file} is not the archive that the last build left");
            let choices = [(seed, "the last build"), (stored, &file)];
            return Err(unclear(context, manifest, &reason, choices));
        }
    }
    let source = match archive_seed == Some(seed) && path.exists() {
        true => path.display().to_string(),
        false => format!("the last build in {}", out.display()),
    };
    Ok(Some(LastBuild {
        seed,
        is_this_problem: record.may_be_of(manifest),
        manifest_seed: record.manifest_seed,
        source,
    }))
}

/// Release 0.1.0 kept no record, and a user may copy an archive into a new folder.
fn from_archive_alone(context: &Context, package: &Package) -> Result<Option<LastBuild>> {
    let (path, manifest) = (context.out.join(archive::FILE), &package.manifest);
    let source = path.display().to_string();
    let (problem, seed) = match archive::inspect(&path) {
        Found::Nothing => return Ok(None),
        Found::Archive { problem, seed } => (problem, seed),
        Found::Foreign | Found::Unreadable => bail!(
            "the seed is unclear: {source} is damaged, or dab did not write it. Move it away; \
             then run `{}` with your seed, or a plain `dab build` for the one in {}",
            context.build_command("N"),
            manifest::FILE
        ),
    };
    let manifest_is_older = is_older(&package.root.join(manifest::FILE), &path);
    let is_unchanged = manifest_is_older && !is_public(manifest, seed);
    Ok(Some(LastBuild {
        seed,
        is_this_problem: problem == *manifest.problem.short_name.get_ref(),
        manifest_seed: is_unchanged.then_some(manifest.seed),
        source,
    }))
}

fn is_older(first: &Path, second: &Path) -> bool {
    let modified = |path: &Path| path.metadata().and_then(|meta| meta.modified()).ok();
    matches!((modified(first), modified(second)), (Some(first), Some(second)) if first < second)
}

/// A first command in this folder may be a command in the wrong folder.
fn check_other_folders(context: &Context, manifest: &Manifest) -> Result<()> {
    if !is_public(manifest, manifest.seed) {
        return Ok(());
    }
    for other in context.likely_output_folders() {
        let Ok(Some(record)) = Record::read(&other) else {
            continue;
        };
        if record.may_be_of(manifest) && !is_public(manifest, record.seed) {
            bail!(
                "the seed is unclear: nothing is built in {}, but {other} has a secret seed. \
                 Add `--out {other}` for those tests, or run `{}` for the public ones",
                context.out.display(),
                context.build_command(manifest.seed),
                other = other.display(),
            );
        }
    }
    Ok(())
}

/// Each choice is a seed and where it comes from.
fn unclear(
    context: &Context,
    manifest: &Manifest,
    reason: &str,
    choices: [(u64, &str); 2],
) -> Error {
    let [first, second] = choices.map(|(seed, source)| {
        let command = context.build_command(seed);
        match is_public(manifest, seed) {
            true => format!("{command}  # the public tests, as in {source}"),
            false => format!("{command}  # as in {source}"),
        }
    });
    anyhow!(
        "the seed is unclear: {reason}. Choose one, and later commands will keep it:\n  \
         {first}\n  {second}"
    )
}
