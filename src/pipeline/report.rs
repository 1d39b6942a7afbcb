//! `report.html`: one offline page about the last build. `maud` escapes every value put into it.

use super::build::{Build, Standing, subtask_headings};
use super::judge::Verdict;
use super::manifest::Manifest;
use super::suite::Test;
use super::{console, files};
use anyhow::Result;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::path::Path;

pub const FILE: &str = "report.html";

pub type Portrait = (crate::picture::Picture, String);

/// What only someone who knows the problem can add.
#[derive(Default)]
pub struct Extras {
    /// Shown after the solutions.
    pub section: Option<Markup>,
    /// A picture and a summary of a test's input, by its index. All pictures at once would fill the memory.
    pub portrait: Option<Box<dyn Fn(usize) -> Portrait>>,
    /// How to read the pictures.
    pub legend: &'static str,
}

pub fn write(out: &Path, manifest: &Manifest, build: &Build, extras: &Extras) -> Result<()> {
    let standings = build.standings(manifest);
    let body = html! {
        p {
            (console::count(build.tests.len(), "test")) ", seed " (build.seed) ", limits " (manifest.limits.time_ms()) " ms and "
            (manifest.limits.memory_mib()) " MiB. This page shows the secret tests."
        }
        h2 { "Solutions" }
        p { "Each cell has the verdict, the longest CPU time, and the first test that fails." }
        (solutions(manifest, build, &standings))
        @if let Some(section) = &extras.section { (section) }
        @if !build.bounds.is_empty() { h2 { "Bounds reached" } (bounds(manifest, build)) }
        h2 { "Tests" }
        p { (extras.legend) " After a solution breaks a limit, the later tests of that subtask are not run for it." }
    };
    let cards = build.tests.iter().enumerate().map(|(index, test)| card(test, index, &standings, extras));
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

fn solutions(manifest: &Manifest, build: &Build, standings: &[Standing]) -> Markup {
    html! {
        div.scroll { table {
            thead { tr {
                th { "solution" }
                @for subtask in &manifest.subtasks {
                    th {
                        "S" (subtask.id()) br; small {
                            (subtask.points()) " points, " (console::count(build.tests_of(subtask.id()).count(), "test"))
                            br; (subtask.condition.to_string())
                        }
                    }
                }
                th { "score" }
                th { "declared" }
            } }
            tbody { @for standing in standings { tr {
                th { (standing.solution.name()) }
                @for (result, declared) in standing.cells() {
                    td.fault[result.verdict != declared].pass[result.verdict == declared && declared == Verdict::Ac] {
                        strong { (result.verdict) }
                        @if result.verdict != declared { ", declared " (declared) }
                        " " small { (result.cpu.as_millis()) " ms" }
                        @if let Some((test, judged)) = result.failure {
                            " " small title=(judged.against(&test.answer_text())) { (link(&test.name)) }
                        }
                    }
                }
                td.fault[standing.score != standing.declared] { (standing.score) }
                td { (standing.declared) }
            } } }
        } }
    }
}

fn bounds(manifest: &Manifest, build: &Build) -> Markup {
    html! {
        div.scroll { table {
            thead { tr { th { "bound" } @for heading in subtask_headings(manifest) { th { (heading) } } } }
            tbody { @for (condition, cells) in build.bounds_by_condition(manifest) { tr {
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

fn card(test: &Test, index: usize, standings: &[Standing], extras: &Extras) -> Markup {
    let defeat = |standing: &Standing| {
        let verdict = standing.results.0[index].as_ref()?.verdict;
        let name = standing.solution.name();
        (verdict != Verdict::Ac).then(|| if verdict == Verdict::Wa { name } else { format!("{name} ({verdict})") })
    };
    let defeated = console::join(standings.iter().filter_map(defeat), ", ");
    let portrait = &extras.portrait.as_ref().map(|portrait| portrait(index));
    html! {
        article id={ "test-" (test.name) } {
            h3 { (test.name) ": " (test.why) }
            @match portrait {
                Some((picture, _)) => { (picture.svg()) }
                None => { pre { (String::from_utf8_lossy(&test.input[..test.input.len().min(2000)])) } }
            }
            dl {
                @if let Some((_, summary)) = portrait { dt { "profile" } dd { (summary) } }
                dt { "answer" } dd { (test.answer_text()) }
                dt { "subtasks" } dd { (console::join(&test.subtasks, ", ")) }
                dt { "defeats" } dd { @if defeated.is_empty() { "none" } @else { (defeated) } }
                dt { "made by" } dd { code { (test.origin) } }
            }
        }
    }
}
