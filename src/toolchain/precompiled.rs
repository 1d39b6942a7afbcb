//! GCC's precompiled headers, kept beside the cache.

use super::blame::{self, Refusal};
use super::compiler::Compiler;
use super::demand::{self, Demand};
use super::dependencies::Dependencies;
use super::dialect::Dialect;
use super::preamble::Preamble;
use super::sources::Tree;
use super::store;
use super::tools::Family;
use crate::support::digest::Digest;
use crate::support::files;
use crate::support::stamp::Stamp;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};
use std::time::SystemTime;

const HEADER: &str = "dab-preamble.h";
const COMPILED: &str = "dab-preamble.h.gch";
const RECORD: &str = "record";
/// A header takes up to 100 MB, and must not be what fills the disk.
const LEAST_FREE_BYTES: u64 = 1 << 30;
const KEPT_BYTES: u64 = 256 << 20;
/// Flags that mean the same for a header alone, and those that are only for linking.
const SHARED_FLAGS: [&str; 9] = ["-O", "-std=", "-D", "-U", "-W", "-w", "-f", "-m", "-pipe"];
const LINKER_FLAGS: [&str; 4] = ["-l", "-L", "-Wl,", "-static"];

struct State {
    demand: Demand,
    /// The headers that this command has begun to build. Nobody waits for them, or tries again.
    begun: Vec<(Digest, Preamble)>,
}

static STATE: Mutex<State> = Mutex::new(State {
    demand: Demand::NONE,
    begun: Vec::new(),
});

fn state() -> MutexGuard<'static, State> {
    STATE.lock().expect("no panics under this lock")
}

/// Says that these files are about to be compiled.
pub fn expect(paths: impl Iterator<Item = PathBuf>) {
    for path in paths.filter(|path| Dialect::of_file(path) == Dialect::Cpp && path.is_file()) {
        if let (Ok(real), Ok(bytes)) = (path.canonicalize(), files::read(&path, files::MAX_TEXT)) {
            let text = String::from_utf8_lossy(&bytes);
            let preamble = Preamble::of(text.trim_start_matches('\u{feff}'));
            state().demand.expect(real, preamble);
        }
    }
}

/// Says that this file's turn has come.
pub fn expect_no_more(real: &Path) {
    state().demand.forget(real);
}

#[derive(Serialize, Deserialize)]
pub struct Header {
    /// Of the compiler and its flags.
    command: Digest,
    preamble: Preamble,
    /// Of the compiled file.
    stamp: Option<Stamp>,
    /// The compiler does not list these again when it uses the header.
    pub dependencies: Dependencies,
    #[serde(skip)]
    folder: PathBuf,
}

impl Header {
    pub fn added_to<'a>(&self, compiler: &Compiler<'a>) -> Compiler<'a> {
        let mut compiler = compiler.clone();
        compiler.flags = vec!["-include".into(), self.folder.join(HEADER).into()];
        compiler.readable.push(self.folder.clone());
        compiler
    }

    fn load(folder: PathBuf) -> Option<Header> {
        let header: Header = store::read_checked(&folder.join(RECORD))?;
        let text = fs::read(folder.join(HEADER)).ok()?;
        let is_whole = Stamp::of(&folder.join(COMPILED)) == header.stamp
            && text == header.preamble.text().as_bytes();
        (is_whole && header.dependencies.are_unchanged()).then_some(Header { folder, ..header })
    }
}

