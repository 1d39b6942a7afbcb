//! Everything that an export is made from: the package, its build and its statements.

use crate::package::Package;
use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::pipeline::build::Build;
use crate::pipeline::compile::{Compiler, bundle};
use crate::pipeline::jury::Jury;
use crate::statement::Document;
use anyhow::Result;
use std::path::Path;

pub struct BuiltPackage<'a> {
    pub package: &'a Package,
    pub compiler: Compiler<'a>,
    pub jury: Jury<'a>,
    pub build: &'a Build,
    /// The tests that are exported, in the build's order. A limit on cases may leave some out.
    pub tests: Vec<&'a Test>,
    /// There is at least one statement, and the first is the main one.
    pub statements: &'a [Document],
    /// A C++ source that is known to give the same verdicts as the package's checker.
    pub checker_in_cpp: Option<&'static str>,
    /// Tells whether a source is byte for byte one that `dab`'s own tests compile as a single file.
    pub is_already_tested: &'a (dyn Fn(&str) -> bool + Sync),
}

impl<'a> BuiltPackage<'a> {
    pub fn manifest(&self) -> &'a Manifest {
        &self.package.manifest
    }

    pub fn short_name(&self) -> &'a str {
        self.manifest().problem.short_name.get_ref()
    }

    pub fn samples(&self) -> impl Iterator<Item = &'a Test> {
        self.tests.iter().copied().filter(|test| test.sample)
    }

    pub fn tests_of(&self, subtask: u32) -> impl Iterator<Item = &'a Test> {
        let tests = self.tests.iter().copied();
        tests.filter(move |test| test.subtasks.contains(&subtask))
    }

    /// Returns a source of the package as one file, with its modules and headers inlined.
    pub fn bundled(&self, source: &str) -> Result<Vec<u8>> {
        Ok(bundle(&self.package.root.join(source))?.bytes)
    }

    /// Tells whether a plain comparison of tokens could give other verdicts than the checker.
    pub fn needs_its_checker(&self) -> bool {
        let checker = self.manifest().checker.as_ref();
        checker.is_some_and(|checker| !checker.tokens_suffice)
    }
}

/// Returns the file name that has the given stem and the extension of `source`.
pub fn renamed(source: &str, stem: &str) -> String {
    match Path::new(source).extension() {
        Some(extension) => format!("{stem}.{}", extension.display()),
        None => stem.into(),
    }
}
