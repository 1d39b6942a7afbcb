//! Prepares the files that need no compiling: machine code, and scripts with a `#!` line. They run
//! where they lie.

use super::error::{EMPTY_FILE, ProgramError};
use super::file_kind::{BYTE_ORDER_MARK, FileKind, first_bytes, has_executable_format};
use super::program::Program;
use super::sources::real_path;
use super::tools::{Libraries, installation, locate, on_path, safe_to_expose};
use super::{Languages, failure};
use crate::support::digest::Digest;
use crate::support::stamp::Stamp;
use crate::toolchain::Toolchain;
use anyhow::{Context, Result, bail, ensure};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const SYSTEM_PATH: [&str; 3] = ["/usr/local/bin", "/usr/bin", "/bin"];

/// A submission is identified by its stamp, since hashing a large file takes as long as judging it.
pub fn submitted(toolchain: Toolchain, path: &Path) -> Result<Program> {
    let real = real_path(path)?;
    let digest = Digest::of(&(real.as_os_str(), Stamp::of(&real)));
    prepare(toolchain, path, digest)
}

/// A package's program is identified by its contents, so that results outlive a fresh checkout.
pub fn trusted(toolchain: Toolchain, path: &Path) -> Result<Program> {
    let digest =
        Digest::of_file(path).with_context(|| format!("cannot read {}", path.display()))?;
    prepare(toolchain, path, digest)
}

fn prepare(toolchain: Toolchain, path: &Path, digest: Digest) -> Result<Program> {
    let (languages, name) = (toolchain.languages, path.display());
    let real = real_path(path)?;
    ensure!(
        real.is_file(),
        ProgramError::BadFile(format!("{name} is not a file"))
    );
    let start = first_bytes(&real).with_context(|| format!("cannot read {name}"))?;
    if FileKind::of(languages, path) == FileKind::Unknown {
        bail!(ProgramError::BadFile(why_unknown(languages, path)));
    }
    failure::check_that_programs_start_in(&real, "copy it elsewhere")?;

    let libraries = Libraries::of(&real, &[]);
    let mut program = Program::new(digest, vec![real.clone().into()]);
    program.environment.extend(libraries.variable());
    program.readable = [libraries.files, vec![real.clone()]].concat();
    let mut lines = start.split(|&byte| byte == b'\n');
    let first_line = lines.next().unwrap_or_default();
    let cannot_start = |flaw| ProgramError::BadFile(format!("{name} cannot be started: {flaw}"));
    if first_line.starts_with(BYTE_ORDER_MARK) {
        bail!(cannot_start(
            "a byte-order mark stands before its `#!`; save it without one"
        ));
    }
    if let Some(line) = first_line.strip_prefix(b"#!") {
        let flaw = "its first line has a carriage return (CR); save it with Unix line endings";
        ensure!(!line.contains(&b'\r'), cannot_start(flaw));
        let interpreter = interpreter(&String::from_utf8_lossy(line))?;
        let interpreter = interpreter.ok_or(cannot_start("its `#!` line names no interpreter"))?;
        add_interpreter(toolchain, &mut program, &real, interpreter)?;
    }
    let needed = program.readable.iter().filter(|path| **path != real);
    let stamps: Vec<_> = needed.map(|path| Stamp::of(path)).collect();
    program.digest = Digest::of(&(digest, stamps, &program.environment));
    Ok(program)
}

/// Explains why a file is no program, and what to do about it.
fn why_unknown(languages: &Languages, path: &Path) -> String {
    let (name, known) = (path.display(), languages.extensions().join(" ."));
    if let Some(advice) = languages.renaming_advice(path) {
        return format!("{name} has the extension of a text file: {advice}");
    }
    let remedy = match path.extension() {
        _ if has_executable_format(path) => "Mark it executable with `chmod +x`.".into(),
        None if first_bytes(path).is_ok_and(|start| start.is_empty()) => {
            return format!("{name}: {EMPTY_FILE}");
        }
        None => "A script needs a `#!` line, and a source its extension.".into(),
        Some(extension) if extension.eq_ignore_ascii_case("txt") => {
            "If it holds a source, rename it so that it has its language's extension.".into()
        }
        Some(extension) => {
            let extension = extension.to_string_lossy();
            format!(
                "No language has the extension .{extension}. To add one, write this in \
                 subtasks.toml, or in a file given as --languages:\n\n    \
                 [languages.mine]\n    extensions = [{extension:?}]\n    \
                 compile = [\"COMPILER\", \"-o\", \"{{binary}}\", \"{{source}}\"]"
            )
        }
    };
    format!("{name} is neither an executable nor a source in a known language (.{known})\n{remedy}")
}

/// Finds the program that a `#!` line names, directly or through `env`.
fn interpreter(line: &str) -> Result<Option<PathBuf>> {
    let mut words = line.split_whitespace();
    let name = match words.next() {
        Some(first) if Path::new(first).ends_with("env") => {
            words.find(|word| !word.starts_with('-') && !word.contains('='))
        }
        first => first.filter(|path| path.starts_with('/')),
    };
    let find = |name: &str| {
        let in_system = SYSTEM_PATH.map(|folder| Path::new(folder).join(name));
        let mut in_system = in_system.into_iter();
        on_path(name).or_else(|missing| in_system.find(|path| path.is_file()).ok_or(missing))
    };
    name.map(find).transpose()
}

/// Lets a confined script read its interpreter and find it on the PATH.
fn add_interpreter(
    toolchain: Toolchain,
    program: &mut Program,
    script: &Path,
    mut interpreter: PathBuf,
) -> Result<()> {
    let (name, folder) = (interpreter.file_name(), interpreter.with_file_name(""));
    let secrets = toolchain.runner.secrets();
    let users_path = env::var_os("PATH").unwrap_or_default();
    let mut trusted_folders = env::split_paths(&users_path).chain(SYSTEM_PATH.map(PathBuf::from));
    // A submission chooses its interpreter, which may be its own, or someone else's solution.
    let is_trusted = trusted_folders.any(|trusted| trusted == folder);
    let real = real_path(&interpreter)?;
    let is_secret = secrets.iter().any(|secret| real.starts_with(secret));
    if is_secret && !is_trusted {
        return Ok(());
    }

    let mut readable = installation(&interpreter);
    let name = name.unwrap_or_default().to_string_lossy();
    let words = toolchain.languages.locate_for(&name);
    if let Some(words) = words.filter(|_| is_trusted) {
        let mut command: Vec<OsString> = words.into_iter().map(Into::into).collect();
        command[0] = interpreter.into();
        let located = locate(toolchain, command, None)?;
        readable.extend(located.readable());
        program.environment.extend(located.environment);
        interpreter = located.program;
    }
    program
        .readable
        .extend(safe_to_expose(readable, script, secrets));
    let folder = interpreter.parent().unwrap_or(&folder).to_string_lossy();
    if !SYSTEM_PATH.contains(&&*folder) {
        let path = format!("{folder}:{}", SYSTEM_PATH.join(":"));
        program.environment.push(("PATH".into(), path));
    }
    Ok(())
}
