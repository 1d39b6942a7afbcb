//! `dab hack`: what one submitted input does to the solutions.

use super::validate::{Form, Inspector};
use super::{Answer, Context, judge};
use crate::pipeline::cache::Digest;
use crate::pipeline::console::{self, Table};
use crate::pipeline::inputs::Input;
use crate::pipeline::judge::{Judge, Verdict};
use crate::pipeline::manifest::{FILE, edit};
use crate::pipeline::programs::{Program, Programs};
use crate::pipeline::workshop::{self, Workshop};
use crate::pipeline::{files, finding, suite, text};
use anyhow::{Result, ensure};
use rayon::prelude::*;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The input; `-` is stdin
    file: PathBuf,
    /// Sources or executables to try [default: the package's solutions]
    #[arg(value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// Keep the input as a fixed test of the package
    #[arg(long)]
    add: bool,
    /// With --add, why the test exists
    #[arg(long, requires = "add", value_name = "TEXT")]
    why: Option<String>,
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    ensure!(
        !args.add || context.package_folder().is_some(),
        "--add needs a package folder: run it in a checkout, or give --package"
    );
    let workshop = context.passing_workshop()?;
    let manifest = &workshop.package.manifest;
    let submitted = Input::read(&args.file, manifest.limits.input_bytes())?;
    let (input, facts) = match Inspector::new(&workshop)?.inspect(&submitted, manifest.limits.input_bytes())? {
        Form::Valid(facts) => (submitted.bytes.unwrap_or_default(), facts),
        Form::Mendable { tidied, facts, .. } => (tidied.text.into_bytes(), facts),
        Form::Invalid(reason) => return Err(finding!("{} is invalid: {reason}", submitted.name)),
    };
    let subtasks = manifest.subtasks_of(&facts);
    let programs = Programs::compile(&workshop, manifest.programs())?;
    let judge = Judge::new(&workshop, &programs)?;
    let answer = judge.answer(&input)?;
    let expected = text::excerpt(&answer, 60);

    // Each with its name, and whether its failure here would be news.
    let mut entrants: Vec<(String, &Program, bool)> = Vec::new();
    let mut outsiders = Vec::new();
    for path in &args.programs {
        outsiders.push(
            judge::submit(&workshop, path)?.map_err(|message| finding!("{} gets CE:\n{message}", path.display()))?,
        );
    }
    entrants.extend(
        args.programs.iter().zip(&outsiders).map(|(path, program)| (path.display().to_string(), program, true)),
    );
    for solution in manifest.solutions.iter().filter(|_| outsiders.is_empty()) {
        let should_pass = subtasks.iter().any(|&id| solution.expect.get_ref()[id as usize - 1] == Verdict::Ac);
        entrants.extend(programs.get(&solution.source).map(|program| (solution.name(), program, should_pass)));
    }
    let results: Vec<_> = entrants
        .par_iter()
        .with_max_len(1)
        .map(|(_, program, _)| judge.one(program, &input, &answer))
        .collect::<Result<_>>()?;

    let mut table = Table::new(["solution", "verdict", "found"]);
    let (mut rows, mut defeated, mut upset) = (Vec::new(), Vec::new(), Vec::new());
    for ((name, _, should_pass), judged) in entrants.iter().zip(&results) {
        table
            .row(name)
            .styled(judged.verdict, judged.verdict.style())
            .cell(format!("{} {}", judged.found, judged.detail).trim());
        rows.push(json!({ "name": name, "verdict": judged.verdict, "found": judged.found, "detail": judged.detail }));
        if judged.verdict != Verdict::Ac {
            defeated.push(name.as_str());
            upset.extend(should_pass.then_some(name.as_str()));
        }
    }
    let list = if defeated.is_empty() { "none".into() } else { defeated.join(", ") };
    let mut text = format!(
        "valid; subtasks: {}\nanswer: {expected}\n\n{table}\n\ndefeats: {}",
        console::join(&subtasks, ", "),
        text::printable(&list)
    );
    if outsiders.is_empty() && !upset.is_empty() {
        text += &format!("\ndeclared to pass such an input: {}", upset.join(", "));
    }
    let mut json =
        json!({ "answer": expected, "subtasks": subtasks, "solutions": rows, "defeats": defeated, "added": null });
    if args.add {
        ensure!(!subtasks.is_empty(), "the input belongs to no subtask, so it cannot be a test");
        let why = args
            .why
            .unwrap_or_else(|| format!("submitted hack; defeats {}", console::count(defeated.len(), "solution")));
        match add(&workshop, &programs, &input, &why)? {
            Ok(file) => {
                text += &format!("\nadded {file} to {FILE}");
                json["added"] = json!(file);
            }
            Err(test) => text += &format!("\nnot added: test {test} is the same already"),
        }
    }
    Ok(Answer::new(upset.is_empty(), text, json))
}

/// The new file; or the name of a test that it would repeat, which would fail the next build.
fn add(workshop: &Workshop, programs: &Programs, input: &[u8], why: &str) -> Result<Result<String, String>> {
    ensure!(!why.trim().is_empty(), "--why must not be empty");
    let (root, manifest) = (&workshop.package.root, &workshop.package.manifest);
    if let Some(test) = suite::prepare(workshop, programs, manifest.seed)?.into_iter().find(|test| test.input == input)
    {
        return Ok(Err(test.name));
    }
    let file = format!("tests/cases/hack-{}.in", &Digest::of_bytes(input).to_string()[..12]);
    let _one_editor_at_a_time = workshop::lock(root)?;
    files::write(&root.join(&file), input)?;
    edit::add_fixed_test(root, why, &file)?;
    Ok(Ok(file))
}
