//! Decides whether a precompiled header will pay, from the sources around this one.
//!
//! Building one takes as long as two or three compilations, and then saves two thirds of each.

use super::preamble::Preamble;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Fewer users than this would not win back the time.
const LEAST_USERS: usize = 3;
/// Lighter headers save less than it takes to load them.
const LEAST_COST: u32 = 20;
const REMEMBERED: usize = 8;

pub struct Demand {
    /// The announced sources that are still to be compiled.
    waiting: Vec<(PathBuf, Preamble)>,
    /// What earlier commands compiled without a header. It is read when it is first needed.
    earlier: Option<Vec<Preamble>>,
}

impl Demand {
    pub const NONE: Demand = Demand {
        waiting: Vec::new(),
        earlier: None,
    };

    pub fn expect(&mut self, source: PathBuf, preamble: Preamble) {
        self.waiting.push((source, preamble));
    }

    pub fn forget(&mut self, source: &Path) {
        self.waiting.retain(|(waiting, _)| waiting != source);
    }

    /// The part of `own` that is best precompiled now, if any. `history` is a file.
    pub fn worth_building(&mut self, own: &Preamble, history: &Path) -> Option<Preamble> {
        let earlier = self.earlier.get_or_insert_with(|| read(history));
        let waiting = Vec::from_iter(self.waiting.iter().map(|(_, preamble)| preamble));
        let earlier = Vec::from_iter(earlier.iter());
        // While one thread builds the header, each of the others compiles two sources without it.
        let missed = 2 * (rayon::current_num_threads() - 1);
        let saving = |part: &Preamble| {
            let users = |all: &[&Preamble]| all.iter().filter(|it| part.is_part_of(it)).count();
            let users = 1 + users(&earlier) + users(&waiting).saturating_sub(missed);
            part.cost() as usize * (users + 1).saturating_sub(LEAST_USERS)
        };
        let others = waiting.iter().chain(&earlier);
        let parts = others.map(|other| own.common_with(other));
        let parts: BTreeSet<Preamble> = parts.filter(|part| part.cost() >= LEAST_COST).collect();
        let best = parts.into_iter().max_by_key(saving);
        best.filter(|best| saving(best) > 0)
    }
}

/// Notes for later commands that a source was compiled without a header.
pub fn remember(preamble: Preamble, history: &Path) {
    if preamble.cost() >= LEAST_COST {
        let mut all = read(history);
        all.insert(0, preamble);
        all.truncate(REMEMBERED);
        // A lost history only puts off a saving.
        let _ = fs::write(history, postcard::to_stdvec(&all).expect("plain data"));
    }
}

fn read(history: &Path) -> Vec<Preamble> {
    postcard::from_bytes(&fs::read(history).unwrap_or_default()).unwrap_or_default()
}
