//! The seed record, `.seed` in the output folder. It is written before a build starts, and lies
//! outside the archive and the cache, so that a seed outlives a failed build and the loss of
//! either.

use crate::package::manifest::Manifest;
use crate::package::seed::{is_always_public, is_public};
use crate::pipeline::archive::{self, ArchiveState};
use crate::pipeline::backup::Backup;
use crate::support::{console, files};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub const FILE: &str = ".seed";
const FORMAT: u32 = 1;

/// The contents of the file, which is JSON.
#[derive(Default, Serialize, Deserialize)]
pub struct SeedRecord {
    /// The version of the file's format. Records of release 0.1.0 have none, which is read as 0.
    #[serde(default)]
    format: u32,
    /// The seed of the last build.
    seed: u64,
    /// The problem of the last build, unless that build could not read the manifest.
    problem: Option<String>,
    /// The manifest's seed at the time of the last build, unless it could not be read.
    manifest_seed: Option<u64>,
    /// The seed of the last archive that a build wrote.
    pub(super) archive_seed: Option<u64>,
    /// The `archive::fingerprint` of that archive.
    written: Option<String>,
    /// The last seed of each other problem that was built in this folder.
    other_problems: BTreeMap<String, u64>,
    /// The seeds of earlier builds, for a user who has lost one. `dab` never goes back to them.
    earlier_seeds: BTreeSet<u64>,
    #[serde(skip)]
    state: RecordState,
}

/// Says whether a `SeedRecord` has a file behind it.
#[derive(Clone, Copy, Default, PartialEq)]
enum RecordState {
    /// The record was read from the file, or has been written to it.
    #[default]
    Stored,
    /// The folder has no such file, and the record is empty.
    Missing,
    /// The file cannot be understood, and the record is empty.
    Damaged,
}

/// The seeds that a record holds for one problem's last build.
pub(super) struct LastBuild {
    pub seed: u64,
    /// The manifest's seed at that time, if it is known.
    pub manifest_seed: Option<u64>,
}

/// Identifies a problem. Unlike `short_name`, a `kind` stays when the problem is renamed.
fn identity(manifest: &Manifest) -> &String {
    let problem = &manifest.problem;
    let name = problem.kind.as_ref().unwrap_or(&problem.short_name);
    name.get_ref()
}

