//! Checks the rules of `subtasks.toml` that its types cannot state, such as that the points total
//! 100. Each error quotes the line at fault.

use super::{Conventions, FILE, Manifest, Solution, Subtask, TestEntry};
use crate::package::verdict::Verdict;
use crate::support::text;
use anyhow::{Result, bail};
use std::collections::BTreeSet;
use std::fmt::Display;
use toml::Spanned;

const MOST_TESTS: usize = 10_000;

fn consists_of(text: &str, allowed: fn(char) -> bool) -> bool {
    !text.is_empty() && text.chars().all(allowed)
}

impl Manifest {
    pub(super) fn check(&self) -> Result<()> {
        let name = &self.problem.short_name;
        let is_plain = consists_of(name.get_ref(), |c| matches!(c, 'a'..='z' | '0'..='9'));
        let rule = "judges need a `short_name` of lower-case letters and digits";
        self.require(is_plain, name, rule)?;
        self.check_limits()?;
        self.check_subtasks()?;
        self.check_names_of_facts()?;
        self.check_points()?;
        self.check_solutions()?;
        self.check_entries()
    }

    pub(super) fn check_entries(&self) -> Result<()> {
        let mut total = 0usize;
        for entry in &self.tests {
            self.check_entry(entry)?;
            total = total.saturating_add(entry.count());
            let excess = format!("the plan has more than {MOST_TESTS} tests");
            self.require_in_entry(entry, total <= MOST_TESTS, &entry.why, excess)?;
        }
        Ok(())
    }

    /// Fails with the line of `value` unless the rule holds.
    fn require<T>(&self, holds: bool, value: &Spanned<T>, otherwise: impl Display) -> Result<()> {
        if holds {
            Ok(())
        } else {
            Err(self.mistake(value, otherwise))
        }
    }

    /// Works as `require` does, for a value that may stand in the plan file.
    fn require_in_entry<T>(
        &self,
        entry: &TestEntry,
        holds: bool,
        value: &Spanned<T>,
        otherwise: impl Display,
    ) -> Result<()> {
        if holds {
            Ok(())
        } else {
            Err(self.mistake_in_entry(entry, value, otherwise))
        }
    }

    fn check_limits(&self) -> Result<()> {
        let limits = &self.limits;
        let time_and_memory = [(&limits.time_ms, 600_000), (&limits.memory_mib, 1 << 16)];
        let sizes = limits.input_kib.iter().chain(&limits.output_kib);
        for (limit, most) in time_and_memory
            .into_iter()
            .chain(sizes.map(|kib| (kib, 1 << 16)))
        {
            let rule = format!("this limit must be between 1 and {most}");
            self.require((1..=most).contains(limit.get_ref()), limit, rule)?;
        }
        Ok(())
    }

    fn check_subtasks(&self) -> Result<()> {
        for (subtask, id) in self.subtasks.iter().zip(1..) {
            let rule = format!("subtasks are numbered in order: expected id {id}");
            self.require(subtask.id() == id, &subtask.id, rule)?;
            let rule = "a subtask needs at least 1 point";
            self.require(subtask.points() > 0, &subtask.points, rule)?;
            if let Some(group) = &subtask.group {
                let rule = "`group` needs `conventions = \"testlib\"`";
                self.require(self.conventions == Conventions::Testlib, group, rule)?;
            }
        }
        Ok(())
    }

    /// The names of facts must be plain, because they pass as arguments through judges' scripts.
    fn check_names_of_facts(&self) -> Result<()> {
        let subtasks = self.subtasks.iter();
        let conditions =
            subtasks.flat_map(|subtask| subtask.reach.iter().chain([&subtask.condition]));
        let conditions = conditions.chain([&self.limits.input]);
        for (fact, _) in conditions.flat_map(|condition| condition.ranges()) {
            let is_plain = consists_of(fact.get_ref(), |c| c.is_ascii_alphanumeric() || c == '_');
            let rule = "the name of a fact has only letters, digits and `_`";
            self.require(is_plain, fact, rule)?;
        }
        Ok(())
    }

    fn check_points(&self) -> Result<()> {
        let Some(last) = self.subtasks.last() else {
            bail!("{FILE}: there is no [[subtask]]")
        };
        let points = self.subtasks.iter().map(Subtask::points);
        let total: u64 = points.map(u64::from).sum();
        let part = |Subtask { points, .. }: &_| format!("{points} on line {}", self.line(points));
        let parts = text::join(self.subtasks.iter().map(part), ", ");
        let mistake = format!("the points total {total}, not 100 ({parts})");
        self.require(total == 100, &last.points, mistake)
    }

    fn check_solutions(&self) -> Result<()> {
        const HINT: &str = "`dab build --record` measures and writes them";
        let mut names = BTreeSet::new();
        for solution in &self.solutions {
            let Solution { source, expect, .. } = solution;
            let (found, wanted) = (expect.get_ref().len(), self.subtasks.len());
            let missing = format!("missing field `expect`, a verdict for each subtask; {HINT}");
            self.require(found > 0, source, missing)?;
            let rule =
                format!("expected {wanted} verdicts, one for each subtask, found {found}; {HINT}");
            self.require(found == wanted, expect, rule)?;
            let compiles = !expect
                .get_ref()
                .iter()
                .any(|expected| expected.allows(Verdict::Ce));
            let rule = "a package's solutions must compile";
            self.require(compiles, expect, rule)?;
            let clash = format!("a second solution is named `{}`", solution.name());
            self.require(names.insert(solution.name()), source, clash)?;
        }
        if !self.solutions.iter().any(Solution::can_give_answers) {
            bail!(
                "{FILE}: no solution can give the answers: one that is not optional must expect \
                 AC on every subtask"
            );
        }
        Ok(())
    }

    fn check_entry(&self, entry: &TestEntry) -> Result<()> {
        let (why, is_generated) = (&entry.why, entry.generate.is_some());
        let has_a_reason = !why.get_ref().trim().is_empty();
        self.require_in_entry(entry, has_a_reason, why, "say `why` this test exists")?;
        let rule = "a test has either `file` or `generate`";
        self.require_in_entry(entry, entry.file.is_some() != is_generated, why, rule)?;
        if let Some(count) = &entry.count {
            let rule = "`count` is at least 1, and needs `generate`";
            self.require_in_entry(entry, is_generated && entry.count() > 0, count, rule)?;
        }
        if let Some(seeded) = &entry.seeded {
            self.require_in_entry(entry, is_generated, seeded, "`seeded` needs `generate`")?;
        }
        let Some(command) = &entry.generate else {
            return Ok(());
        };
        let words = entry.words();
        let rule = "expected a generator and its arguments, with every quote closed";
        self.require_in_entry(entry, !words.is_empty(), command, rule)?;
        let unknown = format!("there is no generator `{}` in [generators]", words[0]);
        self.require_in_entry(
            entry,
            self.generators.contains_key(&words[0]),
            command,
            unknown,
        )?;
        let is_seed = |word: &String| word == "--seed" || word.starts_with("--seed=");
        let has_two_seeds = entry.is_seeded() && words.iter().any(is_seed);
        let rule = "leave `--seed` out: the build passes it";
        self.require_in_entry(entry, !has_two_seeds, command, rule)
    }
}
