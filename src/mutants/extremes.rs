//! Quantities for which a solution may have too little room, and the profiles that make them large.
//!
//! The mutants with arrays that are too small have fixed sizes. These quantities follow the limits
//! instead: the tests of a subtask must reach the largest value of each that a board is known to
//! have, or an array sized for smaller limits would pass.

use super::packing::{best_board, fillings};
use super::theory::copies;
use crate::game::{Conditions, Grid, Position, Profile, value};

/// A number that follows from a profile, and that tests should make as large as possible.
#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    /// A short name that can be used on a command line.
    pub name: &'static str,
    /// What is counted, as a plural noun.
    pub unit: &'static str,
    pub of: fn(&Profile) -> i32,
}

pub static QUANTITIES: [Quantity; 9] = [
    Quantity {
        name: "most-chains",
        unit: "chains",
        of: |profile| profile.chains().len() as i32,
    },
    Quantity {
        name: "most-loops",
        unit: "loops",
        of: |profile| profile.loops().len() as i32,
    },
    Quantity {
        name: "most-components",
        unit: "components",
        of: |profile| profile.count() as i32,
    },
    Quantity {
        name: "most-sizes",
        unit: "different components",
        of: |profile| {
            let different = |sizes: &[i32]| sizes.chunk_by(i32::eq).count() as i32;
            different(profile.chains()) + different(profile.loops())
        },
    },
    Quantity {
        name: "longest-chain",
        unit: "boxes in a chain",
        of: |profile| profile.chains().last().copied().unwrap_or(0),
    },
    Quantity {
        name: "longest-loop",
        unit: "boxes in a loop",
        of: |profile| profile.loops().last().copied().unwrap_or(0),
    },
    Quantity {
        name: "most-boxes",
        unit: "unfinished boxes",
        of: |profile| profile.boxes() as i32,
    },
    Quantity {
        name: "biggest-win",
        unit: "points of lead for Anna",
        of: |profile| value(profile.chains(), profile.loops()).max(0),
    },
    Quantity {
        name: "biggest-loss",
        unit: "points of lead for Tamta",
        of: |profile| (-value(profile.chains(), profile.loops())).max(0),
    },
];

impl Quantity {
    pub fn named(name: &str) -> Option<&'static Quantity> {
        QUANTITIES.iter().find(|quantity| quantity.name == name)
    }

    /// Builds the board of this grid with the largest value that is known, if one meets the
    /// conditions.
    pub fn largest_board(&self, grid: Grid, conditions: &Conditions) -> Option<Position> {
        let mut profiles = with_one_long_component(grid, conditions);
        profiles.extend(crowds(grid, conditions));
        profiles.extend(with_many_sizes(grid, conditions));
        profiles.retain(|profile| {
            profile.obstacle(grid).is_none() && conditions.admit(&profile.facts(grid))
        });
        best_board(profiles, grid, conditions, |profile| {
            (self.of)(profile).into()
        })
    }
}

/// Counts 0, 1, 2 and so on up to `most`, in steps that grow by a quarter.
fn growing_steps(most: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), |step| Some(step + 1 + step / 4))
        .take_while(move |&step| step <= most)
}

/// Lists a chain or a loop that fills the grid or nearly, beside as few tiny chains as are allowed,
/// and beside one more, which changes who wins.
fn with_one_long_component(grid: Grid, conditions: &Conditions) -> Vec<Profile> {
    let fewest = conditions.range("components").0.clamp(1, grid.boxes()) - 1;
    let mut profiles = Vec::new();
    for others in [fewest, fewest + 1] {
        let tiny: Vec<i32> = (0..others).map(|at| if at < 4 { 1 } else { 2 }).collect();
        let tiny = Profile::new(tiny, Vec::new());
        let room = grid.boxes().saturating_sub(tiny.boxes());
        for size in growing_steps(room).map(|cut| (room - cut) as i32) {
            for (size, is_loop) in [(size, false), (size - size % 2, true)] {
                let mut profile = tiny.clone();
                profile.add(size, is_loop);
                profiles.extend((size > 0).then_some(profile));
            }
        }
    }
    profiles
}

/// Lists profiles in which no two components are alike.
fn with_many_sizes(grid: Grid, conditions: &Conditions) -> Vec<Profile> {
    let short_chains = Profile::new(vec![1, 2], Vec::new());
    fillings(&short_chains, grid, conditions, |profile, size, is_loop| {
        let sizes = if is_loop {
            profile.loops()
        } else {
            profile.chains()
        };
        if copies(sizes, size) == 0 { 1.0 } else { 0.0 }
    })
}

/// Lists many components in three ways: the shortest chains all around the border, the smallest
/// loops all over the grid, and those chains with loops inside them.
fn crowds(grid: Grid, conditions: &Conditions) -> [Profile; 3] {
    let (rows, cols) = (grid.rows.saturating_sub(2), grid.cols.saturating_sub(2));
    let corners = vec![(1, false); 4];
    let ring = [corners, vec![(2, false); 2 * (rows / 2 + cols / 2)]].concat();
    let loops = |rows: usize, cols: usize| vec![(4, true); (rows / 2) * (cols / 2)];
    let lists = [
        ring.clone(),
        loops(grid.rows, grid.cols),
        [ring, loops(rows, cols)].concat(),
    ];
    lists.map(|components| {
        let mut profile = Profile::default();
        for (size, is_loop) in components
            .into_iter()
            .take(conditions.range("components").1)
        {
            profile.add(size, is_loop);
        }
        profile
    })
}
