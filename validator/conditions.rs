//! Conditions on the facts of a board, such as `n=3..20`.

use super::board::{FACTS, Facts};
use std::fmt;

/// A range of numbers that includes both of its ends.
#[derive(Clone, Copy)]
pub struct Range {
    least: usize,
    most: usize,
}

impl Range {
    /// Reads one number, or a range such as `3..20`. Either end may be left out.
    fn parse(text: &str) -> Option<Range> {
        let (least, most) = text.split_once("..").unwrap_or((text, text));
        let bound = |text: &str, if_left_out| {
            if text.is_empty() {
                Some(if_left_out)
            } else {
                text.parse().ok()
            }
        };
        Some(Range {
            least: bound(least, 0)?,
            most: bound(most, usize::MAX)?,
        })
    }

    pub fn contains(self, value: usize) -> bool {
        self.least <= value && value <= self.most
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.least == self.most {
            write!(out, "exactly {}", self.least)
        } else if self.most == usize::MAX {
            write!(out, "at least {}", self.least)
        } else if self.least == 0 {
            write!(out, "at most {}", self.most)
        } else {
            write!(out, "between {} and {}", self.least, self.most)
        }
    }
}

/// Each condition names a fact and its allowed range. A board must meet all of them.
pub struct Conditions(Vec<(String, Range)>);

impl Conditions {
    /// Reads words of the form `FACT=RANGE`.
    pub fn parse(text: &str) -> Result<Conditions, String> {
        // A board has boxes, whatever the limits say.
        let words = "n=1.. m=1..".split(' ').chain(text.split_whitespace());
        words
            .map(parse_condition)
            .collect::<Result<_, _>>()
            .map(Conditions)
    }

    /// Returns the intersection of all ranges that are given for one fact.
    pub fn range(&self, fact: &str) -> Range {
        let ranges = || {
            self.0
                .iter()
                .filter(|(name, _)| name == fact)
                .map(|&(_, range)| range)
        };
        let least = ranges().map(|range| range.least).max().unwrap_or(0);
        let most = ranges().map(|range| range.most).min().unwrap_or(usize::MAX);
        Range { least, most }
    }

    pub fn check(&self, facts: &Facts) -> Result<(), String> {
        for &(fact, value) in facts {
            let range = self.range(fact);
            if !range.contains(value) {
                let name = if fact == "area" { "area (N * M)" } else { fact };
                return Err(format!(
                    "expected {} to be {}, found {}",
                    name, range, value
                ));
            }
        }
        Ok(())
    }
}

fn parse_condition(word: &str) -> Result<(String, Range), String> {
    let (fact, range) = word.split_once('=').unwrap_or(("", ""));
    match Range::parse(range) {
        Some(range) if FACTS.contains(&fact) => Ok((fact.into(), range)),
        _ => {
            let expected = format!("FACT=LEAST..MOST, FACT one of {}", FACTS.join(" "));
            Err(format!("bad condition `{}`: expected {}", word, expected))
        }
    }
}
