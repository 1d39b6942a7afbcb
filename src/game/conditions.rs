//! Facts about a board, and conditions on them such as `n=3..20`. The conditions themselves live in
//! `subtasks.toml`.

use super::{Board, Component, Grid, Profile};

pub const FACTS: [&str; 9] = [
    "n",
    "m",
    "area",
    "components",
    "chains",
    "loops",
    "longest_chain",
    "longest_loop",
    "unfinished",
];

/// The value of each of `FACTS`.
pub fn facts(grid: Grid, all: &[Component]) -> [usize; 9] {
    Profile::of_components(all).facts(grid)
}

/// The least and the most that each of `FACTS` may be.
#[derive(Clone, Debug, PartialEq)]
pub struct Conditions([(usize, usize); 9]);

impl Conditions {
    /// Reads words of the form `fact=least..most`, where either bound may be left out. All must
    /// hold.
    pub fn parse<S: AsRef<str>>(words: &[S]) -> Result<Conditions, String> {
        let mut ranges = [(0, usize::MAX); 9];
        // A board has boxes, whatever the limits say.
        ranges[0].0 = 1;
        ranges[1].0 = 1;
        for word in words.iter().map(AsRef::as_ref) {
            let bad = || {
                format!(
                    "bad condition `{}`: expected FACT=LEAST..MOST, FACT one of {}",
                    word,
                    FACTS.join(" ")
                )
            };
            let (name, range) = word.split_once('=').ok_or_else(bad)?;
            let (least, most) = range.split_once("..").unwrap_or((range, range));
            let fact = FACTS
                .iter()
                .position(|&fact| fact == name)
                .ok_or_else(bad)?;
            let bound = |text: &str, open| {
                if text.is_empty() {
                    Ok(open)
                } else {
                    text.parse().map_err(|_| bad())
                }
            };
            ranges[fact].0 = ranges[fact].0.max(bound(least, 0)?);
            ranges[fact].1 = ranges[fact].1.min(bound(most, usize::MAX)?);
        }
        Ok(Conditions(ranges))
    }

    /// `fact` is one of `FACTS`.
    pub fn range(&self, fact: &str) -> (usize, usize) {
        self.0[FACTS
            .iter()
            .position(|&name| name == fact)
            .expect("a known fact")]
    }

    pub fn allows(&self, fact: &str, value: usize) -> bool {
        let (least, most) = self.range(fact);
        least <= value && value <= most
    }

    /// What `fact` may be, in words.
    pub fn describe(&self, fact: &str) -> String {
        match self.range(fact) {
            (least, most) if least == most => format!("exactly {}", least),
            (least, usize::MAX) => format!("at least {}", least),
            (0, most) => format!("at most {}", most),
            (least, most) => format!("between {} and {}", least, most),
        }
    }

    /// Also with this bound on one fact.
    pub fn at_most(&self, fact: &str, most: usize) -> Conditions {
        let mut narrower = self.clone();
        for (_, range) in FACTS
            .iter()
            .zip(&mut narrower.0)
            .filter(|(name, _)| **name == fact)
        {
            range.1 = range.1.min(most);
        }
        narrower
    }

    pub fn admit(&self, facts: &[usize; 9]) -> bool {
        self.0
            .iter()
            .zip(facts)
            .all(|(range, &value)| range.0 <= value && value <= range.1)
    }

    pub fn check(&self, board: &Board) -> Result<(), String> {
        for (&fact, &value) in FACTS
            .iter()
            .zip(facts(board.grid(), &board.components()).iter())
        {
            if !self.allows(fact, value) {
                let name = if fact == "area" { "area (N * M)" } else { fact };
                return Err(format!(
                    "expected {} to be {}, found {}",
                    name,
                    self.describe(fact),
                    value
                ));
            }
        }
        Ok(())
    }
}
