//! The waits in which Cargo compiles. All crates must be downloaded already.

use crate::measure::{command, medians, row, timed};
use crate::support::{DAB, Folder, ROOT};
use std::cell::LazyCell;
use std::fs;
use std::process::Command;

const SECOND_RELEASE: &str = "ca25668";
const README_BUILD: [&str; 4] = ["run", "--release", "--", "build"];

/// A new clone after the README's first command. The parts that need one share it.
pub type SharedClone = LazyCell<BuiltClone>;

pub struct BuiltClone {
    folder: Folder,
    seconds_to_archive: f64,
}

impl BuiltClone {
    pub fn of_last_commit() -> BuiltClone {
        BuiltClone::of("HEAD")
    }

    fn of(commit: &str) -> BuiltClone {
        let folder = clone(commit);
        let seconds_to_archive = timed(with_own_target(&folder, "cargo", &README_BUILD));
        BuiltClone {
            folder,
            seconds_to_archive,
        }
    }

    fn print_time(&self) {
        row(
            "clone to archive",
            format!("{:.0} s", self.seconds_to_archive),
        );
    }
}

fn clone(commit: &str) -> Folder {
    let folder = Folder::empty();
    timed(command(&folder, "git", &["clone", "--quiet", ROOT, "."]));
    timed(command(&folder, "git", &["checkout", "--quiet", commit]));
    folder
}

/// Prepares a command for which Cargo starts from an empty `target` in the folder.
fn with_own_target(folder: &Folder, program: &str, arguments: &[&str]) -> Command {
    let mut command = command(folder, program, arguments);
    command.env_remove("CARGO_TARGET_DIR");
    command
}

pub fn fresh_clone(today: &SharedClone) {
    println!("a new clone");
    today.print_time();
}

/// One clone of each is not enough, because the machine's speed drifts by more than they differ.
pub fn beside_second_release() {
    println!("clone to archive, in three new clones of each commit");
    let to_archive = |commit| BuiltClone::of(commit).seconds_to_archive;
    let [today, released] = medians(3, || ["HEAD", SECOND_RELEASE].map(to_archive));
    row(
        &format!("the release {SECOND_RELEASE}"),
        format!("{released:.0} s"),
    );
    row(
        "today",
        format!("{today:.0} s, {:.2} times that", today / released),
    );
}

pub fn edited_checkout(today: &SharedClone) {
    println!("cargo run --release -- build, after an edit");
    today.print_time();
    let folder = &today.folder;
    for (file, addition) in [
        ("subtasks.toml", "# A comment.\n"),
        ("statement/en.md", "\nGood luck.\n"),
    ] {
        let [seconds] = medians(3, || {
            folder.write(file, folder.text(file) + addition);
            [timed(with_own_target(folder, "cargo", &README_BUILD))]
        });
        let fraction = today.seconds_to_archive / seconds;
        row(file, format!("{seconds:.1} s, 1/{fraction:.0} of that"));
    }
}

pub fn test_suite(today: &SharedClone) {
    println!("cargo test in a new clone");
    today.print_time();
    let folder = clone("HEAD");
    let compiling = timed(with_own_target(&folder, "cargo", &["test", "--no-run"]));
    let running = timed(with_own_target(&folder, "cargo", &["test"]));
    let ratio = (compiling + running) / today.seconds_to_archive;
    row(
        "cargo test",
        format!("{compiling:.0} s compiling and {running:.0} s running, {ratio:.1} times that"),
    );
}

pub fn edited_generator() {
    println!("dab build in a folder from dab init, after an edit to generators/shared");
    let package = Folder::empty();
    timed(command(&package, DAB, &["init", "."]));
    let build = || timed(with_own_target(&package, DAB, &["build", "-j2"]));
    build();
    let files = fs::read_dir(package.at("generators/shared")).unwrap();
    let files = files.map(|file| file.unwrap().path());
    let sources = files.filter(|path| path.is_file() && !path.ends_with("tests.rs"));
    let largest = sources
        .max_by_key(|path| path.metadata().unwrap().len())
        .unwrap();
    // The new first line moves every panic's line number. So the file's machine code changes, as
    // after a real edit, and all tests are generated again.
    let edit_and_build = || {
        package.write(
            &largest,
            format!("\n{}const _: () = ();\n", package.text(&largest)),
        );
        build()
    };
    row(
        "first edit, with the crates",
        format!("{:.1} s", edit_and_build()),
    );
    let [later] = medians(3, || [edit_and_build()]);
    row("each later edit", format!("{later:.1} s"));
}
