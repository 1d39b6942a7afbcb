//! Reads TOML files, and reports each mistake with its line.

use super::text;
use anyhow::{Result, anyhow};
use serde::de::DeserializeOwned;
use std::fmt::Display;

/// Parses the text of the file called `name`. A mistake is reported as `NAME:LINE: what`.
pub fn parse_toml<T: DeserializeOwned>(name: &str, text: &str) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        // The message may quote a value of any length.
        let what = text::excerpt(error.message().as_bytes(), 400);
        mistake(name, text, error.span().map_or(0, |span| span.start), what)
    })
}

/// Makes an error that names and quotes the line at this byte offset.
pub fn mistake(name: &str, text: &str, offset: usize, what: impl Display) -> anyhow::Error {
    let line = text::line_of(text.as_bytes(), offset);
    let shown = text::excerpt(
        text.lines().nth(line - 1).unwrap_or_default().as_bytes(),
        160,
    );
    anyhow!("{name}:{line}: {what}\n  line {line} | {shown}")
}
