//! Makes the input of a test, by running a generator or by copying a fixed file.

use super::compile::Programs;
use crate::package::Package;
use crate::package::manifest::{Conventions, Manifest, TestEntry};
use crate::sandbox::Runner;
use crate::sandbox::{End, scratch};
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::digest::Digest;
use crate::support::finding::finding;
use crate::support::{files, text};
use crate::toolchain::Program;
use anyhow::{Context, Result};
use std::borrow::Cow;
use std::fs::File;
use toml::Spanned;

/// The name of a generator and its arguments, which include the seed.
pub struct GeneratorCall {
    generator: String,
    arguments: Vec<String>,
}

impl GeneratorCall {
    /// Returns the call that makes one copy of an entry, or `None` if the entry has a fixed file.
    pub fn of(
        manifest: &Manifest,
        entry: &TestEntry,
        build_seed: u64,
        copy: usize,
    ) -> Option<GeneratorCall> {
        let words = entry.words();
        let (generator, own) = words.split_first()?;
        let seed = test_seed(build_seed, words, copy);
        let arguments = match manifest.conventions {
            _ if !entry.is_seeded() => own.into(),
            Conventions::Dab => [&["--seed".into(), seed.to_string()], own].concat(),
            // testlib seeds itself from all its arguments. The seed comes last, so that the others
            // keep their places, and it fits an `int` in case the generator reads it.
            Conventions::Testlib => [own, &[(seed >> 33).to_string()]].concat(),
        };
        Some(GeneratorCall {
            generator: generator.clone(),
            arguments,
        })
    }

    /// Tells whether the generator is one of those inside `dab`. The project's own tests show that
    /// these are deterministic, so a build need not check it.
    pub fn is_built_in(&self, package: &Package) -> bool {
        let source = &package.manifest.generators[&self.generator];
        package.built_in.contains_key(source.get_ref())
    }
}

/// A package's generators, ready to run.
pub struct Generators<'a> {
    pub(super) package: &'a Package,
    pub(super) programs: &'a Programs,
    pub(super) runner: &'a Runner,
    pub(super) cache: &'a Cache,
}

impl<'a> Generators<'a> {
    /// Returns the input from the cache, or else runs the call. A generator that is not built in
    /// runs twice, because a test that differs from run to run could never be built again.
    pub fn run(&self, call: &GeneratorCall) -> Result<Blob> {
        self.cache.memo_blob(&("generate", self.digest(call)?), || {
            let input = self.run_once(call)?;
            if !call.is_built_in(self.package) && input != self.run_once(call)? {
                return Err(finding!(
                    "the generator is not deterministic: two runs gave different bytes. \
                     {} must take its randomness from its seed, and not from the clock",
                    self.source(call)
                ));
            }
            Ok(input)
        })
    }

    /// Returns a digest of everything that the call's output depends on.
    pub(super) fn digest(&self, call: &GeneratorCall) -> Result<Digest> {
        let manifest = &self.package.manifest;
        let limits = (manifest.environment(), manifest.limits.input_bytes());
        Ok(Digest::of(&(
            self.program(call)?.digest,
            &call.arguments,
            limits,
        )))
    }

    /// Runs the call without the cache.
    pub fn run_once(&self, call: &GeneratorCall) -> Result<Blob> {
        self.run_with(call, &[])
    }

    /// Runs the call without the cache, and with more environment variables.
    pub(super) fn run_with(
        &self,
        call: &GeneratorCall,
        variables: &[(String, String)],
    ) -> Result<Blob> {
        let (manifest, program) = (&self.package.manifest, self.program(call)?);
        let most = manifest.limits.input_bytes();
        let mut job = program.as_tool(&call.arguments, &Blob::default(), most);
        job.environment.extend_from_slice(manifest.environment());
        job.environment.extend_from_slice(variables);
        let outcome = self.runner.run(&job)?;
        match outcome.end {
            End::Exit(0) => Ok(outcome.stdout),
            End::OverOutput => Err(finding!("the input {}", over_input_limit(manifest))),
            _ => Err(finding!("the generator failed: {}", outcome.failure())),
        }
    }

    pub(super) fn source(&self, call: &GeneratorCall) -> &'a Spanned<String> {
        &self.package.manifest.generators[&call.generator]
    }

    /// Returns the call's generator, together with the data files that its arguments name.
    fn program(&self, call: &GeneratorCall) -> Result<Program> {
        let generator = self.programs.required(self.source(call));
        generator.with_files_named_in(&call.arguments)
    }
}

/// A call is shown with the quotes that a shell would need, so that it can be pasted.
impl std::fmt::Display for GeneratorCall {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let words = [&self.generator].into_iter().chain(&self.arguments);
        out.write_str(&text::join(words.map(|word| quoted(word)), " "))
    }
}

/// Reads a fixed input. It is copied, because an editor may change the file while the build runs.
pub fn fixed(package: &Package, file: &str) -> Result<Blob> {
    let path = package.root.join(file);
    let (most, folder) = (package.manifest.limits.input_bytes(), scratch()?);
    let copy = File::open(&path).and_then(|file| Blob::copy_of(file, most, folder));
    let copy = copy.with_context(|| format!("cannot read {}", path.display()))?;
    copy.with_context(|| format!("{file} {}", over_input_limit(&package.manifest)))
}

fn over_input_limit(manifest: &Manifest) -> String {
    let limit = files::size_in_words(manifest.limits.input_bytes());
    format!("is larger than the limit of {limit} on inputs; `input_kib` under [limits] raises it")
}

/// Derives the seed of one generated test. It depends on nothing else in the plan, so editing one
/// entry leaves the other tests as they were.
pub fn test_seed(build_seed: u64, words: &[String], copy: usize) -> u64 {
    let digest = Digest::of_bytes(format!("{build_seed} {copy} {}", words.join(" ")).as_bytes());
    u64::from_le_bytes(*digest.0.first_chunk().expect("a digest has 32 bytes"))
}

/// Quotes a word for a shell. `shlex` alone would also quote a harmless list such as `3,4`.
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
