//! The search for any problem: the plan's generator commands on fresh seeds. Nothing here can shrink
//! an input, so the smallest one that fails is kept.

use super::trial::{Budget, Failure, Miss, Trial};
use crate::pipeline::generate::{GeneratorCall, test_seed};
use crate::pipeline::manifest::Entry;
use crate::pipeline::{console, text};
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

pub fn search(trial: &Trial, budget: Budget, seed: u64) -> Result<Option<Failure>> {
    let manifest = &trial.workspace.package.manifest;
    let mut commands: Vec<Command> = Vec::new();
    for entry in manifest
        .tests
        .iter()
        .filter(|entry| entry.generate.is_some())
    {
        if commands
            .iter()
            .all(|known| known.entry.words() != entry.words())
        {
            commands.push(Command { entry, smallest: 0 });
        }
    }
    ensure!(
        !commands.is_empty(),
        "no test of the plan has a `generate` command to try on other seeds"
    );

    let (started, bar) = (Instant::now(), console::progress("search", budget.inputs));
    let (mut made, mut seen) = (0, HashSet::new());
    let mut best: Option<(Miss, GeneratorCall)> = None;
    'search: for round in 0.. {
        let seed = test_seed(seed, &[], round);
        for few in commands.chunks_mut(rayon::current_num_threads()) {
            let left = budget.inputs - made;
            if left == 0 || started.elapsed() > budget.time {
                break 'search;
            }
            let generate = |command: &mut Command| {
                let call =
                    GeneratorCall::of(manifest, command.entry, seed, 0).expect("it has a command");
                let input = call
                    .run_once(trial.workspace, trial.programs)
                    .map_err(|error| anyhow!("{call}: {error:#}"))?;
                command.smallest = if round == 0 {
                    input.size()
                } else {
                    command.smallest.min(input.size())
                };
                Ok((input, call))
            };
            let mut inputs: Vec<_> = few
                .par_iter_mut()
                .take(left)
                .map(generate)
                .collect::<Result<_>>()?;
            made += inputs.len();
            bar.set_position(made as u64);
            let to_beat = best
                .as_ref()
                .map_or(u64::MAX, |(miss, _)| miss.input.size());
            inputs.retain(|(input, _)| input.size() < to_beat && seen.insert(input.digest()));
            let attempt =
                |(input, call)| Ok(trial.miss(input, trial.subtask)?.map(|miss| (miss, call)));
            let misses: Vec<_> = inputs.into_par_iter().map(attempt).collect::<Result<_>>()?;
            best = best
                .into_iter()
                .chain(misses.into_iter().flatten())
                .min_by_key(|(miss, _)| miss.input.size());
        }
        if commands.is_empty() {
            break;
        }
        if let Some((miss, _)) = &best {
            // The others would only spend the time on larger inputs.
            commands.retain(|command| command.smallest <= 2 * miss.input.size());
        }
    }
    Ok(best.map(|(miss, call)| Failure {
        history: format!(
            "the smallest that fails has {}, from `{call}`",
            text::count(miss.input.size() as usize, "byte")
        ),
        miss,
        after: trial.runs(),
        minimal: false,
        drawing: String::new(),
    }))
}
