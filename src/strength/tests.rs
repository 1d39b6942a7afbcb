use super::*;
use crate::boards::testing::{conditions, random_boards, rules, small_profiles};
use crate::planner::{Given, Search};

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
fn a_plan_keeps_its_promise_on_seeds_that_it_never_saw() {
    let limits = conditions("n=3 m=3..4");
    let rules = &Rules {
        subtasks: vec![limits.clone()],
        limits,
    };
    let finished = small_profiles()[0].clone();
    let search = Search {
        rules,
        generators: vec![0],
        candidates: 10,
        rounds: 3,
        seeds: 20,
    };
    let given = [Given::Board(Box::new(finished.clone()))];
    let plan = search.run(Vec::new(), &given, 6, &mut |_| ());
    assert_eq!(plan.tests.len(), 6);
    assert!((300..plan.seen).contains(&plan.sure), "{}", plan.sure);
    for seed in 1000..1003 {
        let boards = plan
            .tests
            .iter()
            .map(|test| test.recipe.position(rules, seed).unwrap());
        let tests: Vec<Position> = boards.chain([finished.clone()]).collect();
        let is_caught = |mutant: &&Mutant| tests.iter().any(|test| mutant.fails_on(test));
        assert!(mutants::all().iter().filter(is_caught).count() >= plan.sure);
    }
}

#[test]
fn coverage_names_the_parts_that_no_answer_depends_on() {
    let limits = conditions("n=3 m=3 components=1");
    let rules = Rules {
        subtasks: vec![limits.clone()],
        limits,
    };
    // One chain runs straight along the top row, and the other down the right column.
    let along = "3 3 111 111 111 111 0000 1111 1111";
    let down = "3 3 110 110 110 110 1111 1111 1111";
    let [along, down] = [along, down].map(|text| Position::new(text.parse().unwrap()));
    let sizes = coverage::measure(&rules, &[along, down]);
    assert_eq!((sizes.len(), sizes[0].parts, sizes[0].covered), (1, 24, 19));
    let uncovered = [
        "the vertical edges of row 1",
        "the vertical edges of row 2",
        "the horizontal edges of column 0",
        "the horizontal edges of column 1",
        "the bottom left box",
    ];
    assert_eq!(sizes[0].uncovered, uncovered);
}

#[test]
fn the_extreme_sizes_are_the_largest_and_the_thinnest_each_way() {
    let sizes = |words| -> Vec<(usize, usize)> {
        let grids = pools::extreme_grids(&conditions(words));
        grids.iter().map(|grid| (grid.rows, grid.cols)).collect()
    };
    assert_eq!(
        sizes("n=3..20 m=3..20"),
        [(20, 20), (20, 19), (19, 20), (20, 3), (3, 20)]
    );
    assert_eq!(sizes("n=3..20 m=3..20 area=..12"), [(4, 3), (3, 4)]);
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
