//! Turns a source into the one file that a judge gets. Modules of Rust and local headers of C and
//! C++ take the place of the lines that name them, and all else stays as it was written.

use super::c::{self, Directive, Line};
use super::gather::gather_trusted;
use super::policy::SearchFolders;
use super::rust::{self, ReferenceKind};
use super::source_set::{FileUse, SourceSet};
use crate::toolchain::dialect::Dialect;
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub struct Bundle {
    pub bytes: Vec<u8>,
    /// The real paths of the source and of the files that it uses.
    pub files: Vec<PathBuf>,
}

/// A range of a file, and the bytes that replace it.
type Edit = (Range<usize>, Vec<u8>);

pub fn bundle_source(path: &Path, search_folders: SearchFolders) -> Result<Bundle> {
    let mut bundler = Bundler {
        sources: gather_trusted(path, search_folders)?,
        open: Vec::new(),
        inlined: BTreeSet::from([0]),
        already_included: BTreeSet::new(),
    };
    let bytes = bundler.whole();
    let bytes = bytes.with_context(|| format!("{} cannot be made one file", path.display()))?;
    let files = bundler.sources.files.into_iter().map(|file| file.real);
    Ok(Bundle {
        bytes,
        files: files.collect(),
    })
}

/// The state of one bundling. Files are identified by their indices in `sources`.
struct Bundler {
    sources: SourceSet,
    /// The stack of files that are being inlined, with the outermost first.
    open: Vec<usize>,
    inlined: BTreeSet<usize>,
    /// The guarded headers that are certain to be in the text by now.
    already_included: BTreeSet<usize>,
}

impl Bundler {
    fn whole(&mut self) -> Result<Vec<u8>> {
        let bytes = match self.sources.dialect {
            Dialect::C | Dialect::Cpp => self.with_headers(0, true)?,
            Dialect::Rust => self.with_modules(0, true)?,
            _ => self.sources.main().bytes.clone(),
        };
        for (index, file) in self.sources.files.iter().enumerate() {
            let is_needless = file.usage == FileUse::Mentioned || self.inlined.contains(&index);
            ensure!(is_needless, "it needs {}", file.real.display());
        }
        Ok(bytes)
    }

    fn enter(&mut self, index: usize) -> Result<String> {
        let file = &self.sources.files[index];
        let is_cycle = self.open.contains(&index);
        ensure!(!is_cycle, "{} includes itself", file.real.display());
        self.open.push(index);
        self.inlined.insert(index);
        Ok(file.text())
    }

    /// Finishes the innermost file and returns its bytes with the edits, which must be in order.
    fn leave(&mut self, edits: Vec<Edit>) -> Vec<u8> {
        let index = self.open.pop().expect("a file was entered");
        let mut bytes = self.sources.files[index].bytes.clone();
        for (range, new) in edits.into_iter().rev() {
            bytes.splice(range, new);
        }
        bytes
    }

    fn with_modules(&mut self, index: usize, owns_its_folder: bool) -> Result<Vec<u8>> {
        let text = self.enter(index)?;
        let mut edits = Vec::new();
        for reference in rust::references(&mut self.sources, index, &text, owns_its_folder)? {
            let file = &self.sources.files[reference.file];
            let new = match reference.kind {
                ReferenceKind::Module {
                    path_attribute,
                    owns_its_folder,
                } => {
                    edits.extend(path_attribute.map(|span| (span, Vec::new())));
                    let body = self.with_modules(reference.file, owns_its_folder)?;
                    [b" {\n", body.trim_ascii_end(), b"\n}"].concat()
                }
                ReferenceKind::Macro("include_str")
                    if !text[..reference.span.start].ends_with("::") =>
                {
                    self.inlined.insert(reference.file);
                    format!("{:?}", str::from_utf8(&file.bytes)?).into_bytes()
                }
                ReferenceKind::Macro(name) => {
                    bail!("it reads {} with `{name}!`", file.real.display())
                }
            };
            edits.push((reference.span, new));
        }
        edits.sort_by_key(|(range, _)| range.start);
        Ok(self.leave(edits))
    }

    /// Inlines the headers of a file. `is_certain` is false if an `#if` may leave the file out.
    fn with_headers(&mut self, index: usize, is_certain: bool) -> Result<Vec<u8>> {
        let text = self.enter(index)?;
        let folder = self.sources.files[index].folder();
        let lines = c::lines(&text);
        // An include guard does not count as a condition on the includes inside it.
        let mut conditions = -i32::from(has_guard(&lines));
        let mut edits = Vec::new();
        for directive in lines.iter().filter_map(Line::directive) {
            conditions += nesting(directive);
            if is_pragma_once(directive) {
                edits.push((directive.span.clone(), Vec::new()));
            } else if let Some(include) = directive.include(&text)
                && let Some(header) = c::find(&mut self.sources, &folder, include)?
            {
                let body = self.header(header, is_certain && conditions == 0)?;
                edits.push((directive.span.clone(), body));
            }
        }
        Ok(self.leave(edits))
    }

