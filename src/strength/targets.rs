//! What a subtask's tests must reach under the present limits: extreme values and high costs.
//!
//! Each target stands for a mutant that is right until a board goes that far, such as a solution
//! whose arrays were sized for smaller limits. A missed target is therefore a surviving pair.

use super::pools::{extreme_grids, largest_grid};
use dots_and_boxes::game::{
    Conditions, End, Extreme, FACTS, Grid, Position, Profile, extremes, value,
};
use dots_and_boxes::generators::{Options, generate};
use dots_and_boxes::mutants::cost::{SLOW_SEARCHES, SlowSearch, different_sizes, most_sizes_board};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Something that at least one test of a subtask must reach.
#[derive(Clone)]
pub struct Target {
    threshold: Threshold,
    /// This board of the subtask meets the target.
    pub witness: Position,
}

#[derive(Clone)]
enum Threshold {
    Extreme(Box<Extreme>),
    DifferentSizes(usize),
    States(&'static SlowSearch, f64),
}

/// Lists the targets of the subtask with these conditions.
pub fn required(conditions: &Conditions) -> Vec<Target> {
    let mut extremes = extremes(conditions);
    if extremes.is_empty() {
        extremes = longest_sides(conditions);
    }
    let of_extreme = |extreme: Extreme| Target {
        witness: extreme.position.clone(),
        threshold: Threshold::Extreme(Box::new(extreme)),
    };
    let mut targets: Vec<Target> = extremes.into_iter().map(of_extreme).collect();
    let Some(grid) = largest_grid(conditions) else {
        return targets;
    };
    targets.extend(most_sizes_board(grid, conditions).map(|witness| Target {
        threshold: Threshold::DifferentSizes(different_sizes(&witness.profile)),
        witness,
    }));
    targets.extend(SLOW_SEARCHES.iter().filter_map(|search| {
        let witness = search.costliest_board(grid, conditions)?;
        let states = search.required_states(search.states(&witness.profile))?;
        let threshold = Threshold::States(search, states);
        Some(Target { threshold, witness })
    }));
    targets
}

/// Finds random boards with the greatest N and M, for conditions whose other extremes are unknown.
fn longest_sides(conditions: &Conditions) -> Vec<Extreme> {
    let longest = |fact, side: fn(&Grid) -> usize| {
        let grid = extreme_grids(conditions).into_iter().max_by_key(side)?;
        let options = Options {
            rows: Some(grid.rows),
            cols: Some(grid.cols),
            ..Options::seeded(0)
        };
        Some(Extreme {
            fact,
            end: End::Max,
            value: side(&grid) as i64,
            position: Position::new(generate(&options, conditions).ok()?),
        })
    };
    let both = [
        longest("n", |grid| grid.rows),
        longest("m", |grid| grid.cols),
    ];
    both.into_iter().flatten().collect()
}

impl Target {
    /// Tells whether a board with this grid and profile goes far enough. The caller checks that it
    /// is in the subtask.
    pub fn is_met(&self, grid: Grid, profile: &Profile) -> bool {
        match &self.threshold {
            Threshold::Extreme(extreme) => {
                let found = match FACTS.iter().position(|&fact| fact == extreme.fact) {
                    Some(index) => profile.facts(grid)[index] as i64,
                    None => value(profile.chains(), profile.loops()).into(),
                };
                match extreme.end {
                    End::Min => found <= extreme.value,
                    End::Max => found >= extreme.value,
                }
            }
            Threshold::DifferentSizes(least) => different_sizes(profile) >= *least,
            Threshold::States(search, least) => search.states(profile) >= *least,
        }
    }

    pub fn is_met_by(&self, position: &Position) -> bool {
        self.is_met(position.board.grid(), &position.profile)
    }

    /// Names the mutant that the target stands for. The name is the same in every subtask.
    pub(super) fn mutant_name(&self) -> String {
        match &self.threshold {
            Threshold::Extreme(extreme) => {
                let end = match extreme.end {
                    End::Min => "least",
                    End::Max => "greatest",
                };
                format!("has no room for the {end} value of `{}`", extreme.fact)
            }
            Threshold::DifferentSizes(_) => "has no room for the most different sizes".into(),
            Threshold::States(search, _) => format!("is right but slow: it {}", search.description),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.threshold {
            Threshold::Extreme(extreme) => extreme.fmt(out),
            Threshold::DifferentSizes(count) => write!(out, "different sizes = {count}"),
            Threshold::States(search, states) => {
                write!(
                    out,
                    "{states:.1e} states for a solution that {}",
                    search.description
                )
            }
        }
    }
}

/// Whether the tests of one subtask reach one extreme value.
#[derive(Clone, Serialize, Deserialize)]
pub struct ExtremeFigure {
    pub subtask: usize,
    /// This gives the value in words, such as `loops = 100`.
    pub extreme: String,
    pub reached: bool,
}

/// How far the tests of one subtask drive one slow search.
#[derive(Clone, Serialize, Deserialize)]
pub struct CostFigure {
    pub subtask: usize,
    pub search: String,
    pub description: String,
    /// The search visits this many states on the subtask's costliest test.
    pub states: f64,
    pub required: f64,
    /// It visits this many on the costliest board that is known.
    pub most_known: f64,
    pub reached: bool,
}

/// The figures for the targets of all subtasks.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Figures {
    pub extremes: Vec<ExtremeFigure>,
    pub cost: Vec<CostFigure>,
}

impl Figures {
    /// Adds the figure for one target of a subtask, given the tests of that subtask.
    pub(super) fn add(&mut self, subtask: usize, target: &Target, tests: &[&Position]) {
        let reached = tests.iter().any(|test| target.is_met_by(test));
        if let Threshold::States(search, required) = target.threshold {
            let states = tests.iter().map(|test| search.states(&test.profile));
            self.cost.push(CostFigure {
                subtask,
                search: search.name.into(),
                description: search.description.into(),
                states: states.fold(0.0, f64::max),
                required,
                most_known: search.states(&target.witness.profile),
                reached,
            });
        } else {
            self.extremes.push(ExtremeFigure {
                subtask,
                extreme: target.to_string(),
                reached,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boards::testing::{conditions, rules};

    #[test]
    fn every_witness_is_in_its_subtask_and_meets_its_target() {
        let counts = rules().subtasks.into_iter().map(|conditions| {
            let targets = required(&conditions);
            for target in &targets {
                conditions.check(&target.witness.board).unwrap();
                assert!(target.is_met_by(&target.witness), "{target}");
            }
            targets.len()
        });
        assert_eq!(Vec::from_iter(counts), [10, 10, 10, 11, 17]);
    }

    #[test]
    fn the_extreme_boards_of_smaller_limits_miss_the_targets_of_larger_ones() {
        let old = required(&conditions("n=3..20 m=3..20"));
        let mut missed = required(&conditions("n=3..30 m=3..30"));
        missed.retain(|target| !old.iter().any(|old| target.is_met_by(&old.witness)));
        let missed: Vec<String> = missed.iter().map(Target::to_string).collect();
        let sizes = [
            "n = 30",
            "m = 30",
            "chains = 60",
            "loops = 225",
            "components = 256",
        ];
        assert_eq!(missed[..5], sizes);
        // The other five extremes are missed too, and two searches that were not yet hopeless.
        assert_eq!(missed.len(), 12, "{missed:?}");
    }

    #[test]
    fn unusual_conditions_still_require_the_longest_sides() {
        let targets = required(&conditions("n=3..6 m=3..8 loops=0"));
        assert_eq!(targets[0].to_string(), "n = 6");
        assert_eq!(targets[1].to_string(), "m = 8");
    }
}
