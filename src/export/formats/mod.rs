//! One module a judge.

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
mod xml;

use super::built::BuiltPackage;
use super::groups::Sharing;
use super::listing::{Listing, Rule};
use super::tree::Tree;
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
    /// Hydro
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
    pub(super) fn fill(self, tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
        match self {
            Format::Kattis => kattis::fill(tree, built),
            Format::Icpc => icpc::fill(tree, built),
            Format::Dmoj => dmoj::fill(tree, built),
            Format::Cms => cms::fill(tree, built),
            Format::Hydro => hydro::fill(tree, built),
            Format::Luogu => luogu::fill(tree, built),
            Format::Polygon => polygon::fill(tree, built),
            Format::Uoj => uoj::fill(tree, built),
            Format::Contestant => contestant::fill(tree, built.statements, built.samples()),
        }
    }

    /// `None` where there is no judge.
    pub(super) fn listing(self, manifest: &Manifest) -> Option<Listing> {
        let rule = match self {
            Format::Icpc | Format::Cms => Rule::Once,
            Format::Kattis | Format::Dmoj | Format::Luogu => Rule::InEachSubtask,
            Format::Hydro | Format::Uoj => Rule::InGroups(Sharing::Helpers),
            Format::Polygon => Rule::InGroups(polygon::sharing(manifest)),
            Format::Contestant => return None,
        };
        Some(Listing {
            rule,
            samples_again: matches!(self, Format::Kattis | Format::Uoj),
        })
    }
}