    /// Returns the text that replaces an `#include` of this header.
    fn header(&mut self, index: usize, is_certain: bool) -> Result<Vec<u8>> {
        let text = self.sources.files[index].text();
        let lines = c::lines(&text);
        let has_pragma = lines.iter().filter_map(Line::directive).any(is_pragma_once);
        if has_pragma || has_guard(&lines) {
            if self.already_included.contains(&index) || self.open.contains(&index) {
                return Ok(Vec::new());
            }
            self.already_included.extend(is_certain.then_some(index));
        }
        let is_first = !self.inlined.contains(&index);
        let mut body = self.with_headers(index, is_certain)?;
        // A comment after the `#include` must not join the header's last line.
        body.push(b'\n');
        if has_pragma && !(is_first && is_certain) {
            let guard = format!("#ifndef BUNDLED_{index}\n#define BUNDLED_{index}\n");
            body = [guard.as_bytes(), &body, b"#endif\n"].concat();
        }
        Ok(body)
    }
}

/// Returns how the directive changes the depth of conditionals.
fn nesting(directive: &Directive) -> i32 {
    match directive.name {
        "if" | "ifdef" | "ifndef" => 1,
        "endif" => -1,
        _ => 0,
    }
}

fn first_argument<'a>(directive: &Directive<'a>) -> Option<&'a str> {
    directive.arguments.first().map(|token| token.text)
}

fn is_pragma_once(directive: &Directive) -> bool {
    directive.name == "pragma" && first_argument(directive) == Some("once")
}

/// Says whether `#ifndef X`, `#define X` and their `#endif` enclose the whole file.
fn has_guard(lines: &[Line]) -> bool {
    let [
        Line::Directive(test),
        Line::Directive(define),
        inside @ ..,
        Line::Directive(end),
    ] = lines
    else {
        return false;
    };
    let mut depth = 1;
    let stays_open = inside.iter().filter_map(Line::directive).all(|directive| {
        depth += nesting(directive);
        depth > i32::from(directive.name.starts_with("el"))
    });
    [test.name, define.name, end.name] == ["ifndef", "define", "endif"]
        && first_argument(test) == first_argument(define)
        && stays_open
}

#[cfg(test)]
mod tests {
    use std::fs;

    /// Writes the files and bundles the first of them.
    fn bundled(files: &[(&str, &str)]) -> anyhow::Result<String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let bundle = super::bundle_source(&folder.path().join(files[0].0), |_| Vec::new())?;
        assert_eq!(bundle.files.len(), files.len());
        Ok(String::from_utf8(bundle.bytes).unwrap())
    }

    #[test]
    fn modules_are_found_as_the_compiler_finds_them() {
        let main = "/* ğ mod a; */ mod a; // why\n#[path = \"x/y.rs\"] pub(crate)\nmod b;\n\
            mod c { mod d; }\nconst S: &str = \"\nmod a;\n\";";
        let files = [
            ("main.rs", main),
            ("a.rs", "mod e;"),
            ("a/e.rs", "fn e() {}"),
            ("x/y.rs", "const Y: &str = include_str!(\"y.txt\");"),
            ("x/y.txt", "\"y\"\n"),
            ("c/d/mod.rs", ""),
        ];
        let expected = "/* ğ mod a; */ mod a {\nmod e {\nfn e() {}\n}\n} // why\n pub(crate)\n\
            mod b {\nconst Y: &str = \"\\\"y\\\"\\n\";\n}\n\
            mod c { mod d {\n\n} }\nconst S: &str = \"\nmod a;\n\";";
        assert_eq!(bundled(&files).unwrap(), expected);
    }

    #[test]
    fn a_guarded_header_comes_once_unless_a_condition_may_skip_it() {
        let main = "#include <x>\n#include \"a.h\"\n#include \"sub/b.h\"\n// #include \"a.h\"\n\
            #if L\n#include \"c.h\"\n#endif\n#include \"c.h\"\n\
            #include \"x.inc\"\n#include \"x.inc\"";
        let files = [
            ("main.cpp", main),
            ("a.h", "#pragma once\nA\n#include \"sub/b.h\""),
            (
                "sub/b.h",
                "#ifndef B\n#define B\n#include \"../a.h\"\n#endif",
            ),
            ("c.h", "#pragma once\nC"),
            ("x.inc", "X"),
        ];
        let text = bundled(&files).unwrap();
        let lines: Vec<&str> = text.lines().filter(|line| !line.is_empty()).collect();
        let c = "#ifndef BUNDLED_3|#define BUNDLED_3|C|#endif";
        let start = "#include <x>|A|#ifndef B|#define B|#endif|// #include \"a.h\"";
        assert_eq!(lines.join("|"), format!("{start}|#if L|{c}|#endif|{c}|X|X"));
    }

    #[test]
    fn what_cannot_be_one_file_is_named() {
        let header = ("b.h", "int f();");
        let cases: [(&[_], _); 5] = [
            (&[("a.py", "import b"), ("b.py", "")], "b.py"),
            (
                &[("A.java", "class A { B b; }"), ("B.java", "class B {}")],
                "B.java",
            ),
            (
                &[
                    ("a.c", "#include \"b.h\""),
                    header,
                    ("b.c", "#include \"b.h\""),
                ],
                "b.c",
            ),
            (&[("a.c", "#define B \"b.h\"\n#include B"), header], "b.h"),
            (&[("a.rs", "#[path = \"a.rs\"] mod a;")], "includes itself"),
        ];
        for (files, cause) in cases {
            let error = format!("{:#}", bundled(files).unwrap_err());
            assert!(
                error.contains("cannot be made one file") && error.contains(cause),
                "{error}"
            );
        }
    }
}
