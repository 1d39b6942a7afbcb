//! The text view of a build. The tables come first, so that the conclusion stays in sight.

use super::summary::{BuildSummary, SolutionRow, SubtaskCell};
use crate::package::manifest::FILE;
use crate::package::pins;
use crate::package::verdict::Verdict;
use crate::pipeline::build::{by_condition, subtask_headings};
use crate::pipeline::record_verdicts::VerdictChange;
use crate::support::console::{BAD, GOOD, PLAIN};
use crate::support::table::Table;
use crate::support::text::{count, join, printable};
use std::fmt::{self, Formatter};

const SOLUTIONS_ON_A_SCREEN: usize = 30;
const NAMES_ON_A_LINE: usize = 5;

impl fmt::Display for BuildSummary {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let details = &self.details;
        if !details.is_short && !self.bounds.is_empty() {
            writeln!(out, "{}\n", self.bounds_table())?;
        }
        match self.recorded.as_deref() {
            None => self.write_solutions(out)?,
            Some([]) => writeln!(out, "nothing to record: every `expect` holds")?,
            Some(changes) => write_changes(out, changes)?,
        }
        let (tests, seed) = (count(self.tests, "test"), &self.seed);
        let sizes = join(&details.subtask_sizes, ", ");
        writeln!(out, "\n{tests} from seed {seed}; the subtasks have {sizes}")?;
        self.write_bounds(out)?;
        if let Some(headline) = &details.strength_headline {
            writeln!(out, "strength: {headline}")?;
        }
        self.write_reruns(out)?;
        let written = join(details.written.iter().map(|path| path.display()), " and ");
        writeln!(out, "wrote {written}")?;
        if details.has_pinned {
            writeln!(out, "pinned the tests in {}", pins::FILE)?;
        }
        for line in &details.replaced {
            writeln!(out, "{line}")?;
        }
        write!(out, "{}", self.secrecy)?;
        if !self.secrecy.public && !details.depends_on_seed {
            write!(out, " But any other seed gives the same tests.")?;
        }
        Ok(())
    }
}

impl BuildSummary {
    fn subtask_count(&self) -> usize {
        self.details.subtask_sizes.len()
    }

    fn write_bounds(&self, out: &mut Formatter) -> fmt::Result {
        let missed = || self.bounds.iter().filter(|bound| bound.test.is_none());
        if !self.bounds.is_empty() && missed().count() == 0 {
            writeln!(out, "bounds: all {} reached", self.bounds.len())?;
        }
        for id in (1..).take(self.subtask_count()) {
            let of_subtask = missed().filter(|bound| bound.subtask == id);
            let conditions = join(of_subtask.map(|bound| &bound.condition), "; ");
            if !conditions.is_empty() {
                writeln!(out, "{BAD}NOT REACHED{BAD:#} in subtask {id}: {conditions}")?;
            }
        }
        if !self.unreached_limits.is_empty() {
            let limits = join(&self.unreached_limits, "; ");
            writeln!(out, "limits that no test reaches: {limits}")?;
        }
        Ok(())
    }

    /// Names the solutions that did not come from the cache, unless that is all of them.
    fn write_reruns(&self, out: &mut Formatter) -> fmt::Result {
        let rerun = self.solutions.iter().filter(|solution| solution.runs > 0);
        let rerun: Vec<&str> = rerun.map(|solution| &*solution.name).collect();
        let names = match rerun.len() {
            number if number == self.solutions.len() || self.recorded.is_some() => return Ok(()),
            0 => "none, all cached".into(),
            number if number > NAMES_ON_A_LINE && self.details.is_short => {
                count(number, "solution")
            }
            _ => printable(&rerun.join(", ")),
        };
        writeln!(out, "judged again: {names}")
    }

    fn bounds_table(&self) -> Table {
        let first = ["bound reached, by test".into()].into_iter();
        let mut table = Table::new(first.chain(subtask_headings(self.subtask_count())));
        for (condition, cells) in by_condition(&self.bounds, self.subtask_count()) {
            table.row(condition);
            for cell in cells {
                match cell.map(|bound| &bound.test) {
                    None => table.cell("."),
                    Some(Some(test)) => table.styled(test, GOOD),
                    Some(None) => table.styled("NOT REACHED", BAD),
                };
            }
        }
        table
    }

    /// Writes the table of solutions. If some must be left out, those that fail their declarations
    /// are shown first.
    fn write_solutions(&self, out: &mut Formatter) -> fmt::Result {
        let mut shown: Vec<&SolutionRow> = self.solutions.iter().collect();
        if self.details.is_short && shown.len() > SOLUTIONS_ON_A_SCREEN {
            shown.sort_by_key(|solution| solution.is_as_declared());
            shown.truncate(SOLUTIONS_ON_A_SCREEN - 1);
        }
        let mut headings = vec!["solution".to_string()];
        headings.extend(subtask_headings(self.subtask_count()));
        headings.extend(["score", "declared", "slowest AC"].map(String::from));
        let mut table = Table::new(headings);
        for solution in &shown {
            add_solution(&mut table, solution);
        }
        writeln!(out, "{table}")?;
        match self.solutions.len() - shown.len() {
            0 => Ok(()),
            more => writeln!(out, "and {more} more, which the report and --verbose show"),
        }
    }
}

fn add_solution(table: &mut Table, solution: &SolutionRow) {
    table.row(&solution.name);
    for cell in &solution.subtasks {
        match (cell.verdict, &cell.declared) {
            (found, declared) if !declared.allows(found) => {
                table.styled(format_args!("{found}, not {declared}"), BAD)
            }
            (Verdict::Ac, _) => table.styled(Verdict::Ac, GOOD),
            (found, _) => table.cell(found),
        };
    }
    let is_as_declared = solution.score == solution.declared;
    let style = if is_as_declared { PLAIN } else { BAD };
    table.styled(solution.score, style).cell(solution.declared);
    let time = |cell: &SubtaskCell| (cell.verdict == Verdict::Ac).then_some(cell.time_ms);
    let slowest = solution.subtasks.iter().filter_map(time).max();
    table.cell(slowest.map_or("-".into(), |ms| format!("{ms} ms")));
}

fn write_changes(out: &mut Formatter, changes: &[VerdictChange]) -> fmt::Result {
    let mut table = Table::new(["solution", "was declared", "is now"]);
    for VerdictChange { name, old, new } in changes {
        let old = if old.is_empty() {
            "(new)".into()
        } else {
            join(old, " ")
        };
        table.row(name).cell(old).cell(join(new, " "));
    }
    let solutions = count(changes.len(), "solution");
    writeln!(
        out,
        "{table}\nrecorded the verdicts of {solutions} in {FILE}"
    )
}
