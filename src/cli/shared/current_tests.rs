//! The package's tests, for commands that only need them to be right.

use super::built::{self, Built};
use super::context::Context;
use crate::package::manifest::{self, Solution};
use crate::package::test::Test;
use crate::pipeline::compile::Programs;
use crate::pipeline::workspace::Workspace;
use crate::pipeline::{archive, report, suite};
use crate::support::console;
use crate::support::digest::Digest;
use crate::toolchain::used_files;
use anyhow::{Result, ensure};

/// The cache's key for the `state` of the last build that passed.
const PASSED: &str = "passed";

pub struct CurrentTests {
    pub tests: Vec<Test>,
    /// At least the validator, the reference and the checker.
    pub programs: Programs,
}

/// Builds them if they are missing or stale. Other faults of the package are told, and stop
/// nothing.
pub fn current_tests(workspace: &Workspace, context: &Context) -> Result<CurrentTests> {
    let seed = context.seed(&workspace.package)?;
    if let Some(current) = as_last_built(workspace, context, seed) {
        return Ok(current);
    }
    let Built { build, .. } = built::build(workspace, &context.out, seed, true)?;
    ensure!(
        build.answers_agree,
        "the answers cannot be trusted: {}",
        build.faults[0]
    );
    let current = CurrentTests {
        tests: build.tests,
        programs: build.programs,
    };
    match build.faults.first() {
        Some(fault) => console::notice(format_args!(
            "`dab build` fails, though its tests can be used: {fault}"
        )),
        None => {
            let state = state(workspace, context, seed, &current);
            workspace.cache.put(&PASSED, &state);
        }
    }
    Ok(current)
}

/// The tests, if a build has passed with all as it is now. Most of an unchanged build's time goes
/// into its report and its archive, and someone who judges one program should not wait for those.
fn as_last_built(workspace: &Workspace, context: &Context, seed: u64) -> Option<CurrentTests> {
    let passed: Digest = workspace.cache.get(&PASSED)?;
    // An error here comes again in the build, which reports it.
    let manifest = &workspace.package.manifest;
    let needed = manifest.jury().chain(manifest.generators.values());
    let programs = workspace.compiler().programs(needed).ok()?;
    let tests = suite::prepare(workspace, &programs, seed).ok()?;
    let current = CurrentTests { tests, programs };
    (state(workspace, context, seed, &current) == passed).then_some(current)
}

/// What decides whether the tests can be trusted, and the files that a build writes.
fn state(workspace: &Workspace, context: &Context, seed: u64, current: &CurrentTests) -> Digest {
    let package = &workspace.package;
    let manifest = Digest::of_file(&package.root.join(manifest::FILE)).ok();
    let digest = |source| current.programs.needed(source).digest;
    let jury: Vec<_> = package.manifest.jury().map(digest).collect();
    // Their sources will do: the answers stay the same, and they have been agreed on.
    let source = |solution: &Solution| {
        let name = solution.source.get_ref();
        if let Some(built_in) = package.built_in.get(name) {
            return vec![Some(built_in.digest)];
        }
        let main = package.root.join(name);
        let files = used_files(&main).unwrap_or(vec![main]);
        Vec::from_iter(files.iter().map(|file| Digest::of_file(file).ok()))
    };
    let accepted = package
        .manifest
        .solutions
        .iter()
        .filter(|it| it.is_accepted());
    let programs = (jury, accepted.map(source).collect::<Vec<_>>());
    let data = current.tests.iter().map(Test::digests);
    let written = [archive::FILE, report::FILE].map(|name| {
        let file = context.out.join(name).metadata().ok()?;
        Some((file.len(), file.modified().ok()?))
    });
    Digest::of(&(seed, manifest, programs, data.collect::<Vec<_>>(), written))
}
