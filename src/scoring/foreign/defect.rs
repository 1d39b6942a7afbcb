//! What can be wrong with one of someone else's tests.

use serde::Serialize;
use std::fmt;

#[derive(Clone, Serialize)]
pub struct Defect {
    pub kind: DefectKind,
    pub file: String,
    pub detail: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum DefectKind {
    InvalidInput,
    WrongAnswer,
    MissingAnswer,
    Duplicate,
}

impl Defect {
    pub fn new(kind: DefectKind, file: &str, detail: String) -> Defect {
        Defect {
            kind,
            file: file.into(),
            detail,
        }
    }
}

impl DefectKind {
    pub fn noun(self) -> &'static str {
        match self {
            DefectKind::InvalidInput => "invalid input",
            DefectKind::WrongAnswer => "wrong answer",
            DefectKind::MissingAnswer => "missing answer",
            DefectKind::Duplicate => "duplicate",
        }
    }
}

impl fmt::Display for Defect {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}: {}", self.kind.noun(), self.file, self.detail)
    }
}
