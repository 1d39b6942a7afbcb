//! How many cases a judge lists for a set of tests.

use super::groups::{self, Sharing};
use crate::package::test::Test;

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
        let in_groups: usize = groups.iter().map(|group| group.tests.len()).sum();
        let samples = tests.iter().filter(|test| test.sample).count();
        in_groups + if self.samples_again { samples } else { 0 }
    }

    /// For each subtask, the tests of which one must stay so that none is listed twice for it.
    pub fn own_tests<'a>(self, subtasks: usize, tests: &[&'a Test]) -> Vec<Vec<&'a Test>> {
        if let Rule::InGroups(sharing) = self.rule {
            let groups = groups::arrange(subtasks, tests, sharing).into_iter();
            let scored = groups.filter(|group| group.subtask.is_some());
            return scored.map(|group| group.tests).collect();
        }
        let members = |id| {
            let mut members = tests.to_vec();
            members.retain(|test| test.subtasks.contains(&id));
            members
        };
        (1..=subtasks as u32).map(members).collect()
    }
}
