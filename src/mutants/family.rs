//! The ways to declare a mutant, and the words that their names share.

use super::{Kind, Mutant, Output, Rank};
use crate::game::solve::{Choice, Offer, play};
use crate::game::{Grid, Position};
use std::sync::Arc;

/// What a mutant's code must be, to run on any thread.
pub trait Shared: Send + Sync + 'static {}

impl<T: Send + Sync + 'static> Shared for T {}

#[derive(Default)]
pub struct Family {
    pub mutants: Vec<Mutant>,
    /// Of those declared from now on.
    rank: Rank,
}

impl Family {
    fn push(&mut self, name: impl Into<String>, kind: Kind) {
        let (name, rank) = (name.into(), self.rank);
        self.mutants.push(Mutant { name, rank, kind });
    }

    /// Declares extra mutants of this weight.
    pub fn weighing(&mut self, weight: u32, add: impl FnOnce(&mut Family)) {
        let before = std::mem::replace(&mut self.rank, Rank::Extra { weight });
        add(self);
        self.rank = before;
    }

    /// `run` gets the sorted chains and the sorted loops.
    pub fn sizes(
        &mut self,
        name: impl Into<String>,
        run: impl Fn(&[i32], &[i32]) -> Output + Shared,
    ) {
        self.push(name, Kind::Sizes(Arc::new(run)));
    }

    pub fn crashes_on(&mut self, name: impl Into<String>, grids: impl Fn(Grid) -> bool + Shared) {
        self.push(name, Kind::Grid(Box::new(grids)));
    }

    pub fn board(&mut self, name: impl Into<String>, run: impl Fn(&Position) -> Output + Shared) {
        self.board_on(name, |_| true, run);
    }

    /// A slip that shows only on these grids.
    pub fn board_on(
        &mut self,
        name: impl Into<String>,
        grids: impl Fn(Grid) -> bool + Shared,
        run: impl Fn(&Position) -> Output + Shared,
    ) {
        let (wrong_on, run) = (Box::new(grids), Box::new(run));
        self.push(name, Kind::Board { wrong_on, run });
    }

    /// The DP with another margin for the player who replies to an opening.
    pub fn reply(&mut self, name: impl Into<String>, reply: impl Fn(&Offer) -> i32 + Shared) {
        self.sizes(name, move |chains, loops| {
            Some(with_reply(chains, loops, &reply))
        });
    }

    /// The DP with a rule for whether to keep control. Where it gives `None` the reply is the best.
    pub fn keeps(
        &mut self,
        name: impl Into<String>,
        rule: impl Fn(&Offer) -> Option<bool> + Shared,
    ) {
        self.reply(name, move |offer| {
            match rule(offer).filter(|_| offer.can_keep()) {
                Some(true) => offer.keep_control(),
                Some(false) => offer.take_all(),
                None => offer.best(),
            }
        });
    }

    /// The DP with a rule for whether to open a loop. Where it gives `None` the opening is the
    /// best.
    pub fn opens_loop(
        &mut self,
        name: impl Into<String>,
        rule: impl Fn(&Choice) -> Option<bool> + Shared,
    ) {
        let choose = move |choice: &Choice| match rule(choice) {
            Some(true) => choice.by_loop,
            Some(false) => choice.by_chain,
            None => choice.best(),
        };
        self.sizes(name, move |chains, loops| {
            Some(with_choice(chains, loops, &choose))
        });
    }
}

pub fn with_reply(chains: &[i32], loops: &[i32], reply: impl Fn(&Offer) -> i32) -> i32 {
    play(chains, loops, reply, |choice| choice.best(), |value| value)
}

pub fn with_choice(chains: &[i32], loops: &[i32], choose: impl Fn(&Choice) -> i32) -> i32 {
    play(chains, loops, |offer| offer.best(), choose, |value| value)
}

/// `store` sees each value on its way into the table.
pub fn with_table(chains: &[i32], loops: &[i32], store: impl Fn(i32) -> i32) -> i32 {
    play(
        chains,
        loops,
        |offer| offer.best(),
        |best| best.best(),
        store,
    )
}

pub fn kind(is_loop: bool) -> &'static str {
    if is_loop { "loop" } else { "chain" }
}

/// `a 3-chain`, `an 8-loop`.
pub fn sized(size: i32, is_loop: bool) -> String {
    format!(
        "{} {size}-{}",
        if size == 8 { "an" } else { "a" },
        kind(is_loop)
    )
}

/// A mistake may touch chains, loops or both.
#[derive(Clone, Copy)]
pub struct Scope(Option<bool>);

impl Scope {
    pub const ALL: [Scope; 3] = [Scope(None), Scope(Some(false)), Scope(Some(true))];

    pub fn covers(self, is_loop: bool) -> bool {
        self.0.is_none_or(|only| only == is_loop)
    }
}

impl std::fmt::Display for Scope {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.0.map_or("component", kind))
    }
}
