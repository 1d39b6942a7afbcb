//! `dab statement`: the statements and the editorial.

use super::shared::context::Context;
use super::shared::output::Output;
use crate::pipeline::suite;
use crate::statement::{Document, Sources, Typesetter};
use crate::support::{console, files};
use anyhow::{Error, Result, anyhow};
use serde::Serialize;
use std::fmt;
use std::path::Path;

#[derive(clap::Args)]
pub struct Args {
    /// Fail if Typst is absent, instead of writing HTML only
    #[arg(long)]
    pdf: bool,
    /// Write HTML only
    #[arg(long, conflicts_with = "pdf")]
    no_pdf: bool,
}

#[derive(Default, Serialize)]
pub struct Written {
    files: Vec<String>,
    #[serde(skip)]
    errors: Vec<Error>,
}

pub fn run(args: Args, context: &Context) -> Result<Written> {
    let (workspace, out) = (context.workspace()?, &context.out);
    let package = &workspace.package;
    let programs = workspace.compiler().programs(package.manifest.programs())?;
    let tests = suite::prepare(&workspace, &programs, context.seed(package)?)?;
    let sources = Sources {
        package,
        tests: &tests,
        problem: &*workspace.problem,
    };
    let (statements, editorial) = (sources.statements()?, sources.editorial()?);

    let typesetter = if args.no_pdf {
        None
    } else {
        Typesetter::find()
    };
    let mut written = Written::default();
    for statement in &statements {
        let stem = out.join("statement").join(&statement.language);
        written.document(&stem, statement, typesetter.as_ref())?;
    }
    // The editorial stays out of the folder that an organiser hands to contestants.
    if let Some(editorial) = &editorial {
        written.document(&out.join("editorial"), editorial, typesetter.as_ref())?;
    }
    match typesetter {
        None if args.pdf => written.errors.push(anyhow!(Typesetter::ABSENT)),
        None if !args.no_pdf => console::notice(Typesetter::ABSENT),
        _ => {}
    }
    Ok(written)
}

impl Written {
    fn document(
        &mut self,
        stem: &Path,
        document: &Document,
        typesetter: Option<&Typesetter>,
    ) -> Result<()> {
        self.file(&stem.with_extension("html"), document.html().as_bytes())?;
        let pdf = stem.with_extension("pdf");
        match typesetter.map(|typesetter| typesetter.pdf(document)) {
            Some(Ok(bytes)) => return self.file(&pdf, &bytes),
            Some(Err(error)) => self.errors.push(error),
            None => {}
        }
        if pdf.exists() {
            let pdf = pdf.display();
            console::notice(format_args!(
                "{pdf} is from an earlier run, and may be out of date"
            ));
        }
        Ok(())
    }

    fn file(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        files::write(path, bytes)?;
        self.files.push(path.display().to_string());
        Ok(())
    }
}

impl Output for Written {
    fn errors(&self) -> &[Error] {
        &self.errors
    }
}

impl fmt::Display for Written {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut files = self.files.iter();
        files.try_for_each(|path| writeln!(out, "wrote {path}"))
    }
}
