//! Extra mutants with the memo keys that solutions most often get wrong.
//!
//! Each key comes in four variants: it counts the components left or opened, and the search tries a
//! chain or a loop first. A board that exposes one variant seldom exposes all.

use crate::game::solve::Left;
use crate::mutants::memo::{CountKey, joined_digits, value_with_memo, value_with_memo_loops_first};
use crate::mutants::registry::{Registry, kind_name};

const KEYS: [(&str, CountKey); 5] = [
    ("joined as text", joined_digits),
    ("with rows of 32 loops", |chains, loops| 32 * chains + loops),
    ("with rows of 50 loops", |chains, loops| 50 * chains + loops),
    ("with rows of 64 loops", |chains, loops| 64 * chains + loops),
    ("with rows of 32 chains", |chains, loops| {
        chains + 32 * loops
    }),
];

pub fn add(registry: &mut Registry) {
    for (words, key) in KEYS {
        for (counted, loops_first) in [
            ("left", false),
            ("left", true),
            ("opened", false),
            ("opened", true),
        ] {
            let first = kind_name(loops_first);
            let name = format!("tries a {first} first, and keys the counts {counted} {words}");
            let by_left = counted == "left";
            registry.on_sizes(name, move |chains, loops| {
                let key = |left: &Left| match by_left {
                    true => key(left.chains.len(), left.loops.len()),
                    false => key(
                        chains.len() - left.chains.len(),
                        loops.len() - left.loops.len(),
                    ),
                };
                Some(match loops_first {
                    true => value_with_memo_loops_first(chains, loops, key),
                    false => value_with_memo(chains, loops, 0, key),
                })
            });
        }
    }
}
