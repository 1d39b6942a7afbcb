//! Adds the checker, the validator and the solutions to a Polygon package.

use super::xml::{Element, element};
use crate::export::built_package::{BuiltPackage, renamed};
use crate::export::checker::{self, CheckerForm, CheckerProtocol, CheckerRequirements};
use crate::export::groups::TestGroup;
use crate::export::solutions::{self, ShippedSolution};
use crate::export::trial::summary_of;
use crate::export::upload::Upload;
use crate::export::validator::{self, ShippedValidator};
use crate::package::verdict::Verdict;
use crate::pipeline::compile::bundle;
use crate::support::files;
use crate::support::finding::Finding;
use anyhow::Result;

const CHECKER: CheckerRequirements = CheckerRequirements {
    judge: "Polygon",
    protocol: CheckerProtocol::ExitCodes,
    standards: &["gnu++17"],
    form: CheckerForm::CppForTestlib,
};

/// Each pair is the usual extension of a language, and Polygon's name for that language.
const TYPES: [(&str, &str); 5] = [
    ("cpp", "cpp.g++17"),
    ("c", "c.gcc"),
    ("rs", "rust"),
    ("py", "python.3"),
    ("java", "java11"),
];

/// Adds the programs, and returns the elements `files` and `assets`.
pub fn add(
    upload: &mut Upload,
    built: &BuiltPackage,
    groups: &[(String, TestGroup)],
) -> Result<[Element; 2]> {
    let checker = add_checker(upload, built)?;
    let validator = add_validator(upload, built, groups)?;
    let mut listed = Vec::new();
    for shipped in solutions::ship(upload, built)? {
        let path = format!("solutions/{}", shipped.file);
        let solution = element("solution").attribute("tag", tag(built, &shipped));
        listed.push(solution.children([source(upload, built, &path)]));
        upload.file(path, shipped.text);
    }
    let header = Some("files/testlib.h").filter(|path| upload.in_zip.contains_key(*path));
    let header = header.map(|path| {
        element("file")
            .attribute("path", path)
            .attribute("type", "h.g++")
    });
    let assets = element("assets").children([
        checker,
        element("validators").children(validator),
        element("solutions").children(listed),
    ]);
    Ok([
        element("files").children([element("resources").children(header)]),
        assets,
    ])
}

fn polygon_type(built: &BuiltPackage, path: &str) -> Option<&'static str> {
    let (_, extension) = built.manifest().languages.for_file(path.as_ref())?;
    let (_, name) = TYPES.iter().find(|(known, _)| *known == extension)?;
    Some(name)
}

fn source(upload: &mut Upload, built: &BuiltPackage, path: &str) -> Element {
    let kind = polygon_type(built, path).unwrap_or_else(|| {
        upload.step(format!(
            "Set the language of {path}: its name in Polygon is not known here."
        ));
        path.rsplit_once('.').unwrap_or_default().1
    });
    element("source")
        .attribute("path", path)
        .attribute("type", kind)
}

fn add_checker(upload: &mut Upload, built: &BuiltPackage) -> Result<Element> {
    let own = built.manifest().checker.as_ref();
    let own = own.map(|checker| checker.source.get_ref());
    let own = own.filter(|_| built.checker_in_cpp.is_none());
    let is_other_language =
        |own: &&String| polygon_type(built, own).is_some_and(|kind| !kind.starts_with('c'));
    let (path, text) = match own.filter(is_other_language) {
        // The build has run this very source, in Polygon's protocol.
        Some(own) => (renamed(own, "files/check"), built.bundled(own)?.into()),
        None => {
            let shipped = checker::ship(upload, built, &CHECKER)?.into_file();
            let apart = match own {
                Some(own) => beside_testlib(upload, built, own)?,
                None => None,
            };
            ("files/check.cpp".into(), apart.map_or(shipped, Into::into))
        }
    };
    if own.is_some() && !includes_testlib(&text.read()?) {
        upload.step(format!(
            "Check {path} after an import: it has testlib's arguments and exit codes built in, and \
             some importers change them by replacing testlib.h."
        ));
    }
    let checker = element("checker").attribute("type", "testlib");
    let checker = checker.children([source(upload, built, &path)]);
    upload.file(path, text);
    Ok(checker)
}

fn includes_testlib(source: &[u8]) -> bool {
    let source = String::from_utf8_lossy(source);
    source
        .lines()
        .any(|line| line.starts_with("#include \"testlib.h\""))
}

/// If the usual `testlib.h` is the only header of a source, this adds the header and returns the
/// source as it was written. Importers can then put their own `testlib.h` in its place.
fn beside_testlib(
    upload: &mut Upload,
    built: &BuiltPackage,
    source: &str,
) -> Result<Option<Vec<u8>>> {
    let parts = bundle(&built.package.root.join(source))?.files;
    let [main, header] = &parts[..] else {
        return Ok(None);
    };
    let text = files::read(main, files::MAX_TEXT)?;
    let header = files::read(header, files::MAX_TEXT)?;
    if !includes_testlib(&text) || checker::has_domjudges_testlib(&header) {
        return Ok(None);
    }
    upload.file("files/testlib.h", header);
    Ok(Some(text))
}

fn add_validator(
    upload: &mut Upload,
    built: &BuiltPackage,
    groups: &[(String, TestGroup)],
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
    upload.file(&path, shipped.text.clone());
    match shipped.try_on(upload, built, &calls) {
        // It was written for `dab`'s arguments, and the tests are valid without it.
        Err(error) if error.is::<Finding>() && !shipped.is_adapted => {
            upload.step(format!(
                "problem.xml names no validator, since {path} does not work as Polygon calls \
                 one: {}",
                summary_of(&error)
            ));
            Ok(None)
        }
        tried => {
            tried.map(|()| Some(element("validator").children([source(upload, built, &path)])))
        }
    }
}

fn tag(built: &BuiltPackage, shipped: &ShippedSolution) -> &'static str {
    match shipped.failures[..] {
        [] if std::ptr::eq(shipped.solution, built.manifest().reference()) => "main",
        [] => "accepted",
        [Verdict::Wa] => "wrong-answer",
        [Verdict::Tle] => "time-limit-exceeded",
        [Verdict::Mle] => "memory-limit-exceeded",
        [Verdict::Tle, Verdict::Mle] | [Verdict::Mle, Verdict::Tle] => {
            "time-limit-exceeded-or-memory-limit-exceeded"
        }
        _ => "rejected",
    }
}
