//! From the plan to the tests: generate, validate, answer.

use super::cache::Digest;
use super::judge::Judge;
use super::manifest::{Condition, Entry, FILE, Facts};
use super::programs::{Program, Programs};
use super::runner::End;
use super::workshop::Workshop;
use super::{console, files, finding, text};
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::borrow::Cow;
use std::collections::HashMap;

#[derive(Default)]
pub struct Test {
    /// `001` and so on, samples first.
    pub name: String,
    pub why: String,
    /// The fixed file, or the generator's command with its seed.
    pub origin: String,
    pub sample: bool,
    pub input: Vec<u8>,
    pub answer: Vec<u8>,
    /// What the validator reports, and `answer` when that is an integer.
    pub facts: Facts,
    /// Every subtask whose condition it meets.
    pub subtasks: Vec<u32>,
}

impl Test {
    pub fn answer_text(&self) -> String {
        text::excerpt(&self.answer, 60)
    }
}

/// The seed of one generated test. It depends on nothing else in the plan, so editing one entry leaves
/// the other tests as they were.
pub fn test_seed(build_seed: u64, words: &[String], copy: usize) -> u64 {
    let digest = Digest::of_bytes(format!("{build_seed} {copy} {}", words.join(" ")).as_bytes());
    u64::from_le_bytes(*digest.0.first_chunk().expect("a digest has 32 bytes"))
}

/// As a shell would need it. `shlex` alone would also quote a harmless list such as `3,4`.
fn quoted(word: &str) -> Cow<'_, str> {
    let plain = word.split(',').all(|part| shlex::try_quote(part).is_ok_and(|quoted| quoted == part));
    if plain { word.into() } else { shlex::try_quote(word).unwrap_or(word.into()) }
}

/// Runs in parallel; the error, if any, is that of the first item.
fn stage<T: Send, R: Send>(name: &'static str, items: Vec<T>, work: impl Fn(T) -> Result<R> + Sync) -> Result<Vec<R>> {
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
    let results: Vec<Result<R>> = items.into_par_iter().with_max_len(1).enumerate().filter_map(attempt).collect();
    results.into_iter().collect()
}

pub fn prepare(workshop: &Workshop, programs: &Programs, seed: u64) -> Result<Vec<Test>> {
    let manifest = &workshop.package.manifest;
    let mut plan: Vec<(&Entry, usize)> =
        manifest.tests.iter().flat_map(|entry| (0..entry.count()).map(move |copy| (entry, copy))).collect();
    plan.sort_by_key(|(entry, _)| !entry.sample);
    let width = plan.len().to_string().len().max(3);
    let label = |test: &Test, entry: &Entry| {
        format!("test {} ({}; {FILE}:{})", test.name, test.origin, manifest.line(&entry.why))
    };

    let tests = stage("generate", plan.into_iter().zip(1..).collect(), |((entry, copy), number): (_, usize)| {
        let name = format!("{number:0width$}");
        let mut test = Test { name, why: entry.why.get_ref().clone(), sample: entry.sample, ..Test::default() };
        let input = if let Some(file) = &entry.file {
            test.origin = file.to_string();
            files::read(&workshop.package.root.join(file.get_ref()), manifest.limits.input_bytes())
        } else {
            let mut words = entry.words();
            let seed = test_seed(seed, &words, copy);
            words.splice(1..1, ["--seed".into(), seed.to_string()]);
            test.origin = console::join(words.iter().map(|word| quoted(word)), " ");
            generate(workshop, programs.needed(&manifest.generators[&words[0]]), &words[1..])
        };
        test.input = input.with_context(|| label(&test, entry))?;
        Ok((test, entry))
    })?;

    let tests = stage("validate", tests, |(mut test, entry)| {
        let verdict = validate(workshop, programs.needed(&manifest.validator.source), &test.input)?;
        test.facts = verdict.map_err(|reason| finding!("{} is invalid: {reason}", label(&test, entry)))?;
        check_facts(workshop, manifest.subtasks.iter().map(|subtask| &subtask.condition), &test.facts)?;
        test.subtasks = manifest.subtasks_of(&test.facts);
        if test.subtasks.is_empty() && !test.sample {
            return Err(finding!("{} belongs to no subtask", label(&test, entry)));
        }
        Ok((test, entry))
    })?;
    let mut seen = HashMap::new();
    for (test, entry) in &tests {
        if let Some((first, first_entry)) = seen.insert(&test.input, (test, entry)) {
            return Err(finding!("{} is a duplicate of {}", label(test, entry), label(first, first_entry)));
        }
    }
    if let Some(empty) =
        manifest.subtasks.iter().find(|subtask| !tests.iter().any(|(test, _)| test.subtasks.contains(&subtask.id())))
    {
        return Err(finding!("subtask {} is empty: no test has {}", empty.id(), empty.condition));
    }

    let judge = Judge::new(workshop, programs)?;
    stage("answer", tests, |(mut test, entry)| {
        test.answer = judge.answer(&test.input).with_context(|| label(&test, entry))?;
        let answer = String::from_utf8_lossy(&test.answer);
        if let Some(known) =
            entry.answer.as_ref().filter(|known| !known.split_whitespace().eq(answer.split_whitespace()))
        {
            let found = test.answer_text();
            return Err(finding!(
                "{}: the answer is declared as {known}, but the reference prints {found}",
                label(&test, entry)
            ));
        }
        test.facts.extend(answer.trim().parse().map(|answer| ("answer".into(), answer)));
        Ok(test)
    })
}

