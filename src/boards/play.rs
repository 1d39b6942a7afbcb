//! A best line of play, as the edges that are drawn.

use dots_and_boxes::game::{Component, Position, Profile, Side, value};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Player {
    Anna,
    Tamta,
}

impl Player {
    pub fn other(self) -> Player {
        if self == Player::Anna {
            Player::Tamta
        } else {
            Player::Anna
        }
    }
}

pub struct Move {
    pub player: Player,
    pub edge: usize,
    pub completes: Vec<usize>,
}

/// The play in one component.
pub struct Round {
    /// An index into the position's components.
    pub component: usize,
    pub opener: Player,
    /// None unless the other player keeps control.
    pub handed_back: usize,
    pub moves: Vec<Move>,
    /// Anna's and Tamta's boxes afterwards.
    pub score: [usize; 2],
}

pub fn best_line(position: &Position) -> Vec<Round> {
    let (grid, all) = (position.board.grid(), &position.components);
    let mut missing = position.board.missing().to_vec();
    let mut left: Vec<usize> = (0..all.len()).collect();
    left.sort_by_key(|&index| all[index].boxes.len());
    let (mut player, mut score, mut rounds) = (Player::Anna, [0, 0], Vec::new());

    while let Some((index, handed_back)) = best_opening(all, &left) {
        left.retain(|&other| other != index);
        let (component, opener, mut moves) = (&all[index], player, Vec::new());
        for edge in order_of_edges(component, handed_back) {
            missing[edge] = false;
            let edges = |at: usize| Side::ALL.map(|side| grid.edge(at, side));
            let completed = |&at: &usize| {
                edges(at).contains(&edge) && edges(at).iter().all(|&edge| !missing[edge])
            };
            let completes: Vec<usize> = component.boxes.iter().copied().filter(completed).collect();
            score[player as usize] += completes.len();
            let next = if completes.is_empty() {
                player.other()
            } else {
                player
            };
            moves.push(Move {
                player,
                edge,
                completes,
            });
            player = next;
        }
        rounds.push(Round {
            component: index,
            opener,
            handed_back,
            moves,
            score,
        });
    }
    rounds
}

/// Which component to open, and how many boxes the best reply hands back. `left` is sorted by size.
fn best_opening(all: &[Component], left: &[usize]) -> Option<(usize, usize)> {
    let smallest = [true, false]
        .into_iter()
        .filter_map(|is_loop| left.iter().find(|&&index| all[index].is_loop() == is_loop));
    let openings = smallest.map(|&index| {
        let mut others = Profile::default();
        for other in left
            .iter()
            .filter(|&&other| other != index)
            .map(|&other| &all[other])
        {
            others.add(other.boxes.len() as i32, other.is_loop());
        }
        let (size, rest) = (
            all[index].boxes.len() as i32,
            value(others.chains(), others.loops()),
        );
        let back = if all[index].is_loop() { 4 } else { 2 };
        let (take_all, keep) = (size + rest, size - 2 * back - rest);
        if size >= 3 && keep > take_all {
            (keep, index, back as usize)
        } else {
            (take_all, index, 0)
        }
    });
    openings
        .min_by_key(|&(gain, ..)| gain)
        .map(|(_, index, handed_back)| (index, handed_back))
}

fn order_of_edges(component: &Component, handed_back: usize) -> Vec<usize> {
    let mut edges = component.edges.clone();
    let count = edges.len();
    if component.boxes.len() == 2 {
        // Opened in the middle, so that it cannot be handed back.
        edges.swap(0, 1);
    } else if handed_back > 0 {
        // Skipping one edge passes the turn and leaves boxes in pairs: one pair of a chain, two of a loop.
        let skipped = count - if component.is_loop() { 3 } else { 2 };
        edges.swap(skipped, skipped + 1);
    }
    edges
}
