//! A rebuild repeats only what has changed, and a build that is cut short leaves the old archive.

use crate::support::{Folder, column, unzip};
use serde_json::{Value, json};

/// Builds, and returns how many of each solution's results were not in the cache.
fn runs(package: &Folder, flags: &[&str]) -> Value {
    column(
        &package
            .dab(&[&["build", "--json"], flags].concat())
            .exits(0)
            .json()["solutions"],
        "runs",
    )
}

#[test]
fn only_what_changed_is_run_again() {
    let package = Folder::tiny();
    assert_eq!(runs(&package, &[]), json!([3, 3]));
    assert_eq!(runs(&package, &[]), json!([0, 0]));
    assert_eq!(
        runs(
            package.write("solutions/small.sh", "read n; echo $((2 * n % 32))"),
            &[]
        ),
        json!([0, 3])
    );
    assert_eq!(runs(package.edit("echo 50", "echo 51"), &[]), json!([1, 1]));
    assert_eq!(
        runs(package.edit("memory_mib = 64", "memory_mib = 65"), &[]),
        json!([3, 3])
    );
    package.write(
        "checker.sh",
        "read a < \"$2\"; read b < \"$3\"; [ $a = $b ]",
    );
    assert_eq!(
        runs(
            package.edit(
                "[generators]",
                "[checker]\nsource = \"checker.sh\"\n[generators]"
            ),
            &[]
        ),
        json!([3, 3])
    );
    assert_eq!(runs(&package, &["--no-cache"]), json!([3, 3]));
    package
        .write("checker.sh", "grep -q '[0-9]' \"$2\"")
        .dab(&["build"])
        .exits(1)
        .says("but gets AC");
}

#[test]
fn a_changed_condition_or_limit_meets_no_stale_result() {
    let package = Folder::tiny();
    let first_subtask = || {
        package.dab(&["build"]).exits(0);
        let index: Value =
            serde_json::from_slice(&unzip(&package.read("dist/tests.zip"))["manifest.json"])
                .unwrap();
        index["subtasks"][0]["tests"].clone()
    };
    assert_eq!(first_subtask(), json!(["001", "002"]));
    package.edit("max = 5", "max = 2");
    assert_eq!(first_subtask(), json!(["001"]));
    package
        .edit("max = 99", "max = 49")
        .dab(&["build"])
        .exits(1)
        .says("expected 1 <= n <= 49, found 50");
}

#[test]
fn a_damaged_cache_is_rebuilt() {
    let package = Folder::tiny();
    package.dab(&["build"]).exits(0);
    let archive = package.read("dist/tests.zip");
    let mut flipped = package.read("dist/.cache/results");
    *flipped.last_mut().unwrap() ^= 1;
    for damaged in [&flipped[..], &flipped[..100], b""] {
        package
            .write("dist/.cache/results", damaged)
            .dab(&["build"])
            .exits(0)
            .says("the cache is damaged");
        assert_eq!(runs(&package, &[]), json!([0, 0]));
    }
    for program in std::fs::read_dir(package.at("dist/.cache/programs")).unwrap() {
        package.write(program.unwrap().path().join("main.sh"), "echo 0");
    }
    package
        .edit("time_ms = 1000", "time_ms = 999")
        .dab(&["build"])
        .exits(0);
    package
        .edit("time_ms = 999", "time_ms = 1000")
        .dab(&["build"])
        .exits(0);
    assert!(package.read("dist/tests.zip") == archive);
}

/// Returns the archives of seeds 1 and 2, and leaves the second in `dist`.
fn two_archives(package: &Folder) -> [Vec<u8>; 2] {
    let archives = ["1", "2"].map(|seed| {
        package.dab(&["build", "--seed", seed]).exits(0);
        package.read("dist/tests.zip")
    });
    assert!(archives[0] != archives[1]);
    archives
}

#[test]
fn builds_that_share_a_folder_all_pass_and_leave_a_whole_archive() {
    let package = Folder::tiny();
    let archives = two_archives(&package);
    std::fs::remove_dir_all(package.at("dist")).unwrap();
    std::thread::scope(|scope| {
        for seed in ["1", "2", "1", "2"] {
            scope.spawn(|| package.dab(&["build", "--seed", seed]).exits(0));
        }
    });
    assert!(archives.contains(&package.read("dist/tests.zip")));
}

