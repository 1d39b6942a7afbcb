//! Most solutions play off the 1- and 2-chains by a rule, and only then call their general code.
//! So each slip in the game has a twin that lies in that code alone.

use crate::mutants::family::Family;
use crate::mutants::theory::{after_short, split_short};
use crate::mutants::{Kind, Rank};

/// Of the mutants that are declared so far, but for the least likely.
pub fn add(family: &mut Family) {
    let mut originals = Vec::new();
    for mutant in &family.mutants {
        if let Kind::Sizes(run) = &mutant.kind
            && mutant.rank != (Rank::Extra { weight: 1 })
        {
            originals.push((
                format!("past the short chains: {}", mutant.name),
                run.clone(),
            ));
        }
    }
    for (name, run) in originals {
        family.sizes(name, move |chains, loops| {
            let (short, long) = split_short(chains);
            Some(after_short(short, run(long, loops)?))
        });
    }
}
