//! Guesses which files belong to a tool, from where it lies and from the text of its wrapper
//! scripts.

use crate::sandbox::scratch;
use crate::support::files;
use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};

/// The entries beside a tool's `bin` folder that belong to the tool. Their parent, the prefix,
/// would be too much, because it may be a home folder or hold credentials.
const PARTS: &str = "bin conf include jre lib lib32 lib64 libexec pyvenv.cfg release";
/// These entries belong to the tool as well, unless the prefix is the user's home or `~/.local`.
const PRIVATE_PARTS: &str = "etc share";
const MAX_WRAPPER_BYTES: usize = 64 << 10;

/// Lists the tool's files and folders, including the tool itself and any tools that it wraps.
pub fn installation(tool: &Path) -> Vec<PathBuf> {
    let (mut found, mut tools) = (BTreeSet::new(), vec![tool.to_owned()]);
    let mut seen = BTreeSet::new();
    while let Some(tool) = tools.pop() {
        let Ok(real) = tool.canonicalize() else {
            continue;
        };
        if !seen.insert(tool.clone()) {
            continue;
        }
        found.extend(
            [&tool, &real]
                .into_iter()
                .flat_map(|path| prefix_folders(path)),
        );
        if real.ends_with("rustup") {
            let usual = env::home_dir().map(|home| home.join(".rustup"));
            found.extend(env::var_os("RUSTUP_HOME").map(PathBuf::from).or(usual));
        }
        for path in named_by_wrapper(&real) {
            if files::is_executable(&path) {
                tools.extend(path.canonicalize());
            }
            found.insert(path);
        }
        found.insert(real);
    }
    found.into_iter().filter(|path| path.exists()).collect()
}

/// Lists the parts of the prefix or of the version manager in which the tool lies.
fn prefix_folders(tool: &Path) -> Vec<PathBuf> {
    let mut folders = tool.ancestors().skip(1);
    let (Some(folder), Some(prefix)) = (folders.next(), folders.next()) else {
        return Vec::new();
    };
    // pyenv, rbenv, asdf and their like keep every version beside this folder.
    if folder.ends_with("shims") {
        return vec![folder.into(), prefix.into()];
    }
    if !folder.ends_with("bin") {
        return Vec::new();
    }
    let is_users =
        env::home_dir().is_some_and(|home| prefix == home || prefix == home.join(".local"));
    let more = PRIVATE_PARTS.split(' ').filter(|_| !is_users);
    let parts = PARTS.split(' ').chain(more);
    parts.map(|part| prefix.join(part)).collect()
}

/// Returns the text of the tool if it is a short script.
pub fn wrapper_text(tool: &Path) -> Option<String> {
    let bytes = files::read(tool, MAX_WRAPPER_BYTES).ok()?;
    let is_script = bytes.starts_with(b"#!");
    is_script.then(|| String::from_utf8_lossy(&bytes).into())
}

fn named_by_wrapper(tool: &Path) -> Vec<PathBuf> {
    let (Some(mut text), Some(folder)) = (wrapper_text(tool), tool.parent()) else {
        return Vec::new();
    };
    for own_folder in ["$(dirname \"$0\")", "$(dirname $0)", "${0%/*}"] {
        text = text.replace(own_folder, &folder.to_string_lossy());
    }
    for home in ["$HOME", "${HOME}"] {
        text = text.replace(home, &env::home_dir().unwrap_or_default().to_string_lossy());
    }
    let is_code = |line: &&str| line.starts_with("#!") || !line.trim_start().starts_with('#');
    let mut paths: Vec<PathBuf> = text.lines().filter(is_code).flat_map(paths_in).collect();
    paths.push(folder.into());
    paths
}

/// Finds the existing absolute paths in a line of shell, or in an argument such as `-I/x`.
pub fn paths_in(text: &str) -> Vec<PathBuf> {
    let is_separator = |c: char| c.is_whitespace() || "\"';:,=()<>|&`".contains(c);
    let quoted = text.split(['"', '\'']);
    let quoted = quoted.flat_map(|piece| piece.split([':', ',', '=']));
    let path = |word: &str| {
        let (before, path) = word.split_at(word.find('/')?);
        let is_absolute = before.is_empty() || before.starts_with('-') || before == "#!";
        // In a path such as `/versions/$VERSION/bin`, only the part before the variable is known.
        let path: &str = match path.split_once('$') {
            Some((certain, _)) => certain.rsplit_once('/')?.0,
            None => path,
        };
        let is_device = path.starts_with("/dev/") || path.starts_with("/proc/");
        (is_absolute && !is_device && Path::new(path).exists()).then(|| path.into())
    };
    let words = text.split(is_separator).chain(quoted);
    words.filter_map(path).collect()
}

/// Drops the secrets, and the folders that would expose far more than a toolchain: those that hold
/// the source, the home folder, the current folder or the scratch folder.
pub fn safe_to_expose(paths: Vec<PathBuf>, source: &Path, secrets: &[PathBuf]) -> Vec<PathBuf> {
    let mut private = vec![source.to_owned()];
    private.extend(env::home_dir().and_then(|home| home.canonicalize().ok()));
    private.extend(env::current_dir());
    private.extend(scratch().map(PathBuf::from));
    let is_safe = |path: &PathBuf| {
        !secrets.contains(path) && !private.iter().any(|private| private.starts_with(path))
    };
    let real = paths.iter().filter_map(|path| path.canonicalize().ok());
    Vec::from_iter(real.filter(is_safe).collect::<BTreeSet<_>>())
}
