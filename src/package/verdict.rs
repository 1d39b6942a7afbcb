//! The verdicts that a solution can get, under the abbreviations that contest judges use.

use crate::support::console::{BAD, GOOD};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Verdict {
    Ac,
    Wa,
    Tle,
    Mle,
    Ole,
    Re,
    Ce,
}

impl Verdict {
    /// Returns the colour in which a terminal shows the verdict.
    pub fn style(self) -> anstyle::Style {
        if self == Verdict::Ac { GOOD } else { BAD }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&format!("{self:?}").to_uppercase())
    }
}
