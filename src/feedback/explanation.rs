//! Finds out what a student may be told about their program's failures.

use crate::boards::positions;
use crate::package::Package;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::jury::Jury;
use crate::scoring::{Scorecard, StudentScore, SubtaskScore, TestRun};
use crate::stress::BoardSearch;
use crate::support::console::Steps;
use crate::support::text::count;
use crate::toolchain::Program;
use anyhow::{Error, Result, anyhow};
use dots_and_boxes::game::{Position, Rules};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// The searches for this many students share `CLASS_TIME`. A larger class takes longer.
const CLASS_SIZE: usize = 30;
const CLASS_TIME: Duration = Duration::from_secs(32);
const MOST_TIME_FOR_ONE: Duration = Duration::from_secs(10);
/// A board with more boxes is too hard to follow, and may still resemble a secret test.
const MOST_BOXES: usize = 64;
/// A count that describes a secret test is rounded down to one of these.
const ROUND_COUNTS: [usize; 6] = [3, 5, 10, 20, 50, 100];
/// A crash on a secret test is named only by one of these words, since any other text on stderr
/// could repeat the input.
const COMMON_ERRORS: [&str; 16] = [
    "IndexError",
    "KeyError",
    "NameError",
    "RecursionError",
    "TypeError",
    "UnboundLocalError",
    "ValueError",
    "ZeroDivisionError",
    "IndexOutOfBoundsException",
    "NoSuchElementException",
    "NullPointerException",
    "StackOverflowError",
    "std::length_error",
    "std::out_of_range",
    "index out of bounds",
    "stack overflow",
];

pub struct Explainer<'a> {
    pub jury: &'a Jury<'a>,
    pub package: &'a Package,
    /// The rules of the game, or `None` for another problem.
    pub rules: Option<&'a Rules>,
    /// The tests on which the class was scored.
    pub judged_tests: &'a [Test],
    /// The package's own tests. They stay secret also if the class was scored on others.
    pub package_tests: &'a [Test],
}

/// Everything here except `error` may be shown to the student.
#[derive(Default)]
pub struct Explanation {
    /// The subtasks that failed with another verdict than the example's.
    pub failed_subtasks: Vec<FailedSubtask>,
    pub example: Option<Example>,
    /// What stopped the search for an example.
    pub error: Option<Error>,
}

pub struct FailedSubtask {
    pub id: u32,
    pub verdict: Verdict,
    /// How the program ended if it crashed, such as "killed by SIGSEGV".
    pub crash: Option<String>,
    /// A rough description of the board on which it failed.
    pub kind_of_board: Option<String>,
}

/// A failing run on an input that is no secret.
pub struct Example {
    pub run: TestRun,
    pub is_sample: bool,
    /// The input as a board, or `None` for another problem.
    pub position: Option<Position>,
}

