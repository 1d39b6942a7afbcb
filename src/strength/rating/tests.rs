use super::*;
use crate::boards::testing::{conditions, random_boards, rules};

fn status<'a>(strength: &'a Strength, mutant: &str, subtask: usize) -> &'a Status {
    let mut pairs = strength.pairs();
    let pair = pairs.find(|&(name, id, _)| (name, id) == (mutant, subtask));
    pair.unwrap().2
}

#[test]
fn weak_tests_leave_survivors_whose_witnesses_are_real() {
    let (rules, tests) = (rules(), random_boards("n=3..20 m=3..20 components=1", 5));
    let strength = Strength::rate(&rules, &tests, &[], Depth::Full);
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
    // The mutant is right in subtask 4 as well, but no search there can prove it.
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
    let missed_targets = strength.survivors().len() - survivors;
    assert_eq!((tally.caught, survivors, missed_targets), (335, 3444, 49));
    assert_eq!(tally.catchable, tally.caught + survivors + missed_targets);
    assert_eq!(catches::catching_tests(&rules, &tests).len(), tally.caught);
}

#[test]
fn one_pair_short_is_never_100_percent() {
    let tally = Tally {
        caught: 9999,
        catchable: 10_000,
        ..Tally::default()
    };
    assert_eq!(tally.percent(), 99.9);
}

#[test]
fn mutants_that_fail_alike_are_one_behaviour() {
    let failures = [vec![true, false], vec![true, false], vec![false, false]];
    let statuses = [
        vec![Status::Caught(1)],
        vec![Status::Caught(1)],
        vec![Status::NoWitness],
    ];
    let found = Behaviours::of(&failures, &statuses);
    assert_eq!((found.distinct, found.caught, found.catchable), (2, 1, 1));
}

#[test]
fn odd_conditions_are_rated_without_a_panic() {
    let odd = [
        "components=0",
        "components=1000..",
        "components=5",
        "loops=0 chains=0",
        "unfinished=1",
        "longest_loop=5",
        "n=9..",
        "n=1 m=..4",
        "area=0",
    ];
    let limits = "n=1..4 m=1..4 area=..9";
    let subtasks = odd.map(|words| conditions(&format!("{limits} {words}")));
    let wider = odd.map(|words| conditions(&format!("n=4 m=4 {words}")));
    let rules = Rules {
        limits: conditions(limits),
        subtasks: [subtasks, wider].concat(),
    };
    let strength = Strength::rate(&rules, &[], &[], Depth::Full);
    let survives = |subtask| {
        let status = status(&strength, "always prints 1", subtask);
        matches!(status, Status::Survives { .. })
    };
    let surviving: Vec<usize> = (1..=odd.len()).filter(|&id| survives(id)).collect();
    assert_eq!(surviving, [1, 3, 4, 5, 8]);
}

#[test]
fn nothing_is_called_uncatchable_where_only_a_part_was_searched() {
    let limits = conditions("n=4..50 m=4..50 components=1");
    let rules = Rules {
        subtasks: vec![limits.clone()],
        limits,
    };
    let strength = Strength::rate(&rules, &[], &[], Depth::Full);
    assert_eq!(strength.tally(None).uncatchable, 0);
    assert_eq!(
        *status(&strength, "opens chains before loops", 1),
        Status::NoWitness
    );
}
