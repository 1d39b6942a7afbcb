//! Searches for a board on which a program fails, and shrinks that board.

use super::candidates::{Candidate, Round};
use super::tester::{Failure, Tester};
use super::{SearchOptions, Searched};
use crate::boards::shrink::{FEW_COMPONENTS, shrink, weight};
use crate::package::Package;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::generate::test_seed;
use crate::pipeline::jury::Jury;
use crate::support::blob::Blob;
use crate::support::console;
use crate::toolchain::Program;
use anyhow::Result;
use dots_and_boxes::game::{Board, Grid, Position, Rules};
use indicatif::ProgressBar;
use rayon::prelude::*;
use std::time::{Duration, Instant};

/// The built-in validator, which accepts exactly the boards within the manifest's limits.
const OUR_VALIDATOR: &str = "validator/main.rs";
/// The built-in solutions that are tested to agree with `Position::answer`.
const OUR_REFERENCES: [&str; 2] = [
    "solutions/accepted/dp.rs",
    "solutions/accepted/closed_form.rs",
];

/// A board on which the program fails, after shrinking.
pub struct FailingBoard {
    pub position: Position,
    pub failure: Failure,
    /// The size of the board before it was shrunk.
    pub first_size: Grid,
    /// Whether every step of shrinking was tried on this board, and none of them fails.
    pub minimal: bool,
    /// Whether shrinking stopped because its time was over.
    pub out_of_time: bool,
}

/// The search for one program's failures.
pub struct BoardSearch<'a> {
    tester: Tester<'a>,
    package: &'a Package,
    rules: &'a Rules,
    /// Whether the package's validator and reference are the built-in ones. Their results are then
    /// known without running them.
    has_our_jury: bool,
    /// Inputs that must not be tried, because the result is shown to a contestant.
    secret: Vec<Blob>,
}

