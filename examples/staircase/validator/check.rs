//! Checks an input's format byte for byte, and then its facts against conditions such as `n=1..10`.

use std::io::{Read, stdin};

type Facts = [(&'static str, u32); 4];

/// Reads a line of exactly `count` numbers, with single spaces between them.
fn numbers(line: Option<&str>, line_number: usize, count: u32) -> Result<Vec<u32>, String> {
    let text = line
        .and_then(|line| line.strip_suffix('\n'))
        .ok_or(format!(
            "line {}: expected a line that ends in a newline",
            line_number
        ))?;
    let number = |word: &str| {
        let value = word
            .parse::<u32>()
            .ok()
            .filter(|value| value.to_string() == word);
        value.ok_or(format!(
            "line {}: expected a plain number, found {:?}",
            line_number,
            word.chars().take(20).collect::<String>()
        ))
    };
    let found = text.split(' ').map(number).collect::<Result<Vec<_>, _>>()?;
    if found.len() == count as usize {
        Ok(found)
    } else {
        Err(format!(
            "line {}: expected {} numbers, found {}",
            line_number,
            count,
            found.len()
        ))
    }
}

fn facts(text: &str) -> Result<Facts, String> {
    let mut lines = text.split_inclusive('\n');
    let size = numbers(lines.next(), 1, 2)?;
    let mut largest = 0;
    for row in 0..2 * size[0] as usize {
        let row = numbers(lines.next(), row + 2, size[1])?;
        largest = row.into_iter().fold(largest, u32::max);
    }
    match lines.next() {
        Some(_) => Err(format!(
            "line {}: expected the end of the file",
            2 * size[0] as usize + 2
        )),
        None => Ok([
            ("n", size[0]),
            ("m", size[1]),
            ("shorter_side", size[0].min(size[1])),
            ("largest", largest),
        ]),
    }
}

pub fn check_stdin(conditions: impl Iterator<Item = String>) -> Result<Facts, String> {
    let mut text = String::new();
    stdin()
        .take(1 << 20)
        .read_to_string(&mut text)
        .map_err(|error| error.to_string())?;
    let facts = facts(&text)?;
    for condition in conditions {
        let parts = condition.split_once('=').and_then(|(name, range)| {
            Some((
                facts.iter().find(|fact| fact.0 == name)?,
                range.split_once("..")?,
            ))
        });
        let (&(name, value), (least, most)) =
            parts.ok_or(format!("bad condition `{}`", condition))?;
        if value < least.parse().unwrap_or(0) || value > most.parse().unwrap_or(u32::MAX) {
            return Err(format!(
                "expected {}, found {} = {}",
                condition, name, value
            ));
        }
    }
    Ok(facts)
}
