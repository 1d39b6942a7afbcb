//! What a search promises, on limits small enough to search in a moment.

use super::*;
use crate::boards::testing::{conditions, rules_up_to};
use dots_and_boxes::game::{Grid, constructions};
use dots_and_boxes::mutants;

fn one_subtask(words: &str) -> Rules {
    let limits = conditions(words);
    Rules {
        subtasks: vec![limits.clone()],
        limits,
    }
}

fn plan(rules: &Rules, declared: Vec<Bound>, listed: &[ListedTest], tests: usize) -> Plan {
    let budget = Budget {
        tests,
        is_flexible: false,
    };
    let planner = Planner {
        rules,
        generators: vec![0],
        candidates: 10,
        rounds: 1,
        seeds: 20,
    };
    planner.run(declared, listed, budget, &mut |_| ())
}

#[test]
fn a_plan_that_is_too_small_names_what_it_misses_and_catches_the_rest_on_any_seed() {
    let rules = &one_subtask("n=3 m=3");
    let finished = Position::new(constructions::finished(Grid { rows: 3, cols: 3 }));
    let listed = [ListedTest::Board(Box::new(finished.clone()))];
    let unreachable = Bound {
        subtask: 0,
        words: "loops = 2".into(),
        is_reached: Box::new(|_, profile| profile.loops().len() == 2),
    };
    let plan = plan(rules, vec![unreachable], &listed, 4);
    assert_eq!(plan.tests.len(), 4);
    assert!(
        plan.missed
            .contains(&"to reach in subtask 1: loops = 2".into())
    );

    let missed: BTreeSet<&str> = (plan.missed.iter())
        .filter_map(|goal| goal.strip_prefix("to catch in subtask 1: "))
        .collect();
    assert_eq!(missed.len(), plan.pairs_catchable - plan.pairs_caught);
    assert!(!missed.is_empty());
    let (catchable, _) = Planner {
        rules,
        generators: vec![0],
        candidates: 0,
        rounds: 0,
        seeds: 0,
    }
    .catchable_pairs();
    assert_eq!(catchable.len(), plan.pairs_catchable);
    for seed in 1000..1005 {
        let board = |test: &PlannedTest| test.command.run(rules, seed).unwrap();
        let tests = Vec::from_iter(plan.tests.iter().map(board).chain([finished.clone()]));
        for mutant in catchable.iter().map(|&(_, index)| &mutants::all()[index]) {
            let is_caught = tests.iter().any(|test| mutant.fails_on(test));
            assert!(
                is_caught || missed.contains(&*mutant.name),
                "{}",
                mutant.name
            );
        }
    }
}

#[test]
fn every_named_case_is_in_its_subtask_under_any_limits() {
    for (rows, cols) in [(3, 3), (3, 9), (4, 4), (7, 7), (12, 5), (50, 49)] {
        let rules = &rules_up_to(rows, cols);
        for (subtask, generator) in command::GENERATORS.iter().enumerate() {
            for name in generator.cases.iter().map(|case| case.name) {
                let board = GeneratorCommand::for_case(subtask, name).run(rules, 1);
                let is_inside = board.is_some_and(|board| rules.subtasks[subtask].contains(&board));
                assert!(is_inside, "{name} under {rows} x {cols}");
            }
        }
    }
}

#[test]
fn a_close_case_is_a_close_game_of_many_components() {
    let rules = &crate::boards::testing::rules();
    for (name, fewest_sizes) in [("close-small", 7), ("close-assorted", 11)] {
        for seed in 0..10 {
            let position = GeneratorCommand::for_case(4, name)
                .run(rules, seed)
                .unwrap();
            let sizes = BTreeSet::from_iter(position.profile.components());
            assert!(position.answer.abs() <= 6, "{}", position.profile);
            assert!(position.profile.count() >= 25, "{}", position.profile);
            assert!(sizes.len() >= fewest_sizes, "{}", position.profile);
        }
    }
}
