//! Turns the package's checker into one that a judge runs, so that the judge gives our verdicts.
//!
//! Each judge calls a checker in its own way, so the checker is wrapped in an adapter. C and C++
//! are shipped as source. Rust, Python and shell become one executable file, which needs no
//! compiler on the judge. A package without a checker gets one that compares tokens. The result is
//! then compared with the original, by differential testing.

mod compare;
mod protocol;

pub use self::protocol::{CheckerProtocol, adapter, has_domjudges_testlib};

use self::compare::ReferenceChecker;
use super::built_package::BuiltPackage;
use super::trial::{CompilerRun, TrialFolder, summary_of};
use super::upload::Upload;
use crate::support::blob::Blob;
use anyhow::{Context, Result, bail, ensure};

const TOKENS: &str = include_str!("tokens.cpp");
const TESTLIB_MAIN: &str = include_str!("testlib_main.cpp");
const IS_LINUX: bool = cfg!(target_os = "linux");

/// What a judge asks of a checker.
pub struct CheckerRequirements {
    pub judge: &'static str,
    pub protocol: CheckerProtocol,
    /// The C++ standards that the judge offers. The first one that compiles is used.
    pub standards: &'static [&'static str],
    pub form: CheckerForm,
}

/// The kinds of checker file that a judge takes.
#[derive(PartialEq)]
pub enum CheckerForm {
    Cpp,
    /// The C++ source must take its protocol from a `testlib.h` beside it, if there is one.
    CppForTestlib,
    CppOrExecutable,
    /// The judge compiles nothing, so C++ is compiled here where that is possible.
    Executable,
}

pub enum ShippedChecker {
    Cpp {
        text: Blob,
        standard: &'static str,
        /// A statically linked executable. It is made only for `CheckerForm::Executable`.
        binary: Option<Blob>,
    },
    Executable(Blob),
}

impl ShippedChecker {
    pub fn into_file(self) -> Blob {
        let (ShippedChecker::Cpp { text: file, .. } | ShippedChecker::Executable(file)) = self;
        file
    }
}

