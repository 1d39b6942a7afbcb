//! Runs the generators again with one circumstance changed. Their output must not follow the clock,
//! should not follow Python's hash seed, and should follow the build's seed.

use crate::package::manifest::{Manifest, TestEntry};
use crate::package::seed::is_public;
use crate::package::test::Test;
use crate::pipeline::compile::used_files;
use crate::pipeline::generate::{GeneratorCall, Generators};
use crate::support::digest::Digest;
use crate::support::finding::finding;
use crate::support::text;
use anyhow::Result;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::time::{Duration, SystemTime};

/// A program reaches the clock through a name that has one of these parts, as in `localtime`,
/// `Date.now`, `$SECONDS` or awk's `srand`. Waiting for the clock is skipped if its source has
/// none.
const CLOCK_WORDS: [&str; 8] = [
    "time", "clock", "date", "now", "second", "tick", "rand", ".py",
];
/// A set of two strings keeps its order under half of all hash seeds, so several are tried.
const HASH_SEEDS: u32 = 6;
/// A generator with few possible outputs may repeat one by chance, so two other seeds are tried.
const OTHER_SEEDS: u64 = 2;

/// A generated test, with the entry and the call that made it.
struct GeneratedTest<'a> {
    test: &'a Test,
    entry: &'a TestEntry,
    copy: usize,
    call: GeneratorCall,
}

fn generated_tests<'a>(
    manifest: &'a Manifest,
    seed: u64,
    tests: &'a [Test],
) -> Vec<GeneratedTest<'a>> {
    let by_origin: HashMap<&String, &Test> =
        tests.iter().map(|test| (&test.origin, test)).collect();
    let find = |(entry, copy)| {
        let call = GeneratorCall::of(manifest, entry, seed, copy)?;
        let test = by_origin.get(&call.to_string())?;
        Some(GeneratedTest {
            test,
            entry,
            copy,
            call,
        })
    };
    manifest.copies().filter_map(find).collect()
}

/// The first test of an entry, with the call that made it.
struct Rerun<'a> {
    test: &'a Test,
    call: GeneratorCall,
    /// The number of hash seeds to try.
    hash_seeds: u32,
}

/// Fails if a generator gives another test now than it gave before `generated_at`. Returns a note
/// for each generator whose output follows the order of a Python set.
pub fn require_repeatable_generators(
    generators: &Generators,
    seed: u64,
    tests: &[Test],
    generated_at: SystemTime,
) -> Result<Vec<String>> {
    let (mut pending, mut follow_hash_seed) = (Vec::new(), BTreeSet::new());
    for rerun in reruns(generators, seed, tests) {
        match generators.cache.get(&rerun.cache_key(generators)?) {
            Some(true) => _ = follow_hash_seed.insert(generators.source(&rerun.call)),
            Some(false) => {}
            None => pending.push(rerun),
        }
    }
    let sources = pending.iter().map(|rerun| generators.source(&rerun.call));
    let mut sources = BTreeSet::from_iter(sources).into_iter();
    let root = &generators.package.root;
    if sources.any(|source| may_read_the_clock(&root.join(source.get_ref()))) {
        wait_for_the_second_after(generated_at);
    }
    let run = |rerun: &Rerun| rerun.follows_hash_seed(generators);
    let results: Vec<Result<bool>> = pending.par_iter().map(run).collect();
    for (rerun, result) in pending.iter().zip(results) {
        let follows = result?;
        generators
            .cache
            .put(&rerun.cache_key(generators)?, &follows);
        follow_hash_seed.extend(follows.then(|| generators.source(&rerun.call)));
    }
    let note = |source| {
        format!(
            "the output of the generator {source} depends on the order of a Python set. dab fixes \
             PYTHONHASHSEED, but another Python may give other tests; sort the set"
        )
    };
    Ok(follow_hash_seed.into_iter().map(note).collect())
}

/// Lists the calls to repeat.
fn reruns<'a>(generators: &Generators<'a>, seed: u64, tests: &'a [Test]) -> Vec<Rerun<'a>> {
    let package = generators.package;
    let (mut reruns, mut seen) = (Vec::new(), BTreeSet::new());
    for GeneratedTest {
        test, copy, call, ..
    } in generated_tests(&package.manifest, seed, tests)
    {
        let source = generators.source(&call).get_ref();
        if copy == 0 && !call.is_built_in(package) {
            let is_first_of_python = source.ends_with(".py") && seen.insert(source);
            let hash_seeds = if is_first_of_python { HASH_SEEDS } else { 1 };
            reruns.push(Rerun {
                test,
                call,
                hash_seeds,
            });
        }
    }
    reruns
}

