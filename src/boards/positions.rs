//! Inputs as the game's positions. The board tools reason with `dab`'s own DP, so what they say
//! holds only where the package's reference agrees with it.

use crate::support::blob::Blob;
use anyhow::{Result, anyhow, ensure};
use dots_and_boxes::game::Position;

/// `input` is one that the package's validator accepts, and `answer` is what its reference prints.
pub fn of(name: &str, input: &Blob, answer: &Blob) -> Result<Position> {
    let board = String::from_utf8_lossy(&input.read()?).parse();
    let position =
        Position::new(board.map_err(|reason| {
            anyhow!("{name} is valid in this package, but is no board: {reason}")
        })?);
    ensure!(
        answer.has_tokens_of(&position.answer.to_string().into())?,
        "on {name} the package's reference prints {}, but best play at Dots and Boxes gives {}",
        answer.excerpt(60),
        position.answer
    );
    Ok(position)
}