impl<'a> BoardSearch<'a> {
    pub fn new(
        jury: &'a Jury<'a>,
        package: &'a Package,
        rules: &'a Rules,
        program: &'a Program,
    ) -> BoardSearch<'a> {
        let is_one_of = |source: &String, ours: &[&str]| {
            ours.contains(&source.as_str()) && package.built_in.contains_key(source)
        };
        let manifest = &package.manifest;
        BoardSearch {
            tester: Tester::new(jury, program),
            package,
            rules,
            has_our_jury: is_one_of(manifest.validator.source.get_ref(), &[OUR_VALIDATOR])
                && is_one_of(manifest.reference().source.get_ref(), &OUR_REFERENCES),
            secret: Vec::new(),
        }
    }

    /// Tries new boards until one fails, and shrinks that one.
    pub fn run(&self, options: SearchOptions) -> Result<Searched<FailingBoard>> {
        let bar = console::progress("search", options.most_inputs);
        let first = self.first_failure(options, bar)?;
        self.tester.require_a_run()?;
        let shrink = |(board, failure)| self.shrink(board, failure, Instant::now() + options.time);
        Ok(Searched {
            tried: first.tried,
            found: first.found.map(shrink).transpose()?,
        })
    }

    /// Finds a small failing board that a contestant may see, in about the given time. It is none
    /// of the secret `tests`.
    ///
    /// The `failing` test is shrunk first. If too much of it is left, new boards are searched.
    pub fn small_failure(
        mut self,
        failing: &Test,
        tests: &[Test],
        time: Duration,
    ) -> Result<Option<FailingBoard>> {
        let started = Instant::now();
        let secret = tests.iter().filter(|test| !test.sample);
        self.secret = secret.map(|test| test.input.clone()).collect();
        if let Some(small) = self.shrink_test(failing, started + time / 2)? {
            return Ok(Some(small));
        }
        let options = SearchOptions {
            subtask: None,
            seed: 0,
            most_inputs: usize::MAX,
            time: time.saturating_sub(started.elapsed()),
        };
        let first = self.first_failure(options, ProgressBar::hidden())?;
        let shrink = |(board, failure)| self.shrink(board, failure, started + time);
        first.found.map(shrink).transpose()
    }

    /// Shrinks a test. There is no result if the shrunk board would still give the test away.
    fn shrink_test(&self, test: &Test, deadline: Instant) -> Result<Option<FailingBoard>> {
        let board = String::from_utf8_lossy(&test.input.read()?).parse::<Board>();
        // The last subtask is usually the widest, which leaves the most room for shrinking.
        let (Ok(board), Some(&subtask)) = (board, test.subtasks.last()) else {
            return Ok(None);
        };
        let (input, answer) = (test.input.clone(), test.answer.clone());
        let Some(failure) = self.tester.try_test(input, answer, subtask)? else {
            return Ok(None);
        };
        let before = weight(&board);
        let small = self.shrink(board, failure, deadline)?;
        let after = weight(&small.position.board);
        let is_different = 2 * after <= before || (small.minimal && after < before);
        Ok((test.sample || is_different).then_some(small))
    }

    /// Tries round after round of candidates, until one fails or the options' limits are reached.
    fn first_failure(
        &self,
        options: SearchOptions,
        bar: ProgressBar,
    ) -> Result<Searched<(Board, Failure)>> {
        let deadline = Instant::now() + options.time;
        let mut offered = 0;
        'search: for number in 0.. {
            let seed = test_seed(options.seed, &[], number);
            let mut round = Round::new(self.package, self.rules, options.subtask, seed);
            if !self.secret.is_empty() {
                round = round.only_random();
            }
            for mut batch in round {
                batch.truncate(options.most_inputs - offered);
                if let Some((index, failure)) = self.try_batch(&batch, deadline, &bar)? {
                    return Ok(Searched {
                        tried: offered + index + 1,
                        found: Some((batch.swap_remove(index).board, failure)),
                    });
                }
                offered += batch.len();
                if offered == options.most_inputs || Instant::now() > deadline {
                    break 'search;
                }
            }
            // The generators can make no board of the wanted subtask.
            if offered == 0 {
                break;
            }
        }
        Ok(Searched {
            tried: self.tester.runs(),
            found: None,
        })
    }

    /// Tries boards in parallel, and returns the failure with the lowest index. So the result does
    /// not depend on the timing of the threads.
    fn try_batch(
        &self,
        batch: &[Candidate],
        deadline: Instant,
        bar: &ProgressBar,
    ) -> Result<Option<(usize, Failure)>> {
        let try_one = |(index, Candidate { board, subtask }): (usize, &Candidate)| {
            if Instant::now() > deadline {
                return None;
            }
            bar.inc(1);
            let failure = self.try_board(board, *subtask).transpose()?;
            Some(failure.map(|failure| (index, failure)))
        };
        // The blocks keep all threads near the front of the batch, where the small boards are.
        let candidates = batch.par_iter().enumerate().by_exponential_blocks();
        candidates.find_map_first(try_one).transpose()
    }

    /// Runs the program on a board that meets the subtask's conditions.
    fn try_board(&self, board: &Board, subtask: u32) -> Result<Option<Failure>> {
        let input = Blob::from(board.to_string());
        if self.secret.contains(&input) {
            return Ok(None);
        }
        if !self.has_our_jury {
            return self.tester.try_input(input, Some(subtask));
        }
        let answer = format!("{}\n", Position::new(board.clone()).answer);
        self.tester.try_test(input, answer.into(), subtask)
    }

    /// Shrinks a failing board within its subtask, until no step fails or the deadline passes.
    fn shrink(
        &self,
        board: Board,
        mut failure: Failure,
        deadline: Instant,
    ) -> Result<FailingBoard> {
        let (first_size, subtask) = (board.grid(), failure.subtask);
        let mut components = board.components().len();
        let (mut out_of_time, mut skipped_steps) = (false, false);
        let still_fails = |step: &Board| {
            out_of_time |= Instant::now() > deadline;
            let components_after = step.components().len();
            if out_of_time || !is_worth_trying(&failure, components, components_after) {
                skipped_steps = true;
                return Ok(false);
            }
            let Some(smaller) = self.try_board(step, subtask)? else {
                return Ok(false);
            };
            (failure, components, skipped_steps) = (smaller, components_after, false);
            anyhow::Ok(true)
        };
        let conditions = &self.rules.subtasks[subtask as usize - 1];
        let board = shrink(board, conditions, still_fails)?;
        Ok(FailingBoard {
            position: Position::new(board),
            failure,
            first_size,
            minimal: !skipped_steps,
            out_of_time,
        })
    }
}

/// Decides whether to try a step of shrinking, given the number of components before and after it.
///
/// If a program is too slow or too large among many components, each small step would cost a whole
/// time limit and only lead to a board that is near the limit. So only halving is tried. A program
/// that hangs still gets down to a few components, and from there on every step is tried.
fn is_worth_trying(failure: &Failure, before: usize, after: usize) -> bool {
    let is_costly = matches!(failure.result.verdict, Verdict::Tle | Verdict::Mle);
    !is_costly || before <= FEW_COMPONENTS || after <= before.div_ceil(2)
}
