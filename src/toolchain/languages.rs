//! The table of languages: built in, with changes from the package or the command line on top.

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
    /// Tried when `compile` refuses a source.
    pub fallback: Option<Vec<String>>,
    /// Without it, `{binary}` is run.
    pub run: Option<Vec<String>>,
    /// Prints the real path of the program that `run` starts, then the folders that it must read
    /// and the variables that it needs.
    pub locate: Option<Vec<String>>,
    /// What the confined commands must read, beyond what `dab` finds by itself.
    pub readable: Option<Vec<String>>,
    /// Text on stderr that turns a crash into MLE.
    pub out_of_memory: Option<Vec<String>>,
}

impl Language {
    fn has_extension(&self, wanted: &str) -> bool {
        let mut extensions = self.extensions.iter().flatten();
        extensions.any(|known| known == wanted)
    }

    pub fn has_built_in_compiler(&self) -> bool {
        BUILT_IN.0.values().any(|own| own.compile == self.compile)
    }

    fn over(self, base: Language) -> Language {
        // Whoever names a compiler and its flags wants no others.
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

/// Changes to the built-in table.
#[derive(Default, Deserialize)]
pub struct Languages(BTreeMap<String, Language>);

impl Languages {
    pub fn extend(&mut self, changes: Languages) {
        for (name, language) in changes.0 {
            let base = self.0.remove(&name).unwrap_or_default();
            self.0.insert(name, language.over(base));
        }
    }

    /// The changed ones come first, so that they win an extension.
    fn all(&self) -> impl Iterator<Item = Cow<'_, Language>> {
        let changed = self.0.iter().map(|(name, changes)| {
            let built_in = BUILT_IN.0.get(name).cloned().unwrap_or_default();
            Cow::Owned(changes.clone().over(built_in))
        });
        let is_unchanged = |(name, _): &(&String, _)| !self.0.contains_key(*name);
        let unchanged = BUILT_IN.0.iter().filter(is_unchanged);
        changed.chain(unchanged.map(|(_, language)| Cow::Borrowed(language)))
    }

    /// The language, with the extension that its compiler expects.
    pub fn for_file(&self, path: &Path) -> Option<(Language, String)> {
        let extension = path.extension()?.to_str()?;
        let exact = |wanted: &str| self.all().find(|language| language.has_extension(wanted));
        let language = exact(extension).or_else(|| exact(&extension.to_lowercase()))?;
        let usual = language.extensions.as_ref()?.first()?.clone();
        Some((language.into_owned(), usual))
    }

    /// The `locate` command that suits an interpreter of this name, such as `python3.12`.
    pub fn locate_for(&self, interpreter: &str) -> Option<Vec<String>> {
        fn without_version(name: &str) -> &str {
            name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')
        }
        let suits = |name: &String| without_version(name) == without_version(interpreter);
        let mut commands = self.all().filter_map(|language| language.locate.clone());
        commands.find(|words| words.first().is_some_and(suits))
    }

    /// Whether files such as this one are compiled or run in another way than the built-in one.
    pub fn change(&self, path: &Path) -> bool {
        !self.0.is_empty() && self.for_file(path) != Languages::default().for_file(path)
    }

    pub fn extensions(&self) -> Vec<String> {
        let lists = self
            .all()
            .filter_map(|language| language.extensions.clone());
        lists.flatten().collect()
    }

    pub fn out_of_memory(&self) -> Vec<String> {
        let lists = self
            .all()
            .filter_map(|language| language.out_of_memory.clone());
        lists.flatten().collect()
    }
}
