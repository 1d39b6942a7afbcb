//! Text as editors save it, and programs' output as it may be shown.

use anyhow::{Result, anyhow};
use std::fmt::Display;

/// Decodes UTF-8 or UTF-16, with the name of the form when it is not plain UTF-8.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>)> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let text = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)))
            .collect::<Result<String, _>>()
            .ok();
        let text = text.filter(|text| odd.is_empty() && !text.contains('\0'));
        Ok((
            text.ok_or(anyhow!(
                "the text is neither UTF-8 nor whole UTF-16; save it as UTF-8"
            ))?,
            Some("UTF-16"),
        ))
    };
    let utf8 =
        |bytes: &[u8]| {
            std::str::from_utf8(bytes).map(String::from).map_err(|error| {
            let line = line_of(bytes, error.valid_up_to());
            anyhow!(
                "line {line} has the byte 0x{:02X}, which is not UTF-8; save the file as UTF-8",
                bytes[error.valid_up_to()]
            )
        })
        };
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => Ok((utf8(rest)?, Some("a UTF-8 byte-order mark (BOM)"))),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Ok((utf8(bytes)?, None)),
    }
}

/// Decoded, with every line ending as `\n`.
pub fn normalise(bytes: &[u8]) -> Result<String> {
    Ok(unix_lines(&decode(bytes)?.0))
}

fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

pub fn line_of(bytes: &[u8], offset: usize) -> usize {
    bytes
        .iter()
        .take(offset)
        .filter(|&&byte| byte == b'\n')
        .count()
        + 1
}

/// An input with the harmless damage undone.
pub struct Tidied {
    pub text: String,
    /// The names of what was undone.
    pub causes: Vec<&'static str>,
}

impl Tidied {
    pub fn new(bytes: &[u8]) -> Result<Tidied> {
        let (text, form) = decode(bytes)?;
        let mut tidied = Tidied {
            text,
            causes: form.into_iter().collect(),
        };
        tidied.mend("Windows line endings (CRLF)", |text| {
            text.replace("\r\n", "\n")
        });
        tidied.mend("carriage returns (CR)", unix_lines);
        tidied.mend("invisible characters", |text| {
            text.trim_end_matches('\x1a')
                .replace(['\u{feff}', '\u{200b}'], "")
        });
        tidied.mend("full-width digits", |text| {
            let narrow = |c| {
                if ('０'..='９').contains(&c) {
                    char::from(b'0' + (c as u32 - '０' as u32) as u8)
                } else {
                    c
                }
            };
            text.chars().map(narrow).collect()
        });
        tidied.mend_lines("trailing spaces", |_, line| line.trim_end().into());
        tidied.mend_lines("leading spaces", |_, line| line.trim_start().into());
        tidied.mend_lines("tabs or extra spaces", |_, line| {
            line.split_whitespace().collect::<Vec<_>>().join(" ")
        });
        tidied.mend("blank lines", |text| {
            text.split_inclusive('\n')
                .filter(|&line| line != "\n")
                .collect()
        });
        tidied.mend("no final newline", |text| {
            text.lines().flat_map(|line| [line, "\n"]).collect()
        });
        Ok(tidied)
    }

    fn mend(&mut self, cause: &'static str, change: impl Fn(&str) -> String) {
        let mended = change(&self.text);
        if mended != self.text {
            self.text = mended;
            self.causes.push(cause);
        }
    }

    /// `change` gets each line with its index.
    pub fn mend_lines(&mut self, cause: &'static str, change: impl Fn(usize, &str) -> String) {
        self.mend(cause, |text| {
            join(
                text.split('\n')
                    .enumerate()
                    .map(|(i, line)| change(i, line)),
                "\n",
            )
        });
    }
}

/// With control characters spelled out, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let spell = |c: char| {
        if c.is_control() && c != '\n' && c != '\t' {
            c.escape_default().to_string()
        } else {
            c.into()
        }
    };
    text.chars().map(spell).collect()
}

/// The start of a program's output, on one line.
pub fn excerpt(bytes: &[u8], most: usize) -> String {
    let bytes = bytes.trim_ascii();
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(most)]);
    printable(&shown).replace('\n', "\\n") + if bytes.len() > most { "..." } else { "" }
}

/// What a program wrote to stderr, as lines.
pub fn message(bytes: &[u8]) -> String {
    printable(String::from_utf8_lossy(bytes).trim())
}

pub fn count(number: usize, noun: &str) -> String {
    let plural = if noun.ends_with('x') { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { plural })
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, between: &str) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(between)
}

/// So that Markdown shows it as it is, on one line.
pub fn escape_markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '\n' => " ".to_string(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '#' | '|' | '&' | '$' | '~' | '!' => {
            format!("\\{c}")
        }
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
