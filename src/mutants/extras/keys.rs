//! The memo keys that solutions get wrong most often, each in every way of counting and searching.
//! A board that shows one of these ways seldom shows all.

use crate::game::solve::Left;
use crate::mutants::family::{Family, kind};
use crate::mutants::memo::{Key, glued, remembering, remembering_loops_first};

const KEYS: [(&str, Key); 5] = [
    ("joined as text", glued),
    ("with rows of 32 loops", |chains, loops| 32 * chains + loops),
    ("with rows of 50 loops", |chains, loops| 50 * chains + loops),
    ("with rows of 64 loops", |chains, loops| 64 * chains + loops),
    ("with rows of 32 chains", |chains, loops| {
        chains + 32 * loops
    }),
];

pub fn add(family: &mut Family) {
    for (words, key) in KEYS {
        for (counted, loops_first) in [
            ("left", false),
            ("left", true),
            ("opened", false),
            ("opened", true),
        ] {
            let first = kind(loops_first);
            let name = format!("tries a {first} first, and keys the counts {counted} {words}");
            let by_left = counted == "left";
            family.sizes(name, move |chains, loops| {
                let key = |left: &Left| match by_left {
                    true => key(left.chains.len(), left.loops.len()),
                    false => key(
                        chains.len() - left.chains.len(),
                        loops.len() - left.loops.len(),
                    ),
                };
                Some(match loops_first {
                    true => remembering_loops_first(chains, loops, key),
                    false => remembering(chains, loops, 0, key),
                })
            });
        }
    }
}
