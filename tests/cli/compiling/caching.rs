//! Compiled submissions and precompiled headers save time, and change no verdict.

use super::{C_MAIN, has_gcc, including, judge};
use crate::support::{Folder, column};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

/// Lists the entries of a cache folder with their inodes. An entry that is written again gets a new
/// inode.
fn entries(package: &Folder, store: &str) -> BTreeSet<(PathBuf, u64)> {
    let entries = package.at("dist/.cache").join(store).read_dir();
    let paths = entries
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.clone(), path.metadata().unwrap().ino()))
        .collect()
}

fn scores(package: &Folder, flags: &[&str]) -> Value {
    let run = package.dab(&[&["judge", "class", "--json"], flags].concat());
    column(&run.json()["submissions"], "score")
}

#[test]
fn only_what_has_changed_is_compiled_again() {
    if !has_gcc() {
        return;
    }
    let package = Folder::tiny();
    package
        .write("class/a.c", format!("#define TWO 2\n{C_MAIN}"))
        .write("class/b.c", including("two.h"))
        .write("class/c.c", "broken")
        .write("class/two.h", "#define TWO 3");
    assert_eq!(scores(&package, &["--no-cache"]), json!([100, 0, 0]));
    assert!(entries(&package, "submissions").is_empty());

    assert_eq!(scores(&package, &[]), json!([100, 0, 0]));
    let before = entries(&package, "submissions");
    package.write("class/two.h", "#define TWO 2");
    assert_eq!(scores(&package, &[]), json!([100, 100, 0]));
    let after = entries(&package, "submissions");
    assert_eq!((before.len(), after.difference(&before).count()), (3, 1));

    for (path, _) in after {
        let bytes = fs::read(&path).unwrap();
        fs::write(path, &bytes[..bytes.len() - 1]).unwrap();
    }
    assert_eq!(scores(&package, &[]), json!([100, 100, 0]));
}

#[test]
fn a_precompiled_header_is_built_when_it_pays_and_changes_no_verdict() {
    if !has_gcc() || !cfg!(target_os = "linux") {
        return;
    }
    let package = Folder::tiny();
    let preamble = "#include <iostream>\n#include <vector>\n";
    let right = |name| format!("{preamble}#define TWO 2 // {name}\n{C_MAIN}");

    let checked = "const int TWO = 2; using Checked = std::__debug::vector<int>;";
    let sources = [
        right("a"),
        right("b"),
        format!("#define _GLIBCXX_DEBUG\n{preamble}{checked}\n{C_MAIN}"),
        format!("{preamble}#include <bit>\n#define TWO std::popcount(3u)\n{C_MAIN}"),
        format!(
            "#include <iostream>\nstd::vector<int> lacks_its_header;\n{}",
            right("e")
        ),
        format!("{preamble}int x = mistyped;"),
    ];
    for (number, source) in sources.iter().enumerate() {
        package.write(format!("class/{number}.cpp"), source);
    }
    assert_eq!(
        scores(&package, &["-j1"]),
        json!([100, 100, 100, 100, 0, 0])
    );
    let run = judge(&package, "class/5.cpp").exits(1).prints("mistyped");
    assert!(!run.stdout.contains("preamble"), "{}", run.stdout);

    let headers = entries(&package, "headers");
    assert_eq!(headers.len(), 1);
    let compiled = headers.first().unwrap().0.join("dab-preamble.h.gch");
    fs::File::options()
        .write(true)
        .open(compiled)
        .unwrap()
        .set_len(1 << 20)
        .unwrap();
    judge(package.write("later.cpp", right("later")), "later.cpp").exits(0);
}

#[test]
fn the_third_source_that_is_judged_alone_gets_a_precompiled_header() {
    if !has_gcc() || !cfg!(target_os = "linux") {
        return;
    }
    let package = Folder::tiny();
    let headers_after = |number| {
        let source = format!("#include <iostream>\n#define TWO 2 // {number}\n{C_MAIN}");
        judge(package.write("a.cpp", source), "a.cpp").exits(0);
        entries(&package, "headers").len()
    };
    assert_eq!([1, 2, 3].map(headers_after), [0, 0, 1]);
}

#[test]
fn a_cache_from_another_version_is_dropped_silently() {
    use sha2::{Digest, Sha256};
    let package = Folder::tiny();
    let body = b"results in another format";
    package.write(
        "dist/.cache/results",
        [&Sha256::digest(body)[..], body].concat(),
    );
    let build = package.dab(&["build"]).exits(0);
    assert!(!build.stderr.contains("cache"), "{}", build.stderr);
}
