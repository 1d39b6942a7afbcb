//! Guesses the files that a source uses, in a language that the user has added.

use super::source_set::{FileUse, SourceSet};
use crate::toolchain::dialect::extension;
use anyhow::Result;
use std::collections::BTreeSet;

/// A line that begins with one of these words may name a module without its extension.
const IMPORTS: [&str; 5] = ["import", "include", "load", "require", "use"];

/// Takes the files of the same language whose names stand in the source.
pub fn gather(sources: &mut SourceSet) -> Result<()> {
    let ending = format!(".{}", extension(&sources.policy.main));
    sources.scan_each(|sources, index| {
        let file = &sources.files[index];
        let (text, folder) = (file.text(), file.folder());
        for name in names(&text, &ending) {
            // A leading slash may follow a variable, as in `$(dirname "$0")/lib.sh`.
            for path in [name.as_str(), name.trim_start_matches('/')] {
                sources.take(&folder.join(path), FileUse::Mentioned)?;
            }
        }
        Ok(())
    })
}

fn names(text: &str, ending: &str) -> BTreeSet<String> {
    let is_in_path = |c: char| c.is_alphanumeric() || "_-./".contains(c);
    let mut names = BTreeSet::new();
    for line in text.lines() {
        let line = line.trim_start();
        let is_import = IMPORTS.iter().any(|word| line.starts_with(word));
        let quoted = line.split(['"', '\'']);
        for word in line.split(|c| !is_in_path(c)).chain(quoted) {
            if word.ends_with(ending) {
                names.insert(word.into());
            } else if is_import && !word.is_empty() {
                names.insert(format!("{word}{ending}"));
            }
        }
    }
    names
}
