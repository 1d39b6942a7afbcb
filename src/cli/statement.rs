//! `dab statement`: the statements and the editorial.

use super::illustrator::Boards;
use super::{Answer, Context, boards};
use crate::pipeline::document::{Document, Illustrator, Sources, Typesetter};
use crate::pipeline::package::Package;
use crate::pipeline::programs::Programs;
use crate::pipeline::suite::{self, Test};
use crate::pipeline::{console, files};
use anyhow::{Result, anyhow};
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    /// Fail if Typst is absent, instead of writing HTML only
    #[arg(long)]
    pdf: bool,
    /// Write HTML only
    #[arg(long, conflicts_with = "pdf")]
    no_pdf: bool,
}

pub fn with_sources<T>(package: &Package, tests: &[Test], read: impl FnOnce(&Sources) -> Result<T>) -> Result<T> {
    let illustrator = boards::rules_if_any(&package.manifest)?.map(Boards);
    read(&Sources { package, tests, illustrator: illustrator.as_ref().map(|boards| boards as &dyn Illustrator) })
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    let (workshop, out) = (context.workshop()?, &context.common.out);
    let package = &workshop.package;
    let programs = Programs::compile(&workshop, package.manifest.programs())?;
    let tests = suite::prepare(&workshop, &programs, context.current_seed(package))?;
    let (statements, editorial) =
        with_sources(package, &tests, |sources| Ok((sources.statements()?, sources.editorial()?)))?;
    // The editorial stays out of the folder that an organiser hands to contestants.
    let statements = statements.iter().map(|statement| (out.join("statement").join(&statement.language), statement));
    let documents: Vec<(_, &Document)> =
        statements.chain(editorial.iter().map(|editorial| (out.join("editorial"), editorial))).collect();

    let (mut written, mut errors) = (Vec::new(), Vec::new());
    let typesetter = if args.no_pdf { None } else { Typesetter::find() };
    for (stem, document) in documents {
        let pdf = typesetter
            .as_ref()
            .and_then(|typesetter| typesetter.pdf(document).map_err(|error| errors.push(error)).ok());
        if pdf.is_none() && stem.with_extension("pdf").exists() {
            console::notice(format_args!(
                "{} is from an earlier run, and may be out of date",
                stem.with_extension("pdf").display()
            ));
        }
        for (extension, bytes) in
            [("html", document.html().into_bytes())].into_iter().chain(pdf.map(|pdf| ("pdf", pdf)))
        {
            files::write(&stem.with_extension(extension), &bytes)?;
            written.push(stem.with_extension(extension).display().to_string());
        }
    }
    match typesetter {
        None if args.pdf => errors.push(anyhow!(Typesetter::ABSENT)),
        None if !args.no_pdf => console::notice(Typesetter::ABSENT),
        _ => {}
    }
    let text = console::join(written.iter().map(|path| format!("wrote {path}")), "\n");
    Ok(Answer { errors, ..Answer::new(true, text, json!({ "files": written })) })
}
