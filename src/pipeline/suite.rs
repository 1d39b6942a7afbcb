//! From the plan to the tests: generate, validate, answer.

use super::answer::answer;
use super::blob::Blob;
use super::console;
use super::finding::finding;
use super::generate::{self, GeneratorCall};
use super::manifest::{Entry, FILE, Manifest};
use super::programs::Programs;
use super::test::Test;
use super::validate::{Validation, check_facts, validate};
use super::workspace::Workspace;
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::collections::HashMap;

/// A test on its way through the stages.
struct Draft<'a> {
    test: Test,
    entry: &'a Entry,
    /// Of the entry, in the manifest.
    line: usize,
    call: Option<GeneratorCall>,
}

impl Draft<'_> {
    fn label(&self) -> String {
        format!(
            "test {} ({}; {FILE}:{})",
            self.test.name, self.test.origin, self.line
        )
    }
}

/// Runs in parallel; the error, if any, is that of the first item.
fn stage<T: Send, R: Send>(
    name: &'static str,
    items: Vec<T>,
    work: impl Fn(T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let bar = console::progress(name, items.len());
    let first_failure = std::sync::atomic::AtomicUsize::new(usize::MAX);
    let order = std::sync::atomic::Ordering::Relaxed;
    let attempt = |(index, item)| {
        let result = (index < first_failure.load(order)).then(|| work(item))?;
        if result.is_err() {
            first_failure.fetch_min(index, order);
        }
        bar.inc(1);
        Some(result)
    };
    let results: Vec<Result<R>> = items
        .into_par_iter()
        .with_max_len(1)
        .enumerate()
        .filter_map(attempt)
        .collect();
    results.into_iter().collect()
}

/// `programs` holds the generators, the validator and the reference.
pub fn prepare(workspace: &Workspace, programs: &Programs, seed: u64) -> Result<Vec<Test>> {
    let manifest = &workspace.package.manifest;
    let drafts = drafts(manifest, seed);
    let drafts = stage("generate", drafts, |draft| {
        with_input(draft, workspace, programs)
    })?;
    let drafts = stage("validate", drafts, |draft| {
        with_facts(draft, workspace, programs)
    })?;
    check_distinct(&drafts)?;
    check_no_subtask_is_empty(&drafts, manifest)?;
    stage("answer", drafts, |draft| {
        with_answer(draft, workspace, programs)
    })
}

/// Samples first.
fn drafts(manifest: &Manifest, seed: u64) -> Vec<Draft<'_>> {
    let copies = |entry| (0..Entry::count(entry)).map(move |copy| (entry, copy));
    let mut plan: Vec<(&Entry, usize)> = manifest.tests.iter().flat_map(copies).collect();
    plan.sort_by_key(|(entry, _)| !entry.sample);
    let width = plan.len().to_string().len().max(3);
    let mut drafts = Vec::new();
    for ((entry, copy), number) in plan.into_iter().zip(1usize..) {
        let call = GeneratorCall::of(manifest, entry, seed, copy);
        let origin = entry.file.as_ref().map(ToString::to_string);
        let test = Test {
            name: format!("{number:0width$}"),
            why: entry.why.get_ref().clone(),
            origin: origin
                .or(call.as_ref().map(ToString::to_string))
                .unwrap_or_default(),
            sample: entry.sample,
            ..Test::default()
        };
        drafts.push(Draft {
            test,
            entry,
            line: manifest.line(&entry.why),
            call,
        });
    }
    drafts
}

fn with_input<'a>(
    mut draft: Draft<'a>,
    workspace: &Workspace,
    programs: &Programs,
) -> Result<Draft<'a>> {
    let input = match &draft.call {
        Some(call) => call.run(workspace, programs),
        None => generate::fixed(workspace, &draft.test.origin),
    };
    draft.test.input = input.with_context(|| draft.label())?;
    Ok(draft)
}

fn with_facts<'a>(
    mut draft: Draft<'a>,
    workspace: &Workspace,
    programs: &Programs,
) -> Result<Draft<'a>> {
    let manifest = &workspace.package.manifest;
    let facts = match validate(workspace, programs, &draft.test.input)? {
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
    Ok(draft)
}

fn check_distinct(drafts: &[Draft]) -> Result<()> {
    let mut seen = HashMap::new();
    for draft in drafts {
        if let Some(first) = seen.insert(draft.test.input.digest(), draft) {
            return Err(finding!(
                "{} is a duplicate of {}",
                draft.label(),
                first.label()
            ));
        }
    }
    Ok(())
}

fn check_no_subtask_is_empty(drafts: &[Draft], manifest: &Manifest) -> Result<()> {
    for subtask in &manifest.subtasks {
        let id = subtask.id();
        if !drafts.iter().any(|draft| draft.test.subtasks.contains(&id)) {
            return Err(finding!(
                "subtask {id} is empty: no test has {}",
                subtask.condition
            ));
        }
    }
    Ok(())
}

fn with_answer(draft: Draft, workspace: &Workspace, programs: &Programs) -> Result<Test> {
    let answer = answer(workspace, programs, &draft.test.input).with_context(|| draft.label())?;
    let found = answer.excerpt(60);
    if let Some(known) = &draft.entry.answer
        && !answer.has_tokens_of(&Blob::from(known.as_str()))?
    {
        let label = draft.label();
        return Err(finding!(
            "{label}: the answer is declared as {known}, but the reference prints {found}"
        ));
    }
    let mut test = Test {
        answer,
        ..draft.test
    };
    test.facts
        .extend(found.parse().map(|number| ("answer".into(), number)));
    Ok(test)
}
