//! Checks the claim that opens each wrong solution: its smallest refutation, and what it prints
//! there.

use crate::support::{Folder, ROOT, Run};
use dots_and_boxes::game::{Conditions, Position, Profile};
use dots_and_boxes::generators::lay_out;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Lists every sorted list of sizes from `least` on, in steps of `step`, with at most `boxes` in
/// all.
fn size_lists(least: i32, step: usize, boxes: i32) -> Vec<Vec<i32>> {
    let mut lists = vec![Vec::new()];
    for first in (least..=boxes).step_by(step) {
        let rests = size_lists(first, step, boxes - first);
        lists.extend(rests.iter().map(|rest| [&[first], &rest[..]].concat()));
    }
    lists
}

/// Makes the boards that the editorial would draw, with the fewest unfinished boxes first.
fn small_boards() -> Vec<Position> {
    let mut profiles = Vec::new();
    for chains in size_lists(1, 1, 12) {
        let left = 12 - chains.iter().sum::<i32>();
        profiles.extend(
            size_lists(4, 2, left)
                .into_iter()
                .map(|loops| Profile::new(chains.clone(), loops)),
        );
    }
    profiles.retain(|profile| profile.chains().get(4) != Some(&1));
    profiles.sort_by_key(Profile::boxes);
    let limits = Conditions::parse(&["n=3..20", "m=3..20"]).unwrap();
    profiles
        .par_iter()
        .map(|profile| lay_out(profile, &limits).unwrap())
        .collect()
}

/// Finds Cargo's binary of a solution, or compiles it if `Cargo.toml` does not list it.
fn executable(source: &Path, folder: &Folder) -> PathBuf {
    let name = source
        .file_stem()
        .unwrap()
        .to_str()
        .unwrap()
        .replace('_', "-");
    let name = format!("dab-{name}");
    if include_str!("../../Cargo.toml").contains(&format!("\"{name}\"")) {
        return Path::new(env!("CARGO_BIN_EXE_dab-dp")).with_file_name(name);
    }
    Run::of(
        folder
            .command("rustc", &["--edition=2021", "-o", &name])
            .arg(source),
    )
    .exits(0);
    folder.at(name)
}

#[test]
fn each_wrong_solution_opens_with_its_smallest_refutation() {
    let (boards, folder) = (small_boards(), Folder::empty());
    for source in std::fs::read_dir(format!("{ROOT}/solutions/wrong")).unwrap() {
        let source = source.unwrap().path();
        let text = std::fs::read_to_string(&source).unwrap();
        let comment: Vec<&str> = text
            .lines()
            .map_while(|line| line.strip_prefix("//!"))
            .collect();
        let comment = comment.concat();
        let parts = comment.split_once("Smallest refutation: ");
        let (_, claim) = parts.unwrap_or_else(|| panic!("{source:?} names no refutation"));
        let (profile, outcome) = claim.split_once(". ").unwrap();
        let profile: Profile = profile.parse().unwrap();

        let program = executable(&source, &folder);
        let prints = |position: &Position| {
            let input = folder.write("in", position.board.to_string()).at("in");
            let mut command = folder.command(program.to_str().unwrap(), &[]);
            Run::of(command.stdin(std::fs::File::open(input).unwrap()))
                .exits(0)
                .stdout
                .trim()
                .to_string()
        };
        let fails = |position: &&Position| prints(position) != position.answer.to_string();
        assert_eq!(
            boards.iter().find(fails).unwrap().profile.boxes(),
            profile.boxes(),
            "{source:?}"
        );
        let named = boards
            .iter()
            .find(|position| position.profile == profile)
            .unwrap();
        assert!(fails(&named), "{source:?}");
        assert_eq!(
            outcome,
            format!(
                "It prints {}; the answer is {}.",
                prints(named),
                named.answer
            )
        );
    }
}
