//! Exports a full Polygon package: `problem.xml`, with the tests and the answers as files. Polygon
//! publishes no source, so the layout follows the tools that read such packages.

mod programs;
mod statements;
mod xml;

use self::xml::{Element, element};
use crate::export::built_package::BuiltPackage;
use crate::export::groups::{self, Sharing, TestGroup};
use crate::export::upload::Upload;
use crate::package::manifest::{Conventions, Manifest};
use anyhow::Result;

/// A testlib validator knows only the groups that are subtasks, so it gets no helper groups.
pub fn sharing(manifest: &Manifest) -> Sharing {
    match manifest.conventions {
        Conventions::Dab => Sharing::HelpersAndSamples,
        Conventions::Testlib => Sharing::Copies,
    }
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    upload.flat_zip = true;
    let manifest = built.manifest();
    let step = "Give the zip to any judge or tool that imports full Polygon packages.";
    upload.step(step);
    upload.step(
        "To replace an earlier upload, follow your importer's manual, and check a test afterwards. \
         The package's revision is always 1.",
    );
    let groups = groups::arrange(manifest.subtasks.len(), &built.tests, sharing(manifest));
    let mut named = Vec::new();
    // The numbers are padded to one length, because some readers match a group by the start of its
    // name.
    let width = groups.len().to_string().len();
    for (group, number) in groups.into_iter().zip(1..) {
        let name = match group.subtask {
            Some(id) => manifest.subtask(id)?.group(),
            None if group.tests[0].sample => format!("sample{number:0width$}"),
            None => format!("shared{number:0width$}"),
        };
        named.push((name, group));
    }
    let judging = element("judging")
        .attribute("input-file", "")
        .attribute("output-file", "");
    let problem = element("problem")
        .attribute("revision", 1)
        .attribute("short-name", built.short_name())
        .children(statements::add(upload, built)?)
        .children([judging.children([testset(upload, manifest, &named)?])])
        .children(programs::add(upload, built, &named)?);
    upload.file("problem.xml", problem.to_document()?);
    Ok(())
}

/// Adds the files of the tests, and returns the element that lists them with their groups.
fn testset(
    upload: &mut Upload,
    manifest: &Manifest,
    named: &[(String, TestGroup)],
) -> Result<Element> {
    let count: usize = named.iter().map(|(_, group)| group.tests.len()).sum();
    let width = count.to_string().len().max(2);
    let (mut tests, mut groups) = (Vec::new(), Vec::new());
    for (name, group) in named {
        let points = group.points(manifest)?;
        for (index, test) in group.tests.iter().enumerate() {
            let number = tests.len() + 1;
            upload.file(format!("tests/{number:0width$}"), test.input.clone());
            upload.file(format!("tests/{number:0width$}.a"), test.answer.clone());
            let is_shown = test.sample && !upload.lists(test);
            upload.case(name, number, test);
            // A group's points are the sum of its tests'.
            let share = if index == 0 { points } else { 0 };
            let listed = element("test")
                .attribute("method", "manual")
                .attribute("group", name);
            let listed = listed.attribute("points", format!("{share}.0"));
            tests.push(match is_shown {
                true => listed.attribute("sample", true),
                false => listed,
            });
        }
        let need = |&index: &usize| element("dependency").attribute("group", &named[index].0);
        let needs = element("dependencies").children(group.dependencies.iter().map(need));
        let listed = element("group")
            .attribute("name", name)
            .attribute("points", format!("{points}.0"))
            .attribute("points-policy", "complete-group")
            .attribute("feedback-policy", "icpc");
        groups.push(listed.children((!group.dependencies.is_empty()).then_some(needs)));
    }
    Ok(element("testset").attribute("name", "tests").children([
        element("time-limit").text(manifest.limits.time_ms()),
        element("memory-limit").text(manifest.limits.memory_mib() << 20),
        element("test-count").text(count),
        element("input-path-pattern").text(format!("tests/%0{width}d")),
        element("answer-path-pattern").text(format!("tests/%0{width}d.a")),
        element("tests").children(tests),
        element("groups").children(groups),
    ]))
}
