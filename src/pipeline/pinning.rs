//! Compares a build with the package's pinned tests, or pins them anew.

use super::build::Build;
use super::suite;
use super::workspace::Workspace;
use crate::package::Package;
use crate::package::manifest::{self, PLAN_AGAIN};
use crate::package::pins::{self, Change, Difference, FILE, Pins};
use crate::support::text;
use anyhow::Result;

/// A planned command can fill a screen. Its start has the seed, which is enough to find it.
const ORIGIN_BYTES: usize = 80;

/// Says what a build does about the pin file.
#[derive(Clone, Copy, PartialEq)]
pub enum PinPolicy {
    /// A pinned test whose bytes have changed is a fault, and any other difference is a note.
    Check,
    /// Every difference is a fault, and so is a missing pin file.
    Locked,
    /// The pin file is replaced.
    Write,
}

impl PinPolicy {
    /// Adds its faults and notes to a build that has passed so far.
    pub(super) fn apply(self, workspace: &Workspace, build: &mut Build) -> Result<()> {
        match self {
            PinPolicy::Write => write(workspace, build),
            _ => check(&workspace.package, build, self == PinPolicy::Locked),
        }
    }
}

/// Pins the tests of the manifest's seed. Another seed is given on the command line to keep it out
/// of the package, and the pin file would show the seed of every test.
fn write(workspace: &Workspace, build: &mut Build) -> Result<()> {
    let (package, seed) = (&workspace.package, workspace.package.manifest.seed);
    if build.seed == seed {
        return pins::write(package, &build.tests);
    }
    let manifest = manifest::FILE;
    build.notes.push(format!(
        "{FILE} pins the tests of the seed in {manifest}, and not those just built, because it \
         would give their seed away. To pin these tests, write their seed in {manifest}"
    ));
    pins::write(package, &suite::prepare(workspace, &build.programs, seed)?)
}

fn check(package: &Package, build: &mut Build, is_locked: bool) -> Result<()> {
    let manifest = &package.manifest;
    let Some(pins) = Pins::read(package)? else {
        if is_locked {
            let fault = format!("--locked needs {FILE}, which `dab build --pin` writes");
            build.faults.push(fault);
        }
        return Ok(());
    };
    let differences = pins.differences(manifest, &build.tests);
    if differences.is_empty() {
        return Ok(());
    }
    let has_other_bytes =
        |difference: &&Difference| matches!(difference.change, Change::Input | Change::Answer);
    let changed = Vec::from_iter(differences.iter().filter(has_other_bytes));
    let mut lines = vec![match changed.len() {
        0 => format!("the tests are not those pinned in {FILE}:"),
        number => format!(
            "the hashes in {FILE} no longer match {}:",
            text::count(number, "test")
        ),
    }];
    lines.extend(
        describe(&differences)
            .iter()
            .map(|line| format!("  {line}")),
    );
    lines.push(if pins.are_for_other_limits(manifest) {
        PLAN_AGAIN.into()
    } else if build.seed == manifest.seed {
        "if that is intended, run `dab build --pin`".into()
    } else {
        format!(
            "`dab build --pin` pins the tests of the seed in {}",
            manifest::FILE
        )
    });
    match is_locked || !changed.is_empty() {
        true => build.faults.push(lines.join("\n")),
        false => build.notes.push(lines.join("\n")),
    }
    build.pin_differences = differences;
    Ok(())
}

/// Gives each difference a line, except that all tests with another seed share the first one.
fn describe(differences: &[Difference]) -> Vec<String> {
    let (mut lines, mut reseeded) = (Vec::new(), 0);
    for Difference {
        change,
        test,
        origin,
    } in differences
    {
        let what = match change {
            Change::Seed => {
                reseeded += 1;
                continue;
            }
            Change::Input => "has another input",
            Change::Answer => "has another answer",
            Change::Added => "is not pinned",
            Change::Removed => "is pinned, but is no longer a test",
            Change::Moved => "has changed its place in the order of the tests",
        };
        let origin = text::excerpt(origin.as_bytes(), ORIGIN_BYTES);
        lines.push(match test {
            Some(test) => format!("test {test} ({origin}) {what}"),
            None => format!("{origin} {what}"),
        });
    }
    if reseeded > 0 {
        let tests = text::count(reseeded, "generated test");
        lines.insert(0, format!("another seed than the pinned one made {tests}"));
    }
    lines
}
