//! Checks a whole set of someone else's tests, and finds the repeats among them.

use super::defect::{Defect, DefectKind};
use super::test::{Examiner, ForeignTest};
use super::test_files::{FilePair, TestFiles};
use crate::package::test::Test;
use crate::pipeline::jury::Jury;
use crate::support::console;
use crate::support::digest::Digest;
use crate::support::text::{count, join};
use anyhow::{Result, anyhow, ensure};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// A message names at most this many bad tests.
const NAMED_FAULTS: usize = 5;

pub struct TestSet {
    /// The tests, without the copies that a judge's format needs.
    pub tests: Vec<ForeignTest>,
    /// How many tests a judge's format repeats for another group.
    pub copies: usize,
    /// Each harmless oddity, with the number of tests that have it.
    pub forms: BTreeMap<&'static str, usize>,
}

/// Says whether to keep the inputs and answers after checking them, which takes temporary space.
#[derive(Clone, Copy, PartialEq)]
pub enum TestData {
    Keep,
    Drop,
}

impl TestSet {
    pub fn examine(jury: &Jury, files: &TestFiles, data: TestData) -> Result<TestSet> {
        let examiner = Examiner { jury };
        let bar = console::progress("audit", files.pairs.len());
        let examine = |pair: &FilePair| {
            // A failure of the jury says nothing about the set, so it must not stay a `Finding`.
            let examined = examiner.examine(pair);
            let mut foreign =
                examined.map_err(|error| anyhow!("{}: {error:#}", pair.input.name))?;
            if data == TestData::Drop {
                (foreign.test.input, foreign.test.answer) = Default::default();
            }
            bar.inc(1);
            Ok(foreign)
        };
        let tests: Result<_> = files.pairs.par_iter().map(examine).collect();
        let tests = without_copies(&files.pairs, tests?);
        let mut forms = BTreeMap::new();
        for &form in tests.iter().flat_map(|foreign| &foreign.forms) {
            *forms.entry(form).or_default() += 1;
        }
        Ok(TestSet {
            copies: files.pairs.len() - tests.len(),
            tests,
            forms,
        })
    }

    /// Returns the faults and the duplicates, in the order of the tests.
    pub fn defects(&self) -> Vec<Defect> {
        let mut defects = Vec::new();
        for foreign in &self.tests {
            defects.extend(foreign.fault.clone());
            if let Some(first) = &foreign.duplicate_of {
                let (file, detail) = (&foreign.test.name, format!("the same input as {first}"));
                defects.push(Defect::new(DefectKind::Duplicate, file, detail));
            }
        }
        defects
    }

    /// Returns the tests whose inputs are valid and repeat no earlier input.
    pub fn distinct(&self) -> Vec<&ForeignTest> {
        let counts = |foreign: &&ForeignTest| foreign.is_valid() && foreign.duplicate_of.is_none();
        self.tests.iter().filter(counts).collect()
    }

    /// Says which files were read in a cleaned form, and which were not read.
    pub fn notes(&self, files: &TestFiles) -> Vec<String> {
        let forms = self.forms_in_words(files).into_iter();
        forms.chain(files.leftovers()).collect()
    }

    /// Returns the tests on which programs can be scored. A bad test is an error unless
    /// `skip_bad_tests` is set. Messages call the set `path`.
    pub fn into_sound_tests(self, path: &Path, skip_bad_tests: bool) -> Result<Vec<Test>> {
        let faults = self.tests.iter().flat_map(|foreign| &foreign.fault);
        let faults: Vec<&Defect> = faults.collect();
        let (name, bad) = (path.display(), count(faults.len(), "bad test"));
        let named = join(faults.iter().take(NAMED_FAULTS), "\n  ");
        ensure!(
            faults.is_empty() || skip_bad_tests,
            "{name} has {bad}, so no score would be sure:\n  {named}\n\
             `dab audit` tells all; --skip-bad-tests judges on the others"
        );
        if !faults.is_empty() {
            console::notice(format_args!("{bad} left out:\n  {named}"));
        }
        let all = self.tests.into_iter();
        let sound = all.filter(|foreign| foreign.fault.is_none());
        let tests: Vec<Test> = sound.map(|foreign| foreign.test).collect();
        let can_score = tests.iter().any(|test| !test.subtasks.is_empty());
        ensure!(can_score, "{name} has no sound test in any subtask");
        Ok(tests)
    }

    fn forms_in_words(&self, files: &TestFiles) -> Option<String> {
        let in_words = |(form, &tests)| format!("{form} in {}", count(tests, "test"));
        let mut forms: Vec<String> = self.forms.iter().map(in_words).collect();
        forms.extend(files.has_mac_folder.then(|| "a __MACOSX folder".into()));
        (!forms.is_empty()).then(|| format!("read as if clean: {}", join(forms, "; ")))
    }
}

/// Drops the copies that a format needs, and marks the other repeats as duplicates.
fn without_copies(pairs: &[FilePair], mut tests: Vec<ForeignTest>) -> Vec<ForeignTest> {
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