#[test]
fn a_kill_in_the_middle_of_writing_leaves_the_old_archive() {
    let package = Folder::tiny();
    let archives = two_archives(&package);
    // The kernel kills the build when its first write to the new archive passes 512 bytes.
    let killed = package.dab_after("ulimit -c 0; ulimit -f 1", &["build", "--seed", "1"]);
    assert_eq!(killed.code, None);
    let files = std::fs::read_dir(package.at("dist"))
        .unwrap()
        .map(Result::unwrap);
    let mut unfinished =
        files.filter(|file| file.file_name().to_string_lossy().starts_with(".dab-"));
    let written = package.read(unfinished.next().unwrap().path());
    assert!(written.starts_with(b"PK") && written.len() < archives[0].len());

    assert!(package.read("dist/tests.zip") == archives[1]);
    package.dab(&["build", "--seed", "1"]).exits(0);
    assert!(package.read("dist/tests.zip") == archives[0]);
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_archive_and_no_litter() {
    let package = Folder::tiny();
    let [_, old] = two_archives(&package);
    // A limit on the size of files fails writes as a full disk does, and needs no privileges.
    package
        .dab_after("trap '' XFSZ; ulimit -f 1", &["build", "--seed", "1"])
        .exits(2)
        .says("cannot write dist/tests.zip");
    assert!(package.read("dist/tests.zip") == old);
    let mut files = std::fs::read_dir(package.at("dist")).unwrap().flatten();
    assert!(!files.any(|file| file.file_name().to_string_lossy().starts_with(".dab-")));
}

#[test]
fn a_failure_that_nobody_declared_is_not_remembered() {
    let package = Folder::tiny();
    package.write("solutions/small.sh", "exit 1");
    for _ in 0..2 {
        let build = package.dab(&["build", "--json"]).exits(1).json();
        assert_eq!(build["solutions"][1]["runs"], 3);
    }
}

#[test]
fn a_failure_that_is_declared_only_for_another_subtask_is_not_remembered() {
    // The solution also crashes in the first subtask, for which no crash is declared.
    for (first, on_sample) in [("AC", "echo 2"), ("WA", "exit 1")] {
        let package = Folder::tiny();
        package.edit(r#"["AC", "WA"]"#, &format!(r#"["{first}", "RE"]"#));
        package.write(
            "solutions/small.sh",
            format!("read n; [ $n = 1 ] || exit 1; {on_sample}"),
        );
        package.dab(&["build"]).exits(1);
        let again = package.dab(&["build", "--json"]).exits(1).json();
        assert_eq!(
            again["solutions"][1]["runs"],
            if first == "AC" { 1 } else { 2 }
        );
    }
}

#[test]
fn a_cached_failure_is_run_again_once_its_subtask_is_declared_to_pass() {
    let package = Folder::tiny();
    package.write("solutions/small.sh", "echo 2");
    package.edit(r#"["AC", "WA"]"#, r#"["WA", "WA"]"#);
    assert_eq!(runs(&package, &[]), json!([3, 3]));
    assert_eq!(runs(&package, &[]), json!([0, 0]));
    package.edit(r#"["WA", "WA"]"#, r#"["AC", "WA"]"#);
    let build = package.dab(&["build", "--json"]).exits(1).json();
    assert_eq!(build["solutions"][1]["runs"], 1);
}

#[test]
fn a_large_test_that_is_damaged_in_the_cache_is_made_again_and_an_old_one_is_dropped() {
    let package = Folder::tiny();
    package.write("generators/echo.sh", "echo $3; yes $2 | head -n 1000");
    package.dab(&["build"]).exits(0);
    let archive = package.read("dist/tests.zip");
    let blobs = || std::fs::read_dir(package.at("dist/.cache/blobs")).unwrap();
    assert_eq!(blobs().count(), 2);
    for blob in blobs() {
        package.write(blob.unwrap().path(), "4\n");
    }
    package.dab(&["build"]).exits(0);
    assert!(package.read("dist/tests.zip") == archive);
    package.edit("echo 50", "echo 51").dab(&["build"]).exits(0);
    assert_eq!(blobs().count(), 2);
}

#[test]
fn judge_builds_again_whenever_the_package_or_its_archive_has_changed() {
    let package = Folder::tiny();
    let judge = || package.dab(&["judge", "solutions/right.sh"]);
    judge().exits(0);
    std::fs::remove_file(package.at("dist/report.html")).unwrap();
    judge().exits(0);
    assert!(package.at("dist/report.html").exists());
    package.write("sample.in", "2\n");
    judge().exits(0);
    assert_eq!(unzip(&package.read("dist/tests.zip"))["001.in"], b"2\n");
    package.edit("[\"AC\", \"WA\"]", "[\"AC\", \"AC\"]");
    judge().exits(2).says("accepted solutions disagree");
}
