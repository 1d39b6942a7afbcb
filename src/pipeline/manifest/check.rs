//! The rules of `subtasks.toml` that its types cannot state.

use super::{Conventions, Entry, FILE, Manifest, Solution};
use crate::pipeline::verdict::Verdict;
use anyhow::{Result, bail};
use std::collections::BTreeSet;
use std::fmt::Display;
use toml::Spanned;

const MOST_TESTS: usize = 10_000;

impl Manifest {
    pub(super) fn check(&self) -> Result<()> {
        let name = &self.problem.short_name;
        let plain = !name.get_ref().is_empty()
            && name
                .get_ref()
                .bytes()
                .all(|b| b.is_ascii_lowercase() || b.is_ascii_digit());
        self.require(
            plain,
            name,
            "judges need a `short_name` of lower-case letters and digits",
        )?;
        let limits = &self.limits;
        let sizes = limits
            .input_kib
            .iter()
            .chain(&limits.output_kib)
            .map(|kib| (kib, 1 << 16));
        for (limit, most) in [(&limits.time_ms, 600_000), (&limits.memory_mib, 1 << 16)]
            .into_iter()
            .chain(sizes)
        {
            self.require(
                (1..=most).contains(limit.get_ref()),
                limit,
                format!("this limit must be between 1 and {most}"),
            )?;
        }
        self.check_subtasks()?;
        self.check_solutions()?;
        let mut total = 0usize;
        for entry in &self.tests {
            self.check_entry(entry)?;
            total = total.saturating_add(entry.count());
            self.require(
                total <= MOST_TESTS,
                &entry.why,
                format!("the plan has more than {MOST_TESTS} tests"),
            )?;
        }
        Ok(())
    }

    fn require<T>(&self, holds: bool, value: &Spanned<T>, otherwise: impl Display) -> Result<()> {
        if holds {
            Ok(())
        } else {
            Err(self.mistake(value, otherwise))
        }
    }

    fn check_subtasks(&self) -> Result<()> {
        let Some(last) = self.subtasks.last() else {
            bail!("{FILE}: there is no [[subtask]]")
        };
        for (subtask, id) in self.subtasks.iter().zip(1..) {
            self.require(
                subtask.id() == id,
                &subtask.id,
                format!("subtasks are numbered in order: expected id {id}"),
            )?;
            self.require(
                subtask.points() > 0,
                &subtask.points,
                "a subtask needs at least 1 point",
            )?;
            if let Some(group) = &subtask.group {
                let is_testlib = self.conventions == Conventions::Testlib;
                self.require(
                    is_testlib,
                    group,
                    "`group` needs `conventions = \"testlib\"`",
                )?;
            }
        }
        let conditions = self
            .subtasks
            .iter()
            .flat_map(|subtask| subtask.reach.iter().chain([&subtask.condition]));
        for (fact, _) in conditions
            .chain([&self.limits.input])
            .flat_map(|condition| condition.ranges())
        {
            // These names travel as arguments through other judges' scripts.
            let plain = !fact.get_ref().is_empty()
                && fact
                    .get_ref()
                    .bytes()
                    .all(|b| b.is_ascii_alphanumeric() || b == b'_');
            self.require(
                plain,
                fact,
                "the name of a fact has only letters, digits and `_`",
            )?;
        }
        let total: u64 = self
            .subtasks
            .iter()
            .map(|subtask| u64::from(subtask.points()))
            .sum();
        let parts = self.subtasks.iter().map(|subtask| {
            format!(
                "{} on line {}",
                subtask.points(),
                self.line(&subtask.points)
            )
        });
        let parts = crate::pipeline::text::join(parts, ", ");
        self.require(
            total == 100,
            &last.points,
            format!("the points total {total}, not 100 ({parts})"),
        )
    }

    fn check_solutions(&self) -> Result<()> {
        let mut names = BTreeSet::new();
        for solution in &self.solutions {
            let (verdicts, subtasks) = (solution.expect.get_ref(), self.subtasks.len());
            let what = format!(
                "expected {subtasks} verdicts, one for each subtask, found {}",
                verdicts.len()
            );
            self.require(verdicts.len() == subtasks, &solution.expect, what)?;
            self.require(
                !verdicts.contains(&Verdict::Ce),
                &solution.expect,
                "a package's solutions must compile",
            )?;
            let name = solution.name();
            self.require(
                names.insert(name.clone()),
                &solution.source,
                format!("a second solution is named `{name}`"),
            )?;
        }
        if !self.solutions.iter().any(Solution::can_give_answers) {
            bail!(
                "{FILE}: no solution can give the answers: one that is not optional must expect AC on every subtask"
            );
        }
        Ok(())
    }

    fn check_entry(&self, entry: &Entry) -> Result<()> {
        self.require(
            !entry.why.get_ref().trim().is_empty(),
            &entry.why,
            "say `why` this test exists",
        )?;
        self.require(
            entry.file.is_some() != entry.generate.is_some(),
            &entry.why,
            "a test has either `file` or `generate`",
        )?;
        if let Some(count) = &entry.count {
            self.require(
                entry.generate.is_some() && entry.count() > 0,
                count,
                "`count` is at least 1, and needs `generate`",
            )?;
        }
        if let Some(seeded) = &entry.seeded {
            self.require(
                entry.generate.is_some(),
                seeded,
                "`seeded` needs `generate`",
            )?;
        }
        if let Some(command) = &entry.generate {
            let words = entry.words();
            self.require(
                !words.is_empty(),
                command,
                "expected a generator and its arguments, with every quote closed",
            )?;
            let known = self.generators.contains_key(&words[0]);
            self.require(
                known,
                command,
                format!("there is no generator `{}` in [generators]", words[0]),
            )?;
            let seeded = words
                .iter()
                .any(|word| word == "--seed" || word.starts_with("--seed="));
            self.require(
                !seeded || !entry.is_seeded(),
                command,
                "leave `--seed` out: the build passes it",
            )?;
        }
        Ok(())
    }
}
