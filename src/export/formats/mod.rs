//! The upload formats. Each judge has one module, whose function `fill` adds that judge's files and
//! the organiser's steps to an `Upload`. These modules write nothing to the output folder.

mod cms;
mod contestant;
mod dmoj;
mod hydro;
mod icpc;
mod kattis;
mod kattis_common;
mod languages;
mod luogu;
mod polygon;
mod uoj;

use super::built_package::BuiltPackage;
use super::case_count::{CaseCounting, ListingRule};
use super::groups::Sharing;
use super::upload::Upload;
use crate::package::manifest::Manifest;
use anyhow::Result;
use clap::ValueEnum;
use std::fmt;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// Kattis, legacy format with scoring groups
    Kattis,
    /// DOMjudge and BAPCtools, pass-fail, format 2025-09
    Icpc,
    /// DMOJ, one batch for each subtask
    Dmoj,
    /// CMS, italy_yaml; needs Typst for its PDF statements
    Cms,
    /// Hydro; lists at most 120 cases unless --max-tests allows more
    Hydro,
    /// Luogu
    Luogu,
    /// A full Polygon package, with groups and points
    Polygon,
    /// Universal Online Judge
    Uoj,
    /// Statements and samples only
    Contestant,
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let value = self.to_possible_value().expect("no format is hidden");
        out.write_str(value.get_name())
    }
}

impl Format {
    pub(super) fn fill(self, upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
        match self {
            Format::Kattis => kattis::fill(upload, built),
            Format::Icpc => icpc::fill(upload, built),
            Format::Dmoj => dmoj::fill(upload, built),
            Format::Cms => cms::fill(upload, built),
            Format::Hydro => hydro::fill(upload, built),
            Format::Luogu => luogu::fill(upload, built),
            Format::Polygon => polygon::fill(upload, built),
            Format::Uoj => uoj::fill(upload, built),
            Format::Contestant => contestant::fill(upload, built.statements, built.samples()),
        }
    }

    /// Returns the number of cases that the judge takes as it is installed, if it has such a limit.
    pub(super) fn case_limit(self) -> Option<usize> {
        (self == Format::Hydro).then_some(hydro::INSTALLED.cases as usize)
    }

    /// Returns how the judge counts cases. The contestants' export has no judge, and no cases.
    pub(super) fn case_counting(self, manifest: &Manifest) -> Option<CaseCounting> {
        let rule = match self {
            Format::Icpc | Format::Cms => ListingRule::Once,
            Format::Kattis | Format::Dmoj | Format::Luogu => ListingRule::InEachSubtask,
            Format::Hydro | Format::Uoj => ListingRule::InGroups(Sharing::Helpers),
            Format::Polygon => ListingRule::InGroups(polygon::sharing(manifest)),
            Format::Contestant => return None,
        };
        Some(CaseCounting {
            rule,
            samples_again: matches!(self, Format::Kattis | Format::Uoj),
        })
    }
}
