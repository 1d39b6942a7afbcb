//! What a format is made from.

use crate::package::Package;
use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::pipeline::build::Build;
use crate::pipeline::compile::Compiler;
use crate::pipeline::jury::Jury;
use crate::statement::Document;
use crate::toolchain::bundle;
use anyhow::Result;
use std::path::Path;

pub struct BuiltPackage<'a> {
    pub package: &'a Package,
    pub compiler: Compiler<'a>,
    pub jury: Jury<'a>,
    pub build: &'a Build,
    /// Those of the build that are exported, in its order.
    pub tests: Vec<&'a Test>,
    /// The first is the main one.
    pub statements: &'a [Document],
    /// The package's checker in C++, where it is known to be the same program.
    pub checker_in_cpp: Option<&'static str>,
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

    /// A source of the package with its modules and headers, as one file.
    pub fn bundled(&self, source: &str) -> Result<Vec<u8>> {
        Ok(bundle(&self.package.root.join(source))?.bytes)
    }

    /// Whether a comparison of tokens would give other verdicts.
    pub fn needs_its_checker(&self) -> bool {
        let checker = self.manifest().checker.as_ref();
        checker.is_some_and(|checker| !checker.tokens_suffice)
    }
}

/// `stem` with the extension of `source`.
pub fn renamed(source: &str, stem: &str) -> String {
    match Path::new(source).extension() {
        Some(extension) => format!("{stem}.{}", extension.display()),
        None => stem.into(),
    }
}
