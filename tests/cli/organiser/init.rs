//! The folder that `dab init` writes, and the way from there to an export.

use super::{dab_in, last_line, seed_of};
use crate::support::{DAB, Folder, Run, unzip};
use pulldown_cmark::{Event, Options, Parser, Tag};
use std::collections::BTreeSet;
use std::fs;

fn manifest_seed(folder: &Folder, manifest: &str) -> String {
    let manifest: toml::Table = folder.text(manifest).parse().unwrap();
    manifest["seed"].as_integer().unwrap().to_string()
}

fn new_package() -> Folder {
    let package = Folder::empty();
    package.dab(&["init", "."]).exits(0);
    package
}

/// Runs `dab` so that any use of Cargo is an error.
fn without_cargo(folder: &Folder, arguments: &[&str]) -> Run {
    Run::of(folder.command(DAB, arguments).env("CARGO", "/nowhere"))
}

#[test]
fn each_package_has_its_own_seed_and_none_is_overwritten() {
    let folder = Folder::empty();
    let init = folder.dab(&["init", "round 1"]).exits(0);
    init.prints("cd 'round 1'\n  dab build\n  dab export");
    let second = folder.dab(&["init", "a/b", "--json"]).exits(0).json();
    let seed = manifest_seed(&folder, "round 1/subtasks.toml");
    assert_eq!(second["seed"], manifest_seed(&folder, "a/b/subtasks.toml"));
    assert!(second["seed"] != seed && seed.len() == 19);

    folder
        .write("notes/mine.txt", "mine")
        .write("git/.gitignore", "mine");
    for taken in ["round 1", "notes", "git", "notes/mine.txt"] {
        folder.dab(&["init", taken]).exits(2).says(taken);
    }
    assert_eq!(manifest_seed(&folder, "round 1/subtasks.toml"), seed);
    for untouched in ["notes", "git"] {
        assert_eq!(folder.at(untouched).read_dir().unwrap().count(), 1);
    }
    folder.write("repository/.git/HEAD", "");
    dab_in(&folder, "repository", &["init", "."]).exits(0);
}

#[test]
fn one_seed_lasts_from_init_through_edits_to_the_export_and_contestants_never_see_it() {
    let package = new_package().with_reference_only();
    let seed = manifest_seed(&package, "subtasks.toml");
    let build = without_cargo(&package, &["build"]).exits(0);
    assert!(last_line(&build).starts_with("These are not the public tests."));
    assert!(!build.stderr.contains("hash"), "{}", build.stderr);

    package
        .edit("points = 20", "points = 5")
        .edit("points = 20", "points = 35");
    package.edit("short_name = \"game\"", "short_name = \"dots\"");
    package.write(
        "statement/en.md",
        package.text("statement/en.md") + "\nGood luck.\n",
    );
    without_cargo(&package, &["build"]).exits(0);
    for format in ["kattis", "contestant"] {
        let export = dab_in(&package, "statement", &["export", format, "--json"]);
        assert_eq!(export.exits(0).json()["seed"], seed);
    }
    assert_eq!(seed_of(&package, "dist/tests.zip"), seed);
    assert!(package.at("dist/kattis/dots").is_dir() && !package.at("target").exists());

    // Contestants must see neither the seed nor any that was derived from it for a generator.
    package.dab(&["statement", "--no-pdf"]).exits(0);
    let report = package.text("dist/report.html");
    let derived = report
        .split("--seed ")
        .skip(1)
        .filter_map(|rest| rest.split(' ').next());
    let secrets: BTreeSet<&str> = derived.chain([&*seed]).collect();
    let index: serde_json::Value =
        serde_json::from_slice(&unzip(&package.read("dist/tests.zip"))["manifest.json"]).unwrap();
    let tests = index["tests"].as_array().unwrap();
    let generated = tests.iter().filter(|test| test["sample"] == false).count();
    assert_eq!(secrets.len(), generated + 1);
    let mut files = unzip(&package.read("dist/contestant.zip"));
    for name in ["statement/en", "statement/tr", "statement/zh", "editorial"] {
        files.insert(name.into(), package.read(format!("dist/{name}.html")));
    }
    assert!(String::from_utf8_lossy(&files["statement/en"]).contains("Good luck."));
    for (name, bytes) in files {
        let text = name.clone() + &String::from_utf8_lossy(&bytes);
        assert!(
            !secrets.iter().any(|secret| text.contains(secret)),
            "{name}"
        );
    }

    // A seed from the command line survives a new name too, since the `kind` stays.
    package.edit(&seed, "2020");
    package.dab(&["build", "--seed", &seed]).exits(0);
    let export = package
        .edit("\"dots\"", "\"boxes\"")
        .dab(&["export", "luogu", "--json"]);
    assert_eq!(export.exits(0).json()["seed"], seed);
}

#[test]
fn cargo_is_called_only_for_an_edited_generator_or_project() {
    type Edit = fn(String) -> String;
    let edits: [(&str, Edit); 9] = [
        ("generators/gen1.rs", |text| text + "const _: u8 = 0;"),
        // The library denies missing documentation, so this does not compile.
        ("src/lib.rs", |text| text.replace("//!", "//")),
        ("src/game.rs", |_| "// The module now has two files.".into()),
        ("build.rs", |_| "fn main() {}".into()),
        (".cargo/config.toml", |_| {
            "build.rustflags = ['-Dwarnings']".into()
        }),
        ("rust-toolchain", |_| "stable".into()),
        ("Cargo.toml", |text| {
            text.replace("opt-level = 2", "opt-level = 3")
        }),
        ("Cargo.toml", |text| text.replace('\n', "\r")),
        ("Cargo.lock", |text| {
            text.replacen("checksum = \"", "checksum = \"0", 1)
        }),
    ];
    for (file, edit) in edits {
        let package = new_package();
        package.write(
            file,
            edit(fs::read_to_string(package.at(file)).unwrap_or_default()),
        );
        without_cargo(&package, &["build"])
            .exits(2)
            .says("cannot run `cargo`");
        without_cargo(&package, &["validate", "tests/cases/sample1.in"]).exits(0);
    }
    let package = new_package();
    fs::remove_dir_all(package.at("src/game")).unwrap();
    without_cargo(&package, &["build"])
        .exits(2)
        .says("cannot run `cargo`");
}

#[test]
fn every_link_in_a_new_folder_works() {
    let package = new_package();
    let mut links_of_readme = 0;
    for file in walkdir::WalkDir::new(&package.path) {
        let page = file.unwrap().into_path();
        if page.extension().is_none_or(|extension| extension != "md") {
            continue;
        }
        for event in Parser::new_ext(&package.text(&page), Options::ENABLE_TABLES) {
            let Event::Start(Tag::Link { dest_url, .. }) = event else {
                continue;
            };
            let target = dest_url.split('#').next().unwrap();
            let works =
                target.starts_with("https://") || page.parent().unwrap().join(target).exists();
            assert!(works, "{} links to {dest_url}", page.display());
            links_of_readme += usize::from(page.ends_with("README.md"));
        }
    }
    assert_eq!(links_of_readme, 12);
}

#[test]
fn cargo_reads_the_project_and_keeps_the_versions_that_dab_has() {
    let package = new_package();
    let tree = Run::of(&mut package.command(env!("CARGO"), &["tree", "--offline"]));
    tree.exits(0).prints("rand_chacha v").prints("clap v");
    without_cargo(&package, &["statement", "--no-pdf"]).exits(0);
}
