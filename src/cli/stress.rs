//! `dab stress`: finds a board that a program gets wrong, and shrinks it.

use super::{Answer, Context, boards, judge};
use crate::game::generators::{Options, generate, grids};
use crate::game::shrink::shrink;
use crate::game::{Board, Survey, draw};
use crate::pipeline::judge::{Judge, Judged, Verdict};
use crate::pipeline::programs::Programs;
use crate::pipeline::suite::test_seed;
use crate::pipeline::{console, files, finding};
use anyhow::Result;
use rayon::prelude::*;
use serde_json::json;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(clap::Args)]
pub struct Args {
    /// A source file or an executable
    program: PathBuf,
    /// Try only boards of this subtask
    #[arg(long, value_name = "N")]
    subtask: Option<u32>,
    /// Write the shrunk board to this file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Another seed tries other boards
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give up after this many boards
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = clap::value_parser!(u32).range(1..))]
    boards: u32,
    /// Search for at most this long, and shrink for at most as long again
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
}

/// Random boards of each subtask in a round; the plan's boards, with their close games, follow.
const RANDOM_BOARDS: usize = 30;

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    let workshop = context.passing_workshop()?;
    let (package, manifest) = (&workshop.package, &workshop.package.manifest);
    let rules = boards::rules(manifest)?;
    let mut subtasks: Vec<usize> = match args.subtask {
        Some(id) => vec![manifest.subtask(id)?.id() as usize - 1],
        None => (0..rules.subtasks.len()).collect(),
    };
    // Small boards first, since they are quick and leave little to shrink.
    subtasks.sort_by_key(|&subtask| grids(&rules.subtasks[subtask]).len());
    let program = judge::submit(&workshop, &args.program)?
        .map_err(|message| finding!("{} gets CE:\n{message}", args.program.display()))?;
    let checker = manifest.checker.iter().filter(|_| package.linked_checker.is_none()).map(|checker| &checker.source);
    let programs = Programs::compile(&workshop, checker)?;
    let judge = Judge::new(&workshop, &programs)?;
    let failure = |board: &Board| -> Result<Option<Judged>> {
        let answer = Survey::new(board.clone()).answer.to_string();
        Ok(Some(judge.one(&program, board.to_string().as_bytes(), answer.as_bytes())?)
            .filter(|judged| judged.verdict != Verdict::Ac))
    };

    let (budget, started, mut tried) = (Duration::from_secs(args.seconds.into()), Instant::now(), 0);
    let bar = console::progress("search", args.boards as usize);
    let mut found = None;
    for round in 0.. {
        let left = (args.boards as usize).saturating_sub(tried);
        if found.is_some() || left == 0 || started.elapsed() > budget {
            break;
        }
        let seed = test_seed(args.seed, &[], round);
        let planned = boards::planned(package, &rules, seed);
        let mut batch: Vec<(usize, Board)> = Vec::new();
        for &subtask in &subtasks {
            let conditions = &rules.subtasks[subtask];
            let random = |copy| {
                generate(
                    &Options { seed: test_seed(seed, &[subtask.to_string()], copy), ..Options::default() },
                    conditions,
                )
            };
            let random: Vec<Board> = (0..RANDOM_BOARDS).into_par_iter().map(random).collect::<Result<_>>()?;
            let fresh =
                |board: &Board| conditions.check(board).is_ok() && !batch.iter().any(|(_, other)| other == board);
            let boards: Vec<Board> =
                random.into_iter().chain(planned.iter().map(|survey| survey.board.clone())).filter(fresh).collect();
            batch.extend(boards.into_iter().map(|board| (subtask, board)));
        }
        batch.truncate(left);
        // A few at a time, so that the first failure is the same however the threads run.
        for few in batch.chunks(rayon::current_num_threads()).take_while(|_| started.elapsed() <= budget) {
            let results: Vec<_> = few.par_iter().map(|(_, board)| failure(board)).collect::<Result<_>>()?;
            tried += few.len();
            bar.set_position(tried as u64);
            found =
                few.iter().zip(results).find_map(|((subtask, board), judged)| Some((*subtask, board.clone(), judged?)));
            if found.is_some() {
                break;
            }
        }
    }
    drop(bar);
    let Some((subtask, first, mut judged)) = found else {
        return Ok(Answer::new(
            true,
            format!("no difference on {}", console::count(tried, "board")),
            json!({ "boards": tried, "failure": null }),
        ));
    };

    let (shrinking, mut minimal) = (Instant::now(), true);
    let board = shrink(first.clone(), &rules.subtasks[subtask], |step| {
        minimal &= shrinking.elapsed() <= budget;
        anyhow::Ok(minimal && failure(step)?.map(|smaller| judged = smaller).is_some())
    })?;
    let survey = Survey::new(board);
    let size = |board: &Board| format!("{} x {}", board.grid().rows, board.grid().cols);
    let text = format!(
        "{} in subtask {}, after {}; shrunk from {} to {}{}\n\n{}\n{}\n\n{}\n{}",
        judged.verdict,
        subtask + 1,
        console::count(tried, "board"),
        size(&first),
        size(&survey.board),
        if minimal { "" } else { ", when --seconds ran out" },
        survey.board,
        draw::text(&survey),
        survey.profile,
        judged.against(&survey.answer.to_string())
    );
    let failure = json!({
        "subtask": subtask + 1,
        "verdict": judged.verdict,
        "input": survey.board.to_string(),
        "expected": survey.answer.to_string(),
        "found": judged.found,
        "minimal": minimal,
    });
    let saved = args.save.map(|path| files::write(&path, survey.board.to_string().as_bytes()));
    Ok(Answer {
        errors: saved.and_then(Result::err).into_iter().collect(),
        ..Answer::new(false, text, json!({ "boards": tried, "failure": failure }))
    })
}
