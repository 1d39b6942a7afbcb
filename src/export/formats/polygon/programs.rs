//! A Polygon package's checker, validator and solutions.

use crate::export::built::{BuiltPackage, renamed};
use crate::export::checker::{self, Form, Needs, Protocol};
use crate::export::formats::xml::{Element, element};
use crate::export::groups::Group;
use crate::export::solutions::{self, ShippedSolution};
use crate::export::tree::Tree;
use crate::export::validator::{self, ShippedValidator};
use crate::package::verdict::Verdict;
use crate::support::files;
use crate::support::finding::Finding;
use crate::toolchain::bundle;
use anyhow::Result;

const NEEDS: Needs = Needs {
    judge: "Polygon",
    protocol: Protocol::ExitCodes,
    standards: &["gnu++17"],
    form: Form::CppForTestlib,
};

/// Polygon's name for each language, by the usual extension.
const TYPES: [(&str, &str); 5] = [
    ("cpp", "cpp.g++17"),
    ("c", "c.gcc"),
    ("rs", "rust"),
    ("py", "python.3"),
    ("java", "java11"),
];

/// Gives the elements `files` and `assets`.
pub fn add(
    tree: &mut Tree,
    built: &BuiltPackage,
    groups: &[(String, Group)],
) -> Result<[Element; 2]> {
    let checker = add_checker(tree, built)?;
    let validator = add_validator(tree, built, groups)?;
    let mut listed = Vec::new();
    for shipped in solutions::ship(tree, built)? {
        let path = format!("solutions/{}", shipped.file);
        let solution = element("solution").with("tag", tag(built, &shipped));
        listed.push(solution.holding([source(tree, built, &path)]));
        tree.file(path, shipped.text);
    }
    let header = Some("files/testlib.h").filter(|path| tree.in_zip.contains_key(*path));
    let header = header.map(|path| element("file").with("path", path).with("type", "h.g++"));
    let assets = element("assets").holding([
        checker,
        element("validators").holding(validator),
        element("solutions").holding(listed),
    ]);
    Ok([
        element("files").holding([element("resources").holding(header)]),
        assets,
    ])
}

fn polygon_type(built: &BuiltPackage, path: &str) -> Option<&'static str> {
    let (_, extension) = built.manifest().languages.for_file(path.as_ref())?;
    let (_, name) = TYPES.iter().find(|pair| pair.0 == extension)?;
    Some(name)
}

fn source(tree: &mut Tree, built: &BuiltPackage, path: &str) -> Element {
    let kind = polygon_type(built, path).unwrap_or_else(|| {
        tree.step(format!(
            "Set the language of {path}: its name in Polygon is not known here."
        ));
        path.rsplit_once('.').unwrap_or_default().1
    });
    element("source").with("path", path).with("type", kind)
}

fn add_checker(tree: &mut Tree, built: &BuiltPackage) -> Result<Element> {
    let own = built.manifest().checker.as_ref();
    let own = own.map(|checker| checker.source.get_ref());
    let own = own.filter(|_| built.checker_in_cpp.is_none());
    let is_other_language =
        |own: &&String| polygon_type(built, own).is_some_and(|kind| !kind.starts_with('c'));
    let (path, text) = match own.filter(is_other_language) {
        // The build has run this very source, in Polygon's protocol.
        Some(own) => (renamed(own, "files/check"), built.bundled(own)?.into()),
        None => {
            let shipped = checker::ship(tree, built, &NEEDS)?.into_file();
            let apart = match own {
                Some(own) => beside_testlib(tree, built, own)?,
                None => None,
            };
            ("files/check.cpp".into(), apart.map_or(shipped, Into::into))
        }
    };
    if own.is_some() && !includes_testlib(&text.read()?) {
        tree.step(format!(
            "Check {path} after an import: it has testlib's arguments and exit codes built in, and \
             some importers change them by replacing testlib.h."
        ));
    }
    let checker = element("checker").with("type", "testlib");
    let checker = checker.holding([source(tree, built, &path)]);
    tree.file(path, text);
    Ok(checker)
}

fn includes_testlib(source: &[u8]) -> bool {
    let source = String::from_utf8_lossy(source);
    source
        .lines()
        .any(|line| line.starts_with("#include \"testlib.h\""))
}

/// The source as it was written, if the usual `testlib.h` is its only header; that is added too.
fn beside_testlib(tree: &mut Tree, built: &BuiltPackage, source: &str) -> Result<Option<Vec<u8>>> {
    let parts = bundle(&built.package.root.join(source))?.files;
    let [main, header] = &parts[..] else {
        return Ok(None);
    };
    let text = files::read(main, files::MAX_TEXT)?;
    let header = files::read(header, files::MAX_TEXT)?;
    if !includes_testlib(&text) || checker::has_domjudges_testlib(&header) {
        return Ok(None);
    }
    tree.file("files/testlib.h", header);
    Ok(Some(text))
}

fn add_validator(
    tree: &mut Tree,
    built: &BuiltPackage,
    groups: &[(String, Group)],
) -> Result<Option<Element>> {
    let manifest = built.manifest();
    let (mut conditions, mut calls) = (Vec::new(), Vec::new());
    for (name, group) in groups {
        let mut words = Vec::new();
        let shared_by = group.tests[0].subtasks.clone();
        for id in group.subtask.map_or(shared_by, |id| vec![id]) {
            words.extend(manifest.subtask(id)?.condition.words());
        }
        conditions.push((name.clone(), words.join(" ")));
        for &test in &group.tests {
            calls.push((test, validator::group_arguments(name)));
        }
    }
    let shipped = ShippedValidator::for_polygon(built, &conditions)?;
    let path = format!("files/{}", shipped.file);
    tree.file(&path, shipped.text.clone());
    match shipped.try_on(tree, built, &calls) {
        // It was written for `dab`'s arguments, and the tests are valid without it.
        Err(error) if error.is::<Finding>() && !shipped.is_adapted => {
            tree.step(format!(
                "problem.xml names no validator, since {path} does not work as Polygon calls one: {}",
error.to_string().lines().next().unwrap_or_default()
            ));
            Ok(None)
        }
        tried => tried.map(|()| Some(element("validator").holding([source(tree, built, &path)]))),
    }
}

fn tag(built: &BuiltPackage, shipped: &ShippedSolution) -> &'static str {
    match shipped.failures[..] {
        [] if std::ptr::eq(shipped.solution, built.manifest().reference()) => "main",
        [] => "accepted",
        [Verdict::Wa] => "wrong-answer",
        [Verdict::Tle] => "time-limit-exceeded",
        [Verdict::Mle] => "memory-limit-exceeded",
        _ => "rejected",
    }
}
