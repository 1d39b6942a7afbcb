//! Draws the report's two tables: the solutions' verdicts, and the tests that reach the bounds.

use crate::package::expected::Expected;
use crate::package::manifest::Manifest;
use crate::pipeline::build::{Build, SolutionResult, by_condition, subtask_headings};
use crate::pipeline::judge::SubtaskResult;
use crate::support::text;
use maud::{Markup, html};

fn link(test: &str) -> Markup {
    html! { a href={ "#test-" (test) } { (test) } }
}

pub fn solutions(manifest: &Manifest, build: &Build, rows: &[SolutionResult]) -> Markup {
    html! {
        div.scroll { table {
            thead { tr {
                th { "solution" }
                @for subtask in &manifest.subtasks {
                    @let tests = text::count(build.tests_of(subtask.id()).count(), "test");
                    th {
                        "S" (subtask.id()) br;
                        small { (subtask.points()) " points, " (tests) br; (subtask.condition) }
                    }
                }
                th { "score" }
                th { "declared" }
            } }
            tbody { @for row in rows { tr {
                th { (row.solution.name()) }
                @for (result, declared) in row.cells() { (verdict_cell(result, declared)) }
                td.fault[row.score != row.declared] { (row.score) }
                td { (row.declared) }
            } } }
        } }
    }
}

fn verdict_cell(result: &SubtaskResult, declared: &Expected) -> Markup {
    let is_surprise = !declared.allows(result.verdict);
    html! {
        td.fault[is_surprise].pass[!is_surprise && declared.is_accepted()] {
            strong { (result.verdict) }
            @if is_surprise { ", declared " (declared) }
            " " small { (result.cpu.as_millis()) " ms" }
            @if let Some((test, judged)) = result.failure {
                " " small title=(judged.against(&test.answer_text())) { (link(&test.name)) }
            }
        }
    }
}

pub fn bounds(manifest: &Manifest, build: &Build) -> Markup {
    let subtasks = manifest.subtasks.len();
    html! {
        div.scroll { table {
            thead { tr {
                th { "bound" }
                @for heading in subtask_headings(subtasks) { th { (heading) } }
            } }
            tbody { @for (condition, cells) in by_condition(&build.bounds, subtasks) { tr {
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
