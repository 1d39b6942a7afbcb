//! The result of `dab export`, as text and as JSON.

use crate::cli::shared::output::Output;
use crate::export::{ExportSummary, SelectionReport, StrengthLoss};
use crate::package::seed::Secrecy;
use crate::support::text::count;
use anyhow::Error;
use serde::Serialize;
use std::fmt::{self, Formatter};

/// The text names this many of the things that were lost. The JSON names all of them.
const NAMED_LOSSES: usize = 5;

#[derive(Serialize)]
pub struct ExportOutput {
    /// This is `None` when the build fails.
    #[serde(flatten)]
    pub exported: Option<Exported>,
    #[serde(skip)]
    pub faults: Vec<Error>,
}

#[derive(Serialize)]
pub struct Exported {
    #[serde(flatten)]
    pub summary: ExportSummary,
    /// This is `None` when no limit on the number of tests applied.
    pub subset: Option<SelectionReport>,
    pub unreached_limits: Vec<String>,
    /// `dab plan` can choose new tests only for the problem that `dab` knows.
    #[serde(skip)]
    pub can_plan: bool,
    pub seed: String,
    #[serde(flatten)]
    pub secrecy: Secrecy,
}

impl Output for ExportOutput {
    fn errors(&self) -> &[Error] {
        &self.faults
    }
}

impl fmt::Display for ExportOutput {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Some(exported) = &self.exported else {
            return Ok(());
        };
        let summary = &exported.summary;
        writeln!(out, "wrote {}/ and {}", summary.folder, summary.zip)?;
        if let Some(numbering) = &summary.numbering {
            let cases = count(summary.cases, "case");
            writeln!(
                out,
                "wrote {numbering}: our name for each of the judge's {cases}"
            )?;
        }
        if let Some(selection) = &exported.subset {
            write_selection(out, selection)?;
        }
        let weak = "Limits that no test reaches, so a solution for smaller inputs may pass";
        write_list(out, weak, &exported.unreached_limits)?;
        if exported.can_plan && !exported.unreached_limits.is_empty() {
            writeln!(
                out,
                "`dab plan --write` chooses tests for the current limits."
            )?;
        }
        write_list(out, "Shipped, but not tried here", &summary.untried)?;
        write_list(out, "Left to do by hand", &summary.steps)?;
        write!(out, "\n{}", exported.secrecy)
    }
}

fn write_list(out: &mut Formatter, heading: &str, items: &[String]) -> fmt::Result {
    if !items.is_empty() {
        writeln!(out, "\n{heading}:")?;
    }
    items.iter().try_for_each(|item| writeln!(out, "- {item}"))
}

fn write_selection(out: &mut Formatter, selection: &SelectionReport) -> fmt::Result {
    let kept = selection.kept.len();
    let all = count(kept + selection.dropped.len(), "test");
    writeln!(
        out,
        "\nKept {kept} of {all}. Every solution keeps its declared score."
    )?;
    if let Some(limit) = selection.judge_limit {
        writeln!(
            out,
            "This judge takes {limit} cases as it is installed. If yours takes more, give that \
             number with --max-tests."
        )?;
    }
    if !selection.bounds_lost.is_empty() {
        let bounds = count(selection.bounds_lost.len(), "bound");
        writeln!(out, "No longer reached: {bounds}; --json names them.")?;
    }
    match &selection.strength {
        Some(loss) => write_loss(out, loss),
        None => writeln!(
            out,
            "The strength that was lost is not known for this problem."
        ),
    }
}

fn write_loss(out: &mut Formatter, loss: &StrengthLoss) -> fmt::Result {
    // The percentage is rounded down, so that 100 means all.
    let percent = |caught: usize| {
        let per_mille = (1000 * caught).checked_div(loss.catchable);
        per_mille.map_or(100.0, |per_mille| per_mille as f64 / 10.0)
    };
    writeln!(
        out,
        "Strength: {}%, from {}%. Lost: {} of {} caught (mutant, subtask) pairs.",
        percent(loss.caught),
        percent(loss.caught_before),
        loss.lost.len(),
        loss.caught_before
    )?;
    write_first_names(out, &loss.lost)?;
    if loss.no_longer_stopped.is_empty() {
        let reassurance = "No known wrong or slow solution gains the full score from this choice.";
        return writeln!(out, "{reassurance}");
    }
    let solutions = count(loss.no_longer_stopped.len(), "known wrong or slow solution");
    writeln!(
        out,
        "With so few tests, {solutions} would earn the full score:"
    )?;
    write_first_names(out, &loss.no_longer_stopped)
}

fn write_first_names(out: &mut Formatter, names: &[String]) -> fmt::Result {
    for name in names.iter().take(NAMED_LOSSES) {
        writeln!(out, "  {name}")?;
    }
    match names.len().saturating_sub(NAMED_LOSSES) {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more; --json names them"),
    }
}
