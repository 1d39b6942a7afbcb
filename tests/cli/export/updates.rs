//! A second upload must replace the tests of the first.

use super::{exported, judges, tiny};
use crate::support::{Run, has, has_typst};
use std::fs::{self, File};

#[test]
fn every_judges_export_says_how_to_replace_an_earlier_upload() {
    let package = tiny();
    for format in judges() {
        let run = package.dab(&["export", format]).exits(0);
        run.prints(match format {
            "hydro" => "A second import makes a second problem",
            _ => "To replace an earlier upload",
        });
    }
}

/// CMS updates a task only if a file is newer than `.itime`, which it touches at each import.
#[test]
fn cms_sees_a_change_after_the_zip_is_unpacked_over_an_imported_task() {
    if !has_typst() || !has(&["unzip", "-v"]) {
        return;
    }
    let package = tiny();
    package.dab(&["export", "cms"]).exits(0);
    package.write("server/twice/.itime", "");
    let arguments = ["-o", "dist/cms.zip", "-d", "server"];
    Run::of(&mut package.command("unzip", &arguments)).exits(0);
    let modified = |name: &str| {
        let file = File::open(package.at("server/twice").join(name)).unwrap();
        file.metadata().unwrap().modified().unwrap()
    };
    assert!(modified("task.yaml") > modified(".itime"));

    // An import from the exported folder leaves its own `.itime`, which must not stop an export.
    fs::write(package.at("dist/cms/twice/.itime"), "").unwrap();
    package.dab(&["export", "cms"]).exits(0);
}

#[test]
fn both_versions_of_uoj_find_a_checker_that_they_can_compile() {
    let package = tiny();
    let files = exported(&package, "uoj");
    assert!(files["chk17.cpp"] == files["chk.cpp"]);
    let run = package.dab(&["export", "uoj"]).exits(0);
    run.prints("turn them off (禁止使用hack)");
}
