//! An export replaces only what an export wrote.

use super::tiny;
use crate::support::{DAB, Folder, Run, has, unzip};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs;
use std::io::Write;

const EXPORT: [&str; 2] = ["export", "hydro"];

fn stored_zip(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Stored);
    zip.start_file(name, stored).unwrap();
    zip.write_all(bytes).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_failing_build_exports_nothing() {
    let package = tiny();
    package.write("solutions/small.sh", "echo 0");
    package.dab(&EXPORT).exits(1).says("nothing was exported");
    assert!(!package.at("dist/hydro").exists() && !package.at("dist/hydro.zip").exists());
}

#[test]
fn a_locked_export_takes_only_the_pinned_tests() {
    let (package, locked) = (tiny(), ["export", "contestant", "--locked"]);
    package.dab(&["build", "--pin"]).exits(0);
    package.edit("echo 50", "echo 51");
    package.dab(&locked).exits(1).says("nothing was exported");
    assert!(!package.at("dist/contestant.zip").exists());
    package.edit("echo 51", "echo 50").dab(&locked).exits(0);
}

#[test]
fn an_export_names_the_limits_that_no_test_reaches() {
    let package = tiny();
    let run = package.dab(&EXPORT).exits(0);
    run.prints("Limits that no test reaches")
        .prints("- n = 99 (the largest is 50)");
    package.edit("echo 50", "echo 99").edit("echo 3", "echo 5");
    let result = package.dab(&["export", "hydro", "--json"]).exits(0).json();
    assert_eq!(result["unreached_limits"], serde_json::json!([]));
}

#[test]
fn an_export_removes_only_what_it_wrote() {
    let package = tiny();
    let (taken, notes) = (
        "dist/hydro/twice/problem.yaml",
        "dist/hydro/twice/notes.txt",
    );
    package
        .write(taken, "mine")
        .dab(&EXPORT)
        .exits(2)
        .says("is in the way");
    fs::rename(package.at(taken), package.at(notes)).unwrap();
    package.dab(&EXPORT).exits(0);

    package.write("dist/hydro/twice/testdata/003.ans", "edited");
    package.edit("[[test]]\nwhy = \"small\"\ngenerate = \"echo 3\"\n", "");
    package
        .dab(&EXPORT)
        .exits(0)
        .says("003.ans is no longer exported, but was edited");
    assert!(!package.at("dist/hydro/twice/testdata/003.in").exists());
    assert_eq!(package.text(notes), "mine");
    let names = unzip(&package.read("dist/hydro.zip"))
        .into_keys()
        .collect::<String>();
    assert!(!names.contains("notes") && !names.contains("003"));
}

#[test]
fn an_edited_file_stops_the_export_before_anything_changes() {
    let package = tiny();
    package.dab(&EXPORT).exits(0);
    let (edited, zip) = (
        "dist/hydro/twice/testdata/config.yaml",
        package.read("dist/hydro.zip"),
    );
    package
        .write(edited, "mine")
        .edit("\"Twice\"", "\"Double\"");
    package.dab(&EXPORT).exits(2).says("config.yaml was edited");
    assert_eq!(package.text(edited), "mine");
    assert!(
        package
            .text("dist/hydro/twice/problem.yaml")
            .contains("Twice")
    );
    assert!(package.read("dist/hydro.zip") == zip);

    fs::remove_file(package.at(edited)).unwrap();
    package.dab(&EXPORT).exits(0);
    assert!(
        package
            .text("dist/hydro/twice/problem.yaml")
            .contains("Double")
    );
}

#[test]
fn a_zip_that_no_export_wrote_stays() {
    let package = tiny();
    package.dab(&EXPORT).exits(0);
    for foreign in [b"notes".into(), stored_zip("twice/problem.yaml", b"mine")] {
        package.write("dist/hydro.zip", &foreign);
        package
            .dab(&EXPORT)
            .exits(2)
            .says("hydro.zip is in the way");
        assert_eq!(package.read("dist/hydro.zip"), foreign);
    }
}

#[test]
fn an_export_that_is_the_same_needs_no_record() {
    let package = tiny();
    package.dab(&["export", "kattis"]).exits(0);
    package.write("dist/.kattis.written", "damaged");
    package.dab(&["export", "kattis"]).exits(0);
}

#[test]
fn what_the_first_release_wrote_is_known_as_ours() {
    let package = tiny();
    let old = b"title: old\n";
    // That release hashed each file's kind, its size and its bytes.
    let digest: [u8; 32] = Sha256::digest([&[0, old.len() as u8][..], old].concat()).into();
    let names = ["twice/problem.yaml", "twice/gone.txt"];
    let record = BTreeMap::from(names.map(|name| (name, digest)));
    package.write("dist/.hydro.written", postcard::to_stdvec(&record).unwrap());
    package.write("dist/hydro.zip", stored_zip(names[0], old));
    package.write("dist/hydro/twice/gone.txt", old);
    package.write("dist/hydro/twice/problem.yaml", "edited");
    package
        .dab(&EXPORT)
        .exits(2)
        .says("problem.yaml was edited");

    package
        .write("dist/hydro/twice/problem.yaml", old)
        .dab(&EXPORT)
        .exits(0);
    assert!(
        package
            .text("dist/hydro/twice/problem.yaml")
            .contains("Twice")
    );
    assert!(!package.at("dist/hydro/twice/gone.txt").exists());
}

#[test]
fn the_last_line_says_whether_the_tests_are_public() {
    let package = Folder::with_statement("Print twice the number.");
    let run = package
        .dab(&["export", "contestant", "--seed", "731904265"])
        .exits(0);
    let last = run.stdout.lines().last().unwrap();
    assert!(last.starts_with("These are not the public tests"), "{last}");
}

#[test]
fn tests_larger_than_the_memory_allowed_are_exported_and_recognised() {
    if !has(&["python3", "--version"]) {
        return;
    }
    let package = tiny();
    package.write("generators/echo.sh", "echo $3; head -c 60000000 /dev/zero");
    package.edit("memory_mib = 64", "memory_mib = 64\ninput_kib = 60000");
    let measure = "import resource, subprocess, sys\n\
        subprocess.run(sys.argv[1:], check=True, stdout=sys.stderr)\n\
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss\n\
        print(peak >> (20 if sys.platform == 'darwin' else 10))";
    for _ in 0..2 {
        let mut command = package.command("python3", &["-c", measure, DAB, "export", "dmoj"]);
        let mib: u32 = Run::of(&mut command)
            .exits(0)
            .stdout
            .trim()
            .parse()
            .unwrap();
        assert!(mib < 100, "{mib} MiB");
    }
    assert!(package.at("dist/dmoj.zip").metadata().unwrap().len() > 120_000_000);
}
