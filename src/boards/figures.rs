//! The figures that this problem's statement and editorial ask for.

use super::draw::{self, Label};
use super::play::{Move, best_line};
use crate::package::problem::Picture;
use anyhow::{Context, Error, Result, bail};
use dots_and_boxes::game::{Conditions, Position, Profile};
use dots_and_boxes::generators::lay_out;

const UNIT: i32 = 44;
const PAGE_WIDTH: i32 = 700;

/// `KIND-SUBJECT`, where the subject is a sample's number or a profile with `_` for spaces.
pub fn figure(name: &str, samples: &[Vec<u8>], limits: &Conditions) -> Result<Picture> {
    let (kind, subject) = name
        .split_once('-')
        .context("expected KIND-SUBJECT, such as play-1")?;
    let position = match subject.parse::<usize>() {
        Ok(number) => {
            let sample = samples
                .get(number.wrapping_sub(1))
                .with_context(|| format!("there is no sample {number}"))?;
            Position::new(
                String::from_utf8_lossy(sample)
                    .parse()
                    .map_err(Error::msg)?,
            )
        }
        Err(_) => {
            let profile: Profile = subject.replace('_', " ").parse().map_err(Error::msg)?;
            lay_out(&profile, limits).with_context(|| format!("found no board with {profile}"))?
        }
    };
    let rounds = best_line(&position);
    let moves: Vec<&Move> = rounds.iter().flat_map(|round| &round.moves).collect();
    // The board at the start, and after each turn.
    let turns = |most: usize| {
        let mut panels = vec![draw::position(&position.board, UNIT, &[], 0)];
        let mut played = 0;
        for turn in moves.chunk_by(|a, b| a.player == b.player).take(most) {
            panels.push(draw::position(
                &position.board,
                UNIT,
                &moves[..played + turn.len()],
                played,
            ));
            played += turn.len();
        }
        // Any wider, and a page would shrink the numbers too far.
        let per_row = (PAGE_WIDTH / panels[0].width).clamp(1, 3) as usize;
        Picture::arrange(
            panels,
            per_row,
            format!(
                "A board with {}, and the position after each turn",
                position.profile
            ),
        )
    };
    Ok(match kind {
        "components" => draw::components(&position, UNIT, Label::Size),
        "turns" => turns(3),
        "play" => turns(usize::MAX),
        "game" => {
            let panels = vec![
                draw::components(&position, UNIT, Label::Size),
                draw::position(&position.board, UNIT, &moves, 0),
            ];
            Picture::arrange(
                panels,
                2,
                format!("A board with {}, and a best line of play", position.profile),
            )
        }
        _ => bail!("the kinds of figure are components, turns, play and game"),
    })
}
