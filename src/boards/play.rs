//! Best play on a board: what each opening is worth, and a best line of play edge by edge.

use dots_and_boxes::game::{Component, Grid, Position, Profile, Side, value};
use serde::Serialize;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Player {
    Anna,
    Tamta,
}

impl Player {
    pub const BOTH: [Player; 2] = [Player::Anna, Player::Tamta];

    pub fn other(self) -> Player {
        match self {
            Player::Anna => Player::Tamta,
            Player::Tamta => Player::Anna,
        }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, out)
    }
}

pub struct Move {
    pub player: Player,
    pub edge: usize,
    /// The boxes that this edge completes.
    pub completes: Vec<usize>,
}

/// The opening of one component, with the best reply to it.
#[derive(Clone, Copy)]
pub struct Opening {
    /// An index into the position's components.
    pub component: usize,
    pub size: usize,
    pub is_loop: bool,
    /// How many boxes the reply hands back to keep control. It is 0 if the reply takes them all.
    pub handed_back: usize,
    /// The opener's margin over this component and all that remain, under best play.
    pub margin: i32,
}

impl Opening {
    /// Works out the best reply. `remaining` still includes the component that is opened.
    fn new(position: &Position, component: usize, remaining: &Profile) -> Opening {
        let opened = &position.components[component];
        let (size, is_loop) = (opened.boxes.len() as i32, opened.is_loop());
        let mut others = remaining.clone();
        others.remove(size, is_loop);
        let rest = value(others.chains(), others.loops());
        let price = if is_loop { 4 } else { 2 };
        let (take_all, keep_control) = (size + rest, size - 2 * price - rest);
        let (reply, handed_back) = if size >= 3 && keep_control > take_all {
            (keep_control, price as usize)
        } else {
            (take_all, 0)
        };
        Opening {
            component,
            size: size as usize,
            is_loop,
            handed_back,
            margin: -reply,
        }
    }

    pub fn chain_or_loop(&self) -> &'static str {
        if self.is_loop { "loop" } else { "chain" }
    }

    /// Describes the reply, as in "Tamta takes 3".
    pub fn reply_in_words(&self, replier: Player) -> String {
        let taken = self.size - self.handed_back;
        match self.handed_back {
            0 => format!("{replier} takes {taken}"),
            back => format!("{replier} takes {taken}, hands back {back}, keeps control"),
        }
    }
}

/// The play in one component, from its opening until its last box is taken.
pub struct Round {
    pub opener: Player,
    pub opening: Opening,
    pub moves: Vec<Move>,
    /// Anna's and Tamta's boxes after the round.
    pub score: [usize; 2],
}

/// Lists Anna's possible first openings, in the order of the position's components.
pub fn first_openings(position: &Position) -> Vec<Opening> {
    (0..position.components.len())
        .map(|component| Opening::new(position, component, &position.profile))
        .collect()
}

/// Plays the whole game perfectly for both players.
pub fn best_line(position: &Position) -> Vec<Round> {
    let mut game = Game {
        grid: position.board.grid(),
        missing: position.board.missing().to_vec(),
        mover: Player::Anna,
        score: [0, 0],
    };
    let mut unopened: Vec<usize> = (0..position.components.len()).collect();
    unopened.sort_by_key(|&index| position.components[index].boxes.len());
    let mut remaining = position.profile.clone();
    let mut rounds = Vec::new();
    while let Some(opening) = best_opening(position, &unopened, &remaining) {
        unopened.retain(|&index| index != opening.component);
        remaining.remove(opening.size as i32, opening.is_loop);
        let (component, opener) = (&position.components[opening.component], game.mover);
        let edges = order_of_edges(component, opening.handed_back).into_iter();
        let moves = edges.map(|edge| game.draw(edge, component)).collect();
        rounds.push(Round {
            opener,
            opening,
            moves,
            score: game.score,
        });
    }
    rounds
}

/// Lists the moves of `best_line`, without the division into rounds.
pub fn best_moves(position: &Position) -> Vec<Move> {
    let rounds = best_line(position).into_iter();
    rounds.flat_map(|round| round.moves).collect()
}

/// Describes each round of `best_line`.
pub fn best_line_in_words(position: &Position) -> Vec<String> {
    let describe = |round: &Round| {
        let (opener, [anna, tamta]) = (round.opener, round.score);
        let (kind, size) = (round.opening.chain_or_loop(), round.opening.size);
        let reply = round.opening.reply_in_words(opener.other());
        format!("{opener} opens a {kind} of {size}. {reply}. Anna has {anna} and Tamta {tamta}.")
    };
    best_line(position).iter().map(describe).collect()
}

