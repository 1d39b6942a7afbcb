//! A build destroys no file that it did not write, and leaves no file that misleads.

use super::{SECRET, built_in_secret, seed_of};
use crate::support::{Folder, unzip};
use std::collections::BTreeMap;
use std::io::{Cursor, Write};

const PASSED: &str = "The build passed.";

fn zip_of(files: BTreeMap<String, Vec<u8>>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::DEFAULT)
            .unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_foreign_archive_stops_the_build() {
    let one_file = |name: &str| zip_of([(name.into(), b"{}".into())].into());
    for (package, foreign) in [
        (Folder::tiny(), b"my notes".into()),
        (Folder::tiny(), one_file("manifest.json")),
        (built_in_secret(), one_file("1.in")),
    ] {
        package.write("dist/tests.zip", &foreign);
        for _ in 0..2 {
            let build = package.dab(&["build"]).exits(2);
            build.says("dist/tests.zip is not an archive that dab wrote");
        }
        assert!(package.read("dist/tests.zip") == foreign);
        assert!(!package.text("dist/report.html").contains(PASSED));
    }
}

#[test]
fn an_edited_or_unreadable_archive_and_a_users_page_are_kept() {
    let package = built_in_secret();
    let build = || package.dab(&["build", "--seed", SECRET]).exits(0);
    package.edit("echo 50", "echo 51");
    build();
    assert!(!package.at("dist/kept").exists());

    let mut files = unzip(&package.read("dist/tests.zip"));
    files.insert("001.ans".into(), b"7\n".into());
    let edited = zip_of(files);
    for (file, bytes, kept) in [
        ("tests.zip", &edited[..], "tests-731904265.zip"),
        ("tests.zip", b"first", "tests-unknown.zip"),
        ("tests.zip", b"second", "tests-unknown-2.zip"),
        ("report.html", b"<p>mine", "report.html"),
    ] {
        package.write(format!("dist/{file}"), bytes);
        let (run, kept) = (build(), format!("dist/kept/{kept}"));
        assert!((run.stdout + &run.stderr).contains(&kept));
        assert!(package.read(kept) == bytes);
        assert_eq!(seed_of(&package, "dist/tests.zip"), SECRET);
    }
}

#[test]
fn no_failure_leaves_a_report_that_says_passed() {
    let damages: [fn(&Folder) -> &Folder; 4] = [
        |package| package.edit("[limits]", "[limits"),
        |package| package.edit("small.sh", "gone.sh"),
        |package| package.write("validator.sh", "exit 7"),
        |package| package.write("tests/hashes.txt", "nonsense"),
    ];
    for damage in damages {
        let package = built_in_secret();
        assert!(package.text("dist/report.html").contains(PASSED));
        damage(&package).dab(&["build"]).exits(2);
        let report = package.text("dist/report.html");
        assert!(report.contains("The build failed.") && !report.contains(PASSED));
    }
}

#[test]
fn a_build_that_is_killed_leaves_no_report() {
    let package = built_in_secret();
    let killed = package.dab_after("ulimit -c 0; ulimit -f 1", &["build", "--seed", SECRET]);
    assert_eq!(killed.code, None);
    assert!(!package.at("dist/report.html").exists());
}

#[test]
fn hacks_added_at_once_are_each_kept_once() {
    let package = &Folder::tiny();
    let inputs = ["60", "61", "62", "62", "62", "63"];
    for input in inputs {
        package.write(input, format!("{input}\n"));
    }
    std::thread::scope(|scope| {
        for input in inputs {
            scope.spawn(move || package.dab(&["hack", input, "--add"]).exits(0));
        }
    });
    package.dab(&["build"]).exits(0).prints("7 tests from");
    let archive = unzip(&package.read("dist/tests.zip"));
    for input in inputs {
        assert!(archive.values().any(|bytes| *bytes == package.read(input)));
    }
}
