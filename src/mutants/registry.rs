//! Collects the mutants. Each method of `Registry` declares one kind of mutant, given its name and
//! the one piece of code in which it differs from a right solution.

use super::{Implementation, Mutant, Output, Rank};
use crate::game::solve::{Choice, Offer, play};
use crate::game::{Grid, Position};
use std::sync::Arc;

/// A mutant's closures must have these bounds, because mutants run on all threads.
pub trait ThreadSafe: Send + Sync + 'static {}

impl<T: Send + Sync + 'static> ThreadSafe for T {}

/// The mutants that have been declared so far.
#[derive(Default)]
pub struct Registry {
    pub mutants: Vec<Mutant>,
    /// The next mutant to be declared gets this rank.
    rank: Rank,
}

impl Registry {
    fn push(&mut self, name: impl Into<String>, implementation: Implementation) {
        let (name, rank) = (name.into(), self.rank);
        self.mutants.push(Mutant {
            name,
            rank,
            implementation,
        });
    }

    /// Makes the mutants that `add` declares extra ones of this weight.
    pub fn with_weight(&mut self, weight: u32, add: impl FnOnce(&mut Registry)) {
        let before = std::mem::replace(&mut self.rank, Rank::Extra { weight });
        add(self);
        self.rank = before;
    }

    /// Declares a mutant whose output follows from the sorted chains and the sorted loops.
    pub fn on_sizes(
        &mut self,
        name: impl Into<String>,
        run: impl Fn(&[i32], &[i32]) -> Output + ThreadSafe,
    ) {
        self.push(name, Implementation::Sizes(Arc::new(run)));
    }

    /// Declares a mutant that crashes on these grids, and is right on the others.
    pub fn crashes_on(
        &mut self,
        name: impl Into<String>,
        grids: impl Fn(Grid) -> bool + ThreadSafe,
    ) {
        self.push(name, Implementation::Grid(Box::new(grids)));
    }

    /// Declares a mutant that looks at the whole board.
    pub fn on_board(
        &mut self,
        name: impl Into<String>,
        run: impl Fn(&Position) -> Output + ThreadSafe,
    ) {
        self.on_grids(name, |_| true, run);
    }

    /// Declares a mutant that looks at the whole board, and can be wrong only on these grids.
    pub fn on_grids(
        &mut self,
        name: impl Into<String>,
        grids: impl Fn(Grid) -> bool + ThreadSafe,
        run: impl Fn(&Position) -> Output + ThreadSafe,
    ) {
        let (wrong_on, run) = (Box::new(grids), Box::new(run));
        self.push(name, Implementation::Board { wrong_on, run });
    }

    /// Declares a DP in which `reply` gives the margin of the player who replies to an opening.
    pub fn reply_rule(
        &mut self,
        name: impl Into<String>,
        reply: impl Fn(&Offer) -> i32 + ThreadSafe,
    ) {
        self.on_sizes(name, move |chains, loops| {
            Some(value_with_reply(chains, loops, &reply))
        });
    }

    /// Declares a DP in which `rule` says whether to keep control. Where the rule gives `None`, the
    /// best reply is played.
    pub fn control_rule(
        &mut self,
        name: impl Into<String>,
        rule: impl Fn(&Offer) -> Option<bool> + ThreadSafe,
    ) {
        self.reply_rule(name, move |offer| {
            match rule(offer).filter(|_| offer.can_keep()) {
                Some(true) => offer.keep_control(),
                Some(false) => offer.take_all(),
                None => offer.best(),
            }
        });
    }

    /// Declares a DP in which `rule` says whether to open a loop. Where the rule gives `None`, the
    /// best opening is played.
    pub fn opening_rule(
        &mut self,
        name: impl Into<String>,
        rule: impl Fn(&Choice) -> Option<bool> + ThreadSafe,
    ) {
        let choose = move |choice: &Choice| match rule(choice) {
            Some(true) => choice.by_loop,
            Some(false) => choice.by_chain,
            None => choice.best(),
        };
        self.on_sizes(name, move |chains, loops| {
            Some(value_with_choice(chains, loops, &choose))
        });
    }
}

/// Runs the DP with `reply` as the margin of the player who replies to an opening.
pub fn value_with_reply(chains: &[i32], loops: &[i32], reply: impl Fn(&Offer) -> i32) -> i32 {
    play(chains, loops, reply, |choice| choice.best(), |value| value)
}

/// Runs the DP with `choose` as the opener's margin wherever both kinds are left.
pub fn value_with_choice(chains: &[i32], loops: &[i32], choose: impl Fn(&Choice) -> i32) -> i32 {
    play(chains, loops, |offer| offer.best(), choose, |value| value)
}

/// Runs the DP, and passes each value through `store` on its way into the table.
pub fn value_with_table(chains: &[i32], loops: &[i32], store: impl Fn(i32) -> i32) -> i32 {
    play(
        chains,
        loops,
        |offer| offer.best(),
        |choice| choice.best(),
        store,
    )
}

pub fn kind_name(is_loop: bool) -> &'static str {
    if is_loop { "loop" } else { "chain" }
}

/// Names a component, as in `a 3-chain` or `an 8-loop`.
pub fn sized_name(size: i32, is_loop: bool) -> String {
    format!(
        "{} {size}-{}",
        if size == 8 { "an" } else { "a" },
        kind_name(is_loop)
    )
}

/// Whether a mistake affects chains, loops or both. It displays as `chain`, `loop` or `component`.
#[derive(Clone, Copy)]
pub struct AffectedKinds {
    /// This is true for loops alone, false for chains alone, and `None` for both.
    only_loops: Option<bool>,
}

impl AffectedKinds {
    pub const BOTH: Self = Self { only_loops: None };
    pub const CHAINS: Self = Self {
        only_loops: Some(false),
    };
    pub const LOOPS: Self = Self {
        only_loops: Some(true),
    };
    pub const ALL: [Self; 3] = [Self::BOTH, Self::CHAINS, Self::LOOPS];

    pub fn covers(self, is_loop: bool) -> bool {
        self.only_loops.is_none_or(|only| only == is_loop)
    }
}

impl std::fmt::Display for AffectedKinds {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.only_loops.map_or("component", kind_name))
    }
}
