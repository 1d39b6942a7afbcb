//! Turns the test plan into tests, in three stages: generate, validate and answer.
//!
//! Each stage is a parallel map over the tests, which `stage` runs. `failures` collects what went
//! wrong, so that one build names every unusable entry of the plan.

mod failures;
mod stage;

use self::failures::Failures;
use self::stage::Draft;
use super::answer::Reference;
use super::compile::Programs;
use super::generate::{self, GeneratorCall, Generators};
use super::validate::{Validation, Validator, check_facts};
use super::workspace::Workspace;
use crate::package::Package;
use crate::package::manifest::{Manifest, PLAN_AGAIN, TestEntry};
use crate::package::test::Test;
use crate::support::blob::Blob;
use crate::support::finding::finding;
use anyhow::{Context, Result};
use std::collections::{HashMap, HashSet};

/// Makes the tests of one seed. `programs` must hold the generators and the jury.
pub fn prepare(workspace: &Workspace, programs: &Programs, seed: u64) -> Result<Vec<Test>> {
    let manifest = &workspace.package.manifest;
    let mut drafts = drafts(manifest, seed);
    let (generators, jury) = (workspace.generators(programs), workspace.jury(programs));
    let mut failures = Failures::default();
    failures.run_stage("generate", &mut drafts, |draft| {
        add_input(draft, &workspace.package, &generators)
    })?;
    drop_optional_duplicates(&mut drafts);
    failures.run_stage("validate", &mut drafts, |draft| {
        add_facts(draft, &jury.validator)
    })?;
    find_duplicates(&drafts, &mut failures);
    failures.into_result()?;
    check_no_subtask_is_empty(&drafts, manifest)?;
    stage::until_failure("answer", &mut drafts, |draft| {
        add_answer(draft, &jury.reference)
    })?;
    Ok(drafts.into_iter().map(|draft| draft.test).collect())
}

/// Makes one draft for each test of the plan. Samples come first.
fn drafts(manifest: &Manifest, seed: u64) -> Vec<Draft<'_>> {
    let mut entries: Vec<&TestEntry> = manifest.tests.iter().collect();
    entries.sort_by_key(|entry| !entry.sample);
    let mut drafts = Vec::new();
    for (entry_index, entry) in entries.into_iter().enumerate() {
        for copy in 0..entry.count() {
            let call = GeneratorCall::of(manifest, entry, seed, copy);
            let file = entry.file.as_ref().map(ToString::to_string);
            let origin = file.or(call.as_ref().map(ToString::to_string));
            let test = Test {
                why: entry.why.get_ref().clone(),
                origin: origin.unwrap_or_default(),
                sample: entry.sample,
                ..Test::default()
            };
            drafts.push(Draft {
                test,
                manifest,
                entry,
                entry_index,
                call,
            });
        }
    }
    number(&mut drafts);
    drafts
}

fn number(drafts: &mut [Draft]) {
    let width = drafts.len().to_string().len().max(3);
    for (draft, number) in drafts.iter_mut().zip(1..) {
        draft.test.name = format!("{number:0width$}");
    }
}

/// Leaves out each optional test that has the input of a required test or of an earlier one.
fn drop_optional_duplicates(drafts: &mut Vec<Draft>) {
    let required = drafts.iter().filter(|draft| !draft.entry.optional);
    let mut seen: HashSet<_> = required.map(|draft| draft.test.input.digest()).collect();
    let before = drafts.len();
    drafts.retain(|draft| !draft.entry.optional || seen.insert(draft.test.input.digest()));
    if drafts.len() < before {
        number(drafts);
    }
}

fn add_input(draft: &mut Draft, package: &Package, generators: &Generators) -> Result<()> {
    let input = match &draft.call {
        Some(call) => generators.run(call),
        None => generate::fixed(package, &draft.test.origin),
    };
    draft.test.input = input.with_context(|| draft.label())?;
    Ok(())
}

fn add_facts(draft: &mut Draft, validator: &Validator) -> Result<()> {
    let manifest = draft.manifest;
    let facts = match validator.validate(&draft.test.input)? {
        Validation::Valid(facts) => facts,
        Validation::Invalid(reason) => {
            return Err(finding!("{} is invalid: {reason}", draft.label()));
        }
    };
    let conditions = manifest.subtasks.iter().map(|subtask| &subtask.condition);
    check_facts(manifest, conditions, &facts)?;
    draft.test.subtasks = manifest.subtasks_of(&facts);
    draft.test.facts = facts;
    if draft.test.subtasks.is_empty() && !draft.test.sample {
        return Err(finding!("{} belongs to no subtask", draft.label()));
    }
    Ok(())
}

fn find_duplicates(drafts: &[Draft], failures: &mut Failures) {
    let mut seen = HashMap::new();
    for draft in drafts {
        let first: &Draft = seen.entry(draft.test.input.digest()).or_insert(draft);
        if first.test.name != draft.test.name {
            let cause = match first.entry_index == draft.entry_index {
                true => "; does the generator use its seed?",
                false => "",
            };
            let fault = || {
                finding!(
                    "{} is a duplicate of {}{cause}",
                    draft.label(),
                    first.label()
                )
            };
            failures.add(draft, fault);
        }
    }
}

fn check_no_subtask_is_empty(drafts: &[Draft], manifest: &Manifest) -> Result<()> {
    for subtask in &manifest.subtasks {
        let (id, condition) = (subtask.id(), &subtask.condition);
        if !drafts.iter().any(|draft| draft.test.subtasks.contains(&id)) {
            let mut fault = format!("subtask {id} is empty: no test has {condition}");
            if manifest.has_planned_tests() {
                fault += &format!("\n{PLAN_AGAIN}");
            }
            return Err(finding!("{fault}"));
        }
    }
    Ok(())
}

fn add_answer(draft: &mut Draft, reference: &Reference) -> Result<()> {
    let answer = reference
        .answer(&draft.test.input)
        .with_context(|| draft.label())?;
    let found = answer.excerpt(60);
    if let Some(known) = &draft.entry.answer
        && !answer.has_tokens_of(&Blob::from(known.as_str()))?
    {
        let label = draft.label();
        return Err(finding!(
            "{label}: the answer is declared as {known}, but the reference prints {found}"
        ));
    }
    draft.test.answer = answer;
    let fact = found.parse().map(|number| ("answer".into(), number));
    draft.test.facts.extend(fact);
    Ok(())
}
