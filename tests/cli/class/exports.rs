//! Tests that `dab audit` reads what `dab export` writes.

use crate::support::{Folder, column, has_typst};
use serde_json::json;

fn exportable() -> Folder {
    let folder = Folder::with_statement("Double it.\n");
    folder.write("kattis.sh", "exit 42");
    folder.edit("[generators]", "kattis = \"kattis.sh\"\n[generators]");
    folder
}

#[test]
fn every_export_is_read_with_each_test_once() {
    let folder = exportable();
    let mut formats = vec![
        "kattis",
        "icpc",
        "dmoj",
        "hydro",
        "luogu",
        "polygon",
        "uoj",
        "contestant",
    ];
    formats.extend(has_typst().then_some("cms"));
    for format in formats {
        folder.dab(&["export", format]).exits(0);
        let tests = if format == "contestant" { 1 } else { 3 };
        for set in [format!("dist/{format}.zip"), format!("dist/{format}")] {
            let audit = folder.dab(&["audit", &set, "--json"]).exits(0).json();
            assert_eq!(audit["tests"].as_array().unwrap().len(), tests, "{audit}");
            assert_eq!(
                [&audit["findings"], &audit["notes"]],
                [&json!([]); 2],
                "{set}"
            );
            let name = audit["tests"][0]["file"].as_str().unwrap();
            folder.dab(&["hack", name]).exits(0);
        }
    }
    folder
        .dab(&["audit", "dist/tests.zip"])
        .exits(0)
        .prints("3 tests");
    folder
        .dab(&["audit", "dist"])
        .exits(2)
        .says("several judges' packages");
}

#[test]
fn a_copy_with_another_answer_or_in_the_same_group_is_no_mere_copy() {
    let folder = exportable();
    folder.dab(&["export", "luogu"]).exits(0);
    // 001 and 002 are subtask 1. Subtask 2 repeats them, and adds 005.
    let at = |name: &str| format!("dist/luogu/twice/{name}");
    folder.write(at("003.out"), "7\n");
    folder
        .write(at("005.in"), folder.read(at("004.in")))
        .write(at("005.out"), folder.read(at("004.out")));
    let audit = folder
        .dab(&["audit", "dist/luogu", "--json"])
        .exits(1)
        .json();
    assert_eq!(
        column(&audit["findings"], "kind"),
        json!(["wrong_answer", "duplicate", "duplicate"])
    );
    assert_eq!(
        column(&audit["findings"], "file"),
        json!(["003.out", "003.in", "005.in"].map(at))
    );
}
