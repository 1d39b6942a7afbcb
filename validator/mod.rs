//! What makes an input valid: the format, the invariant and the conditions of a subtask.
//!
//! The same files are compiled into the driver and bundled for judges, so they use std only and
//! build in every edition.

pub mod board;
pub mod conditions;
pub mod format;

use self::board::Board;
use self::conditions::Conditions;
use std::io::{Read, stdin};

/// No board comes near this size; reading stops here.
pub const MAX_BYTES: usize = 1 << 20;

/// The board in `bytes`, or why it is refused.
pub fn validate(bytes: &[u8], conditions: &Conditions) -> Result<Board, String> {
    let board = format::parse(bytes, conditions)?;
    conditions.check(&board)?;
    Ok(board)
}

pub fn validate_stdin(conditions: &Conditions) -> Result<Board, String> {
    let mut bytes = Vec::new();
    let read = stdin().take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| format!("cannot read the input: {}", error))?;
    if bytes.len() > MAX_BYTES {
        return Err("the input is larger than 1 MiB".to_string());
    }
    validate(&bytes, conditions)
}
