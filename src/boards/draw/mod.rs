//! Draws one board as a picture or as text.
//!
//! No picture depends on colour alone: a line style or a letter always says the same.

mod canvas;
mod text;

pub use self::canvas::ends_of;
pub use self::text::text;

use self::canvas::Canvas;
use super::play::{Move, Player};
use crate::package::problem::{Colour, Picture};
use dots_and_boxes::game::{Board, Grid, Position};

pub const LEGEND: &str = "A solid line runs through each chain and a dashed line through each loop; grey boxes are finished. \
     In a profile, 4x9 means nine of size 4.";

/// The largest side that a box has in any picture, in pixels.
pub const LARGEST_BOX: i32 = 48;
const SMALLEST_BOX: i32 = 18;

const WHITE: Colour = 0xffffff;

/// A light colour for boxes, and a dark one for the lines and letters on them.
#[derive(Clone, Copy)]
struct Tint {
    light: Colour,
    dark: Colour,
}

const fn tint(light: Colour, dark: Colour) -> Tint {
    Tint { light, dark }
}

const CHAIN_TINTS: [Tint; 3] = [
    tint(0xcfe5fa, 0x0b5cad),
    tint(0xcdeedd, 0x0b6e4a),
    tint(0xe0dcf7, 0x5443a8),
];
const LOOP_TINTS: [Tint; 3] = [
    tint(0xffe2b8, 0xa34f00),
    tint(0xfbd5dc, 0xa8233f),
    tint(0xfaf3b5, 0x736300),
];

fn tint_of(player: Player) -> Tint {
    match player {
        Player::Anna => CHAIN_TINTS[0],
        Player::Tamta => LOOP_TINTS[0],
    }
}

/// What the number on each component means.
#[derive(Clone, Copy)]
pub enum Label {
    Size,
    /// The component's place in the position's list, counted from 1.
    Number,
}

/// Draws the components with their sizes, about 300 pixels wide or high.
pub fn portrait(position: &Position) -> Picture {
    let Grid { rows, cols } = position.board.grid();
    let side = 300 / (rows.max(cols) as i32 + 1);
    // An even side puts the centre of each box on a whole pixel.
    let side = (side / 2 * 2).clamp(SMALLEST_BOX, LARGEST_BOX);
    components(position, side, Label::Size)
}

/// Draws each component in a colour, with a line through it. `box_side` is in pixels.
pub fn components(position: &Position, box_side: i32, label: Label) -> Picture {
    let mut canvas = Canvas::new(&position.board, box_side);
    let tint_at = |index: usize| match position.components[index].is_loop() {
        true => LOOP_TINTS[index % LOOP_TINTS.len()],
        false => CHAIN_TINTS[index % CHAIN_TINTS.len()],
    };
    for (index, component) in position.components.iter().enumerate() {
        canvas.fill(&component.boxes, tint_at(index).light);
        canvas.line_through(component, tint_at(index).dark);
    }
    canvas.drawn_edges([]);
    canvas.dots();
    for (index, component) in position.components.iter().enumerate() {
        let number = match label {
            Label::Size => component.boxes.len(),
            Label::Number => index + 1,
        };
        let centre = canvas.centre_of_box(component.boxes[0]);
        canvas.badge(centre, number, tint_at(index).dark, WHITE);
    }
    let Grid { rows, cols } = position.board.grid();
    canvas.finish(format!("A {rows} x {cols} board with {}", position.profile))
}

/// Draws the board after `moves`, with the owner of each box. The moves from the index `first_new`
/// on are coloured and numbered.
pub fn after_moves(board: &Board, box_side: i32, moves: &[Move], first_new: usize) -> Picture {
    let mut canvas = Canvas::new(board, box_side);
    for player in Player::BOTH {
        let own = moves.iter().filter(|step| step.player == player);
        let boxes: Vec<usize> = own.flat_map(|step| &step.completes).copied().collect();
        canvas.fill(&boxes, tint_of(player).light);
        canvas.letters(&boxes, &player.to_string()[..1], tint_of(player).dark);
    }
    let (old, new) = moves.split_at(first_new);
    canvas.drawn_edges(old.iter().map(|step| step.edge));
    for player in Player::BOTH {
        let own = new.iter().filter(|step| step.player == player);
        let dashed = player == Player::Tamta;
        canvas.edges(own.map(|step| step.edge), tint_of(player).dark, dashed);
    }
    canvas.dots();
    for (step, number) in new.iter().zip(first_new + 1..) {
        let Tint { light, dark } = tint_of(step.player);
        let (disc, digits) = match step.player {
            Player::Anna => (dark, WHITE),
            Player::Tamta => (light, dark),
        };
        canvas.badge(canvas.middle_of_edge(step.edge), number, disc, digits);
    }
    canvas.finish(format!("The board after {} moves", moves.len()))
}
