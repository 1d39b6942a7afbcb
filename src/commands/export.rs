//! `dab export`: the problem in a judge's format, from a build that passed.

use super::common::built::{self, Built};
use super::common::context::Context;
use super::common::output::Output;
use super::common::seed::{self, Secrecy};
use crate::pipeline::document::Sources;
use crate::pipeline::export::{BuiltPackage, Format, export};
use crate::pipeline::finding::finding;
use anyhow::{Error, Result};
use serde::Serialize;
use std::fmt;

#[derive(clap::Args)]
pub struct Args {
    format: Format,
    /// [default: the seed of the last build in --out, else the one in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

#[derive(Serialize)]
pub struct Exported {
    /// `None` when the build fails.
    #[serde(flatten)]
    upload: Option<Upload>,
    #[serde(skip)]
    faults: Vec<Error>,
}

#[derive(Serialize)]
struct Upload {
    folder: String,
    zip: String,
    seed: String,
    /// What is left to do by hand.
    steps: Vec<String>,
    #[serde(flatten)]
    secrecy: Secrecy,
}

pub fn run(Args { format, seed }: Args, context: &Context) -> Result<Exported> {
    let (workspace, out) = (context.workspace()?, &context.out);
    let package = &workspace.package;
    let seed = seed.map_or_else(|| seed::current(context, package), Ok)?;
    let Built { build, .. } = built::build(&workspace, out, seed, true)?;
    let mut faults = built::findings(&build);
    if !faults.is_empty() {
        faults.push(finding!("nothing was exported, because the build fails"));
        return Ok(Exported {
            upload: None,
            faults,
        });
    }
    let statements = Sources {
        package,
        tests: &build.tests,
        problem: &*workspace.problem,
    }
    .statements()?;
    let steps = export(
        format,
        &BuiltPackage {
            package,
            build: &build,
            statements: &statements,
        },
        out,
    )?;

    let folder = out
        .join(format.to_string())
        .join(package.manifest.problem.short_name.get_ref());
    let zip = out.join(format!("{format}.zip"));
    let upload = Upload {
        folder: folder.display().to_string(),
        zip: zip.display().to_string(),
        seed: seed.to_string(),
        steps,
        secrecy: Secrecy::of(package, seed),
    };
    Ok(Exported {
        upload: Some(upload),
        faults,
    })
}

impl Output for Exported {
    fn errors(&self) -> &[Error] {
        &self.faults
    }
}

impl fmt::Display for Exported {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Some(Upload {
            folder,
            zip,
            steps,
            secrecy,
            ..
        }) = &self.upload
        else {
            return Ok(());
        };
        writeln!(out, "wrote {folder}/ and {zip}")?;
        if !steps.is_empty() {
            writeln!(out, "\nLeft to do by hand:")?;
        }
        steps
            .iter()
            .try_for_each(|step| writeln!(out, "- {step}"))?;
        write!(out, "\n{secrecy}")
    }
}
