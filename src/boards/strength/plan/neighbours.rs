//! Profiles a step away from a given one, and a climb through them.

use dots_and_boxes::game::{Profile, mutants, value};
use dots_and_boxes::generators::Rng;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};
use std::cmp::Reverse;

/// A climb looks only at so many mutants: those that are worth the most.
const MUTANTS_IN_SIGHT: usize = 70;

/// One to three random changes. The result may fit no board.
pub fn neighbour(profile: &Profile, rng: &mut Rng) -> Profile {
    let mut next = profile.clone();
    for _ in 0..rng.random_range(1..=3) {
        let small = [
            (1, false),
            (2, false),
            (3, false),
            (4, false),
            (5, false),
            (4, true),
            (6, true),
            (8, true),
        ];
        let small = *small.choose(rng).expect("a component");
        let any = next.components().choose(rng).unwrap_or(small);
        let longest = next.components().max().unwrap_or(small);
        let (size, is_loop) = if rng.random_ratio(1, 3) { longest } else { any };
        let step = rng.random_range(1..=1 + size / 6) << u8::from(is_loop);
        let (old, new) = match rng.random_range(0..8) {
            0 => (None, Some(small)),
            1 => (None, Some(any)),
            2 | 3 => (Some(any), None),
            4 => (Some(any), Some(small)),
            5 => (Some((size, is_loop)), Some((size, !is_loop))),
            6 => (Some((size, is_loop)), Some((size + step, is_loop))),
            _ => (Some((size, is_loop)), Some((size - step, is_loop))),
        };
        if let Some((size, is_loop)) = old {
            next.remove(size, is_loop);
        }
        if let Some((size @ 1.., is_loop)) = new {
            next.add(size, is_loop);
        }
    }
    next
}

/// What catching the mutants of the highest prices is worth.
pub struct Appraiser(Vec<(usize, u64)>);

impl Appraiser {
    pub fn new(prices: &[u32], rng: &mut Rng) -> Appraiser {
        let mut wanted: Vec<(usize, u64)> =
            prices.iter().map(|&it| it.into()).enumerate().collect();
        wanted.retain(|&(index, price)| price > 0 && !mutants::all()[index].needs_board());
        // Chance lets the cheaper ones be seen now and then.
        wanted.sort_by_cached_key(|&(_, price)| Reverse(price * rng.random_range(1..=4)));
        wanted.truncate(MUTANTS_IN_SIGHT);
        Appraiser(wanted)
    }

    pub fn worth(&self, profile: &Profile) -> u64 {
        let answer = value(profile.chains(), profile.loops());
        let fails = |index: usize| mutants::all()[index].fails_on_profile(profile, answer);
        self.0.iter().filter(|it| fails(it.0)).map(|it| it.1).sum()
    }

    /// Takes any step that is `allowed` and no worse.
    pub fn climb(
        &self,
        start: &Profile,
        allowed: impl Fn(&Profile) -> bool,
        rng: &mut Rng,
    ) -> Profile {
        let states = (start.chains().len() + 1) * (start.loops().len() + 1);
        let mut best = (self.worth(start), start.clone());
        for _ in 0..(30_000 / (30 + states)).max(40) {
            let next = neighbour(&best.1, rng);
            let worth = allowed(&next).then(|| self.worth(&next));
            if let Some(worth) = worth.filter(|&worth| worth >= best.0) {
                best = (worth, next);
            }
        }
        best.1
    }
}
