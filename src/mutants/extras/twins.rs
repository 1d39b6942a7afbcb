//! Extra mutants that make an earlier mutant's mistake only among the long components.
//!
//! Most solutions play off the 1- and 2-chains by a rule, and only then call their general code. A
//! mistake in that code shows on fewer boards than one that affects the short chains too.

use crate::mutants::registry::Registry;
use crate::mutants::theory::{after_short, split_short};
use crate::mutants::{Implementation, Rank};

/// Adds a twin for each mutant so far that depends on the profile alone, except for the extra ones
/// of weight 1.
pub fn add(registry: &mut Registry) {
    let mut originals = Vec::new();
    for mutant in &registry.mutants {
        if let Implementation::Sizes(run) = &mutant.implementation
            && mutant.rank != (Rank::Extra { weight: 1 })
        {
            originals.push((
                format!("past the short chains: {}", mutant.name),
                run.clone(),
            ));
        }
    }
    for (name, run) in originals {
        registry.on_sizes(name, move |chains, loops| {
            let (short, long) = split_short(chains);
            Some(after_short(short, run(long, loops)?))
        });
    }
}
