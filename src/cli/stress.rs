//! `dab stress`: finds a small input on which a program is wrong or too slow.

use super::shared::context::Context;
use super::shared::output::Output;
use crate::boards::{draw, rules};
use crate::package::verdict::Verdict;
use crate::scoring::compile_program;
use crate::stress::{
    BoardSearch, FailingBoard, FailingInput, Failure, SearchOptions, search_inputs,
};
use crate::support::blob::Blob;
use crate::support::files;
use crate::support::text::{count, printable};
use anyhow::{Error, Result};
use dots_and_boxes::game::Grid;
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

/// A failing input is shown up to this size; `--save` writes all of it.
const SHOWN_BYTES: usize = 16 << 10;

#[derive(clap::Args)]
pub struct Args {
    /// A source file or an executable
    program: PathBuf,
    /// Try only inputs of this subtask
    #[arg(long, value_name = "N")]
    subtask: Option<u32>,
    /// Write the smallest failing input to this file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Another seed tries other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give up after this many inputs
    #[arg(long, visible_alias = "inputs", value_name = "N", default_value_t = 2000, value_parser = clap::value_parser!(u32).range(1..))]
    boards: u32,
    /// Search for at most this long, and shrink for at most as long again
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
}

#[derive(Serialize)]
pub struct StressReport {
    /// How many inputs the program ran on before any shrinking.
    boards: usize,
    failure: Option<Counterexample>,
    /// What the text calls an input: "board" or "input".
    #[serde(skip)]
    noun: &'static str,
    /// The error from `--save`. The failure is shown in spite of it.
    #[serde(skip)]
    not_saved: Option<Error>,
}

#[derive(Serialize)]
struct Counterexample {
    subtask: u32,
    verdict: Verdict,
    input: String,
    /// Whether `input` holds only the start of the input.
    input_is_cut: bool,
    expected: String,
    found: String,
    /// Whether no single step of shrinking still fails.
    minimal: bool,
    #[serde(skip)]
    whole_input: Blob,
    /// Where the input came from, in words.
    #[serde(skip)]
    history: String,
    /// A drawing of the input, if it is a board, and what went wrong.
    #[serde(skip)]
    description: String,
}

pub fn run(args: Args, context: &Context) -> Result<StressReport> {
    let workspace = context.temporary_workspace()?;
    let manifest = &workspace.package.manifest;
    args.subtask.map(|id| manifest.subtask(id)).transpose()?;
    let rules = rules::if_any(manifest)?;
    let program = compile_program(workspace.compiler(), &args.program)?;
    let generators = manifest.generators.values().filter(|_| rules.is_none());
    let programs = workspace
        .compiler()
        .programs(manifest.jury().chain(generators))?;
    let jury = workspace.jury(&programs);

    let options = SearchOptions {
        subtask: args.subtask,
        seed: args.seed,
        most_inputs: args.boards as usize,
        time: Duration::from_secs(args.seconds.into()),
    };
    let (tried, failure, noun) = if let Some(rules) = &rules {
        let search = BoardSearch::new(&jury, &workspace.package, rules, &program).run(options)?;
        let failure = search.found.map(Counterexample::of_board);
        (search.tried, failure.transpose()?, "board")
    } else {
        let search = search_inputs(&jury, &workspace.generators(&programs), &program, options)?;
        let failure = search.found.map(Counterexample::of_input);
        (search.tried, failure.transpose()?, "input")
    };
    let save = |(path, failure): (PathBuf, &Counterexample)| {
        files::replace(&path, |file| Ok(failure.whole_input.copy_to(file)?)).err()
    };
    Ok(StressReport {
        boards: tried,
        not_saved: args.save.zip(failure.as_ref()).and_then(save),
        failure,
        noun,
    })
}

impl Counterexample {
    fn new(failure: Failure, history: String) -> Result<Counterexample> {
        let head = failure.input.head(SHOWN_BYTES)?;
        let expected = failure.answer.excerpt(60);
        Ok(Counterexample {
            subtask: failure.subtask,
            verdict: failure.result.verdict,
            input: String::from_utf8_lossy(&head).into(),
            input_is_cut: failure.input.size() > head.len() as u64,
            description: failure.result.against(&expected),
            expected,
            found: failure.result.found,
            minimal: false,
            whole_input: failure.input,
            history,
        })
    }

    fn of_input(FailingInput { failure, call }: FailingInput) -> Result<Counterexample> {
        let size = count(failure.input.size() as usize, "byte");
        let history = format!("the smallest that fails has {size}, from `{call}`");
        Counterexample::new(failure, history)
    }

    fn of_board(found: FailingBoard) -> Result<Counterexample> {
        let position = &found.position;
        let size = |grid: Grid| format!("{} x {}", grid.rows, grid.cols);
        let (first, last) = (size(found.first_size), size(position.board.grid()));
        let history = if found.minimal {
            format!("shrunk from {first} to {last}")
        } else if found.out_of_time {
            format!("shrunk from {first} to {last}, when --seconds ran out")
        } else {
            let components = position.components.len();
            format!("shrunk to {last} with {components} components, and no closer to the limit")
        };
        let mut shown = Counterexample::new(found.failure, history)?;
        let drawing = format!("{}\n\n{}\n", draw::text(position), position.profile);
        shown.description.insert_str(0, &drawing);
        shown.minimal = found.minimal;
        Ok(shown)
    }
}

impl Output for StressReport {
    fn is_good(&self) -> bool {
        self.failure.is_none()
    }

    fn errors(&self) -> &[Error] {
        self.not_saved.as_slice()
    }
}

impl fmt::Display for StressReport {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let tried = count(self.boards, self.noun);
        let Some(failure) = &self.failure else {
            return write!(out, "no difference on {tried}");
        };
        let Counterexample {
            verdict,
            subtask,
            history,
            ..
        } = failure;
        writeln!(
            out,
            "{verdict} in subtask {subtask}, after {tried}; {history}\n"
        )?;
        writeln!(out, "{}", printable(failure.input.trim_end()))?;
        if failure.input_is_cut {
            writeln!(out, "... (--save FILE writes all of it)")?;
        }
        write!(out, "\n{}", failure.description)
    }
}
