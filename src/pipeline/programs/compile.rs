//! From a source file or an executable to a program that can be run.

use super::{Program, bundle, java};
use crate::pipeline::blob::Blob;
use crate::pipeline::cache::Cache;
use crate::pipeline::digest::Digest;
use crate::pipeline::manifest::Language;
use crate::pipeline::runner::{End, Job, Limits, Place};
use crate::pipeline::workspace::Workspace;
use crate::pipeline::{files, text};
use anyhow::{Context, Result, bail, ensure};
use std::ffi::OsString;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

const COMPILE_SECONDS: u64 = 60;

#[derive(Debug)]
pub enum Unusable {
    /// A compiler or interpreter, by name.
    Missing(String),
    /// With the compiler's message.
    CompileError(String),
}

impl std::fmt::Display for Unusable {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Unusable::Missing(tool) => {
                write!(
                    out,
                    "`{tool}` was not found: install it, or name another under [languages]"
                )
            }
            Unusable::CompileError(message) => write!(out, "it does not compile:\n{message}"),
        }
    }
}

impl std::error::Error for Unusable {}

pub fn executable(path: &Path) -> Result<Program> {
    let read = || {
        let path = path.canonicalize()?;
        let mut start = Vec::new();
        fs::File::open(&path)?.take(256).read_to_end(&mut start)?;
        let mut readable = vec![path.clone()];
        if let Some(line) = start
            .strip_prefix(b"#!")
            .and_then(|rest| rest.split(|&byte| byte == b'\n').next())
        {
            readable.extend(
                String::from_utf8_lossy(line)
                    .split_whitespace()
                    .take(1)
                    .flat_map(|name| installation(name.as_ref())),
            );
        }
        anyhow::Ok(Program {
            digest: Digest::of_file(&path)?,
            command: vec![path.into()],
            environment: Vec::new(),
            readable,
        })
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// An interpreter, with the library folders beside its `bin`.
fn installation(tool: &Path) -> Vec<PathBuf> {
    let real = tool.canonicalize().unwrap_or(tool.into());
    let prefixes = [tool, &real].map(|path| {
        path.parent()
            .filter(|bin| bin.ends_with("bin"))
            .and_then(Path::parent)
    });
    let parts = ["bin", "lib", "lib64", "conf", "pyvenv.cfg"];
    prefixes
        .into_iter()
        .flatten()
        .flat_map(|prefix| parts.map(|part| prefix.join(part)))
        .chain([real.clone()])
        .collect()
}

/// Compiles in `folder`, unless the cache shows that its contents are still right.
pub fn compile(
    workspace: &Workspace,
    path: &Path,
    folder: &Path,
    cache: &Cache,
) -> Result<Program> {
    let manifest = &workspace.package.manifest;
    fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?;
    let Some((language, extension)) = manifest.languages.for_file(path) else {
        let known = manifest.languages.extensions().join(" .");
        ensure!(
            files::is_executable(path),
            "{} is neither an executable nor a source in a known language (.{known})",
            path.display()
        );
        return executable(path);
    };
    let source = bundle(path)?.bytes;
    let names = (extension == "java").then(|| java::names(&String::from_utf8_lossy(&source)));
    let file = format!(
        "{}.{extension}",
        names.as_ref().map_or("main", |names| &names.file)
    );
    let memory = manifest.limits.memory_mib();
    let values: [(&str, OsString); 6] = [
        ("source", folder.join(&file).into()),
        ("binary", folder.join("main").into()),
        ("folder", folder.into()),
        (
            "class",
            names.map(|names| names.main).unwrap_or_default().into(),
        ),
        ("memory_mib", memory.to_string().into()),
        ("stack_mib", memory.min(1024).to_string().into()),
    ];
    let compiler = language
        .compile
        .as_deref()
        .filter(|words| !words.is_empty())
        .map(|words| command(words, &values))
        .transpose()?;
    let mut run = command(
        language.run.as_deref().unwrap_or(&["{binary}".into()]),
        &values,
    )?;

    let tools = compiler
        .iter()
        .chain([&run])
        .map(|command| Path::new(&command[0]))
        .filter(|tool| !tool.starts_with(folder));
    let versions: Vec<_> = tools
        .map(|tool| {
            fs::metadata(tool)
                .ok()
                .map(|meta| (meta.len(), meta.modified().ok()))
        })
        .collect();
    let digest = Digest::of(&(&source, &language, versions));
    let key = ("compiled", digest, folder.as_os_str());
    if cache
        .get(&key)
        .is_none_or(|stored: Digest| Some(stored) != contents(folder))
    {
        // Whatever is there is stale or damaged; it may also be absent.
        let _ = fs::remove_dir_all(folder).or_else(|_| fs::remove_file(folder));
        files::write(&folder.join(&file), &source)?;
        if let Some(compiler) = compiler
            && let ToolOutput::Complaint(message) = tool(workspace, compiler, folder)?
        {
            bail!(Unusable::CompileError(message));
        }
        cache.put(
            &key,
            &contents(folder).context("cannot read what the compiler wrote")?,
        );
    }

    let mut readable = vec![folder.to_owned()];
    if let Some(mut places) = locate(workspace, &language, folder, &values)? {
        run[0] = places.remove(0).into();
        readable.extend(places);
    }
    if !Path::new(&run[0]).starts_with(folder) {
        readable.extend(installation(run[0].as_ref()));
    }
    Ok(Program {
        digest: Digest::of(&(digest, &run[0])),
        command: run,
        environment: Vec::new(),
        readable,
    })
}

fn contents(folder: &Path) -> Option<Digest> {
    let digest = |path: &PathBuf| {
        Some((
            path.as_os_str().to_owned(),
            files::is_executable(path),
            Digest::of_file(path).ok()?,
        ))
    };
    Some(Digest::of(
        &files::list(folder)
            .ok()?
            .iter()
            .map(digest)
            .collect::<Option<Vec<_>>>()?,
    ))
}

fn locate(
    workspace: &Workspace,
    language: &Language,
    folder: &Path,
    values: &[(&str, OsString)],
) -> Result<Option<Vec<PathBuf>>> {
    let Some(words) = &language.locate else {
        return Ok(None);
    };
    match tool(workspace, command(words, values)?, folder)? {
        ToolOutput::Printed(lines) if !lines.is_empty() => {
            Ok(Some(lines.lines().map(PathBuf::from).collect()))
        }
        ToolOutput::Printed(text) | ToolOutput::Complaint(text) => bail!(
            "the `locate` command `{}` named no program: {text}",
            words[0]
        ),
    }
}

enum ToolOutput {
    Printed(String),
    Complaint(String),
}

fn tool(workspace: &Workspace, command: Vec<OsString>, folder: &Path) -> Result<ToolOutput> {
    let limits = Limits::for_tool(COMPILE_SECONDS, 64 << 10);
    let outcome = workspace.runner.run(&Job {
        command,
        environment: Vec::new(),
        input: Blob::default(),
        limits,
        place: Place::Folder(folder.into()),
    })?;
    let printed = text::message(&outcome.stdout.read()?);
    let complaint = match outcome.end {
        End::Exit(0) => return Ok(ToolOutput::Printed(printed)),
        End::Exit(_) if !outcome.stderr.is_empty() => text::message(&outcome.stderr),
        _ => outcome.failure(),
    };
    Ok(ToolOutput::Complaint(
        format!("{printed}\n{complaint}")
            .trim()
            .replace(&format!("{}/", folder.display()), ""),
    ))
}

/// Fills in the placeholders and finds the program on the user's PATH.
fn command(words: &[String], values: &[(&str, OsString)]) -> Result<Vec<OsString>> {
    let fill = |word: &String| {
        let mut pieces = word.split('{');
        let mut filled = OsString::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            match values.iter().find_map(|(name, value)| {
                Some((value, piece.strip_prefix(name)?.strip_prefix('}')?))
            }) {
                Some((value, rest)) => filled.extend([value.as_os_str(), rest.as_ref()]),
                None => filled.extend(["{", piece].map(OsString::from)),
            }
        }
        filled
    };
    let mut command: Vec<OsString> = words.iter().map(fill).collect();
    let name = words
        .first()
        .context("a command under [languages] is empty")?;
    if !name.contains('{') {
        command[0] =
            std::path::absolute(which::which(name).map_err(|_| Unusable::Missing(name.clone()))?)?
                .into();
    }
    Ok(command)
}
