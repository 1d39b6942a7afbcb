//! Reads a package's inputs as positions of the game.
//!
//! The tools for boards reason with `dab`'s own DP. What they say holds for a package only if its
//! reference agrees with that DP, so this is checked here.

use crate::support::blob::Blob;
use anyhow::{Result, anyhow, ensure};
use dots_and_boxes::game::Position;

/// Reads an input that the package's validator accepts. `answer` is what the package's reference
/// prints for it, and `name` stands for the input in errors.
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
