//! The package and the archive of the first release.

use super::{check_pinned_generator_commands, unpack_into};
use crate::support::{Folder, column, unzip};
use serde_json::json;

const PACKAGE: &[u8] = include_bytes!("../../released/first/package.zip");
const ARCHIVE: &[u8] = include_bytes!("../../released/first/tests.zip");

fn released_package() -> Folder {
    let package = Folder::empty();
    unpack_into(&package, PACKAGE);
    package.with_reference_only()
}

#[test]
fn the_released_package_builds_the_released_archive_also_with_comments_and_crlf() {
    let package = released_package();
    package.write(
        "generators/gen3.rs",
        package.text("generators/gen3.rs") + "// mine\n",
    );
    for file in [
        "generators/shared/layout.rs",
        "validator/main.rs",
        "subtasks.toml",
    ] {
        package.write(file, package.text(file).replace('\n', "\r\n"));
    }
    package.dab(&["build"]).exits(0);
    assert!(package.read("dist/tests.zip") == ARCHIVE);
}

#[test]
fn an_edited_generator_of_the_release_is_never_replaced_by_the_built_in_one() {
    let package = released_package();
    let shapes = package.text("generators/shared/shapes.rs");
    package.write(
        "generators/shared/shapes.rs",
        shapes + "const MINE: u8 = 1;\n",
    );
    package
        .dab(&["build"])
        .exits(2)
        .says("generators/gen1.rs")
        .says("Cargo.toml");
}

#[test]
fn the_released_archive_is_read_whole_and_keeps_its_seed() {
    let package = released_package();
    package.edit("seed = 2020\n", "").write("old.zip", ARCHIVE);
    let files = &package
        .dab(&["validate", "old.zip", "--json"])
        .exits(0)
        .json()["files"];
    assert_eq!(column(files, "valid"), json!(vec![true; 100]));
    let exported =
        package
            .write("dist/tests.zip", ARCHIVE)
            .dab(&["export", "contestant", "--json"]);
    assert_eq!(exported.exits(0).json()["seed"], "2020");
    assert!(package.read("dist/tests.zip") == ARCHIVE);
}

#[test]
fn a_generator_run_alone_gives_the_released_bytes() {
    let hashes = &unzip(PACKAGE)["tests/hashes.txt"];
    assert_eq!(check_pinned_generator_commands(hashes), 98);
}
