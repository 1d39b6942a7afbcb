//! `report.html`: one offline page about the last build. `maud` escapes every value put into it.

mod cards;
mod tables;

use super::build::Build;
use super::kept::Kept;
use crate::package::manifest::Manifest;
use crate::package::problem::Problem;
use crate::support::{console, files, text};
use anyhow::{Context, Error, Result};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::fs::{self, File};
use std::io::{BufWriter, Read, Write};
use std::path::Path;

pub const FILE: &str = "report.html";
/// Every report's title ends so, which is how one is told from a user's own page.
const TITLE_END: &str = ": build report";

/// What the pipeline cannot know of a build.
pub struct Extras {
    pub is_public: bool,
    /// The same in words.
    pub secrecy: String,
    /// Shown after the solutions.
    pub section: Option<Markup>,
}

pub fn write(
    out: &Path,
    manifest: &Manifest,
    problem: &dyn Problem,
    build: &Build,
    extras: &Extras,
) -> Result<()> {
    let (rows, limits) = (build.solutions(manifest), &manifest.limits);
    let shown = cards::chosen(build, &rows);
    let body = html! {
        p.banner.warning[extras.is_public].plain[!extras.is_public] { strong { (extras.secrecy) } }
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
        h2 { "Solutions" }
        p { "Each cell has the verdict, the longest CPU time, and the first test that fails." }
        (tables::solutions(manifest, build, &rows))
        @if let Some(section) = &extras.section { (section) }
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

/// For a build that stopped. Its own error matters more than one in writing this.
pub fn write_failure(out: &Path, error: &Error) {
    let faults = [format!("{error:#}")];
    let _ = page(out, "dab", &faults, html! {}, std::iter::empty());
}

/// For a package that cannot be opened any more; where there is no report, none is needed.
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
        let kept = Kept::new(&path, out, "report")?.path;
        let (path, kept) = (path.display(), kept.display());
        console::notice(format_args!(
            "{path} is not a build report; kept it as {kept}"
        ));
    } else if path.is_symlink() {
        // The user wants the page where the link leads.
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

/// The cards are most of the page, so each goes straight into the file.
fn page(
    out: &Path,
    problem: &str,
    faults: &[String],
    body: Markup,
    cards: impl Iterator<Item = Markup>,
) -> Result<()> {
    let title = format!("{problem}{TITLE_END}");
    let start = html! {
        (DOCTYPE)
        (PreEscaped(r#"<html lang="en">"#))
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            title { (title) }
            style { (PreEscaped(include_str!("page.css"))) }
        }
        (PreEscaped("<body>"))
        h1 { (title) }
        (banner(faults))
        (body)
        (PreEscaped(r#"<div class="gallery">"#))
    };
    let end = PreEscaped("</div></body></html>".to_string());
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
