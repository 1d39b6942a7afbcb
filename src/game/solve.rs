//! The dynamic programme that gives a profile's answer. Its three decisions are parameters, so that
//! a mutant can get just one of them wrong.

use super::{Board, Component, Profile};

/// The components that nobody has opened yet.
#[derive(Clone, Copy)]
pub struct Left<'a> {
    pub chains: &'a [i32],
    pub loops: &'a [i32],
    pub boxes: i32,
}

impl Left<'_> {
    #[inline]
    pub fn count(&self) -> i32 {
        (self.chains.len() + self.loops.len()) as i32
    }

    /// Splits off the first chain, and returns its size and the other components.
    #[inline]
    pub fn without_chain(self) -> Option<(i32, Self)> {
        let (&size, chains) = self.chains.split_first()?;
        let boxes = self.boxes - size;
        Some((
            size,
            Left {
                chains,
                boxes,
                ..self
            },
        ))
    }

    #[inline]
    pub fn without_loop(self) -> Option<(i32, Self)> {
        let (&size, loops) = self.loops.split_first()?;
        let boxes = self.boxes - size;
        Some((
            size,
            Left {
                loops,
                boxes,
                ..self
            },
        ))
    }
}

/// A component has been opened, and the other player must reply.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub size: i32,
    pub is_loop: bool,
    /// Whoever must open next gains this margin from the components that are `left`.
    pub rest: i32,
    pub left: Left<'a>,
}

impl Offer<'_> {
    /// Keeping control lowers the margin by this much, which is twice the boxes handed back.
    #[inline]
    pub fn price(&self) -> i32 {
        if self.is_loop { 8 } else { 4 }
    }

    #[inline]
    pub fn can_keep(&self) -> bool {
        self.is_loop || self.size >= 3
    }

    #[inline]
    pub fn take_all(&self) -> i32 {
        self.size + self.rest
    }

    #[inline]
    pub fn keep_control(&self) -> i32 {
        self.size - self.price() - self.rest
    }

    #[inline]
    pub fn best(&self) -> i32 {
        if self.can_keep() {
            self.take_all().max(self.keep_control())
        } else {
            self.take_all()
        }
    }
}

/// Both chains and loops are `left`, and the opener must choose which kind to open.
pub struct Choice<'a> {
    pub by_chain: i32,
    pub by_loop: i32,
    pub left: Left<'a>,
}

impl Choice<'_> {
    #[inline]
    pub fn best(&self) -> i32 {
        self.by_chain.max(self.by_loop)
    }
}

/// Returns the opener's margin when each list is opened from its front. `store` may change each
/// value on its way into the table.
pub fn play(
    chains: &[i32],
    loops: &[i32],
    reply: impl Fn(&Offer) -> i32,
    choose: impl Fn(&Choice) -> i32,
    store: impl Fn(i32) -> i32,
) -> i32 {
    // Searches call this by the million with few loops, where an allocation would cost the most.
    let (mut on_stack, mut on_heap) = ([0; 16], Vec::new());
    let row = on_stack.get_mut(..=loops.len()).unwrap_or_else(|| {
        on_heap.resize(loops.len() + 1, 0);
        &mut on_heap
    });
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
            let open = |(size, left), is_loop, rest| {
                -reply(&Offer {
                    size,
                    is_loop,
                    rest,
                    left,
                })
            };
            let by_chain = left.without_chain().map(|split| open(split, false, row[j]));
            let by_loop = left
                .without_loop()
                .map(|split| open(split, true, row[j + 1]));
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

/// Returns the answer for these sorted lists of sizes.
pub fn value(chains: &[i32], loops: &[i32]) -> i32 {
    play(
        chains,
        loops,
        |offer| offer.best(),
        |choice| choice.best(),
        |value| value,
    )
}

/// A board together with its components, its profile and its answer.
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
