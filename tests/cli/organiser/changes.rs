//! After a change to the problem, a build says what is wrong, and fits that on a screen.

use crate::support::{Folder, column};
use serde_json::json;

fn with_entries(package: &Folder, commands: impl IntoIterator<Item = String>) -> &Folder {
    let entry = |command| format!("[[test]]\nwhy = 'more'\ngenerate = '{command}'\n");
    let entries: String = commands.into_iter().map(entry).collect();
    package.write("subtasks.toml", package.text("subtasks.toml") + &entries)
}

#[test]
fn every_entry_that_a_lower_limit_breaks_is_named_at_once() {
    let package = Folder::tiny();
    let generator = "if [ $3 -ge 70 ]; then echo too large >&2; exit 2; fi; echo $3";
    package.write("generators/echo.sh", generator);
    with_entries(&package, (60..80).chain([3]).map(|n| format!("echo {n}")));
    package
        .edit("'echo 79'", "'echo 79'\ncount = 9")
        .edit("max = 99", "max = 59");
    let build = package
        .dab(&["build"])
        .exits(1)
        .says("21 entries of the plan");
    let has_line = |parts: [&str; 2]| {
        let mut lines = build.stderr.lines();
        lines.any(|line| parts.iter().all(|part| line.contains(part)))
    };
    assert!(has_line([" 3; ", "is a duplicate of test 002"]));
    assert!(has_line(["each of these 10", "exit code 2: too large"]));
    for n in 60..70 {
        assert!(has_line([
            &format!(" {n}; "),
            "is invalid: expected 1 <= n <= 59"
        ]));
        assert!(has_line(["subtasks.toml:", &format!(": echo {}", n + 10)]));
    }
    assert_eq!(build.stderr.lines().count(), 23);
}

#[test]
fn limits_that_no_test_reaches_are_told_and_fail_nothing() {
    let package = Folder::tiny();
    let limits = "n = 99 (the largest is 50); n = 5 in subtask 1 (the largest is 3)";
    package.dab(&["build"]).exits(0).prints(limits);
    assert!(package.text("dist/report.html").contains(limits));

    with_entries(&package, ["echo 5".into(), "echo 99".into()]);
    assert!(!package.dab(&["build"]).exits(0).stdout.contains("limits"));
    let json = package
        .edit("min = 1", "min = 0")
        .dab(&["build", "--json"])
        .json();
    let lowest = json!({"subtask": null, "fact": "n", "limit": 0, "nearest": 1});
    assert_eq!(json["unreached_limits"], json!([lowest]));
}

#[test]
fn a_build_of_the_real_package_fits_on_a_screen() {
    let folder = Folder::empty();
    let short = folder.dab_built(&["build"]).exits(0).prints("bounds: all ");
    let build = folder.dab_built(&["build", "--json"]).json();
    let solutions = build["solutions"].as_array().unwrap().len();
    let lines = short.stdout.lines().count();
    assert!(lines <= (solutions + 10).min(40), "{}", short.stdout);
    assert!(!short.stdout.contains("bound reached, by test"));
    let long = folder.dab_built(&["build", "--verbose"]).exits(0);
    long.prints("bound reached, by test");
}

#[test]
fn many_faults_are_cut_short_in_the_text_alone() {
    let package = Folder::tiny();
    let bounds: Vec<String> = (50..=90).map(|n| format!("{{ n = {n} }}")).collect();
    package.edit(
        "points = 70",
        &format!("points = 70\nreach = [{}]", bounds.join(", ")),
    );
    let short = package.dab(&["build"]).exits(1).says("and 33 more faults");
    assert!(short.stdout.lines().count() + short.stderr.lines().count() <= 24);
    short
        .prints("NOT REACHED in subtask 2: n = 51; n = 52;")
        .prints("n = 90");

    let long = package.dab(&["build", "--verbose"]).exits(1);
    long.prints("n = 50                  .   003")
        .says("has n = 90");
    assert!(package.text("dist/report.html").contains("has n = 90"));
    let json = package.dab(&["build", "--json"]).exits(1).json();
    assert_eq!(json["errors"].as_array().unwrap().len(), 40);
    assert_eq!(column(&json["bounds"], "test")[0], "003");
}

#[test]
fn the_report_of_a_long_plan_shows_the_first_tests_and_those_that_it_links_to() {
    let package = Folder::tiny();
    package.edit("max = 99", "max = 999");
    package.edit("points = 70", "points = 70\nreach = [{ n = 409 }]");
    with_entries(&package, (100..410).map(|n| format!("echo {n}")));
    package.dab(&["build"]).exits(0);
    let report = package.text("dist/report.html");
    assert_eq!(report.matches("<article").count(), 301);
    assert!(report.contains("href=\"#test-313\"") && report.contains("id=\"test-313\""));
    assert!(report.contains("Only 301 tests are shown"));
}

#[test]
fn a_usage_error_is_a_json_document_too() {
    let folder = Folder::empty();
    for (arguments, cause) in [
        (&["build", "--seed", "x", "--json"][..], "invalid value 'x'"),
        (&["--json", "frobnicate"], "frobnicate"),
        (&["judge", "--json"], "required"),
        (&["--json"], "subcommand"),
    ] {
        let json = folder.dab(arguments).exits(2).says(cause).json();
        assert_eq!(json["ok"], false);
        assert!(json["errors"][0].as_str().unwrap().contains(cause));
    }
    assert_eq!(folder.dab(&["build", "--", "--json"]).exits(2).stdout, "");
}
