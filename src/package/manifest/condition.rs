//! Conditions on the facts that a package's validator reports about an input.

use super::Manifest;
use crate::package::test::Facts;
use serde::de::{self, Deserializer, MapAccess};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use toml::Spanned;

/// A range is written as a number, or as `{ min = 1, max = 5 }` with either bound left out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Range {
    pub min: Option<i64>,
    pub max: Option<i64>,
}

impl Range {
    const EMPTY: Range = Range {
        min: Some(1),
        max: Some(0),
    };

    fn exactly(value: i64) -> Range {
        Range {
            min: Some(value),
            max: Some(value),
        }
    }

    pub fn contains(self, value: i64) -> bool {
        self.min.is_none_or(|min| min <= value) && self.max.is_none_or(|max| value <= max)
    }

    /// Writes the range in the form `3 <= name <= 20`, with `at_most` as the sign.
    pub fn describe(self, name: &str, at_most: &str) -> String {
        match (self.min, self.max) {
            (Some(min), Some(max)) if min == max => format!("{name} = {min}"),
            (Some(min), Some(max)) => format!("{min} {at_most} {name} {at_most} {max}"),
            (Some(min), None) => format!("{min} {at_most} {name}"),
            (None, Some(max)) => format!("{name} {at_most} {max}"),
            (None, None) => name.into(),
        }
    }
}

/// The words `"min"` and `"max"`, which stand for the least and the greatest value that a fact can
/// have in a subtask. They let a bound under `reach` follow the limits.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Extremum {
    Min,
    Max,
}

/// What a condition says about one fact.
#[derive(Clone, Copy, Debug)]
enum Constraint {
    Range(Range),
    /// `Manifest::resolve_reach` replaces this by a number. Until then no input meets it.
    Extremum(Extremum),
}

impl<'de> Deserialize<'de> for Constraint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Constraint, D::Error> {
        deserializer.deserialize_any(ConstraintVisitor)
    }
}

struct ConstraintVisitor;

