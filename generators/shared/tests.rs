//! What the generators make for their flags.

use super::{Options, Request, Shape, generate, rng};
use crate::game::{
    Board, Colouring, Component, Conditions, Grid, Position, Profile, Side, for_each_board,
};
use crate::mutants;
use clap::{Parser, ValueEnum};
use std::collections::{BTreeMap, BTreeSet, HashSet};

fn conditions(subtask: usize) -> Conditions {
    let own = [
        "components=1",
        "area=..12",
        "components=2",
        "n=..7 m=..7",
        "",
    ];
    let words = format!("n=3..20 m=3..20 {}", own[subtask - 1]);
    Conditions::parse(&Vec::from_iter(words.split_whitespace())).unwrap()
}

/// Splits a command line at its spaces, except at those between single quotes.
fn split_words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, part) in line.split('\'').enumerate() {
        match index % 2 {
            0 => words.extend(part.split_whitespace()),
            _ => words.push(part),
        }
    }
    words
}

fn run(subtask: usize, seed: u64, flags: &str) -> Result<Board, String> {
    let line = format!("gen --seed {seed} {flags}");
    let options = Options::try_parse_from(split_words(&line)).map_err(|error| error.to_string())?;
    generate(&options, &conditions(subtask))
}

#[test]
fn every_generated_board_is_in_its_subtask_and_comes_again() {
    for subtask in 1..=5 {
        for seed in (0..60).chain([u64::MAX]) {
            let board = run(subtask, seed, "").unwrap();
            assert_eq!(conditions(subtask).check(&board), Ok(()));
            assert_eq!(run(subtask, seed, "").unwrap(), board);
        }
    }
}

#[test]
fn neighbouring_seeds_give_unrelated_boards() {
    let boards: Vec<Board> = (0..20)
        .map(|seed| run(5, seed, "-n 20 -m 20 --chains 90,60 --loops 70").unwrap())
        .collect();
    for pair in boards.windows(2) {
        let differing = pair[0]
            .missing()
            .iter()
            .zip(pair[1].missing())
            .filter(|(a, b)| a != b)
            .count();
        assert!(differing > 150, "only {differing} of 840 edges differ");
    }
}

#[test]
fn each_shape_is_what_it_says() {
    for (seed, &shape) in (0..8).flat_map(|seed| {
        Shape::value_variants()
            .iter()
            .map(move |shape| (seed, shape))
    }) {
        let flags = format!(
            "-n 12 -m 9 --shape {}",
            shape.to_possible_value().unwrap().get_name()
        );
        let profile = Profile::of(&run(5, seed, &flags).unwrap());
        let (chains, loops) = (profile.chains(), profile.loops());
        let fits = match shape {
            Shape::Finished => profile.count() == 0,
            Shape::Chains => loops.is_empty() && !chains.is_empty(),
            Shape::Loops => chains.is_empty() && !loops.is_empty(),
            Shape::Short => loops.is_empty() && chains.last().is_some_and(|&size| size <= 2),
            Shape::Winding => (1..=6).contains(&profile.count()),
            Shape::Nested => chains.is_empty() && loops.len() >= 2,
            Shape::Close => chains
                .iter()
                .chain(loops)
                .max()
                .is_some_and(|&size| size <= 10),
            Shape::Mixed | Shape::Plain => profile.count() > 0,
        };
        assert!(fits, "{flags}: {profile}");
    }
}

#[test]
fn a_seed_alone_gives_real_variety() {
    let boards = Vec::from_iter((0..100).map(|seed| Position::new(run(5, seed, "").unwrap())));
    let some = |holds: &dyn Fn(&Position, Grid) -> bool| {
        boards
            .iter()
            .any(|position| holds(position, position.board.grid()))
    };
    let border = |c: &Component, grid: Grid| {
        c.boxes
            .iter()
            .any(|&at| grid.behind(at, Side::Top).is_none())
    };
    assert!(
        some(&|_, grid| grid.rows > 2 * grid.cols) && some(&|_, grid| grid.cols > 2 * grid.rows)
    );
    assert!(some(&|position, grid| position
        .components
        .iter()
        .any(|c| c.is_loop() && border(c, grid))));
    assert!(some(
        &|position, grid| position.profile.boxes() < grid.boxes()
    ));
    assert!(some(
        &|position, _| position.profile.chains().last() > Some(&60)
    ));
    assert!(
        boards
            .iter()
            .flat_map(|position| position.profile.loops())
            .collect::<HashSet<_>>()
            .len()
            > 20
    );
}

