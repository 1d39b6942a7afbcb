//! The driver's own DP. Its three decisions are parameters, so that a mutant can spoil just one.

use super::{Board, Component, Profile};

/// The components that are still whole.
#[derive(Clone, Copy)]
pub struct Left<'a> {
    pub chains: &'a [i32],
    pub loops: &'a [i32],
    pub boxes: i32,
}

impl Left<'_> {
    pub fn count(&self) -> i32 {
        (self.chains.len() + self.loops.len()) as i32
    }
}

/// A component has been opened, and the other player must reply.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub size: i32,
    pub is_loop: bool,
    /// The value of what is `left` for whoever must open next.
    pub rest: i32,
    pub left: Left<'a>,
}

impl Offer<'_> {
    /// What keeping control takes off the margin: twice the boxes handed back.
    pub fn price(&self) -> i32 {
        if self.is_loop { 8 } else { 4 }
    }

    pub fn can_keep(&self) -> bool {
        self.is_loop || self.size >= 3
    }

    pub fn take_all(&self) -> i32 {
        self.size + self.rest
    }

    pub fn keep_control(&self) -> i32 {
        self.size - self.price() - self.rest
    }

    pub fn best(&self) -> i32 {
        if self.can_keep() {
            self.take_all().max(self.keep_control())
        } else {
            self.take_all()
        }
    }
}

/// Both kinds are `left`, and the opener must choose.
pub struct Choice<'a> {
    pub by_chain: i32,
    pub by_loop: i32,
    pub left: Left<'a>,
}

impl Choice<'_> {
    pub fn best(&self) -> i32 {
        self.by_chain.max(self.by_loop)
    }
}

/// The opener's margin when each list is opened from its front. `store` sees each value on its way
/// into the table.
pub fn play(
    chains: &[i32],
    loops: &[i32],
    reply: impl Fn(&Offer) -> i32,
    choose: impl Fn(&Choice) -> i32,
    store: impl Fn(i32) -> i32,
) -> i32 {
    let mut row: Vec<i32> = vec![0; loops.len() + 1];
    let mut chain_boxes = 0;
    for i in (0..=chains.len()).rev() {
        chain_boxes += chains.get(i).unwrap_or(&0);
        let mut boxes = chain_boxes;
        for j in (0..=loops.len()).rev() {
            boxes += loops.get(j).unwrap_or(&0);
            let left = Left {
                chains: &chains[i..],
                loops: &loops[j..],
                boxes,
            };
            let by_chain = left.chains.split_first().map(|(&size, chains)| {
                -reply(&Offer {
                    size,
                    is_loop: false,
                    rest: row[j],
                    left: Left {
                        chains,
                        boxes: boxes - size,
                        ..left
                    },
                })
            });
            let by_loop = left.loops.split_first().map(|(&size, loops)| {
                -reply(&Offer {
                    size,
                    is_loop: true,
                    rest: row[j + 1],
                    left: Left {
                        loops,
                        boxes: boxes - size,
                        ..left
                    },
                })
            });
            row[j] = match (by_chain, by_loop) {
                (Some(by_chain), Some(by_loop)) => store(choose(&Choice {
                    by_chain,
                    by_loop,
                    left,
                })),
                _ => by_chain.or(by_loop).map_or(0, &store),
            };
        }
    }
    row[0]
}

/// The answer, for sorted lists.
pub fn value(chains: &[i32], loops: &[i32]) -> i32 {
    play(
        chains,
        loops,
        |offer| offer.best(),
        |choice| choice.best(),
        |value| value,
    )
}

/// A board with what follows from it.
#[derive(Clone)]
pub struct Position {
    pub board: Board,
    pub components: Vec<Component>,
    pub profile: Profile,
    pub answer: i32,
}

impl Position {
    pub fn new(board: Board) -> Position {
        let components = board.components();
        let profile = Profile::of_components(&components);
        Position {
            answer: value(profile.chains(), profile.loops()),
            board,
            components,
            profile,
        }
    }
}
