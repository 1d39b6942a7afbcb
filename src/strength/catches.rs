//! Says which tests catch which pairs, for a caller that must choose among the tests.

use super::targets;
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::mutants::cost::{AFFORDABLE_STATES, SLOW_SEARCHES};
use dots_and_boxes::mutants::{self, Mutant};
use rayon::prelude::*;

/// Lists each caught pair as the mutant's name, the subtask's id, and the indices of the subtask's
/// tests that catch it.
pub fn catching_tests(rules: &Rules, tests: &[Position]) -> Vec<(String, u32, Vec<usize>)> {
    let failures = failures(&Vec::from_iter(tests));
    let mut pairs = Vec::new();
    for (conditions, id) in rules.subtasks.iter().zip(1..) {
        let members: Vec<usize> = (0..tests.len())
            .filter(|&index| conditions.contains(&tests[index]))
            .collect();
        let mut add = |name: String, catches: &dyn Fn(usize) -> bool| {
            let catching: Vec<usize> = members
                .iter()
                .copied()
                .filter(|&index| catches(index))
                .collect();
            if !catching.is_empty() {
                pairs.push((name, id, catching));
            }
        };
        for (mutant, failed) in mutants::all().iter().zip(&failures) {
            add(mutant.name.clone(), &|index| failed[index]);
        }
        for target in targets::required(conditions) {
            add(target.mutant_name(), &|index| {
                target.is_met_by(&tests[index])
            });
        }
    }
    pairs
}

/// Lists each slow search with the indices of the tests that may be too much for it, the costliest
/// first.
pub fn costly_tests(tests: &[Position]) -> Vec<(String, Vec<usize>)> {
    let of_search = SLOW_SEARCHES.map(|search| {
        let states: Vec<f64> = tests
            .iter()
            .map(|test| search.states(&test.profile))
            .collect();
        let mut costly: Vec<usize> = (0..tests.len()).collect();
        costly.retain(|&index| states[index] > AFFORDABLE_STATES);
        costly.sort_by(|&a, &b| states[b].total_cmp(&states[a]));
        (search.name.to_string(), costly)
    });
    of_search.into()
}

/// Says for each mutant and each board whether the mutant fails on the board.
pub(super) fn failures(boards: &[&Position]) -> Vec<Vec<bool>> {
    let row = |mutant: &Mutant| boards.iter().map(|board| mutant.fails_on(board)).collect();
    mutants::all().par_iter().map(row).collect()
}

#[test]
fn the_costliest_test_comes_first_and_cheap_ones_are_left_out() {
    use dots_and_boxes::game::{Grid, constructions::most_loops};
    let board = |side| {
        Position::new(most_loops(Grid {
            rows: side,
            cols: side,
        }))
    };
    let costly = costly_tests(&[10, 4, 20].map(board));
    assert_eq!(costly[0], ("subsets".into(), vec![2, 0]));
    assert_eq!(costly[1], ("multisets".into(), vec![]));
}
