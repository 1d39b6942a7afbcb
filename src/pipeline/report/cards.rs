//! Draws the report's cards. A card shows one test, its answer, and the solutions that it defeats.

use crate::package::problem::Problem;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::build::{Build, SolutionResult};
use crate::support::text;
use maud::{Markup, html};
use std::collections::HashSet;

/// Later tests get a card only if a table links to it, so that a browser can open any report.
const FIRST_TESTS: usize = 300;
/// An input above this size is not drawn as a picture; its start is quoted instead.
const PORTRAYED_BYTES: usize = 16 << 10;
const QUOTED_BYTES: usize = 2000;

/// Returns the indices of the tests that get a card.
pub fn chosen(build: &Build, rows: &[SolutionResult]) -> Vec<usize> {
    let results = rows.iter().flat_map(|row| &row.subtasks);
    let failed = results.filter_map(|result| Some(&result.failure?.0.name));
    let at_bounds = build.bounds.iter().flat_map(|bound| &bound.test);
    let linked: HashSet<&String> = failed.chain(at_bounds).collect();
    let is_shown =
        |&index: &usize| index < FIRST_TESTS || linked.contains(&build.tests[index].name);
    (0..build.tests.len()).filter(is_shown).collect()
}

pub fn card(test: &Test, index: usize, rows: &[SolutionResult], problem: &dyn Problem) -> Markup {
    let defeat = |row: &SolutionResult| match row.results.0[index].as_ref()?.verdict {
        Verdict::Ac => None,
        Verdict::Wa => Some(row.solution.name()),
        verdict => Some(format!("{} ({verdict})", row.solution.name())),
    };
    let defeated = text::join(rows.iter().filter_map(defeat), ", ");
    let head = test.input.head(PORTRAYED_BYTES).unwrap_or_default();
    let is_whole = head.len() as u64 == test.input.size();
    let portrait = &is_whole.then(|| problem.portrait(&head)).flatten();
    let quoted = &head[..head.len().min(QUOTED_BYTES)];
    html! {
        article id={ "test-" (test.name) } {
            h3 { (test.name) ": " (test.why) }
            @match portrait {
                Some(portrait) => { (portrait.picture.svg()) }
                None => { pre { (String::from_utf8_lossy(quoted)) } }
            }
            dl {
                @if let Some(portrait) = portrait {
                    dt { "profile" } dd { (portrait.summary) }
                } @else if (quoted.len() as u64) < test.input.size() {
                    dt { "size" } dd { (test.input.size()) " bytes; only the start is shown" }
                }
                dt { "answer" } dd { (test.answer_text()) }
                dt { "subtasks" } dd { (text::join(&test.subtasks, ", ")) }
                dt { "defeats" } dd { @if defeated.is_empty() { "none" } @else { (defeated) } }
                dt { "made by" } dd { code { (test.origin) } }
            }
        }
    }
}
