//! TOML whose mistakes are told with their line.

use super::text;
use anyhow::{Result, anyhow};
use serde::de::DeserializeOwned;
use std::fmt::Display;

/// Reads TOML; a mistake is told as `NAME:LINE: what`.
pub fn parse_toml<T: DeserializeOwned>(name: &str, text: &str) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        mistake(
            name,
            text,
            error.span().map_or(0, |span| span.start),
            error.message(),
        )
    })
}

pub fn mistake(name: &str, text: &str, offset: usize, what: impl Display) -> anyhow::Error {
    let line = text::line_of(text.as_bytes(), offset);
    let shown = text::excerpt(
        text.lines().nth(line - 1).unwrap_or_default().as_bytes(),
        160,
    );
    anyhow!("{name}:{line}: {what}\n  line {line} | {shown}")
}
