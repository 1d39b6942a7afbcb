//! Which seed a command means, and whether its tests are secret.

use super::context::Context;
use crate::pipeline::package::Package;
use crate::pipeline::{archive, console};
use anyhow::Result;
use serde::Serialize;
use std::fmt;

/// The seed of the tests that anyone can build from the project's repository.
const PUBLIC_SEED: u64 = 2020;

/// The seed of the last build, so that no command quietly swaps secret tests for the public ones.
pub fn current(context: &Context, package: &Package) -> Result<u64> {
    let seed =
        archive::stored_seed(&context.out, &package.manifest).unwrap_or(package.manifest.seed);
    if seed != package.manifest.seed {
        let archive = context.out.join(archive::FILE);
        console::notice(format_args!("using the seed of {}", archive.display()));
    }
    Ok(seed)
}

/// Its text is the last line of a build or an export, and its keys go into their JSON.
#[derive(Serialize)]
pub struct Secrecy {
    public: bool,
}

impl Secrecy {
    pub fn of(package: &Package, seed: u64) -> Secrecy {
        Secrecy {
            public: package.manifest.problem.kind.is_some() && seed == PUBLIC_SEED,
        }
    }
}

impl fmt::Display for Secrecy {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if self.public {
            "These are the public tests."
        } else {
            "These are not the public tests."
        })
    }
}
