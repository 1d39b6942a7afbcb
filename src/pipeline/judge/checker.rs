//! Decides whether an output is right. The package's checker decides, with testlib's arguments and
//! exit codes. If the package has no checker, the output and the answer are compared as tokens.

use crate::package::manifest::{Conventions, Manifest};
use crate::package::problem::Check;
use crate::package::verdict::Verdict;
use crate::pipeline::compile::Programs;
use crate::pipeline::message::first_and_last_lines;
use crate::sandbox::{End, Runner, SCRATCH_ERROR, scratch_subfolder};
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::digest::Digest;
use crate::support::finding::finding;
use crate::toolchain::Program;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::fs::File;

const PRINTED_BYTES: usize = 64 << 10;

pub struct Checker<'a> {
    conventions: Conventions,
    /// The same checker as a function, which saves a process for each test.
    in_process: Option<Check>,
    runner: &'a Runner,
    pub cache: &'a Cache,
    /// The checker's source and its program, if the package has a checker.
    program: Option<(&'a str, &'a Program)>,
}

/// Says how one run of the checker ended, and what it said.
#[derive(Serialize, Deserialize)]
pub struct CheckerReply {
    pub end: End,
    pub message: String,
    /// True if an exception ended the checker.
    pub is_exception: bool,
}

impl CheckerReply {
    /// Returns AC or WA, or `None` if the checker ended in a way that is no verdict.
    pub fn verdict(&self) -> Option<Verdict> {
        match self.end {
            End::Exit(0) => Some(Verdict::Ac),
            End::Exit(1 | 2) => Some(Verdict::Wa),
            _ => None,
        }
    }
}

/// Python and Java exit with 1 after an exception, which is also the code for a wrong answer, so
/// only their message shows it. A failed assertion does not count, since that is a usual way to
/// refuse an output on purpose.
fn tells_of_an_exception(said: &str) -> bool {
    let signs = ["Traceback (most recent call", "Exception in thread"];
    signs.iter().any(|sign| said.contains(sign)) && !said.contains("AssertionError")
}

impl std::fmt::Display for CheckerReply {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &*self.message {
            "" => write!(out, "{}", self.end),
            message => write!(out, "{}: {message}", self.end),
        }
    }
}

impl<'a> Checker<'a> {
    /// Explains how a checker is called. Messages about a faulty checker end with it.
    pub const PROTOCOL: &'static str = "A checker gets the files INPUT OUTPUT ANSWER, in this \
        order, and gives its verdict only by its exit code: 0 for right, and 1 or 2 for wrong";

    /// `programs` must hold the package's checker, if it has one.
    pub fn new(
        manifest: &'a Manifest,
        programs: &'a Programs,
        in_process: Option<Check>,
        runner: &'a Runner,
        cache: &'a Cache,
    ) -> Checker<'a> {
        let source = manifest.checker.as_ref().map(|checker| &checker.source);
        Checker {
            conventions: manifest.conventions,
            in_process,
            runner,
            cache,
            program: source.map(|source| (source.get_ref().as_str(), programs.required(source))),
        }
    }

    /// Returns the path of the checker's source, or `None` if tokens are compared.
    pub fn source(&self) -> Option<&str> {
        Some(self.program?.0)
    }

    pub fn digest(&self) -> Option<Digest> {
        let is_testlib = self.conventions == Conventions::Testlib;
        Some(Digest::of(&(self.program?.1.digest, is_testlib)))
    }

    /// Returns AC or WA, and the checker's message. A checker that gives no verdict, or that
    /// refuses the answer itself, is an error.
    pub fn check(&self, input: &Blob, output: &Blob, answer: &Blob) -> Result<(Verdict, String)> {
        let reply = self.ask(input, output, answer)?;
        let (source, protocol) = (self.source().unwrap_or_default(), Checker::PROTOCOL);
        let CheckerReply { end, message, .. } = &reply;
        match reply.verdict() {
            Some(Verdict::Ac) => Ok((Verdict::Ac, String::new())),
            Some(_) if output == answer && reply.is_exception => Err(finding!(
                "the checker {source} throws an exception on the reference's own answer: \
                 {message}\n{protocol}"
            )),
            Some(_) if output == answer => Err(finding!(
                "the checker {source} refuses the reference's own answer, so one of the two is \
                 wrong ({reply})\n{protocol}"
            )),
            // This message of testlib's would only repeat what was expected and found.
            Some(verdict) if message.starts_with("wrong answer expected") => {
                Ok((verdict, String::new()))
            }
            Some(verdict) => Ok((verdict, reply.message)),
            None if *end == End::Exit(7) => Err(finding!(
                "the checker gives partial points, but a test can only pass or fail: {message}"
            )),
            None => Err(finding!(
                "the checker {source} reports a fault of the jury, and not of the solution \
                 ({end}): {message}\n{protocol}"
            )),
        }
    }

    /// Returns the checker's reply as it is, even if that is no verdict.
    pub fn ask(&self, input: &Blob, output: &Blob, answer: &Blob) -> Result<CheckerReply> {
        let (code, message) = match (self.program, self.in_process) {
            (None, _) => (u8::from(!output.has_tokens_of(answer)?), String::new()),
            (Some(_), Some(check)) => check(&output.read()?, &answer.read()?),
            (Some((_, program)), None) => return self.run(program, [input, output, answer]),
        };
        let end = End::Exit(code.into());
        Ok(CheckerReply {
            end,
            message,
            is_exception: false,
        })
    }

    fn run(&self, program: &Program, blobs: [&Blob; 3]) -> Result<CheckerReply> {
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
        let folder = scratch_subfolder()?;
        let store = |name: &str, blob: &Blob| {
            let path = folder.path().join(name);
            let written = File::create(&path).and_then(|mut file| blob.copy_to(&mut file));
            written.context(SCRATCH_ERROR)?;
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
        let said = feedback.unwrap_or(outcome.stderr);
        let said = String::from_utf8_lossy(&said);
        let reply = CheckerReply {
            end,
            message: first_and_last_lines(&said),
            is_exception: tells_of_an_exception(&said),
        };
        // A run that gave no verdict is not cached, because the machine may have been at fault.
        if reply.verdict().is_some() {
            self.cache.put(&key, &reply);
        }
        Ok(reply)
    }

    /// Returns whether the checker was built with DOMjudge's copy of testlib, which takes Kattis's
    /// arguments and exit codes. That copy names itself in its `--help`.
    fn has_domjudges_testlib(&self, program: &Program) -> Result<bool> {
        if self.conventions != Conventions::Testlib {
            return Ok(false);
        }
        self.cache.memo(&("testlib's version", program.digest), || {
            let help =
                self.runner
                    .run(&program.as_tool(["--help"], &Blob::default(), PRINTED_BYTES))?;
            ensure!(
                !help.end.may_be_caused_by_machine(),
                "the checker failed: {}",
                help.failure()
            );
            Ok(String::from_utf8_lossy(&help.stderr).contains("-DOMJUDGE"))
        })
    }
}
