//! The table that says how each language is compiled and run. `languages.toml` holds the built-in
//! table, and the package or the command line can change it.

use super::dialect::{Dialect, extension};
use crate::support::toml_file::parse_toml;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

/// Commands are lists of arguments and never pass through a shell.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Language {
    pub extensions: Option<Vec<String>>,
    pub compile: Option<Vec<String>>,
    /// This command is tried when `compile` refuses a source.
    pub fallback: Option<Vec<String>>,
    /// If this is absent, `{binary}` is run.
    pub run: Option<Vec<String>>,
    /// This command prints the real path of the program that `run` starts, then the folders that
    /// the program must read and the variables that it needs.
    pub locate: Option<Vec<String>>,
    /// The paths that the confined commands must read, beyond those that `dab` finds by itself.
    pub readable: Option<Vec<String>>,
    /// Any of these texts on stderr turns a crash into MLE.
    pub out_of_memory: Option<Vec<String>>,
}

impl Language {
    fn has_extension(&self, wanted: &str) -> bool {
        let mut extensions = self.extensions.iter().flatten();
        extensions.any(|known| known == wanted)
    }

    /// Returns the extension under which a source is given to the compiler.
    pub fn usual_extension(&self) -> &str {
        self.extensions
            .iter()
            .flatten()
            .next()
            .map_or("", String::as_str)
    }

    pub fn dialect(&self) -> Dialect {
        Dialect::of_extension(self.usual_extension())
    }

    pub fn has_built_in_compiler(&self) -> bool {
        BUILT_IN.0.values().any(|own| own.compile == self.compile)
    }

    /// Fills the keys that this language leaves out from `base`.
    fn merged_over(self, base: Language) -> Language {
        // Someone who chooses a compiler and its flags does not want the built-in fallback.
        let base_fallback = base.fallback.filter(|_| self.compile.is_none());
        Language {
            extensions: self.extensions.or(base.extensions),
            fallback: self.fallback.or(base_fallback),
            compile: self.compile.or(base.compile),
            // Another `run` may start another interpreter.
            locate: self.locate.or(base.locate.filter(|_| self.run.is_none())),
            run: self.run.or(base.run),
            readable: self.readable.or(base.readable),
            out_of_memory: self.out_of_memory.or(base.out_of_memory),
        }
    }
}

static BUILT_IN: LazyLock<Languages> = LazyLock::new(|| {
    parse_toml("languages.toml", include_str!("languages.toml"))
        .expect("the built-in table is valid")
});

/// The user's changes to the built-in table. Every lookup sees both.
#[derive(Clone, Default, Deserialize)]
pub struct Languages(BTreeMap<String, Language>);

impl Languages {
    pub fn extend(&mut self, changes: Languages) {
        for (name, language) in changes.0 {
            let base = self.0.remove(&name).unwrap_or_default();
            self.0.insert(name, language.merged_over(base));
        }
    }

    /// Lists the changed languages first, so that they win when two have the same extension.
    fn all(&self) -> impl Iterator<Item = Cow<'_, Language>> {
        let changed = self.0.iter().map(|(name, changes)| {
            let built_in = BUILT_IN.0.get(name).cloned().unwrap_or_default();
            Cow::Owned(changes.clone().merged_over(built_in))
        });
        let is_unchanged = |(name, _): &(&String, _)| !self.0.contains_key(*name);
        let unchanged = BUILT_IN.0.iter().filter(is_unchanged);
        changed.chain(unchanged.map(|(_, language)| Cow::Borrowed(language)))
    }

    /// Returns the file's language, with the extension that its compiler expects.
    pub fn for_file(&self, path: &Path) -> Option<(Language, String)> {
        let language = self.language_of(path)?;
        let extension = language.usual_extension().into();
        Some((language, extension))
    }

    pub(super) fn language_of(&self, path: &Path) -> Option<Language> {
        let extension = path.extension()?.to_str()?;
        let exact = |wanted: &str| self.all().find(|language| language.has_extension(wanted));
        let language = exact(extension).or_else(|| exact(&extension.to_lowercase()));
        language.map(Cow::into_owned)
    }

    /// Returns advice for a source that an editor has saved as a text file, such as `game.cpp.txt`.
    pub fn renaming_advice(&self, path: &Path) -> Option<String> {
        let mut name = Path::new(path.file_name()?);
        while ["txt", "text"].contains(&extension(name).to_lowercase().as_str()) {
            name = name.file_stem()?.as_ref();
        }
        let hides_a_source = self.for_file(path).is_none() && self.for_file(name).is_some();
        hides_a_source.then(|| format!("rename it to {}", name.display()))
    }

    /// Returns the `locate` command that suits an interpreter of this name, such as `python3.12`.
    pub fn locate_for(&self, interpreter: &str) -> Option<Vec<String>> {
        fn without_version(name: &str) -> &str {
            name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')
        }
        let suits = |name: &String| without_version(name) == without_version(interpreter);
        let mut commands = self.all().filter_map(|language| language.locate.clone());
        commands.find(|words| words.first().is_some_and(suits))
    }

    /// Says whether the user's changes affect how this file is compiled or run.
    pub fn differ_for(&self, path: &Path) -> bool {
        !self.0.is_empty() && self.for_file(path) != Languages::default().for_file(path)
    }

    pub fn extensions(&self) -> Vec<String> {
        let lists = self
            .all()
            .filter_map(|language| language.extensions.clone());
        lists.flatten().collect()
    }

    /// Returns the `out_of_memory` texts of all languages.
    pub fn out_of_memory(&self) -> Vec<String> {
        let lists = self
            .all()
            .filter_map(|language| language.out_of_memory.clone());
        lists.flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_source_behind_a_text_extension_gets_renaming_advice() {
        for (name, advice) in [
            ("class/game.cpp.txt", Some("rename it to game.cpp")),
            ("Game.PY.TXT.txt", Some("rename it to Game.PY")),
            ("game.cpp", None),
            ("game.cpp.pdf", None),
            ("notes.txt", None),
            (".txt", None),
        ] {
            let found = super::Languages::default().renaming_advice(name.as_ref());
            assert_eq!(found.as_deref(), advice, "{name}");
        }
    }
}
