//! Arranges overlapping subtasks for judges on which a test has one group, and a group can depend
//! on other groups.
//!
//! A subtask depends on each subtask that it contains. A test that several subtasks share in any
//! other way goes into a helper group of no points, on which they all depend.

use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::support::text;
use anyhow::Result;
use std::collections::BTreeMap;

/// Where a test goes if it is in several subtasks, of which none contains the others.
#[derive(Clone, Copy, PartialEq)]
pub enum Sharing {
    /// The test goes into a helper group.
    Helpers,
    /// The test goes into a helper group. The samples also do, and their groups come first.
    HelpersAndSamples,
    /// The test is listed again in each of those subtasks, and there are no helper groups.
    Copies,
}

pub struct TestGroup<'a> {
    /// A helper group has no subtask.
    pub subtask: Option<u32>,
    /// A group has at least one test.
    pub tests: Vec<&'a Test>,
    /// The indices of the earlier groups that this one depends on, directly or indirectly.
    pub dependencies: Vec<usize>,
}

impl TestGroup<'_> {
    pub fn points(&self, manifest: &Manifest) -> Result<u32> {
        match self.subtask {
            Some(id) => Ok(manifest.subtask(id)?.points()),
            None => Ok(0),
        }
    }
}

/// Returns a step for the organiser if a judge that counts the groups from 1 would show the
/// subtasks under other numbers than the statement does.
pub fn renumbering(groups: &[TestGroup]) -> Option<String> {
    let numbered = groups.iter().zip(1..);
    let scored = numbered.filter_map(|(group, number)| Some((group.subtask?, number)));
    let (ids, numbers): (Vec<u32>, Vec<u32>) = scored.unzip();
    if ids == numbers {
        return None;
    }
    let helpers = match ids.len() < groups.len() {
        true => " The others hold shared tests, and have no points.",
        false => "",
    };
    let (ids, numbers) = (text::join(ids, ", "), text::join(numbers, ", "));
    Some(format!(
        "Tell contestants that subtasks {ids} of the statement are {numbers} on the judge.{helpers}"
    ))
}

/// The number of tests that each pair of subtasks has in common, by their ids.
struct Overlaps(BTreeMap<(u32, u32), usize>);

impl Overlaps {
    fn of(tests: &[&Test]) -> Overlaps {
        let mut counts = BTreeMap::new();
        for test in tests {
            for &one in &test.subtasks {
                for &other in &test.subtasks {
                    *counts.entry((one, other)).or_default() += 1;
                }
            }
        }
        Overlaps(counts)
    }

    /// Tells whether `outer` has every test of `inner`. If two subtasks have the same tests, only
    /// the later one contains the other.
    fn contains(&self, outer: u32, inner: u32) -> bool {
        let common = |one, other| self.0.get(&(one, other));
        let (outer_size, inner_size) = (common(outer, outer), common(inner, inner));
        common(outer, inner) == inner_size && (outer_size, outer) > (inner_size, inner)
    }

    /// Returns the position of the first subtask in `ids` that contains none of the others.
    fn first_innermost(&self, ids: &[u32]) -> Option<usize> {
        let is_outer = |id| ids.iter().any(|&other| self.contains(id, other));
        ids.iter().position(|&id| !is_outer(id))
    }

    /// Returns the subtasks of a test that do not get it from a subtask which they contain.
    fn innermost(&self, test: &Test) -> Vec<u32> {
        let mut ids = test.subtasks.clone();
        ids.retain(|&id| !test.subtasks.iter().any(|&other| self.contains(id, other)));
        ids
    }
}

