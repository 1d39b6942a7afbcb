//! The code that the solutions share: the board, its components, and the rule for an opened one.
//!
//! This file is bundled into each solution that goes to a judge, so it uses std only and builds in
//! every edition. Like a contestant's code, it trusts its input.

// Each solution uses a different part.
#![allow(dead_code)]

use std::io::{Read, stdin};

/// Boxes are numbered row by row, and edges in the order of the input.
pub struct Board {
    pub rows: usize,
    pub cols: usize,
    pub missing: Vec<bool>,
}

#[derive(Clone, Copy)]
pub struct Component {
    pub size: i32,
    pub is_loop: bool,
    pub touches_border: bool,
}

impl Board {
    pub fn read() -> Board {
        let mut text = String::new();
        stdin().read_to_string(&mut text).expect("text on stdin");
        Board::parse(&text)
    }

    pub fn parse(text: &str) -> Board {
        let mut words = text.split_whitespace();
        let mut number = || words.next().and_then(|w| w.parse().ok()).expect("N and M");
        let (rows, cols) = (number(), number());
        let missing = words.flat_map(str::bytes).map(|b| b == b'0').collect();
        Board {
            rows,
            cols,
            missing,
        }
    }

    /// Lists the four edges of a box, each with the box behind it, if there is one.
    pub fn sides(&self, at: usize) -> [(usize, Option<usize>); 4] {
        let (row, col) = (at / self.cols, at % self.cols);
        let left = (self.rows + 1) * self.cols + at + row;
        let below = at + self.cols;
        [
            (at, at.checked_sub(self.cols)),
            (below, (row + 1 < self.rows).then_some(below)),
            (left, (col > 0).then(|| at - 1)),
            (left + 1, (col + 1 < self.cols).then(|| at + 1)),
        ]
    }

    pub fn is_finished(&self, at: usize) -> bool {
        self.sides(at).iter().all(|side| !self.missing[side.0])
    }

    /// Finds the components by flood fill, in the order of their first boxes.
    pub fn components(&self) -> Vec<Component> {
        let boxes = 0..self.rows * self.cols;
        let mut seen: Vec<bool> = boxes.map(|at| self.is_finished(at)).collect();
        let mut found = Vec::new();
        for start in 0..seen.len() {
            let mut component = Component {
                size: 0,
                is_loop: true,
                touches_border: false,
            };
            let mut stack = vec![start];
            while let Some(at) = stack.pop() {
                if seen[at] {
                    continue;
                }
                seen[at] = true;
                component.size += 1;
                for &(edge, behind) in self.sides(at).iter() {
                    component.touches_border |= behind.is_none();
                    if self.missing[edge] {
                        component.is_loop &= behind.is_some();
                        stack.extend(behind);
                    }
                }
            }
            if component.size > 0 {
                found.push(component);
            }
        }
        found
    }
}

/// Returns the chains and the loops, each sorted by size.
pub fn profile(components: &[Component]) -> (Vec<Component>, Vec<Component>) {
    let mut sorted = components.to_vec();
    sorted.sort_by_key(|c| c.size);
    sorted.into_iter().partition(|c| !c.is_loop)
}

/// Gives the margin of the player who replies to the opening. `rest` is the value of what remains
/// for whoever must open next.
pub fn gain(opened: Component, rest: i32) -> i32 {
    let take_all = opened.size + rest;
    match (opened.is_loop, opened.size) {
        (true, size) => take_all.max(size - 8 - rest),
        (false, 1) | (false, 2) => take_all,
        (false, size) => take_all.max(size - 4 - rest),
    }
}

/// Gives the opener's margin when the components are opened in the given order.
pub fn in_order(order: &[Component], gain: fn(Component, i32) -> i32) -> i32 {
    let last_first = order.iter().rev();
    last_first.fold(0, |rest, &opened| -gain(opened, rest))
}

/// Gives the opener's margin when each opening is the smallest chain or the smallest loop.
pub fn in_best_order(components: &[Component], gain: fn(Component, i32) -> i32) -> i32 {
    let (chains, loops) = profile(components);
    let only_loops = |j| in_order(&loops[j..], gain);
    let mut row: Vec<i32> = (0..=loops.len()).map(only_loops).collect();
    for &chain in chains.iter().rev() {
        for j in (0..=loops.len()).rev() {
            let by_chain = -gain(chain, row[j]);
            let by_loop = loops.get(j).map(|&l| -gain(l, row[j + 1]));
            row[j] = by_chain.max(by_loop.unwrap_or(by_chain));
        }
    }
    row[0]
}