impl<'de> de::Visitor<'de> for ConstraintVisitor {
    type Value = Constraint;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a whole number, or a table such as { min = 1, max = 5 }")?;
        out.write_str("; `reach` also takes \"min\" and \"max\"")
    }

    fn visit_i64<E>(self, value: i64) -> Result<Constraint, E> {
        Ok(Constraint::Range(Range::exactly(value)))
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Constraint, E> {
        match word {
            "min" => Ok(Constraint::Extremum(Extremum::Min)),
            "max" => Ok(Constraint::Extremum(Extremum::Max)),
            _ => Err(E::invalid_type(de::Unexpected::Str(word), &self)),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Constraint, A::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Bounds {
            min: Option<i64>,
            max: Option<i64>,
        }
        let Bounds { min, max } = Bounds::deserialize(de::value::MapAccessDeserializer::new(map))?;
        let mistake = match (min, max) {
            (None, None) => "a range needs `min` or `max`",
            (Some(min), Some(max)) if min > max => "`min` is above `max`",
            _ => return Ok(Constraint::Range(Range { min, max })),
        };
        Err(de::Error::custom(mistake))
    }
}

/// A constraint on each of some facts. All of them must hold.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Condition(BTreeMap<Spanned<String>, Constraint>);

impl Condition {
    /// Lists the facts with their ranges, in the order of the file.
    pub fn ranges(&self) -> Vec<(&Spanned<String>, Range)> {
        let mut ranges = Vec::new();
        for (fact, constraint) in &self.0 {
            ranges.push(match *constraint {
                Constraint::Range(range) => (fact, range),
                Constraint::Extremum(_) => (fact, Range::EMPTY),
            });
        }
        ranges.sort_by_key(|(fact, _)| fact.span().start);
        ranges
    }

    /// Lists the facts that are given as `"min"` or `"max"`.
    fn extrema(&self) -> impl Iterator<Item = (&Spanned<String>, Extremum)> {
        self.0
            .iter()
            .filter_map(|(fact, constraint)| match constraint {
                Constraint::Extremum(extremum) => Some((fact, *extremum)),
                Constraint::Range(_) => None,
            })
    }

    fn range_of(&self, fact: &str) -> Option<Range> {
        let found = self
            .ranges()
            .into_iter()
            .find(|(name, _)| name.get_ref() == fact);
        found.map(|(_, range)| range)
    }

    pub fn holds(&self, facts: &Facts) -> bool {
        self.breach(facts).is_none()
    }

    /// Describes the first range that the facts miss, with what was expected and what was found.
    pub fn breach(&self, facts: &Facts) -> Option<String> {
        self.ranges().into_iter().find_map(|(fact, range)| {
            let found = match facts.get(fact.get_ref()) {
                Some(&value) if range.contains(value) => return None,
                Some(value) => value.to_string(),
                None => "no such fact".into(),
            };
            let expected = range.describe(fact.get_ref(), "<=");
            Some(format!("expected {expected}, found {found}"))
        })
    }

    /// Writes the condition as a validator's arguments, such as `n=3..20`.
    pub fn words(&self) -> Vec<String> {
        let bound = |bound: Option<i64>| bound.map(|bound| bound.to_string()).unwrap_or_default();
        self.ranges()
            .iter()
            .map(|(fact, range)| format!("{fact}={}..{}", bound(range.min), bound(range.max)))
            .collect()
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let part = |(fact, range): (&Spanned<String>, Range)| range.describe(fact.get_ref(), "<=");
        let parts: Vec<String> = self.ranges().into_iter().map(part).collect();
        out.write_str(&parts.join(", "))
    }
}

impl Manifest {
    /// Replaces each `"min"` and `"max"` under `reach` by a number.
    ///
    /// `known` is asked first, with the index of the subtask and the fact, and may give the least
    /// and the greatest value from its knowledge of the problem. Otherwise the number is the limit
    /// that `[limits]` and the subtask's condition put on that fact.
    pub fn resolve_reach(
        &mut self,
        known: impl Fn(usize, &str) -> (Option<i64>, Option<i64>),
    ) -> anyhow::Result<()> {
        for index in 0..self.subtasks.len() {
            let subtask = &self.subtasks[index];
            let limits = [&self.limits.input, &subtask.condition];
            let resolve = |bound: &Condition| {
                let mut resolved = bound.clone();
                for (fact, extremum) in bound.extrema() {
                    let name = fact.get_ref();
                    let value = match extremum {
                        Extremum::Min => known(index, name).0,
                        Extremum::Max => known(index, name).1,
                    };
                    let value = value.or(limit(limits, name, extremum));
                    let unknown = format!("no limit tells how far `{name}` can go; give a number");
                    let value = value.ok_or_else(|| self.mistake(fact, unknown))?;
                    let range = Constraint::Range(Range::exactly(value));
                    resolved.0.insert(fact.clone(), range);
                }
                Ok(resolved)
            };
            let reach = subtask.reach.iter().map(resolve);
            self.subtasks[index].reach = reach.collect::<anyhow::Result<_>>()?;
        }
        Ok(())
    }

    /// Refuses `"min"` and `"max"` in the limits themselves, where they would mean nothing.
    pub fn check_limits_are_numbers(&self) -> anyhow::Result<()> {
        let conditions = self.subtasks.iter().map(|subtask| &subtask.condition);
        let conditions = conditions.chain([&self.limits.input]);
        match conditions.flat_map(Condition::extrema).next() {
            Some((fact, _)) => Err(self.mistake(fact, "only `reach` takes \"min\" and \"max\"")),
            None => Ok(()),
        }
    }
}

/// Returns the tightest limit that these conditions put on one end of a fact.
fn limit(conditions: [&Condition; 2], fact: &str, extremum: Extremum) -> Option<i64> {
    let ranges = conditions
        .iter()
        .filter_map(|condition| condition.range_of(fact));
    match extremum {
        Extremum::Min => ranges.filter_map(|range| range.min).max(),
        Extremum::Max => ranges.filter_map(|range| range.max).min(),
    }
}