enum CheckerSource {
    /// A checker that comes with `dab`. It has a function `decide`, and prints testlib's messages.
    OwnCpp(&'static str),
    Cpp(Vec<u8>),
    Rust(Vec<u8>),
    Script {
        interpreter: String,
        text: String,
    },
}

/// Returns the checker as it is shipped. If it could not be tried, that is noted in `upload`.
pub fn ship(
    upload: &mut Upload,
    built: &BuiltPackage,
    requirements: &CheckerRequirements,
) -> Result<ShippedChecker> {
    let manifest = built.manifest();
    let tokens = CheckerSource::OwnCpp(TOKENS);
    let Some(checker) = &manifest.checker else {
        return prepare(upload, built, requirements, tokens);
    };
    if let Some(text) = built.checker_in_cpp {
        return prepare(upload, built, requirements, CheckerSource::OwnCpp(text));
    }
    let source = source_of(built, checker.source.get_ref());
    match source.and_then(|source| prepare(upload, built, requirements, source)) {
        Err(reason) if checker.tokens_suffice => {
            upload.step(format!(
                "Note that {} compares tokens, as `tokens_suffice` allows, in place of {}: {}",
                requirements.judge,
                checker.source,
                summary_of(&reason)
            ));
            prepare(upload, built, requirements, tokens)
        }
        Err(reason) => {
            let what = format!(
                "this checker cannot go to {}: {reason:#}",
                requirements.judge
            );
            Err(manifest.mistake(&checker.source, what))
        }
        shipped => shipped,
    }
}

fn source_of(built: &BuiltPackage, file: &str) -> Result<CheckerSource> {
    let bytes = built.bundled(file)?;
    let language = built.manifest().languages.for_file(file.as_ref());
    let interpreter = match &language {
        Some((_, extension)) if extension == "rs" => return Ok(CheckerSource::Rust(bytes)),
        Some((_, extension)) if extension == "cpp" || extension == "c" => {
            return Ok(CheckerSource::Cpp(protocol::with_usual_testlib(bytes)));
        }
        Some((language, _)) => language.run.iter().flatten().next().cloned(),
        None => {
            let first_line = bytes.split(|&byte| byte == b'\n').next();
            let command = first_line.and_then(|line| line.strip_prefix(b"#!"));
            let command = String::from_utf8_lossy(command.unwrap_or_default());
            command.split_whitespace().last().map(String::from)
        }
    };
    let interpreter = interpreter.unwrap_or_default();
    let name = interpreter.rsplit('/').next();
    match (name, String::from_utf8(bytes)) {
        (Some(name @ ("python3" | "sh" | "bash")), Ok(text)) => Ok(CheckerSource::Script {
            interpreter: name.into(),
            text,
        }),
        _ => bail!("only C, C++, Rust, Python and shell checkers can be shipped"),
    }
}

/// Wraps and compiles the source, and compares the result with the original checker.
fn prepare(
    upload: &mut Upload,
    built: &BuiltPackage,
    requirements: &CheckerRequirements,
    source: CheckerSource,
) -> Result<ShippedChecker> {
    let trial = TrialFolder::new(built.compiler)?;
    let original = match source {
        CheckerSource::OwnCpp(TOKENS) => ReferenceChecker::Tokens,
        _ => ReferenceChecker::Package,
    };
    let is_cpp = matches!(source, CheckerSource::OwnCpp(_) | CheckerSource::Cpp(_));
    ensure!(
        is_cpp
            || matches!(
                requirements.form,
                CheckerForm::CppOrExecutable | CheckerForm::Executable
            ),
        "it runs only C++ checkers; make `source` under [checker] a C++ file"
    );
    let shipped = match source {
        CheckerSource::OwnCpp(text) if requirements.form == CheckerForm::CppForTestlib => {
            let text = format!("#define main main_without_testlib\n{text}{TESTLIB_MAIN}");
            from_cpp(&trial, requirements, text.as_bytes(), true)?
        }
        CheckerSource::OwnCpp(text) => from_cpp(&trial, requirements, text.as_bytes(), true)?,
        CheckerSource::Cpp(text) => {
            let uses_testlib = String::from_utf8_lossy(&text).contains("registerTestlibCmd");
            from_cpp(&trial, requirements, &text, uses_testlib)?
        }
        CheckerSource::Rust(text) => from_rust(&trial, requirements.protocol, text)?,
        CheckerSource::Script { interpreter, text } => {
            let script = Blob::from(requirements.protocol.script(&interpreter, &text));
            trial.write_executable("checker", &script)?;
            ShippedChecker::Executable(script)
        }
    };
    match trial.executable("checker")? {
        Some(program) => {
            compare::same_verdicts(&trial, built, original, (&program, requirements.protocol))?
        }
        None => upload
            .untried
            .push("the checker: `g++` was not found".into()),
    }
    if let ShippedChecker::Executable(file)
    | ShippedChecker::Cpp {
        binary: Some(file), ..
    } = &shipped
        && !file.head(2)?.starts_with(b"#!")
    {
        let processor = std::env::consts::ARCH;
        let step =
            format!("Check that the judge runs on {processor}: the checker is compiled for it.");
        upload.step(step);
    }
    Ok(shipped)
}

/// Adds the adapter to a C++ source. If `g++` is installed, the executable `checker` is left in the
/// trial's folder. `prints_messages` tells whether the source already prints testlib's messages.
fn from_cpp(
    trial: &TrialFolder,
    requirements: &CheckerRequirements,
    source: &[u8],
    prints_messages: bool,
) -> Result<ShippedChecker> {
    let adapter = match requirements.protocol {
        CheckerProtocol::Messages if prints_messages => String::new(),
        protocol => protocol.adapter(),
    };
    let text = Blob::from([adapter.as_bytes(), source].concat());
    trial.write("checker.cpp", &text)?;
    let mut complaint = String::new();
    for &standard in requirements.standards {
        let compile = |more: &[&str]| {
            let flag = format!("-std={standard}");
            let usual = ["-O2", &flag, "-o", "checker", "checker.cpp"];
            trial.compile("g++", &[&usual, more].concat())
        };
        let is_static = requirements.form == CheckerForm::Executable
            && IS_LINUX
            && matches!(compile(&["-static", "-s"])?, CompilerRun::Succeeded);
        if !is_static && let CompilerRun::Failed(message) = compile(&[])? {
            complaint = format!("it does not compile alone with -std={standard}\n{message}");
            continue;
        }
        let binary = is_static.then(|| trial.read("checker")).transpose()?;
        return Ok(ShippedChecker::Cpp {
            text,
            standard,
            binary,
        });
    }
    bail!(complaint)
}

fn from_rust(
    trial: &TrialFolder,
    protocol: CheckerProtocol,
    source: Vec<u8>,
) -> Result<ShippedChecker> {
    ensure!(
        IS_LINUX,
        "a Rust checker is shipped compiled, so export it on Linux"
    );
    trial.write("checker.rs", &source.into())?;
    trial.write("adapter.c", &protocol.adapter().into())?;
    let flags =
        "-O --edition=2021 -Cstrip=symbols -Ctarget-feature=+crt-static -Clink-arg=adapter.c";
    let arguments: Vec<&str> = flags.split(' ').chain(["checker.rs"]).collect();
    match trial.compile("rustc", &arguments)? {
        CompilerRun::Succeeded => {
            let binary = trial.read("checker").context("rustc wrote no checker")?;
            Ok(ShippedChecker::Executable(binary))
        }
        CompilerRun::CompilerMissing => bail!("`rustc` was not found"),
        CompilerRun::Failed(message) => bail!("it does not compile alone\n{message}"),
    }
}
