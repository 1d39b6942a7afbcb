//! Mistaken solutions by the hundred, each one slip away from a right one, and run in process.

mod assorted;
mod assorted_boards;
mod formula;
mod lists;
mod opener;
mod reading;
mod recurrence;
mod reply;
mod storage;

use super::solve::{Choice, Left, Offer, play};
use super::{Position, Profile};
use std::sync::LazyLock;

/// What a mutant prints; `None` when it crashes.
pub type Output = Option<i32>;

type OfSizes = dyn Fn(&[i32], &[i32]) -> Output + Send + Sync;
type OfBoard = dyn Fn(&Position) -> Output + Send + Sync;

enum Kind {
    /// Reads the board rightly, so the profile decides what it prints.
    Sizes(Box<OfSizes>),
    Board(Box<OfBoard>),
}

pub struct Mutant {
    pub name: String,
    kind: Kind,
}

impl Mutant {
    pub fn run(&self, position: &Position) -> Output {
        match &self.kind {
            Kind::Sizes(run) => run(position.profile.chains(), position.profile.loops()),
            Kind::Board(run) => run(position),
        }
    }

    pub fn fails_on(&self, position: &Position) -> bool {
        self.run(position) != Some(position.answer)
    }

    pub fn needs_board(&self) -> bool {
        matches!(self.kind, Kind::Board(_))
    }

    /// False for a mutant that `needs_board`.
    pub fn fails_on_profile(&self, profile: &Profile, answer: i32) -> bool {
        matches!(&self.kind, Kind::Sizes(run) if run(profile.chains(), profile.loops()) != Some(answer))
    }
}

pub fn all() -> &'static [Mutant] {
    static ALL: LazyLock<Vec<Mutant>> = LazyLock::new(|| {
        let mut family = Family(Vec::new());
        for add in [
            recurrence::add,
            opener::add,
            reply::add,
            formula::add,
            lists::add,
            storage::add,
            reading::add,
            assorted::add,
            assorted_boards::add,
        ] {
            add(&mut family);
        }
        family.0
    });
    &ALL
}

/// The index in `all`. Manifests hold these names, so a mutant is never renamed or removed.
pub fn named(name: &str) -> Result<usize, String> {
    all()
        .iter()
        .position(|mutant| mutant.name == name)
        .ok_or("no mutant has this name".into())
}

struct Family(Vec<Mutant>);

impl Family {
    /// `run` gets the sorted chains and the sorted loops.
    fn sizes(
        &mut self,
        name: impl Into<String>,
        run: impl Fn(&[i32], &[i32]) -> Output + Send + Sync + 'static,
    ) {
        self.0.push(Mutant {
            name: name.into(),
            kind: Kind::Sizes(Box::new(run)),
        });
    }

    fn board(
        &mut self,
        name: impl Into<String>,
        run: impl Fn(&Position) -> Output + Send + Sync + 'static,
    ) {
        self.0.push(Mutant {
            name: name.into(),
            kind: Kind::Board(Box::new(run)),
        });
    }

    /// The DP with another margin for the player who replies to an opening.
    fn reply(
        &mut self,
        name: impl Into<String>,
        reply: impl Fn(&Offer) -> i32 + Send + Sync + 'static,
    ) {
        self.sizes(name, move |chains, loops| {
            Some(play(
                chains,
                loops,
                &reply,
                |choice| choice.best(),
                |value| value,
            ))
        });
    }

    /// The DP with a rule for whether to keep control; where the rule gives `None` the reply is the best.
    fn keeps(
        &mut self,
        name: impl Into<String>,
        rule: impl Fn(&Offer) -> Option<bool> + Send + Sync + 'static,
    ) {
        self.reply(name, move |offer| {
            match rule(offer).filter(|_| offer.can_keep()) {
                Some(true) => offer.keep_control(),
                Some(false) => offer.take_all(),
                None => offer.best(),
            }
        });
    }

    /// The DP with a rule for whether to open a loop; where the rule gives `None` the opening is the best.
    fn opens_loop(
        &mut self,
        name: impl Into<String>,
        rule: impl Fn(&Choice) -> Option<bool> + Send + Sync + 'static,
    ) {
        let choose = move |choice: &Choice| {
            rule(choice).map_or(choice.best(), |open| {
                if open {
                    choice.by_loop
                } else {
                    choice.by_chain
                }
            })
        };
        self.sizes(name, move |chains, loops| {
            Some(play(
                chains,
                loops,
                |offer| offer.best(),
                &choose,
                |value| value,
            ))
        });
    }
}

fn kind(is_loop: bool) -> &'static str {
    if is_loop { "loop" } else { "chain" }
}

/// `a 3-chain`, `an 8-loop`.
fn sized(size: i32, is_loop: bool) -> String {
    format!(
        "{} {size}-{}",
        if size == 8 { "an" } else { "a" },
        kind(is_loop)
    )
}

/// A mistake may touch chains, loops or both.
#[derive(Clone, Copy)]
struct Scope(Option<bool>);

impl Scope {
    const ALL: [Scope; 3] = [Scope(None), Scope(Some(false)), Scope(Some(true))];

    fn covers(self, is_loop: bool) -> bool {
        self.0.is_none_or(|only| only == is_loop)
    }
}

impl std::fmt::Display for Scope {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.0.map_or("component", kind))
    }
}

/// The margin of a player who keeps control of all that is left, up to the last component.
fn controlled(left: &Left) -> i32 {
    let refund = match (left.chains.last(), left.loops.is_empty()) {
        (None, true) => 0,
        (None, false) => 8,
        (Some(3), false) => 6,
        _ => 4,
    };
    left.boxes - 4 * left.chains.len() as i32 - 8 * left.loops.len() as i32 + refund
}

/// The chains of 1 and 2, and the others.
fn split_short(chains: &[i32]) -> (&[i32], &[i32]) {
    chains.split_at(chains.partition_point(|&size| size <= 2))
}

/// The opener's margin when `short` is opened first, in order, and what follows is worth `rest`.
fn after_short(short: &[i32], rest: i32) -> i32 {
    short.iter().rev().fold(rest, |rest, size| -(size + rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::value;
    use std::collections::HashSet;

    #[test]
    fn there_are_several_hundred_and_each_has_its_own_name() {
        let mut names = HashSet::new();
        for mutant in all() {
            assert!(names.insert(&mutant.name), "twice: {}", mutant.name);
        }
        assert!(names.len() > 500);
    }

    /// Otherwise a mutant could be caught for a fault of the scaffolding, and not for its own slip.
    #[test]
    fn without_a_slip_the_scaffolding_is_right() {
        let mut family = Family(Vec::new());
        family.reply("reply", |offer| offer.best());
        family.keeps("keeps", |_| None);
        family.opens_loop("opens", |_| None);
        family.sizes("formula", |chains, loops| {
            Some(formula::Formula::RIGHT.value(chains, loops))
        });
        // Each subset of these sizes, by its bits.
        let chains = [1, 1, 2, 3, 3, 3, 4, 5, 9].map(|size| (size, false));
        let loops = [4, 4, 4, 6, 8, 14].map(|size| (size, true));
        for subset in 0..1 << 15 {
            let mut profile = Profile::default();
            for (bit, &(size, is_loop)) in chains.iter().chain(&loops).enumerate() {
                if subset >> bit & 1 == 1 {
                    profile.add(size, is_loop);
                }
            }
            let answer = value(profile.chains(), profile.loops());
            for mutant in &family.0 {
                assert!(
                    !mutant.fails_on_profile(&profile, answer),
                    "{} on {profile}",
                    mutant.name
                );
            }
        }
    }
}
