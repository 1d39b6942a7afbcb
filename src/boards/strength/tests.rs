use super::plan::{Given, Search};
use super::*;
use crate::boards::testing::{conditions, random_boards, rules, small_profiles};
use dots_and_boxes::generators::{Options, generate};

fn status<'a>(strength: &'a Strength, mutant: &str, subtask: usize) -> &'a Status {
    &strength
        .mutants
        .iter()
        .find(|(name, _)| name == mutant)
        .unwrap()
        .1[subtask - 1]
}

#[test]
fn weak_tests_leave_survivors_whose_witnesses_are_real() {
    let (rules, tests) = (rules(), random_boards("n=3..20 m=3..20 components=1", 5));
    let strength = Strength::rate(&rules, &tests, &[]);
    assert_eq!(
        *status(&strength, "prints Tamta's margin", 1),
        Status::Caught(5)
    );
    assert_eq!(
        *status(&strength, "opens chains before loops", 1),
        Status::Uncatchable
    );
    assert_eq!(
        *status(&strength, "its room for chains ends at 20", 2),
        Status::Uncatchable
    );
    // True of subtask 4 as well, but no search there can show it.
    assert_eq!(
        *status(&strength, "its room for chains ends at 20", 4),
        Status::NoWitness
    );

    let mut survivors = 0;
    for (mutant, (_, statuses)) in mutants::all().iter().zip(&strength.mutants) {
        for (status, subtask) in statuses.iter().zip(&rules.subtasks) {
            let Status::Survives {
                witness,
                expected,
                found,
            } = status
            else {
                continue;
            };
            let witness = Position::new(witness.parse().unwrap());
            subtask.check(&witness.board).unwrap();
            assert_eq!(
                (witness.answer, mutant.run(&witness)),
                (*expected, *found),
                "{}",
                mutant.name
            );
            assert_ne!(Some(*expected), *found);
            survivors += 1;
        }
    }
    let tally = strength.tally(None);
    assert_eq!(tally.catchable - tally.caught, survivors);
    assert!(survivors > 1000 && tally.percent() < 50.0);
}

#[test]
fn the_pool_of_profiles_misses_none_that_has_a_board() {
    let pool = pools::all_profiles(
        dots_and_boxes::game::Grid { rows: 3, cols: 4 },
        usize::MAX,
        12,
    );
    assert!(
        small_profiles()
            .iter()
            .all(|position| pool.contains(&position.profile))
    );
}

#[test]
fn one_pair_short_is_never_100_percent() {
    assert_eq!(
        Tally {
            caught: 9999,
            catchable: 10_000,
            ..Tally::default()
        }
        .percent(),
        99.9
    );
}

#[test]
fn a_plan_keeps_its_promise_on_a_seed_that_it_never_saw() {
    let limits = conditions("n=3 m=3");
    let rules = Rules {
        subtasks: vec![limits.clone()],
        limits,
    };
    let given = [Given::Board(Box::new(small_profiles()[0].clone()))];
    let plan = Search {
        candidates: 10,
        seeds: 40,
    }
    .run(&rules, &given, 6, &|| ());
    let board = |test: &plan::Chosen| {
        generate(
            &Options {
                seed: 999,
                ..test.recipe.options.clone()
            },
            &rules.limits,
        )
    };
    let tests: Vec<Position> = plan
        .tests
        .iter()
        .map(|test| Position::new(board(test).unwrap()))
        .collect();
    let caught = Strength::rate(&rules, &[&tests[..], &small_profiles()[..1]].concat(), &[])
        .tally(None)
        .caught;
    assert_eq!(tests.len(), 6);
    assert!(
        caught >= plan.sure && plan.sure > 4 * plan.missed.len(),
        "{caught}, {}, {}",
        plan.sure,
        plan.missed.len()
    );
}
