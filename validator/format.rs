//! Reads a board in exactly the statement's format, byte for byte.
//!
//! An error gives the place, what was expected and what was found. It names the usual damage from
//! editors, such as Windows line endings.

use super::board::Board;
use super::conditions::{Conditions, Range};
use std::io::Read;

/// Reading stops at this size, which no board comes near.
const MAX_BYTES: usize = 1 << 20;

/// Returns the board, or the reason why it is refused. Only the conditions on N and M are checked.
pub fn read(input: impl Read, conditions: &Conditions) -> Result<Board, String> {
    let mut bytes = Vec::new();
    let read = input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| format!("cannot read the input: {}", error))?;
    if bytes.len() > MAX_BYTES {
        return Err("the input is larger than 1 MiB".to_string());
    }

    let mut reader = Reader {
        bytes: &bytes,
        cursor: 0,
    };
    let rows = reader.number("N", conditions.range("n"))?;
    reader.byte(b' ', "one space")?;
    let cols = reader.number("M", conditions.range("m"))?;
    reader.byte(b'\n', "the end of the line")?;

    let mut swapped = reader.clone();
    let lines = reader
        .edges(rows, cols)
        .map_err(|refusal| match swapped.edges(cols, rows) {
            Ok(_) => format!(
                "{}; N and M look swapped: the lines fit `{} {}`",
                refusal, cols, rows
            ),
            Err(_) => refusal,
        })?;
    Board::new(rows, cols, &lines)
}

#[derive(Clone)]
struct Reader<'a> {
    bytes: &'a [u8],
    cursor: usize,
}

impl<'a> Reader<'a> {
    fn number(&mut self, name: &str, range: Range) -> Result<usize, String> {
        let expected = format!("{} ({})", name, range);
        let rest = &self.bytes[self.cursor..];
        let digits = String::from_utf8_lossy(
            &rest[..rest.iter().take_while(|b| b.is_ascii_digit()).count()],
        );
        let found = match digits.parse::<u16>().map(usize::from) {
            _ if digits.is_empty() => self.found(),
            _ if digits.len() > 12 => format!("{}...", &digits[..12]),
            _ if digits.len() > 1 && digits.starts_with('0') => {
                format!("{}, with a leading zero", digits)
            }
            Ok(value) if range.contains(value) => {
                self.cursor += digits.len();
                return Ok(value);
            }
            _ => digits.to_string(),
        };
        Err(self.refuse(&expected, &found))
    }

    fn byte(&mut self, wanted: u8, expected: &str) -> Result<(), String> {
        if self.bytes.get(self.cursor) != Some(&wanted) {
            return Err(self.refuse(expected, &self.found()));
        }
        self.cursor += 1;
        Ok(())
    }

    /// Reads all lines after the first. A missing edge becomes `true`.
    fn edges(&mut self, rows: usize, cols: usize) -> Result<Vec<Vec<bool>>, String> {
        let mut lines = Vec::new();
        for line in 0..2 * rows + 1 {
            let direction = if line <= rows {
                "horizontal"
            } else {
                "vertical"
            };
            let width = if line <= rows { cols } else { cols + 1 };
            let mut missing = Vec::new();
            for index in 0..width {
                match self.bytes.get(self.cursor) {
                    Some(&digit) if digit == b'0' || digit == b'1' => missing.push(digit == b'0'),
                    _ => {
                        let expected =
                            format!("0 or 1 ({} edge {} of {})", direction, index + 1, width);
                        return Err(self.refuse(&expected, &self.found()));
                    }
                }
                self.cursor += 1;
            }
            self.byte(b'\n', "the end of the line")?;
            lines.push(missing);
        }
        if self.cursor < self.bytes.len() {
            return Err(self.refuse("the end of the file", &self.found()));
        }
        Ok(lines)
    }

    fn refuse(&self, expected: &str, found: &str) -> String {
        let before = &self.bytes[..self.cursor];
        let line = before.iter().filter(|&&b| b == b'\n').count() + 1;
        let column = before.iter().rev().take_while(|&&b| b != b'\n').count() + 1;
        format!(
            "line {}, column {}: expected {}, found {}",
            line, column, expected, found
        )
    }

    /// Describes in words what stands at the cursor.
    fn found(&self) -> String {
        let rest = &self.bytes[self.cursor..];
        let starts_line = self.cursor == 0 || self.bytes[self.cursor - 1] == b'\n';
        let after_spaces = rest.iter().find(|&&b| b != b' ');
        let name = match *rest {
            [] if self.cursor == 0 => "an empty file",
            [] if starts_line => "the end of the file",
            [] => "the end of the file, with no final newline",
            [0xEF, 0xBB, 0xBF, ..] => "a UTF-8 byte-order mark (BOM)",
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] if self.cursor == 0 => "a UTF-16 byte-order mark",
            [0, ..] => "a NUL byte, as in UTF-16 text",
            [b'\r', b'\n', ..] => "a Windows line ending (CRLF)",
            [b'\r', ..] => "a carriage return (CR)",
            [b'\n', ..] if starts_line => "a blank line",
            [b'\n', ..] => "the end of the line",
            [b'\t', ..] => "a tab",
            [b' ', ..] if matches!(after_spaces, None | Some(&b'\n') | Some(&b'\r')) => {
                "trailing spaces"
            }
            [b' ', ..] if starts_line => "leading spaces",
            [b' ', ..] if self.bytes[self.cursor - 1] == b' ' => "a second space",
            [b' ', ..] => "spaces between digits",
            _ => return describe_character(rest),
        };
        name.to_string()
    }
}

fn describe_character(bytes: &[u8]) -> String {
    match String::from_utf8_lossy(&bytes[..bytes.len().min(4)])
        .chars()
        .next()
    {
        Some(c @ '\u{ff10}'..='\u{ff19}') => format!("the full-width digit `{}`", c),
        Some(c) if c.is_ascii_graphic() => format!("`{}`", c),
        Some(c) if c != '\u{fffd}' => format!("the character U+{:04X}", c as u32),
        _ => format!("the byte 0x{:02X}, which is not UTF-8", bytes[0]),
    }
}