/// A header that suits the compiler's source. It is built now if that pays.
pub fn header_for(compiler: &Compiler) -> Option<Header> {
    let (recipe, tree) = (compiler.recipe, &compiler.recipe.tree);
    // Otherwise a file of its own may take the place of a standard header, or get one unasked.
    let is_plain = tree.linked.is_empty()
        && tree.searched.is_empty()
        && !tree.has(&tree.source.with_file_name("bits/stdc++.h"));
    if !(recipe.sources.dialect == Dialect::Cpp && compiler.family == Family::Gcc && is_plain) {
        return None;
    }
    let builder = Compiler {
        words: words_for_header(&compiler.words)?,
        ..compiler.clone()
    };
    let tool = recipe.compiler.as_ref()?.identity;
    let command = Digest::of(&(
        tool,
        recipe.fill(&builder.words, &Tree::default(), "".as_ref()),
    ));
    let own = Preamble::of(&recipe.sources.main().text());
    let home = recipe.toolchain.programs_folder.with_file_name("headers");
    fs::create_dir_all(&home).ok()?;

    let suits = |header: &Header| header.command == command && header.preamble.is_part_of(&own);
    let entries = fs::read_dir(&home).ok()?.flatten();
    let folders = entries.map(|entry| entry.path());
    let finished = folders.filter(|path| !store::is_unfinished(path));
    let suitable = finished.filter_map(Header::load).filter(suits);
    let best = suitable.max_by_key(|header| header.preamble.cost());
    let saved = best.as_ref().map_or(0, |header| header.preamble.cost());
    let history = home.with_file_name("preambles");
    if let Some(preamble) = claim(command, &own, saved, &history)
        && let Ok(built) = build(&builder, command, preamble, &home)
    {
        return Some(built);
    }
    match &best {
        Some(header) => store::mark_used(&header.folder),
        None => demand::remember(own, &history),
    }
    best
}

/// The header that this thread is to build. The best one so far has the cost `saved`.
fn claim(command: Digest, own: &Preamble, saved: u32, history: &Path) -> Option<Preamble> {
    let mut state = state();
    let wanted = state.demand.worth_building(own, history)?;
    let begun = state.begun.iter();
    let begun = begun.filter(|(its, preamble)| *its == command && preamble.is_part_of(own));
    let saved = begun.map(|(_, it)| it.cost()).fold(saved, u32::max);
    (wanted.cost() > 2 * saved).then(|| {
        state.begun.push((command, wanted.clone()));
        wanted
    })
}

/// `None` when the command has a word whose effect on a header is not known.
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

fn build(builder: &Compiler, command: Digest, preamble: Preamble, home: &Path) -> Result<Header> {
    ensure!(blame::free_bytes(home).is_none_or(|free| free >= LEAST_FREE_BYTES));
    let (started, draft) = (SystemTime::now(), tempfile::tempdir_in(home)?);
    let draft_path = draft.path().canonicalize()?;
    let tree = Tree {
        files: vec![(HEADER.into(), preamble.text().into())],
        source: HEADER.into(),
        binary: COMPILED.into(),
        ..Tree::default()
    };
    tree.write(&draft_path)?;
    ensure!(builder.run(&tree, &draft_path)?.is_none());
    let header = Header {
        command,
        folder: home.join(&Digest::of(&(command, &preamble)).to_string()[..16]),
        preamble,
        stamp: Some(Stamp::of(&draft_path.join(COMPILED)).context("no header was written")?),
        dependencies: Dependencies::take_from(&draft_path),
    };
    ensure!(header.dependencies.are_older_than(started));
    store::write_checked(&draft_path.join(RECORD), &header)?;
    // What is there is stale or damaged.
    let _ = fs::remove_dir_all(&header.folder);
    fs::rename(draft_path, &header.folder)?;
    store::trim(home, KEPT_BYTES);
    Ok(header)
}

/// The refusal as it would read without a header. `None` if the header may be its cause.
pub fn without_traces(refusal: Refusal) -> Option<Refusal> {
    let is_trace = |line: &str| line.contains(HEADER) || line.contains("from <command-line>");
    let message = &refusal.message;
    let lines = Vec::from_iter(message.lines().filter(|line| !is_trace(line)));
    let signs = ["PCH", "precompiled", ".gch"];
    let is_suspect = signs.iter().any(|sign| message.contains(sign));
    (!is_suspect).then(|| Refusal {
        message: lines.join("\n"),
        ..refusal
    })
}
