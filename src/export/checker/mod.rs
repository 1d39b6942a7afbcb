//! The package's checker in the form that a judge runs, so that verdicts there are the same as
//! here.
//!
//! C++ is shipped as source. Rust, Python and shell become one executable file, which needs no
//! compiler on the judge. A package without a checker gets one that compares tokens.

mod compare;
mod protocol;

pub use self::protocol::{Protocol, adapter, has_domjudges_testlib};

use self::compare::Original;
use super::built::BuiltPackage;
use super::tree::Tree;
use super::trial::{Compilation, Trial};
use crate::support::blob::Blob;
use anyhow::{Context, Result, bail, ensure};

const TOKENS: &str = include_str!("tokens.cpp");
const TESTLIB_MAIN: &str = include_str!("testlib_main.cpp");
const IS_LINUX: bool = cfg!(target_os = "linux");

/// What a judge asks of a checker.
pub struct Needs {
    pub judge: &'static str,
    pub protocol: Protocol,
    /// The C++ standards that it offers, in the order to try them.
    pub standards: &'static [&'static str],
    pub form: Form,
}

#[derive(PartialEq)]
pub enum Form {
    Cpp,
    /// C++ that takes its protocol from a `testlib.h` beside it, where there is one.
    CppForTestlib,
    CppOrExecutable,
    /// The judge compiles nothing, so C++ is compiled here where that is possible.
    Executable,
}

pub enum Shipped {
    Cpp {
        text: Blob,
        standard: &'static str,
        /// Linked statically; only for `Form::Executable`.
        binary: Option<Blob>,
    },
    Executable(Blob),
}

impl Shipped {
    pub fn into_file(self) -> Blob {
        let (Shipped::Cpp { text: file, .. } | Shipped::Executable(file)) = self;
        file
    }
}

enum Source {
    /// One of `dab`'s own, which has `decide` and prints testlib's words.
    OwnCpp(&'static str),
    Cpp(Vec<u8>),
    Rust(Vec<u8>),
    Script {
        interpreter: String,
        text: String,
    },
}

/// Compiles and tries it first, and says in `tree` what could not be tried.
pub fn ship(tree: &mut Tree, built: &BuiltPackage, needs: &Needs) -> Result<Shipped> {
    let manifest = built.manifest();
    let tokens =
        |tree: &mut Tree| prepare(tree, built, needs, Source::OwnCpp(TOKENS), Original::Tokens);
    let Some(checker) = &manifest.checker else {
        return tokens(tree);
    };
    let original = Original::Package;
    if let Some(text) = built.checker_in_cpp {
        return prepare(tree, built, needs, Source::OwnCpp(text), original);
    }
    let source = source_of(built, checker.source.get_ref());
    match source.and_then(|source| prepare(tree, built, needs, source, original)) {
        Err(reason) if checker.tokens_suffice => {
            let reason = reason.to_string();
            tree.step(format!(
                "Note that {} compares tokens, as `tokens_suffice` allows, in place of {}: {}",
                needs.judge,
                checker.source,
                reason.lines().next().unwrap_or_default()
            ));
            tokens(tree)
        }
        Err(reason) => {
            let what = format!("this checker cannot go to {}: {reason:#}", needs.judge);
            Err(manifest.mistake(&checker.source, what))
        }
        shipped => shipped,
    }
}

fn source_of(built: &BuiltPackage, file: &str) -> Result<Source> {
    let bytes = built.bundled(file)?;
    let language = built.manifest().languages.for_file(file.as_ref());
    let interpreter = match &language {
        Some((_, extension)) if extension == "rs" => return Ok(Source::Rust(bytes)),
        Some((_, extension)) if extension == "cpp" || extension == "c" => {
            return Ok(Source::Cpp(protocol::with_usual_testlib(bytes)));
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
        (Some(name @ ("python3" | "sh" | "bash")), Ok(text)) => Ok(Source::Script {
            interpreter: name.into(),
            text,
        }),
        _ => bail!("only C, C++, Rust, Python and shell checkers can be shipped"),
    }
}

fn prepare(
    tree: &mut Tree,
    built: &BuiltPackage,
    needs: &Needs,
    source: Source,
    original: Original,
) -> Result<Shipped> {
    let trial = Trial::new(built.compiler)?;
    let is_cpp = matches!(source, Source::OwnCpp(_) | Source::Cpp(_));
    ensure!(
        is_cpp || matches!(needs.form, Form::CppOrExecutable | Form::Executable),
        "it runs only C++ checkers; make `source` under [checker] a C++ file"
    );
    let shipped = match source {
        Source::OwnCpp(text) if needs.form == Form::CppForTestlib => {
            let text = format!("#define main main_without_testlib\n{text}{TESTLIB_MAIN}");
            from_cpp(&trial, needs, text.as_bytes(), true)?
        }
        Source::OwnCpp(text) => from_cpp(&trial, needs, text.as_bytes(), true)?,
        Source::Cpp(text) => {
            let uses_testlib = String::from_utf8_lossy(&text).contains("registerTestlibCmd");
            from_cpp(&trial, needs, &text, uses_testlib)?
        }
        Source::Rust(text) => from_rust(&trial, needs.protocol, text)?,
        Source::Script { interpreter, text } => {
            let script = Blob::from(needs.protocol.script(&interpreter, &text));
            trial.write_executable("checker", &script)?;
            Shipped::Executable(script)
        }
    };
    match trial.executable("checker")? {
        Some(program) => {
            compare::same_verdicts(&trial, built, original, (&program, needs.protocol))?
        }
        None => tree.untried.push("the checker: `g++` was not found".into()),
    }
    if let Shipped::Executable(file)
    | Shipped::Cpp {
        binary: Some(file), ..
    } = &shipped
        && !file.head(2)?.starts_with(b"#!")
    {
        let processor = std::env::consts::ARCH;
        let step =
            format!("Check that the judge runs on {processor}: the checker is compiled for it.");
        tree.step(step);
    }
    Ok(shipped)
}

/// Leaves the program in the trial's folder, unless there is no compiler.
fn from_cpp(trial: &Trial, needs: &Needs, source: &[u8], prints_words: bool) -> Result<Shipped> {
    let adapter = match needs.protocol {
        Protocol::Words if prints_words => String::new(),
        protocol => protocol.adapter(),
    };
    let text = Blob::from([adapter.as_bytes(), source].concat());
    trial.write("checker.cpp", &text)?;
    let mut complaint = String::new();
    for &standard in needs.standards {
        let compile = |more: &[&str]| {
            let flag = format!("-std={standard}");
            let usual = ["-O2", &flag, "-o", "checker", "checker.cpp"];
            trial.compile("g++", &[&usual, more].concat())
        };
        let is_static = needs.form == Form::Executable
            && IS_LINUX
            && matches!(compile(&["-static", "-s"])?, Compilation::Succeeded);
        if !is_static && let Compilation::Complained(message) = compile(&[])? {
            complaint = format!("it does not compile alone with -std={standard}\n{message}");
            continue;
        }
        let binary = is_static.then(|| trial.read("checker")).transpose()?;
        return Ok(Shipped::Cpp {
            text,
            standard,
            binary,
        });
    }
    bail!(complaint)
}

fn from_rust(trial: &Trial, protocol: Protocol, source: Vec<u8>) -> Result<Shipped> {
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
        Compilation::Succeeded => {
            let binary = trial.read("checker").context("rustc wrote no checker")?;
            Ok(Shipped::Executable(binary))
        }
        Compilation::Missing => bail!("`rustc` was not found"),
        Compilation::Complained(message) => bail!("it does not compile alone\n{message}"),
    }
}
