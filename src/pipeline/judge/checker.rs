//! Whether an output is right: by the package's checker, or by its tokens where there is none.

use crate::package::manifest::Conventions;
use crate::package::manifest::Manifest;
use crate::package::problem::Check;
use crate::package::verdict::Verdict;
use crate::pipeline::compile::Programs;
use crate::sandbox::Runner;
use crate::sandbox::{End, scratch};
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::digest::Digest;
use crate::support::finding::finding;
use crate::support::text;
use crate::toolchain::Program;
use anyhow::{Context, Result, ensure};
use std::fs::File;

const PRINTED_BYTES: usize = 64 << 10;

pub struct Checker<'a> {
    conventions: Conventions,
    /// The same checker as a function, which needs no process.
    in_process: Option<Check>,
    runner: &'a Runner,
    cache: &'a Cache,
    program: Option<&'a Program>,
}

impl<'a> Checker<'a> {
    /// `programs` holds the package's checker, if it has one.
    pub fn new(
        manifest: &Manifest,
        programs: &'a Programs,
        in_process: Option<Check>,
        runner: &'a Runner,
        cache: &'a Cache,
    ) -> Checker<'a> {
        let checker = manifest.checker.as_ref();
        Checker {
            conventions: manifest.conventions,
            in_process,
            runner,
            cache,
            program: checker.map(|checker| programs.needed(&checker.source)),
        }
    }

    pub fn digest(&self) -> Option<Digest> {
        let is_testlib = self.conventions == Conventions::Testlib;
        Some(Digest::of(&(self.program?.digest, is_testlib)))
    }

    /// AC or WA, with the checker's message.
    pub fn check(&self, input: &Blob, output: &Blob, answer: &Blob) -> Result<(Verdict, String)> {
        let (end, message) = match (self.program, self.in_process) {
            (None, _) => (
                End::Exit(if output.has_tokens_of(answer)? { 0 } else { 1 }),
                String::new(),
            ),
            (Some(_), Some(check)) => {
                let (code, message) = check(&output.read()?, &answer.read()?);
                (End::Exit(code.into()), message)
            }
            (Some(program), None) => self.run(program, [input, output, answer])?,
        };
        match end {
            End::Exit(0) => Ok((Verdict::Ac, String::new())),
            // This message would only say again what was expected and found.
            End::Exit(1) if message.starts_with("wrong answer expected") => {
                Ok((Verdict::Wa, String::new()))
            }
            End::Exit(1 | 2) => Ok((Verdict::Wa, message)),
            End::Exit(7) => Err(finding!(
                "the checker gives partial points, but a test can only pass or fail: {message}"
            )),
            _ => Err(finding!(
                "the checker reports a fault of the jury, and not of the solution ({end}): {message}"
            )),
        }
    }

    fn run(&self, program: &Program, blobs: [&Blob; 3]) -> Result<(End, String)> {
        let is_domjudges = self.has_domjudges_testlib(program)?;
        let key = (
            "check",
            program.digest,
            is_domjudges,
            blobs.map(Blob::digest),
        );
        if let Some(known) = self.cache.get(&key) {
            return Ok(known);
        }
        let folder = tempfile::tempdir_in(scratch()?)?;
        let store = |name: &str, blob: &Blob| {
            let path = folder.path().join(name);
            let written = File::create(&path).and_then(|mut file| blob.copy_to(&mut file));
            written.context("cannot write to the temporary folder")?;
            anyhow::Ok(path)
        };
        let [input, output, answer] = blobs;
        let (input, answer) = (store("input", input)?, store("answer", answer)?);
        let job = if is_domjudges {
            program.as_tool([input, answer, folder.path().into()], output, PRINTED_BYTES)
        } else {
            let paths = [input, store("output", output)?, answer];
            program.as_tool(paths, &Blob::default(), PRINTED_BYTES)
        };
        let outcome = self.runner.run(&job)?;
        let end = match outcome.end {
            End::Exit(42) if is_domjudges => End::Exit(0),
            End::Exit(43) if is_domjudges => End::Exit(1),
            end => end,
        };
        let feedback = std::fs::read(folder.path().join("judgemessage.txt"));
        let result = (end, text::excerpt(&feedback.unwrap_or(outcome.stderr), 400));
        // Any other end may be the machine's doing.
        if matches!(end, End::Exit(0..=2)) {
            self.cache.put(&key, &result);
        }
        Ok(result)
    }

    /// DOMjudge's copy of testlib takes Kattis's arguments, and says which it is in its help.
    fn has_domjudges_testlib(&self, program: &Program) -> Result<bool> {
        if self.conventions != Conventions::Testlib {
            return Ok(false);
        }
        self.cache.memo(&("testlib's version", program.digest), || {
            let help =
                self.runner
                    .run(&program.as_tool(["--help"], &Blob::default(), PRINTED_BYTES))?;
            ensure!(
                !help.end.may_be_the_machines(),
                "the checker failed: {}",
                help.failure()
            );
            Ok(String::from_utf8_lossy(&help.stderr).contains("-DOMJUDGE"))
        })
    }
}