impl SeedRecord {
    /// Reads the record in `out`. A missing or damaged file gives an empty record, and a file of a
    /// newer format is an error.
    pub(super) fn read(out: &Path) -> Result<SeedRecord> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let empty = |state| SeedRecord {
            state,
            ..SeedRecord::default()
        };
        let path = out.join(FILE);
        if !path.exists() {
            return Ok(empty(RecordState::Missing));
        }
        let bytes = files::read(&path, files::MAX_TEXT)?;
        if let Ok(Version { format }) = serde_json::from_slice(&bytes) {
            ensure!(
                format <= FORMAT,
                "{} has format {format}, and this dab reads format {FORMAT}; \
                 use a newer dab, or give another --out",
                path.display()
            );
        }
        Ok(serde_json::from_slice(&bytes).unwrap_or_else(|_| empty(RecordState::Damaged)))
    }

    /// Reads the record for a build, which will replace the file. A damaged file is backed up
    /// first, since earlier seeds may still be legible in it.
    pub fn for_build(out: &Path) -> Result<SeedRecord> {
        let (record, path) = (SeedRecord::read(out)?, out.join(FILE));
        if record.is_damaged() {
            let backup = Backup::new(&path, out, "damaged-seed")?.path;
            let (path, backup) = (path.display(), backup.display());
            console::notice(format_args!("{path} is damaged; kept it as {backup}"));
        }
        Ok(record)
    }

    pub(super) fn is_damaged(&self) -> bool {
        self.state == RecordState::Damaged
    }

    pub(super) fn is_empty(&self) -> bool {
        self.state != RecordState::Stored
    }

    pub fn may_have_written_an_archive(&self) -> bool {
        self.written.is_some() || self.is_damaged()
    }

    pub fn archive_fingerprint(&self) -> Option<&str> {
        self.written.as_deref()
    }

    /// Returns whether the folder's last build was, or may have been, one of this problem.
    fn ends_with(&self, manifest: &Manifest) -> bool {
        let problem = self.problem.as_ref();
        !self.is_empty() && problem.is_none_or(|problem| problem == identity(manifest))
    }

    pub(super) fn last_build(&self, manifest: &Manifest) -> Option<LastBuild> {
        if !self.ends_with(manifest) {
            let seed = *self.other_problems.get(identity(manifest))?;
            return Some(LastBuild {
                seed,
                manifest_seed: None,
            });
        }
        // Release 0.1.0 recorded a public seed even if its build failed and left a secret archive.
        let is_outvoted = self.format == 0 && is_public(manifest, self.seed);
        let archived = self
            .archive_seed
            .filter(|&seed| is_outvoted && !is_public(manifest, seed));
        Some(LastBuild {
            seed: archived.unwrap_or(self.seed),
            manifest_seed: self.manifest_seed,
        })
    }

    /// Returns the seed of the folder's last build, if it came from `--seed`. No manifest has it.
    pub(super) fn seed_given_by_flag(&self) -> Option<u64> {
        (!self.is_empty() && self.manifest_seed != Some(self.seed)).then_some(self.seed)
    }

    /// Returns the other seed, if any, that this problem had here before a build with `seed`. If
    /// the record and the archive have different ones, a secret one is preferred.
    pub fn seed_replaced_by(
        &self,
        seed: u64,
        manifest: &Manifest,
        archive: &ArchiveState,
    ) -> Option<u64> {
        let archived = match archive {
            ArchiveState::Ours { problem, seed } => {
                (problem == manifest.problem.short_name.get_ref()).then_some(*seed)
            }
            _ => None,
        };
        let recorded = self.last_build(manifest).map(|last| last.seed);
        let earlier = [archived, recorded].into_iter().flatten();
        let others = earlier.filter(|&earlier| earlier != seed);
        others.min_by_key(|&earlier| is_public(manifest, earlier))
    }

    /// Records the seed of a build that starts; `manifest` is `None` if it cannot be read. A public
    /// seed does not replace a secret one yet, because the build may fail.
    pub fn start_build(
        &mut self,
        out: &Path,
        manifest: Option<&Manifest>,
        seed: u64,
    ) -> Result<()> {
        let must_wait = match manifest {
            Some(manifest) => {
                let is_secret = |last: LastBuild| !is_public(manifest, last.seed);
                is_public(manifest, seed) && self.last_build(manifest).is_some_and(is_secret)
            }
            None => is_always_public(seed),
        };
        if must_wait {
            return Ok(());
        }
        self.set_last_build(manifest, seed);
        self.write(out)
    }

    /// Records that a build has passed, and has written its archive.
    pub fn finish_build(&mut self, out: &Path, manifest: &Manifest, seed: u64) -> Result<()> {
        self.set_last_build(Some(manifest), seed);
        self.earlier_seeds
            .extend(self.archive_seed.filter(|&earlier| earlier != seed));
        self.archive_seed = Some(seed);
        self.written = archive::fingerprint(&out.join(archive::FILE));
        self.write(out)
    }

    fn set_last_build(&mut self, manifest: Option<&Manifest>, seed: u64) {
        if !self.is_empty() && self.seed != seed {
            self.earlier_seeds.insert(self.seed);
        }
        if let Some(manifest) = manifest {
            if let Some(previous) = self.problem.take() {
                self.other_problems.insert(previous, self.seed);
            }
            self.other_problems.remove(identity(manifest));
        }
        self.format = FORMAT;
        self.seed = seed;
        self.problem = manifest.map(identity).cloned();
        self.manifest_seed = manifest.map(|manifest| manifest.seed);
        self.state = RecordState::Stored;
    }

    fn write(&self, out: &Path) -> Result<()> {
        let text = serde_json::to_string(self)? + "\n";
        files::write(&out.join(FILE), text.as_bytes())
    }
}
