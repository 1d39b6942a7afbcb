//! `dab plan`.

use crate::support::Folder;

#[test]
fn plan_replaces_only_the_planned_tests() {
    let package = Folder::real();
    let manifest = package.text("subtasks.toml");
    // Small limits keep the search short.
    let head = manifest.split_once("[[test]]").unwrap().0.replace(
        "max = 20 }, m = { min = 3, max = 20",
        "max = 3 }, m = { min = 3, max = 3",
    );
    let tests = "[[test]]\nwhy = 'mine'\ngenerate = 'gen2'\n[[test]]\nwhy = 'stale'\ngenerate = 'gen1'\nplanned = true\n";
    package.write("subtasks.toml", head + tests);
    package
        .dab(&[
            "plan",
            "--write",
            "--tests",
            "4",
            "--candidates",
            "10",
            "--rounds",
            "2",
            "--seeds",
            "2",
        ])
        .exits(1)
        .says("round 1 of")
        .says("subtask 1 has too few tests that can change")
        .prints("3 tests chosen");
    let manifest = package.text("subtasks.toml");
    assert!(manifest.contains("'mine'") && !manifest.contains("'stale'"));
    assert_eq!(manifest.matches("planned = true").count(), 3);
}
