//! Files that need no compiling: machine code, and scripts with a `#!` line.

use super::kind::{BYTE_ORDER_MARK, FileKind, is_meant_to_start, start_of};
use super::program::Program;
use super::sources::real_path;
use super::tools::{Libraries, harmless, installation, locate, on_path};
use super::unusable::Unusable;
use super::{Languages, blame};
use crate::support::digest::Digest;
use crate::support::stamp::Stamp;
use crate::toolchain::Toolchain;
use anyhow::{Context, Result, bail, ensure};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const SYSTEM_PATH: [&str; 3] = ["/usr/local/bin", "/usr/bin", "/bin"];

/// Known by its stamp, since hashing a large file takes as long as judging it.
pub fn submitted(toolchain: Toolchain, path: &Path) -> Result<Program> {
    let real = real_path(path)?;
    let digest = Digest::of(&(real.as_os_str(), Stamp::of(&real)));
    ready(toolchain, path, digest)
}

/// Known by its contents, so that results outlive a fresh checkout.
pub fn of_package(toolchain: Toolchain, path: &Path) -> Result<Program> {
    let digest =
        Digest::of_file(path).with_context(|| format!("cannot read {}", path.display()))?;
    ready(toolchain, path, digest)
}

fn ready(toolchain: Toolchain, path: &Path, digest: Digest) -> Result<Program> {
    let (languages, name) = (toolchain.languages, path.display());
    let real = real_path(path)?;
    ensure!(
        real.is_file(),
        Unusable::Unfit(format!("{name} is not a file"))
    );
    let start = start_of(&real).with_context(|| format!("cannot read {name}"))?;
    if FileKind::of(languages, path) == FileKind::Unknown {
        bail!(Unusable::Unfit(why_unknown(languages, path)));
    }
    blame::check_that_programs_start_in(&real, "copy it elsewhere")?;

    let libraries = Libraries::of(&real, &[]);
    let mut program = Program {
        digest,
        command: vec![real.clone().into()],
        environment: Vec::from_iter(libraries.variable()),
        readable: [libraries.files, vec![real.clone()]].concat(),
        folder: None,
    };
    let mut lines = start.split(|&byte| byte == b'\n');
    let first_line = lines.next().unwrap_or_default();
    let unfit = |flaw| Unusable::Unfit(format!("{name} cannot be started: {flaw}"));
    if first_line.starts_with(BYTE_ORDER_MARK) {
        bail!(unfit(
            "a byte-order mark stands before its `#!`; save it without one"
        ));
    }
    if let Some(line) = first_line.strip_prefix(b"#!") {
        let flaw = "its first line has a carriage return (CR); save it with Unix line endings";
        ensure!(!line.contains(&b'\r'), unfit(flaw));
        let interpreter = interpreter(&String::from_utf8_lossy(line))?;
        let interpreter = interpreter.ok_or(unfit("its `#!` line names no interpreter"))?;
        add_interpreter(toolchain, &mut program, &real, interpreter)?;
    }
    let needed = program.readable.iter().filter(|path| **path != real);
    let stamps: Vec<_> = needed.map(|path| Stamp::of(path)).collect();
    program.digest = Digest::of(&(digest, stamps, &program.environment));
    Ok(program)
}

fn why_unknown(languages: &Languages, path: &Path) -> String {
    let (name, known) = (path.display(), languages.extensions().join(" ."));
    let remedy = match path.extension() {
        _ if is_meant_to_start(path) => "Mark it executable with `chmod +x`.".into(),
        None => "A script needs a `#!` line, and a source its extension.".into(),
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

/// The program that a `#!` line names, also through `env`.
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

fn add_interpreter(
    toolchain: Toolchain,
    program: &mut Program,
    script: &Path,
    mut interpreter: PathBuf,
) -> Result<()> {
    let (name, folder) = (interpreter.file_name(), interpreter.with_file_name(""));
    let secrets = toolchain.runner.secrets();
    let users_path = env::var_os("PATH").unwrap_or_default();
    let mut trusted = env::split_paths(&users_path).chain(SYSTEM_PATH.map(PathBuf::from));
    // A submission chooses its interpreter, which may be its own, or someone else's solution.
    let is_trusted = trusted.any(|trusted| trusted == folder);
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
    program.readable.extend(harmless(readable, script, secrets));
    let folder = interpreter.parent().unwrap_or(&folder).to_string_lossy();
    if !SYSTEM_PATH.contains(&&*folder) {
        let path = format!("{folder}:{}", SYSTEM_PATH.join(":"));
        program.environment.push(("PATH".into(), path));
    }
    Ok(())
}
