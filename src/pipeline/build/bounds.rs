//! Whether the tests go as far as the manifest says: to each bound under `reach`, which they must,
//! and to each limit, which they should.

use crate::package::manifest::{Condition, Manifest};
use crate::package::test::Test;
use crate::pipeline::validate::check_facts;
use anyhow::Result;
use serde::Serialize;
use std::fmt;

#[derive(Clone, Serialize)]
pub struct Bound {
    pub subtask: u32,
    pub condition: String,
    /// The first test that reaches it.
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
    /// `None` for `[limits]`.
    subtask: Option<u32>,
    fact: String,
    limit: i64,
    /// The value that comes closest.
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

/// Each distinct bound, with what stands for it in each subtask.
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
