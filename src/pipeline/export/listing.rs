//! How many cases a judge lists for a set of tests.

use super::groups::{self, Sharing};
use crate::pipeline::test::Test;

#[derive(Clone, Copy)]
pub struct Listing {
    pub rule: Rule,
    /// Whether the samples are listed once more, on their own.
    pub samples_again: bool,
}

#[derive(Clone, Copy)]
pub enum Rule {
    Once,
    InEachSubtask,
    InGroups(Sharing),
}

impl Listing {
    /// Under `InGroups`, the least that it can be.
    pub fn cases_of(self, test: &Test) -> usize {
        let cases = match self.rule {
            Rule::Once | Rule::InGroups(Sharing::HelpersAndSamples) => 1,
            Rule::InEachSubtask => test.subtasks.len(),
            Rule::InGroups(_) => test.subtasks.len().min(1),
        };
        cases + usize::from(test.sample && self.samples_again)
    }

    pub fn cases(self, subtasks: usize, tests: &[&Test]) -> usize {
        let Rule::InGroups(sharing) = self.rule else {
            return tests.iter().map(|test| self.cases_of(test)).sum();
        };
        let groups = groups::arrange(subtasks, tests, sharing);
        let again = tests
            .iter()
            .filter(|test| test.sample && self.samples_again);
        groups.iter().map(|group| group.tests.len()).sum::<usize>() + again.count()
    }

    /// For each subtask, the tests of which one must stay so that none is listed twice for it.
    pub fn own_tests<'a>(self, subtasks: usize, tests: &[&'a Test]) -> Vec<Vec<&'a Test>> {
        if let Rule::InGroups(sharing) = self.rule {
            let groups = groups::arrange(subtasks, tests, sharing).into_iter();
            return groups
                .filter_map(|group| group.subtask.map(|_| group.tests))
                .collect();
        }
        let members = |id| {
            tests
                .iter()
                .copied()
                .filter(move |test| test.subtasks.contains(&id))
        };
        (1..=subtasks as u32)
            .map(|id| members(id).collect())
            .collect()
    }
}
