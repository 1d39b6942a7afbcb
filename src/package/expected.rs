//! The verdict that a manifest declares for one solution on one subtask.

use super::verdict::Verdict;
use serde::de::{Error, IntoDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

/// A declared verdict. Where the failure depends on the machine, it lists the alternatives, which
/// are written as `TLE|MLE`.
#[derive(Clone, Debug, PartialEq)]
pub struct Expected(Vec<Verdict>);

impl Expected {
    pub fn allows(&self, verdict: Verdict) -> bool {
        self.0.contains(&verdict)
    }

    pub fn is_accepted(&self) -> bool {
        self.allows(Verdict::Ac)
    }

    pub fn verdicts(&self) -> &[Verdict] {
        &self.0
    }
}

impl From<Verdict> for Expected {
    fn from(verdict: Verdict) -> Expected {
        Expected(vec![verdict])
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&crate::support::text::join(&self.0, "|"))
    }
}

impl Serialize for Expected {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Expected {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Expected, D::Error> {
        let text = String::deserialize(deserializer)?;
        let read = |name: &str| Verdict::deserialize(name.trim().into_deserializer());
        let verdicts: Result<Vec<Verdict>, D::Error> = text.split('|').map(read).collect();
        let expected = Expected(verdicts?);
        if expected.is_accepted() && expected.0.len() > 1 {
            return Err(D::Error::custom(
                "AC cannot be one of several verdicts, because the score would then be unknown",
            ));
        }
        Ok(expected)
    }
}

#[cfg(test)]
mod tests {
    use super::{Expected, Verdict};

    fn read(text: &str) -> Result<Expected, String> {
        serde_json::from_value(text.into()).map_err(|error| error.to_string())
    }

    #[test]
    fn alternatives_allow_each_of_their_verdicts_and_no_other() {
        let expected = read("TLE | MLE").unwrap();
        assert_eq!(expected.verdicts(), [Verdict::Tle, Verdict::Mle]);
        assert!(expected.allows(Verdict::Mle) && !expected.allows(Verdict::Wa));
        assert_eq!(expected.to_string(), "TLE|MLE");
    }

    #[test]
    fn an_unknown_verdict_and_a_pass_among_failures_are_refused() {
        assert!(read("TLE|").unwrap_err().contains("unknown variant"));
        assert!(read("AC|TLE").unwrap_err().contains("AC cannot be"));
    }
}
