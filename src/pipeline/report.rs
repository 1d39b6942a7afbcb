//! `report.html`: one offline page about the last build. `maud` escapes every value put into it.

use super::build::{Build, SolutionResult, by_condition, subtask_headings};
use super::manifest::Manifest;
use super::problem::Problem;
use super::test::Test;
use super::verdict::Verdict;
use super::workspace::Workspace;
use super::{files, text};
use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::path::Path;

pub const FILE: &str = "report.html";
/// A larger input is shown by its start, and not as a picture.
const PORTRAYED_BYTES: usize = 16 << 10;

/// `section` is shown after the solutions.
pub fn write(
    out: &Path,
    workspace: &Workspace,
    build: &Build,
    section: Option<Markup>,
) -> Result<()> {
    let (manifest, problem) = (&workspace.package.manifest, &*workspace.problem);
    let rows = build.solutions(manifest);
    let body = html! {
        p {
            (text::count(build.tests.len(), "test")) ", seed " (build.seed) ", limits " (manifest.limits.time_ms()) " ms and "
            (manifest.limits.memory_mib()) " MiB. This page shows the secret tests."
        }
        h2 { "Solutions" }
        p { "Each cell has the verdict, the longest CPU time, and the first test that fails." }
        (solutions(manifest, build, &rows))
        @if let Some(section) = &section { (section) }
        @if !build.bounds.is_empty() { h2 { "Bounds reached" } (bounds(manifest, build)) }
        h2 { "Tests" }
        p { (problem.legend()) " After a solution breaks a limit, the later tests of that subtask are not run for it." }
    };
    let cards = build
        .tests
        .iter()
        .enumerate()
        .map(|(index, test)| card(test, index, &rows, problem));
    page(out, manifest, &build.faults, body, cards)
}

/// For a build that stopped before anything was judged.
pub fn write_failure(out: &Path, manifest: &Manifest, reason: String) -> Result<()> {
    page(out, manifest, &[reason], html! {}, std::iter::empty())
}

/// The cards are most of the page, so each goes straight into it.
fn page(
    out: &Path,
    manifest: &Manifest,
    faults: &[String],
    body: Markup,
    cards: impl Iterator<Item = Markup>,
) -> Result<()> {
    let title = format!("{}: build report", manifest.problem.title);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("report.css"))) }
            }
            body {
                h1 { (title) }
                @if faults.is_empty() {
                    p.banner.pass { strong { "The build passed." } " Every solution got its declared verdicts." }
                } @else {
                    div.banner.fault {
                        strong { "The build failed." } " No new archive was written."
                        ul { @for fault in faults { li { (fault) } } }
                    }
                }
                (body)
                div.gallery { @for card in cards { (card) } }
            }
        }
    };

    files::write(&out.join(FILE), page.into_string().as_bytes())
}

fn link(test: &str) -> Markup {
    html! { a href={ "#test-" (test) } { (test) } }
}

fn solutions(manifest: &Manifest, build: &Build, rows: &[SolutionResult]) -> Markup {
    html! {
        div.scroll { table {
            thead { tr {
                th { "solution" }
                @for subtask in &manifest.subtasks {
                    th {
                        "S" (subtask.id()) br; small {
                            (subtask.points()) " points, " (text::count(build.tests_of(subtask.id()).count(), "test"))
                            br; (subtask.condition.to_string())
                        }
                    }
                }
                th { "score" }
                th { "declared" }
            } }
            tbody { @for row in rows { tr {
                th { (row.solution.name()) }
                @for (result, declared) in row.cells() {
                    td.fault[result.verdict != declared].pass[result.verdict == declared && declared == Verdict::Ac] {
                        strong { (result.verdict) }
                        @if result.verdict != declared { ", declared " (declared) }
                        " " small { (result.cpu.as_millis()) " ms" }
                        @if let Some((test, judged)) = result.failure {
                            " " small title=(judged.against(&test.answer_text())) { (link(&test.name)) }
                        }
                    }
                }
                td.fault[row.score != row.declared] { (row.score) }
                td { (row.declared) }
            } } }
        } }
    }
}

fn bounds(manifest: &Manifest, build: &Build) -> Markup {
    html! {
        div.scroll { table {
            thead { tr { th { "bound" } @for heading in subtask_headings(manifest.subtasks.len()) { th { (heading) } } } }
            tbody { @for (condition, cells) in by_condition(&build.bounds, manifest.subtasks.len()) { tr {
                th { (condition) }
                @for cell in cells {
                    @match cell.map(|bound| &bound.test) {
                        None => { td {} }
                        Some(Some(test)) => { td.pass { (link(test)) } }
                        Some(None) => { td.fault { "not reached" } }
                    }
                }
            } } }
        } }
    }
}

fn card(test: &Test, index: usize, rows: &[SolutionResult], problem: &dyn Problem) -> Markup {
    let defeat = |row: &SolutionResult| {
        let verdict = row.results.0[index].as_ref()?.verdict;
        let name = row.solution.name();
        (verdict != Verdict::Ac).then(|| {
            if verdict == Verdict::Wa {
                name
            } else {
                format!("{name} ({verdict})")
            }
        })
    };
    let defeated = text::join(rows.iter().filter_map(defeat), ", ");
    let head = test.input.head(PORTRAYED_BYTES).unwrap_or_default();
    let whole = head.len() as u64 == test.input.size();
    let portrait = &whole.then(|| problem.portrait(&head)).flatten();
    html! {
        article id={ "test-" (test.name) } {
            h3 { (test.name) ": " (test.why) }
            @match portrait {
                Some(portrait) => { (portrait.picture.svg()) }
                None => { pre { (String::from_utf8_lossy(&head[..head.len().min(2000)])) } }
            }
            dl {
                @if let Some(portrait) = portrait { dt { "profile" } dd { (portrait.summary) } }
                dt { "answer" } dd { (test.answer_text()) }
                dt { "subtasks" } dd { (text::join(&test.subtasks, ", ")) }
                dt { "defeats" } dd { @if defeated.is_empty() { "none" } @else { (defeated) } }
                dt { "made by" } dd { code { (test.origin) } }
            }
        }
    }
}
