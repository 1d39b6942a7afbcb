//! GCC's precompiled headers, which save most of the time that a short C++ source takes to compile.
//!
//! A header is built once for each compiler and set of flags, and kept in the cache folder. It
//! never changes a verdict: if anything goes wrong, the source is compiled without it.

mod preamble;
mod threshold;

pub use self::threshold::announce;

use self::preamble::{Preamble, usable_preambles};
use super::compile_command::CompileCommand;
use super::dependencies::Dependencies;
use super::dialect::Dialect;
use super::failure::{self, Rejection};
use super::lru;
use super::sources::BuildTree;
use super::tools::Family;
use crate::support::checksummed;
use crate::support::digest::Digest;
use crate::support::stamp::Stamp;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

// Each header has a folder with these three files.
const HEADER: &str = "dab-preamble.h";
const COMPILED: &str = "dab-preamble.h.gch";
const RECORD: &str = "record";

/// A header takes up to 100 MB, and must not be what fills the disk.
const MIN_FREE_BYTES: u64 = 1 << 30;
const MAX_TOTAL_BYTES: u64 = 256 << 20;
/// Flags that start like these mean the same when a header is compiled alone.
const SHARED_FLAGS: [&str; 9] = ["-O", "-std=", "-D", "-U", "-W", "-w", "-f", "-m", "-pipe"];
const LINKER_FLAGS: [&str; 4] = ["-l", "-L", "-Wl,", "-static"];

#[derive(Serialize, Deserialize)]
pub struct PrecompiledHeader {
    /// The stamps of the files `HEADER` and `COMPILED`.
    stamps: [Option<Stamp>; 2],
    /// The files that went into the header. The compiler does not list them again when it uses it.
    pub dependencies: Dependencies,
    #[serde(skip)]
    folder: PathBuf,
}

impl PrecompiledHeader {
    /// Returns a header that suits the command's source, and builds it first if that pays.
    pub fn for_command(command: &CompileCommand) -> Option<PrecompiledHeader> {
        let (recipe, tree) = (command.recipe, &command.recipe.tree);
        // Otherwise one of the source's own files could replace a standard header, or a linked
        // source would get a header that it did not ask for.
        let is_plain = tree.linked.is_empty()
            && tree.searched.is_empty()
            && !tree.has(&tree.source.with_file_name("bits/stdc++.h"));
        if !(recipe.sources.dialect == Dialect::Cpp && command.family == Family::Gcc && is_plain) {
            return None;
        }
        let builder = CompileCommand {
            words: words_for_header(&command.words)?,
            ..command.clone()
        };
        let compiler = recipe.compiler.as_ref()?.identity;
        let flags = recipe.fill(&builder.words, &BuildTree::default(), "".as_ref());
        let cache_folder = recipe.toolchain.programs_folder.parent()?;
        let source = recipe.sources.main();
        for preamble in usable_preambles(&source.text()) {
            let key = Digest::of(&(compiler, &flags, preamble)).to_string();
            let folder = cache_folder.join("headers").join(&key[..16]);
            if let Some(header) = PrecompiledHeader::load(&folder) {
                lru::mark_used(&folder);
                return Some(header);
            }
            if threshold::is_reached(&source.real, preamble, cache_folder) {
                if !claim(&folder) {
                    return None;
                }
                return PrecompiledHeader::build(&builder, preamble, &folder).ok();
            }
        }
        None
    }

    pub fn added_to<'a>(&self, command: &CompileCommand<'a>) -> CompileCommand<'a> {
        let mut command = command.clone();
        command.flags = vec!["-include".into(), self.folder.join(HEADER).into()];
        command.readable.push(self.folder.clone());
        command
    }

    fn load(folder: &Path) -> Option<PrecompiledHeader> {
        let mut header: PrecompiledHeader = checksummed::read(&folder.join(RECORD))?;
        header.folder = folder.into();
        let is_current = header.stamps == stamps_in(folder) && header.dependencies.are_unchanged();
        is_current.then_some(header)
    }

    /// Builds the header in a draft folder, which is then renamed to `folder`.
    fn build(
        builder: &CompileCommand,
        preamble: Preamble,
        folder: &Path,
    ) -> Result<PrecompiledHeader> {
        let headers = folder.parent().context("the folder has no parent")?;
        fs::create_dir_all(headers)?;
        ensure!(failure::free_bytes(headers).is_none_or(|free| free >= MIN_FREE_BYTES));
        let (started, draft) = (SystemTime::now(), tempfile::tempdir_in(headers)?);
        let draft_path = draft.path().canonicalize()?;
        let includes = preamble.iter().map(|name| format!("#include <{name}>\n"));
        let tree = BuildTree {
            files: vec![(HEADER.into(), includes.collect::<String>().into())],
            source: HEADER.into(),
            binary: COMPILED.into(),
            ..BuildTree::default()
        };
        tree.write(&draft_path)?;
        ensure!(builder.run(&tree, &draft_path)?.is_none());
        let header = PrecompiledHeader {
            stamps: stamps_in(&draft_path),
            dependencies: Dependencies::take_from(&draft_path),
            folder: folder.into(),
        };
        ensure!(!header.stamps.contains(&None) && header.dependencies.are_older_than(started));
        checksummed::write(&draft_path.join(RECORD), &header)?;
        // Whatever is in the folder is stale or damaged.
        let _ = fs::remove_dir_all(folder);
        fs::rename(draft_path, folder)?;
        lru::trim(headers, MAX_TOTAL_BYTES);
        Ok(header)
    }
}

fn stamps_in(folder: &Path) -> [Option<Stamp>; 2] {
    [HEADER, COMPILED].map(|name| Stamp::of(&folder.join(name)))
}

/// Returns true for the first thread that asks to build this header. The others do not wait for it,
/// and do not try again if it fails.
fn claim(folder: &Path) -> bool {
    static CLAIMED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let mut claimed = CLAIMED.lock().expect("no panics under this lock");
    claimed.insert(folder.into())
}

/// Turns a command for a program into one for a header. Returns `None` if the command has a word
/// whose effect on a header is not known.
fn words_for_header(words: &[String]) -> Option<Vec<String>> {
    let mut kept = vec![words.first()?.clone()];
    for word in &words[1..] {
        let is_one_of = |flags: &[&str]| flags.iter().any(|flag| word.starts_with(flag));
        if !["-o", "{binary}", "{source}", "-s"].contains(&&**word) && !is_one_of(&LINKER_FLAGS) {
            kept.push(is_one_of(&SHARED_FLAGS).then(|| word.clone())?);
        }
    }
    kept.extend(["-x", "c++-header", "-o", "{binary}", "{source}"].map(String::from));
    Some(kept)
}

/// Returns the rejection as it would read without a precompiled header, or `None` if the header may
/// have caused it.
pub fn without_traces(rejection: Rejection) -> Option<Rejection> {
    let is_trace = |line: &str| line.contains(HEADER) || line.contains("from <command-line>");
    let message = &rejection.message;
    let lines = Vec::from_iter(message.lines().filter(|line| !is_trace(line)));
    let signs = ["PCH", "precompiled", ".gch"];
    let is_suspect = signs.iter().any(|sign| message.contains(sign));
    (!is_suspect).then(|| Rejection {
        message: lines.join("\n"),
        ..rejection
    })
}
