//! `dab export`: the problem in a judge's format, from a build that passed.

use super::{Answer, Context, build, statement};
use crate::pipeline::export::{Format, Material, export};
use crate::pipeline::finding;
use anyhow::Result;
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    format: Format,
    /// [default: the seed of the last build in --out, else the one in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

pub fn run(Args { format, seed }: Args, context: &Context) -> Result<Answer> {
    let (workshop, out) = (context.workshop()?, &context.common.out);
    let package = &workshop.package;
    let (build, _) = build::build(&workshop, out, seed.unwrap_or_else(|| context.current_seed(package)), true)?;
    if !build.faults.is_empty() {
        let mut errors = build::findings(&build);
        errors.push(finding!("nothing was exported, because the build fails"));
        return Ok(Answer { errors, ..Answer::new(false, "", json!({})) });
    }
    let statements = statement::with_sources(package, &build.tests, |sources| sources.statements())?;
    let steps = export(format, &Material { package, build: &build, statements: &statements }, out)?;

    let folder = out.join(format.to_string()).join(package.manifest.problem.short_name.get_ref()).display().to_string();
    let zip = out.join(format!("{format}.zip")).display().to_string();
    let mut text = format!("wrote {folder}/ and {zip}");
    if !steps.is_empty() {
        text += "\n\nLeft to do by hand:";
        text.extend(steps.iter().map(|step| format!("\n- {step}")));
    }
    Ok(Answer::new(true, text, json!({ "folder": folder, "zip": zip, "seed": build.seed.to_string(), "steps": steps })))
}
