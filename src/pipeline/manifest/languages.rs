//! The table of languages: built in, with changes from the package or the command line on top.

use crate::pipeline::toml_file::parse_toml;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

/// Commands are lists of arguments and never pass through a shell.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Language {
    pub extensions: Option<Vec<String>>,
    pub compile: Option<Vec<String>>,
    /// Without it, `{binary}` is run.
    pub run: Option<Vec<String>>,
    /// Prints the real path of the program that `run` starts, then the folders that it must read.
    pub locate: Option<Vec<String>>,
    /// Text on stderr that turns a crash into MLE.
    pub out_of_memory: Option<Vec<String>>,
}

impl Language {
    fn over(self, base: Language) -> Language {
        Language {
            extensions: self.extensions.or(base.extensions),
            compile: self.compile.or(base.compile),
            // Another `run` may start another interpreter.
            locate: self.locate.or(base.locate.filter(|_| self.run.is_none())),
            run: self.run.or(base.run),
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

    fn all(&self) -> impl Iterator<Item = Language> {
        let built_in = |name| BUILT_IN.0.get(name).cloned().unwrap_or_default();
        let changed = self
            .0
            .iter()
            .map(move |(name, language)| language.clone().over(built_in(name)));
        changed.chain(
            BUILT_IN
                .0
                .iter()
                .filter(|(name, _)| !self.0.contains_key(*name))
                .map(|(_, language)| language.clone()),
        )
    }

    /// The language, with the extension that its compiler expects.
    pub fn for_file(&self, path: &Path) -> Option<(Language, String)> {
        let extension = path.extension()?.to_str()?;
        let exact = |wanted: &str| {
            self.all().find(|language| {
                language
                    .extensions
                    .iter()
                    .flatten()
                    .any(|known| known == wanted)
            })
        };
        let language = exact(extension).or_else(|| exact(&extension.to_lowercase()))?;
        let usual = language.extensions.as_ref()?.first()?.clone();
        Some((language, usual))
    }

    /// Whether files such as this one are compiled or run in another way than the built-in one.
    pub fn change(&self, path: &Path) -> bool {
        self.for_file(path) != Languages::default().for_file(path)
    }

    pub fn extensions(&self) -> Vec<String> {
        self.all()
            .flat_map(|language| language.extensions.unwrap_or_default())
            .collect()
    }

    pub fn out_of_memory(&self) -> Vec<String> {
        self.all()
            .flat_map(|language| language.out_of_memory.unwrap_or_default())
            .collect()
    }
}