/// Returns the groups in topological order: each comes after the groups that it depends on.
/// `subtasks` is the number of subtasks, and each of them must have a test.
pub fn arrange<'a>(subtasks: usize, tests: &[&'a Test], sharing: Sharing) -> Vec<TestGroup<'a>> {
    let overlaps = Overlaps::of(tests);
    let mut own: BTreeMap<u32, Vec<&Test>> = BTreeMap::new();
    let mut helpers: Vec<Vec<&Test>> = Vec::new();
    for &test in tests {
        let innermost = overlaps.innermost(test);
        let is_apart = test.sample && sharing == Sharing::HelpersAndSamples;
        if !is_apart && (innermost.len() < 2 || sharing == Sharing::Copies) {
            for id in innermost {
                own.entry(id).or_default().push(test);
            }
            continue;
        }
        // A sample joins only the helper before it, so that the samples keep their order.
        let earliest = if is_apart {
            helpers.len().saturating_sub(1)
        } else {
            0
        };
        let fits = |first: &Test| {
            first.subtasks == test.subtasks
                && (first.sample == test.sample || sharing == Sharing::Helpers)
        };
        let mut candidates = helpers[earliest..].iter_mut();
        match candidates.find(|helper| fits(helper[0])) {
            Some(helper) => helper.push(test),
            None => helpers.push(vec![test]),
        }
    }

    let helper = |tests| TestGroup {
        subtask: None,
        tests,
        dependencies: Vec::new(),
    };
    let mut groups: Vec<TestGroup> = helpers.into_iter().map(helper).collect();
    let mut waiting: Vec<u32> = (1..=subtasks as u32).collect();
    while let Some(next) = overlaps.first_innermost(&waiting) {
        let id = waiting.remove(next);
        let is_needed = |&index: &usize| match groups[index].subtask {
            Some(other) => overlaps.contains(id, other),
            None => groups[index].tests[0].subtasks.contains(&id),
        };
        let dependencies = (0..groups.len()).filter(is_needed).collect();
        // Judges do not expect a group without tests, so one is listed a second time.
        let members = tests.iter().filter(|test| test.subtasks.contains(&id));
        let smallest = members.copied().min_by_key(|test| test.input.size());
        groups.push(TestGroup {
            subtask: Some(id),
            tests: own.remove(&id).unwrap_or(Vec::from_iter(smallest)),
            dependencies,
        });
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use std::collections::BTreeSet;

    #[test]
    fn each_subtask_reaches_exactly_its_tests() {
        let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for round in 0..3000 {
            let subtasks = rng.random_range(1..=5);
            let mut tests: Vec<Test> = (0..rng.random_range(1..=9))
                .map(|number| Test {
                    name: number.to_string(),
                    sample: number < 3,
                    subtasks: (1..=subtasks).filter(|_| rng.random_bool(0.6)).collect(),
                    ..Test::default()
                })
                .collect();
            for id in 1..=subtasks {
                if !tests.iter().any(|test| test.subtasks.contains(&id)) {
                    tests[0].subtasks.push(id);
                }
            }
            let tests: Vec<&Test> = tests.iter().collect();
            let sharing = [
                Sharing::Helpers,
                Sharing::HelpersAndSamples,
                Sharing::Copies,
            ][round % 3];
            let groups = arrange(subtasks as usize, &tests, sharing);
            let name = |test: &&Test| test.name.clone();
            for id in 1..=subtasks {
                let at = groups
                    .iter()
                    .position(|group| group.subtask == Some(id))
                    .unwrap();
                let needs = &groups[at].dependencies;
                assert!(needs.iter().all(|&need| need < at));
                let mut indirect = needs.iter().flat_map(|&need| &groups[need].dependencies);
                assert!(indirect.all(|need| needs.contains(need)));
                let reached = needs
                    .iter()
                    .chain([&at])
                    .flat_map(|&index| &groups[index].tests);
                let members = tests.iter().filter(|test| test.subtasks.contains(&id));
                assert_eq!(
                    reached.map(name).collect::<BTreeSet<_>>(),
                    members.map(name).collect()
                );
            }
            assert!(groups.iter().all(|group| !group.tests.is_empty()));
        }
    }
}