#[test]
fn every_profile_of_subtask_2_can_be_laid_out() {
    let mut grid_of = BTreeMap::new();
    for (rows, cols) in [(3, 3), (3, 4), (4, 3)] {
        for_each_board(Grid { rows, cols }, &mut |board| {
            grid_of.entry(Profile::of(&board)).or_insert(board.grid());
        });
    }
    assert_eq!(grid_of.len(), 326);
    for (profile, grid) in grid_of {
        let request = Request {
            grid,
            profile,
            ends: None,
        };
        assert_eq!(
            request
                .lay_out(&mut rng(1))
                .map(|board| Profile::of(&board)),
            Ok(request.profile)
        );
    }
}

#[test]
fn flags_place_the_components() {
    for seed in 0..10 {
        let chain = run(1, seed, "-n 6 -m 9 --chains 20 --ends rt")
            .unwrap()
            .components()
            .remove(0);
        assert_eq!(
            HashSet::from(chain.ends.unwrap()),
            HashSet::from([Side::Right, Side::Top])
        );
        let inner = run(
            1,
            seed,
            "-n 5 -m 5 --loops 4 --defeats 'a loop off the border is lost'",
        )
        .unwrap()
        .components()
        .remove(0);
        assert!(
            inner
                .boxes
                .iter()
                .all(|at| (1..4).contains(&(at / 5)) && (1..4).contains(&(at % 5)))
        );
    }
}

fn outcomes(subtask: usize, flags: &str) -> Vec<Position> {
    let position = |seed| Position::new(run(subtask, seed, flags).unwrap());
    (0..60).map(position).collect()
}

#[test]
fn the_seed_chooses_among_the_sizes_and_profiles_that_the_flags_allow() {
    let flags =
        "-n 7 -m 6 --chains 3 --loops 10 --like 1 --vary-length 5 --vary-size 1 --or 'chains 2 2'";
    let positions = outcomes(4, flags);
    let profiles: BTreeSet<String> = positions
        .iter()
        .map(|position| position.profile.to_string())
        .collect();
    let expected = [
        "chains 2 2",
        "chains 3, loops 10",
        "chains 3, loops 6",
        "chains 3, loops 8",
    ];
    assert_eq!(Vec::from_iter(profiles), expected);
    let grids = positions.iter().map(|position| position.board.grid());
    let sizes: BTreeSet<_> = grids.map(|grid| (grid.rows, grid.cols)).collect();
    assert_eq!(
        Vec::from_iter(sizes),
        [(6, 5), (6, 6), (6, 7), (7, 5), (7, 6), (7, 7)]
    );
}

#[test]
fn a_large_template_is_reshaped_and_keeps_its_ends_and_its_coverage() {
    let flags = "-n 9 -m 12 --chains 40,60 --ends tl --like 3";
    let request = Request {
        grid: Grid { rows: 9, cols: 12 },
        profile: "chains 40 60".parse().unwrap(),
        ends: Some([Side::Top, Side::Left]),
    };
    let template = Position::new(request.lay_out(&mut rng(3)).unwrap());
    let sides = |position: &Position| {
        let mut sides: Vec<Side> = position
            .components
            .iter()
            .flat_map(|chain| chain.ends.unwrap())
            .collect();
        sides.sort();
        sides
    };
    let mut parts = mutants::misreadings(request.grid, true);
    parts.retain(|part| part.changes_answer(&template));
    let positions = outcomes(3, &format!("{flags} --vary-length 10 --keep-coverage"));
    for position in &positions {
        assert_eq!(sides(position), sides(&template));
        assert!(parts.iter().all(|part| part.changes_answer(position)));
    }
    let boards: HashSet<&Board> = positions.iter().map(|position| &position.board).collect();
    let answers: HashSet<i32> = positions.iter().map(|position| position.answer).collect();
    assert_eq!((boards.len(), answers.len()), (60, 11));
}

#[test]
fn with_a_template_no_seed_fails_to_defeat_a_mutant_that_few_layouts_do() {
    let name = "no loop is sought in the last two rows";
    let flags = |number| format!("-n 20 -m 3 --loops 4 --like {number} --defeats '{name}'");
    let flags = (0..200)
        .map(flags)
        .find(|flags| run(1, 0, flags).is_ok())
        .unwrap();
    let mutant = &mutants::all()[mutants::named(name).unwrap()];
    assert!(
        outcomes(1, &flags)
            .iter()
            .all(|position| mutant.fails_on(position))
    );
}

