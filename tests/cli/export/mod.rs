//! Tests of what the exports hold. `.ci/judges` also gives four of them to the judges' own tools.

mod checkers;
mod files;
mod formats;
mod readers;
mod sources;
mod statements;
mod subset;
mod updates;

use crate::support::{DAB, Folder, SHARED_OUT, has_typst, unzip};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs::{self, File};

type Files = BTreeMap<String, Vec<u8>>;

/// Returns the real package's zip in a format. It is made once for each build of `dab`, and all
/// tests share it, even if they run in separate processes.
fn export(format: &str) -> Files {
    fs::create_dir_all(SHARED_OUT).unwrap();
    let stamp_path = format!("{SHARED_OUT}/.{format}.made-by");
    let lock = File::options().create(true).append(true).open(&stamp_path);
    let lock = lock.unwrap();
    lock.lock().unwrap();
    let stamp = format!("{:?}", fs::metadata(DAB).unwrap().modified().unwrap());
    if fs::read_to_string(&stamp_path).unwrap() != stamp {
        Folder::empty().dab_built(&["export", format]).exits(0);
        fs::write(&stamp_path, stamp).unwrap();
    }
    unzip(&fs::read(format!("{SHARED_OUT}/{format}.zip")).unwrap())
}

/// Exports a test's own package, and returns the files in the zip.
fn exported(package: &Folder, format: &str) -> Files {
    package.dab(&["export", format]).exits(0);
    unzip(&package.read(format!("dist/{format}.zip")))
}

/// Lists the judges whose formats can be exported on this machine.
fn judges() -> Vec<&'static str> {
    let mut judges = vec!["kattis", "icpc", "dmoj", "hydro", "luogu", "polygon", "uoj"];
    judges.extend(has_typst().then_some("cms"));
    judges
}

/// Returns the tiny package, with the statement and the validator for Kattis that exports need.
fn tiny() -> Folder {
    let package = Folder::with_statement("Print twice the number.");
    package.write("kattis.sh", "read n; [ \"$n\" -gt 0 ] && exit 42; exit 43");
    package.edit("[generators]", "kattis = \"kattis.sh\"\n[generators]");
    package
}

fn yaml(bytes: &[u8]) -> Value {
    serde_saphyr::from_slice(bytes).unwrap()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn utf8(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}
