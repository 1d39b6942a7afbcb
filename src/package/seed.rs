//! Tells public seeds, whose tests anyone can build from this project's repository, from secret
//! ones. `pipeline::seed` decides which seed a command uses.

use crate::package::Package;
use crate::package::manifest::Manifest;
use serde::Serialize;
use std::fmt;

/// The seed of a manifest that has no `seed` key.
const DEFAULT_SEED: u64 = 0;
/// The seed of the package that `dab` carries.
pub const BUILT_IN_SEED: u64 = 2020;
/// The seed of the example package.
const EXAMPLE_SEED: u64 = 1;

/// Returns whether a seed is public whatever the manifest says.
pub fn is_always_public(seed: u64) -> bool {
    seed == DEFAULT_SEED || seed == BUILT_IN_SEED
}

pub fn is_public(manifest: &Manifest, seed: u64) -> bool {
    let may_be_the_example = manifest.problem.kind.is_none() && manifest.seed == EXAMPLE_SEED;
    is_always_public(seed) || (may_be_the_example && seed == EXAMPLE_SEED)
}

/// Says whether the tests are public. Its text is the last line of a build or an export, and its
/// field goes into their JSON.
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
