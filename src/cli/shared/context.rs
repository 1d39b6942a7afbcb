//! The options that all commands share, and the package that they point to.

use crate::boards::{DotsAndBoxes, rules};
use crate::built_in::{self, StandIns};
use crate::package::Package;
use crate::package::manifest::{self, Declarations};
use crate::package::problem::{Check, Problem, Unknown};
use crate::pipeline::report;
use crate::pipeline::seed::SeedChoice;
use crate::pipeline::workspace::Workspace;
use crate::sandbox::scratch;
use crate::support::files;
use crate::support::toml_file::parse_toml;
use crate::toolchain::Languages;
use anyhow::Result;
use std::path::{Path, PathBuf};

const DEFAULT_OUT: &str = "dist";

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Context {
    /// The folder with subtasks.toml [default: this one or one above it, else the built-in package]
    #[arg(long, global = true, value_name = "DIR")]
    package: Option<PathBuf>,
    /// Where results go [default: dist, in the package if that is this folder or one above it]
    #[arg(long = "out", global = true, value_name = "DIR")]
    given_out: Option<PathBuf>,
    /// The output folder, which `with_output_folder` fills in.
    #[arg(skip)]
    pub out: PathBuf,
    /// Print one JSON document
    #[arg(long, global = true)]
    pub json: bool,
    /// Neither read nor write the cache
    #[arg(long, global = true)]
    no_cache: bool,
    /// How many programs run at once [default: the number of cores]
    #[arg(short, long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
    /// A TOML file of [languages.NAME] tables that change or add compile commands
    #[arg(long, global = true, value_name = "FILE")]
    languages: Option<PathBuf>,
}

/// The contents of the file that `--languages` names.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct LanguagesFile {
    languages: Languages,
}

impl Context {
    pub fn start_threads(&self) -> Result<()> {
        if let Some(jobs) = self.jobs {
            rayon::ThreadPoolBuilder::new()
                .num_threads(jobs.into())
                .build_global()?;
        }
        Ok(())
    }

    /// Fills in `out`, whose default depends on where the package is.
    pub fn with_output_folder(mut self) -> Context {
        let base = self.package.is_none().then(nearest_package).flatten();
        let default = base.unwrap_or_default().join(DEFAULT_OUT);
        self.out = self.given_out.clone().unwrap_or(default);
        self
    }

    /// Lists the folders in which the user may have built before, unless `--out` names one.
    fn likely_output_folders(&self) -> Vec<PathBuf> {
        if self.given_out.is_some() {
            return Vec::new();
        }
        let bases = self.package.clone().into_iter().chain(folders_upwards());
        bases.map(|base| base.join(DEFAULT_OUT)).collect()
    }

    /// Returns the options that make another command use the same package, output folder and
    /// languages. Each has a space before it.
    pub fn shared_options(&self) -> String {
        let mut options = String::new();
        for (flag, path) in [
            ("--package", &self.package),
            ("--out", &self.given_out),
            ("--languages", &self.languages),
        ] {
            if let Some(path) = path {
                options += &format!(" {flag} {}", for_shell(path));
            }
        }
        options
    }

    /// Returns the package's folder, or `None` if the built-in package is used.
    pub fn package_folder(&self) -> Option<PathBuf> {
        let nearest = || Path::new(".").join(nearest_package()?).canonicalize().ok();
        self.package.clone().or_else(nearest)
    }

    fn package(&self, declarations: Declarations) -> Result<Package> {
        let root = match self.package_folder() {
            Some(folder) => folder,
            None => {
                let root = scratch()?.join("package");
                built_in::unpack(&root)?;
                root
            }
        };
        let open = || Package::open_with(&root, declarations);
        let (package, stand_ins) = rayon::join(open, || StandIns::in_folder(&root));
        let mut package = package?;
        rules::resolve_reach(&mut package.manifest)?;
        if let Some(path) = &self.languages {
            let file: LanguagesFile =
                parse_toml(&path.display().to_string(), &files::read_text(path)?)?;
            package.manifest.languages.extend(file.languages);
        }
        package.built_in = stand_ins.under(&package.manifest.languages);
        Ok(package)
    }

    /// Opens the package for a command that writes to the output folder, and locks that folder.
    pub fn workspace(&self) -> Result<Workspace> {
        self.workspace_with(Declarations::Complete)
    }

    pub fn workspace_with(&self, declarations: Declarations) -> Result<Workspace> {
        let open = || {
            let package = self.package(declarations)?;
            let problem = problem_of(&package)?;
            Workspace::in_folder(package, problem, &self.out, !self.no_cache)
        };
        open().inspect_err(|error| report::mark_as_failed(&self.out, error))
    }

    /// Opens the package for a command that leaves nothing on disk.
    pub fn temporary_workspace(&self) -> Result<Workspace> {
        self.temporary_workspace_with(Declarations::Complete)
    }

    pub fn temporary_workspace_with(&self, declarations: Declarations) -> Result<Workspace> {
        let package = self.package(declarations)?;
        let problem = problem_of(&package)?;
        Workspace::temporary(package, problem, &self.out)
    }

    /// Returns the seed for a command that was given none.
    pub fn seed(&self, package: &Package) -> Result<u64> {
        self.seed_choice(package).current()
    }

    pub(super) fn seed_choice<'a>(&'a self, package: &'a Package) -> SeedChoice<'a> {
        SeedChoice {
            manifest: &package.manifest,
            out: &self.out,
            other_folders: self.likely_output_folders(),
            options: self.shared_options(),
        }
    }

    pub fn names_a_package(&self) -> bool {
        self.package.is_some()
    }
}

/// Lists the empty path, `..`, `../..` and so on up to the root.
fn folders_upwards() -> impl Iterator<Item = PathBuf> {
    let levels = std::env::current_dir().map_or(0, |here| here.ancestors().count());
    (0..levels).map(|level| std::iter::repeat_n("..", level).collect())
}

fn nearest_package() -> Option<PathBuf> {
    folders_upwards().find(|folder| folder.join(manifest::FILE).exists())
}

/// Quotes a path so that it can be pasted into a shell command.
pub fn for_shell(path: &Path) -> String {
    let path = path.to_string_lossy();
    shlex::try_quote(&path).unwrap_or(path.clone()).into_owned()
}

/// Returns what `dab` knows about the package's problem, beyond what the package says.
fn problem_of(package: &Package) -> Result<Box<dyn Problem>> {
    let Some(rules) = rules::if_any(&package.manifest)? else {
        return Ok(Box::new(Unknown));
    };
    let checker = package.manifest.checker.as_ref();
    let source = checker.map(|checker| checker.source.get_ref());
    let is_built_in = source
        .is_some_and(|source| source == "checker/main.rs" && package.built_in.contains_key(source));
    let checker = is_built_in.then_some(built_in::compare_answers as Check);
    Ok(Box::new(DotsAndBoxes {
        limits: rules.limits,
        checker,
    }))
}
