//! Decodes text in the forms that editors save, and makes the output of programs safe to show.

use anyhow::{Result, anyhow, bail};
use std::fmt::Display;

/// Decodes UTF-8 or UTF-16. It also returns the name of the form, unless that is plain UTF-8.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<&'static str>)> {
    const UTF16: Option<&str> = Some("UTF-16");
    Ok(match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (utf8(rest)?, Some("a UTF-8 byte-order mark (BOM)")),
        [0xFF, 0xFE, rest @ ..] => (utf16(rest, u16::from_le_bytes)?, UTF16),
        [0xFE, 0xFF, rest @ ..] => (utf16(rest, u16::from_be_bytes)?, UTF16),
        [1..=255, 0, ..] => (utf16(bytes, u16::from_le_bytes)?, UTF16),
        [0, 1..=255, ..] => (utf16(bytes, u16::from_be_bytes)?, UTF16),
        _ => (utf8(bytes)?, None),
    })
}

fn utf8(bytes: &[u8]) -> Result<String> {
    str::from_utf8(bytes).map(String::from).map_err(|error| {
        let at = error.valid_up_to();
        let (line, byte) = (line_of(bytes, at), bytes[at]);
        anyhow!("line {line} has the byte 0x{byte:02X}, which is not UTF-8; save the file as UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd) = bytes.as_chunks();
    let units = pairs.iter().map(|&pair| unit(pair));
    match char::decode_utf16(units).collect::<Result<String, _>>() {
        Ok(text) if odd.is_empty() && !text.contains('\0') => Ok(text),
        _ => bail!("the text is neither UTF-8 nor whole UTF-16; save it as UTF-8"),
    }
}

/// Decodes the bytes, and turns every line ending into `\n`.
pub fn normalise(bytes: &[u8]) -> Result<String> {
    Ok(unix_lines(&decode(bytes)?.0))
}

fn unix_lines(text: &str) -> String {
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.into(),
    }
}

pub fn line_of(bytes: &[u8], offset: usize) -> usize {
    let before = bytes.iter().take(offset);
    before.filter(|&&byte| byte == b'\n').count() + 1
}

/// An input with the harmless damage undone.
pub struct Tidied {
    pub text: String,
    /// The names of what was undone.
    pub causes: Vec<&'static str>,
}

impl Tidied {
    /// Undoes only how the text was saved: its encoding, its line endings and marks that no editor
    /// shows.
    pub fn decoded(bytes: &[u8]) -> Result<Tidied> {
        let (text, form) = decode(bytes)?;
        let causes = form.into_iter().collect();
        let mut tidied = Tidied { text, causes };
        tidied.mend("Windows line endings (CRLF)", |text| {
            text.replace("\r\n", "\n")
        });
        tidied.mend("carriage returns (CR)", unix_lines);
        tidied.mend("invisible characters", without_invisibles);
        Ok(tidied)
    }

    pub fn new(bytes: &[u8]) -> Result<Tidied> {
        let mut tidied = Tidied::decoded(bytes)?;
        tidied.mend("full-width digits", |text| {
            text.chars().map(narrow).collect()
        });
        tidied.mend_lines("trailing spaces", |_, line| line.trim_end().into());
        tidied.mend_lines("leading spaces", |_, line| line.trim_start().into());
        tidied.mend_lines("tabs or extra spaces", |_, line| {
            join(line.split_whitespace(), " ")
        });
        tidied.mend("blank lines", |text| {
            let lines = text.split_inclusive('\n');
            lines.filter(|&line| line != "\n").collect()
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

    /// Applies `change` to each line and its index, and notes `cause` if any line changes.
    pub fn mend_lines(&mut self, cause: &'static str, change: impl Fn(usize, &str) -> String) {
        self.mend(cause, |text| {
            let lines = text.split('\n').enumerate();
            join(lines.map(|(index, line)| change(index, line)), "\n")
        });
    }
}

fn without_invisibles(text: &str) -> String {
    let before_end_mark = text.trim_end_matches('\x1a');
    before_end_mark.replace(['\u{feff}', '\u{200b}'], "")
}

fn narrow(character: char) -> char {
    match character {
        '０'..='９' => char::from(b'0' + (character as u32 - '０' as u32) as u8),
        _ => character,
    }
}

/// Spells out control characters, so that the text cannot steer a terminal.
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

/// Spells out control characters and newlines, for a name that must stay on its line.
pub fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}

/// Returns the first `most` bytes of a program's output as one line.
pub fn excerpt(bytes: &[u8], most: usize) -> String {
    let bytes = bytes.trim_ascii();
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(most)]);
    one_line(&shown) + if bytes.len() > most { "..." } else { "" }
}

/// Turns what a program wrote to stderr into printable lines.
pub fn message(bytes: &[u8]) -> String {
    printable(String::from_utf8_lossy(bytes).trim())
}

/// Cuts the middle out of each very long line, so that a message cannot echo a whole file.
pub fn shorten_lines(message: &str) -> String {
    const KEPT_AT_EACH_END: usize = 600;
    let shorten = |line: &str| {
        let characters: Vec<char> = line.chars().collect();
        if characters.len() <= 3 * KEPT_AT_EACH_END {
            return line.to_string();
        }
        let start = String::from_iter(&characters[..KEPT_AT_EACH_END]);
        let end = String::from_iter(&characters[characters.len() - KEPT_AT_EACH_END..]);
        format!("{start} ... {end}")
    };
    join(message.split('\n').map(shorten), "\n")
}

/// Writes a number with its noun, as in "1 test" and "2 boxes".
pub fn count(number: usize, noun: &str) -> String {
    let plural = if noun.ends_with('x') { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { plural })
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, between: &str) -> String {
    let mut joined = String::new();
    for (index, item) in items.into_iter().enumerate() {
        joined += if index == 0 { "" } else { between };
        joined += &item.to_string();
    }
    joined
}

/// Lists the first `most` items, and says how many more there are.
pub fn some_of<T: Display>(items: &[T], most: usize) -> String {
    let shown = join(items.iter().take(most), ", ");
    match items.len().saturating_sub(most) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Escapes the text so that Markdown shows it unchanged, on one line.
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

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_very_long_line_loses_its_middle() {
        let long = format!("first\nfound {}, which is wrong\nlast", "ğ".repeat(500_000));
        let short = super::shorten_lines(&long);
        assert!(short.starts_with("first\nfound ğ") && short.ends_with("ğ, which is wrong\nlast"));
        assert_eq!(short.chars().count(), "first\n ... \nlast".len() + 1200);
    }
}
