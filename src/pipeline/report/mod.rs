//! Writes `report.html`, a self-contained page about the last build.
//!
//! The page is made from `maud` templates, which escape every value that is put into them. A build
//! removes the old report before it starts, so a page that says "passed" is never out of date.

mod cards;
mod tables;

use super::backup::Backup;
use super::build::Build;
use crate::package::manifest::Manifest;
use crate::package::problem::Problem;
use crate::package::seed::{Secrecy, is_public};
use crate::support::html::{PAGE_END, page_start};
use crate::support::{console, files, text};
use anyhow::{Context, Error, Result};
use maud::{Markup, PreEscaped, html};
use std::fs::{self, File};
use std::io::{BufWriter, Read, Write};
use std::path::Path;

pub const FILE: &str = "report.html";
/// Every report's title ends with these words, which tell it from a page of the user's own.
const TITLE_END: &str = ": build report";

/// Writes the report of a finished build. `section` is what the caller knows about the strength of
/// the tests, and is shown after the solutions.
pub fn write(
    out: &Path,
    manifest: &Manifest,
    problem: &dyn Problem,
    build: &Build,
    section: Option<Markup>,
) -> Result<()> {
    let public = is_public(manifest, build.seed);
    let (rows, limits) = (build.solutions(manifest), &manifest.limits);
    let shown = cards::chosen(build, &rows);
    let body = html! {
        p.banner.warning[public].plain[!public] { strong { (Secrecy { public }) } }
        p {
            (text::count(build.tests.len(), "test")) ", seed " (build.seed) ", limits "
            (limits.time_ms()) " ms and " (limits.memory_mib()) " MiB. "
            "This page shows the tests and their answers: keep it from contestants."
        }
        @if !build.unreached_limits.is_empty() {
            p.banner.warning {
                "Limits that no test reaches: " (text::join(&build.unreached_limits, "; ")) "."
            }
        }
        @if !build.notes.is_empty() {
            div.banner.warning {
                strong { "Notes" }
                ul { @for note in &build.notes { li { (note) } } }
            }
        }
        h2 { "Solutions" }
        p { "Each cell has the verdict, the longest CPU time, and the first test that fails." }
        (tables::solutions(manifest, build, &rows))
        @if let Some(section) = &section { (section) }
        @if !build.bounds.is_empty() { h2 { "Bounds reached" } (tables::bounds(manifest, build)) }
        h2 { "Tests" }
        p {
            (problem.legend())
            " After a solution breaks a limit, the later tests of that subtask are not run for it."
        }
        @if shown.len() < build.tests.len() {
            p {
                "Only " (shown.len()) " tests are shown: the first ones, and those linked above. "
                "The archive has all."
            }
        }
    };
    let card = |index| cards::card(&build.tests[index], index, &rows, problem);
    let cards = shown.into_iter().map(card);
    page(out, &manifest.problem.title, &build.faults, body, cards)
}

/// Writes the report of a build that stopped with an error. A failure to write it is ignored,
/// because the build's own error matters more.
pub fn write_failure(out: &Path, error: &Error) {
    let faults = [format!("{error:#}")];
    let _ = page(out, "dab", &faults, html! {}, std::iter::empty());
}

/// Replaces the report, if there is one, when the package can no longer be opened.
pub fn mark_as_failed(out: &Path, error: &Error) {
    if is_report(&out.join(FILE)) && withdraw(out).is_ok() {
        write_failure(out, error);
    }
}

/// Removes the last report, so that not even a build that is killed leaves one that says "passed".
pub fn withdraw(out: &Path) -> Result<()> {
    let path = out.join(FILE);
    if !path.is_file() {
        return Ok(());
    }
    if !is_report(&path) {
        let backup = Backup::new(&path, out, "report")?.path;
        let (path, backup) = (path.display(), backup.display());
        console::notice(format_args!(
            "{path} is not a build report; kept it as {backup}"
        ));
    } else if path.is_symlink() {
        // The user wants the page where the link leads, so the link must stay.
        write_failure(out, &Error::msg("the build has not finished"));
        return Ok(());
    }
    fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))
}

fn is_report(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file: File| file.take(16 << 10).read_to_end(&mut start);
    let was_read = path.is_file() && File::open(path).and_then(read).is_ok();
    was_read && String::from_utf8_lossy(&start).contains(&format!("{TITLE_END}</title>"))
}

/// Writes the page. The tests' cards are most of it, so they are streamed into the file.
fn page(
    out: &Path,
    problem: &str,
    faults: &[String],
    body: Markup,
    cards: impl Iterator<Item = Markup>,
) -> Result<()> {
    let title = format!("{problem}{TITLE_END}");
    let start = html! {
        (page_start("en", &title, include_str!("page.css")))
        h1 { (title) }
        (banner(faults))
        (body)
        (PreEscaped(r#"<div class="gallery">"#))
    };
    let end = html! { (PreEscaped("</div>")) (PAGE_END) };
    files::replace(&out.join(FILE), |file| {
        let mut file = BufWriter::new(file);
        for part in [start].into_iter().chain(cards).chain([end]) {
            file.write_all(part.0.as_bytes())?;
        }
        Ok(file.flush()?)
    })
}

fn banner(faults: &[String]) -> Markup {
    html! {
        @if faults.is_empty() {
            p.banner.pass {
                strong { "The build passed." } " Every solution got its declared verdicts."
            }
        } @else {
            div.banner.fault {
                strong { "The build failed." } " No new archive was written."
                ul { @for fault in faults { li { (fault) } } }
            }
        }
    }
}