/// Compares the smallest loop with the smallest chain, since one of them is a best opening.
/// `unopened` is sorted by size, and `remaining` is its profile.
fn best_opening(position: &Position, unopened: &[usize], remaining: &Profile) -> Option<Opening> {
    let smallest = |is_loop: bool| {
        let mut indices = unopened.iter().copied();
        indices.find(|&index| position.components[index].is_loop() == is_loop)
    };
    // A tie goes to the loop, because `max_by_key` returns the last of equal items.
    [smallest(false), smallest(true)]
        .into_iter()
        .flatten()
        .map(|index| Opening::new(position, index, remaining))
        .max_by_key(|opening| opening.margin)
}

/// Orders a component's edges as the two players draw them.
fn order_of_edges(component: &Component, handed_back: usize) -> Vec<usize> {
    let mut edges = component.edges.clone();
    if component.boxes.len() == 2 {
        // A 2-chain is opened in the middle, so that it cannot be handed back.
        edges.swap(0, 1);
    } else if handed_back > 0 {
        // Skipping one edge passes the turn. It leaves one pair of boxes in a chain, and two pairs
        // in a loop.
        let skipped = edges.len() - if component.is_loop() { 3 } else { 2 };
        edges.swap(skipped, skipped + 1);
    }
    edges
}

/// A game in progress.
struct Game {
    grid: Grid,
    missing: Vec<bool>,
    mover: Player,
    score: [usize; 2],
}

impl Game {
    /// Lets the mover draw an edge of this component.
    fn draw(&mut self, edge: usize, component: &Component) -> Move {
        self.missing[edge] = false;
        let is_completed = |&at: &usize| {
            let sides = Side::ALL.map(|side| self.grid.edge(at, side));
            sides.contains(&edge) && sides.iter().all(|&side| !self.missing[side])
        };
        let boxes = component.boxes.iter().copied();
        let completes: Vec<usize> = boxes.filter(is_completed).collect();
        let player = self.mover;
        self.score[player as usize] += completes.len();
        if completes.is_empty() {
            self.mover = player.other();
        }
        Move {
            player,
            edge,
            completes,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boards::testing::{random_boards, small_profiles};

    /// Replays the best line by the rules alone, checks who moves and who scores, and returns
    /// Anna's margin.
    fn replay(position: &Position) -> i32 {
        let (grid, mut missing) = (position.board.grid(), position.board.missing().to_vec());
        let finished = |missing: &[bool]| {
            (0..grid.boxes())
                .filter(|&at| Side::ALL.iter().all(|&side| !missing[grid.edge(at, side)]))
                .count()
        };
        let (mut player, mut score) = (Player::Anna, [0, 0]);
        for round in best_line(position) {
            assert_eq!(round.opener, player);
            for step in &round.moves {
                assert_eq!(step.player, player);
                assert!(missing[step.edge], "an edge is drawn twice");
                let before = finished(&missing);
                missing[step.edge] = false;
                match finished(&missing) - before {
                    0 => player = player.other(),
                    boxes => score[player as usize] += boxes,
                }
            }
            assert_eq!(round.score, score);
        }
        assert!(!missing.contains(&true), "the game is not over");
        score[0] as i32 - score[1] as i32
    }

    #[test]
    fn the_best_line_is_legal_and_reaches_the_answer() {
        let large = random_boards("n=3..20 m=3..20", 60);
        for position in small_profiles().iter().chain(&large) {
            assert_eq!(replay(position), position.answer, "\n{}", position.board);
        }
    }

    #[test]
    fn the_best_first_opening_scores_the_answer() {
        for position in small_profiles() {
            let openings = first_openings(position);
            let best = openings.iter().map(|opening| opening.margin).max();
            assert_eq!(best.unwrap_or(0), position.answer, "\n{}", position.board);
        }
    }

    #[test]
    fn the_words_tell_who_keeps_control() {
        let two_chains_of_four = "2 4 1111 1111 1111 00000 00000".parse().unwrap();
        assert_eq!(
            best_line_in_words(&Position::new(two_chains_of_four)),
            [
                "Anna opens a chain of 4. Tamta takes 2, hands back 2, keeps control. Anna has 2 and Tamta 2.",
                "Anna opens a chain of 4. Tamta takes 4. Anna has 2 and Tamta 6.",
            ]
        );
    }
}
