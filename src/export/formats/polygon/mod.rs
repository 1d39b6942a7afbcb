//! A full Polygon package: `problem.xml`, with the tests and answers as files.

mod programs;
mod statements;

use super::xml::{Element, element};
use crate::export::built::BuiltPackage;
use crate::export::groups::{self, Group, Sharing};
use crate::export::tree::Tree;
use crate::package::manifest::{Conventions, Manifest};
use anyhow::Result;

/// A testlib validator knows only the groups that are subtasks, so it gets no helpers.
pub fn sharing(manifest: &Manifest) -> Sharing {
    match manifest.conventions {
        Conventions::Dab => Sharing::HelpersAndSamples,
        Conventions::Testlib => Sharing::Copies,
    }
}

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    tree.flat_zip = true;
    let manifest = built.manifest();
    let step = "Give the zip to any judge or tool that imports full Polygon packages.";
    tree.step(step);
    let groups = groups::arrange(manifest.subtasks.len(), &built.tests, sharing(manifest));
    let mut named = Vec::new();
    // Equally long, since some readers match a group by the start of its name.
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
        .with("input-file", "")
        .with("output-file", "");
    let problem = element("problem")
        .with("revision", 1)
        .with("short-name", built.short_name())
        .holding(statements::add(tree, built)?)
        .holding([judging.holding([testset(tree, manifest, &named)?])])
        .holding(programs::add(tree, built, &named)?);
    tree.file("problem.xml", problem.document());
    Ok(())
}

fn testset(tree: &mut Tree, manifest: &Manifest, named: &[(String, Group)]) -> Result<Element> {
    let count: usize = named.iter().map(|(_, group)| group.tests.len()).sum();
    let width = count.to_string().len().max(2);
    let (mut tests, mut groups) = (Vec::new(), Vec::new());
    for (name, group) in named {
        let points = group.points(manifest)?;
        for (index, test) in group.tests.iter().enumerate() {
            let number = tests.len() + 1;
            tree.file(format!("tests/{number:0width$}"), test.input.clone());
            tree.file(format!("tests/{number:0width$}.a"), test.answer.clone());
            let is_shown = test.sample && !tree.lists(test);
            tree.case(name, number, test);
            // A group's points are the sum of its tests'.
            let share = if index == 0 { points } else { 0 };
            let listed = element("test").with("method", "manual").with("group", name);
            let listed = listed.with("points", format!("{share}.0"));
            tests.push(match is_shown {
                true => listed.with("sample", true),
                false => listed,
            });
        }
        let need = |&index: &usize| element("dependency").with("group", &named[index].0);
        let needs = element("dependencies").holding(group.needs.iter().map(need));
        let listed = element("group")
            .with("name", name)
            .with("points", format!("{points}.0"))
            .with("points-policy", "complete-group")
            .with("feedback-policy", "icpc");
        groups.push(listed.holding((!group.needs.is_empty()).then_some(needs)));
    }
    Ok(element("testset").with("name", "tests").holding([
        element("time-limit").text(manifest.limits.time_ms()),
        element("memory-limit").text(manifest.limits.memory_mib() << 20),
        element("test-count").text(count),
        element("input-path-pattern").text(format!("tests/%0{width}d")),
        element("answer-path-pattern").text(format!("tests/%0{width}d.a")),
        element("tests").holding(tests),
        element("groups").holding(groups),
    ]))
}
