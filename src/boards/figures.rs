//! Figures made of several pictures of a board: those that documents ask for by name, and the one
//! that `dab explain` draws.

use super::draw::{self, Label};
use super::play::best_moves;
use crate::package::problem::Picture;
use anyhow::{Context, Error, Result, bail};
use dots_and_boxes::game::{Conditions, Position, Profile};
use dots_and_boxes::generators::lay_out;

/// The side of a box in a document, in pixels.
const BOX_SIDE: i32 = 44;
/// A page would scale a wider figure down until its numbers are hard to read.
const PAGE_WIDTH: i32 = 700;

/// Draws the figure with a name of the form `KIND-SUBJECT`, such as `play-1`.
pub fn figure(name: &str, samples: &[Vec<u8>], limits: &Conditions) -> Result<Picture> {
    let position = subject(name, samples, limits)?;
    Ok(match split_name(name)?.0 {
        "components" => draw::components(&position, BOX_SIDE, Label::Size),
        "turns" => turn_by_turn(&position, 3),
        "play" => turn_by_turn(&position, usize::MAX),
        "game" => whole_game(&position),
        _ => bail!("the kinds of figure are components, turns, play and game"),
    })
}

/// Finds the position that a figure shows. The subject in its name is a sample's number, or a
/// profile with `_` for each space.
pub fn subject(name: &str, samples: &[Vec<u8>], limits: &Conditions) -> Result<Position> {
    let (_, subject) = split_name(name)?;
    if let Ok(number) = subject.parse::<usize>() {
        let sample = samples.get(number.wrapping_sub(1));
        let sample = sample.with_context(|| format!("there is no sample {number}"))?;
        let board = String::from_utf8_lossy(sample).parse();
        return Ok(Position::new(board.map_err(Error::msg)?));
    }
    let profile: Profile = subject.replace('_', " ").parse().map_err(Error::msg)?;
    lay_out(&profile, limits).with_context(|| format!("found no board with {profile}"))
}

fn split_name(name: &str) -> Result<(&str, &str)> {
    name.split_once('-')
        .context("expected KIND-SUBJECT, such as play-1")
}

/// Draws the board at the start, and after each of the first turns of a best line of play.
fn turn_by_turn(position: &Position, most_turns: usize) -> Picture {
    let (board, moves) = (&position.board, best_moves(position));
    let mut panels = vec![draw::after_moves(board, BOX_SIDE, &[], 0)];
    let mut played = 0;
    for turn in moves.chunk_by(|a, b| a.player == b.player).take(most_turns) {
        let so_far = &moves[..played + turn.len()];
        panels.push(draw::after_moves(board, BOX_SIDE, so_far, played));
        played = so_far.len();
    }
    let per_row = (PAGE_WIDTH / panels[0].width).clamp(1, 3) as usize;
    let profile = &position.profile;
    let description = format!("A board with {profile}, and the position after each turn");
    Picture::arrange(panels, per_row, description)
}

/// Draws the components with their sizes, beside all moves of a best line of play.
fn whole_game(position: &Position) -> Picture {
    let panels = vec![
        draw::components(position, BOX_SIDE, Label::Size),
        draw::after_moves(&position.board, BOX_SIDE, &best_moves(position), 0),
    ];
    let description = format!("A board with {}, and a best line of play", position.profile);
    Picture::arrange(panels, 2, description)
}

/// Draws the components with the numbers that `dab explain` gives them, and a best line of play.
pub fn explanation(position: &Position) -> Picture {
    let side = draw::LARGEST_BOX;
    let components = draw::components(position, side, Label::Number);
    let game = draw::after_moves(&position.board, side, &best_moves(position), 0);
    let (shown, legend) = (&components.description, draw::LEGEND);
    let description = format!("{shown}, and a best line of play. {legend}");
    let is_wide = position.board.grid().cols > 10;
    let per_row = if is_wide { 1 } else { 2 };
    Picture::arrange(vec![components, game], per_row, description)
}
