//! After any mishap, a command goes on with the intended seed, or stops and names the choices.

use super::{SECRET, built_in_secret, dab_in, exported_seed, last_line, seed_of};
use crate::support::{Folder, Run};
use serde_json::{Value, json};
use std::fs;

const PUBLIC: &str = "These are the public tests.";
const NOT_PUBLIC: &str = "These are not the public tests.";
const WAY_BACK: &str = "dab build --seed 731904265";

fn with_manifest_seed<'a>(package: &'a Folder, seed: &str) -> &'a Folder {
    package.edit("format = 1\n", &format!("format = 1\nseed = {seed}\n"))
}

/// Asserts that every command that needs tests stops, and that the archive stays as it is.
#[track_caller]
fn stops(package: &Folder) -> Run {
    let archive = || fs::read(package.at("dist/tests.zip")).ok();
    let before = archive();
    package.dab(&["judge", "solutions/right.sh"]).exits(2);
    package.dab(&["statement"]).exits(2);
    let export = package.dab(&["export", "dmoj"]).exits(2);
    assert!(archive() == before && !package.at("dist/dmoj.zip").exists());
    export.says("the seed is unclear")
}

#[test]
fn builds_exports_and_the_report_say_whether_the_tests_are_public() {
    let package = Folder::with_statement("Double it.");
    for (flags, words) in [(&[][..], PUBLIC), (&["--seed", SECRET], NOT_PUBLIC)] {
        let build = [&["build"], flags].concat();
        for command in [&build[..], &["export", "dmoj"]] {
            let run = package.dab(command).exits(0);
            assert!(last_line(&run).starts_with(words), "{run:?}");
            let json = package.dab(&[command, &["--json"]].concat()).json();
            assert_eq!(json["public"], words == PUBLIC);
        }
        assert!(package.text("dist/report.html").contains(words));
    }
}

#[test]
fn a_plain_build_keeps_the_secret_archive_and_tells_the_way_back() {
    let package = built_in_secret();
    let secret = package.read("dist/tests.zip");
    let build = package.dab(&["build"]).exits(0).prints(PUBLIC);
    build
        .prints("dist/kept/tests-731904265.zip")
        .prints(WAY_BACK);
    assert_eq!(seed_of(&package, "dist/tests.zip"), "0");
    assert!(package.read("dist/kept/tests-731904265.zip") == secret);
    assert!(!package.dab(&["build"]).stdout.contains("kept"));

    package.dab(&["build", "--seed", SECRET]).exits(0);
    assert!(package.read("dist/tests.zip") == secret);
    let export = package.dab(&["export", "dmoj", "--seed", "5"]);
    export.exits(0).says(WAY_BACK);
    assert_eq!(fs::read_dir(package.at("dist/kept")).unwrap().count(), 2);
}

#[test]
fn pin_and_record_stay_on_the_secret_seed_and_do_not_write_it_into_the_package() {
    let (package, public) = (built_in_secret(), Folder::tiny());
    for flag in ["--pin", "--record"] {
        package.dab(&["build", flag]).exits(0).prints(NOT_PUBLIC);
        assert_eq!(seed_of(&package, "dist/tests.zip"), SECRET);
    }
    public.dab(&["build", "--pin"]).exits(0);
    for file in ["tests/hashes.txt", "subtasks.toml"] {
        assert_eq!(package.text(file), public.text(file));
    }
}

#[test]
fn the_seed_outlives_the_archive_and_the_cache() {
    let package = built_in_secret();
    let archive = package.read("dist/tests.zip");
    fs::rename(package.at("dist/tests.zip"), package.at("sent.zip")).unwrap();
    fs::remove_dir_all(package.at("dist/.cache")).unwrap();
    assert_eq!(exported_seed(&package), SECRET);
    for damaged in [&archive[..archive.len() / 2], b""] {
        assert_eq!(
            exported_seed(package.write("dist/tests.zip", damaged)),
            SECRET
        );
        assert!(package.read("dist/tests.zip") == archive);
    }
    fs::remove_file(package.at("dist/tests.zip")).unwrap();
    package.dab(&["build"]).exits(0).prints(WAY_BACK);
}

