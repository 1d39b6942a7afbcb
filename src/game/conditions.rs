//! Facts about a board, and conditions on them such as `n=3..20`. The conditions themselves live in
//! `subtasks.toml`.

use super::{Board, Component, Grid, Position, Profile};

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

/// No board has a longer side than this, even where the conditions leave a side open.
pub const LONGEST_SIDE: usize = 250;

/// Lists every size of board that the conditions allow, in ascending order.
pub fn grids(conditions: &Conditions) -> Vec<Grid> {
    let sides = |fact| conditions.range(fact).0.max(2)..=conditions.range(fact).1.min(LONGEST_SIDE);
    let all = sides("n").flat_map(|rows| sides("m").map(move |cols| Grid { rows, cols }));
    all.filter(|grid| conditions.allows("area", grid.boxes()))
        .collect()
}

/// Returns the value of each of `FACTS`.
pub fn facts(grid: Grid, all: &[Component]) -> [usize; 9] {
    Profile::of_components(all).facts(grid)
}

/// The least and the most that each of `FACTS` may be.
#[derive(Clone, Debug, PartialEq)]
pub struct Conditions([(usize, usize); 9]);

/// The default conditions admit every board.
impl Default for Conditions {
    fn default() -> Conditions {
        let mut ranges = [(0, usize::MAX); 9];
        // A board has a row and a column, whatever the limits say.
        ranges[0].0 = 1;
        ranges[1].0 = 1;
        Conditions(ranges)
    }
}

impl Conditions {
    /// Reads words of the form `fact=least..most`, where either bound may be left out. All must
    /// hold.
    pub fn parse<S: AsRef<str>>(words: &[S]) -> Result<Conditions, String> {
        let Conditions(mut ranges) = Conditions::default();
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

    /// Returns the least and the most that `fact`, which is one of `FACTS`, may be.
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

    /// Says in words what `fact` may be.
    pub fn describe(&self, fact: &str) -> String {
        match self.range(fact) {
            (least, most) if least == most => format!("exactly {}", least),
            (least, usize::MAX) => format!("at least {}", least),
            (0, most) => format!("at most {}", most),
            (least, most) => format!("between {} and {}", least, most),
        }
    }

    /// Returns these conditions with a further upper bound on one fact.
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

    /// Tells whether these values of `FACTS` meet the conditions.
    pub fn admit(&self, facts: &[usize; 9]) -> bool {
        self.0
            .iter()
            .zip(facts)
            .all(|(range, &value)| range.0 <= value && value <= range.1)
    }

    pub fn contains(&self, position: &Position) -> bool {
        self.admit(&position.profile.facts(position.board.grid()))
    }

    /// Names the first condition that the board fails.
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

#[test]
fn open_limits_still_give_a_finite_choice_of_sizes() {
    assert_eq!(grids(&Conditions::parse(&["n=3"]).unwrap()).len(), 249);
}
