//! Finds the modules that a Python source imports, and the files that its strings name.

use super::source_set::{FileUse, SourceSet, without_dots};
use super::tokens::{Token, tokens};
use crate::toolchain::dialect::Dialect;
use anyhow::Result;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A package's programs never get these modules from the package. It may well have a generator
/// `random.py`, which must not hide Python's `random` from the other generators.
const STANDARD_MODULES: &str = "argparse array bisect collections copy decimal fractions \
    functools heapq itertools json math numbers operator os queue random re select statistics \
    string sys time";

pub fn gather(sources: &mut SourceSet) -> Result<()> {
    // Strings in the source name these folders, so the program may add them to `sys.path`.
    let mut named_folders = Vec::new();
    sources.scan_each(|sources, index| {
        let file = &sources.files[index];
        if file.usage != FileUse::Code {
            return Ok(());
        }
        let (text, folder) = (file.text(), file.folder());
        let tokens = tokens(&text, Dialect::Python);
        let literals = tokens.iter().filter_map(Token::literal);
        let literals: BTreeSet<&str> = literals.filter(|text| text.len() < 256).collect();
        for literal in &literals {
            let bases = folder.ancestors().take(3);
            let places = bases.map(|base| without_dots(&base.join(literal)));
            named_folders.extend(places.filter(|place| place.is_dir()));
        }
        let mut modules = imports(&tokens);
        if text.contains("import_module") || text.contains("__import__") {
            let is_name = |text: &&&str| !text.contains('/');
            modules.extend(literals.iter().filter(is_name).map(|name| name.to_string()));
        }
        for module in modules {
            import(sources, &module, &folder, &named_folders)?;
        }
        // A file with an absolute path is not taken unless it is code, since it may be a log.
        let is_followed = |name: &&str| !name.starts_with('/') || name.ends_with(".py");
        for name in literals.into_iter().filter(is_followed) {
            sources.take(&folder.join(name), FileUse::Mentioned)?;
        }
        Ok(())
    })
}

/// Returns the dotted names of all imports. `from a import b` gives `a.b`, since `b` may be a
/// module.
fn imports(tokens: &[Token]) -> BTreeSet<String> {
    let mut modules = BTreeSet::new();
    let mut package: Option<String> = None;
    for (at, token) in tokens.iter().enumerate() {
        if token.starts_line {
            package = None;
        }
        match token.text {
            "from" => package = Some(String::new()),
            "import" => {
                let mut prefix = package.take().unwrap_or_default();
                if !prefix.is_empty() && !prefix.ends_with('.') {
                    prefix.push('.');
                }
                let names = imported_names(&tokens[at + 1..]);
                modules.extend(names.iter().map(|name| format!("{prefix}{name}")));
            }
            text => package.iter_mut().for_each(|package| *package += text),
        }
    }
    modules
}

fn imported_names(rest: &[Token]) -> Vec<String> {
    let in_brackets = rest.first().is_some_and(|first| first.text == "(");
    let is_past = |token: &Token| {
        matches!(token.text, ")" | ";" | "import") || (token.starts_line && !in_brackets)
    };
    let end = rest.iter().position(is_past).unwrap_or(rest.len());
    let name = |tokens: &[Token]| {
        let parts = tokens.iter().map(|token| token.text);
        let parts = parts.take_while(|&part| part != "as");
        parts.filter(|&part| part != "(").collect()
    };
    let names = rest[..end].split(|token| token.text == ",");
    names.map(name).collect()
}

fn import(sources: &mut SourceSet, module: &str, folder: &Path, named: &[PathBuf]) -> Result<()> {
    let name = module.trim_start_matches('.');
    if let Some(steps_up) = (module.len() - name.len()).checked_sub(1) {
        let base = folder.ancestors().nth(steps_up).unwrap_or(folder);
        return take_below(sources, base, name).map(drop);
    }
    let top = name.split('.').next().unwrap_or_default();
    if sources.policy.is_package_program()
        && STANDARD_MODULES.split(' ').any(|standard| standard == top)
    {
        return Ok(());
    }
    if take_below(sources, &sources.main().folder(), name)? {
        return Ok(());
    }
    for base in sources.search_folders() {
        if take_below(sources, &base, name)? {
            sources.needs_search_of(&base);
            return Ok(());
        }
    }
    for base in named {
        take_below(sources, base, name)?;
    }
    sources.installed.insert(top.into());
    Ok(())
}

/// Takes each package on the way to a module, and says whether there was any.
fn take_below(sources: &mut SourceSet, base: &Path, name: &str) -> Result<bool> {
    let (mut place, mut found) = (base.to_owned(), false);
    for part in name.split('.').filter(|part| !part.is_empty()) {
        if !place.is_dir() {
            break;
        }
        place.push(part);
        for path in [place.join("__init__.py"), place.with_extension("py")] {
            // A `random.py` that imports `random` does not mean itself.
            let taken = sources.take(&path, FileUse::Code)?;
            found |= taken.is_some_and(|index| index > 0);
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_import_is_read() {
        let source = "import a.b as c, d; x = 'import no'\nfrom e import (f,\n g as h)\n\
            def k():\n yield from no\n import i # import no\nfrom . import j\nfrom ..l import *";
        let found = imports(&tokens(source, Dialect::Python));
        let expected = ["..l.*", ".j", "a.b", "d", "e.f", "e.g", "i"];
        assert_eq!(Vec::from_iter(found), expected);
    }
}