#[test]
fn a_secret_build_that_failed_still_decides() {
    let unmet = (r#"["AC", "WA"]"#, r#"["WA", "WA"]"#);
    let (invalid, unreadable) = (("echo 50", "echo 500"), ("[limits]", "[limits"));
    for (good, bad) in [unmet, invalid, unreadable] {
        for was_built in [false, true] {
            let package = Folder::with_statement("Double it.");
            if was_built {
                package.dab(&["build"]).exits(0);
            }
            let failed = package.edit(good, bad).dab(&["build", "--seed", SECRET]);
            assert_ne!(failed.code, Some(0));
            assert_eq!(exported_seed(package.edit(bad, good)), SECRET, "{bad}");
        }
    }
}

#[test]
fn a_plain_build_that_failed_changes_nothing() {
    let package = built_in_secret();
    package.edit("echo 50", "echo 500").dab(&["build"]).exits(1);
    assert_eq!(exported_seed(package.edit("echo 500", "echo 50")), SECRET);
}

#[test]
fn a_renamed_problem_stops_until_a_seed_is_chosen() {
    let package = built_in_secret();
    package.edit("\"twice\"", "\"double\"");
    let stop = stops(&package).says("short_name").says(WAY_BACK);
    stop.says("dab build --seed 0  # the public tests");
    package.dab(&["build", "--seed", SECRET]).exits(0);
    assert_eq!(exported_seed(&package), SECRET);
}

#[test]
fn problems_that_share_an_output_folder_keep_their_own_seeds() {
    let (package, other) = (built_in_secret(), Folder::with_statement("Again."));
    with_manifest_seed(other.edit("\"twice\"", "\"other\""), "42");
    let other = ["--package", other.path.to_str().unwrap()];
    package.dab(&[&["build"], &other[..]].concat()).exits(0);
    assert_eq!(exported_seed(&package), SECRET);
    let export = package.dab(&[&["export", "luogu", "--json"], &other[..]].concat());
    assert_eq!(export.exits(0).json()["seed"], "42");
}

#[test]
fn a_seed_newly_written_in_the_manifest_wins_unless_it_is_public() {
    let package = built_in_secret();
    assert_eq!(exported_seed(with_manifest_seed(&package, "555")), "555");
    assert_eq!(seed_of(&package, "dist/kept/tests-731904265.zip"), SECRET);
    fs::remove_file(package.at("dist/dmoj.zip")).unwrap();
    stops(package.edit("seed = 555\n", "")).says("dab build --seed 555");
}

#[test]
fn an_archive_put_back_by_hand_counts_and_two_secret_seeds_stop() {
    let package = built_in_secret();
    let secret = package.read("dist/tests.zip");
    package.dab(&["build", "--seed", "5"]).exits(0);
    package.write("dist/tests.zip", &secret);
    stops(&package).says(WAY_BACK).says("dab build --seed 5 ");
    package.dab(&["build"]).exits(0);
    assert_eq!(
        exported_seed(package.write("dist/tests.zip", &secret)),
        SECRET
    );
}

#[test]
fn an_output_folder_with_only_an_archive_serves() {
    let archive = built_in_secret().read("dist/tests.zip");
    let package_with = |archive: &[u8]| {
        let package = Folder::with_statement("Double it.");
        package.write("dist/tests.zip", archive);
        package
    };
    let package = package_with(&archive);
    assert_eq!(exported_seed(&package), SECRET);
    assert!(!package.at("dist/kept").exists());
    stops(&package_with(&archive[..100])).says("--seed N");
    stops(package_with(&archive).edit("\"twice\"", "\"double\"")).says(WAY_BACK);

    // Nothing tells whether the manifest had its seed when the archive was built.
    let package = package_with(&archive);
    stops(with_manifest_seed(&package, "555"))
        .says(WAY_BACK)
        .says("--seed 555");

    let package = package_with(&archive);
    package.edit("echo 50", "echo 500").dab(&["build"]).exits(1);
    assert_eq!(exported_seed(package.edit("echo 500", "echo 50")), SECRET);
}

#[test]
fn a_damaged_record_falls_back_on_the_archive_and_on_nothing_else() {
    let package = built_in_secret();
    let judged = package
        .write("dist/.seed", "{")
        .dab(&["judge", "solutions/right.sh"]);
    judged.exits(0).says("using the seed of dist/tests.zip");
    assert_eq!(package.text("dist/kept/damaged-seed"), "{");
    fs::remove_file(package.write("dist/.seed", "{").at("dist/tests.zip")).unwrap();
    stops(&package).says("dist/.seed is damaged");
    package.dab(&["build", "--seed", SECRET]).exits(0);
}

#[test]
fn a_damaged_record_is_kept_even_by_a_build_that_cannot_read_the_manifest() {
    for manifest in ["[limits]", "[limits"] {
        let package = built_in_secret();
        let damaged = package.text("dist/.seed").replace('}', "");
        package
            .write("dist/.seed", &damaged)
            .edit("[limits]", manifest);
        let build = package.dab(&["build", "--seed", "5"]);
        build.says("dist/.seed is damaged; kept it as dist/kept/damaged-seed");
        assert_eq!(package.text("dist/kept/damaged-seed"), damaged);
    }
}

#[test]
fn a_record_has_a_version_and_a_newer_one_is_left_alone() {
    let package = built_in_secret();
    let record: Value = serde_json::from_slice(&package.read("dist/.seed")).unwrap();
    assert_eq!(record["format"], 1);
    let newer = r#"{"format": 2, "seeds": []}"#;
    package.write("dist/.seed", newer);
    for command in [&["build", "--seed", "5"][..], &["export", "dmoj"]] {
        package
            .dab(command)
            .exits(2)
            .says("dist/.seed has format 2");
    }
    assert_eq!(package.text("dist/.seed"), newer);
}

#[test]
fn a_record_of_the_release_opens_and_keeps_its_earlier_seeds() {
    let secret: u64 = SECRET.parse().unwrap();
    // The second record was left by a plain build that failed.
    for last_seed in [secret, 0] {
        let record = json!({
            "seed": last_seed, "problem": "twice", "manifest_seed": 0, "archive_seed": secret,
            "archive_stamp": [1, 2, 3, 4], "written": "00", "other_problems": {"other": 42},
            "earlier_seeds": [77],
        });
        let package = Folder::with_statement("Double it.");
        assert_eq!(
            exported_seed(package.write("dist/.seed", record.to_string())),
            SECRET
        );
        let record: Value = serde_json::from_slice(&package.read("dist/.seed")).unwrap();
        assert_eq!(record["other_problems"], json!({"other": 42}));
        assert!(
            record["earlier_seeds"]
                .as_array()
                .unwrap()
                .contains(&json!(77))
        );
    }
}

#[test]
fn a_look_at_the_public_tests_does_not_make_later_exports_public() {
    let package = Folder::with_statement("Double it.");
    with_manifest_seed(&package, SECRET);
    for look in [&["build"][..], &["export", "luogu"]] {
        package.dab(&[look, &["--seed", "2020"]].concat()).exits(0);
        let judged = package.dab(&["judge", "solutions/right.sh"]).exits(0);
        judged.says("using the seed of dist/tests.zip, which is public");
        let export = package.dab(&["export", "dmoj"]).exits(2);
        export
            .says("dab build  # the secret tests")
            .says("add --seed 2020 to this export");
        assert!(!package.at("dist/dmoj.zip").exists());
    }
    package.dab(&["build"]).exits(0);
    assert_eq!(exported_seed(&package), SECRET);
}

#[test]
fn a_subfolder_uses_the_packages_own_output_folder() {
    let package = built_in_secret();
    for place in ["solutions", "dist"] {
        let export = dab_in(&package, place, &["export", "dmoj", "--json"]);
        let export = export.exits(0).json();
        assert_eq!(export["seed"], SECRET);
        assert_eq!(export["zip"], "../dist/dmoj.zip");
        assert!(!package.at(place).join("dist").exists());
    }
}

#[test]
fn a_named_package_builds_into_this_folder_but_does_not_overlook_its_own_secret() {
    let (package, here) = (built_in_secret(), Folder::empty());
    let named = ["--package", package.path.to_str().unwrap()];
    let export = here.dab(&[&["export", "dmoj"], &named[..]].concat());
    export.exits(2).says("has a secret seed").says("--out");
    here.dab(&[&["build"], &named[..]].concat()).exits(0);
    assert_eq!(seed_of(&here, "dist/tests.zip"), "0");
    assert_eq!(seed_of(&package, "dist/tests.zip"), SECRET);
}
