//! Subtasks 1 to 4: the DP over subsets, with equal components merged. It is right, and it is quick
//! on most large boards too. But its states still double with each different size.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, gain};
use std::collections::HashMap;

/// All the components of one size and kind.
struct Pile {
    component: Component,
    left: u128,
    /// Opening one of them adds this to the position's key, which has a digit for each pile.
    weight: u128,
}

fn value(piles: &mut [Pile], key: u128, known: &mut HashMap<u128, i32>) -> i32 {
    if let Some(&value) = known.get(&key) {
        return value;
    }
    let mut best = None;
    for i in 0..piles.len() {
        if piles[i].left > 0 {
            piles[i].left -= 1;
            let rest = value(piles, key + piles[i].weight, known);
            piles[i].left += 1;
            best = best.max(Some(-gain(piles[i].component, rest)));
        }
    }
    *known.entry(key).or_insert(best.unwrap_or(0))
}

pub fn solve(board: &Board) -> i32 {
    let mut components = board.components();
    components.sort_by_key(|c| (c.size, c.is_loop));
    let mut piles: Vec<Pile> = Vec::new();
    for component in components {
        let is_like = |c: Component| (c.size, c.is_loop) == (component.size, component.is_loop);
        match piles.last_mut() {
            Some(pile) if is_like(pile.component) => pile.left += 1,
            last => {
                let weight = last.map_or(1, |pile| pile.weight * (pile.left + 1));
                piles.push(Pile {
                    component,
                    left: 1,
                    weight,
                });
            }
        }
    }
    value(&mut piles, 0, &mut HashMap::new())
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
