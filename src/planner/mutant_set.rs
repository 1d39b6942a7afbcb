//! Sets of mutants, as bit sets over the indices of `mutants::with_extras`.

use dots_and_boxes::game::{Profile, value};
use dots_and_boxes::mutants::{self, Mutant};
use fixedbitset::FixedBitSet;

pub type MutantSet = FixedBitSet;

/// Collects the mutants that pass a test, which gets each one with its index.
pub fn mutants_where(mut passes: impl FnMut(usize, &Mutant) -> bool) -> MutantSet {
    let mut set = MutantSet::with_capacity(mutants::with_extras().len());
    for (index, mutant) in mutants::with_extras().iter().enumerate() {
        set.set(index, passes(index, mutant));
    }
    set
}

/// Collects the mutants that fail on every board with this profile.
pub fn caught_by_profile(profile: &Profile) -> MutantSet {
    let answer = value(profile.chains(), profile.loops());
    mutants_where(|_, mutant| mutant.fails_on_profile(profile, answer))
}
