//! What a misreading does to the components, and the answer that follows from that.

use crate::game::{Component, Grid, Position, value};
use crate::mutants::Output;
use crate::mutants::registry::{Registry, ThreadSafe};

/// The sizes of the chains and of the loops that a mutant has found.
#[derive(Default)]
pub struct FoundSizes([Vec<i32>; 2]);

impl FoundSizes {
    pub fn add(&mut self, size: usize, is_loop: bool) {
        self.0[usize::from(is_loop)].push(size as i32);
    }

    pub fn add_component(&mut self, component: &Component) {
        self.add(component.boxes.len(), component.is_loop());
    }

    pub fn answer(mut self, position: &Position) -> Output {
        self.0.iter_mut().for_each(|list| list.sort_unstable());
        let [chains, loops] = &self.0;
        // Most readings are right, and then the answer is known already.
        let is_right = chains == position.profile.chains() && loops == position.profile.loops();
        Some(if is_right {
            position.answer
        } else {
            value(chains, loops)
        })
    }
}

/// Gives the answer for components that are given as a size and whether it is a loop.
pub fn best_play(position: &Position, components: impl Iterator<Item = (i32, bool)>) -> Output {
    let mut found_sizes = FoundSizes::default();
    components.for_each(|(size, is_loop)| found_sizes.add(size as usize, is_loop));
    found_sizes.answer(position)
}

/// What becomes of a component that is misread.
#[derive(Clone, Copy)]
pub enum Effect {
    OtherKind,
    Lost,
    Twice,
    Resized(isize),
    /// The component is walked one way only from its first box, as a loop may be. So it is found in
    /// two pieces, which both count as loops.
    Split,
}

impl Effect {
    /// Gives the answer when this happens to the components that `which` picks.
    pub fn apply(self, position: &Position, which: impl Fn(&Component) -> bool) -> Output {
        if !position.components.iter().any(&which) {
            return Some(position.answer);
        }
        let mut found_sizes = FoundSizes::default();
        for component in &position.components {
            let (size, is_loop) = (component.boxes.len(), component.is_loop());
            match self {
                _ if !which(component) => found_sizes.add(size, is_loop),
                Effect::OtherKind => found_sizes.add(size, !is_loop),
                Effect::Lost => {}
                Effect::Split => {
                    let before = (0..size).min_by_key(|&index| component.boxes[index])?;
                    let before = if before + 1 == size { 0 } else { before };
                    let pieces = [before, size - before].into_iter();
                    pieces
                        .filter(|&size| size > 0)
                        .for_each(|size| found_sizes.add(size, true));
                }
                Effect::Twice => (0..2).for_each(|_| found_sizes.add(size, is_loop)),
                Effect::Resized(change) => {
                    found_sizes.add(size.saturating_add_signed(change), is_loop)
                }
            }
        }
        found_sizes.answer(position)
    }
}

impl Registry {
    /// Declares a mutant that misreads the components that `which` picks.
    pub fn misreads(
        &mut self,
        name: impl Into<String>,
        effect: Effect,
        which: impl Fn(&Component, &Position) -> bool + ThreadSafe,
    ) {
        self.misreads_on(name, |_| true, effect, which);
    }

    /// Works like `misreads`, for a mutant that is right on all but these grids.
    pub fn misreads_on(
        &mut self,
        name: impl Into<String>,
        grids: impl Fn(Grid) -> bool + ThreadSafe,
        effect: Effect,
        which: impl Fn(&Component, &Position) -> bool + ThreadSafe,
    ) {
        self.on_grids(name, grids, move |position| {
            effect.apply(position, |component| which(component, position))
        });
    }
}
