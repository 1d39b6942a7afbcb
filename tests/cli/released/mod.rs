//! What a release offered keeps working, and what users stored with it still opens.
//!
//! `tests/released/README.md` describes the stored files of each release.

mod first;
mod json_keys;
mod second;

use crate::support::{DAB, Folder, Run, sha256, unzip};
use std::path::Path;
use std::process::Command;

fn unpack_into(folder: &Folder, zip: &[u8]) {
    for (name, bytes) in unzip(zip) {
        if !name.ends_with('/') {
            folder.write(name, bytes);
        }
    }
}

/// Prepares to run one of today's other binaries, such as `dab-gen1`.
fn binary(name: &str) -> Command {
    Command::new(Path::new(DAB).with_file_name(name))
}

/// Prepares a generator's command, given as a manifest would have it.
fn generator(command_line: &str) -> Command {
    let words = shlex::split(command_line).unwrap();
    let mut generator = binary(&format!("dab-{}", words[0]));
    generator.args(&words[1..]);
    generator
}

/// Runs each generator command in a `tests/hashes.txt` alone, and checks the hash of what it
/// prints. Returns the number of commands.
fn check_pinned_generator_commands(hashes: &[u8]) -> usize {
    let lines = str::from_utf8(hashes).unwrap().lines();
    let mut checked = 0;
    for (hashes, origin) in lines.filter_map(|line| line.split_once("  ")) {
        if origin.starts_with("gen") {
            let command_line = origin.replace("\\'", "'").replace("\\\"", "\"");
            let board = Run::of(&mut generator(&command_line)).exits(0).stdout;
            assert_eq!(sha256(board), hashes[..64], "{origin}");
            checked += 1;
        }
    }
    checked
}

#[test]
fn every_released_mutant_keeps_its_name() {
    let first = include_str!("../../released/first/mutants.txt");
    let second = include_str!("../../released/second/mutants.txt");
    assert_eq!(
        [first, second].map(|names| names.lines().count()),
        [835, 1161]
    );
    let mutants = dots_and_boxes::mutants::all();
    let is_lost = |name: &&str| mutants.iter().all(|mutant| mutant.name != *name);
    let lost: Vec<&str> = first
        .lines()
        .chain(second.lines())
        .filter(is_lost)
        .collect();
    assert!(lost.is_empty(), "{lost:#?}");
}
