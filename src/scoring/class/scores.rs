//! Judges every student on the roster. One student's error does not stop the others.

use super::moodle::MoodleStudent;
use super::roster::{Candidate, Roster, Skipped, Student};
use crate::package::manifest::Subtask;
use crate::package::verdict::Verdict;
use crate::pipeline::compile::{Compiled, Compiler, missing_tool};
use crate::scoring::scorecard::Scorecard;
use crate::scoring::scorer::Scorer;
use crate::support::console::Steps;
use crate::support::text::{count, join, some_of};
use crate::toolchain::Program;
use anyhow::{Error, Result, anyhow};
use rayon::prelude::*;
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A shortened remark keeps this many characters at each end.
const REMARK_END_CHARACTERS: usize = 70;

#[derive(Serialize)]
pub struct ClassScores {
    pub submissions: Vec<StudentScore>,
    pub skipped: Vec<Skipped>,
    /// The sum of the points of the subtasks that have a test.
    pub possible: u32,
    /// The ids of all subtasks.
    #[serde(skip)]
    pub subtasks: Vec<u32>,
    /// The ids of the subtasks that have no test.
    #[serde(skip)]
    pub untested: Vec<u32>,
}

#[derive(Serialize)]
pub struct StudentScore {
    /// The name of the student's file or folder.
    pub name: String,
    #[serde(flatten)]
    pub moodle: Option<MoodleStudent>,
    /// The path in the class of the program that counts.
    pub file: Option<String>,
    #[serde(flatten)]
    score: Score,
    /// How the program was chosen, or why none was judged.
    pub note: Option<String>,
    /// Whether the note is an error of the machine or the package, and not about the submission.
    #[serde(skip)]
    pub has_error: bool,
    /// The temporary copy of the program that counts.
    #[serde(skip)]
    pub source: Option<PathBuf>,
    /// The compiled program, if it lost points and the caller asked to keep such programs.
    #[serde(skip)]
    pub program: Option<Program>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Score {
    Judged(Box<Scorecard>),
    /// In JSON the score is `null`, since 0 would be a verdict.
    NotJudged {
        score: (),
    },
}

struct ClassJudge<'a> {
    compiler: Compiler<'a>,
    scorer: &'a Scorer<'a>,
    /// The temporary copy of the class. Its path is removed from messages.
    folder: &'a Path,
    keep_failing_programs: bool,
}

struct ScoredCandidate<'a> {
    candidate: &'a Candidate,
    card: Scorecard,
    program: Option<Program>,
}

impl ClassScores {
    /// Each thread compiles and then judges one program at a time. So one program is judged while
    /// the next compiles, and only a few exist at once unless `keep_failing_programs` is set.
    pub fn judge(
        roster: Roster,
        compiler: Compiler,
        scorer: &Scorer,
        keep_failing_programs: bool,
    ) -> ClassScores {
        let judge = ClassJudge {
            compiler,
            scorer,
            folder: &roster.folder,
            keep_failing_programs,
        };
        let steps = Steps::new("judge", roster.students.len());
        let score = |student: &Student| {
            let row = judge.student(student);
            let score = row.card().map(|card| card.score.to_string());
            let score = score.unwrap_or("not judged".into());
            steps.done(format_args!("{}: {score}", row.label()));
            row
        };
        let submissions = roster.students.par_iter().with_max_len(1).map(score);

        let subtasks = &scorer.jury.manifest.subtasks;
        let has_test = |subtask: &&Subtask| {
            let mut tests = scorer.tests.iter();
            tests.any(|test| test.subtasks.contains(&subtask.id()))
        };
        let (tested, untested): (Vec<_>, Vec<_>) = subtasks.iter().partition(has_test);
        ClassScores {
            submissions: submissions.collect(),
            skipped: roster.skipped,
            possible: tested.into_iter().map(Subtask::points).sum(),
            untested: untested.into_iter().map(Subtask::id).collect(),
            subtasks: subtasks.iter().map(Subtask::id).collect(),
        }
    }

    pub fn all_are_full(&self) -> bool {
        let is_full = |row: &StudentScore| row.card().is_some_and(Scorecard::is_full);
        self.submissions.iter().all(is_full)
    }

    /// Returns a student's verdict on each subtask, or `None` where there is no test or no score.
    pub fn verdicts_of(&self, row: &StudentScore) -> Vec<Option<Verdict>> {
        let verdict = |(index, id): (usize, &u32)| {
            let card = row.card().filter(|_| !self.untested.contains(id))?;
            card.subtasks[index].verdict
        };
        self.subtasks.iter().enumerate().map(verdict).collect()
    }

    /// Returns one error for each cause, since a missing compiler hits many students.
    pub fn errors(&self) -> Vec<Error> {
        let mut by_cause: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for row in self.submissions.iter().filter(|row| row.has_error) {
            let cause = row.note.as_deref().unwrap_or_default();
            by_cause.entry(cause).or_default().push(row.label());
        }
        let error = |(cause, names): (&str, Vec<String>)| {
            anyhow!("cannot judge {}: {cause}", some_of(&names, 4))
        };
        by_cause.into_iter().map(error).collect()
    }