fn generate(workshop: &Workshop, generator: &Program, arguments: &[String]) -> Result<Vec<u8>> {
    let most = workshop.package.manifest.limits.input_bytes();
    let run = || {
        let outcome = workshop.runner.run(&generator.as_tool(arguments, b"", most))?;
        if outcome.end == End::Exit(0) {
            Ok(outcome.stdout)
        } else {
            Err(finding!("the generator failed: {}", outcome.failure()))
        }
    };
    workshop.cache.memo(&("generate", generator.digest, arguments, most), || {
        let input = run()?;
        if input == run()? {
            Ok(input)
        } else {
            Err(finding!("the generator is not deterministic: two runs gave different bytes"))
        }
    })
}

/// The facts about a valid input, or the validator's reason for refusing it.
///
/// Subtasks are decided from the facts afresh in every build, so a changed condition can never meet a
/// stale result.
pub fn validate(workshop: &Workshop, validator: &Program, input: &[u8]) -> Result<Result<Facts, String>> {
    let limits = &workshop.package.manifest.limits.input;
    let arguments = [vec!["--facts".into()], limits.words()].concat();
    let facts = workshop.cache.memo(&("validate", validator.digest, &arguments, input), || {
        let outcome = workshop.runner.run(&validator.as_tool(&arguments, input, 64 << 10))?;
        let fact = |line: &str| {
            let fact =
                line.split_once(' ').and_then(|(name, value)| Some((name.to_string(), value.trim().parse().ok()?)));
            fact.with_context(|| {
                format!("expected `NAME NUMBER` from the validator, found `{}`", text::excerpt(line.as_bytes(), 60))
            })
        };
        match outcome.end {
            End::Exit(0) => {
                Ok(Ok(String::from_utf8_lossy(&outcome.stdout).lines().map(fact).collect::<Result<Facts>>()?))
            }
            End::Exit(1) => Ok(Err(text::message(&outcome.stderr))),
            _ => anyhow::bail!("the validator failed: {}", outcome.failure()),
        }
    })?;
    if let Ok(facts) = &facts {
        check_facts(workshop, [limits], facts)?;
    }
    Ok(facts.and_then(|facts| limits.breach(&facts).map_or(Ok(facts), Err)))
}

/// A condition on a fact that is never reported is a mistake in the manifest, and not in a test.
pub fn check_facts<'a>(
    workshop: &Workshop,
    conditions: impl IntoIterator<Item = &'a Condition>,
    facts: &Facts,
) -> Result<()> {
    match conditions.into_iter().flat_map(Condition::ranges).find(|(fact, _)| !facts.contains_key(fact.get_ref())) {
        None => Ok(()),
        Some((fact, _)) => {
            let what =
                format!("the validator reports no fact `{fact}`; there are: {}", console::join(facts.keys(), ", "));
            Err(workshop.package.manifest.mistake(fact, what))
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_command_is_shown_so_that_it_can_be_pasted() {
        assert_eq!(["-n", "3,4x5", "a b", "$x", ""].map(super::quoted), ["-n", "3,4x5", "'a b'", "'$x'", "''"]);
    }
}
