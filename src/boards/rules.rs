//! A manifest's limits and subtasks as the game's own `Rules`.

use crate::package::manifest::{Condition, FILE, Manifest};
use anyhow::{Context, Error, Result};
use dots_and_boxes::game::{Conditions, Rules};

const KIND: &str = "dots-and-boxes";

/// For a command that only boards have.
pub fn required(manifest: &Manifest) -> Result<Rules> {
    let other =
        || format!("this command is about boards, and this {FILE} describes another problem");
    if_any(manifest)?.with_context(other)
}

/// `None` for another problem.
pub fn if_any(manifest: &Manifest) -> Result<Option<Rules>> {
    let Some(kind) = &manifest.problem.kind else {
        return Ok(None);
    };
    if kind.get_ref() != KIND {
        let what = format!("the only `kind` is \"{KIND}\"; other problems leave it out");
        return Err(manifest.mistake(kind, what));
    }
    let limits = &manifest.limits.input;
    let subtasks = manifest
        .subtasks
        .iter()
        .map(|subtask| convert(manifest, &[limits, &subtask.condition]));
    Ok(Some(Rules {
        limits: convert(manifest, &[limits])?,
        subtasks: subtasks.collect::<Result<_>>()?,
    }))
}

fn convert(manifest: &Manifest, conditions: &[&Condition]) -> Result<Conditions> {
    let mut words = Vec::new();
    for condition in conditions {
        for ((fact, _), word) in condition.ranges().into_iter().zip(condition.words()) {
            // One at a time, so that a mistake is told with its line.
            Conditions::parse(&[&word]).map_err(|reason| manifest.mistake(fact, reason))?;
            words.push(word);
        }
    }
    Conditions::parse(&words).map_err(Error::msg)
}
