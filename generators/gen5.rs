//! `dab-gen5`: any board within the limits.

use dots_and_boxes::game::{Board, Colouring, Conditions, Grid, Position, Profile, constructions};
use dots_and_boxes::generators::{Case, CaseSource, Generator, Rng};
use dots_and_boxes::mutants::cost::{SlowSearch, most_sizes_board};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use std::process::ExitCode;

pub const GENERATOR: Generator = Generator {
    subtask: 5,
    about: "Prints a board of subtask 5: any size and shape",
    condition: "",
    cases: &[
        Case {
            name: "most-components",
            about: "The shortest chains all round the border, and 4-loops inside",
            source: CaseSource::Fixed(constructions::most_components),
        },
        Case {
            name: "most-loops",
            about: "As many 4-loops as fit",
            source: CaseSource::Fixed(constructions::most_loops),
        },
        Case {
            name: "most-sizes",
            about: "As many components as fit when no two are alike",
            source: CaseSource::Fixed(most_sizes),
        },
        Case {
            name: "most-multisets",
            about: "The worst board for a search that tries every size",
            source: CaseSource::Fixed(|grid| costliest_for("multisets", grid)),
        },
        Case {
            name: "most-chain-multisets",
            about: "The worst board for a search that tries every size of chain",
            source: CaseSource::Fixed(|grid| costliest_for("chain-multisets", grid)),
        },
        Case {
            name: "most-loop-multisets",
            about: "The worst board for a search that tries every size of loop",
            source: CaseSource::Fixed(|grid| costliest_for("loop-multisets", grid)),
        },
        Case {
            name: "many-3-chains",
            about: "An odd number of 3-chains all round the border, so that each one counts",
            source: CaseSource::Fixed(many_three_chains),
        },
        Case {
            name: "loops-and-a-long-one",
            about: "4-loops fill half the board, and one long loop pays for control of them",
            source: CaseSource::Fixed(loops_and_a_long_one),
        },
        Case {
            name: "close-small",
            about: "A close game of many small components, which the seed chooses",
            source: CaseSource::Random(close_game_of_small_components),
        },
        Case {
            name: "close-assorted",
            about: "A close game of many different sizes, which the seed chooses",
            source: CaseSource::Random(close_game_of_assorted_components),
        },
    ],
};

pub fn main() -> ExitCode {
    GENERATOR.run()
}

fn most_sizes(grid: Grid) -> Board {
    board_of(most_sizes_board(grid, &Conditions::default()))
}

fn costliest_for(search: &str, grid: Grid) -> Board {
    let search = SlowSearch::named(search).expect("a known search");
    board_of(search.costliest_board(grid, &Conditions::default()))
}

fn board_of(position: Option<Position>) -> Board {
    position.expect("every grid holds a component").board
}

/// Two neighbouring dark dots on a side make a 3-chain.
fn many_three_chains(grid: Grid) -> Board {
    let Grid { rows, cols } = grid;
    let mut chains = Vec::new();
    for col in (1..cols - 1).step_by(3) {
        chains.extend([0, rows].map(|row| [(row, col), (row, col + 1)]));
    }
    for row in (2..rows - 2).step_by(3) {
        chains.extend([0, cols].map(|col| [(row, col), (row + 1, col)]));
    }
    // They come in pairs, so this leaves an odd number.
    chains.pop();
    let dark = chains.concat();
    let colouring = Colouring::from_fn(grid, |row, col| dark.contains(&(row, col)));
    colouring.board().expect("the chains share no box")
}

/// The upper rows are those of the board with the most loops, and the lower rows hold one loop.
fn loops_and_a_long_one(grid: Grid) -> Board {
    let upper_rows = grid.rows / 4 * 2;
    if grid.rows - upper_rows < 3 {
        return constructions::most_loops(grid);
    }
    let lower_grid = Grid {
        rows: grid.rows - upper_rows,
        ..grid
    };
    let upper = Colouring::of(&constructions::most_loops(grid));
    let lower = Colouring::of(&constructions::longest_loop(lower_grid));
    let colouring = Colouring::from_fn(grid, |row, col| match row.checked_sub(upper_rows) {
        None => upper.is_dark(row, col),
        Some(row) => lower.is_dark(row, col),
    });
    colouring.board().expect("the two parts share no box")
}

fn close_game_of_small_components(grid: Grid, rng: &mut Rng) -> Option<Profile> {
    let mut gains = components_worth_their_price(8).repeat(grid.boxes());
    gains.shuffle(rng);
    Some(close_game(grid, gains, rng))
}

fn close_game_of_assorted_components(grid: Grid, rng: &mut Rng) -> Option<Profile> {
    let mut gains = components_worth_their_price(usable_boxes(grid).isqrt() as i32);
    gains.shuffle(rng);
    Some(close_game(grid, gains, rng))
}

/// A close game is no larger on a board beyond 20 x 20, since the layout search cannot pack hundreds
/// of small components. The fixed cases fill such boards.
fn usable_boxes(grid: Grid) -> usize {
    grid.boxes().min(400)
}

/// A component is its size, and whether it is a loop.
type Component = (i32, bool);

/// Lists the components of up to `longest` boxes on which the player in control loses nothing.
fn components_worth_their_price(longest: i32) -> Vec<Component> {
    let chains = (4..=longest).map(|size| (size, false));
    let loops = (8..=longest).step_by(2).map(|size| (size, true));
    chains.chain(loops).collect()
}

/// Keeping control hands back two boxes of a chain or four of a loop, and each counts twice.
fn margin_in_control((size, is_loop): Component) -> i32 {
    if is_loop { size - 8 } else { size - 4 }
}

/// Fills much of the board with some of the `gains`, and balances them with 3-chains, 4-loops and
/// 6-loops, on which the player in control loses. Control is then worth about nothing, so the
/// answer depends on every decision to keep it and on the order of the openings.
fn close_game(grid: Grid, gains: Vec<Component>, rng: &mut Rng) -> Profile {
    let room = usable_boxes(grid) * rng.random_range(55..=80) / 100;
    let most_chains = (grid.rows + grid.cols) * 3 / 5;
    let target_margin = rng.random_range(-8..=0);
    let losses = [(3, false), (4, true), (6, true)].map(|loss| (loss, rng.random_range(1..=4)));

    let (mut profile, mut margin) = (Profile::default(), 0);
    // An odd number of short chains changes who must open the first long component.
    for _ in 0..rng.random_range(0..=3) {
        profile.add(rng.random_range(1..=2), false);
    }
    let mut gains = gains.into_iter();
    while profile.boxes() < room || margin > target_margin {
        let gain = (margin <= target_margin).then(|| gains.next()).flatten();
        let loss = losses.choose_weighted(rng, |&(_, weight)| weight);
        let (size, is_loop) = gain.unwrap_or(loss.expect("the weights are positive").0);
        if is_loop || profile.chains().len() < most_chains {
            profile.add(size, is_loop);
            margin += margin_in_control((size, is_loop));
        }
    }
    profile
}
