//! Renders one student's page. It never shows a scorecard's details, which quote secret tests.

use super::explanation::{Example, Explanation, FailedSubtask};
use super::html::{page, verdict_class};
use crate::boards::{draw, play, playable};
use crate::package::manifest::Manifest;
use crate::package::verdict::Verdict;
use crate::scoring::{Scorecard, StudentScore};
use crate::support::text::printable;
use dots_and_boxes::game::Position;
use maud::{Markup, PreEscaped, html};

const SHOWN_LINES: usize = 50;
const CAPTION: &str = "A solid line runs through each chain and a dashed line through each loop. \
    The number is its size. Grey boxes are finished.";

pub fn render(manifest: &Manifest, row: &StudentScore, explanation: &Explanation) -> String {
    let (student, problem) = (printable(&row.label()), &manifest.problem.title);
    // The text of an error is for the teacher, and may quote a secret test.
    let note = match row.has_error {
        true => Some("Something went wrong on the teacher's side. Please ask about it."),
        false => row.note.as_deref(),
    };
    let body = html! {
        h1 { (student) }
        p.subtitle { (problem) }
        @match row.card() {
            Some(card) => p.score { "Score: " (card.score) " of " (card.possible) },
            None => p.score { "Not judged" },
        }
        @if let Some(note) = note { p.notice { (printable(note)) } }
        @if let Some(card) = row.card() {
            (subtasks_table(card))
            @if let Some(message) = &card.compile_error {
                h2 { "The program does not compile" }
                pre.message { (message) }
            }
        }
        @if let Some(example) = &explanation.example { (example_section(example)) }
        @if !explanation.failed_subtasks.is_empty() {
            h2 { "Failures on secret tests" }
            ul {
                @for failed in &explanation.failed_subtasks {
                    li { (failure_in_words(manifest, failed)) }
                }
            }
            @if explanation.example.is_none() {
                p { "No sample and no small input was found that shows the failure." }
            }
        }
    };
    page(&format!("{student}: {problem}"), body)
}

fn subtasks_table(card: &Scorecard) -> Markup {
    html! {
        table {
            tr { th { "Subtask" } th { "Verdict" } th { "Points" } }
            @for subtask in &card.subtasks {
                tr {
                    td { (subtask.id) }
                    @if let Some(verdict) = subtask.verdict {
                        td class=(verdict_class(verdict)) { (verdict) ": " (meaning(verdict)) }
                        td { (subtask.points) " of " (subtask.full_points) }
                    } @else {
                        td colspan="2" { "not tested" }
                    }
                }
            }
        }
    }
}

fn meaning(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Ac => "accepted",
        Verdict::Wa => "wrong answer",
        Verdict::Tle => "too slow",
        Verdict::Mle => "too much memory",
        Verdict::Ole => "too much output",
        Verdict::Re => "crash",
        Verdict::Ce => "compile error",
    }
}

fn failure_in_words(manifest: &Manifest, failed: &FailedSubtask) -> String {
    let limits = &manifest.limits;
    let what = match (failed.verdict, &failed.crash) {
        (_, Some(ending)) => format!("crashed ({ending})"),
        (Verdict::Tle, _) => format!("took more than {} ms", limits.time_ms()),
        (Verdict::Mle, _) => format!("needed more than {} MiB", limits.memory_mib()),
        (Verdict::Ole, _) => "printed too much".into(),
        _ => "gave a wrong answer".into(),
    };
    let input = failed.kind_of_board.as_deref().unwrap_or("a test");
    format!("In subtask {}, your program {what} on {input}.", failed.id)
}

fn example_section(example: &Example) -> Markup {
    let run = &example.run;
    let input = match example.is_sample {
        true => "A sample",
        false => "A small board",
    };
    let stderr = run.stderr.all_lines();
    html! {
        h2 { (input) " on which your program fails" }
        p {
            "The verdict is " strong { (run.verdict) ": " (meaning(run.verdict)) } "."
            @if run.hint.is_none() && !run.detail.is_empty() && stderr.is_empty() {
                " (" (run.detail) ")"
            }
        }
        @if let Some(hint) = &run.hint { p.notice { "To fix it, " (hint) "." } }
        div.columns {
            @if let Some(position) = &example.position {
                div { h3 { "Board" } (draw::portrait(position).svg()) }
            }
            (text_block("Input", &run.input.first_lines(SHOWN_LINES)))
            (text_block("Your output", &run.output.first_lines(SHOWN_LINES)))
            (text_block("Right answer", &run.answer.first_lines(SHOWN_LINES)))
        }
        @if example.position.is_some() { p { small { (CAPTION) } } }
        @if !stderr.is_empty() {
            h3 { "What your program wrote to stderr" }
            pre.message { (printable(&stderr)) }
        }
        @if let Some(position) = &example.position { (best_play(position)) }
    }
}

fn text_block(heading: &str, text: &str) -> Markup {
    html! {
        div {
            h3 { (heading) }
            @if text.trim().is_empty() { em { "nothing" } } @else { pre { (printable(text)) } }
        }
    }
}

fn best_play(position: &Position) -> Markup {
    html! {
        h2 { "The best line of play" }
        @if position.components.is_empty() {
            p { "The board is finished, so nobody scores and the answer is 0." }
        } @else {
            ol { @for round in play::best_line_in_words(position) { li { (round) } } }
            p { "The answer is Anna's boxes minus Tamta's, which is " (position.answer) "." }
            h3 { "Play this board against a perfect opponent" }
            (playable::element(&position.board))
            (PreEscaped(playable::ASSETS))
        }
    }
}
