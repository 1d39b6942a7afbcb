//! Changing a package's limits, and the bounds that follow them.

use crate::support::{Folder, column};
use serde_json::json;

#[test]
fn after_a_change_of_limits_a_new_plan_gives_a_passing_package() {
    let package = Folder::real().with_sides_up_to(5).with_reference_only();
    let manifest = package.text("subtasks.toml");

    package.dab(&["build"]).exits(1).says("dab plan --write");
    let short_search = ["--candidates", "300", "--rounds", "0", "--seeds", "8"];
    package
        .dab(&[&["plan", "--write"], &short_search[..]].concat())
        .exits(0)
        .prints("wrote tests/plan.toml");
    assert_eq!(package.text("subtasks.toml"), manifest);
    assert!(!package.text("tests/plan.toml").contains("--first-on"));

    let build = package
        .dab(&["build", "--record", "--json"])
        .exits(0)
        .json();
    let bounds = column(&build["bounds"], "condition");
    for bound in ["n = 5, m = 5", "chains = 10", "loops = 4", "answer = -25"] {
        assert!(
            bounds.as_array().unwrap().contains(&json!(bound)),
            "{bound}"
        );
    }
    let rating = package.dab(&["strength", "dist/tests.zip"]);
    rating.exits(0).prints("100%");
}

#[test]
fn limits_beyond_the_largest_board_are_refused() {
    let package = Folder::real().with_sides_up_to(100_000);
    for command in ["build", "plan", "strength"] {
        package
            .dab(&[command])
            .exits(2)
            .says("at most 100 x 100, and these limits allow n = 100000");
    }
    package.edit("min = 3, max = 100000", "min = 3");
    package
        .dab(&["build"])
        .exits(2)
        .says("`n` has no upper limit");
}

#[test]
fn in_another_problem_a_bound_follows_the_tightest_limit() {
    let package = Folder::tiny();
    let condition = "condition = { n = { max = 5 } }";
    let reach = "reach = [{ n = \"min\" }, { n = \"max\" }]";
    package.edit(condition, &format!("{condition}\n{reach}"));
    let build = package.dab(&["build", "--json"]).exits(1).json();
    assert_eq!(
        column(&build["bounds"], "condition"),
        json!(["n = 1", "n = 5"])
    );
    assert_eq!(column(&build["bounds"], "test"), json!(["001", null]));
}

#[test]
fn min_and_max_are_refused_where_they_have_no_value() {
    for (new, complaint) in [
        ("reach = [{ answer = 'max' }]", "how far `answer` can go"),
        ("reach = [{ n = 'most' }]", "also takes \"min\" and \"max\""),
        ("condition = { n = 'max' }", "only `reach` takes"),
    ] {
        let package = Folder::tiny();
        package.edit("condition = { n = { max = 5 } }", new);
        package.dab(&["build"]).exits(2).says(complaint);
    }
}
