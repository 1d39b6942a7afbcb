//! Packages for real judges. Each format only fills a `Tree` in memory; one writer puts it on disk.

mod cms;
mod contestant;
mod dmoj;
mod hydro;
mod icpc;
mod kattis;
mod luogu;
mod tree;

use self::tree::Tree;
use super::build::Build;
use super::document::Document;
use super::manifest::Manifest;
use super::package::Package;
use super::test::Test;
use anyhow::Result;
use std::path::Path;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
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
    /// Statements and samples only
    Contestant,
}

impl std::fmt::Display for Format {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(
            clap::ValueEnum::to_possible_value(self)
                .expect("no format is hidden")
                .get_name(),
        )
    }
}

/// What a format is made from.
pub struct BuiltPackage<'a> {
    pub package: &'a Package,
    pub build: &'a Build,
    pub statements: &'a [Document],
}

impl BuiltPackage<'_> {
    fn manifest(&self) -> &Manifest {
        &self.package.manifest
    }

    fn samples(&self) -> impl Iterator<Item = &Test> {
        self.build.tests.iter().filter(|test| test.sample)
    }
}

/// Writes `out/FORMAT/SHORT_NAME/` and `out/FORMAT.zip`, and returns the steps that are left to do by hand.
pub fn export(format: Format, built: &BuiltPackage, out: &Path) -> Result<Vec<String>> {
    let manifest = built.manifest();
    if let Some(checker) = manifest
        .checker
        .as_ref()
        .filter(|checker| !checker.tokens_suffice && format != Format::Contestant)
    {
        let what = "exports rely on each judge's comparison of tokens; if that can replace this checker, set `tokens_suffice = true`";
        return Err(manifest.mistake(&checker.source, what));
    }
    let mut tree = Tree::new(manifest.problem.short_name.get_ref());
    match format {
        Format::Kattis => kattis::fill(&mut tree, built),
        Format::Icpc => icpc::fill(&mut tree, built),
        Format::Dmoj => dmoj::fill(&mut tree, built),
        Format::Cms => cms::fill(&mut tree, built),
        Format::Hydro => hydro::fill(&mut tree, built),
        Format::Luogu => luogu::fill(&mut tree, built),
        Format::Contestant => contestant::fill(&mut tree, built.statements, built.samples()),
    }?;
    tree.write(out, &format.to_string())?;
    Ok(tree.steps)
}
