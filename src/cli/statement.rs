//! `dab statement` writes the statements and the editorial as HTML and PDF.

use super::shared::context::Context;
use super::shared::output::Output;
use crate::pipeline::suite;
use crate::statement::{DocumentSources, Typesetter, WrittenPages, write_pages};
use crate::support::console;
use anyhow::{Error, Result, anyhow};
use serde::Serialize;
use std::fmt;

#[derive(clap::Args)]
pub struct Args {
    /// Fail if Typst is absent, instead of writing HTML only
    #[arg(long)]
    pdf: bool,
    /// Write HTML only
    #[arg(long, conflicts_with = "pdf")]
    no_pdf: bool,
}

#[derive(Serialize)]
pub struct StatementOutput {
    files: Vec<String>,
    removed: Vec<String>,
    #[serde(skip)]
    errors: Vec<Error>,
}

pub fn run(args: Args, context: &Context) -> Result<StatementOutput> {
    let (workspace, out) = (context.workspace()?, &context.out);
    let package = &workspace.package;
    let programs = workspace.compiler().programs(package.manifest.programs())?;
    let tests = suite::prepare(&workspace, &programs, context.seed(package)?)?;
    let sources = DocumentSources {
        package,
        tests: &tests,
        problem: &*workspace.problem,
    };
    let (statements, editorial) = (sources.statements()?, sources.editorial()?);

    let typesetter = (!args.no_pdf).then(Typesetter::find).flatten();
    let WrittenPages {
        files,
        removed,
        pdf_errors: mut errors,
    } = write_pages(out, &statements, editorial.as_ref(), typesetter.as_ref())?;
    match typesetter {
        None if args.pdf => errors.push(anyhow!(Typesetter::ABSENT)),
        None if !args.no_pdf => console::notice(Typesetter::ABSENT),
        _ => {}
    }
    Ok(StatementOutput {
        files,
        removed,
        errors,
    })
}

impl Output for StatementOutput {
    fn errors(&self) -> &[Error] {
        &self.errors
    }
}

impl fmt::Display for StatementOutput {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for path in &self.files {
            writeln!(out, "wrote {path}")?;
        }
        for path in &self.removed {
            writeln!(out, "removed {path}, because its source is gone")?;
        }
        Ok(())
    }
}
