//! Reads the classes of a Java source, to find the one that starts and those in other files.

use super::source_set::{FileUse, SourceFile, SourceSet};
use super::tokens::{Token, starts_with, tokens};
use crate::toolchain::dialect::Dialect;
use anyhow::Result;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const MODIFIERS: [&str; 5] = ["public", "static", "final", "synchronized", "strictfp"];

/// The package and the classes that one file declares.
#[derive(Default)]
pub struct Classes<'a> {
    package: Vec<&'a str>,
    declared: BTreeSet<&'a str>,
    public: Option<&'a str>,
    mains: Vec<MainMethod>,
}

struct MainMethod {
    /// The name of its class as the JVM knows it, such as `Outer$Inner`.
    class: String,
    is_static: bool,
    takes_arguments: bool,
    is_public: bool,
}

impl<'a> Classes<'a> {
    pub fn of(text: &'a str) -> Classes<'a> {
        let tokens = tokens(text, Dialect::Java);
        let mut classes = Classes::default();
        // This holds the classes around the current token, each with the depth of braces outside
        // it.
        let mut around: Vec<(isize, &str)> = Vec::new();
        let (mut depth, mut is_public) = (0, false);
        for (at, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            let is_member = depth == around.len() as isize;
            match token.text {
                "{" => depth += 1,
                "}" => {
                    depth -= 1;
                    around.pop_if(|(outside, _)| *outside == depth);
                }
                "package" if depth == 0 => {
                    let name = after.iter().take_while(|part| part.text != ";");
                    classes.package = name.filter_map(Token::word).collect();
                }
                "public" if depth == 0 => is_public = true,
                "class" | "interface" | "enum" | "record" if is_member => {
                    let Some(name) = declared_name(token, after) else {
                        continue;
                    };
                    around.push((depth, name));
                    classes.declared.insert(name);
                    if std::mem::take(&mut is_public) {
                        classes.public = Some(name);
                    }
                }
                "void" if is_member && depth > 0 && starts_with(after, &["main", "("]) => {
                    let names: Vec<&str> = around.iter().map(|&(_, name)| name).collect();
                    let main = MainMethod::new(names.join("$"), before, after);
                    classes.mains.push(main);
                }
                _ => {}
            }
        }
        classes
    }

    /// Returns the name that the file must have. Java insists that it is that of the public class,
    /// but contestants name their files anything.
    pub fn file_stem(&self) -> &'a str {
        self.public.unwrap_or("Main")
    }

    /// Returns the full name of the class to start.
    pub fn main_class(&self) -> String {
        let rank = |main: &&MainMethod| {
            let can_start = (main.is_static, main.takes_arguments, main.is_public);
            let is_outermost = !main.class.contains('$');
            Reverse((can_start, main.class == self.file_stem(), is_outermost))
        };
        let best = self.mains.iter().min_by_key(rank);
        let class = best.map_or(self.file_stem(), |main| &main.class);
        [&self.package[..], &[class]].concat().join(".")
    }
}

/// Returns the name that the keyword declares, if it declares one. `record` may also be a variable,
/// and `class` may be the end of `Main.class`.
fn declared_name<'a>(keyword: &Token, after: &[Token<'a>]) -> Option<&'a str> {
    let [name, next, ..] = after else { return None };
    let is_declaration = keyword.text != "record" || matches!(next.text, "(" | "<");
    name.word().filter(|_| is_declaration)
}

impl MainMethod {
    /// Reads the signature from the tokens before and after the method's `void`.
    fn new(class: String, before: &[Token], after: &[Token]) -> MainMethod {
        let modifiers = before.iter().rev().map(|token| token.text);
        let modifiers = Vec::from_iter(modifiers.take_while(|word| MODIFIERS.contains(word)));
        let parameters = after.iter().map(|token| token.text);
        let parameters: Vec<_> = parameters.take_while(|&text| text != ")").collect();
        let has = |text| parameters.contains(&text);
        MainMethod {
            class,
            is_static: modifiers.contains(&"static"),
            takes_arguments: has("String") && (has("[") || has(".")) && !has(","),
            is_public: modifiers.contains(&"public"),
        }
    }
}

