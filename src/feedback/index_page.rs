//! Renders the teacher's index: the class's table, and who handed in identical sources.

use super::html::{page, verdict_class};
use crate::package::manifest::Manifest;
use crate::scoring::{ClassScores, StudentScore};
use crate::support::digest::Digest;
use crate::support::files::{self, MAX_TEXT};
use crate::support::text::{self, join, printable};
use maud::{Markup, html};
use std::collections::BTreeMap;

/// `page_names` has the file name of each student's page, in the order of the table.
pub fn render(manifest: &Manifest, class: &ClassScores, page_names: &[String]) -> String {
    let title = format!("{}: the class", manifest.problem.title);
    let identical = identical_sources(&class.submissions);
    let body = html! {
        h1 { (title) }
        p.subtitle { (class.summary()) }
        p.notice {
            "This index is for the teacher: it names every student, and quotes answers to secret "
            "tests. Give each student only their own page."
        }
        div.scroll { (table(class, page_names)) }
        h2 { "Identical sources" }
        @if identical.is_empty() {
            p { "No two of the judged files are identical." }
        } @else {
            p { "These students' judged files differ at most in encoding and line endings." }
            ul { @for students in &identical { li { (printable(&join(students, ", "))) } } }
        }
        @if !class.skipped.is_empty() {
            h2 { "Skipped files" }
            ul {
                @for file in &class.skipped {
                    li { (printable(&file.name)) ": " (printable(&file.reason)) }
                }
            }
        }
    };
    page(&title, body)
}

fn table(class: &ClassScores, page_names: &[String]) -> Markup {
    html! {
        table {
            tr {
                th { "Student" } th { "Score" }
                @for id in &class.subtasks { th { (id) } }
                th { "Remarks" }
            }
            @for (row, page_name) in class.submissions.iter().zip(page_names) {
                tr {
                    td.student { a href=(page_name) { (printable(&row.label())) } }
                    td { @if let Some(card) = row.card() { (card.score) } @else { "-" } }
                    @for verdict in class.verdicts_of(row) {
                        @match verdict {
                            Some(verdict) => td class=(verdict_class(verdict)) { (verdict) },
                            None => td { "-" },
                        }
                    }
                    td.remarks { (printable(&row.short_remarks())) }
                }
            }
        }
    }
}

/// Returns each set of two or more students whose judged files are the same.
fn identical_sources(rows: &[StudentScore]) -> Vec<Vec<String>> {
    let mut by_source: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for row in rows {
        if let Some(Digest(hash)) = source_digest(row) {
            by_source.entry(hash).or_default().push(row.label());
        }
    }
    let mut sets: Vec<Vec<String>> = by_source.into_values().collect();
    sets.retain(|students| students.len() > 1);
    sets.sort();
    sets
}

/// Hashes the judged file. An empty file has no digest, since nobody needs to copy one.
fn source_digest(row: &StudentScore) -> Option<Digest> {
    let bytes = files::read(row.source.as_ref()?, MAX_TEXT).ok()?;
    let bytes = text::normalise(&bytes).map_or(bytes, String::into_bytes);
    let content = bytes.trim_ascii_end();
    (!content.is_empty()).then(|| Digest::of_bytes(content))
}
