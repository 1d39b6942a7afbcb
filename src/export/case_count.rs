//! Counts the cases that a judge lists for a set of tests. A test that several subtasks share is
//! one case on some judges, and several on others.

use super::groups::{self, Sharing};
use crate::package::test::Test;

#[derive(Clone, Copy)]
pub struct CaseCounting {
    pub rule: ListingRule,
    /// Some judges list the samples a second time, apart from the subtasks.
    pub samples_again: bool,
}

#[derive(Clone, Copy)]
pub enum ListingRule {
    Once,
    InEachSubtask,
    /// The tests are listed as `groups::arrange` arranges them.
    InGroups(Sharing),
}

impl CaseCounting {
    /// Returns how often the judge lists a test. Under `InGroups` this is only a lower bound.
    pub fn fewest_for(self, test: &Test) -> usize {
        let cases = match self.rule {
            ListingRule::Once | ListingRule::InGroups(Sharing::HelpersAndSamples) => 1,
            ListingRule::InEachSubtask => test.subtasks.len(),
            ListingRule::InGroups(_) => test.subtasks.len().min(1),
        };
        cases + usize::from(test.sample && self.samples_again)
    }

    pub fn count(self, subtasks: usize, tests: &[&Test]) -> usize {
        let ListingRule::InGroups(sharing) = self.rule else {
            return tests.iter().map(|test| self.fewest_for(test)).sum();
        };
        let groups = groups::arrange(subtasks, tests, sharing);
        let in_groups: usize = groups.iter().map(|group| group.tests.len()).sum();
        let samples = tests.iter().filter(|test| test.sample).count();
        in_groups + if self.samples_again { samples } else { 0 }
    }

    /// Returns the tests that the judge lists under each subtask itself. A choice of tests must
    /// keep one of each list, or that subtask would be empty or would repeat a test.
    pub fn own_tests<'a>(self, subtasks: usize, tests: &[&'a Test]) -> Vec<Vec<&'a Test>> {
        if let ListingRule::InGroups(sharing) = self.rule {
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