impl Rerun<'_> {
    fn cache_key(&self, generators: &Generators) -> Result<Digest> {
        let (call, input) = (generators.digest(&self.call)?, self.test.input.digest());
        Ok(Digest::of(&(
            "follows the hash seed",
            call,
            input,
            self.hash_seeds,
        )))
    }

    /// Runs the call under other hash seeds. If the output differs, one more run under the usual
    /// hash seed shows whether that was the cause.
    fn follows_hash_seed(&self, generators: &Generators) -> Result<bool> {
        let Rerun { test, call, .. } = self;
        for hash_seed in 1..=self.hash_seeds {
            let variable = ("PYTHONHASHSEED".into(), hash_seed.to_string());
            let output = generators.run_with(call, &[variable]);
            if output.is_ok_and(|output| output == test.input) {
                continue;
            }
            if generators.run_once(call)? == test.input {
                return Ok(true);
            }
            let (source, name) = (generators.source(call), &test.name);
            return Err(finding!(
                "the generator {source} is not deterministic: a later run of `{call}` did not \
                 give test {name} again. It must take its randomness from its seed, and not from \
                 the clock"
            ));
        }
        Ok(false)
    }
}

fn may_read_the_clock(source: &Path) -> bool {
    let may_read = |path| match std::fs::read_to_string(path) {
        Ok(code) => {
            let code = code.to_lowercase();
            CLOCK_WORDS.iter().any(|word| code.contains(word))
        }
        Err(_) => true,
    };
    used_files(source).map_or(true, |files| files.into_iter().any(may_read))
}

/// Sleeps until `time(NULL)` has changed. That clock can lag a few milliseconds behind ours.
fn wait_for_the_second_after(moment: SystemTime) {
    let since_epoch = moment.duration_since(SystemTime::UNIX_EPOCH);
    let into_second = Duration::from_nanos(since_epoch.unwrap_or_default().subsec_nanos().into());
    let pause = Duration::from_millis(1020) - into_second;
    std::thread::sleep(pause.saturating_sub(moment.elapsed().unwrap_or_default()));
}

/// Says how far the tests depend on the build's seed.
#[derive(Serialize, Deserialize)]
pub struct SeedEffect {
    pub changes_a_test: bool,
    pub note: Option<String>,
}

/// Looks in each subtask for a test that another seed changes. The first try usually finds one.
pub fn seed_effect(generators: &Generators, seed: u64, tests: &[Test]) -> Result<SeedEffect> {
    let manifest = &generators.package.manifest;
    let programs = manifest.generators.values();
    let programs =
        Vec::from_iter(programs.map(|source| generators.programs.required(source).digest));
    let describe = |test: &Test| {
        (
            test.origin.clone(),
            test.input.digest(),
            test.subtasks.clone(),
        )
    };
    let described = Vec::from_iter(tests.iter().map(describe));
    generators
        .cache
        .memo(&("seed's effect", seed, programs, described), || {
            let (mut varied, mut unvaried) = (BTreeSet::new(), BTreeSet::new());
            let mut suspects = Vec::new();
            // The later tests of a plan tend to be the large random ones.
            let generated = generated_tests(manifest, seed, tests).into_iter();
            for GeneratedTest {
                test, entry, copy, ..
            } in generated.rev()
            {
                let is_needed = test.subtasks.iter().any(|id| !varied.contains(id));
                let call = |step| GeneratorCall::of(manifest, entry, seed.wrapping_add(step), copy);
                let calls = Vec::from_iter((1..=OTHER_SEEDS).filter_map(call));
                if !is_needed || !entry.is_seeded() {
                    continue;
                }
                let repeats = |call| {
                    generators
                        .run_once(call)
                        .is_ok_and(|input| input == test.input)
                };
                if calls.iter().all(repeats) {
                    unvaried.extend(test.subtasks.iter().copied());
                    suspects.push((test, generators.source(&calls[0])));
                } else {
                    varied.extend(test.subtasks.iter().copied());
                }
            }
            unvaried.retain(|id| !varied.contains(id));
            suspects.retain(|(test, _)| test.subtasks.iter().any(|id| unvaried.contains(id)));
            let sources = BTreeSet::from_iter(suspects.into_iter().map(|(_, source)| source));
            let cause = match sources.is_empty() {
                true => "no generator gets it".into(),
                false => format!("it is ignored by {}", text::join(&sources, " and ")),
            };
            let note = if varied.is_empty() {
                let is_worth_saying = !sources.is_empty() || !is_public(manifest, seed);
                is_worth_saying
                    .then(|| format!("the seed changes no test, so it hides nothing: {cause}"))
            } else {
                let ids = text::join(&unvaried, " or ");
                (!ids.is_empty())
                    .then(|| format!("the seed changes no test of subtask {ids}: {cause}"))
            };
            let changes_a_test = !varied.is_empty();
            Ok(SeedEffect {
                changes_a_test,
                note,
            })
        })
}
