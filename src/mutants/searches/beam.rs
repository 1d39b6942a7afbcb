//! Beam search: the game is built up from its end, and only a few endings of each length are kept.

use crate::mutants::registry::Registry;
use crate::mutants::theory::open;

/// The longest `chains` chains and the longest `loops` loops of a game.
#[derive(Clone, Copy, Default)]
struct Ending {
    chains: usize,
    loops: usize,
    boxes: i32,
    /// This is the opener's margin, as far as the beam knows it.
    value: i32,
}

/// The beam keeps the endings for which this is least.
type Ranking = fn(&Ending) -> i32;

const BEST: (&str, Ranking) = ("are best for the opener", |ending| -ending.value);
const WORST: (&str, Ranking) = ("are worst for the opener", |ending| ending.value);
const LARGEST: (&str, Ranking) = ("have the most boxes", |ending| -ending.boxes);

pub fn add(registry: &mut Registry) {
    declare(registry, BEST, &[2, 5, 10]);
    declare(registry, WORST, &[2]);
    declare(registry, LARGEST, &[2, 5]);
}

pub fn add_extras(registry: &mut Registry) {
    declare(registry, WORST, &[5, 10]);
    declare(registry, LARGEST, &[10]);
}

fn declare(registry: &mut Registry, (words, ranking): (&str, Ranking), widths: &[usize]) {
    for &width in widths {
        let name = format!("a beam keeps the {width} endings that {words}");
        registry.on_sizes(name, move |chains, loops| {
            Some(solve(chains, loops, width, ranking))
        });
    }
}

fn solve(chains: &[i32], loops: &[i32], width: usize, ranking: Ranking) -> i32 {
    let (mut beam, mut longer) = (vec![Ending::default()], Vec::new());
    for _ in 0..chains.len() + loops.len() {
        for ending in beam.drain(..) {
            let next_chain = chains.iter().nth_back(ending.chains);
            let next_loop = loops.iter().nth_back(ending.loops);
            for (size, is_loop) in [(next_chain, false), (next_loop, true)] {
                longer.extend(size.map(|&size| Ending {
                    chains: ending.chains + usize::from(!is_loop),
                    loops: ending.loops + usize::from(is_loop),
                    boxes: ending.boxes + size,
                    value: open(size, is_loop, ending.value),
                }));
            }
        }
        longer.sort_by_key(|ending| (ending.chains, -ending.value));
        longer.dedup_by_key(|ending| ending.chains);
        longer.sort_by_key(ranking);
        longer.truncate(width);
        std::mem::swap(&mut beam, &mut longer);
    }
    beam[0].value
}

#[test]
fn a_beam_that_keeps_every_ending_is_right() {
    for (chains, loops) in super::sample_games() {
        let found = solve(chains, loops, usize::MAX, |ending| ending.value);
        assert_eq!(found, crate::game::value(chains, loops));
    }
}