/// Files are placed by their packages, and the compiler then takes those that it needs.
pub fn gather(sources: &mut SourceSet) -> Result<()> {
    let beside = sources.main().folder();
    let steps_up = Classes::of(&sources.main().text()).package.len();
    let mut roots = sources.search_folders();
    roots.push(beside.ancestors().nth(steps_up).unwrap_or(&beside).into());
    sources.scan_each(|sources, index| {
        let file = &sources.files[index];
        let text = file.text();
        let tokens = tokens(&text, Dialect::Java);
        let mut folders = vec![file.real.with_file_name("")];
        folders.extend(roots.iter().flat_map(|root| packages(&tokens, root)));
        let words: BTreeSet<&str> = tokens.iter().filter_map(Token::word).collect();
        for name in words.difference(&Classes::of(&text).declared) {
            for folder in &folders {
                take_class(sources, folder.join(format!("{name}.java")), name)?;
            }
        }
        Ok(())
    })?;
    sources.needs_search_of(&beside);
    link_helpers(sources)
}

/// Adds a student's files whose names do not tell that they declare a class which is in use.
fn link_helpers(sources: &mut SourceSet) -> Result<()> {
    let mut paths = sources.own_neighbours();
    paths.retain(|path| Dialect::of_file(path) == Dialect::Java);
    let texts = Vec::from_iter(sources.files.iter().map(SourceFile::text));
    let all_tokens = texts.iter().flat_map(|text| tokens(text, Dialect::Java));
    let words: BTreeSet<&str> = all_tokens.filter_map(|token| token.word()).collect();
    let declared = BTreeSet::from_iter(texts.iter().flat_map(|text| Classes::of(text).declared));
    for path in paths {
        let Some(file) = sources.look_at(&path, FileUse::Linked)? else {
            continue;
        };
        let text = file.text();
        let own = Classes::of(&text);
        let is_used = !own.declared.is_disjoint(&words);
        if is_used && own.declared.is_disjoint(&declared) && own.mains.is_empty() {
            sources.add(file)?;
        }
    }
    Ok(())
}

/// Returns the root, and the folders below it to which dotted names in the source lead.
fn packages(tokens: &[Token], root: &Path) -> BTreeSet<PathBuf> {
    let mut folders = BTreeSet::from([root.to_owned()]);
    for name in tokens.chunk_by(|left, right| left.text == "." || right.text == ".") {
        let mut folder = root.to_owned();
        for part in name[..name.len() - 1].iter().filter_map(Token::word) {
            folder.push(part);
            if !folder.is_dir() {
                break;
            }
            folders.insert(folder.clone());
        }
    }
    folders
}

fn take_class(sources: &mut SourceSet, path: PathBuf, name: &str) -> Result<()> {
    let Some(mut file) = sources.look_at(&path, FileUse::Code)? else {
        return Ok(());
    };
    let text = file.text();
    let classes = Classes::of(&text);
    file.path = sources.main().folder();
    file.path.extend(&classes.package);
    file.path.push(format!("{name}.java"));
    let mut known = sources.files.iter();
    let is_new = known.all(|known| known.real != file.real && known.path != file.path);
    if is_new && classes.declared.contains(name) {
        sources.add(file)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_file_and_the_class_to_start_are_found() {
        for (source, file, start) in [
            ("public final class Çözüm { MAIN }", "Çözüm", "Çözüm"),
            ("// public class No\nclass A { MAIN }", "Main", "A"),
            (
                "package a.b; public class P { char c = '{'; } class M { MAIN }",
                "P",
                "a.b.M",
            ),
            (
                "class H { public class Inner {} MAIN } public class S { MAIN }",
                "S",
                "S",
            ),
            (
                "public class S { void main() {} } class T { MAIN }",
                "S",
                "T",
            ),
            (
                "class S { public static void main(int n) {} } class T { MAIN }",
                "Main",
                "T",
            ),
            (
                "class S { static void main(String[] a) {} } class T { MAIN }",
                "Main",
                "T",
            ),
            (
                "class S { int record; static class T { MAIN } }",
                "Main",
                "S$T",
            ),
            ("class S { void main() {} }", "Main", "S"),
            ("public class / {", "Main", "Main"),
        ] {
            let source = source.replace("MAIN", "static public void main(String... a) {}");
            let classes = super::Classes::of(&source);
            let found = (classes.file_stem(), classes.main_class());
            assert_eq!(found, (file, start.into()), "{source}");
        }
    }
}
