//! `.seed` in the output folder. It is written before a build starts, and lies outside the archive
//! and the cache, so that the seed outlives a failed build and the loss of either.

use super::is_public;
use crate::package::manifest::Manifest;
use crate::pipeline::archive::{self, Found};
use crate::support::files;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

const FILE: &str = ".seed";

#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    /// What the last build was asked for, whether or not it passed.
    pub seed: u64,
    /// Both `None` when that build could not read the manifest.
    problem: Option<String>,
    pub manifest_seed: Option<u64>,
    /// Of the last archive that a build wrote or found here.
    pub archive_seed: Option<u64>,
    /// While the archive has this stamp, its seed is known without opening it.
    archive_stamp: Option<Stamp>,
    /// The `archive::listing` of the last archive that a build wrote.
    pub written: Option<String>,
    /// The last seed of each other problem that was built in this folder.
    other_problems: BTreeMap<String, u64>,
    /// For a user who has lost one; `dab` never goes back to them unasked.
    earlier_seeds: BTreeSet<u64>,
}

/// A file's inode, its size and the time of its last change.
#[derive(PartialEq, Serialize, Deserialize)]
struct Stamp(u64, u64, i64, i64);

impl Stamp {
    fn of_archive(out: &Path) -> Option<Stamp> {
        let file = out.join(archive::FILE).metadata().ok()?;
        let (seconds, nanoseconds) = (file.ctime(), file.ctime_nsec());
        Some(Stamp(file.ino(), file.len(), seconds, nanoseconds))
    }
}

/// Unlike `short_name`, a `kind` stays when the problem is renamed.
fn identity(manifest: &Manifest) -> &String {
    let problem = &manifest.problem;
    let name = problem.kind.as_ref().unwrap_or(&problem.short_name);
    name.get_ref()
}

impl Record {
    /// `None` when there is no such file.
    pub fn read(out: &Path) -> Result<Option<Record>> {
        let path = out.join(FILE);
        if !path.exists() {
            return Ok(None);
        }
        let record = serde_json::from_slice(&files::read(&path, files::MAX_TEXT)?);
        record.with_context(|| format!("{} is damaged", path.display()))
    }

    pub fn may_be_of(&self, manifest: &Manifest) -> bool {
        let problem = self.problem.as_ref();
        problem.is_none_or(|problem| problem == identity(manifest))
    }

    /// What this problem had before another one was built here.
    pub fn displaced_seed(&self, manifest: &Manifest) -> Option<u64> {
        self.other_problems.get(identity(manifest)).copied()
    }

    /// That of the archive in `out`, or of the last readable one that was there.
    pub fn seed_of_archive(&self, out: &Path) -> Option<u64> {
        if Stamp::of_archive(out) != self.archive_stamp
            && let Found::Archive { seed, .. } = archive::inspect(&out.join(archive::FILE))
        {
            return Some(seed);
        }
        self.archive_seed
    }

    /// Notes that a build with this seed starts. Returns the seed that it takes the place of.
    pub fn start_build(
        &mut self,
        out: &Path,
        manifest: Option<&Manifest>,
        seed: u64,
    ) -> Result<Option<u64>> {
        let is_secret = |&seed: &u64| manifest.is_some_and(|manifest| !is_public(manifest, seed));
        let asked = Some(self.seed).filter(is_secret);
        self.archive_seed = self.seed_of_archive(out);
        self.archive_stamp = Stamp::of_archive(out);
        let earlier = [self.archive_seed, asked].into_iter().flatten();
        let mut earlier: Vec<u64> = earlier.filter(|&earlier| earlier != seed).collect();
        self.earlier_seeds.extend(&earlier);
        if let Some(manifest) = manifest {
            if !self.may_be_of(manifest) {
                let displaced = self.problem.take().map(|other| (other, self.seed));
                self.other_problems.extend(displaced);
                earlier.clear();
            }
            let own = self.other_problems.remove(identity(manifest));
            earlier.extend(own.filter(|&own| own != seed));
        }
        self.seed = seed;
        self.problem = manifest.map(identity).cloned();
        self.manifest_seed = manifest.map(|manifest| manifest.seed);
        self.write(out)?;
        let secret = earlier.iter().copied().find(is_secret);
        Ok(secret.or(earlier.first().copied()))
    }

    /// Notes that the build has written its archive.
    pub fn finish_build(&mut self, out: &Path) -> Result<()> {
        self.archive_seed = Some(self.seed);
        self.archive_stamp = Stamp::of_archive(out);
        self.written = archive::listing(&out.join(archive::FILE));
        self.write(out)
    }

    fn write(&self, out: &Path) -> Result<()> {
        let text = serde_json::to_string(self)? + "\n";
        files::write(&out.join(FILE), text.as_bytes())
    }
}
