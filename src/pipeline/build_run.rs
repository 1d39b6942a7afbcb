//! Carries out one build in the output folder, so that it leaves nothing misleading however it
//! ends.
//!
//! Before the work starts, the seed is put on record and the old report is removed. Any later error
//! goes into a new report, and the archive is replaced only if the build has passed.

use super::archive::{self, ArchiveState};
use super::build::{self, Build};
use super::pinning::PinPolicy;
use super::report;
use super::seed::SeedRecord;
use super::workspace::Workspace;
use anyhow::{Result, ensure};
use maud::Markup;
use std::path::{Path, PathBuf};

/// A build that has started.
pub struct BuildRun<'a> {
    workspace: &'a Workspace,
    out: &'a Path,
    seed: u64,
    record: SeedRecord,
    /// The seed that this problem had in the folder before, if that was another one.
    earlier_seed: Option<u64>,
}

/// Says what a build has replaced, apart from an earlier version of its own archive.
#[derive(Default)]
pub struct Replaced {
    /// The seed of the earlier tests, if that was another one.
    pub seed: Option<u64>,
    /// The path of the old archive's backup, if it needed one.
    pub backup: Option<PathBuf>,
}

impl<'a> BuildRun<'a> {
    pub fn start(workspace: &'a Workspace, out: &'a Path, seed: u64) -> Result<BuildRun<'a>> {
        let manifest = &workspace.package.manifest;
        report::withdraw(out)?;
        let archive = archive::inspect(&out.join(archive::FILE));
        let mut record = SeedRecord::for_build(out)?;
        let earlier_seed = record.seed_replaced_by(seed, manifest, &archive);
        let is_ours = match archive {
            ArchiveState::Missing | ArchiveState::Ours { .. } => true,
            // A file that cannot be read may be our own, damaged, if a build has written here.
            ArchiveState::Unreadable => record.may_have_written_an_archive(),
            ArchiveState::Foreign => false,
        };
        record.start_build(out, Some(manifest), seed)?;
        let run = BuildRun {
            workspace,
            out,
            seed,
            record,
            earlier_seed,
        };
        run.reporting(refuse_foreign_archive(out, is_ours))?;
        Ok(run)
    }

    /// Passes a result on, and writes its error, if it has one, into the report.
    pub fn reporting<T>(&self, result: Result<T>) -> Result<T> {
        result.inspect_err(|error| report::write_failure(self.out, error))
    }

    /// Makes the tests and judges the solutions, without regard to the pins.
    pub(super) fn measure(&self) -> Result<Build> {
        self.reporting(build::build(self.workspace, self.seed))
    }

    /// Makes the tests, judges the solutions, and checks or writes the pins.
    pub fn build(&self, pin_policy: PinPolicy) -> Result<Build> {
        let mut build = self.measure()?;
        if build.faults.is_empty() {
            self.reporting(pin_policy.apply(self.workspace, &mut build))?;
        }
        Ok(build)
    }

    /// Writes the archive if the build has passed, and the report in any case. `section` is an
    /// extra part of the report.
    pub fn finish(mut self, build: &Build, section: Option<Markup>) -> Result<Replaced> {
        let replaced = self.write(build, section);
        self.reporting(replaced)
    }

    fn write(&mut self, build: &Build, section: Option<Markup>) -> Result<Replaced> {
        let (out, seed, manifest) = (self.out, self.seed, &self.workspace.package.manifest);
        let mut replaced = Replaced::default();
        if build.faults.is_empty() {
            let last_written = self.record.archive_fingerprint();
            replaced.backup = archive::replace(out, manifest, seed, &build.tests, last_written)?;
            replaced.seed = self.earlier_seed;
            self.record.finish_build(out, manifest, seed)?;
        }
        report::write(out, manifest, &*self.workspace.problem, build, section)?;
        Ok(replaced)
    }
}

fn refuse_foreign_archive(out: &Path, is_ours: bool) -> Result<()> {
    ensure!(
        is_ours,
        "{} is not an archive that dab wrote, and will not be overwritten; \
         move it away, or give another --out",
        out.join(archive::FILE).display()
    );
    Ok(())
}
