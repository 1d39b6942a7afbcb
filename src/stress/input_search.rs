//! Searches for a failing input of any problem, by running the plan's generator commands on fresh
//! seeds. An unknown kind of input cannot be shrunk, so the smallest one that fails is kept.

use super::tester::{Failure, Tester};
use super::{SearchOptions, Searched};
use crate::package::manifest::{Manifest, TestEntry};
use crate::pipeline::generate::{GeneratorCall, Generators, test_seed};
use crate::pipeline::jury::Jury;
use crate::support::blob::Blob;
use crate::support::console;
use crate::toolchain::Program;
use anyhow::{Result, anyhow, ensure};
use rayon::prelude::*;
use std::collections::HashSet;
use std::time::Instant;

/// A failure, with the generator call that made its input.
pub struct FailingInput {
    pub failure: Failure,
    pub call: GeneratorCall,
}

impl FailingInput {
    fn size(&self) -> u64 {
        self.failure.input.size()
    }
}

/// One generator command of the plan.
struct PlannedCommand<'a> {
    entry: &'a TestEntry,
    /// The size of the smallest input that the command has made so far.
    smallest: u64,
}

impl PlannedCommand<'_> {
    fn run(
        &mut self,
        manifest: &Manifest,
        generators: &Generators,
        seed: u64,
    ) -> Result<(Blob, GeneratorCall)> {
        let call = GeneratorCall::of(manifest, self.entry, seed, 0).expect("it has a command");
        // A broken generator must not give the exit code of a failing program, so its `Finding`
        // becomes a plain error.
        let input = generators.run_once(&call);
        let input = input.map_err(|error| anyhow!("{call}: {error:#}"))?;
        self.smallest = self.smallest.min(input.size());
        Ok((input, call))
    }
}

fn distinct_commands(plan: &[TestEntry]) -> Vec<PlannedCommand<'_>> {
    let mut seen = HashSet::new();
    let is_new =
        |entry: &&TestEntry| entry.generate.is_some() && seen.insert(entry.words().to_vec());
    let command = |entry| PlannedCommand {
        entry,
        smallest: u64::MAX,
    };
    plan.iter().filter(is_new).map(command).collect()
}

/// Runs all commands in rounds, with a new seed for each round. After a failure it goes on with the
/// commands that may make a smaller input.
pub fn search_inputs(
    jury: &Jury,
    generators: &Generators,
    program: &Program,
    options: SearchOptions,
) -> Result<Searched<FailingInput>> {
    let mut commands = distinct_commands(&jury.manifest.tests);
    ensure!(
        !commands.is_empty(),
        "no test of the plan has a `generate` command to try on other seeds"
    );
    let tester = Tester::new(jury, program);
    let try_input = |(input, call)| {
        let failure = tester.try_input(input, options.subtask)?;
        Ok(failure.map(|failure| FailingInput { failure, call }))
    };

    let deadline = Instant::now() + options.time;
    let bar = console::progress("search", options.most_inputs);
    let (mut inputs_left, mut seen) = (options.most_inputs, HashSet::new());
    let mut best: Option<FailingInput> = None;
    'search: for round in 0.. {
        let seed = test_seed(options.seed, &[], round);
        for batch in commands.chunks_mut(rayon::current_num_threads()) {
            if inputs_left == 0 || Instant::now() > deadline {
                break 'search;
            }
            let batch = batch.par_iter_mut().take(inputs_left);
            let inputs = batch.map(|command| command.run(jury.manifest, generators, seed));
            let mut inputs: Vec<_> = inputs.collect::<Result<_>>()?;
            inputs_left -= inputs.len();
            bar.inc(inputs.len() as u64);

            let size_to_beat = best.as_ref().map_or(u64::MAX, FailingInput::size);
            inputs.retain(|(input, _)| input.size() < size_to_beat && seen.insert(input.digest()));
            let results = inputs.into_par_iter().map(try_input);
            let failures = results.collect::<Result<Vec<_>>>()?.into_iter().flatten();
            best = failures.chain(best).min_by_key(FailingInput::size);
        }
        if let Some(best) = &best {
            // The command that made the best input always stays, so the list is never empty.
            commands.retain(|command| command.smallest <= 2 * best.size());
        }
    }
    tester.require_a_run()?;
    Ok(Searched {
        tried: tester.runs(),
        found: best,
    })
}
