//! Conditions on the facts that a package's validator reports about an input.

use crate::package::test::Facts;
use serde::de::{self, Deserializer, MapAccess};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use toml::Spanned;

/// Written as a number, or as `{ min = 1, max = 5 }` with either bound left out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Range {
    pub min: Option<i64>,
    pub max: Option<i64>,
}

impl Range {
    pub fn contains(self, value: i64) -> bool {
        self.min.is_none_or(|min| min <= value) && self.max.is_none_or(|max| value <= max)
    }

    /// `3 <= name <= 20`, with `at_most` as the sign.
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

impl<'de> Deserialize<'de> for Range {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Range, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Bounds {
            min: Option<i64>,
            max: Option<i64>,
        }
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Range;

            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str("a whole number, or a table such as { min = 1, max = 5 }")
            }

            fn visit_i64<E>(self, value: i64) -> Result<Range, E> {
                Ok(Range {
                    min: Some(value),
                    max: Some(value),
                })
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Range, A::Error> {
                let fields = de::value::MapAccessDeserializer::new(map);
                let Bounds { min, max } = Bounds::deserialize(fields)?;
                let mistake = match (min, max) {
                    (None, None) => "a range needs `min` or `max`",
                    (Some(min), Some(max)) if min > max => "`min` is above `max`",
                    _ => return Ok(Range { min, max }),
                };
                Err(de::Error::custom(mistake))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// A range for each of some facts; all must hold.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Condition(BTreeMap<Spanned<String>, Range>);

impl Condition {
    /// In the order of the file.
    pub fn ranges(&self) -> Vec<(&Spanned<String>, Range)> {
        let mut ranges: Vec<_> = self.0.iter().map(|(fact, &range)| (fact, range)).collect();
        ranges.sort_by_key(|(fact, _)| fact.span().start);
        ranges
    }

    pub fn holds(&self, facts: &Facts) -> bool {
        self.breach(facts).is_none()
    }

    /// The first range that the facts miss, as expected and found.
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

    /// As a validator's arguments: `n=3..20`.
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
