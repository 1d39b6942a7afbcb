//! Supplies the package's tests to commands that only need them to be right, such as `judge`.
//!
//! Most of an unchanged build's time goes into its report and its archive, and someone who judges
//! one program should not wait for those. So the cache remembers a fingerprint of the last build
//! that passed, and the build is skipped while that still matches.

use super::build::Build;
use super::compile::{Programs, used_files};
use super::workspace::Workspace;
use super::{archive, report, suite};
use crate::package::Package;
use crate::package::manifest::{self, Solution};
use crate::package::test::Test;
use crate::support::console;
use crate::support::digest::Digest;
use crate::support::stamp::Stamp;
use anyhow::{Result, ensure};
use std::path::Path;

/// The cache's key for the fingerprint of the last build that passed.
const PASSED: &str = "passed";

pub struct CurrentTests {
    pub tests: Vec<Test>,
    /// The compiled programs, which include the validator, the reference and the checker.
    pub programs: Programs,
}

impl CurrentTests {
    /// Returns the tests of this seed, and calls `build` unless an identical build has passed. A
    /// fault that leaves the answers sound is mentioned, and stops nothing.
    pub fn of(
        workspace: &Workspace,
        out: &Path,
        seed: u64,
        build: impl FnOnce() -> Result<Build>,
    ) -> Result<CurrentTests> {
        if let Some(current) = CurrentTests::if_passed_before(workspace, out, seed) {
            return Ok(current);
        }
        let Build {
            tests,
            programs,
            faults,
            answers_agree,
            ..
        } = build()?;
        ensure!(
            answers_agree,
            "the answers cannot be trusted: {}",
            faults[0]
        );
        let current = CurrentTests { tests, programs };
        match faults.first().and_then(|fault| fault.lines().next()) {
            Some(fault) => console::notice(format_args!(
                "`dab build` fails, though its tests can be used: {}",
                fault.trim_end_matches(':')
            )),
            None => {
                let fingerprint = current.fingerprint(&workspace.package, out, seed);
                workspace.cache.put(&PASSED, &fingerprint);
            }
        }
        Ok(current)
    }

    /// An error counts as a change here, because the build will meet it again and report it.
    fn if_passed_before(workspace: &Workspace, out: &Path, seed: u64) -> Option<CurrentTests> {
        let passed: Digest = workspace.cache.get(&PASSED)?;
        let manifest = &workspace.package.manifest;
        let needed = manifest.jury().chain(manifest.generators.values());
        let programs = workspace.compiler().programs(needed).ok()?;
        let tests = suite::prepare(workspace, &programs, seed).ok()?;
        let current = CurrentTests { tests, programs };
        (current.fingerprint(&workspace.package, out, seed) == passed).then_some(current)
    }

    /// Digests all that decides whether the tests can be trusted, and the files that a build
    /// writes.
    fn fingerprint(&self, package: &Package, out: &Path, seed: u64) -> Digest {
        let manifest = &package.manifest;
        let manifest_text = Digest::of_file(&package.root.join(manifest::FILE)).ok();
        let jury = manifest
            .jury()
            .map(|source| self.programs.required(source).digest);
        let accepted = manifest
            .solutions
            .iter()
            .filter(|solution| solution.is_accepted());
        let accepted = accepted.map(|solution| source_digests(package, solution));
        let programs = (Vec::from_iter(jury), Vec::from_iter(accepted));
        let tests = Vec::from_iter(self.tests.iter().map(Test::digests));
        let written = [archive::FILE, report::FILE].map(|name| Stamp::of(&out.join(name)));
        Digest::of(&(seed, manifest_text, programs, tests, written))
    }
}

/// Digests the files of a solution, which spares compiling it. While they are the same, so is its
/// agreement with the answers.
fn source_digests(package: &Package, solution: &Solution) -> Vec<Option<Digest>> {
    let name = solution.source.get_ref();
    if let Some(built_in) = package.built_in.get(name) {
        return vec![Some(built_in.digest)];
    }
    let main = package.root.join(name);
    let files = used_files(&main).unwrap_or(vec![main]);
    Vec::from_iter(files.iter().map(|file| Digest::of_file(file).ok()))
}
