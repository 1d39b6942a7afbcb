//! The bounds that some test of a subtask must reach. The size and the profile of a board decide
//! whether it reaches one, so its layout does not matter.

use crate::package::manifest::{Condition, Manifest};
use crate::strength::targets;
use dots_and_boxes::game::{ANSWER, Conditions, Grid, Position, Profile, Rules, value};

type Predicate = dyn Fn(Grid, &Profile) -> bool + Send + Sync;

pub struct Bound {
    /// This is the index of the subtask.
    pub subtask: usize,
    /// The bound is named in these words, such as `loops = 100`.
    pub words: String,
    /// This function tells whether a board of the subtask reaches the bound.
    pub is_reached: Box<Predicate>,
}

/// Lists the bounds under the manifest's `reach`, except those about a fact that the game does not
/// know.
pub fn declared_bounds(manifest: &Manifest) -> Vec<Bound> {
    let mut bounds = Vec::new();
    for (index, subtask) in manifest.subtasks.iter().enumerate() {
        bounds.extend(subtask.reach.iter().filter_map(|reach| bound(index, reach)));
    }
    bounds
}

fn bound(subtask: usize, reach: &Condition) -> Option<Bound> {
    let (mut words, mut answers) = (Vec::new(), None);
    for ((fact, range), word) in reach.ranges().into_iter().zip(reach.words()) {
        match fact.get_ref() == ANSWER {
            true => answers = Some(range),
            false => words.push(word),
        }
    }
    let conditions = Conditions::parse(&words).ok()?;
    let is_reached = move |grid, profile: &Profile| {
        let answer = || value(profile.chains(), profile.loops()).into();
        conditions.admit(&profile.facts(grid))
            && answers.is_none_or(|range| range.contains(answer()))
    };
    Some(Bound {
        subtask,
        words: reach.to_string(),
        is_reached: Box::new(is_reached),
    })
}

/// Lists the extreme sizes, counts, answers and costs that `dab strength` asks of each subtask, and
/// boards that reach them.
pub fn extreme_bounds(rules: &Rules) -> (Vec<Bound>, Vec<Position>) {
    let (mut bounds, mut boards) = (Vec::new(), Vec::new());
    for (subtask, conditions) in rules.subtasks.iter().enumerate() {
        for target in targets::required(conditions) {
            boards.push(target.witness.clone());
            bounds.push(Bound {
                subtask,
                words: target.to_string(),
                is_reached: Box::new(move |grid, profile| target.is_met(grid, profile)),
            });
        }
    }
    (bounds, boards)
}
