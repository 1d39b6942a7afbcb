//! An input from an entry of the plan.

use super::compile::Programs;
use crate::package::Package;
use crate::package::manifest::{Conventions, Entry, Manifest};
use crate::sandbox::Runner;
use crate::sandbox::{End, scratch};
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::digest::Digest;
use crate::support::finding::finding;
use crate::support::{files, text};
use anyhow::{Context, Result};
use std::borrow::Cow;
use std::fs::File;

/// A generator with its arguments, the seed among them.
pub struct GeneratorCall {
    generator: String,
    arguments: Vec<String>,
}

impl GeneratorCall {
    /// `None` for an entry with a fixed file.
    pub fn of(
        manifest: &Manifest,
        entry: &Entry,
        build_seed: u64,
        copy: usize,
    ) -> Option<GeneratorCall> {
        let words = entry.words();
        let (generator, own) = words.split_first()?;
        let seed = test_seed(build_seed, words, copy);
        let arguments = match manifest.conventions {
            _ if !entry.is_seeded() => own.into(),
            Conventions::Dab => [&["--seed".into(), seed.to_string()], own].concat(),
            // testlib seeds itself from all its arguments. A last one leaves the others in their
            // places, and fits an `int` for a generator that reads it.
            Conventions::Testlib => [own, &[(seed >> 33).to_string()]].concat(),
        };
        Some(GeneratorCall {
            generator: generator.clone(),
            arguments,
        })
    }
}

/// A package's generators, ready to run.
pub struct Generators<'a> {
    pub(super) manifest: &'a Manifest,
    pub(super) programs: &'a Programs,
    pub(super) runner: &'a Runner,
    pub(super) cache: &'a Cache,
}

impl Generators<'_> {
    /// Runs the call twice, unless the cache knows it, since a test that differs each time cannot be
    /// rebuilt.
    pub fn run(&self, call: &GeneratorCall) -> Result<Blob> {
        let manifest = self.manifest;
        let program = self.programs.needed(&manifest.generators[&call.generator]);
        let limits = (manifest.environment(), manifest.limits.input_bytes());
        let key = ("generate", program.digest, &call.arguments, limits);
        self.cache.memo_blob(&key, || {
            let input = self.run_once(call)?;
            if input != self.run_once(call)? {
                return Err(finding!(
                    "the generator is not deterministic: two runs gave different bytes"
                ));
            }
            Ok(input)
        })
    }

    pub fn run_once(&self, call: &GeneratorCall) -> Result<Blob> {
        let manifest = self.manifest;
        let program = self.programs.needed(&manifest.generators[&call.generator]);
        let mut job = program.as_tool(
            &call.arguments,
            &Blob::default(),
            manifest.limits.input_bytes(),
        );
        job.environment.extend_from_slice(manifest.environment());
        let outcome = self.runner.run(&job)?;
        match outcome.end {
            End::Exit(0) => Ok(outcome.stdout),
            _ => Err(finding!("the generator failed: {}", outcome.failure())),
        }
    }
}

/// So that it can be pasted into a shell.
impl std::fmt::Display for GeneratorCall {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let words = [&self.generator].into_iter().chain(&self.arguments);
        out.write_str(&text::join(words.map(|word| quoted(word)), " "))
    }
}

/// A copy of a file of the package, which an editor may change while the build runs.
pub fn fixed(package: &Package, file: &str) -> Result<Blob> {
    let path = package.root.join(file);
    let (most, folder) = (package.manifest.limits.input_bytes(), scratch()?);
    let copy = File::open(&path).and_then(|file| Blob::copy_of(file, most, folder));
    let copy = copy.with_context(|| format!("cannot read {}", path.display()))?;
    let limit = files::size_in_words(most);
    copy.with_context(|| format!("{} is larger than the limit of {limit}", path.display()))
}

/// The seed of one generated test. It depends on nothing else in the plan, so editing one entry
/// leaves the other tests as they were.
pub fn test_seed(build_seed: u64, words: &[String], copy: usize) -> u64 {
    let digest = Digest::of_bytes(format!("{build_seed} {copy} {}", words.join(" ")).as_bytes());
    u64::from_le_bytes(*digest.0.first_chunk().expect("a digest has 32 bytes"))
}

/// As a shell would need it. `shlex` alone would also quote a harmless list such as `3,4`.
fn quoted(word: &str) -> Cow<'_, str> {
    let is_plain = |part| shlex::try_quote(part).is_ok_and(|quoted| quoted == part);
    if word.split(',').all(is_plain) {
        word.into()
    } else {
        shlex::try_quote(word).unwrap_or(word.into())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_command_is_shown_so_that_it_can_be_pasted() {
        assert_eq!(
            ["-n", "3,4x5", "a b", "$x", ""].map(super::quoted),
            ["-n", "3,4x5", "'a b'", "'$x'", "''"]
        );
    }
}
