//! Checks that the tests go as far as the manifest says. A bound under `reach` that no test meets
//! fails the build, and a limit that no test reaches is only reported.

use crate::package::manifest::{Condition, Manifest};
use crate::package::test::Test;
use crate::pipeline::validate::check_facts;
use anyhow::Result;
use serde::Serialize;
use std::fmt;

/// One condition under the `reach` of one subtask.
#[derive(Clone, Serialize)]
pub struct Bound {
    pub subtask: u32,
    pub condition: String,
    /// This is the name of the first test that meets the condition.
    pub test: Option<String>,
}

impl Bound {
    pub(super) fn fault(&self) -> Option<String> {
        let (id, condition) = (self.subtask, &self.condition);
        let fault = || format!("a bound is not reached: no test of subtask {id} has {condition}");
        self.test.is_none().then(fault)
    }
}

pub fn bounds(manifest: &Manifest, tests: &[Test]) -> Result<Vec<Bound>> {
    let mut bounds = Vec::new();
    let known_facts = tests.iter().flat_map(|test| test.facts.clone()).collect();
    for subtask in &manifest.subtasks {
        check_facts(manifest, &subtask.reach, &known_facts)?;
        for condition in &subtask.reach {
            let mut own = tests.iter().filter(|test| is_in(test, Some(subtask.id())));
            let test = own.find(|test| condition.holds(&test.facts));
            bounds.push(Bound {
                subtask: subtask.id(),
                condition: condition.to_string(),
                test: test.map(|test| test.name.clone()),
            });
        }
    }
    Ok(bounds)
}

fn is_in(test: &Test, subtask: Option<u32>) -> bool {
    subtask.is_none_or(|id| test.subtasks.contains(&id))
}

/// An end of a range in `[limits]`, or in a subtask's condition, that no test has.
#[derive(Serialize)]
pub struct UnreachedLimit {
    /// There is no subtask for a range in `[limits]`.
    subtask: Option<u32>,
    fact: String,
    limit: i64,
    /// No test comes closer to the limit than this value.
    nearest: i64,
}

pub fn unreached_limits(manifest: &Manifest, tests: &[Test]) -> Vec<UnreachedLimit> {
    let mut limits = unreached(&manifest.limits.input, None, tests);
    for subtask in &manifest.subtasks {
        limits.extend(unreached(&subtask.condition, Some(subtask.id()), tests));
    }
    limits
}

fn unreached(condition: &Condition, subtask: Option<u32>, tests: &[Test]) -> Vec<UnreachedLimit> {
    let mut limits = Vec::new();
    for (fact, range) in condition.ranges() {
        let own = tests.iter().filter(|test| is_in(test, subtask));
        let values = own.filter_map(|test| test.facts.get(fact.get_ref()).copied());
        let ends = [
            range.min.zip(values.clone().min()),
            range.max.zip(values.max()),
        ];
        for (limit, nearest) in ends.into_iter().flatten() {
            if limit != nearest {
                limits.push(UnreachedLimit {
                    subtask,
                    fact: fact.to_string(),
                    limit,
                    nearest,
                });
            }
        }
    }
    limits
}

impl fmt::Display for UnreachedLimit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} = {}", self.fact, self.limit)?;
        if let Some(id) = self.subtask {
            write!(out, " in subtask {id}")?;
        }
        match self.nearest < self.limit {
            true => write!(out, " (the largest is {})", self.nearest),
            false => write!(out, " (the smallest is {})", self.nearest),
        }
    }
}

/// Arranges the bounds as a table, with a row for each condition and a column for each subtask.
pub fn by_condition(bounds: &[Bound], subtasks: usize) -> Vec<(&str, Vec<Option<&Bound>>)> {
    let mut rows: Vec<(&str, Vec<Option<&Bound>>)> = Vec::new();
    for bound in bounds {
        let known = rows.iter().position(|row| row.0 == bound.condition);
        let index = known.unwrap_or_else(|| {
            rows.push((&bound.condition, vec![None; subtasks]));
            rows.len() - 1
        });
        rows[index].1[bound.subtask as usize - 1] = Some(bound);
    }
    rows
}
