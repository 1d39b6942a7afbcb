//! The build, for `dab build` and on behalf of the commands that need tests.

use super::rating;
use crate::boards::rules;
use crate::package::pins;
use crate::package::seed::{Record, Secrecy};
use crate::pipeline::archive::{self, Found};
use crate::pipeline::build::{self, Build};
use crate::pipeline::report::{self, Extras};
use crate::pipeline::workspace::Workspace;
use crate::strength::Strength;
use crate::support::console;
use crate::support::finding::Finding;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

pub struct Built {
    pub build: Build,
    /// `None` unless the tests are boards.
    pub strength: Option<Strength>,
    pub replaced: Replaced,
}

/// What a build has taken the place of, beyond an earlier version of its own archive.
#[derive(Default)]
pub struct Replaced {
    seed: Option<u64>,
    /// Where the old archive is now.
    pub kept: Option<PathBuf>,
}

/// Builds, writes the report, and writes the archive if the build passed.
pub fn build(workspace: &Workspace, out: &Path, seed: u64, check_pins: bool) -> Result<Built> {
    let built = Attempt::start(workspace, out, seed)?.finish(check_pins)?;
    let command = |seed| format!("dab build --seed {seed}");
    let notices = built.replaced.in_words(command);
    notices.into_iter().for_each(console::notice);
    Ok(built)
}

/// A build that has begun: its seed is on record, and the last report is gone. So it leaves nothing
/// that misleads, however it ends.
pub struct Attempt<'a> {
    workspace: &'a Workspace,
    out: &'a Path,
    record: Record,
    earlier_seed: Option<u64>,
}

impl<'a> Attempt<'a> {
    pub fn start(workspace: &'a Workspace, out: &'a Path, seed: u64) -> Result<Attempt<'a>> {
        let found = Record::read(out);
        let has_written_here = match &found {
            Ok(record) => record.as_ref().is_some_and(|old| old.written.is_some()),
            Err(_damaged) => true,
        };
        let mut record = found.ok().flatten().unwrap_or_default();
        let earlier_seed = record.start_build(out, Some(&workspace.package.manifest), seed)?;
        let attempt = Attempt {
            workspace,
            out,
            record,
            earlier_seed,
        };
        report::withdraw(out)?;
        attempt.reporting(check_archive_is_ours(out, has_written_here))?;
        Ok(attempt)
    }

    /// Puts an error into the report.
    pub fn reporting<T>(&self, result: Result<T>) -> Result<T> {
        result.inspect_err(|error| report::write_failure(self.out, error))
    }

    /// Judges, and writes nothing.
    pub fn measure(&self) -> Result<Build> {
        build::build(self.workspace, self.record.seed)
    }

    pub fn finish(mut self, check_pins: bool) -> Result<Built> {
        let built = self.build_and_write(check_pins);
        self.reporting(built)
    }

    fn build_and_write(&mut self, check_pins: bool) -> Result<Built> {
        let (workspace, out) = (self.workspace, self.out);
        let package = &workspace.package;
        let mut build = self.measure()?;
        if check_pins && build.faults.is_empty() {
            build.faults.extend(pins::check(package, &build)?);
        }
        let strength = rate(workspace, &build)?;
        let mut replaced = Replaced::default();
        if build.faults.is_empty() {
            let written = self.record.written.as_deref();
            replaced.kept = archive::replace(out, &package.manifest, &build, written)?;
            replaced.seed = self.earlier_seed;
            self.record.finish_build(out)?;
        }
        let secrecy = Secrecy::of(package, build.seed);
        let extras = Extras {
            is_public: secrecy.public,
            secrecy: secrecy.to_string(),
            section: strength.as_ref().map(rating::section),
        };
        report::write(out, &package.manifest, &*workspace.problem, &build, &extras)?;
        Ok(Built {
            build,
            strength,
            replaced,
        })
    }
}

/// A file that cannot be read counts as our own, damaged, only where a build has written before.
fn check_archive_is_ours(out: &Path, has_written_here: bool) -> Result<()> {
    let path = out.join(archive::FILE);
    let is_ours = match archive::inspect(&path) {
        Found::Nothing | Found::Archive { .. } => true,
        Found::Unreadable => has_written_here,
        Found::Foreign => false,
    };
    ensure!(
        is_ours,
        "{} is not an archive that dab wrote, and will not be overwritten; \
         move it away, or give another --out",
        path.display()
    );
    Ok(())
}

impl Replaced {
    /// `command` gives the command that builds with a seed.
    pub fn in_words(&self, command: impl Fn(u64) -> String) -> Vec<String> {
        let kept = self.kept.as_ref().map(|path| path.display());
        let kept = kept.map(|path| format!("kept the old archive as {path}"));
        let way_back = self.seed.map(|seed| {
            let command = command(seed);
            format!("the seed has changed, so export again; to go back, run `{command}`")
        });
        kept.into_iter().chain(way_back).collect()
    }
}

fn rate(workspace: &Workspace, build: &Build) -> Result<Option<Strength>> {
    let Some(rules) = rules::if_any(&workspace.package.manifest)? else {
        return Ok(None);
    };
    match rating::positions_of(&build.tests) {
        Ok(positions) => rating::rate(workspace, &rules, &positions).map(Some),
        Err(error) => {
            console::notice(format_args!("strength is not rated: {error:#}"));
            Ok(None)
        }
    }
}

pub fn findings(build: &Build) -> Vec<anyhow::Error> {
    let finding = |fault: &String| Finding(fault.clone()).into();
    build.faults.iter().map(finding).collect()
}
