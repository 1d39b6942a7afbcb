//! `dab export`: the problem in a judge's format, from a build that passed.

mod checker;
mod subset;

use self::subset::Subset;
use super::shared::built;
use super::shared::context::Context;
use super::shared::output::Output;
use crate::export::{BuiltPackage, Format, Upload, export};
use crate::package::seed::Secrecy;
use crate::statement::Sources;
use crate::support::finding::finding;
use crate::support::text::count;
use anyhow::{Error, Result};
use serde::Serialize;
use std::fmt;
use std::num::NonZeroUsize;

#[derive(clap::Args)]
pub struct Args {
    format: Format,
    /// [default: the seed of the last build in --out, else the one in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// List at most this many cases on the judge: the samples and the strongest other tests
    #[arg(long, value_name = "N")]
    max_tests: Option<NonZeroUsize>,
}

#[derive(Serialize)]
pub struct Exported {
    /// `None` when the build fails.
    #[serde(flatten)]
    done: Option<Done>,
    #[serde(skip)]
    faults: Vec<Error>,
}

#[derive(Serialize)]
struct Done {
    #[serde(flatten)]
    upload: Upload,
    /// `None` without `--max-tests`.
    subset: Option<Subset>,
    seed: String,
    #[serde(flatten)]
    secrecy: Secrecy,
}

pub fn run(args: Args, context: &Context) -> Result<Exported> {
    let (workspace, out) = (context.workspace()?, &context.out);
    let package = &workspace.package;
    let seed = match args.seed {
        Some(seed) => seed,
        None => context.seed(package)?,
    };
    let built = built::build(&workspace, out, seed, true)?;
    let mut faults = built::findings(&built.build);
    if !faults.is_empty() {
        faults.push(finding!("nothing was exported, because the build fails"));
        return Ok(Exported { done: None, faults });
    }
    let sources = Sources {
        package,
        tests: &built.build.tests,
        problem: &*workspace.problem,
    };
    let statements = sources.statements()?;
    let choose =
        |most: NonZeroUsize| subset::choose(args.format, &package.manifest, &built, most.get());
    let (tests, subset) = args.max_tests.map(choose).transpose()?.unzip();
    let contents = BuiltPackage {
        package,
        compiler: workspace.compiler(),
        jury: workspace.jury(&built.build.programs),
        build: &built.build,
        tests: tests.unwrap_or_else(|| built.build.tests.iter().collect()),
        statements: &statements,
        checker_in_cpp: checker::in_cpp(package),
    };
    let done = Some(Done {
        upload: export(args.format, &contents, out)?,
        subset,
        seed: seed.to_string(),
        secrecy: Secrecy::of(package, seed),
    });
    Ok(Exported { done, faults })
}

impl Output for Exported {
    fn errors(&self) -> &[Error] {
        &self.faults
    }
}

impl fmt::Display for Exported {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Some(done) = &self.done else {
            return Ok(());
        };
        let upload = &done.upload;
        writeln!(out, "wrote {}/ and {}", upload.folder, upload.zip)?;
        if let Some(numbering) = &upload.numbering {
            let cases = count(upload.cases, "case");
            writeln!(
                out,
                "wrote {numbering}: our name for each of the judge's {cases}"
            )?;
        }
        if let Some(subset) = &done.subset {
            write!(out, "\n{subset}")?;
        }
        list(out, "Shipped, but not tried here", &upload.untried)?;
        list(out, "Left to do by hand", &upload.steps)?;
        write!(out, "\n{}", done.secrecy)
    }
}

fn list(out: &mut fmt::Formatter, heading: &str, items: &[String]) -> fmt::Result {
    if !items.is_empty() {
        writeln!(out, "\n{heading}:")?;
    }
    items.iter().try_for_each(|item| writeln!(out, "- {item}"))
}
