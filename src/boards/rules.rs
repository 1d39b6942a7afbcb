//! Turns a manifest's limits and subtasks into the game's own `Rules`.

use crate::package::manifest::{Condition, FILE, Manifest};
use anyhow::{Context, Error, Result};
use dots_and_boxes::game::{Conditions, End, Rules, extremes};

const KIND: &str = "dots-and-boxes";

/// The board tools take limits up to this many rows and columns. The rating misreads each row and
/// column of the largest boards in turn, which takes too long beyond that.
const LONGEST_SIDE: usize = 100;

/// Returns the rules for a command that works only on boards, and fails for any other problem.
pub fn required(manifest: &Manifest) -> Result<Rules> {
    let other =
        || format!("this command is about boards, and this {FILE} describes another problem");
    if_any(manifest)?.with_context(other)
}

/// Returns the rules, unless the manifest describes another problem.
pub fn if_any(manifest: &Manifest) -> Result<Option<Rules>> {
    let Some(kind) = &manifest.problem.kind else {
        return Ok(None);
    };
    if kind.get_ref() != KIND {
        let what = format!("the only `kind` is \"{KIND}\"; other problems leave it out");
        return Err(manifest.mistake(kind, what));
    }
    let input = &manifest.limits.input;
    let limits = convert(manifest, &[input])?;
    if let Some((side, excess)) = oversized_side(&limits) {
        let ranges = input.ranges();
        let limit = ranges.iter().find(|(fact, _)| fact.get_ref() == side);
        let what = format!(
            "the board tools take boards of at most {LONGEST_SIDE} x {LONGEST_SIDE}, and {excess}"
        );
        return Err(manifest.mistake(limit.map_or(kind, |(fact, _)| fact), what));
    }
    let subtasks = manifest.subtasks.iter();
    let subtasks = subtasks.map(|subtask| convert(manifest, &[input, &subtask.condition]));
    Ok(Some(Rules {
        limits,
        subtasks: subtasks.collect::<Result<_>>()?,
    }))
}

/// Replaces each `"min"` and `"max"` under `reach` by a number. For boards these follow from the
/// game, and for another problem from its limits alone.
pub fn resolve_reach(manifest: &mut Manifest) -> Result<()> {
    manifest.check_limits_are_numbers()?;
    let subtasks = if_any(manifest)?.map_or(Vec::new(), |rules| rules.subtasks);
    let extremes = Vec::from_iter(subtasks.iter().map(extremes));
    manifest.resolve_reach(|subtask, fact| {
        let value = |end| {
            let mut known = extremes.get(subtask)?.iter();
            let found = known.find(|extreme| extreme.fact == fact && extreme.end == end);
            found.map(|extreme| extreme.value)
        };
        (value(End::Min), value(End::Max))
    })
}

/// Names a side that may be longer than the board tools take, and says how long it may be.
fn oversized_side(limits: &Conditions) -> Option<(&'static str, String)> {
    [("n", "m"), ("m", "n")]
        .into_iter()
        .find_map(|(side, other)| {
            let (most, most_boxes) = (limits.range(side).1, limits.range("area").1);
            if most == usize::MAX && most_boxes == usize::MAX {
                return Some((side, format!("`{side}` has no upper limit")));
            }
            let most = most.min(most_boxes / limits.range(other).0);
            (most > LONGEST_SIDE).then(|| (side, format!("these limits allow {side} = {most}")))
        })
}

fn convert(manifest: &Manifest, conditions: &[&Condition]) -> Result<Conditions> {
    let mut words = Vec::new();
    for condition in conditions {
        for ((fact, _), word) in condition.ranges().into_iter().zip(condition.words()) {
            // Each word is parsed alone first, so that a mistake is reported with its line.
            Conditions::parse(&[&word]).map_err(|reason| manifest.mistake(fact, reason))?;
            words.push(word);
        }
    }
    Conditions::parse(&words).map_err(Error::msg)
}
