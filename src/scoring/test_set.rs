//! Someone else's tests as a whole: each one examined, and the repeats among them.

use super::foreign_test::{Examiner, ForeignTest};
use super::inputs::{Layout, Pair};
use crate::pipeline::jury::Jury;
use crate::support::console;
use crate::support::digest::Digest;
use crate::support::text::{count, join};
use anyhow::{Result, anyhow};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};

pub struct TestSet {
    /// Without the copies.
    pub tests: Vec<ForeignTest>,
    /// How many tests a judge's format repeats for another group.
    pub copies: usize,
    /// Each harmless oddity, with the number of tests that have it.
    pub forms: BTreeMap<&'static str, usize>,
}

/// Whether the tests' inputs and answers stay, which takes their size in temporary space.
#[derive(Clone, Copy, PartialEq)]
pub enum Data {
    Keep,
    Drop,
}

impl TestSet {
    pub fn examine(jury: &Jury, layout: &Layout, data: Data) -> Result<TestSet> {
        let examiner = Examiner { jury };
        let bar = console::progress("audit", layout.pairs.len());
        let examine = |pair: &Pair| {
            // A failure of the jury says nothing about the set, and must not give its exit code.
            let examined = examiner.examine(pair);
            let mut foreign =
                examined.map_err(|error| anyhow!("{}: {error:#}", pair.input.name))?;
            if data == Data::Drop {
                (foreign.test.input, foreign.test.answer) = Default::default();
            }
            bar.inc(1);
            Ok(foreign)
        };
        let tests: Result<_> = layout.pairs.par_iter().map(examine).collect();
        let tests = without_copies(&layout.pairs, tests?);
        let mut forms = BTreeMap::new();
        for &form in tests.iter().flat_map(|foreign| &foreign.forms) {
            *forms.entry(form).or_default() += 1;
        }
        Ok(TestSet {
            copies: layout.pairs.len() - tests.len(),
            tests,
            forms,
        })
    }

    /// The harmless oddities in words, if there are any.
    pub fn forms_in_words(&self, layout: &Layout) -> Option<String> {
        let in_words = |(form, &tests)| format!("{form} in {}", count(tests, "test"));
        let mut forms: Vec<String> = self.forms.iter().map(in_words).collect();
        forms.extend(layout.has_mac_folder.then(|| "a __MACOSX folder".into()));
        (!forms.is_empty()).then(|| format!("read as if clean: {}", join(forms, "; ")))
    }
}

/// Drops the copies that a format needs, and marks the other repeats as duplicates.
fn without_copies(pairs: &[Pair], mut tests: Vec<ForeignTest>) -> Vec<ForeignTest> {
    let mut alike: HashMap<Digest, Vec<usize>> = HashMap::new();
    for (index, foreign) in tests.iter().enumerate() {
        if let Some(input) = foreign.digests[0] {
            alike.entry(input).or_default().push(index);
        }
    }
    let mut is_copy = vec![false; tests.len()];
    for mut indices in alike.into_values() {
        indices.sort_by_key(|&index| pairs[index].input.is_link);
        let first = indices[0];
        for (place, &index) in indices.iter().enumerate().skip(1) {
            let is_apart = |&earlier: &usize| pairs[index].may_copy(&pairs[earlier]);
            let same_answer = tests[index].digests == tests[first].digests;
            is_copy[index] = same_answer && indices[..place].iter().all(is_apart);
            tests[index].duplicate_of = Some(tests[first].test.name.clone());
        }
    }
    let marked = tests.into_iter().zip(is_copy);
    let originals = marked.filter(|(_, is_copy)| !is_copy);
    originals.map(|(foreign, _)| foreign).collect()
}
