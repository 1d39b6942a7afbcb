//! Profiles in which to look for a mutant's failures.

use dots_and_boxes::game::{Conditions, Grid, Profile};
use dots_and_boxes::generators::{Shape, grids, random_profile, rng};

pub fn largest_grid(conditions: &Conditions) -> Option<Grid> {
    grids(conditions)
        .into_iter()
        .max_by_key(|grid| grid.boxes())
}

/// Every profile with no counting obstacle, up to these numbers of components and boxes, smallest first.
pub fn all_profiles(grid: Grid, components: usize, boxes: usize) -> Vec<Profile> {
    // Components are added in one fixed order, so each profile is made once.
    fn extend(
        profile: Profile,
        from: (i32, bool),
        grid: Grid,
        most: (usize, usize),
        all: &mut Vec<Profile>,
    ) {
        let room = if profile.count() < most.0 {
            (most.1 - profile.boxes()) as i32
        } else {
            0
        };
        for (size, is_loop) in (from.0..=room)
            .flat_map(|size| [(size, false), (size, true)])
            .filter(|&next| next >= from)
        {
            let mut more = profile.clone();
            more.add(size, is_loop);
            if more.obstacle(grid).is_none() {
                extend(more, (size, is_loop), grid, most, all);
            }
        }
        all.push(profile);
    }
    let mut all = Vec::new();
    extend(
        Profile::default(),
        (1, false),
        grid,
        (components, boxes.min(grid.boxes())),
        &mut all,
    );
    all.sort_by_cached_key(Profile::boxes);
    all
}

/// Mostly close games, since that is where mistakes show. A longer list begins with the shorter one.
pub fn random_profiles(grid: Grid, conditions: &Conditions, count: usize) -> Vec<Profile> {
    use Shape::*;
    let rng = &mut rng(1);
    let shapes = [
        Close, Mixed, Close, Winding, Close, Chains, Close, Loops, Close, Mixed,
    ]
    .into_iter()
    .cycle();
    shapes
        .take(count)
        .map(|shape| random_profile(shape, grid, conditions, rng))
        .collect()
}