    /// Says how many students were scored, and how well they did.
    pub fn summary(&self) -> String {
        let cards = self.submissions.iter().filter_map(StudentScore::card);
        let cards: Vec<&Scorecard> = cards.collect();
        let mut summary = format!("{} scored", count(cards.len(), "submission"));
        if !cards.is_empty() {
            let total: u32 = cards.iter().map(|card| card.score).sum();
            let mean = f64::from(total) / cards.len() as f64;
            let full = cards.iter().filter(|card| card.is_full()).count();
            summary += &format!(": {full} with all {} points, mean {mean:.1}", self.possible);
        }
        match self.submissions.len() - cards.len() {
            0 => summary,
            others => format!("{summary}; {others} not judged"),
        }
    }
}

impl ClassJudge<'_> {
    fn student(&self, student: &Student) -> StudentScore {
        let mut notes = student.notes.clone();
        let mut row = StudentScore {
            name: student.name.clone(),
            moodle: student.moodle.clone(),
            file: student.candidates.first().map(|first| first.path.clone()),
            score: Score::NotJudged { score: () },
            note: None,
            has_error: false,
            source: None,
            program: None,
        };
        match self.best_of(&student.candidates, &mut notes) {
            Ok(None) => {}
            Ok(Some(best)) => {
                row.file = Some(best.candidate.path.clone());
                row.source = Some(best.candidate.submission.main.clone());
                row.score = Score::Judged(best.card.into());
                row.program = best.program;
            }
            Err(error) => {
                row.has_error = true;
                notes = vec![cause_of(&error)];
            }
        }
        row.note = (!notes.is_empty()).then(|| notes.join("; "));
        row
    }

    /// Scores all candidates, and returns the first of those with the highest score.
    fn best_of<'c>(
        &self,
        candidates: &'c [Candidate],
        notes: &mut Vec<String>,
    ) -> Result<Option<ScoredCandidate<'c>>> {
        let scored = candidates.iter().map(|candidate| self.score(candidate));
        let mut scored: Vec<ScoredCandidate> = scored.collect::<Result<_>>()?;
        scored.sort_by_key(|one| Reverse(one.card.score));
        if let [best, others @ ..] = &scored[..]
            && !others.is_empty()
        {
            let with_score = |other: &ScoredCandidate| {
                format!("{} scores {}", other.candidate.own_path, other.card.score)
            };
            let others: Vec<String> = others.iter().map(with_score).collect();
            let (best, others) = (&best.candidate.own_path, some_of(&others, 4));
            notes.insert(0, format!("{best} counts as the best ({others})"));
        }
        Ok(scored.into_iter().next())
    }

    fn score<'c>(&self, candidate: &'c Candidate) -> Result<ScoredCandidate<'c>> {
        let (card, program) = match self.compiler.class_submission(&candidate.submission)? {
            Compiled::Error(message) => {
                let message = message.replace(&format!("{}/", self.folder.display()), "");
                let manifest = self.scorer.jury.manifest;
                (Scorecard::not_compiled(manifest, message), None)
            }
            Compiled::Program(program) => {
                (self.scorer.score_among_others(&program)?, Some(program))
            }
        };
        Ok(ScoredCandidate {
            candidate,
            program: program.filter(|_| self.keep_failing_programs && !card.is_full()),
            card,
        })
    }
}

/// Words an error without the student's file if it can, so that equal causes can be grouped.
fn cause_of(error: &Error) -> String {
    match missing_tool(error) {
        Some(tool) => {
            format!("`{tool}` was not found: install it, or name another under [languages]")
        }
        None => format!("{error:#}"),
    }
}

impl StudentScore {
    pub fn card(&self) -> Option<&Scorecard> {
        match &self.score {
            Score::Judged(card) => Some(card),
            Score::NotJudged { .. } => None,
        }
    }

    /// Returns the name to show to people, which for Moodle is the student's name and number.
    pub fn label(&self) -> String {
        match &self.moodle {
            Some(MoodleStudent { name, id: Some(id) }) => format!("{name} ({id})"),
            Some(MoodleStudent { name, id: None }) => name.clone(),
            None => self.name.clone(),
        }
    }

    /// Returns the note and the reason for lost points, on one line.
    pub fn remarks(&self) -> String {
        let note = self.note.clone().unwrap_or_default();
        let remarks = match self.card() {
            Some(card) => [note, card.cause()],
            None => ["not judged".into(), note],
        };
        join(remarks.iter().filter(|remark| !remark.is_empty()), "; ")
    }

    /// Shortens the remarks on a scored program for a table. The middle is dropped, because a
    /// crash names its cause last.
    pub fn short_remarks(&self) -> String {
        let characters: Vec<char> = self.remarks().chars().collect();
        if self.card().is_none() || characters.len() <= 2 * REMARK_END_CHARACTERS {
            return String::from_iter(characters);
        }
        let start = String::from_iter(&characters[..REMARK_END_CHARACTERS]);
        let end = String::from_iter(&characters[characters.len() - REMARK_END_CHARACTERS..]);
        format!("{start} ... {end}")
    }
}
