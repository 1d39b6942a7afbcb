//! The search for any problem: the plan's generator commands on fresh seeds. Nothing here can
//! shrink an input, so the smallest one that fails is kept.

use super::trial::{Budget, Failure, Miss, Trial};
use crate::package::manifest::Entry;
use crate::pipeline::generate::Generators;
use crate::pipeline::generate::{GeneratorCall, test_seed};
use crate::support::blob::Blob;
use crate::support::{console, text};
use anyhow::{Result, anyhow, ensure};
use rayon::prelude::*;
use std::collections::HashSet;
use std::time::Instant;

/// One of the plan's commands.
struct Command<'a> {
    entry: &'a Entry,
    /// Of the smallest input that it has made.
    smallest: u64,
}

impl Command<'_> {
    fn make(
        &mut self,
        trial: &Trial,
        generators: &Generators,
        seed: u64,
    ) -> Result<(Blob, GeneratorCall)> {
        let manifest = trial.jury.manifest;
        let call = GeneratorCall::of(manifest, self.entry, seed, 0).expect("it has a command");
        let input = generators.run_once(&call);
        // A broken generator is not the program's fault, so it must not give its exit code.
        let input = input.map_err(|error| anyhow!("{call}: {error:#}"))?;
        self.smallest = self.smallest.min(input.size());
        Ok((input, call))
    }
}

fn distinct_commands(plan: &[Entry]) -> Vec<Command<'_>> {
    let mut seen = HashSet::new();
    let is_new = |entry: &&Entry| entry.generate.is_some() && seen.insert(entry.words().to_vec());
    let command = |entry| Command {
        entry,
        smallest: u64::MAX,
    };
    plan.iter().filter(is_new).map(command).collect()
}

pub fn search(
    trial: &Trial,
    generators: &Generators,
    budget: Budget,
    seed: u64,
) -> Result<Option<Failure>> {
    let mut commands = distinct_commands(&trial.jury.manifest.tests);
    ensure!(
        !commands.is_empty(),
        "no test of the plan has a `generate` command to try on other seeds"
    );

    let (started, bar) = (Instant::now(), console::progress("search", budget.inputs));
    let (mut left, mut seen) = (budget.inputs, HashSet::new());
    let mut best: Option<(Miss, GeneratorCall)> = None;
    let size = |(miss, _): &(Miss, GeneratorCall)| miss.input.size();
    'search: for round in 0.. {
        let seed = test_seed(seed, &[], round);
        for few in commands.chunks_mut(rayon::current_num_threads()) {
            if left == 0 || started.elapsed() > budget.time {
                break 'search;
            }
            let few = few.par_iter_mut().take(left);
            let inputs = few.map(|command| command.make(trial, generators, seed));
            let mut inputs: Vec<_> = inputs.collect::<Result<_>>()?;
            left -= inputs.len();
            bar.inc(inputs.len() as u64);
            let to_beat = best.as_ref().map_or(u64::MAX, size);
            inputs.retain(|(input, _)| input.size() < to_beat && seen.insert(input.digest()));
            let attempt =
                |(input, call)| Ok(trial.miss(input, trial.subtask)?.map(|miss| (miss, call)));
            let misses: Vec<_> = inputs.into_par_iter().map(attempt).collect::<Result<_>>()?;
            best = misses.into_iter().flatten().chain(best).min_by_key(size);
        }
        if let Some(best) = &best {
            // The others would only spend the time on larger inputs. The best one's command stays.
            commands.retain(|command| command.smallest <= 2 * size(best));
        }
    }
    Ok(best.map(|(miss, call)| {
        let size = text::count(miss.input.size() as usize, "byte");
        Failure {
            history: format!("the smallest that fails has {size}, from `{call}`"),
            miss,
            after: trial.runs(),
            minimal: false,
            drawing: String::new(),
        }
    }))
}