fn template(flags: &str) -> String {
    format!("--model {}", Colouring::of(&run(5, 1, flags).unwrap()))
}

#[test]
fn only_the_seeds_of_first_on_give_the_first_template() {
    let (first, second) = ("-n 3 -m 4 --chains 2,5", "-n 9 -m 9 --chains 2,60");
    let flags = format!(
        "{} {} --vary-length 2 --first-on 20007",
        template(first),
        template(second)
    );
    for seed in [7, 1_230_007] {
        assert_eq!(run(3, seed, &flags).unwrap(), run(5, 1, first).unwrap());
    }
    let profile = |seed| Profile::of(&run(3, seed, &flags).unwrap()).to_string();
    let profiles: BTreeSet<String> = (8..40).map(profile).collect();
    assert_eq!(
        Vec::from_iter(profiles),
        ["chains 2 58", "chains 2 59", "chains 2 60"]
    );

    // It has four layouts, so chance alone would often repeat the template.
    let flags = format!("{} --first-on 0", template("-n 3 -m 4 --loops 4,4"));
    let board = |seed| run(2, seed, &flags).unwrap();
    assert!((1..30).all(|seed| board(seed) != board(0)));
}

#[test]
fn every_variant_of_a_given_template_defeats_its_mutants() {
    let name = "no loop is sought in the last two rows";
    let flags = format!("--defeats '{name}'");
    let flags = format!(
        "{} {flags}",
        template(&format!("-n 20 -m 9 --loops 4 {flags}"))
    );
    let (positions, mutant) = (outcomes(1, &flags), mutants::named(name).unwrap());
    assert!(
        positions
            .iter()
            .all(|position| mutants::all()[mutant].fails_on(position))
    );
    let boards: HashSet<&Board> = positions.iter().map(|position| &position.board).collect();
    assert!(boards.len() > 2, "{}", boards.len());
}

#[test]
fn an_impossible_request_is_refused_with_the_reason() {
    for (subtask, flags, reason) in [
        (5, "--loops 5", "a loop has an even size"),
        (5, "--chains 1x5", "there are four"),
        (5, "--chains 401", "more boxes than there are"),
        (5, "--chains 2x41", "more ends than the border has room for"),
        (4, "--loops 4x10", "that many loops do not fit"),
        (
            2,
            "-n 3 -m 3 --chains 2 --loops 6 --ends tb",
            "found no layout",
        ),
        (2, "-n 4 -m 4", "N * M at most 12"),
        (
            2,
            "--loops 4 --defeats 'a 1-chain is lost'",
            "no such board that defeats: a 1-chain is lost",
        ),
        (2, "--defeats nothing", "no mutant has this name"),
        (1, "--chains 3,3", "exactly 1 component(s), not 2"),
        (1, "--shape finished", "no board of that shape"),
        (5, "--chains 3 --vary-length 2", "--like"),
        (5, "--chains 3 --like 1", "--rows"),
        (
            5,
            "-n 3 -m 3 --chains 3 --like 1 --or 3",
            "expected a profile",
        ),
        (
            5,
            "-n 3 -m 3 --chains 3 --like 1 --defeats 'a 1-chain is lost'",
            "does not defeat",
        ),
        (5, "--model 3x3", "expected NxM:DIGITS"),
        (5, "--model 3x3:000z", "the digits 0 to v"),
        (5, "--model 3x3:000", "expected 4 digits, found 3"),
        (5, "--model 3x3:1100", "expected 0 or 2 missing edges"),
        (5, "--model 3x3:0000 -n 3", "cannot be used with"),
        (1, "--model 3x3:0000", "3x3:0000 is outside this subtask"),
        (
            5,
            "--model 3x3:0000 --defeats 'a 1-chain is lost'",
            "does not defeat: a 1-chain is lost",
        ),
        (5, "--first-on 1", "--model"),
        (5, "--case most-loops --loops 4", "cannot be used with"),
        (5, "--chains 0", "a size of 1 to 65535"),
    ] {
        let error = run(subtask, 1, flags).unwrap_err();
        assert!(error.contains(reason), "{flags}: {error}");
    }
}
