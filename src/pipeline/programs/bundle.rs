//! Turns a source into the one file that a judge gets. For Rust, each `mod name;` is replaced by the
//! module's text.

use crate::pipeline::{files, text};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

pub struct Bundle {
    pub bytes: Vec<u8>,
    /// The source and its modules.
    pub files: Vec<PathBuf>,
}

pub fn bundle(path: &Path) -> Result<Bundle> {
    let mut files = vec![path.canonicalize().with_context(|| format!("cannot read {}", path.display()))?];
    let bytes = files::read(path, 16 * files::MAX_TEXT)?;
    // Text in a legacy code page is left for the compiler to take or refuse.
    let Ok(source) = text::normalise(&bytes) else { return Ok(Bundle { bytes, files }) };
    let is_rust = path.extension().is_some_and(|extension| extension == "rs");
    let folder = files[0].parent().unwrap_or(Path::new("")).to_owned();
    let source = if is_rust { inline(&source, &folder, &folder, &mut files)? } else { source };
    Ok(Bundle { bytes: source.into_bytes(), files })
}

/// `#[path]` starts at `folder`, and a plain `mod` looks in `children`. A module whose file does not
/// exist is left as it stands: it may be inside a comment, and if not the compiler will say so.
fn inline(source: &str, folder: &Path, children: &Path, files: &mut Vec<PathBuf>) -> Result<String> {
    let mut bundled = String::new();
    // The last `#[path = ".."]`, with where its line stands in `bundled`.
    let mut attribute = None;
    for line in source.split_inclusive('\n') {
        let code = line.trim();
        let declared = code.strip_suffix(';').and_then(|code| code.split_once("mod "));
        let name =
            declared.filter(|(before, _)| matches!(before.trim(), "" | "pub" | "pub(crate)")).map(|(_, name)| name);
        let candidates = match (name, &attribute) {
            (None, _) => Vec::new(),
            (Some(_), Some((path, _))) => vec![folder.join(path)],
            (Some(name), None) => vec![children.join(format!("{name}.rs")), children.join(name).join("mod.rs")],
        };
        let Some(file) = candidates.iter().find_map(|file| file.canonicalize().ok()) else {
            if let Some(path) = code.strip_prefix("#[path = \"").and_then(|rest| rest.strip_suffix("\"]")) {
                attribute = Some((path, bundled.len()..bundled.len() + line.len()));
            } else if !code.starts_with("#[") {
                attribute = None;
            }
            bundled += line;
            continue;
        };
        ensure!(files.len() < 100, "{} has too many modules, or includes itself", files[0].display());
        files.push(file.clone());
        let home = file.parent().unwrap_or(folder);
        let owns_folder = attribute.is_some() || file.ends_with("mod.rs");
        let below = if owns_folder { home.to_owned() } else { file.with_extension("") };
        let body = inline(&files::read_text(&file)?, home, &below, files)?;
        if let Some((_, place)) = attribute.take() {
            bundled.replace_range(place, "");
        }
        bundled += &format!("{} {{\n{}\n}}\n", code.trim_end_matches(';'), body.trim_end());
    }
    Ok(bundled)
}
