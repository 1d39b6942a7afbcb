//! Whether a seed's tests are ones that anyone can build.

use crate::package::Package;
use crate::package::manifest::Manifest;
use serde::Serialize;
use std::fmt;

/// What a manifest without a `seed` means.
const DEFAULT_SEED: u64 = 0;
/// The seeds in the project's repository.
pub const BUILT_IN_SEED: u64 = 2020;
const EXAMPLE_SEED: u64 = 1;

pub fn is_public(manifest: &Manifest, seed: u64) -> bool {
    match seed {
        DEFAULT_SEED | BUILT_IN_SEED => true,
        EXAMPLE_SEED => manifest.problem.kind.is_none() && manifest.seed == EXAMPLE_SEED,
        _ => false,
    }
}

/// Its text is the last line of a build or an export, and its keys go into their JSON.
#[derive(Serialize)]
pub struct Secrecy {
    pub public: bool,
}

impl Secrecy {
    pub fn of(package: &Package, seed: u64) -> Secrecy {
        Secrecy {
            public: is_public(&package.manifest, seed),
        }
    }
}

impl fmt::Display for Secrecy {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self.public {
            true => "These are the public tests. For a contest, choose a seed of your own.",
            false => "These are not the public tests. Keep their seed secret.",
        })
    }
}