impl Explainer<'_> {
    /// Explains each row, in parallel and with progress.
    pub(super) fn all(&self, rows: &[StudentScore]) -> Vec<Explanation> {
        let failing = rows.iter().filter(|row| row.program.is_some()).count();
        let threads = rayon::current_num_threads() as u32;
        let share = CLASS_TIME * threads / failing.clamp(1, CLASS_SIZE) as u32;
        let time = share.min(MOST_TIME_FOR_ONE);

        // Each thread takes one student at a time. With a parallel iterator, a thread that waits
        // inside one search could start another student's, while the first one's time runs out.
        let (steps, next) = (Steps::new("feedback", rows.len()), AtomicUsize::new(0));
        let by_thread = rayon::broadcast(|_| {
            let mut explained = Vec::new();
            loop {
                let index = next.fetch_add(1, Relaxed);
                let Some(row) = rows.get(index) else {
                    return explained;
                };
                explained.push((index, self.one(row, time)));
                steps.done(format_args!("feedback for {}", row.label()));
            }
        });
        let mut all: Vec<_> = by_thread.into_iter().flatten().collect();
        all.sort_by_key(|(index, _)| *index);
        let in_order = all.into_iter();
        in_order.map(|(_, explanation)| explanation).collect()
    }

    fn one(&self, row: &StudentScore, time: Duration) -> Explanation {
        let (Some(card), Some(program)) = (row.card(), &row.program) else {
            return Explanation::default();
        };
        let (example, error) = match self.example(card, program, time) {
            Ok(example) => (example, None),
            Err(error) => {
                let error = anyhow!("cannot find an example for {}: {error:#}", row.label());
                (None, Some(error))
            }
        };
        let shown = example.as_ref().map(|example| example.run.verdict);
        let others = card.subtasks.iter().filter(|one| one.verdict != shown);
        Explanation {
            failed_subtasks: others.filter_map(|one| self.failure_in(one)).collect(),
            example,
            error,
        }
    }

    fn failure_in(&self, subtask: &SubtaskScore) -> Option<FailedSubtask> {
        let (test, verdict) = (self.failed_test(subtask)?, subtask.verdict?);
        Some(FailedSubtask {
            id: subtask.id,
            verdict,
            crash: (verdict == Verdict::Re).then(|| crash_in_words(&subtask.detail)),
            kind_of_board: self.position_of(test).as_ref().map(kind_of_board),
        })
    }

    /// Prefers a shrunk board to a sample, since it holds little besides the mistake.
    fn example(
        &self,
        card: &Scorecard,
        program: &Program,
        time: Duration,
    ) -> Result<Option<Example>> {
        let small = self.small_failing_board(card, program, time)?;
        let samples = self.package_tests.iter().filter(|test| test.sample);
        for test in small.iter().chain(samples) {
            let run = TestRun::of(&self.jury.judge, program, test)?;
            if run.verdict != Verdict::Ac {
                return Ok(Some(Example {
                    run,
                    is_sample: test.sample,
                    position: self.position_of(test),
                }));
            }
        }
        Ok(None)
    }

    /// Shrinks a wrong answer or a crash. A program that breaks a limit needs a large board for it.
    fn small_failing_board(
        &self,
        card: &Scorecard,
        program: &Program,
        time: Duration,
    ) -> Result<Option<Test>> {
        let can_shrink =
            |subtask: &&SubtaskScore| matches!(subtask.verdict, Some(Verdict::Wa | Verdict::Re));
        let failed = card.subtasks.iter().filter(can_shrink);
        let failed = failed.filter_map(|subtask| self.failed_test(subtask));
        // A sample is the best start, since every step of shrinking it may be shown.
        let start = failed.min_by_key(|test| (!test.sample, test.input.size()));
        let (Some(rules), Some(start)) = (self.rules, start) else {
            return Ok(None);
        };
        let search = BoardSearch::new(self.jury, self.package, rules, program);
        let found = search.small_failure(start, &self.secret_tests(), time)?;
        let small = found.filter(|found| found.position.board.grid().boxes() <= MOST_BOXES);
        Ok(small.map(|found| Test {
            input: found.failure.input,
            answer: found.failure.answer,
            ..Test::default()
        }))
    }

    fn secret_tests(&self) -> Vec<Test> {
        let all = self.judged_tests.iter().chain(self.package_tests);
        let input_only = |test: &Test| Test {
            input: test.input.clone(),
            ..Test::default()
        };
        all.filter(|test| !test.sample).map(input_only).collect()
    }

    fn failed_test(&self, subtask: &SubtaskScore) -> Option<&Test> {
        let name = subtask.failed_test.as_ref()?;
        self.judged_tests.iter().find(|test| test.name == *name)
    }

    /// Returns `None` for another problem, and if the package's answer is not that of best play.
    fn position_of(&self, test: &Test) -> Option<Position> {
        self.rules?;
        positions::of(&test.name, &test.input, &test.answer).ok()
    }
}

/// Keeps of a crash's detail only how the program ended, and the name of a common error.
fn crash_in_words(detail: &str) -> String {
    let ending = detail.split([':', ';']).next().unwrap_or_default();
    match COMMON_ERRORS.iter().find(|&name| detail.contains(name)) {
        Some(name) => format!("{name}, {ending}"),
        None => ending.into(),
    }
}

/// Describes a board by what makes programs slow, too roughly for anyone to rebuild it.
fn kind_of_board(position: &Position) -> String {
    let (grid, profile) = (position.board.grid(), &position.profile);
    let (chains, loops) = (profile.chains(), profile.loops());
    let Some(&longest) = chains.iter().chain(loops).max() else {
        return "a board that is already finished".into();
    };
    let mut words = format!(
        "a board of {} x {} with {} and {}",
        grid.rows,
        grid.cols,
        roughly(chains.len(), "chain"),
        roughly(loops.len(), "loop")
    );
    if longest >= 20 {
        words += &format!(
            "; its largest component has {}",
            roughly(longest as usize, "box")
        );
    }
    words
}

fn roughly(number: usize, noun: &str) -> String {
    match ROUND_COUNTS.iter().rfind(|&&round| round <= number) {
        Some(&round) => format!("at least {}", count(round, noun)),
        None if number == 0 => format!("no {noun}"),
        None => count(number, noun),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_is_named_without_the_programs_own_words() {
        let python = r"exit code 1: Traceback\nKeyError: '0110'";
        assert_eq!(crash_in_words(python), "KeyError, exit code 1");
        let with_file = "killed by SIGSEGV; it wrote 0110.txt";
        assert_eq!(crash_in_words(with_file), "killed by SIGSEGV");
    }

    #[test]
    fn a_board_is_described_only_roughly() {
        let drawn = format!("{}\n", "1".repeat(20)).repeat(8);
        let missing = format!("{}\n", "0".repeat(21)).repeat(7);
        let board = format!("7 20\n{drawn}{missing}").parse().unwrap();
        assert_eq!(
            kind_of_board(&Position::new(board)),
            "a board of 7 x 20 with at least 5 chains and no loop; \
             its largest component has at least 20 boxes"
        );
    }
}
