//! What the exports hold. `.ci/judges` gives four of them to the judges' own tools.

mod checkers;
mod files;
mod formats;
mod readers;
mod sources;
mod statements;
mod subset;

use crate::support::{Folder, SHARED_OUT, has_typst, unzip};
use serde_json::Value;
use std::collections::BTreeMap;
use std::sync::Mutex;

type Files = BTreeMap<String, Vec<u8>>;

/// The real package's zip, made once for all tests.
fn export(format: &'static str) -> Files {
    static MADE: Mutex<BTreeMap<&str, Files>> = Mutex::new(BTreeMap::new());
    let mut made = MADE.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let make = || {
        let folder = Folder::empty();
        folder.dab_built(&["export", format]).exits(0);
        unzip(&folder.read(format!("{SHARED_OUT}/{format}.zip")))
    };
    made.entry(format).or_insert_with(make).clone()
}

/// Those that can be exported here.
fn judges() -> Vec<&'static str> {
    let mut judges = vec!["kattis", "icpc", "dmoj", "hydro", "luogu", "polygon", "uoj"];
    judges.extend(has_typst().then_some("cms"));
    judges
}

/// The tiny package with all that every format needs.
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
