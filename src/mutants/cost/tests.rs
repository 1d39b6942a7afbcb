use super::*;
use std::collections::HashSet;

type Components = Vec<(i32, bool)>;

/// Really runs a search, and gives the positions that it visits and its complete lines of play.
fn explore(method: Method, left: &Components, visited: &mut HashSet<Components>) -> usize {
    visited.insert(left.clone());
    let is_tried = |&index: &usize| {
        let (size, is_loop) = left[index];
        let tries_every_size = match method {
            Method::ChainMultisets => !is_loop,
            Method::LoopMultisets => is_loop,
            _ => method != Method::Interleavings,
        };
        let mut before = left[..index].iter();
        !before.any(|other| other.1 == is_loop && (other.0 == size || !tries_every_size))
    };
    let lines = (0..left.len()).filter(is_tried).map(|index| {
        let mut rest = left.clone();
        rest.remove(index);
        explore(method, &rest, visited)
    });
    lines.sum::<usize>().max(1)
}

fn states(name: &str, profile: &str) -> f64 {
    let search = SlowSearch::named(name).unwrap();
    search.states(&profile.parse().unwrap())
}

fn square(side: usize) -> Grid {
    Grid {
        rows: side,
        cols: side,
    }
}

fn conditions(words: &[&str]) -> Conditions {
    Conditions::parse(words).unwrap()
}

#[test]
fn the_formulas_count_what_a_real_search_visits() {
    use Method::*;
    let profile: Profile = "chains 3 3 4 7, loops 4 4 4 6".parse().unwrap();
    for method in [
        Multisets,
        ChainMultisets,
        LoopMultisets,
        AllOrders,
        Interleavings,
    ] {
        let mut visited = HashSet::new();
        let lines = explore(method, &profile.components().collect(), &mut visited);
        let counted = if method.remembers() {
            visited.len()
        } else {
            lines
        };
        let by_formula = method.states(profile.chains(), profile.loops());
        assert_eq!(by_formula, counted as f64, "{method:?}");
    }
}

#[test]
fn short_chains_cost_nothing() {
    assert_eq!(states("subsets", "chains 1 2 2 3 3, loops 4"), 8.0);
}

/// Really runs branch and bound, and gives the opener's margin and the complete lines of play.
fn pruned(chains: &[i32], loops: &[i32]) -> (i32, usize) {
    let mut openings = Vec::new();
    if let [size, rest @ ..] = chains {
        openings.push((2 - size, *size, false, rest, loops));
    }
    if let [size, rest @ ..] = loops {
        openings.push((4 - size, *size, true, chains, rest));
    }
    openings.sort_by_key(|&(bound, ..)| -bound);
    let (mut best, mut lines) = (None, 0);
    for (bound, size, is_loop, chains, loops) in openings {
        if Some(bound) > best {
            let (rest, more_lines) = pruned(chains, loops);
            best = best.max(Some(open(size, is_loop, rest)));
            lines += more_lines;
        }
    }
    (best.unwrap_or(0), lines.max(1))
}

#[test]
fn pruning_is_counted_as_it_happens_and_keeps_the_answer() {
    for text in ["chains 3x6, loops 4x6", "chains 3 3 3 5, loops 4x5 6 200"] {
        let profile: Profile = text.parse().unwrap();
        let (chains, loops) = (profile.chains(), profile.loops());
        let (margin, lines) = pruned(chains, loops);
        assert_eq!(margin, crate::game::value(chains, loops));
        assert_eq!(states("pruning", text), lines as f64);
    }
}

#[test]
fn the_costliest_boards_of_20_by_20_are_far_over_the_limits() {
    let powers_of_ten = SLOW_SEARCHES.map(|search| {
        let board = search
            .costliest_board(square(20), &conditions(&[]))
            .unwrap();
        search.states(&board.profile).log10() as u32
    });
    assert_eq!(powers_of_ten, [30, 10, 8, 7, 56, 26, 18]);
}

#[test]
fn the_most_different_sizes_follow_the_limits() {
    let most = [7, 12, 20, 50].map(|side| {
        let board = most_sizes_board(square(side), &conditions(&[])).unwrap();
        different_sizes(&board.profile)
    });
    assert_eq!(most, [9, 18, 32, 83]);
}

#[test]
fn a_board_meets_its_conditions_on_every_small_grid() {
    for words in [&[][..], &["components=2"], &["loops=0"]] {
        let conditions = conditions(words);
        for (rows, cols) in (1..=8).flat_map(|rows| (1..=8).map(move |cols| (rows, cols))) {
            let grid = Grid { rows, cols };
            let costliest = SLOW_SEARCHES.map(|search| search.costliest_board(grid, &conditions));
            let most_sizes = most_sizes_board(grid, &conditions);
            assert!(most_sizes.is_some() || !words.is_empty() || rows.min(cols) == 1);
            for position in costliest.into_iter().chain([most_sizes]).flatten() {
                assert_eq!(position.board.grid(), grid);
                conditions.check(&position.board).unwrap();
            }
        }
    }
}

#[test]
fn tests_must_come_near_the_costliest_board_or_be_hopeless() {
    let search = SlowSearch::named("multisets").unwrap();
    let required = [1e5, 1e6, 1e12].map(|most| search.required_states(most));
    assert_eq!(required, [None, Some(250_000.0), Some(268_435_456.0)]);
}
